"""The variants of a projection: its scenario (the reference), each reform, and any without credited periods."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.months import quarter_number, quarter_of_date
from sojourn.records.audit import Audit
from sojourn.settings.pensions import SchemeLegislation
from sojourn.settings.projection import Behaviour, Economy, Reclassify, Reform, Scenario, merged
from sojourn.settings.reading import Reading
from sojourn.simulation.careers.engine import Engine
from sojourn.simulation.careers.model import Model, Reclassification, with_grids
from sojourn.simulation.pensions.economy import EconomicPaths, HeadcountTarget, load_economy
from sojourn.simulation.pensions.scheme import Scheme
from sojourn.simulation.pensions.schemes import SCHEMES
from sojourn.simulation.projection.messages import scenarios as messages

_WITHOUT_CREDITED_PERIODS = "without credited periods"
# The keys of [law] that have a year in which they start.
_DATED_REFORMS = ("bonuses", "points")
# The endings of the keys of [law] whose tables are by year of birth, and the age before which nobody retires.
_BY_BIRTH_YEAR = ("_age", "_limit", "_quarters", "_factor")
_LOWEST_RETIREMENT_AGE = 50
# These keys of the general scheme also give the quarters and the pay of past years.
_KEYS_OF_THE_PAST = {"minimum_wage", "ceiling", "average_wage"}


@dataclass(frozen=True, eq=False)
class Variant:
    """The scenario, one of its reforms, or the scenario without credited periods.

    Attributes:
        name: Its name in the results.
        legislation: What the scenario and the reform say of the legislation.
        scheme: The rules of pensions and contributions.
        economy: Prices, wages and interest.
        target: What sets the number of entrants.
        behaviour: When people choose to retire.
        engine: The simulator of careers. Variants that have the same one share their careers.
        uncredited: The states that earn nothing. Only the variant that costs credited periods has any.
    """

    name: str
    legislation: SchemeLegislation
    scheme: Scheme
    economy: EconomicPaths
    target: HeadcountTarget
    behaviour: Behaviour
    engine: Engine
    uncredited: tuple[str, ...] = ()

    @property
    def has_entrants(self) -> bool:
        return self.target.kind != "entrants" or bool(self.target.values.any())


def load_variants(
    scenario: Scenario, written_economy: Mapping[str, object], model: Model, folder: Path, reading: Reading
) -> tuple[tuple[Variant, ...], list[Audit]]:
    """The variants, and the account of the files that were read for them.

    The reference comes first, then each reform. With [credited], the last is the reference without those periods.
    `written_economy` is the [economy] table as the user wrote it, into which each reform's keys are merged.
    """
    loader = _VariantLoader(scenario, written_economy, model, folder, reading)
    reference = loader.variant(Reform(name=scenario.name))
    variants = [reference, *(loader.variant(reform) for reform in scenario.reform)]
    if scenario.credited:
        if scenario.credited.flat_wage is None and reference.scheme.flat_wage is None:
            raise messages.flat_wage_needed(scenario.scheme)
        variants.append(replace(reference, name=_WITHOUT_CREDITED_PERIODS, uncredited=scenario.credited.states))
    return tuple(variants), loader.audits


class _VariantLoader:
    """Applies reforms to a scenario, and keeps the account of the files that it reads."""

    def __init__(
        self, scenario: Scenario, written_economy: Mapping[str, object], model: Model, folder: Path, reading: Reading
    ) -> None:
        self._scenario = scenario
        self._written_economy = written_economy
        self._model = model
        self._folder = folder
        self._reading = reading
        self._first_quarter = quarter_number(scenario.start + 1)
        # Careers are the costly part, so reforms that have the same grids and reclassifications share an engine.
        self._engines: dict[tuple[str | None, tuple[Reclassify, ...]], Engine] = {
            (None, ()): Engine(model, self._first_quarter)
        }
        self.audits: list[Audit] = []

    def variant(self, reform: Reform) -> Variant:
        """The scenario under a reform. The reference is a reform that has the scenario's name and changes nothing."""
        scenario = self._scenario
        scheme_class = SCHEMES[scenario.scheme]
        try:
            legislation = scheme_class.Law.parse(merged(scenario.law, reform.law), "[law]")
            economies = [scenario.economy, Economy.parse(merged(self._written_economy, reform.economy), "[economy]")]
            economy = load_economy(economies, scenario, scheme_class.is_civil_service, self._folder, self._reading)
            _check_legislation(legislation, reform, scenario)
        except InputError as error:
            if reform.name == scenario.name:
                raise
            raise messages.in_reform(reform.name, error) from None
        self.audits += economy.audits

        engine = self._engine(reform)
        scheme = scheme_class(legislation, economy.paths)
        costed_states = scenario.credited.states if scenario.credited else ()
        for key, states in {"[law] credited": scheme.credited_states, "[credited] states": costed_states}.items():
            for state in states:
                if state not in self._model.states:
                    raise messages.unknown_credited_state(state, self._model.states, key)
        return Variant(
            name=reform.name,
            legislation=legislation,
            scheme=scheme,
            economy=economy.paths,
            target=economy.target,
            behaviour=reform.retirement or scenario.retirement,
            engine=engine,
        )

    def _engine(self, reform: Reform) -> Engine:
        changes = (reform.grids, reform.reclassify)
        if changes not in self._engines:
            self._engines[changes] = self._new_engine(reform)
        return self._engines[changes]

    def _new_engine(self, reform: Reform) -> Engine:
        """The simulator of careers with the pay grids and the reclassifications of a reform."""
        model = self._model
        if not model.grids:
            raise messages.reform_needs_grades(reform.name)
        if reform.grids:
            model, audit = with_grids(model, self._folder / reform.grids, self._reading)
            self.audits.append(audit)

        moves = []
        for move in reform.reclassify:
            quarter = quarter_of_date(move.date)
            if quarter < self._first_quarter:
                raise messages.reclassified_before_start(reform.name)
            moves.append(
                Reclassification(
                    start=quarter,
                    origin=move.grade,
                    destination=move.to,
                    share=move.share,
                    forfeits=move.forfeits_active,
                )
            )
        return Engine(model, self._first_quarter, moves)


def _check_legislation(legislation: SchemeLegislation, reform: Reform, scenario: Scenario) -> None:
    """Refuse a change that would rewrite the past, or that is so late that its years must be calendar years."""
    for key, value in legislation:
        if not value:
            continue
        if key in _DATED_REFORMS and value.start <= scenario.start:
            raise messages.reform_starts_too_soon(key, scenario.start)
        if key.endswith(_BY_BIRTH_YEAR) and min(value) > scenario.horizon - _LOWEST_RETIREMENT_AGE:
            raise messages.cohort_beyond_horizon(key, min(value))
    keys_of_the_past = reform.law.keys() & _KEYS_OF_THE_PAST
    if scenario.scheme == "general" and keys_of_the_past:
        raise messages.reform_changes_the_past(min(keys_of_the_past))
