"""The life tables, by name and by a few of their figures."""

from collections.abc import Callable, Sequence
from datetime import date

import numpy as np

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.reports.document.model import Block, Column, Facts, Section, Table
from sojourn.reports.ias19.names import DATE, GROUP, dated, key_names, name_of, value_name
from sojourn.simulation.ias19.valuation import ValuationRun
from sojourn.simulation.life_tables.age_rates import AgeRates
from sojourn.simulation.life_tables.mortality import GENERATIONAL, PERIOD, AgeShift
from sojourn.simulation.life_tables.samples import life_expectancies, rates_at

_AGES_OF_RATES = (30, 40, 50, 60)
_AGES_OF_EXPECTANCIES = (60, 65, 70, 80)
# A table of more rows than this is folded on screen, and annexed in print.
_MOST_ROWS = 12


def mortality_section(run: ValuationRun) -> Section:
    """The tables of each date, the rates of employees, and the life expectancy of pensioners if there are pensions."""
    facts: list[tuple[Text, object]] = []
    of_employees = {}
    of_pensioners = {}
    for loaded in run.bases:
        basis = loaded.basis
        assumptions = loaded.assumptions
        day = basis.valuation_date
        facts.append((dated(name_of("mortality"), day), _in_words(assumptions.mortality, basis.age_shift)))
        if basis.annuity_mortality:
            text = _in_words(assumptions.annuity_mortality, basis.annuity_age_shift)
            facts.append((dated(name_of("annuity_mortality"), day), text))
        if assumptions.mortality.rates.any():
            of_employees[day] = assumptions.mortality
        if assumptions.has_pensions:
            of_pensioners[day] = assumptions.annuity_mortality

    blocks: list[Block] = [Facts(facts)]
    if of_employees:
        title = Phrase("Yearly rates of death before retirement", "Quotients de mortalité en activité")
        blocks.append(_samples(title, of_employees, rates_at, _AGES_OF_RATES, ".3%"))
    if of_pensioners:
        title = Phrase("Life expectancy of pensioners, in years", "Espérance de vie des rentiers, en années")
        blocks.append(_samples(title, of_pensioners, life_expectancies, _AGES_OF_EXPECTANCIES, ".1f"))
    return Section(name_of("mortality"), blocks, name="mortality")


def life_table_name(table: AgeRates) -> Text:
    """The name of a shipped table. The file of any other is named in the annex."""
    if table.name in (PERIOD, GENERATIONAL):
        return table.name
    if not table.rates.any():
        return Phrase("None", "Aucune")
    return Phrase("Specific table", "Table spécifique")


def _in_words(table: AgeRates, shift: AgeShift) -> Text:
    """The table's name and age shift, and how its samples are to be read if it is by generation."""
    if not table.rates.any():
        return Phrase("No deaths are assumed.", "Aucun décès n'est pris en compte.")
    if shift == "regulatory":
        shifted = Phrase("with the regulatory age shifts", "avec les décalages d'âge réglementaires")
    elif not shift:
        shifted = Phrase("with no age shift", "sans décalage d'âge")
    else:
        shifted = Phrase(
            "with an age shift in years of {years}",
            "avec un décalage d'âge, en années, de {years}",
            years=_shift_in_years(shift),
        )
    text = Phrase("{table}, {shifted}.", "{table}, {shifted}.", table=life_table_name(table), shifted=shifted)
    if table.cohorts == 1:
        return text
    generations = Phrase(
        "It is by generation, and is shown for those who reach each age in the year of the valuation.",
        "Cette table par génération est présentée pour les personnes qui atteignent chaque âge l'année de l'arrêté.",
    )
    return joined(text, generations)


def _shift_in_years(shift: AgeShift) -> Text | list[Text]:
    if isinstance(shift, dict):
        return [
            joined(f"{years:+g}", joined("(", value_name("sex", sex), ")", between="")) for sex, years in shift.items()
        ]
    return f"{shift:+g}"


def _samples(
    title: Text,
    tables: dict[date, AgeRates],
    figure_at: Callable[[AgeRates, int, int], np.ndarray],
    ages: Sequence[int],
    spec: str,
) -> Table:
    """A row for each date and each group of its table, and a column for each age."""
    rows = []
    for day, table in tables.items():
        by_group = np.column_stack([figure_at(table, age, day.year) for age in ages])
        rows += [(group, day, *figures) for group, figures in zip(key_names(table.keys), by_group, strict=True)]
    columns = [GROUP, DATE, *(Column(Phrase("At {age}", "À {age} ans", age=age), spec) for age in ages)]
    return Table(title, columns, rows, detail=len(rows) > _MOST_ROWS)
