"""Text files as offices save them give the same table, or a message."""

import gzip
from datetime import date

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import notice, refused
from support.reading import EXPECTED, KINDS

from sojourn.records import read_table
from sojourn.records.cells.headers import WantedColumns
from sojourn.records.files import grid, parts, sources
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading

CLEAN = "claim_id,risk,start_date,daily_benefit\n007,NA,2020-03-04,1234.5\n010,Congé,2005-12-31,50\n"
FRENCH = (
    "Extraction des sinistres\r\n\r\nN° de sinistre;RISQUE;Date de survenance;Indemnité journalière (€)\r\n"
    "007;NA;04/03/2020;1\u00a0234,50 €\r\n;;;\r\n010; Congé ;31/12/2005;50\r\n\r\n"
)
FILES = {
    "clean": CLEAN.encode(),
    "bom": CLEAN.encode("utf-8-sig"),
    "utf16-tabs": CLEAN.replace(",", "\t").encode("utf-16"),
    "utf16-unmarked": CLEAN.encode("utf-16-le"),
    "gzip": gzip.compress(CLEAN.encode(), mtime=0),
    "french": FRENCH.encode(),
    "french-cp1252": FRENCH.encode("cp1252"),
    "old-mac": CLEAN.replace("\n", "\r").encode(),
    "decomposed-accent": CLEAN.replace("é", "e\u0301").encode(),
    "sep-line": ("sep=;\n" + CLEAN.replace(",", ";")).encode(),
    "padded-quotes": CLEAN.replace(",NA", ', "NA"').encode(),
    "trailing-separator": CLEAN.replace("5\n", "5,\n").encode(),
}


@pytest.mark.parametrize("name", FILES)
def test_same_table(write, name):
    assert read_table(write(FILES[name]), KINDS).rows.to_numpy().tolist() == EXPECTED


BAD_FILES = {
    "empty": (b"", "empty-file", "claims.csv"),
    "header-alone": (b"x,y\n", "no-rows", "'x', 'y'"),
    "quote-never-closed": (b'x,y,z\n1,2,"open\n3,4,5\n6,7,8\n', "quote-left-open", "line 2"),
    "quote-closed-a-row-later": (b'x,y,z\n1,2,"open\n3,4,5"\n6,7,8\n', "quote-left-open", "line 2"),
    "mixed-encodings": ("x,y\n1,é\n".encode() + b"2,\xe9\n", "invalid-encoding", "line 3: byte 0xE9"),
    "gzip-cut-short": (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "damaged-gzip", "claims.csv"),
    "pdf": (b"%PDF-1.7", "not-a-table", "claims.csv"),
    "zip-cut-short": (b"PK\x03\x04 cut short", "damaged-workbook", "claims.csv"),
    "parquet-cut-short": (b"PAR1 cut short", "damaged-parquet", "claims.csv"),
    "header-twice": (b"X,X,y\n1,2,3\n", "ambiguous-column", "'X', 'X'"),
}


@pytest.mark.parametrize("name", BAD_FILES)
def test_bad_files(write, name):
    content, code, fact = BAD_FILES[name]
    with refused(code, fact):
        read_table(write(content), {"x": "number"})


def test_only_an_assumed_encoding_is_noted(write):
    assert notice(read_table(write(FILES["french-cp1252"]), KINDS), "encoding").level == "note"
    assert notice(read_table(write(FILES["french-cp1252"]), KINDS, encoding="cp1252"), "encoding") is None
    assert notice(read_table(write(FILES["french"]), KINDS), "encoding") is None


def test_size_limits(write, monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 1)
    with refused("table-too-large", "claims.csv", "2 rows"):
        read_table(write(CLEAN), KINDS)
    monkeypatch.setattr(sources, "MAX_BYTES", 1000)
    with refused("unpacks-too-large", "claims.csv"):
        read_table(write(gzip.compress(b"0" * 2000)), KINDS)


def test_parts_of_a_long_file_keep_their_lines_and_whole_cells(write, monkeypatch):
    monkeypatch.setattr(parts, "BYTES", 20)
    path = write("title\nx,note\n" + "".join(f'{number},"two\nlines"\n' for number in range(6)))
    grids = [part.grid for part in parts.parts_of(path, WantedColumns(["x"]), Reading())]
    assert len(grids) > 2
    assert [line for each in grids for line in each.lines] == [3, 5, 7, 9, 11, 13]
    assert [cell for each in grids for cell in each.columns[1].cells.to_pylist()] == ["two\nlines"] * 6


@pytest.mark.parametrize("size", [12, 60])
@pytest.mark.parametrize("gap", ["", "\n" * 70])
def test_every_part_has_the_whole_header_its_unit_and_the_filter(write, monkeypatch, size, gap):
    monkeypatch.setattr(parts, "BYTES", size)
    body = "".join(f"{number};{'CDD' if number < 8 else 'CDI'};{number},5\n" for number in range(12))
    path = write("id;contrat;pay\n;;k€\n" + body.replace("\n", "\n" + gap, 1))
    reading = Reading(where=("contrat=CDI",))
    pay_by_line = {}
    for part in parts.parts_of(path, WantedColumns(["id", "pay"]), reading):
        records = Records(part, ["id", "pay"], reading)
        pay = records.numbers("pay")["pay"]
        pay_by_line.update(zip(records.grid.lines[records.in_use] - len(gap), pay[records.in_use], strict=True))
    assert pay_by_line == {11: 8500, 12: 9500, 13: 10_500, 14: 11_500}


def test_a_long_file_may_begin_with_no_row(write, monkeypatch):
    monkeypatch.setattr(parts, "BYTES", 6)
    found = parts.parts_of(write("x,note\n" + "\n" * 20 + "1,a\n"), WantedColumns(["x"]), Reading())
    assert [Records(part, ["x"], Reading()).in_use.sum() for part in found] == [1]
    (part,) = parts.parts_of(write("x,note\n"), WantedColumns(["x"]), Reading())
    with refused("no-rows"):
        Records(part, ["x"], Reading())


@pytest.mark.parametrize(
    ("content", "headers"),
    [
        ("Terme (années);Niveau ZC\n1;2,25%\n5;2,9%\n", ["Terme (années)", "Niveau ZC"]),
        ("Terme, en années;Niveau\n1;2,25\n5;2,9\n", ["Terme, en années", "Niveau"]),
        ("Source : EIOPA, décembre, 2025\nA\tB\tC\n1\t2,25\t2,5\n5\t2,9\t3,1\n", ["A", "B", "C"]),
        ("A,B\n1,a;b\n2,c\n3,d\n", ["A", "B"]),
        ("sep=;\r\nA, a, a;B\r\n1,5;2,25\r\n", ["A, a, a", "B"]),
        ('"sep=^"\nA^B\n1^2\n', ["A", "B"]),
    ],
)
def test_the_separator_is_found_where_no_header_is_known(write, content, headers):
    with refused("missing-column", *map(repr, headers)):
        read_table(write(content), {"x": "number"})


def test_one_column_with_decimal_commas(write):
    assert read_table(write("sep=;\nx\n2,5\n"), {"x": "number"}).rows["x"].to_dict() == {3: 2.5}
    assert read_table(write("x\n2,5\n3\n"), {"x": "number"}).rows["x"].tolist() == [2.5, 3]


def test_the_rows_above_the_header_are_kept(write):
    records = Records(write("sep=;\nEffectif ; 2025\n\nx;y\n1;2\n"), ["x"], Reading())
    assert records.grid.above == [["Effectif", "2025"], []]


@given(
    rows=st.lists(
        st.tuples(
            st.dates(date(1930, 1, 1), date(2060, 1, 1)), st.integers(0, 10**8), st.text("aé;,\"' 0", max_size=6)
        ),
        min_size=1,
        max_size=8,
    ),
    separator=st.sampled_from(";,\t"),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    pattern=st.sampled_from(["%Y-%m-%d", "%d/%m/%Y", "%d%b%Y"]),
    decimal=st.sampled_from(".,"),
)
def test_what_is_written_is_read(write, rows, separator, encoding, pattern, decimal):
    cells = [(day.strftime(pattern), f"{cents / 100:.2f}".replace(".", decimal), text) for day, cents, text in rows]
    content = pd.DataFrame(cells, columns=list("dnt")).to_csv(sep=separator, index=False).encode(encoding)
    read = read_table(write(content), {"d": "date", "n": "number", "t": "text"}, date_order="dmy").rows
    assert read.to_numpy().tolist() == [[pd.Timestamp(d), cents / 100, " ".join(t.split())] for d, cents, t in rows]
