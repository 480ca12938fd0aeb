"""Reading a basis and the files that it names."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, Literal

import numpy as np

from sojourn.bundle.archive import Bundle, companion_of, load_bundle, provenance_of
from sojourn.bundle.combining import models_of
from sojourn.bundle.companions import PAY_LEVELS
from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.errors import InputError, nearest
from sojourn.common.files import PathLike
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.files.sources import split_sheet
from sojourn.records.files.toml_files import read_toml
from sojourn.records.tables.keyed_tables import close_table, open_table, within
from sojourn.records.tables.keys import Keys
from sojourn.settings.basis import AnnuityPlan, AwardPlan, Basis, IndemnityPlan
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import FIELDS, LawName
from sojourn.simulation.age_rates import AGES, AgeRates
from sojourn.simulation.ias19.assumptions import Assumptions, Plan, Retirement
from sojourn.simulation.ias19.careers import CareerLaws, Rule
from sojourn.simulation.ias19.discounting import Curve, read_curve
from sojourn.simulation.ias19.fitted import Fitted, fitted_law
from sojourn.simulation.ias19.formulas import scale_of
from sojourn.simulation.ias19.matching import Matcher
from sojourn.simulation.ias19.pay_level import FutureLevel, future_level
from sojourn.simulation.ias19.scales import SHIPPED, Scale, read_scales, shipped_scale
from sojourn.simulation.legislation.tables import law_on, on_date
from sojourn.simulation.mortality import Shift, closed, load_mortality

BasisSource = PathLike | Mapping[str, Any]
USES: tuple[LawName, ...] = ("turnover", "salary", "promotion")
# Names for bundles that come in memory. Results show only their last part.
_OWN, _GIVEN = "<study>/laws.bundle", "<given>/laws.bundle"
_MANAGERS = ("cadre", "cadres", "IC", "ingénieur", "ingénieurs et cadres", "ingénieur et cadre")


@dataclass(eq=False)
class Sources:
    """The files that a basis has led to, each read once."""

    folder: Path
    reading: Reading
    audits: dict[str, Audit] = field(default_factory=dict)
    bundles: dict[str, Bundle] = field(default_factory=dict)

    def path(self, key: str, name: str, words: tuple[str, ...] = ()) -> Path:
        path = self.folder / name
        if not split_sheet(path)[0].exists():
            raise InputError(
                f'{key} = "{name}": {path} does not exist.{nearest(name, words)} Paths are relative to the basis file.'
            )
        return path

    def bundle(self, key: str, name: str) -> Bundle:
        if name not in self.bundles:
            self.bundles[name] = load_bundle(self.path(key, name))
        return self.bundles[name]

    def keep(self, audit: Audit | None) -> None:
        if audit:
            self.audits[audit.sha256 + audit.name] = audit


@dataclass(frozen=True, eq=False)
class LoadedBasis:
    """`rivals` has, for each law, every model of the bundles that the basis names.

    `replaced` gives the bundle that each key names, where other laws stand for it. `alike` has, for each law in use,
    the models that the data cannot tell from it.
    """

    name: str
    sha256: str | None
    basis: Basis
    assumptions: Assumptions
    rivals: Mapping[str, Mapping[str, Fitted]]
    sources: Sources
    replaced: Mapping[str, str]
    pay_level: FutureLevel | None
    alike: Mapping[str, Mapping[str, Fitted]]

    @property
    def synthetic(self) -> bool:
        fitted = any(provenance_of(bundle).synthetic for bundle in self.sources.bundles.values())
        return self.basis.synthetic or fitted or any(audit.synthetic for audit in self.sources.audits.values())

    def covariates(self, with_rivals: bool) -> dict[str, bool]:
        """The further columns that the laws read, and whether each is a category."""
        laws = [*self.assumptions.laws.fitted().values()]
        laws += [law for models in self.rivals.values() for law in models.values() if with_rivals]
        return _further_columns(laws)

    def covariates_of_alternatives(self) -> dict[str, bool]:
        return _further_columns(law for models in self.alike.values() for law in models.values())


def _further_columns(laws: Iterable[Fitted]) -> dict[str, bool]:
    features = (feature for each in laws for feature in each.law.features)
    return {feature.name: bool(feature.levels) for feature in features if feature.name not in (*FIELDS, "pay")}


def load_basis(
    source: BasisSource, reading: Reading, laws: Bundle | None = None, unfitted: Collection[str] = ()
) -> LoadedBasis:
    """`laws` stand for the bundles that it names. Laws that are still `unfitted` are taken as flat rates."""
    given, replaced = None, dict[str, str]()
    if isinstance(source, Mapping):
        name, folder, values, digest = "basis", Path(), dict(source), None
        if named := [key for key in ("turnover", "salary_growth", "promotion") if isinstance(values.get(key), Bundle)]:
            if len({values[key].digest for key in named}) > 1:
                raise InputError("A basis takes one bundle in memory. Save the others, and give their paths.")
            given, values = values[named[0]], values | dict.fromkeys(named, _GIVEN)
    else:
        name, folder = Path(source).name, Path(source).parent
        values, digest = read_toml(Path(source), "basis")
    basis, sources = Basis.parse(values, name), Sources(folder, reading)
    keys = {"turnover": "turnover", "salary": "salary_growth"}
    if waiting := {
        key: getattr(basis, key) for use, key in keys.items() if use in unfitted and _is_bundle(getattr(basis, key))
    }:
        plain: dict[str, Any] = {"promotion": "none", "compare": None, "model": {}} | (
            {"inflation": None, "pay_level": None} if "salary_growth" in waiting else {}
        )
        basis, replaced = basis.model_copy(update=dict.fromkeys(waiting, 0.02) | plain), waiting
    sources.bundles |= {_GIVEN: given} if given else {}
    try:
        if laws:
            basis, replaced = _with_laws(basis, laws, sources)
        future = _future_level(basis, sources)
        assumptions = _assumptions(basis, sources, future.level if future else None)
        rivals = _rivals(basis, sources, future)
        alike = _alike(basis, sources, assumptions.laws)
        return LoadedBasis(name, digest, basis, assumptions, rivals, sources, replaced, future, alike)
    except InputError as error:
        raise InputError(f"{name}: {error}") from None


def _with_laws(basis: Basis, laws: Bundle, sources: Sources) -> tuple[Basis, dict[str, str]]:
    """Each assumption that comes from a bundle takes `laws` instead, if they have it. Also gives what they replace."""
    named = {key: getattr(basis, key) for key in ("turnover", "salary_growth", "promotion")}
    has = dict(zip(named, (use in provenance_of(laws).retained for use in USES), strict=True))
    changes = {}
    if named["promotion"] is None and _is_bundle(salary := named["salary_growth"]):
        if has["promotion"]:
            named["promotion"] = salary
        elif has["salary_growth"] and (salary in sources.bundles or (sources.folder / salary).exists()):
            # A new salary law must not lose the promotions that came with the one that it replaces.
            changes = (
                {"promotion": salary}
                if "promotion" in provenance_of(sources.bundle("salary_growth", salary)).retained
                else {}
            )
    replaced = {key: name for key, name in named.items() if has[key] and _is_bundle(name)}
    basis = basis.model_copy(update=changes | dict.fromkeys(replaced, _OWN))
    used = (basis.turnover, basis.salary_growth, basis.promotion, basis.compare)
    sources.bundles = {name: each for name, each in (sources.bundles | {_OWN: laws}).items() if name in used}
    return basis, replaced


def _future_level(basis: Basis, sources: Sources) -> FutureLevel | None:
    if _is_bundle(basis.salary_growth):
        name = str(basis.salary_growth)
        history = companion_of(sources.bundle("salary_growth", name), PAY_LEVELS, PayLevels)
        return future_level(basis, history, f"that of {Path(name).name}")
    if basis.pay_level is not None:
        raise InputError("pay_level goes with a salary law from a bundle. Here, salary_growth must include it.")
    return None


def _assumptions(basis: Basis, sources: Sources, pay_level: float | None) -> Assumptions:
    if isinstance(basis.discount_rate, str):
        discount, audit = read_curve(sources.path("discount_rate", basis.discount_rate), sources.reading)
        sources.keep(audit)
    else:
        discount = Curve.flat(basis.discount_rate)
    mortality = _mortality(basis.mortality, basis.age_shift, sources)
    later = (
        _mortality(basis.annuity_mortality, basis.annuity_age_shift, sources) if basis.annuity_mortality else mortality
    )
    retirement = Retirement(
        None if isinstance(basis.retirement_age, str) else basis.retirement_age,
        basis.career_start_age,
        basis.pension_law or law_on(basis.valuation_date, "enacted"),
        basis.long_careers,
    )
    return Assumptions(
        plans=tuple(_plan(terms, sources) for terms in basis.plans()),
        attribution=basis.attribution,
        discount=discount,
        laws=_career_laws(basis, sources, pay_level),
        mortality=mortality,
        annuity_mortality=closed(later) if basis.annuity else later,
        retirement=retirement,
        charges=basis.employer_charges,
        levy=float(on_date("indemnity_levy", basis.valuation_date)["rate"]),
        mid_year=basis.benefit_timing == "mid-year",
        matcher=Matcher(basis.fallback),
    )


def _mortality(name: str, shift: Shift, sources: Sources) -> AgeRates:
    table, audit = load_mortality(name, shift, sources.folder, sources.reading)
    sources.keep(audit)
    return table


def _is_bundle(value: object) -> bool:
    return isinstance(value, str) and value.lower().endswith(".bundle")


def _career_laws(basis: Basis, sources: Sources, pay_level: float | None) -> CareerLaws:
    def fitted(key: str, use: LawName, name: str) -> Fitted:
        bundle = sources.bundle(key, name)
        return fitted_law(bundle, Path(name).name, use, basis.model.get(use), basis.inflation, pay_level)

    def rule(key: str, use: LawName, sign: Literal[-1, 1]) -> Rule:
        value = getattr(basis, key)
        if not isinstance(value, str):
            return AgeRates.flat(key, sign, value)
        return fitted(key, use, value) if _is_bundle(value) else _age_table(sources.path(key, value), sign, sources)

    turnover, growth, promotion = rule("turnover", "turnover", -1), rule("salary_growth", "salary", 1), basis.promotion
    if promotion is None and isinstance(growth, Fitted):
        # A fitted salary law leaves promotions out, so without them pay would be understated.
        with_law = "promotion" in provenance_of(sources.bundles[str(basis.salary_growth)]).retained
        promotion = str(basis.salary_growth) if with_law else None
    laws = CareerLaws(
        turnover, growth, fitted("promotion", "promotion", promotion) if promotion not in (None, "none") else None
    )
    moves = laws.promotion.moves if laws.promotion else None
    if moves and moves.real and moves.level is None and basis.pay_level is not None:
        raise InputError("The pay rises of these promotions are net of prices. Give inflation in place of pay_level.")
    if idle := basis.model.keys() - laws.fitted().keys():
        raise InputError(f"model names a {min(idle)} law, but that assumption does not come from a bundle.")
    return laws


def _age_table(path: Path, sign: Literal[-1, 1], sources: Sources) -> AgeRates:
    records = open_table(path, ["age", "rate", *["promotion_effect", "net_of_inflation"] * (sign > 0)], sources.reading)
    records.require("age", "rate", hint="A row gives one age, or the first of a band, and at most one category.")
    if records.flags("net_of_inflation", required=False).any():
        raise InputError(
            f"{records.name} is net of inflation. Name its bundle instead, and give inflation; or add inflation to "
            "its rates, and remove the column net_of_inflation."
        )
    numbers = records.numbers("age", "rate", "promotion_effect", required=["age", "rate"])
    numbers["rate"] = numbers["rate"] + np.nan_to_num(numbers.pop("promotion_effect"))
    within(records, "age", numbers["age"], 0, AGES - 2, whole=True)
    within(records, "rate", numbers["rate"], *((-0.1, 0.25) if sign > 0 else (0, 1)))
    table = close_table(records, numbers, ["age"])
    sources.keep(table.audit)
    return AgeRates.of_table(table, sign)


def _rivals(basis: Basis, sources: Sources, future: FutureLevel | None) -> dict[str, dict[str, Fitted]]:
    if basis.compare:
        sources.bundle("compare", basis.compare)
    own = {"turnover": basis.turnover, "salary": basis.salary_growth, "promotion": basis.promotion}
    level = future.level if future else None
    rivals: dict[str, dict[str, Fitted]] = {}
    for use in USES:
        names = [str(name) for name in (basis.compare, own[use], *sources.bundles) if name in sources.bundles]
        for name in [name for name in names if use in provenance_of(sources.bundles[name]).retained][:1]:
            bundle, retained = sources.bundles[name], provenance_of(sources.bundles[name]).retained[use]
            chosen = f"{use}.{basis.model[use]}" if use in basis.model and not basis.compare else retained
            # The law that would be used comes first.
            for model, law in sorted(models_of(bundle, use).items(), key=lambda item: item[1] != chosen):
                nominal = basis.inflation is not None or level is not None
                if basis.compare or nominal or not getattr(bundle.laws[law], "real", False):
                    fitted = fitted_law(bundle, Path(name).name, use, model, basis.inflation, level)
                    rivals.setdefault(use, {})[model] = fitted
    real = any(each.law.real for models in rivals.values() for each in models.values())
    if basis.inflation is not None and not real and not (future and future.source == "inflation"):
        remedy = "Refit with --prices, or state pay_level." if future else "Here, salary_growth must include it."
        raise InputError(f"inflation applies to a salary law fitted with a price index, or net of prices. {remedy}")
    return rivals


def _alike(basis: Basis, sources: Sources, laws: CareerLaws) -> dict[str, dict[str, Fitted]]:
    """Where the basis chooses another model than the retained one, that one is among them if the two are alike."""
    files = {"turnover": basis.turnover, "salary": basis.salary_growth}
    files["promotion"] = basis.promotion or basis.salary_growth
    alike: dict[str, dict[str, Fitted]] = {}
    for use, law in laws.fitted().items():
        name = str(files[use])
        bundle = sources.bundles[name]
        retained = provenance_of(bundle).retained[use].removeprefix(f"{use}.")
        models = [retained, *(law.experience.alike or [])] if law.experience and law.has_alternatives else []
        if law.law.family in models:
            alike[use] = {
                model: fitted_law(bundle, Path(name).name, use, model, basis.inflation, law.pay_level)
                for model in models
                if model != law.law.family
            }
    return alike


def _plan(terms: IndemnityPlan | AwardPlan | AnnuityPlan, sources: Sources) -> Plan:
    if isinstance(terms, AwardPlan):
        return Plan(terms)
    if isinstance(terms, AnnuityPlan):
        return Plan(terms, scales=(scale_of(terms),))
    name = {"metallurgy": "metallurgie"}.get(fold(terms.scale), fold(terms.scale))
    if name == "none":
        return Plan(terms.model_copy(update={"legal_floor": False}), name, scales=(Scale(*np.zeros((3, 1))),))
    if name not in SHIPPED:
        keys, scales, audit = read_scales(sources.path("scale", terms.scale, SHIPPED), sources.reading)
        sources.keep(audit)
        return Plan(terms, audit.name, keys, scales)
    others = shipped_scale(name, terms.departure)
    if (name, terms.departure) != ("syntec", "employer"):
        return Plan(terms, name, scales=(others,))
    managers = list(dict.fromkeys(terms.managers or _MANAGERS))
    return Plan(
        terms,
        name,
        Keys.of("category", ["", *managers]),
        (others, *[shipped_scale(name, "employer", True)] * len(managers)),
    )
