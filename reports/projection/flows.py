"""The sections on the scenario's own headcounts and flows. `flows` and `errors` have a row a year."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.projection.names import COLUMNS, chart_unit, columns_of, milestones, table_unit
from sojourn.reports.shared.sections import YEAR
from sojourn.simulation.projection.results.flows import MONEY_FLOWS

_DEFINITIONS = Phrase(
    "The corrected demographic ratio is contributors over retirees plus half the survivors. Headcounts are at each "
    "year-end. The mean retirement age leaves out invalidity. Bands are 95% intervals of the Monte Carlo error alone.",
    "Le ratio démographique corrigé rapporte les cotisants aux retraités augmentés de la moitié des réversataires. Les "
    "effectifs sont ceux de fin d'année. L'âge moyen de départ exclut l'invalidité. Les bandes sont des intervalles à "
    "95 % de la seule erreur de Monte-Carlo.",
)
_HEADCOUNTS = ("contributors", "retirees", "survivors")
_RATIO_AND_AGE = ("demographic_ratio", "retirement_age")
_CONSTANT_FLOWS = ("contributions_constant", "pensions_constant", "balance_constant")
# One year's departures are few and uneven while an age rises, so their shares are taken over this many.
_YEARS_OF_DEPARTURES = 3


def main_results(flows: pd.DataFrame) -> Table:
    names = (*_HEADCOUNTS, *_RATIO_AND_AGE, *_CONSTANT_FLOWS)
    return _yearly_table(Phrase("Main results", "Principaux résultats"), milestones(flows), names)


def demography_section(flows: pd.DataFrame, errors: pd.DataFrame, headcounts: pd.DataFrame) -> Section:
    """Headcounts, the demographic ratio, the age of retirement and the routes to it."""
    routes = [name for name in flows if name.startswith("departures_")]
    panels = [
        _panel(Phrase("Headcounts", "Effectifs"), flows, errors, _HEADCOUNTS),
        _panel(COLUMNS["demographic_ratio"].title, flows, errors, ["demographic_ratio"]),
        _panel(COLUMNS["retirement_age"].title, flows, errors, ["retirement_age"], y_scale="level"),
    ]
    if len(routes) > 1:
        panels.append(_routes_panel(flows, routes))

    names = (*_HEADCOUNTS, "demographic_ratio", "entrants", *routes, "retirement_age")
    balance_columns = {
        "scenario": Column(Phrase("Scenario", "Scénario")),
        "population": Column("Population"),
        "year": YEAR,
        **columns_of("opening", "entries", "exits", "closing"),
    }
    blocks: list[Block] = [
        Chart(Phrase("The population of the scheme.", "La population du régime."), panels),
        Paragraph(_DEFINITIONS, quiet=True),
        _yearly_table(Phrase("Headcounts by year", "Effectifs par année"), flows, names, detail=True),
        Table.of(Phrase("Balance of headcounts", "Bilan des effectifs"), headcounts, balance_columns, sheet_only=True),
    ]
    return Section(Phrase("Demography", "Démographie"), blocks)


def finances_section(flows: pd.DataFrame, errors: pd.DataFrame) -> Section:
    """Contributions, pensions and what moves them, with their Monte Carlo errors if there are several replications."""
    both_flows = ["contributions_constant", "pensions_constant"]
    panels = [
        _panel(Phrase("Constant prices", "Prix constants"), flows, errors, both_flows),
        _panel(COLUMNS["balance_constant"].title, flows, errors, ["balance_constant"]),
        _panel(COLUMNS["replacement_rate"].title, flows, errors, ["replacement_rate"], y_scale="percent"),
        _panel("GVT", flows, errors, ["gvt"], y_scale="percent"),
    ]
    caption = Phrase("The flows of the scheme, and what moves them.", "Les flux du régime et leurs déterminants.")
    blocks: list[Block] = [
        Chart(caption, panels),
        _yearly_table(Phrase("Flows by year", "Flux par année"), flows, (*MONEY_FLOWS, *_CONSTANT_FLOWS), detail=True),
    ]
    if errors["contributors"].notna().any():
        title = Phrase("Monte Carlo standard errors", "Erreurs types de Monte-Carlo")
        names = ("contributors", "retirees", *_RATIO_AND_AGE, *_CONSTANT_FLOWS)
        blocks.append(_yearly_table(title, milestones(errors), names))
    return Section(Phrase("Finances", "Finances"), blocks)


def _yearly_table(title: Text, flows: pd.DataFrame, names: Sequence[str], detail: bool = False) -> Table:
    """These columns by year. Amounts share one unit, which the title gives unless it is the currency's own."""
    amounts = [name for name in names if name.removesuffix("_constant") in MONEY_FLOWS]
    if amounts:
        scale, unit = table_unit(Phrase("amounts", "montants"), flows[amounts])
        flows = flows.assign(**flows[amounts] / scale)
        if scale > 1:
            title = Phrase("{title} ({unit})", "{title} ({unit})", title=title, unit=unit)
    return Table.of(title, flows, {"year": YEAR, **columns_of(*names)}, detail=detail)


def _panel(
    title: Text,
    flows: pd.DataFrame,
    errors: pd.DataFrame,
    names: Sequence[str],
    y_scale: Literal["number", "level", "percent"] = "number",
) -> Panel:
    """A line for each of these columns, in a band of ± 1.96 standard errors."""
    scale, title = chart_unit(title, flows[list(names)])
    lines = []
    for colour, name in enumerate(names):
        values = flows[name].to_numpy() / scale
        half_width = Z95 * errors[name].fillna(0).to_numpy() / scale
        label = COLUMNS[name].title if len(names) > 1 else None
        band = (values - half_width, values + half_width)
        lines.append(Series(label, flows["year"].to_numpy(), values, colour=colour, band=band))
    return Panel(title, YEAR.title, lines, y_scale)


def _routes_panel(flows: pd.DataFrame, routes: list[str]) -> Panel:
    departures = flows[routes].rolling(_YEARS_OF_DEPARTURES, center=True, min_periods=1).sum()
    shares = departures.div(departures.sum(axis=1), axis=0)
    lines = [
        Series(COLUMNS[name].title, flows["year"].to_numpy(), shares[name].to_numpy(), colour=colour)
        for colour, name in enumerate(routes)
    ]
    title = Phrase("Departures by route, over 3 years", "Départs par motif, sur 3 ans")
    return Panel(title, YEAR.title, lines, "percent")
