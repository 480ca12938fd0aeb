"""The shares by state, in the report of `sojourn simulate`."""

from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.career_names import CareerNames
from sojourn.common.months import period_start
from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import are_hidden
from sojourn.reports.careers.names import last_day, period_title
from sojourn.reports.careers.payroll import HEADCOUNT
from sojourn.reports.document.model import Block, Chart, Column, Number, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.shared.sections import YEAR
from sojourn.simulation.careers.simulation import SimulationDetails

_MOST_STATES_DRAWN = 8

_SIMULATED = Phrase("Simulated", "Simulé")
_OBSERVED = Phrase("Observed", "Observé")
_PERIOD = Phrase("Period", "Période")
_STATE = Column(Phrase("State", "État"))
_PRIVACY = Phrase(
    "A dash stands for a figure of fewer than five real people, or one from which it could be worked out.",
    "Un tiret remplace toute donnée observée portant sur moins de cinq personnes, ou permettant de la reconstituer.",
)


def shares_shown(details: SimulationDetails) -> pd.DataFrame:
    """shares.csv, with periods as numbers, and without what it tells of fewer than five real people.

    Those of the start are real, and so are those of `observed`. Later headcounts are drawn at random.
    """
    shares = details.result.tables["shares"]
    shares = shares.assign(period=details.periods[pd.factorize(shares["period"])[0]])
    period = shares["period"]
    records = shares["headcount"] / details.mean_weight
    if "observed" in shares:
        observed_records = shares["observed"] * records.groupby(period).transform("sum")
        shares["observed"] = shares["observed"].mask(are_hidden(observed_records.round(), within=period))
    is_hidden = (period == details.periods[0]) & are_hidden(records, within=period)
    shares.loc[is_hidden, ["headcount", "share"]] = np.nan
    return shares


def start_and_end(details: SimulationDetails, shares: pd.DataFrame, names: CareerNames, most: int) -> Table:
    """The shares of the commonest states at the start, and in the last period that has anybody."""
    by_period = shares.pivot(index="state", columns="period", values="share")
    periods = [details.periods[0], *by_period.dropna(axis=1, how="all").columns[-1:]]
    commonest = by_period[periods].loc[by_period.mean(axis=1).nlargest(most).index]
    headings = [Phrase("At the start", "Situation initiale"), Phrase("At the end", "Fin de projection")]
    columns = [_STATE, *(Column(heading, ".1%") for heading in headings[: len(periods)])]
    rows = [(names.level("state", state), *row) for state, *row in commonest.itertuples()]
    return Table(Phrase("Shares of the main states", "Part des principaux états"), columns, rows)


def shares_section(details: SimulationDetails, shares: pd.DataFrame, names: CareerNames) -> Section:
    """A table of the last period, a chart of the main states, and every period for the workbook."""
    columns = {
        "state": _STATE,
        "headcount": HEADCOUNT,
        "share": Column(Phrase("Simulated share", "Part simulée"), ".2%"),
    }
    # Where there is something to compare with, the last period is the last that was observed.
    compared = "share"
    if "observed" in shares:
        compared = "observed"
        columns["observed"] = Column(Phrase("Observed share", "Part observée"), ".2%")
    last_period = max(shares.dropna(subset=compared)["period"], default=details.periods[-1])
    shown = shares.assign(state=[names.level("state", state) for state in shares["state"]])

    of_last_period = shown.loc[shown["period"] == last_period, list(columns)]
    sums = of_last_period.drop(columns="state").sum(skipna=False)
    last_table = Table(
        Phrase("States in {period}", "Répartition par état, {period}", period=_named(details, last_period)),
        list(columns.values()),
        [*of_last_period.itertuples(index=False, name=None), (Total("Total"), *sums)],
    )
    titles = {period: _period_cell(details, period) for period in details.periods}
    every_period = Table.of(
        Phrase("States in each period", "Répartition par état et par période"),
        shown.assign(period=shown["period"].map(titles)),
        {"period": Column(_PERIOD), **columns},
        sheet_only=True,
    )
    blocks: list[Block] = [last_table]
    if of_last_period.isna().any(axis=None):
        blocks.append(Paragraph(_PRIVACY, quiet=True))
    blocks += [_shares_chart(details, shares, names), every_period]
    return Section(Phrase("Shares by state", "Répartition par état"), blocks, name="states")


def _named(details: SimulationDetails, period: int) -> Text:
    title = period_title(details.calendar, period)
    return title if details.calendar.dated else Phrase("period {n}", "période {n}", n=title)


def _period_cell(details: SimulationDetails, period: int) -> date | Number:
    """A period as a workbook can sort it: its last day, or else its number."""
    return last_day(details.calendar, period) or Number(period, ".0f")


def _shares_chart(details: SimulationDetails, shares: pd.DataFrame, names: CareerNames) -> Chart:
    """A panel for each of the commonest states, with what was observed if the records go on."""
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
        panels.append(Panel(names.level("state", state), time_label, series, y_scale="percent"))
    caption = Phrase("The share of people in the main states", "Évolution de la part des principaux états")
    return Chart(caption, panels)
