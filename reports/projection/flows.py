"""The sections on the scenario's own headcounts and flows. `flows` and `errors` have a row a year."""

from collections.abc import Sequence
from typing import Literal

import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Block, Column, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.projection.amounts import chart_of, chart_unit, milestones, scaled_table
from sojourn.reports.projection.names import SCENARIO, column_of, columns_of, in_constant_prices
from sojourn.reports.shared.sections import YEAR
from sojourn.simulation.projection.messages.results import scenario_title
from sojourn.simulation.projection.results.flows import MONEY_FLOWS

_DEFINITIONS = Phrase(
    "Headcounts are at each year-end. The demographic ratio is contributors over retirees plus half the survivors. The "
    "mean retirement age leaves out invalidity. The balance is contributions less pensions, without interest or "
    "expenses.",
    "Les effectifs sont ceux de fin d'année. Le ratio démographique, dit corrigé, rapporte les cotisants aux retraités "
    "augmentés de la moitié des réversataires. L'âge moyen de départ s'entend hors invalidité. Le solde technique est "
    "la différence entre cotisations et prestations, hors produits financiers et frais de gestion.",
)
_DRIVERS = Phrase(
    "The replacement rate is the year's first pensions over the last pay of those who leave. Pay drift is the growth "
    "of the contributors' mean pay beyond general rises.",
    "Le taux de remplacement rapporte les pensions liquidées dans l'année aux dernières rémunérations. Le glissement "
    "vieillesse-technicité (GVT) est l'évolution de la rémunération moyenne des cotisants, hors mesures générales.",
)
_HEADCOUNTS = ("contributors", "retirees", "survivors")
_RATIO_AND_AGE = ("demographic_ratio", "retirement_age")
_CONSTANT_FLOWS = ("contributions_constant", "pensions_constant", "balance_constant")
# One year's departures are few and uneven while an age rises, so their shares are taken over this many.
_YEARS_OF_DEPARTURES = 3
# From fewer, a standard error is itself uncertain by a quarter or more.
_ENOUGH_REPLICATIONS = 10


def results_section(flows: pd.DataFrame, errors: pd.DataFrame, start: int, replications: int) -> Section:
    """Each decade, with its Monte Carlo errors in the same unit if there are several replications."""
    columns = {"year": YEAR, **columns_of(*_HEADCOUNTS, *_RATIO_AND_AGE, *_CONSTANT_FLOWS)}
    largest = flows[list(_CONSTANT_FLOWS)].abs().max(axis=None)
    title = in_constant_prices(Phrase("Main results", "Principaux résultats"), start)
    blocks: list[Block] = [
        scaled_table(title, milestones(flows), columns, _CONSTANT_FLOWS, largest=largest),
        Paragraph(_DEFINITIONS, quiet=True),
    ]
    if errors["contributors"].notna().any():
        title = Phrase("Monte Carlo standard errors", "Erreurs types de Monte-Carlo")
        blocks.append(scaled_table(title, milestones(errors), columns, _CONSTANT_FLOWS, largest=largest))
        blocks.append(Paragraph(_about_the_errors(replications), quiet=True))
    return Section(Phrase("Results", "Résultats"), blocks, name="results")


def _about_the_errors(replications: int) -> Phrase:
    """With few replications, the bands hold far less than 95%, so they are not called confidence intervals."""
    text = Phrase(
        "The standard errors measure the randomness of the simulation alone, and not the uncertainty of the "
        "assumptions. The bands of the charts reach {z:.2f} standard errors on either side.",
        "Les erreurs types ne mesurent que l'aléa de simulation, et non l'incertitude sur les hypothèses. Les bandes "
        "des graphiques s'étendent à {z:.2f} erreur type de part et d'autre.",
        z=Z95,
    )
    if replications >= _ENOUGH_REPLICATIONS:
        return text
    rough = Phrase(
        "As they rest on only {n} replications, these errors are orders of magnitude.",
        "Estimées sur {n} réplications seulement, ces erreurs sont des ordres de grandeur.",
        n=replications,
    )
    return joined(text, rough)


def demography_section(flows: pd.DataFrame, errors: pd.DataFrame, headcounts: pd.DataFrame) -> Section:
    """Headcounts, the demographic ratio, the age of retirement and the routes to it."""
    routes = [name for name in flows if name.startswith("departures_")]
    panels = [
        _panel(Phrase("Headcounts", "Effectifs"), flows, errors, _HEADCOUNTS),
        _panel(column_of("demographic_ratio").title, flows, errors, ["demographic_ratio"]),
    ]
    # Where the scenario fixes the age, its panel would be a flat line.
    if flows["retirement_age"].round(2).nunique() > 1:
        panels.append(_panel(column_of("retirement_age").title, flows, errors, ["retirement_age"], y_scale="level"))
    if len(routes) > 1:
        panels.append(_routes_panel(flows, routes))

    by_year = {"year": YEAR, **columns_of(*_HEADCOUNTS, "demographic_ratio", "entrants", *routes, "retirement_age")}
    moves = headcounts.assign(
        scenario=headcounts["scenario"].map(scenario_title),
        population=[column_of(name).title for name in headcounts["population"]],
    )
    of_moves = {"scenario": SCENARIO, "population": Column("Population"), "year": YEAR}
    of_moves |= columns_of("opening", "entries", "exits", "closing")
    blocks: list[Block] = [
        *chart_of(Phrase("The population of the scheme", "Évolution de la population du régime"), panels),
        Table.of(Phrase("Headcounts and retirements", "Effectifs et départs par année"), flows, by_year, detail=True),
        Table.of(Phrase("Movements of headcounts", "Mouvements d'effectifs"), moves, of_moves, sheet_only=True),
    ]
    return Section(Phrase("Demography", "Démographie"), blocks, name="demography")


def finances_section(flows: pd.DataFrame, errors: pd.DataFrame, every_scenario: pd.DataFrame, start: int) -> Section:
    """Contributions, pensions and what moves them. The workbook also has the flows of every scenario, unscaled."""
    both_flows = ["contributions_constant", "pensions_constant"]
    panels = [
        _panel(Phrase("Yearly flows", "Masses annuelles"), flows, errors, both_flows),
        _panel(column_of("balance").title, flows, errors, ["balance_constant"]),
        _panel(column_of("replacement_rate").title, flows, errors, ["replacement_rate"], y_scale="percent"),
        _panel(column_of("gvt").title, flows, errors, ["gvt"], y_scale="percent"),
    ]
    caption = Phrase("The flows and what moves them", "Flux financiers et déterminants")
    columns = {"year": YEAR, **columns_of(*MONEY_FLOWS)}
    for name in _CONSTANT_FLOWS:
        columns[name] = Column(in_constant_prices(column_of(name).title, start), column_of(name).spec)
    amounts = [*MONEY_FLOWS, *_CONSTANT_FLOWS]
    total = {"year": Total("Total"), **flows[amounts].sum(skipna=False)}
    with_total = pd.concat([flows[list(columns)], pd.DataFrame([total])])
    largest = flows[amounts].abs().max(axis=None)
    by_year = Phrase("Flows by year", "Flux financiers par année")
    unscaled = every_scenario.assign(scenario=every_scenario["scenario"].map(scenario_title))
    of_each = Phrase("Flows of each scenario", "Flux de chaque scénario")
    blocks: list[Block] = [
        *chart_of(in_constant_prices(caption, start), panels),
        Paragraph(_DRIVERS, quiet=True),
        scaled_table(by_year, with_total, columns, amounts, largest=largest, detail=True),
        Table.of(of_each, unscaled, {"scenario": SCENARIO, **columns}, sheet_only=True),
    ]
    return Section(Phrase("Finances", "Équilibre financier"), blocks, name="finances")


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
        label = column_of(name).title if len(names) > 1 else None
        band = (values - half_width, values + half_width)
        lines.append(Series(label, flows["year"].to_numpy(), values, colour=colour, band=band))
    return Panel(title, YEAR.title, lines, y_scale)


def _routes_panel(flows: pd.DataFrame, routes: list[str]) -> Panel:
    departures = flows[routes].rolling(_YEARS_OF_DEPARTURES, center=True, min_periods=1).sum()
    shares = departures.div(departures.sum(axis=1), axis=0)
    lines = [
        Series(column_of(name).title, flows["year"].to_numpy(), shares[name].to_numpy(), colour=colour)
        for colour, name in enumerate(routes)
    ]
    title = Phrase("Retirements by route, over 3 years", "Départs par motif, sur 3 ans glissants")
    return Panel(title, YEAR.title, lines, "percent")
