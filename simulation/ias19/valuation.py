"""The steps of an IAS 19 valuation, from the files to the result. See docs/valuation.md."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import stand_in
from sojourn.common.errors import InputError
from sojourn.common.messages import SPLIT_CENSUS
from sojourn.common.notices import Notice, Progress, gravest_first, stage, warning_texts, without_repeats
from sojourn.common.phrases import Phrase
from sojourn.common.plotting import Plot, Splits
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.census.movements import Movements, read_movements
from sojourn.records.census.staff import read_staff
from sojourn.records.files.sources import Sources
from sojourn.settings.ias19 import ValueSettings
from sojourn.simulation.alternatives import Alternative, alternatives_table, material_notices
from sojourn.simulation.ias19.analyses.alternatives import price_alternatives
from sojourn.simulation.ias19.analyses.explanation import explanation_tables, rows_to_explain
from sojourn.simulation.ias19.analyses.intervals import intervals_table, laws_without_error
from sojourn.simulation.ias19.analyses.model_comparison import models_table
from sojourn.simulation.ias19.analyses.sensitivities import sensitivities_table
from sojourn.simulation.ias19.basis.loading import BasisSource, LoadedBasis, award_names_of, load_basis
from sojourn.simulation.ias19.checks.cover import check_cover
from sojourn.simulation.ias19.checks.inputs import input_notices
from sojourn.simulation.ias19.checks.laws import months_notices, turnover_reason_notices
from sojourn.simulation.ias19.checks.results import result_notices, small_plan_notices
from sojourn.simulation.ias19.checks.year import opening_notices, year_notices
from sojourn.simulation.ias19.messages import alternatives as messages
from sojourn.simulation.ias19.obligation import Obligation, obligation_of
from sojourn.simulation.ias19.results.plotting import member_groups, valuation_splits
from sojourn.simulation.ias19.results.population import Population, population_of
from sojourn.simulation.ias19.results.rates import rates_table
from sojourn.simulation.ias19.results.summary import summary_of
from sojourn.simulation.ias19.results.tables import valuation_tables, year_tables
from sojourn.simulation.ias19.roll_forward import RollForward, roll_forward
from sojourn.simulation.ias19.year.opening_inputs import OpeningInputs, read_opening_census
from sojourn.simulation.ias19.year.valuations import YearEnd, period_between, value_the_year

# The steps that the console announces.
_VALUING = Phrase("Valuing", "Évaluation")
_ALTERNATIVES = Phrase("Alternatives", "Variantes")
_ROLLING_FORWARD = Phrase("Rolling forward", "Tableau de passage")
_READING = Phrase("Reading the census", "Lecture du fichier du personnel")
_SENSITIVITIES = Phrase("Sensitivities", "Sensibilités")
_ESTIMATION_ERROR = Phrase("Estimation error", "Erreur d'estimation")
_COMPARING = Phrase("Comparing the models", "Comparaison des modèles")


@dataclass(frozen=True, eq=False)
class Valuation(Result):
    """The result of `value`. Amounts are in the currency of the census.

    Attributes:
        total: The defined benefit obligation (DBO) of all plans. Rejected rows are not in it.
        employees: employees.csv, with a row a person. That of a rejected person has no figures.
        tables: Every table that the command writes, by the name of its file without `.csv`.
        rejected: The rows of the census that could not be valued, each with its reason.
        summary: summary.json, which holds the totals and the digest of each input.
        warnings: The text of each warning, the gravest first.
    """

    total: float
    employees: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    summary: Mapping[str, Any] = field(repr=False)
    warnings: tuple[str, ...]
    _groups: Mapping[str, pd.Categorical] = field(repr=False)
    _how_to_split = SPLIT_CENSUS

    def _shown(self) -> pd.DataFrame:
        return self.tables["plans"]

    def _drawn(self) -> Plot:
        return Plot("Expected payments", self.tables["payments"].groupby("year")[["payments", "earned"]].sum())

    def _splits(self) -> Splits:
        return valuation_splits(self.tables, self._groups)


@dataclass(frozen=True, eq=False)
class ValuationRun:
    """A valuation, with what its report needs besides.

    Attributes:
        result: What `value` returns.
        bases: This year's basis, and then last year's if there is a roll-forward.
        audits: The reading of this year's census, and then of last year's and of the movements.
        roll: The roll-forward.
        notices: The warnings and notes, the gravest first.
        alternatives: The DBO under other readings of the data that the laws were fitted on.
        populations: The members at the date of each of `bases`.
        settings: Those of the run.
    """

    result: Valuation
    bases: tuple[LoadedBasis, ...]
    audits: tuple[Audit, ...]
    roll: RollForward | None
    notices: tuple[Notice, ...]
    alternatives: tuple[Alternative, ...]
    populations: tuple[Population, ...]
    settings: ValueSettings

    @property
    def closing_basis(self) -> LoadedBasis:
        return self.bases[0]


@dataclass(frozen=True, eq=False)
class _Inputs:
    """All that a run reads. It is read and checked before anything is valued, so that a slip is found at once.

    Attributes:
        end: This year's census and basis.
        start: Last year's, for a roll-forward.
        movements: The exits and payments between the two.
        explained_rows: The row of each employee whose calculation is to be laid out.
        notices: The warnings that need no valuation.
    """

    end: YearEnd
    start: YearEnd | None
    movements: Movements | None
    explained_rows: dict[str, int]
    notices: list[Notice]

    @property
    def years(self) -> list[YearEnd]:
        return [year for year in (self.end, self.start) if year]

    @property
    def bases(self) -> tuple[LoadedBasis, ...]:
        return tuple(year.basis for year in self.years)

    @property
    def audits(self) -> tuple[Audit, ...]:
        audits = [year.census.audit for year in self.years]
        if self.movements:
            audits.append(self.movements.audit)
        return tuple(audits)


@dataclass(eq=False)
class _Output:
    """The tables and notices of a run, to which each step adds its own."""

    tables: dict[str, pd.DataFrame]
    notices: list[Notice]


def value_with(
    source: Sources,
    basis: BasisSource,
    settings: ValueSettings,
    progress: Progress,
    opening: OpeningInputs | None = None,
    laws: Bundle | None = None,
    with_alternatives: bool = True,
) -> ValuationRun:
    """Value a census, and make the further calculations that the settings and the basis ask for.

    By the projected unit credit method, with sums over people and their benefits:

        DBO    = Σ amount × (1 + charges) × P(staying to earn it) × the share earned by past service × factor
        factor = Σ over the payments of a benefit of 1 of size × P(it is paid) / (1 + spot rate)^time

    In P(it is paid), a payment to a spouse counts at the rate of reversion. The PVFB takes a share of 1, and the
    service cost the share that the coming year earns. The further calculations are the DBO under other readings of
    fitted laws, the working of chosen people, the roll-forward from last year's DBO, and the sensitivities with the
    estimation error and the comparison of models.

    Args:
        source: This year's census, in one table or in several.
        basis: This year's basis.
        settings: Those of `sojourn value`.
        progress: Is told of each long step.
        opening: Last year's inputs. By default they are the files that the settings name, if any.
        laws: A bundle to use in place of those that this year's basis names.
        with_alternatives: Whether to price other readings of the data that fitted laws came from.
    """
    inputs = _read_inputs(source, basis, opening or OpeningInputs.named_by(settings), laws, settings, progress)
    census, loaded = inputs.end

    obligation = obligation_of(census.staff, loaded.assumptions, by_person=True, progress=stage(progress, _VALUING))
    notices = [*inputs.notices, *result_notices(census, loaded, obligation)]
    populations = [population_of(census.staff, loaded.assumptions, obligation)]
    output = _Output(valuation_tables(census, loaded, obligation, populations[0]), notices)
    output.tables["rates"] = rates_table([(each.census.staff, each.basis.assumptions) for each in inputs.years])

    alternatives: tuple[Alternative, ...] = ()
    if with_alternatives and loaded.assumptions.laws.fitted():
        priced = price_alternatives(census.staff, loaded, obligation, stage(progress, _ALTERNATIVES))
        alternatives = priced.alternatives
        output.notices += material_notices(alternatives, obligation.total(), messages.THE_DBO, settings.materiality)
        output.notices += priced.notices
    output.tables["alternatives"] = alternatives_table(alternatives, obligation.total())

    if inputs.explained_rows:
        output.tables.update(explanation_tables(census.staff, inputs.explained_rows, loaded.assumptions))

    roll = None
    if inputs.start:
        year = value_the_year(inputs.start, inputs.end, obligation, inputs.movements, stage(progress, _ROLLING_FORWARD))
        roll = roll_forward(year)
        _add_roll_forward(output, roll, inputs.start, inputs.end)
        populations.append(population_of(year.opening_staff, year.opening_assumptions, year.opening))
    output.notices += small_plan_notices(populations, inputs.bases)

    if settings.sensitivities:
        _add_sensitivities(output, inputs.end, obligation, progress)
        _add_intervals(output, inputs.end, obligation, progress)
        _add_model_comparison(output, inputs.end, progress)

    notices = _final_notices(output, inputs)
    result = _result(inputs, obligation, output.tables, notices)
    return ValuationRun(
        result=result,
        bases=inputs.bases,
        audits=inputs.audits,
        roll=roll,
        notices=tuple(notices),
        alternatives=alternatives,
        populations=tuple(populations),
        settings=settings,
    )


def _read_inputs(
    source: Sources,
    basis: BasisSource,
    opening: OpeningInputs | None,
    laws: Bundle | None,
    settings: ValueSettings,
    progress: Progress,
) -> _Inputs:
    """Read the bases first, since they say which columns of the census are needed; then the censuses and movements."""
    loaded = load_basis(basis, settings, laws)
    covariates = loaded.covariates(with_compared_models=settings.sensitivities)
    opening_basis = None
    if opening:
        opening_basis = load_basis(opening.basis, settings)
        # This year's census is also valued on last year's laws.
        covariates.update(opening_basis.covariates(with_compared_models=False))

    progress(_READING)
    optional = loaded.covariates_of_alternatives()
    is_only_file = opening is None or opening.census is None
    census = read_staff(source, loaded.basis.valuation_date, covariates, settings, optional, is_only_file=is_only_file)
    explained_rows = rows_to_explain(census, settings.explain)
    check_cover(census.staff, loaded.assumptions, loaded.name)
    notices = [*census.notices, *input_notices(census, loaded), *turnover_reason_notices(loaded.assumptions.laws)]
    notices += months_notices(census, loaded, settings.salary_months)
    if loaded.replaced:
        notices.append(stand_in(loaded.name, loaded.replaced))

    start = None
    movements = None
    if opening and opening_basis:
        # Dates that do not follow are refused here, before they can pass for a fault of last year's census.
        period_between(opening_basis, loaded)
        start = YearEnd(read_opening_census(opening, opening_basis, source, census, settings), opening_basis)
        if opening.movements is not None:
            movements = read_movements(opening.movements, settings)
            notices += movements.audit.notices
        notices += opening_notices(start, tuple(notices))
    return _Inputs(
        end=YearEnd(census, loaded), start=start, movements=movements, explained_rows=explained_rows, notices=notices
    )


def _add_roll_forward(output: _Output, roll: RollForward, start: YearEnd, end: YearEnd) -> None:
    """Add the tables and warnings of the period from `start` to `end` to the output. The lines of `roll` are given.

    The tables are the change in the DBO by cause, the headcount, the plan assets, the accounts under IAS 19 and French
    GAAP, and last year's rejected rows if any. `awards` names the plans of long-service awards of either year, whose
    gains and losses the accounts expense at once.
    """
    awards = award_names_of([start.basis, end.basis])
    output.tables.update(year_tables(roll, start.basis.basis.accounts, end.basis.basis.accounts, awards))
    if len(start.census.rejected):
        output.tables["rejected_opening"] = start.census.rejected
    output.notices += roll.notices
    output.notices += year_notices(roll, start, end)


def _add_sensitivities(output: _Output, end: YearEnd, obligation: Obligation, progress: Progress) -> None:
    census, loaded = end
    output.tables["sensitivities"] = sensitivities_table(
        census.staff, loaded.assumptions, loaded.basis.sensitivity, obligation.total(), stage(progress, _SENSITIVITIES)
    )


def _add_intervals(output: _Output, end: YearEnd, obligation: Obligation, progress: Progress) -> None:
    """The estimation error, if the valuation has fitted laws and all of them carry theirs."""
    census, loaded = end
    assumptions = loaded.assumptions
    if not assumptions.laws.fitted():
        return
    progress = stage(progress, _ESTIMATION_ERROR)
    without_error = laws_without_error(assumptions.laws)
    if without_error:
        output.notices.append(messages.no_interval(without_error))
    else:
        output.tables["intervals"] = intervals_table(census.staff, assumptions, loaded.pay_level, obligation, progress)


def _add_model_comparison(output: _Output, end: YearEnd, progress: Progress) -> None:
    """The obligation under each model. One that cannot be valued stops the run only if the basis has `compare`."""
    census, loaded = end
    if not loaded.compared_models:
        return
    progress = stage(progress, _COMPARING)
    try:
        output.tables["models"] = models_table(census.staff, loaded.assumptions, loaded.compared_models, progress)
    except InputError as error:
        if loaded.basis.compare:
            raise
        output.notices.append(messages.models_not_compared(error))


def _final_notices(output: _Output, inputs: _Inputs) -> list[Notice]:
    """The notices of the steps, and of each fallback that any of them used: each text once, the gravest first."""
    notices = list(output.notices)
    for loaded in inputs.bases:
        notices += loaded.assumptions.matcher.notices.values()
    return list(gravest_first(without_repeats(notices)))


def _result(
    inputs: _Inputs, obligation: Obligation, tables: dict[str, pd.DataFrame], notices: list[Notice]
) -> Valuation:
    census = inputs.end.census
    summary = summary_of(census, obligation, tables, inputs.bases, inputs.audits)
    result = Valuation(
        total=summary["dbo"],
        employees=tables["employees"],
        tables=tables,
        rejected=census.rejected,
        summary=summary,
        warnings=warning_texts(notices),
        _groups=member_groups(census.staff),
    )
    return result._labelled(summary["synthetic"])
