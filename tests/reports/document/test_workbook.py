"""A document as an Excel workbook."""

import io
import zipfile
from datetime import date, datetime
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from support import refused
from support.excel import formulas_other_than_totals, sound_workbook

from sojourn.reports.document.model import (
    Callout,
    Chart,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Number,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
    Total,
    Verdict,
)
from sojourn.reports.document.signer import Commentary, Logo, Prose, ProseTable, Signer, Span
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.document.workbook import workbook

AWKWARD = ["=1+1", "</script>", "@x", "<r>a & b</r>", "https://example.org", "Sheet1!A1", "l'été [1] #2", "😀" * 20]


def document_of(*blocks, **more):
    return Document("Title", "Subtitle", more.pop("banner", None), [Section("Section", blocks, name="data")], **more)


def rows_of(sheet):
    (table,) = sheet.tables.values()
    return [[cell.value for cell in row] for row in sheet[table.ref]]


def table_sheet(columns, rows, data_only=False):
    table = Table("Table", [Column("Name"), *(Column(f"c{n}", spec) for n, spec in enumerate(columns))], rows)
    return sound_workbook(workbook(document_of(table), "en"), data_only).worksheets[-1]


def values_of(sheet):
    return [value for row in sheet.values for value in row if value is not None]


def test_numbers_and_dates_are_real_under_their_formats():
    cells = [
        (0.123456789, ".1%", 0.123456789, "0.0%"),
        (np.int64(1234), "", 1234, "#,##0"),
        (np.float32(0.5), "+.2f", 0.5, "+0.00;-0.00;0.00"),
        (1e-9, "p", 1e-9, '[<0.001]"< 0.001";0.000'),
        (Number(0.035, "%"), None, 0.035, "0.0####%"),
        (Number(4_273_431.5, "spoken"), None, 4_273_431.5, "#,##0"),
        (2025, None, 2025, "0"),
        (date(2025, 12, 31), None, datetime(2025, 12, 31), "yyyy-mm-dd"),
        (np.datetime64("2024-02-29"), None, datetime(2024, 2, 29), "yyyy-mm-dd"),
        (Verdict("good", "007"), None, "007", "@"),
        *((missing, ".1f", None, "General") for missing in (None, np.float32("nan"), np.inf, pd.NaT, pd.NA)),
    ]
    given, specs, values, formats = zip(*cells, strict=True)
    sheet = table_sheet(specs, [("a", *given)])
    assert [(cell.value, cell.number_format) for cell in sheet[6][1:]] == list(zip(values, formats, strict=True))
    assert (sheet.freeze_panes, sheet.print_title_rows) == ("B6", "$5:$5")


def test_a_total_adds_up_only_what_is_a_sum():
    """The columns are an amount, a mean age, a share, a nil amount, a nil rate, and a rate that only one row has."""
    specs = [",.0f", ".1f", ".0%", ",.0f", ".1%", ".1%"]
    rows = [
        ("a", 10, 40.0, 0.25, 0, 0, 0.03),
        ("b", 30, 44.0, 0.75, 0, 0, None),
        (Total("All"), 40, 43, 1, 0, 0, 0.03),
    ]
    sheet = table_sheet(specs, rows)
    sums = [f"=SUBTOTAL(109,{letter}6:{letter}7)" for letter in "BDE"]
    assert rows_of(sheet)[-1] == ["All", sums[0], "=43.0", sums[1], sums[2], "=0.0", "=0.03"]
    assert next(iter(sheet.tables.values())).totalsRowCount == 1
    assert rows_of(table_sheet(specs, rows, data_only=True))[-1] == ["All", 40, 43, 1, 0, 0, 0.03]


@pytest.mark.parametrize(
    ("amounts", "expected"),
    [
        # A roll-forward, with the expected balance on the way.
        ([[100], 5, -2, [103], 4, [107]], [100, "=SUM(B6:B8)", "=SUM(B9:B10)"]),
        ([[0], 5, 2, [7]], [0, "=SUM(B6:B8)"]),
        # Lines that were each rounded to the cent.
        ([[1000.33], 0.33, 0.33, [1001.0]], [1000.33, "=SUM(B6:B8)"]),
        ([1, 2, [3], 4, 6, [10], [13]], ["=SUM(B6:B7)", "=SUM(B9:B10)", "=SUM(B6:B7,B9:B10)"]),
        ([[100], 5, 2, [7], -3, [104]], [100, "=SUM(B7:B8)", "=SUM(B6:B8,B10)"]),
        ([[100], [20], -3, [117]], [100, 20, "=SUM(B6:B8)"]),
        ([0, 0, [0], 1], [0]),
        ([500, 600, [1101], 1], [1101]),
        ([[5]], [5]),
    ],
)
def test_subtotals_and_balances(amounts, expected):
    rows = [(Total("total"), *each) if isinstance(each, list) else ("line", each) for each in amounts]
    assert [value for name, value in rows_of(table_sheet([",.0f"], rows)) if name == "total"] == expected


def test_each_table_has_a_sheet_that_the_contents_lead_to():
    columns = [Column(""), Column("Rate", ".1%"), Column("rate", ".1%"), Column("", ""), Column("", "")]
    title = "A title that is far too long for the tab of a sheet, "
    tables = [Table(title + segment, columns, []) for segment in ("MAL", "AT", "AT")]
    shortened = Table.of_first("Law", pd.DataFrame({"day": range(9)}), {"day": Column("Day", "")}, most=2)
    book = sound_workbook(workbook(document_of(*tables, *shortened, banner=SYNTHETIC), "fr"))
    cover, *others = book
    assert [cell.hyperlink.location for cell in cover["A"] if cell.hyperlink] == [f"'{s.title}'!A1" for s in others]
    assert {sheet["A2"].hyperlink.location for sheet in others} == {"'Sommaire'!A1"}
    assert [len(sheet.tables) for sheet in others] == [0, 1, 1, 1, 1]
    assert others[1].title.endswith("… MAL")
    assert title + "MAL" in values_of(cover)
    assert rows_of(others[-1]) == [["Day"], *([day] for day in range(9))]
    assert all(SYNTHETIC.say("fr") in values_of(sheet) for sheet in book)


def test_the_signers_words_and_the_summary_are_kept():
    picture = io.BytesIO()
    Image.new("RGB", (40, 20)).save(picture, "PNG")
    long_text = "word " * 2000
    prose = [Prose("bullet", [Span("One\n"), Span("two", bold=True)]), Prose("paragraph", [Span(long_text)])]
    commentary = {"data": Commentary([*prose, ProseTable([["Year", "Rate"], ["2025", "=1+1"]])])}
    signer = Signer("Client SA", "An actuary", Logo(picture.getvalue(), 40, 20), commentary=commentary)
    summary = [Figures([Figure("DBO", 4_273_431.25, previous=4e6)]), Facts([("Rate", Number(0.035, "%"))])]
    warning = Callout("serious", "To decide", ["A doubt."])
    document = document_of(warning, summary=summary, signer=signer, as_of=date(2025, 12, 31))
    cover, summary_sheet, text, typed = sound_workbook(workbook(document, "en"))
    assert {"Client SA", datetime(2025, 12, 31)} <= set(values_of(cover))
    assert len(cover._images) == 1
    assert {4_273_431.25, 4e6, 0.035} <= set(values_of(summary_sheet))
    assert {"A doubt.", "• One\ntwo", "An actuary"} <= set(values_of(text))
    assert " ".join(values_of(text)).count("word") == 2000
    assert rows_of(typed) == [["Year", "Rate"], ["2025", "=1+1"]]


def charts_of(*panels):
    """Each of Excel's charts, and for each of its series the values of the cells that it refers to."""
    content = workbook(document_of(Chart("Caption", panels)), "en")
    sheet = sound_workbook(content).worksheets[-1]
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = sorted(name for name in archive.namelist() if name.startswith("xl/charts/chart"))
        trees = [ElementTree.fromstring(archive.read(name)) for name in names]
    for tree in trees:
        drawn = []
        for series in tree.iterfind(".//{*}ser"):
            formula = series.find("{*}val//{*}f") if series.find("{*}yVal") is None else series.find("{*}yVal//{*}f")
            drawn.append([cell.value for (cell,) in sheet[formula.text.partition("!")[2].replace("$", "")]])
        yield tree, drawn


def test_a_law_is_drawn_from_cells():
    days = np.array([0, 30, 60])
    survivors = np.array([10_000, 400, 0])
    law = Panel("Survivors", "Days", [Series("MAL", days, survivors, band=(survivors / 2, survivors * 2))], "log")
    bars_and_line = [Series("Fitted", days[1:], days[1:] / 100), Series("Observed", days, days / 200, style="bars")]
    nothing = Panel("Nothing", "", [Series(None, days[:0], days[:0])])
    tree = Panel("Tree", "", [Series(None, np.array([0, 0, 1, 1]), np.array([0, 1, 1, 0]))], x_names=["a", "b"])
    (curve, drawn), (mixed, rates) = charts_of(law, nothing, tree, Panel("Rates", "Days", bars_and_line, "percent"))
    assert drawn == [[10_000, 400, None], [5000, 200, None], [20_000, 800, None]]
    assert curve.find(".//{*}logBase").get("val") == "10"
    assert rates == [[0, 0.15, 0.3], [None, 0.3, 0.6]]
    assert mixed.find(".//{*}barChart") is not None and mixed.find(".//{*}lineChart") is not None


def test_a_waterfall_stands_on_unseen_bars_and_may_cross_zero():
    starts, ends = np.array([0, 10, 6, -2]), np.array([10, 6, -2, -5])
    steps = Series(None, ends, np.arange(4), style="steps", band=(starts, ends))
    ((_, drawn),) = charts_of(Panel("Change", "", [steps], y_names=list("abcd")))
    assert drawn == [[0, 6, 0, -2], [10, 4, 6, 0], [0, 0, -2, -3]]


def test_text_stays_text_everywhere_and_the_bytes_do_not_change():
    blocks = []
    for text in [*AWKWARD, "a\x01b", "_x0041_"]:
        blocks.append(Table(text, [Column(text), Column("n", "")], [(text, 1), (text, 2), (Total(text), 3)]))
        series = [Series(text, np.arange(2), np.ones(2), style="bars")]
        blocks += [
            Chart(text, [Panel(text, text, series, x_names=[text, text])]),
            Paragraph(text),
            Facts([(text, text)]),
        ]
    document = document_of(
        *blocks, signer=Signer("=1+1", "<r>&</r>", currency='"€'), summary=[Figures([Figure("", 1)])]
    )
    content = workbook(document, "en")
    assert content == workbook(document, "en")
    book = sound_workbook(content)
    assert formulas_other_than_totals(book) == []
    assert [rows_of(sheet)[1][0] for sheet in book if sheet.tables][:-1] == [*AWKWARD, "a b"]


def test_a_table_longer_than_a_sheet_is_refused():
    with refused("too-many-rows-for-excel", "CSV"):
        workbook(document_of(Table("Table", [Column("n", "")], [(1,)] * 1_048_576)), "en")
