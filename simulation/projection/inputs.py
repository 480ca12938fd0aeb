"""Reading and checking a scenario, and all the files that it names."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.bundle.combining import stand_in
from sojourn.common.errors import InputError
from sojourn.common.files import PathLike
from sojourn.common.months import MONTHS_A_QUARTER, quarter_number
from sojourn.common.notices import Notice, Progress
from sojourn.records.audit import Audit
from sojourn.records.files.sources import Source
from sojourn.records.files.toml_files import read_toml
from sojourn.settings.careers import PanelReading
from sojourn.settings.projection import Scenario
from sojourn.settings.reading import Reading
from sojourn.simulation.careers.entrants import check_entrants
from sojourn.simulation.careers.model import Model, model_of, with_grids
from sojourn.simulation.careers.population import MAX_PEOPLE
from sojourn.simulation.legislation.standing import Parameter, merged_parameters
from sojourn.simulation.pensions.history import NEVER
from sojourn.simulation.pensions.schemes import SCHEMES
from sojourn.simulation.projection.messages import scenarios as messages
from sojourn.simulation.projection.people.deaths import DeathModel
from sojourn.simulation.projection.people.entrants import Entrants, entrants_like, simulated_entrants_a_year
from sojourn.simulation.projection.people.life_tables import load_death_model
from sojourn.simulation.projection.people.population import (
    Population,
    load_civil_servants,
    load_pensioners,
    load_workers,
)
from sojourn.simulation.projection.variants import Variant, load_variants

# A TOML file, or a dictionary of the same keys.
ScenarioSource = PathLike | Mapping[str, Any]
# In a dictionary, these keys may hold the thing itself, of this type, in place of a path.
_OBJECTS_IN_PLACE_OF_PATHS = {"laws": Bundle, "population": pd.DataFrame, "pensioners": pd.DataFrame}
# The civil service needs these laws of careers besides that of states.
_CIVIL_LAWS = ("invalidity", "grade")


@dataclass(frozen=True, eq=False)
class Assumptions:
    """All that it takes to project any block of people. Each worker process is sent it once.

    Attributes:
        scenario: The scenario, as checked.
        variants: The reference, then each reform, then the reference without credited periods if they are costed.
        deaths: Mortality and reversion.
        entrants: How those who join are drawn.
    """

    scenario: Scenario
    variants: tuple[Variant, ...]
    deaths: DeathModel
    entrants: Entrants

    @property
    def reference(self) -> Variant:
        return self.variants[0]

    @property
    def legal_parameters(self) -> list[Parameter]:
        """Those that any variant applies."""
        return merged_parameters(parameter for variant in self.variants for parameter in variant.scheme.parameters)


@dataclass(frozen=True, eq=False)
class Inputs:
    """A scenario and its files, read and checked.

    Attributes:
        assumptions: What applies to everybody.
        population: The members at the start.
        pensioners: Those who are already paid, or None if there is no such file.
        entrants_a_year: The number of entrants who are simulated for each year.
        audits: The account of each file: the members, then any pensioners, then the tables of assumptions.
        rejected: The rejected rows of the members and of any pensioners, by the name of the table that lists them.
        notices: The warnings about the files.
        digests: The name and SHA-256 of each input, for the summary.
        synthetic: Whether any input is synthetic.
    """

    assumptions: Assumptions
    population: Population
    pensioners: pd.DataFrame | None
    entrants_a_year: int
    audits: list[Audit]
    rejected: dict[str, pd.DataFrame]
    notices: list[Notice]
    digests: list[dict[str, Any]]
    synthetic: bool

    @property
    def scenario(self) -> Scenario:
        return self.assumptions.scenario

    @property
    def people_audits(self) -> list[Audit]:
        """The accounts of the members, and of any pensioners."""
        return self.audits[: len(self.rejected)]

    @property
    def table_audits(self) -> list[Audit]:
        """The accounts of the pay grids, the economic paths and the life table."""
        return self.audits[len(self.rejected) :]

    @property
    def simulated_entrants(self) -> int:
        return self.entrants_a_year * (self.scenario.horizon - self.scenario.start)

    @property
    def simulated_people(self) -> int:
        """The expected number of people who are simulated in one replication.

            people = share sampled × (members + pensioners) + simulated entrants a year × (horizon − start)

        It is rounded to a whole number.
        """
        in_files = len(self.population.members)
        if self.pensioners is not None:
            in_files += len(self.pensioners)
        return round(in_files * self.scenario.sample) + self.simulated_entrants


class _ScenarioFile(NamedTuple):
    """A scenario as the user gave it.

    Attributes:
        name: What messages call it.
        folder: What its paths are relative to.
        written: Its keys and values, unchecked.
        sha256: The digest of the file; None for a dictionary.
    """

    name: str
    folder: Path
    written: Mapping[str, Any]
    sha256: str | None

    def holds_object(self, key: str) -> bool:
        return isinstance(self.written.get(key), _OBJECTS_IN_PLACE_OF_PATHS[key])

    def people(self, key: str, path: str) -> Source:
        """The DataFrame that a key holds, or else its file."""
        return self.written[key] if self.holds_object(key) else self.folder / path


class _Rules(NamedTuple):
    """The laws of careers and the variants, with the account of the files that were read for them."""

    bundle: Bundle
    model: Model
    variants: tuple[Variant, ...]
    has_entrants: bool
    audits: list[Audit]


def load_inputs(source: ScenarioSource, reading: Reading, progress: Progress, bundle: Bundle | None = None) -> Inputs:
    """Read a scenario and its files. A `bundle` stands in for the laws that it names.

    The population is the slow part, so everything that can be refused without it is refused first.

    The result holds the members, any pensioners, the mortality, the way of drawing entrants, and the variants: the
    scenario, each of its reforms and, with [credited], the scenario without credited periods. It is refused if one
    replication would simulate over 20 million people:

        people = share sampled × (members + pensioners) + simulated entrants a year × (horizon − start)
    """
    file = _open_scenario(source)
    notices = [stand_in(file.name, {"laws": str(file.written.get("laws"))})] if bundle else []
    scenario = _parse_scenario(file)
    try:
        rules = _load_rules(file, scenario, reading, bundle)
    except InputError as error:
        raise messages.in_scenario(file.name, error) from None

    progress(messages.READING_THE_POPULATION)
    population = _load_population(file, scenario, rules.model, reading)
    deaths, life_table_audit = load_death_model(
        scenario.mortality, scenario.reversion, population.categories, file.folder, reading
    )
    provenance = provenance_of(rules.bundle)
    notices += [*population.notices, *provenance.serious_notices("transitions")]
    audits = [population.audit]
    rejected = {"rejected": population.rejected}
    pensioners = None
    if scenario.pensioners:
        pensioners_source = file.people("pensioners", scenario.pensioners)
        pensioners = load_pensioners(pensioners_source, scenario.start, population.categories, reading)
        notices += pensioners.notices
        audits.append(pensioners.audit)
        rejected["rejected_pensioners"] = pensioners.rejected
    audits += rules.audits
    if life_table_audit:
        audits.append(life_table_audit)

    members = population.members
    entrants = entrants_like(members, rules.model, scenario.earnings, _end_of_careers(scenario))
    inputs = Inputs(
        assumptions=Assumptions(scenario=scenario, variants=rules.variants, deaths=deaths, entrants=entrants),
        population=population,
        pensioners=pensioners.people if pensioners else None,
        entrants_a_year=simulated_entrants_a_year(members, rules.model, scenario) if rules.has_entrants else 0,
        audits=audits,
        rejected=rejected,
        notices=notices,
        digests=_digests(file, scenario, rules.bundle, audits),
        synthetic=scenario.synthetic or provenance.synthetic or any(audit.synthetic for audit in audits),
    )
    if inputs.simulated_people > MAX_PEOPLE:
        raise messages.too_many_people(file.name, inputs.simulated_people, MAX_PEOPLE)
    return inputs


def without_reforms(inputs: Inputs) -> Inputs:
    """The same inputs, with the reference as their only variant."""
    scenario = inputs.scenario.model_copy(update={"reform": (), "credited": None})
    assumptions = replace(inputs.assumptions, scenario=scenario, variants=(inputs.assumptions.reference,))
    return replace(inputs, assumptions=assumptions)


def _open_scenario(source: ScenarioSource) -> _ScenarioFile:
    if isinstance(source, Mapping):
        return _ScenarioFile(name="scenario", folder=Path(), written=source, sha256=None)
    path = Path(source)
    written, sha256 = read_toml(path, "scenario")
    return _ScenarioFile(name=path.name, folder=path.parent, written=written, sha256=sha256)


def _parse_scenario(file: _ScenarioFile) -> Scenario:
    # The model of a scenario takes only paths, so an object is checked under this name.
    placeholders = {key: "given" for key in _OBJECTS_IN_PLACE_OF_PATHS if file.holds_object(key)}
    scenario = Scenario.parse({**file.written, **placeholders}, file.name)
    if scenario.scheme not in SCHEMES:
        raise messages.unknown_scheme(file.name, scenario.scheme, list(SCHEMES))
    return scenario


def _load_rules(file: _ScenarioFile, scenario: Scenario, reading: Reading, bundle: Bundle | None) -> _Rules:
    """Read the laws of careers, with the scenario's pay grids in place of their own, and build the variants.

    The laws are `bundle` if it is given, or else those that the scenario names. The variants are the scenario, each of
    its reforms, and the scenario without credited periods if these are costed. `has_entrants` is false only if every
    variant asks for zero entrants in all years. The audits account for the rows of each file that was read.
    """
    if bundle is None:
        bundle = file.written["laws"] if file.holds_object("laws") else load_bundle(file.folder / scenario.laws)
    model = model_of(bundle, scenario.laws)
    _check_laws_suit_scheme(model, scenario)
    audits = []
    if scenario.grids:
        model, audit = with_grids(model, file.folder / scenario.grids, reading)
        audits.append(audit)

    variants, variant_audits = load_variants(scenario, file.written["economy"], model, file.folder, reading)
    has_entrants = any(variant.has_entrants for variant in variants)
    if has_entrants and model.grids:
        check_entrants(model)
    return _Rules(
        bundle=bundle, model=model, variants=variants, has_entrants=has_entrants, audits=audits + variant_audits
    )


def _check_laws_suit_scheme(model: Model, scenario: Scenario) -> None:
    """The civil service needs its own model and no [earnings]. Any other scheme needs [earnings] and a plain panel."""
    if not SCHEMES[scenario.scheme].is_civil_service:
        if model.grids or not scenario.earnings:
            raise messages.earnings_mismatch()
        return
    if not model.grids:
        raise messages.laws_without_grids(scenario.laws, scenario.scheme)
    for law in _CIVIL_LAWS:
        if law not in model.laws:
            raise messages.career_law_missing(scenario.laws, law, scenario.scheme)
    if scenario.earnings:
        raise messages.earnings_mismatch()


def _end_of_careers(scenario: Scenario) -> int:
    """The first quarter in which no career is simulated, counted from the first quarter of 1970.

    It is the first of the year after the horizon. With [credited], cohorts are followed for life, so it is the quarter
    of NEVER, January 2240.
    """
    if scenario.credited:
        return NEVER // MONTHS_A_QUARTER
    return quarter_number(scenario.horizon + 1)


def _load_population(file: _ScenarioFile, scenario: Scenario, model: Model, reading: Reading) -> Population:
    source = file.people("population", scenario.population)
    panel_reading = PanelReading(**{key: getattr(reading, key) for key in Reading.model_fields})
    until = _end_of_careers(scenario)
    if scenario.earnings:
        return load_workers(source, model, scenario.earnings, scenario.start, until, panel_reading)
    return load_civil_servants(source, model, scenario.start, until, panel_reading)


def _digests(file: _ScenarioFile, scenario: Scenario, bundle: Bundle, audits: list[Audit]) -> list[dict[str, Any]]:
    # A file that several variants read is listed once.
    files = {audit.sha256: audit.recorded() for audit in audits}
    return [
        {"name": file.name, "sha256": file.sha256},
        {"name": Path(scenario.laws).name, "sha256": bundle.digest},
        *files.values(),
    ]
