"""The assumptions of the valuation, beside last year's if there is a roll-forward."""

from typing import NamedTuple

import numpy as np

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Chart, Column, Panel, Section, Series, Table
from sojourn.reports.ias19.names import name_of, setting_text
from sojourn.reports.ias19.plans import plan_section
from sojourn.reports.shared.pay_levels import LEVEL, pay_level_blocks
from sojourn.settings.ias19_basis import Basis
from sojourn.simulation.ias19.basis.assumptions import Assumptions, TableOrLaw
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.basis.pay_level import FutureLevel
from sojourn.simulation.ias19.valuation import ValuationRun
from sojourn.simulation.life_tables.age_rates import AgeRates
from sojourn.simulation.life_tables.mortality import AgeShift

_ATTRIBUTIONS = {
    "service": Phrase("Service prorata", "Prorata d'ancienneté"),
    "accrual": Phrase("Accrual prorata", "Prorata d'acquisition"),
    "ifric-2021": Phrase("IFRIC decision of 2021", "Décision IFRIC de 2021"),
}
_SOURCES_OF_PAY_LEVEL = {
    "stated": Phrase("stated in the basis", "fixé dans la base"),
    "inflation": Phrase("inflation plus past real growth", "inflation plus croissance réelle passée"),
    "history": Phrase("the median of the ordinary years", "médiane des années ordinaires"),
}
# A table with more groups than this is not drawn, since its lines could not be told apart.
_MOST_LINES = 8
_AGES_DRAWN = np.arange(18, 68)


class _Assumption(NamedTuple):
    """One row of the table of assumptions, for one basis. Its value is None where it does not apply."""

    title: Text
    value: Text | None


def basis_section(run: ValuationRun) -> Section:
    """The table of assumptions, the charts of those that vary, and a part for each plan."""
    loaded = run.closing_basis
    blocks: list[Block] = [_assumptions_table(run)]
    panels = _panels(loaded.assumptions)
    if panels:
        blocks.append(Chart(Phrase("The tables of the basis.", "Les tables d'hypothèses."), panels))
    if loaded.pay_level:
        blocks += pay_level_blocks(loaded.pay_level.history, loaded.pay_level.level)
    plans = [plan_section(plan, loaded.assumptions) for plan in loaded.assumptions.plans]
    return Section(Phrase("Assumptions and plans", "Hypothèses et régimes"), blocks, plans)


def _assumptions_table(run: ValuationRun) -> Table:
    """A column for each basis, and a row for each assumption that applies to either."""
    single_rates = [run.result.summary["discount_rate"]]
    if run.roll:
        single_rates.append(run.roll.rate)
    by_basis = [_assumptions(loaded, rate) for loaded, rate in zip(run.bases, single_rates, strict=True)]
    rows = []
    for in_each_basis in zip(*by_basis, strict=True):
        values = [assumption.value for assumption in in_each_basis]
        if any(values):
            rows.append((in_each_basis[0].title, *values))
    dates = [Column(Phrase("{day}", "{day}", day=loaded.basis.valuation_date)) for loaded in run.bases]
    return Table(Phrase("Assumptions", "Hypothèses"), [Column(""), *dates], rows)


def _assumptions(loaded: LoadedBasis, single_rate: float) -> list[_Assumption]:
    """Every assumption that a basis may have, always in the same order."""
    basis = loaded.basis
    assumptions = loaded.assumptions
    laws = assumptions.laws
    annuity_mortality = None
    if basis.annuity_mortality:
        annuity_mortality = _life_table(assumptions.annuity_mortality, basis.annuity_age_shift)
    timing = Phrase("At mid-year", "À mi-année") if assumptions.mid_year else None
    return [
        _Assumption(name_of("discount_rate"), _discount_rate(basis, single_rate)),
        _Assumption(name_of("salary"), _table_or_law(laws.salary, basis.salary_growth)),
        _Assumption(LEVEL, _pay_level(loaded.pay_level)),
        _Assumption(Phrase("Future inflation", "Inflation future"), setting_text(basis.inflation, "%")),
        _Assumption(name_of("promotion"), laws.promotion.name if laws.promotion else None),
        _Assumption(name_of("turnover"), _table_or_law(laws.turnover, basis.turnover)),
        _Assumption(Phrase("Exits that it counts", "Sorties comptées"), _exits_counted(laws.turnover)),
        _Assumption(name_of("mortality"), _life_table(assumptions.mortality, basis.age_shift)),
        _Assumption(Phrase("Mortality of pensioners", "Mortalité des rentiers"), annuity_mortality),
        _Assumption(name_of("retirement_age"), _retirement_age(loaded)),
        _Assumption(
            Phrase("Age at which work began", "Âge de début d'activité"), setting_text(basis.career_start_age, "g")
        ),
        _Assumption(name_of("employer_charges"), setting_text(basis.employer_charges, "%")),
        _Assumption(Phrase("Attribution", "Étalement des droits"), _ATTRIBUTIONS[basis.attribution]),
        _Assumption(Phrase("Benefits of the year", "Prestations de l'exercice"), timing),
    ]


def _discount_rate(basis: Basis, single_rate: float) -> Text | None:
    given = setting_text(basis.discount_rate, "%")
    if not isinstance(basis.discount_rate, str):
        return given
    return Phrase("{file}, equivalent to {rate:.2%}", "{file}, équivalent à {rate:.2%}", file=given, rate=single_rate)


def _table_or_law(law: TableOrLaw, in_basis: object) -> Text | None:
    return law.name if isinstance(law, FittedLaw) else setting_text(in_basis, "%")


def _pay_level(future: FutureLevel | None) -> Text | None:
    if future is None:
        return None
    source = _SOURCES_OF_PAY_LEVEL[future.source]
    return Phrase("{level:.2%}, {source}", "{level:.2%}, {source}", level=future.level, source=source)


def _exits_counted(turnover: TableOrLaw) -> Text | None:
    if isinstance(turnover, FittedLaw) and turnover.turnover_reasons():
        return ", ".join(turnover.turnover_reasons())
    return None


def _life_table(table: AgeRates, shift: AgeShift) -> Text:
    if not shift:
        return table.name
    shown = Phrase("regulatory", "réglementaire") if shift == "regulatory" else setting_text(shift, "+g")
    return Phrase("{table}, age shift {shift}", "{table}, décalage {shift}", table=table.name, shift=shown)


def _retirement_age(loaded: LoadedBasis) -> Text | None:
    retirement = loaded.assumptions.retirement
    if retirement.age is not None:
        return setting_text(retirement.age, "g")
    return Phrase(
        "Full rate, law of {year}{long_careers}",
        "Taux plein, loi de {year}{long_careers}",
        year=str(retirement.legislation),
        long_careers=Phrase(", with long careers", ", avec carrières longues") if retirement.long_careers else "",
    )


def _panels(assumptions: Assumptions) -> list[Panel]:
    """A panel for each of turnover, salary growth and the discount rate that is a table, and not a single rate."""
    panels = []
    for name, table in (("turnover", assumptions.laws.turnover), ("salary", assumptions.laws.salary)):
        if isinstance(table, AgeRates) and np.ptp(table.rates) > 0 and len(table.rates) <= _MOST_LINES:
            panels.append(Panel(name_of(name), name_of("age"), _lines_by_age(table), y_scale="percent"))
    curve = assumptions.discount
    if not curve.is_one_rate:
        line = Series(None, curve.maturities, curve.rates)
        panels.append(Panel(name_of("discount_rate"), Phrase("Maturity", "Maturité"), [line], y_scale="percent"))
    return panels


def _lines_by_age(table: AgeRates) -> list[Series]:
    """A line for each group. A table with no groups has a single line, which needs no legend."""
    return [
        Series(label or None, _AGES_DRAWN, table.rates[group, 0, _AGES_DRAWN], colour=group)
        for group, label in enumerate(table.keys.names())
    ]
