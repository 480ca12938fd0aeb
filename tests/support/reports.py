"""Reading a report as its client would."""

import re

from sojourn.reports.document.model import Callout, Chart, Facts, Figures, Form, Link, Paragraph, Table, Total, Verdict
from sojourn.reports.document.outline import OPINION, REPRODUCTION, SUMMARY, sections_of, with_parts
from sojourn.reports.document.wording import printable

INTERNAL = re.compile(
    r"""(?<![\w-])--[a-z][a-z-]+                      # a flag
    | \b[a-z]+(?:_[a-z0-9]+)+\b                       # a key, or one of Sojourn's columns
    | \b\w+\.(?:csv|json|toml|bundle|parquet)\b       # a file
    | \b(?:turnover|salary|promotion|maintenance|careers)\.[a-z]+   # the key of a law
    | \[\[?[a-z]+\]\]?                                # a table of a study or a basis
    | \b[Bb]undles?\b | \bglm\b""",
    re.VERBOSE,
)


def texts_of(block):
    match block:
        case Paragraph():
            return [block.text]
        case Callout():
            return [block.title, *block.items]
        case Facts():
            values = [value.text if isinstance(value, Link) else value for _, value in block.items]
            return [name for name, _ in block.items] + values
        case Figures():
            return [text for item in block.items for text in (item.title, item.remark)]
        case Form():
            return [name for name, _ in block.fields]
        case Table():
            cells = [
                cell.text if isinstance(cell, Total | Verdict | Link) else cell for row in block.rows for cell in row
            ]
            return [block.title, *(column.title for column in block.columns), *cells]
        case Chart():
            texts = [block.caption]
            for panel in block.panels:
                texts += [panel.title, panel.x_label, *panel.x_names, *panel.y_names]
                texts += [series.label for series in panel.series]
            return texts
    return []


def client_text(document, lang="en"):
    """All that the report says outside its reproduction annex."""
    texts = [document.title, document.subtitle]
    for section in with_parts(each for each in sections_of(document) if each.name != REPRODUCTION):
        texts += [section.title, *(text for block in section.blocks for text in texts_of(block))]
    return "\n".join(printable(text, lang) for text in texts)


def assert_fit_for_a_client(document, section_names, users_words=()):
    """It has a summary and an annex, a commentary can reach each section, and it names nothing internal."""
    assert document.summary
    assert document.reproduction
    assert all(section.name for section in document.sections)
    names = [section.name for section in with_parts(document.sections) if section.name]
    assert len(set(names)) == len(names)
    assert set(names) <= set(section_names) - {SUMMARY, OPINION, REPRODUCTION}
    for lang in ("en", "fr"):
        text = client_text(document, lang)
        for word in users_words:
            text = text.replace(word, "")
        assert INTERNAL.findall(text) == []
