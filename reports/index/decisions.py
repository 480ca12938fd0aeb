"""The decisions left: each cause once, across the steps, the weightiest first."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sojourn.common.causes import Cause, causes_of, original_of
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Block, Column, Paragraph, Section, Table
from sojourn.reports.index.contents import Contents
from sojourn.reports.index.laws import kept_against_advice
from sojourn.reports.shared.sections import notice_blocks

_THIS_STUDY = Phrase("The study as a whole", "Ensemble de l'étude")
_ABOUT_WORTH = Phrase(
    "What a point is worth is the change in the main amount of its report, were the alternative adopted. A point "
    "with no price is ranked as a change of 10%.",
    "L'incidence est la variation du montant principal du rapport concerné si la variante était retenue. Un point non "
    "chiffré est classé comme une variation de 10\u202f%.",
)


class Decision(NamedTuple):
    """A point to decide, what it is worth as a share of the main amount, and the reports that it is in."""

    point: Text
    worth: float | None
    reports: Text


def decision_rows(contents: Contents) -> list[Decision]:
    """One for each cause. A law kept against advice comes last."""
    reports_of = _reports_of_notices(contents)
    rounded = {notice: text for entry in contents.entries for notice, text in entry.notices.items()}
    rows = []
    for cause in causes_of(reports_of):
        if cause.needs_decision:
            serious = [notice for notice in cause.notices if notice.level == "serious"]
            reports = dict.fromkeys(title for notice in serious for title in reports_of[notice])
            rows.append(Decision(_in_words(cause, rounded), cause.first.worth, joined(*reports, between=", ")))
    kept = kept_against_advice(contents)
    if kept:
        text = Phrase(
            "Kept from last year, although the back-test calls for a refit: {laws}.",
            "Lois reconduites alors que le back-test préconise un recalibrage : {laws}.",
            laws=kept,
        )
        follow_up = next(entry for entry in contents.entries if entry.name == "follow-up")
        rows.append(Decision(text, None, follow_up.title))
    return rows


def decisions_section(contents: Contents, rows: list[Decision]) -> Section | None:
    """Lesser points are only counted, but for those of the study itself, which no other report has."""
    blocks = _table_blocks(rows) if rows else []
    counts = []
    for entry in contents.entries:
        lesser = [cause for cause in causes_of(_for_client(entry.notices)) if cause.level == "warning"]
        if lesser:
            counts.append(Phrase("{title} ({n})", "{title} ({n})", title=entry.title, n=len(lesser)))
    if counts:
        text = Phrase(
            "These reports set out weak points: {counts}.",
            "Ces rapports signalent des points de vigilance : {counts}.",
            counts=counts,
        )
        blocks.append(Paragraph(text, quiet=bool(rows)))
    blocks += notice_blocks([notice for notice in contents.notices if notice.level != "serious"])
    title = (
        Phrase("Decisions left", "Points à trancher") if rows else Phrase("Points of attention", "Points d'attention")
    )
    return Section(title, blocks, name="decisions") if blocks else None


def _table_blocks(rows: Sequence[Decision]) -> list[Block]:
    title = Phrase("To decide before signing, by weight", "À trancher avant signature, par ordre d'importance")
    point = Column(Phrase("Point", "Constat"))
    report = Column(Phrase("Report", "Rapport"))
    if all(row.worth is None for row in rows):
        return [Table(title, [point, report], [(row.point, row.reports) for row in rows])]
    worth = Column(Phrase("Worth", "Incidence"), "+.1%")
    return [Table(title, [point, worth, report], rows), Paragraph(_ABOUT_WORTH, quiet=True)]


def _for_client(notices: Iterable[Notice]) -> list[Notice]:
    return [notice for notice in notices if notice.for_client]


def _reports_of_notices(contents: Contents) -> dict[Notice, list[Text]]:
    """Each notice once, with the steps that raise it, or that repeat it from the fit that they use."""
    reports_of: dict[Notice, list[Text]] = {}
    for entry in contents.entries:
        earlier = list(reports_of)
        alike = {str(notice): notice for notice in earlier}
        for notice in _for_client(entry.notices):
            original = alike.get(str(notice)) or original_of(notice, earlier)
            reports_of.setdefault(original, []).append(entry.title)
    return reports_of | {notice: [_THIS_STUDY] for notice in _for_client(contents.notices)}


def _in_words(cause: Cause, rounded: Mapping[Notice, Phrase]) -> Phrase:
    """Each distinct finding of a cause that needs a decision, with the number of those that only repeat it."""
    sentences = []
    for first, *others in cause.findings:
        if first.level == "serious":
            sentences.append(rounded.get(first, first.text))
            if others:
                count = Phrase(
                    "Likewise in {n:more case|more cases}.", "De même dans {n:autre cas|autres cas}.", n=len(others)
                )
                sentences.append(count)
    return joined(*sentences)
