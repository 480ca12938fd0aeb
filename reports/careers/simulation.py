"""The report of `sojourn simulate`. It holds totals only, never a career."""

import numpy as np
import pandas as pd

from sojourn.common.months import period_start
from sojourn.common.phrases import Phrase, Text
from sojourn.records.careers.grids import CATEGORIES
from sojourn.reports.careers.names import name_of, name_of_state
from sojourn.reports.document.model import (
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
from sojourn.reports.shared.sections import MONEY, YEAR, audit_blocks, changed_settings, in_units, notice_blocks
from sojourn.simulation.careers.payroll import INDEX_BAND
from sojourn.simulation.careers.simulation import SimulationDetails

_MOST_STATES_DRAWN = 8
# Tables of more rows than these are folded on screen, and annexed in print.
_FEW_TARGETS = 30
_FEW_YEARS = 12

_HEADCOUNT = Column(Phrase("Headcount", "Effectif"), MONEY)
_PERIOD = Phrase("Period", "Période")
_SIMULATED = Phrase("Simulated", "Simulé")
_OBSERVED = Phrase("Observed", "Observé")
_INDEX_PAY = Phrase("Index pay", "Traitements")
_ROTATION = Phrase("Rotation", "Taux de rotation")
_PAYROLL_COLUMNS = {
    "headcount": _HEADCOUNT,
    "mean_index": Column(Phrase("Mean index", "Indice moyen"), ".1f"),
    "payroll": Column(_INDEX_PAY, MONEY),
    "bonuses": Column(Phrase("Bonuses", "Primes"), MONEY),
    "gvt": Column("GVT", ".2%"),
    "rmpp": Column("RMPP", ".2%"),
    "rotation": Column(_ROTATION, ".2%"),
}


def simulation_report(details: SimulationDetails) -> Document:
    """A summary, the payroll and indices of the civil service, the shares by state, any alignment, and the data."""
    summary = details.result.summary
    tables = details.result.tables
    sections = [_summary(details)]
    if "payroll" in tables and len(tables["payroll"]):
        sections.append(_payroll(details))
        sections.append(_index_distribution(tables["index_distribution"]))
    sections.append(_shares(details))
    if "alignment" in tables:
        sections.append(_alignment(tables["alignment"]))
    sections.append(_data(details))

    title = Phrase("Simulated careers", "Carrières simulées")
    subtitle = Phrase("From {start}", "À partir de {start}", start=summary["start"])
    return Document(title, subtitle, SYNTHETIC if summary["synthetic"] else None, sections)


def _summary(details: SimulationDetails) -> Section:
    summary = details.result.summary
    facts = Facts(
        [
            (Phrase("Start", "Départ"), summary["start"]),
            (Phrase("Periods simulated", "Périodes simulées"), summary["periods"]),
            (Phrase("Careers carried on", "Carrières prolongées"), summary["people"]),
            (Phrase("Entrants drawn", "Entrants tirés"), summary["entrants"]),
        ]
    )
    return Section(Phrase("Summary", "Synthèse"), [facts, *notice_blocks(details.notices)])


def _payroll(details: SimulationDetails) -> Section:
    """The payroll and its drivers: charts, their definitions, their means by category, and each year for all staff."""
    payroll = details.result.tables["payroll"]
    definitions = Phrase(
        "GVT is the growth of the mean index of all who are paid at each year-end, and RMPP that of those paid at "
        "both. Rotation is half the entries and exits, unpaid leave included, over the headcount. People leave at "
        "{age:g}, or on invalidity; nobody dies. The index point stays at {point:.4f} a year.",
        "Le GVT est la croissance de l'indice moyen des agents rémunérés à chaque fin d'année, la RMPP celle des "
        "présents aux deux dates. La rotation est la demi-somme des entrées et sorties, congés non rémunérés compris, "
        "rapportée à l'effectif. Les agents sortent à {age:g} ans ou en invalidité ; nul ne décède. Le point reste à "
        "{point:.4f} par an.",
        age=details.settings.exit_age,
        point=details.result.summary["index_point"],
    )
    means = payroll.groupby("category", sort=False)[list(_PAYROLL_COLUMNS)].mean().reset_index()
    means["category"] = means["category"].map(name_of)
    means_columns = {"category": Column(Phrase("Category", "Catégorie")), **_PAYROLL_COLUMNS}
    means_table = Table.of(Phrase("Yearly means", "Moyennes annuelles"), means, means_columns)

    all_staff = payroll[payroll["category"] == "all"]
    yearly_columns = {"year": YEAR, **_PAYROLL_COLUMNS}
    yearly_table = Table.of(
        Phrase("By year", "Par année"), all_staff, yearly_columns, detail=len(all_staff) > _FEW_YEARS
    )
    blocks = (_payroll_chart(payroll), Paragraph(definitions), means_table, yearly_table)
    return Section(Phrase("Payroll", "Masse salariale"), blocks)


def _payroll_chart(payroll: pd.DataFrame) -> Chart:
    """Index pay and RMPP for each category; GVT and rotation for all staff together."""
    all_staff = payroll[payroll["category"] == "all"]

    def by_category(column: str, unit: float = 1) -> list[Series]:
        return [
            Series(name_of(category), x=rows["year"].to_numpy(), y=rows[column].to_numpy() / unit, colour=colour)
            for colour, (category, rows) in enumerate(payroll.groupby("category", sort=False))
        ]

    def of_all_staff(column: str) -> list[Series]:
        return [Series(None, x=all_staff["year"].to_numpy(), y=all_staff[column].to_numpy())]

    unit, title_with_unit = in_units(_INDEX_PAY, all_staff["payroll"].fillna(0).max())
    panels = [
        Panel(title_with_unit, YEAR.title, by_category("payroll", unit)),
        Panel("RMPP", YEAR.title, by_category("rmpp"), y_scale="percent"),
        Panel("GVT", YEAR.title, of_all_staff("gvt"), y_scale="percent"),
        Panel(_ROTATION, YEAR.title, of_all_staff("rotation"), y_scale="percent"),
    ]
    return Chart(Phrase("The payroll and what moves it.", "La masse salariale et ses déterminants."), panels)


def _index_distribution(distribution: pd.DataFrame) -> Section:
    """The distribution of indices in the first year, and in the middle one."""
    title = Phrase("Distribution of indices", "Distribution des indices")
    years = distribution["year"].unique()
    if len(years) == 0:
        return Section(title, [])
    years_shown = dict.fromkeys([years[0], years[len(years) // 2]])
    panels = [_index_panel(distribution[distribution["year"] == year], str(year)) for year in years_shown]
    caption = Phrase(
        "Each category's staff, by bands of {n} points.",
        "Agents de chaque catégorie, par tranches de {n} points.",
        n=INDEX_BAND,
    )
    return Section(title, [Chart(caption, panels)])


def _index_panel(of_year: pd.DataFrame, title: str) -> Panel:
    shares = of_year.pivot(index="index_from", columns="category", values="share")
    # An empty band on either side brings the lines down to zero.
    bands = np.arange(shares.index.min() - INDEX_BAND, shares.index.max() + 2 * INDEX_BAND, INDEX_BAND)
    shares = shares.reindex(bands).fillna(0)
    # The first colour is that of all staff, in the chart of the payroll.
    series = [
        Series(category, x=bands + INDEX_BAND / 2, y=shares[category].to_numpy(), colour=1 + CATEGORIES.index(category))
        for category in shares.columns
    ]
    return Panel(title, Phrase("Index", "Indice majoré"), series, y_scale="percent", x_scale="number")


def _shares(details: SimulationDetails) -> Section:
    """The shares by state: a chart of the main ones, a table of the last period, and every period for the workbook."""
    shares = details.result.tables["shares"]
    is_civil_service = "payroll" in details.result.tables
    columns = {
        "period": Column(_PERIOD),
        "state": Column(Phrase("State", "État")),
        "headcount": _HEADCOUNT,
        "share": Column(_SIMULATED, ".2%"),
    }
    if "observed" in shares:
        columns["observed"] = Column(_OBSERVED, ".2%")
    shown = shares.assign(
        period=shares["period"].astype(str),
        state=[name_of_state(state, is_civil_service) for state in shares["state"]],
    )
    # Where there is something to compare with, the last period is the last that was observed.
    with_figures = shown.dropna(subset="observed" if "observed" in shares else "share")
    of_last_period = shown[shown["period"].isin(with_figures["period"].tail(1))]
    blocks = (
        _shares_chart(details, is_civil_service),
        Table.of(Phrase("In the last period", "À la dernière période"), of_last_period, columns),
        Table.of(Phrase("In each period", "À chaque période"), shown, columns, sheet_only=True),
    )
    return Section(Phrase("Shares by state", "Répartition par état"), blocks)


def _shares_chart(details: SimulationDetails, is_civil_service: bool) -> Chart:
    """A panel for each of the commonest states, with what was observed if the records go on."""
    shares = details.result.tables["shares"]
    times = details.periods
    time_label: Text = _PERIOD
    if details.calendar.dated:
        # A share is that of the end of its period, which is the start of the next.
        times = np.asarray(period_start(details.periods + 1, details.calendar.per_year or 1))
        time_label = YEAR.title

    panels = []
    for state in shares.groupby("state")["share"].mean().nlargest(_MOST_STATES_DRAWN).index:
        rows = shares[shares["state"] == state]
        series = [Series(_SIMULATED if "observed" in shares else None, x=times, y=rows["share"].to_numpy())]
        if "observed" in shares:
            series.append(Series(_OBSERVED, x=times, y=rows["observed"].to_numpy(), style="points", colour=1))
        panels.append(Panel(name_of_state(state, is_civil_service), time_label, series, y_scale="percent"))
    caption = Phrase(
        "The share of people in each of the main states.", "Part des personnes dans chacun des principaux états."
    )
    return Chart(caption, panels)


def _alignment(alignment: pd.DataFrame) -> Section:
    title = Phrase("Alignment", "Calage")
    columns = {
        "year": YEAR,
        "event": Column(Phrase("Event", "Événement")),
        "target": Column(Phrase("Target", "Cible"), MONEY),
        "unaligned": Column(Phrase("By the laws", "Selon les lois"), MONEY),
        "simulated": Column(_SIMULATED, MONEY),
        "odds_factor": Column(Phrase("Factor on the odds", "Facteur sur les cotes"), ".3f"),
    }
    return Section(title, [Table.of(title, alignment, columns, detail=len(alignment) > _FEW_TARGETS)])


def _data(details: SimulationDetails) -> Section:
    inputs = details.result.summary["inputs"]
    digests: list[tuple[Text, object]] = [(f"SHA-256, {file['name']}", file["sha256"]) for file in inputs]
    facts = Facts([*digests, *changed_settings(details.settings)])
    return Section(Phrase("Data", "Données"), [*audit_blocks(details.audits[0]), facts])
