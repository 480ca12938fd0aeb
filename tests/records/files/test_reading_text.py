"""Text files as offices save them give the same table, or a message."""

import gzip
from datetime import date

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st
from support.reading import EXPECTED, KINDS

from sojourn import InputError
from sojourn.records import read_table
from sojourn.records.files import grid, sources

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


def column(write, kind, *cells, separator=";", **settings):
    text = f"x{separator}y\n" + "".join(f'"{cell}"{separator}1\n' for cell in cells)
    return read_table(write(text), {"x": kind}, **settings).rows["x"].tolist()


@pytest.mark.parametrize(
    "cell",
    [
        "2005-12-31", "2005/12/31", "31/12/2005", "12/31/2005", "31.12.2005", "31DEC2005", "31DEC2005:08:30:00",
        "31 décembre 2005", "31-déc.-2005", "Dec 31, 2005", "20051231", "31122005", "38717",
        "2005-12-31T23:30:00+01:00", "31/12/2005 00:00",
    ],
)  # fmt: skip
def test_date_spellings(write, cell):
    assert column(write, "date", cell) == [pd.Timestamp(2005, 12, 31)]


@pytest.mark.parametrize(
    ("cells", "flag", "settings", "first"),
    [
        (["03/04/2020"], "--date-order", {"date_order": "dmy"}, "2020-04-03"),
        (["03/04/2020"], "--date-order", {"date_order": "mdy"}, "2020-03-04"),
        (["25/04/2020", "04/25/2020"], "--date-order", {"date_order": "dmy", "max_rejected": 0.5}, "2020-04-25"),
        (["31/12/65"], "--century-start", {"century_start": 1940}, "1965-12-31"),
        (["31DEC05"], "--century-start", {"century_start": 1940}, "2005-12-31"),
        (["16801"], "--date-origin", {"date_origin": "sas"}, "2005-12-31"),
    ],
)
def test_unsettled_dates_are_asked_for(write, cells, flag, settings, first):
    with pytest.raises(InputError, match=f"(?s)line 2, column 'x'.*{flag}"):
        column(write, "date", *cells)
    assert column(write, "date", *cells, **settings)[0] == pd.Timestamp(first)


def test_one_column_settles_the_order_for_another(write):
    table = read_table(write("a;b\n03/04/2020;25/04/2020\n"), {"a": "date", "b": "date"})
    assert table.rows["a"].tolist() == [pd.Timestamp(2020, 4, 3)]


@pytest.mark.parametrize(
    ("cells", "values"),
    [
        (["3,5 %", "1 234,5", "−2", "1e-3", "€ 12"], [0.035, 1234.5, -2, 0.001, 12]),
        (["1.234", "12,5"], [1234, 12.5]),
        (["1,234", "12.5"], [1234, 12.5]),
        (["1.234.567,8"], [1234567.8]),
        (["1,234"], [1.234]),
        (["0.125"], [0.125]),
    ],
)
def test_number_spellings(write, cells, values):
    assert column(write, "number", *cells) == pytest.approx(values)


@pytest.mark.parametrize(("cell", "separator"), [("1.234", ";"), ("1,234", ","), ("1,234", "\t")])
def test_unsettled_decimal_mark_is_asked_for(write, cell, separator):
    with pytest.raises(InputError, match="--decimal"):
        column(write, "number", cell, separator=separator)
    assert column(write, "number", cell, separator=separator, decimal="point") == [1.234 if "." in cell else 1234]


@pytest.mark.parametrize(
    ("kind", "cell"),
    [("number", "12 5"), ("number", "inf"), ("number", "1e999"), ("number", "about 5"), ("date", "31/02/2020")],
)
def test_unreadable_cell_names_its_place(write, kind, cell):
    with pytest.raises(InputError, match=f"claims.csv, line 2, column 'x': '{cell}'"):
        column(write, kind, cell)


def test_rejected_rows_keep_their_line_and_cells(write):
    text = 'title\n\nx,note\n1,"two\nlines"\n\nbad,kept\n3\n4,a,b\n5,ok\n'
    table = read_table(write(text), {"x": "number"}, max_rejected=1)
    assert table.rows["x"].to_dict() == {4: 1, 10: 5}
    assert table.rejected["line"].tolist() == [7, 8, 9]
    assert table.rejected.iloc[0].tolist() == [7, "x is not a number", "x", "bad", "bad", "kept"]


def test_one_percent_is_the_limit(write):
    assert len(column(write, "number", *["1"] * 99, "bad")) == 99
    with pytest.raises(InputError, match="1 of 99 rows"):
        column(write, "number", *["1"] * 98, "bad")


def test_totals_row_is_listed_but_a_company_called_total_is_kept(write):
    kinds = {"company": "text", "day": "date"}
    assert read_table(write("company,day,x\nA,2020-01-01,1\nTotal,,1\n"), kinds).rejected["line"].tolist() == [3]
    assert len(read_table(write("company,day,x\nA,2020-01-01,1\nTotal,2020-01-01,\n"), kinds).rows) == 2


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"x,y\n", "no rows"),
        (b'x,y,z\n1,2,"open\n3,4,5\n6,7,8\n', "line 2: a quotation mark"),
        (b'x,y,z\n1,2,"open\n3,4,5"\n6,7,8\n', "line 2: a quotation mark"),
        ("x,y\n1,é\n".encode() + b"2,\xe9\n", "line 3: byte 0xE9"),
        (gzip.compress(CLEAN.encode(), mtime=0)[:-12], "damaged gzip"),
        (b"%PDF-1.7", "not a table"),
        (b"PK\x03\x04 cut short", "workbook"),
        (b"PAR1 cut short", "Parquet"),
        (b"X,X,y\n1,2,3\n", "could each be 'x'"),
    ],
)
def test_bad_files(write, content, message):
    with pytest.raises(InputError, match=message):
        read_table(write(content), {"x": "number"})


def test_size_limits(write, monkeypatch):
    monkeypatch.setattr(grid, "MAX_ROWS", 1)
    with pytest.raises(InputError, match="the limits are"):
        read_table(write(CLEAN), KINDS)
    monkeypatch.setattr(sources, "MAX_BYTES", 1000)
    with pytest.raises(InputError, match="unpacks to more than"):
        read_table(write(gzip.compress(b"0" * 2000)), KINDS)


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
