"""`diff`: what changed from one bundle to another, and what each law's change is worth."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Any

import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import combine, command_of, retaining, uses_of
from sojourn.bundle.comparing import changed_uses, changes_table
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress, quiet
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.records.files.sources import Source
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.projection import ProjectSettings
from sojourn.settings.reserves import ReserveSettings
from sojourn.simulation.ias19.loading import BasisSource, load_basis
from sojourn.simulation.ias19.valuation import value_with
from sojourn.simulation.projection.job import ScenarioSource, load_inputs, without_reforms
from sojourn.simulation.projection.projection import projected
from sojourn.simulation.reserves.valuation import reserve_with

ENDS = ("old", "total", "new")


@dataclass(frozen=True, eq=False)
class Diff(Result):
    """The result of `diff`.

    In `worth`, each measure has its old amount, each law's change, their total, and the new. Where a law is one of
    several models, its change is also split into the effect of `new_data` and that of a `new_family`.
    """

    changes: pd.DataFrame = field(repr=False)
    worth: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]

    def _shown(self) -> pd.DataFrame:
        return self.worth if len(self.worth) else self.changes

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"changes": self.changes, "worth": self.worth}

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        if self.worth.empty:
            return "Largest gap", self.changes.query("kind == 'law'").set_index("name")[["largest_gap"]]
        steps = self.worth[~self.worth["line"].isin(ENDS)]
        return "Change, over the old amount", steps.pivot(index="line", columns="measure", values="share")


class _NothingToPrice(InputError):
    pass


@dataclass(frozen=True)
class Measure:
    """`amounts` values the same records under a bundle, of which it reads the laws of one `command`."""

    command: str
    amounts: Callable[[Bundle], dict[str, float]]
    notices: tuple[Notice, ...] = ()


@dataclass(frozen=True)
class _Step:
    """The amounts once one more law is the new one, and the part of its change that is due to a new `family`.

    That part is None for laws that have no families. It is `unsplit` if neither bundle has the other's.
    """

    name: str
    amounts: dict[str, float]
    family: dict[str, float] | None = None
    unsplit: bool = False


def reserves(claims: Source, settings: ReserveSettings) -> Measure:
    """An adopted reading is left out: found in one fit and not in the other, it would pass for a change of law."""
    plain = settings.model_copy(update={"quantiles": (), "payments": None, "adopt": ()})
    text = Phrase(
        "The laws are compared on the reserve without --adopt {codes}. That reading belongs to each extract, and the "
        "reserve's alternatives.csv prices it.",
        "Les lois sont comparées sur la provision sans --adopt {codes}. Cette lecture est propre à chaque extraction, "
        "et le fichier alternatives.csv de la provision la chiffre.",
        codes=",".join(settings.adopt),
    )

    def amounts(bundle: Bundle) -> dict[str, float]:
        result = reserve_with(bundle, claims, plain, with_alternatives=False).result
        return {"reserve": result.total} | {"claims_not_valued": result.summary["not_valued"]}

    return Measure("maintenance", amounts, (Notice("not-adopted", text),) if settings.adopt else ())


def obligation(census: Source, basis: BasisSource, settings: ValueSettings) -> Measure:
    plain = settings.model_copy(update={"sensitivities": False, "explain": (), "opening_basis": None})

    def amounts(bundle: Bundle) -> dict[str, float]:
        if not load_basis(basis, plain, bundle).replaced:
            raise _NothingToPrice("The basis takes none of its assumptions from these laws.")
        summary = value_with(census, basis, plain, quiet, laws=bundle, with_alternatives=False).result.summary
        return {name: summary[name] for name in ("dbo", "service_cost")}

    return Measure("workforce", amounts)


def flows(scenario: ScenarioSource, settings: ProjectSettings) -> Measure:
    """Summed to the horizon, in constant prices. Every run has the same draws."""

    def amounts(bundle: Bundle) -> dict[str, float]:
        table = projected(without_reforms(load_inputs(scenario, settings, quiet, bundle)), settings, quiet).result.flows
        return {name: float(table[f"{name}_constant"].sum()) for name in ("pensions", "contributions")}

    return Measure("transitions", amounts)


def diff_with(
    old: Bundle, new: Bundle, measures: Sequence[Measure], progress: Progress, lenient: bool = False
) -> tuple[Diff, list[Notice]]:
    """If `lenient`, records that cannot be valued under both bundles give a warning."""
    rows, notices, changed = [], [], changed_uses(old, new)
    for measure in measures:
        try:
            found = list(_steps(old, new, changed, measure, progress))
        except InputError as error:
            if not (lenient or isinstance(error, _NothingToPrice)):
                raise
            text = Phrase(
                "The change in the laws of {command} is not priced. {why}",
                "Le changement des lois de {command} n'est pas chiffré. {why}",
                command=measure.command,
                why=str(error),
            )
            notices.append(Notice("not-priced", text))
            continue
        for name in found[0].amounts:
            if name != "claims_not_valued" or any(step.amounts[name] for step in found):
                rows += _lines(name, found)
        notices += measure.notices
        notices += [_not_split(step.name) for step in found if step.unsplit]
    figures = ["amount", "share", "new_data", "new_family"]
    worth = pd.DataFrame(rows, columns=["measure", "line", *figures]).astype(dict.fromkeys(figures, float))
    result = Diff(changes_table(old, new), worth, tuple(map(str, notices)))
    return result._labelled(provenance_of(old).synthetic or provenance_of(new).synthetic), notices


def _lines(measure: str, steps: Sequence[_Step]) -> list[dict[str, Any]]:
    first = steps[0].amounts[measure]
    last = steps[-1].amounts[measure]
    laws: list[dict[str, Any]] = []
    for before, step in pairwise(steps):
        line: dict[str, Any] = {"line": step.name, "amount": step.amounts[measure] - before.amounts[measure]}
        if step.family is not None:
            line |= {"new_data": line["amount"] - step.family[measure], "new_family": step.family[measure]}
        laws.append(line)
    total: dict[str, Any] = {"line": "total", "amount": last - first}
    if all(step.family is not None for step in steps[1:]):
        total |= {name: sum(line[name] for line in laws) for name in ("new_data", "new_family")}
    lines = [{"line": "old", "amount": first}, *laws, total, {"line": "new", "amount": last}]
    return [line | {"measure": measure, "share": line["amount"] / first if first else None} for line in lines]


def _steps(old: Bundle, new: Bundle, changed: list[str], measure: Measure, progress: Progress) -> Iterator[_Step]:
    """The amounts as each law in turn becomes the new one. One that cannot work beside the old ones joins the next."""
    before, after = ([use for use in uses_of(each) if command_of(use) == measure.command] for each in (old, new))
    if not before or not after:
        raise _NothingToPrice(f"The {'new' if before else 'old'} bundle has none.")
    progress(f"Pricing the old laws of {measure.command}")
    amounts, sources, waiting = measure.amounts(old), dict.fromkeys(before, old), []
    yield _Step("old", amounts)
    same_family = dict.fromkeys(amounts, 0.0) if measure.command == "workforce" else None
    uses = list(dict.fromkeys([*after, *before]))
    last = next((use for use in reversed(uses) if use in changed), None)
    for use in uses:
        if use not in changed:
            yield _Step(use, amounts, same_family)
            continue
        progress(f"Pricing the new {use}")
        sources = {name: each for name, each in (sources | {use: new}).items() if each is old or name in after}
        waiting.append(use)
        earlier = amounts
        try:
            amounts = measure.amounts(new if use == last else combine(sources))
        except InputError:
            if use == last:
                raise
            continue
        step = _Step(" + ".join(waiting), amounts, same_family)
        if same_family and any(_has_a_new_family(old, new, each) for each in waiting):
            family = _family_effect(old, new, use, sources, measure, earlier, amounts) if waiting == [use] else None
            step = replace(step, family=family, unsplit=family is None)
        yield step
        waiting = []


def _has_a_new_family(old: Bundle, new: Bundle, use: str) -> bool:
    before = provenance_of(old).retained.get(use)
    after = provenance_of(new).retained.get(use)
    return before is not None and after is not None and before != after


def _family_effect(
    old: Bundle,
    new: Bundle,
    use: str,
    sources: Mapping[str, Bundle],
    measure: Measure,
    before: dict[str, float],
    after: dict[str, float],
) -> dict[str, float] | None:
    """The new family against the old, both fitted on the new data; or failing that, both on the old."""
    old_family = provenance_of(old).retained[use]
    new_family = provenance_of(new).retained[use]
    # The census may lack a column that only the other fit of a family reads.
    with suppress(InputError):
        if old_family in new.laws:
            between = measure.amounts(retaining(combine(sources), use, old_family))
            return {name: after[name] - between[name] for name in after}
        if new_family in old.laws:
            between = measure.amounts(retaining(combine({**sources, use: old}), use, new_family))
            return {name: between[name] - before[name] for name in after}
    return None


def _not_split(law: str) -> Notice:
    text = Phrase(
        "The family of {law} has changed, but its effect is not told from that of the data: no family could be valued "
        "on both years' data. Add last year's to --models.",
        "La famille de {law} a changé, sans que son effet soit séparé de celui des données : aucune famille n'a pu "
        "être évaluée sur les données des deux années. Ajoutez celle de l'an passé à --models.",
        law=law,
    )
    return Notice("not-split", text)
