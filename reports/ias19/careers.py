"""Turnover, salary growth and promotions: what gives them, and their rates by age and by category."""

from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import numpy as np
import pandas as pd

from sojourn.bundle.yearly import TAPER_YEARS
from sojourn.common.errors import cited
from sojourn.common.field_names import field_title
from sojourn.common.law_names import model_title
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.reports.document.model import Block, Chart, Column, Facts, Panel, Paragraph, Section, Series, Table, Total
from sojourn.reports.ias19.names import ALL, DATE, at_date, group_name, key_names, name_of, year_names
from sojourn.reports.shared.pay_levels import pay_level_blocks
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.ias19.basis.assumptions import TableOrLaw
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.basis.pay_level import FutureLevel
from sojourn.simulation.ias19.valuation import ValuationRun
from sojourn.simulation.life_tables.age_rates import AgeRates
from sojourn.simulation.workforce.predictions import COLUMN_OF_LAW

_RATE = ".2%"
# The column of rates.csv for each law, and its short heading.

_HEADINGS = {
    "turnover": Phrase("Turnover", "Turnover"),
    "salary": Phrase("Salaries", "Salaires"),
    "promotion": Phrase("Promotion", "Promotion"),
}
_SECTION_NAMES = {"turnover": "turnover", "salary": "salaries", "promotion": "promotions"}
_EVENTS = {
    "turnover": Phrase("exits", "sorties observées"),
    "salary": Phrase("yearly changes of pay", "évolutions annuelles de salaire observées"),
    "promotion": Phrase("promotions", "promotions observées"),
}
_SOURCES_OF_PAY_LEVEL = {
    "stated": Phrase("set as an assumption", "fixé par hypothèse"),
    "inflation": Phrase("inflation plus past real growth", "inflation majorée de la croissance réelle passée"),
    "history": Phrase("the median of the ordinary past years", "médiane des années passées, hors années atypiques"),
}
_ABOUT_THE_FLAT_RATE = Phrase(
    "It is the same for all and, where the history allows, is weighted by pay and service, so as to reflect the rises "
    "of those who carry the obligation. A back-test by head may therefore show a gap, which does not in itself mean "
    "that the obligation is biased.",
    "Ce taux est uniforme ; dès que l'historique le permet, il est pondéré par le salaire et l'ancienneté, afin de "
    "refléter les augmentations des salariés qui portent l'engagement. Un back-test par tête peut donc faire "
    "apparaître un écart, qui ne traduit pas à lui seul un biais sur l'engagement.",
)
_ABOUT_RATES_BY_PERSON = Phrase(
    "The law gives each employee the rate of their own profile, which may lie above or below that level, and is read "
    "again in each year of the projection.",
    "La loi attribue à chaque salarié le taux de son profil, qui peut être supérieur ou inférieur à ce niveau, et qui "
    "est recalculé pour chaque année de projection.",
)
# The ages at which a table is shown.
_WORKING_AGES = np.arange(16, 71)
# A table of more rows than this is folded on screen, and annexed in print. With more columns, it is for the workbook.
_MOST_ROWS = 14
_MOST_COLUMNS = 8


def rates_by_age(run: ValuationRun) -> list[Block]:
    """The mean rates of every law in each band of age, at each date; and a chart of those that vary."""
    rates = run.result.tables["rates"]
    if rates.empty:
        return []
    days = [population.day for population in run.populations]
    shown = rates[rates["by"].isin(["age", "all"])].fillna({"age": "all"})
    bands = [*_bands_in_order(shown[shown["by"] == "age"]), "all"]
    by_date = [shown[shown["valuation_date"] == day.isoformat()].set_index("age").reindex(bands) for day in days]
    years = year_names(days)

    columns = [Column(name_of("age")), Column(joined(Phrase("Employees", "Effectif"), years[0]), MONEY)]
    cells = [by_date[0]["employees"]]
    for law_name in _laws_in_use(run):
        columns += [Column(joined(_HEADINGS[law_name], year), _RATE) for year in years]
        cells += [of_date[COLUMN_OF_LAW[law_name]] for of_date in by_date]
    rows = list(zip([*bands[:-1], Total(ALL)], *cells, strict=True))
    title = Phrase("Mean rates by age", "Taux moyens par âge")
    if any("salary" in loaded.assumptions.laws.fitted() for loaded in run.bases):
        title = Phrase(
            "Mean rates by age (salaries without promotions)", "Taux moyens par âge (salaires hors promotions)"
        )
    blocks: list[Block] = [Table(title, columns, rows)]

    panels = [
        _panel(law_name, bands[:-1], by_date, years)
        for law_name in ("turnover", "salary")
        if len(bands) > 2 and not all(map(_is_one_rate, _laws_by_date(run, law_name).values()))
    ]
    if panels:
        caption = Phrase("Mean yearly rates applied, by age.", "Taux annuels moyens appliqués, par tranche d'âge.")
        blocks.append(Chart(caption, panels))
    return blocks


def _bands_in_order(rates: pd.DataFrame) -> list[str]:
    return sorted(rates["age"].unique(), key=_middle_age)


def _middle_age(band: str) -> float:
    first, last = map(int, band.split("–"))
    return (first + last + 1) / 2


def _panel(law_name: str, bands: list[str], by_date: list[pd.DataFrame], years: list[Text]) -> Panel:
    ages = np.array([_middle_age(band) for band in bands])
    series = []
    for position, (year, of_date) in enumerate(zip(years, by_date, strict=True)):
        rates = of_date.loc[bands, COLUMN_OF_LAW[law_name]].to_numpy(float)
        series.append(Series(year, ages, rates, style="dashed" if position else "line", colour=position))
    return Panel(name_of(law_name), name_of("age"), series, y_scale="percent")


def _laws_by_date(run: ValuationRun, law_name: str) -> dict[date, TableOrLaw]:
    laws = {loaded.basis.valuation_date: getattr(loaded.assumptions.laws, law_name) for loaded in run.bases}
    return {day: law for day, law in laws.items() if law is not None}


def _laws_in_use(run: ValuationRun) -> list[str]:
    return [law_name for law_name in COLUMN_OF_LAW if _laws_by_date(run, law_name)]


def _is_one_rate(law: TableOrLaw) -> bool:
    return isinstance(law, AgeRates) and law.is_constant


def career_sections(run: ValuationRun) -> list[Section]:
    """A part for each law: what it is at each date, any table as it was given, and its mean rates by category."""
    sections = []
    for law_name in _laws_in_use(run):
        laws = _laws_by_date(run, law_name)
        facts = [(at_date(loaded.basis.valuation_date), _in_words(loaded, law_name)) for loaded in run.bases]
        blocks: list[Block] = [Facts(facts), *_tables_as_given(law_name, laws)]
        if any(map(_may_differ_by_category, laws.values())):
            blocks += _rates_by_category(run.result.tables["rates"], law_name)
        future = run.closing_basis.pay_level
        if law_name == "salary" and future:
            blocks.append(Paragraph(_level_and_rate_applied(run, future)))
            past = pay_level_blocks(future.history, future.level)
            blocks += [replace(block, detail=True) if isinstance(block, Table) else block for block in past]
        sections.append(Section(name_of(law_name), blocks, name=_SECTION_NAMES[law_name]))
    return sections


def _level_and_rate_applied(run: ValuationRun, future: FutureLevel) -> Phrase:
    """How the general level of pay rises stands to what the salary law gives the employees of the closing."""
    law = run.closing_basis.assumptions.laws.salary
    rates = run.result.tables["rates"]
    of_all = rates[(rates["by"] == "all") & (rates["valuation_date"] == run.populations[0].day.isoformat())]
    sentences = [
        Phrase(
            "The general level of {level:.2%} is a mean rise by head, on which the law is set.",
            "Le niveau général de {level:.2%} est une hausse moyenne par tête, qui sert à caler la loi.",
            level=future.level,
        )
    ]
    if len(of_all):
        applied = Phrase(
            "The rate applied to the employees valued averages {rate:.2%}, without promotions.",
            "Le taux appliqué aux salariés évalués ressort en moyenne à {rate:.2%}, hors promotions.",
            rate=of_all["salary_growth"].iloc[0],
        )
        sentences.append(applied)
    is_flat = isinstance(law, FittedLaw) and law.key == "salary.classical"
    return joined(*sentences, _ABOUT_THE_FLAT_RATE if is_flat else _ABOUT_RATES_BY_PERSON)


def _may_differ_by_category(law: TableOrLaw) -> bool:
    if isinstance(law, AgeRates):
        return "category" in law.keys.columns
    return "category" in law.levels() or any(feature.name not in ("age", "year") for feature in law.law.features)


def _in_words(loaded: LoadedBasis, law_name: str) -> Text:
    """What gives the law in this basis: one rate, a table or a fit; and then its source, if that is stated."""
    law = getattr(loaded.assumptions.laws, law_name)
    if law is None:
        return Phrase("No promotion is valued apart.", "Les promotions ne font pas l'objet d'une hypothèse distincte.")
    if isinstance(law, FittedLaw):
        sentences = _fitted_law_in_words(law, law_name, loaded.pay_level)
    elif law.is_constant:
        rate = law.rates.max()
        sentences = [
            Phrase("One rate of {rate:%} a year, at every age.", "Taux uniforme de {rate:%} par an.", rate=rate)
        ]
    else:
        fields = [field_title(name) for name in ("age", *law.keys.columns)]
        sentences = [Phrase("A table by {fields}.", "Table selon les critères suivants : {fields}.", fields=fields)]
    source = {"turnover": loaded.basis.turnover_source, "salary": loaded.basis.salary_source}.get(law_name)
    if source:
        sentences.append(labelled("Source", source))
    return joined(*sentences)


def _fitted_law_in_words(fitted: FittedLaw, law_name: str, future: FutureLevel | None) -> list[Phrase]:
    """The model, what it was fitted on, what it depends on, and what the valuation does to it."""
    law = fitted.law
    model = model_title(fitted.key.partition(".")[2])
    experience = Phrase("past censuses", "l'historique du personnel")
    if fitted.experience and fitted.experience.until:
        experience = Phrase(
            "{n:,.0f} {events} observed up to the census of {year}",
            "{n:,.0f} {events} jusqu'à l'arrêté de {year}",
            n=fitted.experience.events,
            events=_EVENTS[law_name],
            # The last year observed is named after the census that opens it.
            year=str(fitted.experience.until + 1),
        )
    sentences = [
        Phrase(
            "An experience law ({model}), fitted on {experience}.",
            "Loi d'expérience ({model}), ajustée sur {experience}.",
            model=model,
            experience=experience,
        )
    ]
    if law.features:
        fields = [field_title(feature.name) for feature in law.features]
        sentences.append(Phrase("It depends on {fields}.", "Variables explicatives : {fields}.", fields=fields))
    if law_name == "turnover" and fitted.turnover_reasons():
        reasons = cited(fitted.turnover_reasons())
        sentences.append(Phrase("It counts these exits: {x}.", "Motifs de sortie retenus : {x}.", x=reasons))
    if law.zero_age:
        sentences.append(
            Phrase(
                "It is tapered after {first}, and is nil from {age}.",
                "Le taux est réduit progressivement après {first} ans, et nul à partir de {age} ans.",
                first=law.zero_age - TAPER_YEARS,
                age=law.zero_age,
            )
        )
    if law_name == "salary" and future:
        sentences.append(
            Phrase(
                "It leaves promotions out, and is set on a general level of rises of {level:.2%} ({source}).",
                "Les taux s'entendent hors promotions et sont calés sur un niveau général des hausses de {level:.2%} "
                "({source}).",
                level=future.level,
                source=_SOURCES_OF_PAY_LEVEL[future.source],
            )
        )
    return sentences


def _tables_as_given(law_name: str, laws: Mapping[date, TableOrLaw]) -> list[Table]:
    """The rates of any table by age: a column for each group and date, and a row for each age at which one changes."""
    headings = []
    rates = []
    for year, law in zip(year_names(list(laws)), laws.values(), strict=True):
        if isinstance(law, AgeRates) and not law.is_constant:
            headings += [joined(group, year, between=", ") for group in key_names(law.keys)]
            rates += list(law.rates[:, 0, _WORKING_AGES])
    if not rates:
        return []
    by_age = np.column_stack(rates)
    changes = np.append(True, np.diff(by_age, axis=0).any(axis=1))
    rows = [(age, *of_age) for age, of_age in zip(_WORKING_AGES[changes], by_age[changes], strict=True)]
    columns = [
        Column(Phrase("From the age of", "À partir de l'âge de"), ".0f"),
        *(Column(each, _RATE) for each in headings),
    ]
    title = labelled(name_of(law_name), Phrase("table applied", "table appliquée"))
    return [Table(title, columns, rows, detail=len(rows) > _MOST_ROWS, sheet_only=len(rates) > _MOST_COLUMNS)]


def _rates_by_category(rates: pd.DataFrame, law_name: str) -> list[Table]:
    """A row for each category and date, with a column for each band of age, and one for all ages."""
    column = COLUMN_OF_LAW[law_name]
    totals = rates[rates["by"] == "category"].dropna(subset=column)
    if totals.empty:
        return []
    cells = rates[rates["by"] == "category and age"]
    bands = _bands_in_order(cells) if cells["age"].nunique() > 1 else []
    by_cell = cells.set_index(["category", "valuation_date", "age"])[column].to_dict()
    rows = []
    for category, of_category in totals.groupby("category", sort=False):
        for day, mean in zip(of_category["valuation_date"], of_category[column], strict=True):
            by_age = [by_cell.get((category, day, band)) for band in bands]
            rows.append((group_name(category), date.fromisoformat(day), *by_age, mean))
    columns = [Column(name_of("category")), DATE, *(Column(band, _RATE) for band in bands), Column(ALL, _RATE)]
    title = labelled(
        name_of(law_name), Phrase("mean rates by category and age", "taux moyens par catégorie et par âge")
    )
    return [Table(title, columns, rows, detail=len(rows) > _MOST_ROWS)]
