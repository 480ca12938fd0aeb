"""Loading a basis, and the files that it names. See docs/valuation.md."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any, NamedTuple

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.common.errors import InputError
from sojourn.common.files import PathLike
from sojourn.records.files.toml_files import read_toml
from sojourn.records.ias19.assumption_tables import read_curve
from sojourn.records.tables.opening import is_missing
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import FIELDS
from sojourn.simulation.ias19.basis.assumptions import Assumptions, Retirement
from sojourn.simulation.ias19.basis.discounting import Curve
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.basis.law_loading import (
    KEY_OF_LAW,
    ModelsByLaw,
    check_inflation_is_used,
    load_career_laws,
    load_compared_models,
    load_equivalent_models,
    load_future_level,
)
from sojourn.simulation.ias19.basis.matching import Matcher
from sojourn.simulation.ias19.basis.named_files import NamedFiles, names_a_bundle
from sojourn.simulation.ias19.basis.pay_level import FutureLevel
from sojourn.simulation.ias19.basis.plans import load_plan
from sojourn.simulation.ias19.messages import assumptions as messages
from sojourn.simulation.ias19.messages.pieces import ASSUMPTION_TITLES
from sojourn.simulation.legislation.tables import on_date, version_on
from sojourn.simulation.life_tables.age_rates import AgeRates
from sojourn.simulation.life_tables.mortality import AgeShift, closed, load_mortality

# A TOML file, or a dictionary of the same keys.
BasisSource = PathLike | Mapping[str, Any]
# A basis names its bundles by path, so those that come in memory are given one. Results show only its last part.
_PATH_OF_STUDY_LAWS = "<study>/laws.bundle"
_PATH_OF_BUNDLE_IN_MEMORY = "<memory>/laws.bundle"
# Stands for a law that is still to be fitted, while the rest of the basis is checked. Nothing is valued on it.
_PLACEHOLDER_RATE = 0.02


@dataclass(frozen=True, eq=False)
class LoadedBasis:
    """A basis, with everything that it names.

    Attributes:
        name: Its file's name, or "basis" for a dictionary.
        sha256: Its file's digest.
        basis: Its keys, as the user wrote them.
        assumptions: What the calculation uses.
        files: The tables and bundles that were read.
        replaced: For each key whose bundle gave way to other laws, the bundle that it names.
        pay_level: The general level of future pay rises, where salaries follow a law that knows its own.
        compared_models: For each law, every model of its bundle.
        equivalent_models: For each law in use, the other models that the data cannot tell from it.
    """

    name: str
    sha256: str | None
    basis: Basis
    assumptions: Assumptions
    files: NamedFiles
    replaced: Mapping[str, str]
    pay_level: FutureLevel | None
    compared_models: ModelsByLaw
    equivalent_models: ModelsByLaw

    @property
    def synthetic(self) -> bool:
        return self.basis.synthetic or self.files.synthetic

    @property
    def award_names(self) -> set[str]:
        """The names of the plans of long-service awards."""
        return {plan.name for plan in self.assumptions.plans if plan.is_award}

    def covariates(self, with_compared_models: bool) -> dict[str, bool]:
        """The further columns of the census that the laws read, and whether each holds labels and not numbers."""
        laws = list(self.assumptions.laws.fitted().values())
        if with_compared_models:
            laws += _all_models(self.compared_models)
        return _further_columns(laws)

    def covariates_of_alternatives(self) -> dict[str, bool]:
        """Likewise for the equivalent models. The census may lack these columns."""
        return _further_columns(_all_models(self.equivalent_models))


def _all_models(models_by_law: ModelsByLaw) -> list[FittedLaw]:
    return [model for models in models_by_law.values() for model in models.values()]


def _further_columns(laws: Iterable[FittedLaw]) -> dict[str, bool]:
    features = [feature for fitted in laws for feature in fitted.law.features]
    return {feature.name: bool(feature.levels) for feature in features if feature.name not in (*FIELDS, "pay")}


class _Substitution(NamedTuple):
    """A basis in which something stands for some of its bundles, and the bundle that each of those keys named."""

    basis: Basis
    replaced: dict[str, str]


def award_names_of(bases: Iterable[LoadedBasis]) -> set[str]:
    """The plans that are long-service awards at any of these dates."""
    return {name for loaded in bases for name in loaded.award_names}


def load_basis(
    source: BasisSource, reading: Reading, laws: Bundle | None = None, unfitted: Collection[str] = ()
) -> LoadedBasis:
    """Read a basis, and every table and bundle that it names.

    Args:
        source: The basis.
        reading: How its tables are read.
        laws: A bundle to use in place of those that the basis names, such as the one that a study has just fitted.
        unfitted: The laws that a study is still to fit, when it is only checked. Their bundles are not looked for.
    """
    if isinstance(source, Mapping):
        name = "basis"
        digest = None
        files = NamedFiles(Path(), reading)
        values = _with_bundle_named(source, files)
    else:
        name = Path(source).name
        files = NamedFiles(Path(source).parent, reading)
        values, digest = read_toml(Path(source), "basis")
    basis, replaced = _without_unfitted_laws(Basis.parse(values, name), unfitted)

    try:
        if laws:
            basis, replaced = _with_other_laws(basis, laws, files)
        future = load_future_level(basis, files)
        assumptions = _load_assumptions(basis, files, future.level if future else None)
        compared_models = load_compared_models(basis, files, future)
        check_inflation_is_used(basis, future, compared_models)
        equivalent_models = load_equivalent_models(basis, files, assumptions.laws)
    except InputError as error:
        raise messages.in_basis(name, error) from None
    return LoadedBasis(
        name=name,
        sha256=digest,
        basis=basis,
        assumptions=assumptions,
        files=files,
        replaced=replaced,
        pay_level=future,
        compared_models=compared_models,
        equivalent_models=equivalent_models,
    )


def _with_bundle_named(source: Mapping[str, Any], files: NamedFiles) -> dict[str, Any]:
    """The values of a dictionary, with a path in place of its Bundle. `files` keeps the bundle under that path."""
    values = dict(source)
    keys = [key for key in KEY_OF_LAW.values() if isinstance(values.get(key), Bundle)]
    if len({values[key].digest for key in keys}) > 1:
        raise messages.several_bundles_in_memory(keys)
    if keys:
        files.bundles[_PATH_OF_BUNDLE_IN_MEMORY] = values[keys[0]]
    return values | dict.fromkeys(keys, _PATH_OF_BUNDLE_IN_MEMORY)


def _without_unfitted_laws(basis: Basis, unfitted: Collection[str]) -> _Substitution:
    """Put a flat rate in place of each bundle that is still to be fitted, and drop the keys that would need it."""
    replaced = {}
    if "turnover" in unfitted and names_a_bundle(basis.turnover):
        replaced["turnover"] = basis.turnover
    if "salary" in unfitted and names_a_bundle(basis.salary_growth):
        replaced["salary_growth"] = basis.salary_growth
    if not replaced:
        return _Substitution(basis, replaced)

    changes: dict[str, object] = dict.fromkeys(replaced, _PLACEHOLDER_RATE)
    changes.update(promotion="none", compare=None, model={})
    if "salary_growth" in replaced:
        changes.update(inflation=None, pay_level=None)
    return _Substitution(basis.model_copy(update=changes), replaced)


def _with_other_laws(basis: Basis, laws: Bundle, files: NamedFiles) -> _Substitution:
    """Make each assumption that comes from a bundle come from `laws` instead, if they have it."""
    available = provenance_of(laws).retained
    replaced = {}
    for law_name, key in KEY_OF_LAW.items():
        if law_name in available and names_a_bundle(getattr(basis, key)):
            replaced[key] = getattr(basis, key)

    changes = {}
    if basis.promotion is None and names_a_bundle(basis.salary_growth):
        # The basis takes its promotions from the bundle of its salary law.
        if "promotion" in available:
            replaced["promotion"] = basis.salary_growth
        elif "salary" in available and _has_promotion_law(basis.salary_growth, files):
            # A new salary law must not lose the promotions that came with the one that it replaces.
            changes["promotion"] = basis.salary_growth
    basis = basis.model_copy(update=changes | dict.fromkeys(replaced, _PATH_OF_STUDY_LAWS))

    # A bundle that no key names any more is not an input of the valuation.
    still_named = (basis.turnover, basis.salary_growth, basis.promotion, basis.compare)
    files.bundles[_PATH_OF_STUDY_LAWS] = laws
    files.bundles = {name: bundle for name, bundle in files.bundles.items() if name in still_named}
    return _Substitution(basis, replaced)


def _has_promotion_law(salary_bundle: str, files: NamedFiles) -> bool:
    """Whether the bundle that `salary_growth` names exists, and has a promotion law."""
    if salary_bundle not in files.bundles and is_missing(files.folder / salary_bundle):
        return False
    return "promotion" in provenance_of(files.bundle("salary_growth", salary_bundle)).retained


def _load_assumptions(basis: Basis, files: NamedFiles, pay_level: float | None) -> Assumptions:
    """Turn the keys of a basis into the objects that the calculation uses."""
    discount = _load_curve(basis, files)
    mortality = _load_life_table(basis.mortality, basis.age_shift, files)
    annuity_mortality = mortality
    if basis.annuity_mortality:
        annuity_mortality = _load_life_table(basis.annuity_mortality, basis.annuity_age_shift, files)
        annuity_mortality = replace(annuity_mortality, title=ASSUMPTION_TITLES["annuity_mortality"])
    retirement = Retirement(
        # The only word that `retirement_age` may hold is "full-rate".
        age=None if isinstance(basis.retirement_age, str) else basis.retirement_age,
        career_start=basis.career_start_age,
        legislation=basis.pension_law or version_on(basis.valuation_date, "enacted"),
        long_careers=basis.long_careers,
    )
    return Assumptions(
        plans=tuple(load_plan(terms, files) for terms in basis.plans()),
        attribution=basis.attribution,
        discount=discount,
        laws=load_career_laws(basis, files, pay_level),
        mortality=mortality,
        annuity_mortality=closed(annuity_mortality) if basis.annuity else annuity_mortality,
        retirement=retirement,
        charges=basis.employer_charges,
        levy=float(on_date("indemnity_levy", basis.valuation_date)["rate"]),
        mid_year=basis.benefit_timing == "mid-year",
        matcher=Matcher(basis.fallback),
    )


def _load_curve(basis: Basis, files: NamedFiles) -> Curve:
    if not isinstance(basis.discount_rate, str):
        return Curve.flat(basis.discount_rate)
    table = read_curve(files.path("discount_rate", basis.discount_rate), files.reading)
    files.record(table.audit)
    return Curve(maturities=table.rows["maturity"].to_numpy(), rates=table.rows["rate"].to_numpy())


def _load_life_table(name: str, shift: AgeShift, files: NamedFiles) -> AgeRates:
    table, audit = load_mortality(name, shift, files.folder, files.reading)
    files.record(audit)
    return table
