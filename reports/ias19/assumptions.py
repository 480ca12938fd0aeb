"""The assumptions of the valuation, beside last year's if there is a roll-forward."""

from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Block, Column, Facts, Number, Paragraph, Section, Table, Total
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.careers import career_sections, rates_by_age
from sojourn.reports.ias19.mortality import life_table_name, mortality_section
from sojourn.reports.ias19.names import at_date, by_category, dated, name_of, side_by_side
from sojourn.reports.shared.pay_levels import LEVEL
from sojourn.simulation.ias19.basis.assumptions import Retirement, TableOrLaw
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.results.population import Population
from sojourn.simulation.ias19.valuation import ValuationRun
from sojourn.simulation.life_tables.age_rates import AgeRates

_Lines = dict[Text | Total, object]
_MEAN_GROWTH = Phrase("Salary growth, mean rate", "Évolution des salaires, taux moyen")
_MEAN_TURNOVER = Phrase("Turnover, mean rate", "Turnover, taux moyen")
_MEAN_RETIREMENT = Phrase("Mean retirement age", "Âge moyen de départ à la retraite")
_ABOUT_THE_MEANS = Phrase(
    "A mean rate is the plain mean, over the employees of each date, of the yearly rate that applies to each of them "
    "at that date. It therefore moves with the population too. Salary growth includes inflation.",
    "Un taux moyen est la moyenne simple, sur les salariés présents à chaque date, du taux annuel appliqué à chacun à "
    "cette date : il dépend donc aussi de la population. L'évolution des salaires s'entend inflation comprise.",
)
_WHAT_THE_STANDARD_ASKS = Phrase(
    "IAS 19.83 sets the rate by reference to the market yields of high-quality corporate bonds at the valuation date, "
    "in the currency and for the term of the obligation.",
    "Selon IAS 19.83, le taux est déterminé par référence au rendement, à la date d'arrêté, des obligations "
    "d'entreprises de haute qualité, de même monnaie et de même durée que l'engagement.",
)
_SOURCE_TO_BE_STATED = Phrase(
    "To be stated: the index or the curve, its date and its maturity.",
    "À préciser : indice ou courbe de référence, date et maturité.",
)
_ABOUT_THE_CURVE = Phrase(
    "Each payment is discounted at the spot rate of its maturity, which is linear between the points of the curve and "
    "flat beyond them. The single equivalent rate is the one that gives the same DBO.",
    "Chaque prestation est actualisée au taux zéro-coupon de sa maturité, interpolé linéairement entre les points de "
    "la courbe et constant au-delà. Le taux unique équivalent est celui qui conduit au même engagement.",
)
# A curve of more points than this is folded on screen, and annexed in print.
_MOST_POINTS = 12


def assumptions_section(run: ValuationRun) -> Section:
    """Every assumption as a number, the rates by age, and then a part for each that needs words or tables."""
    days = [population.day for population in run.populations]
    financial = []
    demographic = []
    for loaded, population, rate in zip(run.bases, run.populations, _single_rates(run), strict=True):
        means = _mean_rates(run, population.day)
        financial.append(_financial_lines(loaded, means, rate))
        demographic.append(_demographic_lines(loaded, means, population))
    blocks: list[Block] = [
        side_by_side(Phrase("Financial assumptions", "Hypothèses financières"), days, financial),
        side_by_side(Phrase("Demographic assumptions", "Hypothèses démographiques"), days, demographic),
        Paragraph(_ABOUT_THE_MEANS, quiet=True),
    ]
    if any(loaded.assumptions.retirement.age is None for loaded in run.bases):
        blocks.append(Paragraph(_about_the_full_rate(run)))
    parts = [_discount_section(run), *career_sections(run), mortality_section(run)]
    return Section(titles.ASSUMPTIONS, [*blocks, *rates_by_age(run)], parts, name="assumptions")


def main_assumptions(run: ValuationRun) -> list[_Lines]:
    """For each date, the few that the summary shows."""
    by_date = []
    for loaded, population, rate in zip(run.bases, run.populations, _single_rates(run), strict=True):
        means = _mean_rates(run, population.day)
        assumptions = loaded.assumptions
        age = assumptions.retirement.age
        lines: _Lines = {
            name_of("discount_rate"): Number(rate, ".2%"),
            _MEAN_GROWTH: _mean_growth(assumptions.laws.salary, means),
            _MEAN_TURNOVER: _rate(assumptions.laws.turnover, means.get("turnover")),
            _MEAN_RETIREMENT: Number(population.mean_retirement_age, ".1f"),
            name_of("mortality"): life_table_name(assumptions.mortality),
        }
        if isinstance(age, float) and np.isnan(population.mean_retirement_age):
            lines[name_of("retirement_age")] = Number(age, "g")
        by_date.append(lines)
    return by_date


def _single_rates(run: ValuationRun) -> list[float]:
    closing = run.result.summary["discount_rate"]
    return [closing, run.roll.rate] if run.roll else [closing]


def _mean_rates(run: ValuationRun, day: date) -> dict[str, float]:
    """The means over all the employees of that date. There are none if the employees are too few."""
    rates = run.result.tables["rates"]
    rows = rates[(rates["by"] == "all") & (rates["valuation_date"] == day.isoformat())]
    return dict(rows.iloc[0]) if len(rows) else {}


def _rate(law: TableOrLaw, mean: float | None) -> Number | Text:
    """One rate for all is shown with all its digits, however few the employees."""
    if isinstance(law, AgeRates) and law.is_constant:
        return _stated(float(law.rates.max()))
    if mean is None:
        return Phrase("Varies by person", "Variable selon le salarié")
    return Number(mean, ".2%")


def _mean_growth(law: TableOrLaw, means: dict[str, float]) -> Number | Text:
    """The growth of salaries, with promotions if they have a law of their own."""
    with_promotions = means.get("salary_growth_with_promotions", np.nan)
    if np.isnan(with_promotions):
        return _rate(law, means.get("salary_growth"))
    return Number(with_promotions, ".2%")


def _stated(rate: float) -> Number:
    """A rate with two decimals, or with all its digits if it has more."""
    return Number(rate, ".2%" if round(rate, 4) == rate else "%")


def _financial_lines(loaded: LoadedBasis, means: dict[str, float], single_rate: float) -> _Lines:
    """Those whose changes the roll-forward counts as financial, promotions among them. `means` is from rates.csv."""
    basis = loaded.basis
    assumptions = loaded.assumptions
    is_one_rate = assumptions.discount.is_one_rate
    in_salaries = Phrase("Within salary growth", "Incluse dans les salaires")
    growth = _rate(assumptions.laws.salary, means.get("salary_growth"))
    has_promotions_apart = "salary" in assumptions.laws.fitted() and assumptions.laws.promotion is not None
    equivalent = Phrase("Single rate equivalent to the curve", "Taux unique équivalent à la courbe")
    without = Phrase(
        "Salary growth without promotions, mean rate", "Évolution des salaires hors promotions, taux moyen"
    )
    lines: _Lines = {
        name_of("discount_rate"): _stated(single_rate) if is_one_rate else Phrase("Yield curve", "Courbe des taux"),
        equivalent: None if is_one_rate else Number(single_rate, ".2%"),
        "Inflation": in_salaries if basis.inflation is None else _stated(basis.inflation),
        _MEAN_GROWTH: _mean_growth(assumptions.laws.salary, means),
        without: growth if has_promotions_apart else None,
        LEVEL: Number(loaded.pay_level.level, ".2%") if loaded.pay_level else None,
        Phrase("Promotion, mean rate", "Promotion, taux moyen"): Number(means.get("promotion", np.nan), ".2%"),
    }
    lines.update(by_category(name_of("employer_charges"), basis.employer_charges, "%"))
    return lines


def _demographic_lines(loaded: LoadedBasis, means: dict[str, float], population: Population) -> _Lines:
    """Turnover, mortality and retirement. `means` is from rates.csv."""
    basis = loaded.basis
    assumptions = loaded.assumptions
    lines: _Lines = {
        _MEAN_TURNOVER: _rate(assumptions.laws.turnover, means.get("turnover")),
        name_of("mortality"): life_table_name(assumptions.mortality),
    }
    if basis.annuity_mortality:
        lines[name_of("annuity_mortality")] = life_table_name(assumptions.annuity_mortality)
    if assumptions.retirement.age is None:
        lines[name_of("retirement_age")] = Phrase("Full rate", "Taux plein")
    lines.update(by_category(name_of("retirement_age"), assumptions.retirement.age, "g"))
    lines[_MEAN_RETIREMENT] = Number(population.mean_retirement_age, ".1f")
    lines.update(by_category(name_of("career_start_age"), basis.career_start_age, "g"))
    return lines


def _about_the_full_rate(run: ValuationRun) -> Phrase:
    rule = Phrase(
        "At the full rate, each person retires on reaching the age and the quarters that a full state pension "
        "requires, after an unbroken career.",
        "Au taux plein, chaque personne part dès qu'elle réunit l'âge et la durée d'assurance requis, sa carrière "
        "étant supposée continue.",
    )
    at_full_rate = [loaded for loaded in run.bases if loaded.assumptions.retirement.age is None]
    return joined(
        rule, *(_legislation(each.assumptions.retirement, each.basis.valuation_date) for each in at_full_rate)
    )


def _legislation(retirement: Retirement, day: date) -> Phrase:
    with_them = Phrase("with", "avec") if retirement.long_careers else Phrase("without", "sans")
    return Phrase(
        "At {day}, the legislation is that of {year}, {with_them} early retirement for long careers.",
        "Au {day}, la législation retenue est celle de {year}, {with_them} départ anticipé pour carrière longue.",
        day=day,
        year=str(retirement.legislation),
        with_them=with_them,
    )


def _discount_section(run: ValuationRun) -> Section:
    """What the standard asks, the source of each date's rate, and the points of any curve."""
    sources: list[tuple[Text, object]] = [
        (dated("Source", loaded.basis.valuation_date), loaded.basis.discount_source or _SOURCE_TO_BE_STATED)
        for loaded in run.bases
    ]
    text = _WHAT_THE_STANDARD_ASKS
    if run.result.summary["duration"] is not None:
        duration = Phrase(
            "The duration of the obligation is {n:.1f} years.",
            "La duration de l'engagement est de {n:.1f} ans.",
            n=run.result.summary["duration"],
        )
        text = joined(text, duration)
    blocks: list[Block] = [Paragraph(text), Facts(sources)]
    curves = {
        loaded.basis.valuation_date: pd.Series(
            loaded.assumptions.discount.rates, loaded.assumptions.discount.maturities
        )
        for loaded in run.bases
        if not loaded.assumptions.discount.is_one_rate
    }
    if curves:
        points = list(pd.DataFrame(curves).sort_index().itertuples(name=None))
        columns = [Column(Phrase("Maturity, years", "Maturité (années)"), "g")]
        columns += [Column(at_date(day), ".3%") for day in curves]
        title = Phrase("Spot rates", "Taux zéro-coupon")
        blocks += [Paragraph(_ABOUT_THE_CURVE), Table(title, columns, points, detail=len(points) > _MOST_POINTS)]
    return Section(name_of("discount_rate"), blocks, name="discount-rate")
