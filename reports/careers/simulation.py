"""The report of `sojourn simulate`. It holds totals only, never a career."""

import pandas as pd

from sojourn.common.career_names import CareerNames
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.careers.names import last_day, period_span
from sojourn.reports.careers.payroll import INDEX_PAY, index_sections, payroll_section, payroll_shown
from sojourn.reports.careers.shares import shares_section, shares_shown, start_and_end
from sojourn.reports.document.model import (
    Block,
    Column,
    Document,
    Facts,
    Figure,
    Figures,
    Number,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.reservations import closing_blocks
from sojourn.reports.shared.sections import MONEY, YEAR, audit_blocks, reproduction_blocks, warnings_section
from sojourn.simulation.careers.simulation import SimulationDetails

# A table of more rows than this is folded on screen, and annexed in print.
_FEW_TARGETS = 30
_MOST_STATES_SUMMARISED = 5

_CAREERS = Phrase("Careers carried on", "Carrières prolongées")
_PERIODS = Phrase("Periods simulated", "Périodes simulées")
_DRAWS = Phrase(
    "Each career is carried on from one period to the next, by random draws from the fitted laws. The results are "
    "those of one set of draws, and carry its sampling noise.",
    "Chaque carrière est prolongée de période en période, par tirage aléatoire selon les lois ajustées. Les résultats "
    "proviennent d'un seul jeu de tirages, et comportent donc un aléa de simulation.",
)
_CIVIL_SERVICE = Phrase(
    "People leave at the exit age, or on invalidity; nobody dies. The index point stays at its value of the start, so "
    "pay moves only through steps, promotions, the mix of staff and any change of the grids.",
    "Les agents sortent à l'âge de départ ou pour invalidité ; la mortalité n'est pas modélisée. La valeur du point "
    "d'indice est figée à son niveau initial : les traitements n'évoluent que par les avancements, les promotions, la "
    "structure des effectifs et les éventuelles modifications de grille.",
)


def simulation_report(details: SimulationDetails) -> Document:
    """The data and assumptions, the payroll of the civil service, the shares by state, any alignment, the warnings."""
    result = details.result
    names = CareerNames(is_civil_service="payroll" in result.tables)
    payroll = payroll_shown(details)
    shares = shares_shown(details)

    data = Section(Phrase("Data", "Données"), audit_blocks(details.audits[0]), name="data")
    sections = [data, _assumptions(details, names)]
    if len(payroll):
        sections += [payroll_section(payroll), *index_sections(details)]
    sections.append(shares_section(details, shares, names))
    if "alignment" in result.tables:
        sections.append(_alignment(result.tables["alignment"], names))
    sections.append(warnings_section(details.notices))

    span = period_span(details.calendar, details.periods[1], details.periods[-1])
    scope = Phrase(
        "The simulation runs {span}, for {people:career|careers} in progress and {entrants:new entrant|new entrants}.",
        "La projection s'étend {span}, pour {people:carrière|carrières} en cours et {entrants:nouvel entrant|"
        "nouveaux entrants}.",
        span=span,
        people=result.summary["people"],
        entrants=result.summary["entrants"],
    )
    summary = [
        Paragraph(scope),
        *_payroll_figures(payroll),
        start_and_end(details, shares, names, _MOST_STATES_SUMMARISED),
        *closing_blocks(details.notices),
    ]
    laws_digest = (Phrase("SHA-256, bundle", "SHA-256, fichier des lois"), result.summary["inputs"][0]["sha256"])
    return Document(
        title=Phrase("Simulated careers", "Projection des carrières"),
        subtitle=Phrase("Simulation {span}", "Microsimulation {span}", span=span),
        banner=SYNTHETIC if result.summary["synthetic"] else None,
        sections=sections,
        summary=summary,
        reproduction=[*reproduction_blocks(details.audits, details.settings), Facts([laws_digest])],
        as_of=last_day(details.calendar, details.periods[0]),
        currency="EUR" if names.is_civil_service else None,
    )


def _payroll_figures(payroll: pd.DataFrame) -> list[Block]:
    """The pay of the last whole year against that of the first, and the mean of its drivers over the whole years."""
    if payroll.empty:
        return []
    years = payroll[(payroll["category"] == "all") & (payroll["payroll"] > 0)]
    if years.empty:
        return []
    first = years.iloc[0]
    last = years.iloc[-1]
    pay = Figure(
        Phrase("{pay} in {year}", "{pay} en {year}", pay=INDEX_PAY, year=str(last["year"])),
        last["payroll"],
        previous=first["payroll"] if len(years) > 1 else None,
        previous_title=Phrase("In {year}", "En {year}", year=str(first["year"])),
    )
    gvt = Figure(
        Phrase("Growth of the mean index (GVT)", "Évolution de l'indice moyen (GVT)"),
        Number(years["gvt"].mean(), ".2%"),
        remark=Phrase("a year, for all staff", "par an, tous agents confondus"),
    )
    rmpp = Figure(
        Phrase("Growth for those who stay (RMPP)", "Évolution de la RMPP"),
        Number(years["rmpp"].mean(), ".2%"),
        remark=Phrase("a year, on average", "par an, pour les agents en place"),
    )
    basis = Phrase(
        "The index point keeps its value of the start. The staff number {first:,.0f} at the end of {first_year}, and "
        "{last:,.0f} at the end of {last_year}.",
        "Les montants s'entendent à valeur du point constante. L'effectif rémunéré est de {first:,.0f} fin "
        "{first_year}, et de {last:,.0f} fin {last_year}.",
        first=payroll["headcount"].iloc[0],
        first_year=str(payroll["year"].iloc[0]),
        last=last["headcount"],
        last_year=str(last["year"]),
    )
    return [Figures([pay, gvt, rmpp]), Paragraph(basis)]


def _assumptions(details: SimulationDetails, names: CareerNames) -> Section:
    """What is drawn, for how many, and the conventions of the civil service."""
    summary = details.result.summary
    blocks: list[Block] = [Paragraph(_DRAWS)]
    facts: list[tuple[Text, object]] = [(_PERIODS, summary["periods"]), (_CAREERS, summary["people"])]
    if details.settings.copies > 1:
        facts.append(
            (Phrase("Careers drawn for each person", "Carrières simulées par individu"), details.settings.copies)
        )
    if names.is_civil_service:
        blocks.append(Paragraph(_CIVIL_SERVICE))
        facts += [
            (Phrase("Entrants drawn", "Nouveaux entrants simulés"), summary["entrants"]),
            (Phrase("Exit age", "Âge de départ"), Number(details.settings.exit_age, "g")),
            (Phrase("Index point, a year", "Valeur annuelle du point d'indice"), Number(summary["index_point"], ".4f")),
        ]
    return Section(
        Phrase("Method and assumptions", "Méthode et hypothèses"), [*blocks, Facts(facts)], name="assumptions"
    )


def _alignment(alignment: pd.DataFrame, names: CareerNames) -> Section:
    """Each target, with the counts before and after its factor."""
    text = Phrase(
        "In each year, everybody's odds of an event are multiplied by the one factor that meets its target.",
        "Chaque année, la cote de l'événement est multipliée, pour tous les individus, par le coefficient qui permet "
        "d'atteindre la cible.",
    )
    columns = {
        "year": YEAR,
        "event": Column(Phrase("Event", "Événement")),
        "target": Column(Phrase("Target", "Cible"), MONEY),
        "unaligned": Column(Phrase("By the laws", "Avant calage"), MONEY),
        "simulated": Column(Phrase("Once aligned", "Après calage"), MONEY),
        "odds_factor": Column(Phrase("Factor on the odds", "Coefficient de calage"), ".3f"),
    }
    named = alignment.assign(event=[names.level("state", event) for event in alignment["event"]])
    table = Table.of(Phrase("Targets", "Cibles de calage"), named, columns, detail=len(alignment) > _FEW_TARGETS)
    return Section(Phrase("Alignment", "Calage"), [Paragraph(text), table], name="alignment")
