"""The index page of a run: the amounts, what the new laws change, keep or refit, the decisions, and the reports."""

from collections.abc import Sequence
from dataclasses import replace

from sojourn import __version__
from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import uses_of
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.diff.worth import Currencies, waterfall
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Link,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.document.wording import SHORT_DIGEST, SYNTHETIC
from sojourn.reports.index.amounts import Amount, amounts_of, fit_figures
from sojourn.reports.index.contents import Contents, Entry
from sojourn.reports.index.decisions import decision_rows, decisions_section
from sojourn.reports.index.laws import laws_section
from sojourn.reports.index.links import links_table

# Smaller changes share a bar. The report on the change of laws has them all.
_MOST_LAWS_DRAWN = 3
# These two steps are the page's own sections, and need no headline besides.
_COMPARISONS = ("follow-up", "diff")
# The main amount of each step. The report on the change of laws has the others too.
_STEP_OF_MEASURE = {"reserve": "reserve", "dbo": "value", "pensions": "project"}


def index_report(contents: Contents) -> Document:
    """A section that the run has nothing for is left out."""
    amounts = amounts_of(contents)
    currencies = Currencies({amount.step: amount.currency for amount in amounts if amount.currency})
    days = {amount.day for amount in amounts if amount.day}
    figures = [currencies.stated(amount.step, _dated(amount) if len(days) > 1 else amount.figure) for amount in amounts]
    other_results = _other_results(contents.entries, amounts)
    decisions = decision_rows(contents)
    sections = [
        _changes_section(contents, currencies),
        laws_section(contents),
        decisions_section(contents, decisions),
        _reports_section(contents.entries, other_results if amounts else Facts([])),
    ]
    summary: list[Block] = [Figures(figures)] if amounts else [Figures(fit_figures(contents)), other_results]
    label = provenance_of(contents.bundle).label if contents.bundle else None
    return Document(
        title=Phrase("Results of the study", "Résultats de l'étude"),
        subtitle=label or Phrase("At a glance", "Tableau de bord"),
        banner=SYNTHETIC if any(entry.synthetic for entry in contents.entries) else None,
        summary=[*summary, Paragraph(_in_brief(contents, left=len(decisions)))],
        sections=[section for section in sections if section],
        reproduction=_annex(contents),
        as_of=next(iter(days)) if len(days) == 1 else None,
        currency=currencies.shared,
        is_dashboard=True,
    )


def _dated(amount: Amount) -> Figure:
    """Amounts at different dates cannot share the one of the heading."""
    if amount.day is None:
        return amount.figure
    title = Phrase("{title} on {day}", "{title} au {day}", title=amount.figure.title, day=amount.day)
    return replace(amount.figure, title=title)


def _in_brief(contents: Contents, left: int) -> Phrase:
    """The conclusions of the sections below, for one who does not scroll. So many decisions are `left`."""
    sentences = []
    tested = [advised for advised in contents.advice.values() if advised.recommendation != "untested"]
    if tested:
        to_refit = sum(advised.recommendation == "refit" for advised in tested)
        sentence = Phrase(
            "Last year's laws: {tested} tested, {n} to refit.",
            "Lois de l'exercice précédent : {tested:testée|testées}, {n} à recalibrer.",
            tested=len(tested),
            n=to_refit,
        )
        sentences.append(sentence)
    if left:
        sentences.append(
            Phrase("{n:point|points} to decide before signing.", "{n:point|points} à trancher avant signature.", n=left)
        )
    else:
        sentences.append(Phrase("Nothing is left to decide.", "Aucun point ne reste à trancher."))
    return joined(*sentences)


def _other_results(entries: Sequence[Entry], amounts: Sequence[Amount]) -> Facts:
    """The headline of each step that has no amount at the top of the page."""
    shown = {*_COMPARISONS, *(amount.step for amount in amounts)}
    others = [entry for entry in entries if entry.name not in shown and entry.headline]
    return Facts([(entry.title, joined(*entry.headline, between=". ")) for entry in others])


def _changes_section(contents: Contents, by_step: Currencies) -> Section | None:
    """A waterfall for each main amount that the new laws move."""
    money = [priced for measure, priced in contents.priced.items() if measure in _STEP_OF_MEASURE]
    if not money:
        return None
    currencies = Currencies(
        {measure: by_step.of[step] for measure, step in _STEP_OF_MEASURE.items() if step in by_step.of}
    )
    panels = [waterfall(priced, currencies, _MOST_LAWS_DRAWN) for priced in money if priced.moving_laws()]
    blocks: list[Block] = []
    if panels:
        caption = Phrase(
            "Effect of each law. This year's data are valued under last year's laws, then under the new ones: this is "
            "not the change since the last closing.",
            "Effet de chaque loi. Les données de l'exercice sont évaluées avec les anciennes lois, puis avec les "
            "nouvelles : il ne s'agit pas de la variation depuis la clôture précédente.",
        )
        blocks.append(Chart(caption, panels))
    unmoved = [priced.title for priced in money if not priced.moving_laws()]
    if unmoved:
        text = Phrase(
            "The same as under last year's laws: {amounts}.",
            "Montants identiques à ceux que donnent les anciennes lois : {amounts}.",
            amounts=unmoved,
        )
        blocks.append(Paragraph(text))
    return Section(Phrase("What the new laws change", "Incidence des nouvelles lois"), blocks, name="changes")


def _reports_section(entries: Sequence[Entry], other_results: Facts) -> Section:
    blocks: list[Block] = [other_results] if other_results.items else []
    return Section(Phrase("Reports", "Rapports détaillés"), [*blocks, links_table(entries)], name="reports")


def _annex(contents: Contents) -> list[Block]:
    """The study, the file to pass on, what identifies it, and where each of its laws comes from."""
    facts: dict[Text, object] = {
        Phrase("Study", "Étude"): contents.study,
        Phrase("Software", "Logiciel"): f"Sojourn {__version__}",
        Phrase("Warnings and remedies", "Avertissements et solutions"): Link("warnings.csv", "warnings.csv"),
    }
    origins = []
    if contents.bundle:
        provenance = provenance_of(contents.bundle)
        facts[Phrase("Bundle to pass on", "Fichier des lois à transmettre")] = Link("laws.bundle", "laws.bundle")
        facts["SHA-256, laws.bundle"] = contents.bundle.digest
        facts[Phrase("SHA-256, parent", "SHA-256, fichier des lois précédent")] = provenance.parent
        facts["Note"] = provenance.note
        origins.append(_origins_table(contents.bundle))
    known = Facts([(name, value) for name, value in facts.items() if value])
    text = Phrase(
        "The annex of each report lists the files and the settings of its step.",
        "Les fichiers et les paramètres de chaque étape figurent en annexe de son rapport.",
    )
    return [Paragraph(text), known, *origins]


def _origins_table(bundle: Bundle) -> Table:
    """For each law, whether this study fitted it, and in which bundle."""
    provenance = provenance_of(bundle)
    rows = []
    for use in uses_of(bundle):
        origin = Phrase("This study", "Cette étude")
        if use in provenance.inherited:
            origin = Phrase("The parent", "Fichier des lois précédent")
        rows.append((provenance.retained[use], origin, provenance.origins[use][:SHORT_DIGEST]))
    columns = [
        Column(Phrase("Law", "Loi")),
        Column(Phrase("From", "Origine")),
        Column(Phrase("SHA-256 of its fit's bundle", "SHA-256 du fichier de l'ajustement")),
    ]
    return Table(Phrase("Origin of each law", "Origine de chaque loi"), columns, rows)
