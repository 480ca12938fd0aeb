"""A scenario, read and checked: all that a worker needs, and the shards of people that it is given."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, load_bundle, provenance_of
from sojourn.bundle.combining import stand_in
from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice, Progress
from sojourn.records.audit import Audit
from sojourn.records.careers.periods import QUARTERS
from sojourn.records.files.toml_files import read_toml
from sojourn.records.pensions.pensioners import read_pensioners
from sojourn.settings.base import Settings
from sojourn.settings.careers import PanelReading
from sojourn.settings.projection import Behaviour, Economy, Reform, Scenario, merged
from sojourn.settings.reading import Reading
from sojourn.simulation.careers.draws import keys_of, salted, uniform
from sojourn.simulation.careers.engine import Engine, Model, Reclassification, model_of
from sojourn.simulation.careers.people import check_entrants
from sojourn.simulation.careers.simulation import MAX_PEOPLE, with_grids
from sojourn.simulation.pensions.paths import Numbers, paths_of
from sojourn.simulation.pensions.scheme import NEVER, Scheme, Setting
from sojourn.simulation.pensions.schemes import SCHEMES
from sojourn.simulation.projection.lives import Lives, lives_of
from sojourn.simulation.projection.population import Population, Recruiter, civil_servants, with_births, workers

ScenarioSource = PathLike | Mapping[str, Any]
UNCREDITED = "without credited periods"
SHARD, _FEWEST_ENTRANTS, _CAREER = 8192, 50, 45


@dataclass(frozen=True, eq=False)
class Variant:
    """The scenario or one of its reforms. Those with the same `engine` share their careers."""

    name: str
    scheme: Scheme
    setting: Setting
    numbers: Numbers
    behaviour: Behaviour
    engine: Engine
    uncredited: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Job:
    scenario: Scenario
    variants: tuple[Variant, ...]
    lives: Lives
    recruiter: Recruiter


@dataclass(frozen=True, eq=False)
class Shard:
    """Some `members` or `pensioners`, or else entrants: a row of `joining` is their year and their number in it."""

    replication: int
    members: pd.DataFrame | None = None
    pensioners: pd.DataFrame | None = None
    joining: np.ndarray | None = None


@dataclass(frozen=True, eq=False)
class Inputs:
    job: Job
    population: Population
    pensioners: pd.DataFrame | None
    entrants: int
    audits: list[Audit]
    rejected: dict[str, pd.DataFrame]
    notices: list[Notice]
    digests: list[dict[str, Any]]
    synthetic: bool

    def count(self) -> int:
        """Of the people in one replication."""
        scenario, files = (
            self.job.scenario,
            len(self.population.members) + (0 if self.pensioners is None else len(self.pensioners)),
        )
        return round(files * scenario.sample) + self.entrants * (scenario.horizon - scenario.start)

    def shards(self) -> Iterator[Shard]:
        """The same whatever the workers. People of an age go together, since their careers are as long."""
        scenario = self.job.scenario
        for replication in range(scenario.replications):
            for kind, people in (("members", self.population.members), ("pensioners", self.pensioners)):
                if people is None or people.empty:
                    continue
                keys, weights = people["_key"].to_numpy(), people["_weight"].to_numpy()
                rows = np.flatnonzero(uniform(salted(keys, scenario.seed, replication), "sample") < scenario.sample)
                if not weights[rows].any():
                    raise InputError(f"sample = {scenario.sample} leaves none of the {kind}.")
                rows, scale = (
                    rows[np.lexsort((keys[rows], people["birth_month"].to_numpy()[rows]))],
                    weights.sum() / weights[rows].sum(),
                )
                for start in range(0, len(rows), SHARD):
                    part = people.iloc[rows[start : start + SHARD]].reset_index(drop=True)
                    yield Shard(replication, **{kind: part.assign(_weight=part["_weight"] * scale)})
            total = self.entrants * (scenario.horizon - scenario.start)
            for start in range(0, total, SHARD):
                years, numbers = np.divmod(np.arange(start, min(start + SHARD, total)), self.entrants)
                yield Shard(replication, joining=np.column_stack([scenario.start + 1 + years, numbers]))


def load_inputs(source: ScenarioSource, reading: Reading, progress: Progress, bundle: Bundle | None = None) -> Inputs:
    """Everything that can be refused is, before the population is read. `bundle` stands for the scenario's laws."""
    if isinstance(source, Mapping):
        name, folder, values, digest = "scenario", Path(), dict(source), None
    else:
        name, folder = Path(source).name, Path(source).parent
        values, digest = read_toml(Path(source), "scenario")
    standing = [stand_in(name, {"laws": str(values.get("laws"))})] if bundle else []
    frames = {key: values[key] for key in ("population", "pensioners") if isinstance(values.get(key), pd.DataFrame)}
    bundle = bundle or (values["laws"] if isinstance(values.get("laws"), Bundle) else None)
    scenario = Scenario.parse(
        values | dict.fromkeys([*frames, *["laws"] * isinstance(values.get("laws"), Bundle)], "given"), name
    )
    if scenario.scheme not in SCHEMES:
        raise InputError(
            f"{name}: there is no scheme '{scenario.scheme}'.{nearest(scenario.scheme, SCHEMES)} There are "
            f"{quoted(SCHEMES)}."
        )
    audits: list[Audit] = []
    try:
        bundle = bundle or load_bundle(folder / scenario.laws)
        model = _model(bundle, scenario, folder, reading, audits)
        variants = _variants(scenario, values["economy"], model, folder, reading, audits)
        joining = any(each.numbers.kind != "entrants" or each.numbers.values.any() for each in variants)
        if joining and model.grids:
            check_entrants(model)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None

    progress("Reading the population")
    until, sources = (
        (NEVER // 3 if scenario.credited else (scenario.horizon + 1 - 1970) * 4),
        {key: frames.get(key, folder / (getattr(scenario, key) or "")) for key in ("population", "pensioners")},
    )
    panel = PanelReading(**{key: getattr(reading, key) for key in Reading.model_fields})
    if scenario.earnings:
        population = workers(sources["population"], model, scenario.earnings, scenario.start, until, panel)
    else:
        population = civil_servants(sources["population"], model, scenario.start, until, panel)
    lives, audit = lives_of(scenario.mortality, scenario.reversion, population.categories, folder, reading)
    audits, rejected, notices, pensioners = (
        [population.audit, *audits, *filter(None, [audit])],
        {"rejected": population.rejected},
        [*standing, *population.notices, *provenance_of(bundle).serious_notices("transitions")],
        None,
    )
    if scenario.pensioners:
        today = QUARTERS.last_days(np.array((scenario.start - 1970) * 4 + 3))
        own = reading.model_copy(update={"column": {}, "sheet": None})
        pensioners, audit, rejected["rejected_pensioners"], doubts = read_pensioners(
            sources["pensioners"], float(today), population.categories, own
        )
        pensioners = with_births(pensioners).assign(
            _key=salted(keys_of(pensioners.pop("_id").astype(str).to_numpy()), "pensioner"),
            _category=pensioners["category"].cat.codes,
        )
        audits.insert(1, audit)
        notices += doubts
    job = Job(scenario, variants, lives, Recruiter(model, until, scenario.earnings).like(population.members))
    digests = [{"name": name, "sha256": digest}, {"name": Path(scenario.laws).name, "sha256": bundle.digest}]
    digests += {audit.sha256: audit.recorded() for audit in audits}.values()
    synthetic = scenario.synthetic or provenance_of(bundle).synthetic or any(audit.synthetic for audit in audits)
    inputs = Inputs(
        job,
        population,
        pensioners,
        _entrants(job, population) * joining,
        audits,
        rejected,
        notices,
        digests,
        synthetic,
    )
    if inputs.count() > MAX_PEOPLE:
        raise InputError(
            f"{name} would simulate {inputs.count():,} people at a time; the limit is {MAX_PEOPLE:,}. Lower sample."
        )
    return inputs


def without_reforms(inputs: Inputs) -> Inputs:
    scenario = inputs.job.scenario.model_copy(update={"reform": (), "credited": None})
    return replace(inputs, job=replace(inputs.job, scenario=scenario, variants=inputs.job.variants[:1]))


def _entrants(job: Job, population: Population) -> int:
    """How many are simulated for each year: about as many as join, at the weight of a member."""
    law, members = job.recruiter.model.entrants, population.members
    working = members["birth_month"] > (job.scenario.start - 1970 - 65) * 12
    return max(int(np.ceil((law.rate if law else 1 / _CAREER) * working.sum() * job.scenario.sample)), _FEWEST_ENTRANTS)


def _model(bundle: Bundle, scenario: Scenario, folder: Path, reading: Reading, audits: list[Audit]) -> Model:
    model, civil = model_of(bundle, scenario.laws), SCHEMES[scenario.scheme].civil
    if civil and not model.grids:
        raise InputError(
            f"{scenario.laws} lacks the law careers.grids, which the {scenario.scheme} needs. Fit it with --model "
            f"civil-service."
        )
    if civil and (absent := [name for name in ("invalidity", "grade") if name not in model.laws]):
        raise InputError(f"{scenario.laws} lacks the law careers.{absent[0]}, which the {scenario.scheme} needs.")
    if civil == bool(scenario.earnings) or (model.grids and not civil):
        raise InputError("[earnings], with the laws of an ordinary panel, goes with every scheme but the cnracl.")
    if scenario.grids:
        model, audit = with_grids(model, folder / scenario.grids, reading)
        audits.append(audit)
    return model


def _variants(
    scenario: Scenario, economy: Mapping[str, Any], model: Model, folder: Path, reading: Reading, audits: list[Audit]
) -> tuple[Variant, ...]:
    kind, origin = SCHEMES[scenario.scheme], (scenario.start + 1 - 1970) * 4
    variants: list[Variant] = []
    engines = {(None, ()): Engine(model, origin)}
    for reform in (Reform(name=scenario.name), *scenario.reform):
        where = f"the reform '{reform.name}', " if variants else ""
        law = kind.Law.parse(merged(scenario.law, reform.law), f"{where}[law]")
        own = Economy.parse(merged(economy, reform.economy), f"{where}[economy]")
        try:
            setting, numbers = paths_of([scenario.economy, own], scenario, kind.civil, folder, reading, audits)
            _check_law(law, reform, scenario)
        except InputError as error:
            raise InputError(f"{where}{error}") from None
        careers: Any = (reform.grids, reform.reclassify)
        if careers not in engines:
            engines[careers] = _engine(reform, model, origin, folder, reading, audits)
        scheme = kind(law, setting)
        for state in (*scheme.states, *(scenario.credited.states if scenario.credited else ())):
            if state not in model.states:
                raise InputError(
                    f"'{state}' is credited, but is not a state.{nearest(state, model.states)} The laws have "
                    f"{quoted(model.states)}."
                )
        variants.append(
            Variant(reform.name, scheme, setting, numbers, reform.retirement or scenario.retirement, engines[careers])
        )
    if scenario.credited:
        if scenario.credited.flat_wage is None and variants[0].scheme.flat_wage is None:
            raise InputError(f"[credited] needs flat_wage for the {scenario.scheme}.")
        variants.append(replace(variants[0], name=UNCREDITED, uncredited=scenario.credited.states))
    return tuple(variants)


def _check_law(law: Settings, reform: Reform, scenario: Scenario) -> None:
    for key, value in law:
        if key in ("bonuses", "points") and value and value.start <= scenario.start:
            raise InputError(f"{key} must start after {scenario.start}.")
        if key.endswith(("_age", "_limit", "_quarters", "_factor")) and value and min(value) > scenario.horizon - 50:
            raise InputError(f"{key} is by year of birth, and nobody born from {min(value)} retires by the horizon.")
    if (
        fixed := reform.law.keys() & {"minimum_wage", "ceiling", "average_wage"}
        if scenario.scheme == "general"
        else None
    ):
        raise InputError(f"{min(fixed)} describes the past as well as the future, so a reform cannot change it.")


def _engine(reform: Reform, model: Model, origin: int, folder: Path, reading: Reading, audits: list[Audit]) -> Engine:
    if not model.grids:
        raise InputError(f"The reform '{reform.name}' changes grades or pay grids, which only the cnracl has.")
    if reform.grids:
        model, audit = with_grids(model, folder / reform.grids, reading)
        audits.append(audit)
    quarters = [(each.date.year - 1970) * 4 + (each.date.month - 1) // 3 for each in reform.reclassify]
    if min(quarters, default=origin) < origin:
        raise InputError(f"The reform '{reform.name}' reclassifies before the projection starts.")
    moves = [
        Reclassification(quarter, each.grade, each.to, each.share, each.forfeits_active)
        for quarter, each in zip(quarters, reform.reclassify, strict=True)
    ]
    return Engine(model, origin, moves)
