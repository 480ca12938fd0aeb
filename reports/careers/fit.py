"""The report of `sojourn transitions`."""

import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.careers.fit import TransitionFitDetails
from sojourn.reports.careers.law import SHORT_TABLE, LawSection
from sojourn.reports.careers.names import name_of
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import MONEY, NO, YES, audit_blocks, notice_blocks, reproduction_section

_METHOD = Phrase(
    "Out of each origin, destinations are tried in turn: each equation is a logit of one destination against all those "
    "that follow it, on the people who took none before it. An odds ratio is within that contest. Covariates are read "
    "in the period of origin, and a gap is not a transition.",
    "Depuis chaque origine, les destinations sont examinées tour à tour : chaque équation est le logit d'une "
    "destination contre toutes les suivantes, parmi ceux qui n'ont pris aucune des précédentes. Un rapport de cotes "
    "vaut dans ce cadre. Les variables sont lues à la période d'origine, et un trou n'est pas une transition.",
)


def transitions_report(details: TransitionFitDetails) -> Document:
    """A summary, a section for each law, the grids and entrants of the civil service, the data, and how to rerun."""
    bundle = details.result.bundle
    audit = details.panel.audit
    is_civil_service = details.settings.model == "civil-service"

    sections = [_summary(details)]
    for name, tables in details.parts.items():
        law = bundle.laws[f"careers.{name}"]
        assert isinstance(law, SequentialLaw)
        blocks = LawSection(
            law=law, tables=tables, held_out=details.held_out, is_civil_service=is_civil_service
        ).blocks()
        sections.append(Section(name_of(name) if is_civil_service else Phrase("The law", "La loi"), blocks))
    grids = bundle.laws.get("careers.grids")
    if isinstance(grids, PayGrids):
        sections.append(_grids_and_entrants(grids, details.result.tables.get("entrants")))
    sections.append(Section(Phrase("Data", "Données"), audit_blocks(audit)))
    sections.append(reproduction_section(details.settings, bundle))

    title = Phrase("Transition laws", "Lois de transition")
    if is_civil_service:
        title = Phrase("Career laws of the civil service", "Lois de carrière de la fonction publique")
    subtitle = details.settings.label if details.settings.label else audit.name
    return Document(title, subtitle, SYNTHETIC if audit.synthetic else None, sections)


def _summary(details: TransitionFitDetails) -> Section:
    """Who was observed and when, the method in brief, and the warnings."""
    panel = details.panel
    first_period = panel.calendar.label(panel.rows["_period"].min())
    last_period = panel.calendar.label(panel.rows["_period"].max())
    errors = Phrase("Of independent transitions", "De transitions indépendantes")
    if details.settings.cluster:
        errors = Phrase("Clustered by person", "Regroupées par personne")
    facts = Facts(
        [
            (Phrase("People", "Personnes"), int(panel.rows["_person"].nunique())),
            (Phrase("Periods", "Périodes"), f"{first_period} – {last_period}"),
            (Phrase("Standard errors", "Erreurs types"), errors),
        ]
    )
    return Section(Phrase("Summary", "Synthèse"), [facts, Paragraph(_METHOD), *notice_blocks(details.notices)])


def _grids_and_entrants(grids: PayGrids, entrants: pd.DataFrame | None) -> Section:
    blocks: list[Block] = [_latest_grids(grids)]
    if entrants is not None:
        panels = [
            _distribution(entrants, "age", Phrase("Age at entry", "Âge à l'affiliation")),
            _distribution(entrants, "step", Phrase("Step at entry", "Échelon à l'affiliation")),
        ]
        blocks.append(Chart(Phrase("The entrants of the records.", "Les entrants observés."), panels))
    return Section(Phrase("Grids and entrants", "Grilles et entrants"), blocks)


def _latest_grids(grids: PayGrids) -> Table:
    """A row for each grade: the first and last index of its latest grid, and the years from one to the other."""
    is_latest = grids.steps["from_date"] == grids.steps.groupby("grade")["from_date"].transform("max")
    by_grade = grids.steps[is_latest].groupby("grade")
    spans = by_grade.agg(first=("index", "min"), last=("index", "max"), years=("duration", "sum"))
    grades = grids.grades.join(spans, on="grade")
    grades["service"] = grades["service"].map(name_of)
    grades["illustrative"] = grades["illustrative"].map({True: YES, False: NO})
    columns = {
        "grade": Column("Grade"),
        "service": Column(Phrase("Service", "Versant")),
        "category": Column(Phrase("Category", "Catégorie")),
        "first": Column(Phrase("First index", "Premier indice"), MONEY),
        "last": Column(Phrase("Last index", "Dernier indice"), MONEY),
        "years": Column(Phrase("Years", "Années"), ""),
        "bonus_rate": Column(Phrase("Bonuses", "Primes"), ".1%"),
        "illustrative": Column(Phrase("Illustrative", "Illustrative")),
    }
    return Table.of(Phrase("Latest pay grids", "Dernières grilles"), grades, columns, detail=len(grades) > SHORT_TABLE)


def _distribution(entrants: pd.DataFrame, trait: str, title: Text) -> Panel:
    """The shares of the values of a whole-numbered trait, over all entrants together."""
    rows = entrants[(entrants["trait"] == trait) & (entrants["given"] == "")]
    values = rows["value"].astype(int)
    shares = rows["share"].set_axis(values).reindex(range(values.min(), values.max() + 1), fill_value=0)
    bars = Series(None, x=shares.index.to_numpy(), y=shares.to_numpy(), style="bars")
    return Panel(title, x_label="", series=[bars], y_scale="percent")
