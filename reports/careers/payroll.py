"""The payroll and the indices of the civil service, in the report of `sojourn simulate`."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import are_hidden
from sojourn.records.careers.grids import CATEGORIES
from sojourn.reports.document.model import Chart, Column, Panel, Paragraph, Section, Series, Total
from sojourn.reports.projection.amounts import scaled_table
from sojourn.reports.shared.sections import MONEY, YEAR, in_units
from sojourn.simulation.careers.payroll import INDEX_BAND
from sojourn.simulation.careers.simulation import SimulationDetails

# A table of more rows than this is folded on screen, and annexed in print.
_FEW_YEARS = 15

HEADCOUNT = Column(Phrase("Headcount", "Effectif"), MONEY)
INDEX_PAY = Phrase("Index pay", "Traitements indiciaires")
_ALL = Phrase("All staff", "Ensemble")
_ROTATION = Phrase("Rotation", "Taux de rotation")
_PAYROLL_COLUMNS = {
    "headcount": HEADCOUNT,
    "mean_index": Column(Phrase("Mean index", "Indice moyen"), ".1f"),
    "payroll": Column(INDEX_PAY, MONEY),
    "bonuses": Column(Phrase("Bonuses", "Primes"), MONEY),
    "gvt": Column("GVT", ".2%"),
    "rmpp": Column("RMPP", ".2%"),
    "rotation": Column(_ROTATION, ".2%"),
}
_AMOUNTS = ("payroll", "bonuses")
_DEFINITIONS = Phrase(
    "The GVT (glissement vieillesse-technicité) is the growth of the mean index of all who are paid at each year-end. "
    "The RMPP (rémunération moyenne des personnes en place) is that of those who are paid at both. Rotation is half "
    "the entries and exits, unpaid leave included, over the headcount.",
    "Le glissement vieillesse-technicité (GVT) est l'évolution de l'indice moyen des agents rémunérés, d'une fin "
    "d'année à la suivante. La rémunération moyenne des personnes en place (RMPP) mesure cette évolution sur les seuls "
    "agents présents aux deux dates. Le taux de rotation rapporte à l'effectif la demi-somme des entrées et des "
    "sorties, congés non rémunérés compris.",
)


def payroll_shown(details: SimulationDetails) -> pd.DataFrame:
    """The rows of payroll.csv that rest on five careers or more. It is empty outside the civil service."""
    payroll = details.result.tables.get("payroll")
    if payroll is None:
        return pd.DataFrame()
    careers = payroll["headcount"] / details.mean_weight
    # All the staff are a total of their own, beside that of the categories of the year.
    totals = payroll.groupby(["year", payroll["category"] == "all"]).ngroup()
    shown = payroll[~are_hidden(careers, within=totals)]
    return shown[shown["year"].isin(shown.loc[shown["category"] == "all", "year"])]


def _category_name(category: str) -> Text:
    return _ALL if category == "all" else Phrase("Category\u00a0{name}", "Catégorie\u00a0{name}", name=category)


def payroll_section(payroll: pd.DataFrame) -> Section:
    """The payroll and its drivers: charts, their definitions, their means by category, and each year for all staff."""
    largest = payroll["payroll"].fillna(0).max()
    means = payroll.groupby("category")[list(_PAYROLL_COLUMNS)].mean()
    categories = [category for category in CATEGORIES if category in means.index]
    means_table = scaled_table(
        Phrase("Yearly means, by category", "Moyennes annuelles par catégorie"),
        means.loc[[*categories, "all"]].assign(name=[*map(_category_name, categories), Total(_ALL)]),
        {"name": Column(Phrase("Category", "Catégorie")), **_PAYROLL_COLUMNS},
        _AMOUNTS,
        largest=largest,
    )
    all_staff = payroll[payroll["category"] == "all"]
    yearly_table = scaled_table(
        Phrase("Payroll by year", "Masse salariale par année"),
        all_staff,
        {"year": YEAR, **_PAYROLL_COLUMNS},
        _AMOUNTS,
        largest=largest,
        detail=len(all_staff) > _FEW_YEARS,
    )
    blocks = (Paragraph(_DEFINITIONS), _payroll_chart(payroll), means_table, yearly_table)
    return Section(Phrase("Payroll", "Masse salariale"), blocks, name="payroll")


def _payroll_chart(payroll: pd.DataFrame) -> Chart:
    """Index pay and RMPP for each category; GVT and rotation for all staff together."""
    all_staff = payroll[payroll["category"] == "all"]

    def by_category(column: str, unit: float = 1) -> list[Series]:
        return [
            Series(_category_name(name), rows["year"].to_numpy(), rows[column].to_numpy() / unit, colour=_colour(name))
            for name, rows in payroll.groupby("category", sort=False)
        ]

    def of_all_staff(column: str) -> list[Series]:
        return [Series(None, x=all_staff["year"].to_numpy(), y=all_staff[column].to_numpy())]

    unit, title_with_unit = in_units(INDEX_PAY, all_staff["payroll"].fillna(0).max())
    panels = [
        Panel(title_with_unit, YEAR.title, by_category("payroll", unit)),
        Panel("RMPP", YEAR.title, by_category("rmpp"), y_scale="percent"),
        Panel("GVT", YEAR.title, of_all_staff("gvt"), y_scale="percent"),
        Panel(_ROTATION, YEAR.title, of_all_staff("rotation"), y_scale="percent"),
    ]
    return Chart(Phrase("The payroll and what moves it", "Masse salariale et déterminants"), panels)


def _colour(category: str) -> int:
    return ("all", *CATEGORIES).index(category)


def index_sections(details: SimulationDetails) -> list[Section]:
    """The distribution of indices in the first year, and in the middle one."""
    bands = details.result.tables["index_distribution"]
    totals = bands.groupby(["year", "category"]).ngroup()
    bands = bands[~are_hidden(bands["headcount"] / details.mean_weight, within=totals)]
    years = bands["year"].unique()
    if len(years) == 0:
        return []
    years_shown = dict.fromkeys([years[0], years[len(years) // 2]])
    panels = [_index_panel(bands[bands["year"] == year], year) for year in years_shown]
    caption = Phrase(
        "Each category's staff, by bands of {n} points",
        "Répartition des agents de chaque catégorie, par tranche de {n} points",
        n=INDEX_BAND,
    )
    remark = Phrase(
        "Bands of fewer than five people are drawn empty.",
        "Les tranches de moins de cinq agents sont représentées à zéro.",
    )
    title = Phrase("Distribution of indices", "Distribution des indices")
    return [Section(title, [Chart(caption, panels), Paragraph(remark, quiet=True)], name="indices")]


def _index_panel(of_year: pd.DataFrame, year: int) -> Panel:
    shares = of_year.pivot(index="index_from", columns="category", values="share")
    # An empty band on either side brings the lines down to zero.
    bands = np.arange(shares.index.min() - INDEX_BAND, shares.index.max() + 2 * INDEX_BAND, INDEX_BAND)
    shares = shares.reindex(bands).fillna(0)
    series = [
        Series(_category_name(category), bands + INDEX_BAND / 2, shares[category].to_numpy(), colour=_colour(category))
        for category in shares.columns
    ]
    title = Phrase("End of {year}", "Fin {year}", year=str(year))
    return Panel(title, Phrase("Index", "Indice majoré"), series, y_scale="percent", x_scale="number")
