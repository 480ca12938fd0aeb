"""The commentary file, as people type and save it."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import refused

from sojourn.reports.document.model import Document, Paragraph, Section
from sojourn.reports.document.outline import sections_of
from sojourn.reports.document.signer import Commentary, Prose, ProseTable, Signer, Span
from sojourn.reports.signing.commentary import read_commentary
from sojourn.reports.signing.markdown import parsed, prose_of
from sojourn.reports.signing.passages import check_passages, commentary_of
from sojourn.reports.signing.placing import signed

SECTIONS = {"value": ["summary", "opinion", "roll-forward"], "reserve": ["summary", "opinion"]}


def parts_of(text):
    return [part for block in parsed(text) for part in prose_of(block)]


def words(parts):
    return ["".join(span.text for span in part.spans) for part in parts]


def test_paragraphs_lists_quotes_and_tables():
    text = "## Mine\nOne *two*\n**three**.\n\n- a\n  - b\n\n3. c\n\n> d\n\n| A | B |\n|--|--|\n| =1+1 | 3,5 % |"
    assert parts_of(text) == [
        Prose("heading", [Span("Mine")]),
        Prose("paragraph", [Span("One "), Span("two", italic=True), Span(" "), Span("three", bold=True), Span(".")]),
        Prose("bullet", [Span("a")]),
        Prose("bullet", [Span("b")], depth=1),
        Prose("numbered", [Span("c")], number=3),
        Prose("quote", [Span("d")]),
        ProseTable([["A", "B"], ["=1+1", "3,5 %"]]),
    ]


@pytest.mark.parametrize(
    "typed",
    [
        "</script><script>alert(1)</script>",
        "=1+1",
        "<!-- still to confirm -->",
        "2*3*4 and 1,5*(2+x)*3 and 3%*12*2",
        "2 * 3 * 4",
        "R&D &amp; &euro;",
        "[1]: Pierron",
        "the plan_a_b, < 5 and > 3",
        "#1 of the risks",
        r"C:\dossier\_2025\*.xlsx and \\serveur\_paie_\x",
    ],
)
def test_what_is_not_markup_stays_as_typed(typed):
    assert words(parts_of(typed)) == [typed]


def test_numbers_are_kept_unless_they_are_all_one():
    assert [part.number for part in parts_of("2025. a\n2023. b")] == [2025, 2023]
    assert [part.number for part in parts_of("1. a\n1. b")] == [1, 2]


def test_a_link_keeps_its_address():
    assert words(parts_of("See [the curve](https://example.org/c).")) == ["See the curve (https://example.org/c)."]


@given(st.lists(st.sampled_from(["12", "7", "*", "**", "_", " ", "\n", "\n\n", "- ", "> ", "`", "x", "## "])))
def test_no_digit_is_lost(pieces):
    text = "".join(["x", *pieces]).replace("``", "`x`")
    kept = "".join(words(parts_of(text)))
    assert [each for each in kept if each.isdigit()] == [each for each in text if each.isdigit()]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_usual_way_of_saving_it(tmp_path, encoding, line_end):
    text = "# Summary\nL’écart est de 3 €.\n\n#opinion\nFavorable.\n#\u00a0value/roll_forward\nRien.\n"
    (tmp_path / "c.md").write_bytes(text.replace("\n", line_end).encode(encoding))
    read = [(each.heading, each.line, words(each.parts)) for each in read_commentary(tmp_path / "c.md")]
    assert read == [
        ("summary", 1, ["L’écart est de 3 €."]),
        ("opinion", 4, ["Favorable."]),
        ("value/roll-forward", 6, ["Rien."]),
    ]


@pytest.mark.parametrize(
    ("code", "text", "line"),
    [
        ("commentary-without-section", "Dear client,\n# summary\nText", 1),
        ("commentary-without-section", "\n## summary\nText", 2),
        ("commentary-table", "# summary\n| A |\n|---|\n| 1 | 2 |", 4),
        ("commentary-open-block", "# summary\n```\n# opinion\nText", 2),
        ("commentary-picture", "# summary\n\n![chart](c.png)", 3),
    ],
)
def test_text_that_would_be_lost_is_refused(write, code, text, line):
    with refused(code, "c.md", f"line {line}"):
        read_commentary(write(text, "c.md"))


def test_a_word_file_is_refused(tmp_path):
    (tmp_path / "c.md").write_bytes(b"PK\x03\x04 and so on")
    with refused("commentary-not-text", "c.md"):
        read_commentary(tmp_path / "c.md")


def test_every_unknown_heading_is_named(write):
    text = "# sumary\n# reserve/roll-forward\n# valeur/summary\n# roll-forward\n# workforce/anything\n"
    passages = read_commentary(write(text, "c.md"))
    with refused("unknown-section", "line 1", "'summary'?", "line 2", "line 3", "'valeur'") as caught:
        check_passages("c.md", passages, SECTIONS, idle_steps=["workforce"])
    assert len(str(caught.value).splitlines()) == 3


def test_a_report_gets_the_common_passages_and_its_own(write):
    text = "# summary\nAll.\n# value/summary\nValue.\n# roll-forward\nMoved.\n# opinion\n# summary\nMore."
    passages = read_commentary(write(text, "c.md"))
    texts = {}
    for step, sections in SECTIONS.items():
        texts[step] = {name: words(each.parts) for name, each in commentary_of(passages, step, sections).items()}
    assert texts["value"] == {"summary": ["All.", "Value.", "More."], "roll-forward": ["Moved."]}
    assert texts["reserve"] == {"summary": ["All.", "More."]}


def test_a_dashboard_takes_a_summary_and_an_opinion():
    text = Commentary([Prose("paragraph", [Span("Mine")])])
    dashboard = Document("Title", "", None, [], is_dashboard=True)
    document, notices = signed(dashboard, Signer(commentary={"summary": text, "opinion": text}))
    assert notices == []
    assert [section.name for section in sections_of(document)] == ["summary", "opinion"]


def test_text_for_a_section_that_the_data_do_not_give_is_kept():
    text = Commentary([Prose("paragraph", [Span("Mine")])])
    document = Document("Title", "", None, [Section("Data", [Paragraph("Theirs")], name="data")])
    document, notices = signed(document, Signer(commentary={"data": text, "trend": text}))
    assert [notice.code for notice in notices] == ["section-absent"]
    holding = [section.name for section in sections_of(document) if text in section.blocks]
    assert holding == ["data", "further-commentary"]
