"""Loading the turnover, salary and promotion assumptions of a basis, and the other models that its bundles hold."""

from dataclasses import replace
from pathlib import Path

from sojourn.bundle.archive import companion_of, provenance_of
from sojourn.bundle.combining import models_of
from sojourn.bundle.companions import PAY_LEVELS
from sojourn.bundle.pay_levels import PayLevels
from sojourn.records.ias19.assumption_tables import read_salary_table, read_turnover_table
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.workforce import LawName
from sojourn.simulation.ias19.basis.assumptions import CareerLaws, TableOrLaw
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw, fitted_law
from sojourn.simulation.ias19.basis.named_files import NamedFiles, names_a_bundle
from sojourn.simulation.ias19.basis.pay_level import FutureLevel, future_level
from sojourn.simulation.ias19.messages import laws as messages
from sojourn.simulation.ias19.messages.pieces import ASSUMPTION_TITLES
from sojourn.simulation.life_tables.age_rates import EXIT, GROWTH, AgeRates, Sign

# The key of the basis that gives each law.
KEY_OF_LAW: dict[LawName, str] = {"turnover": "turnover", "salary": "salary_growth", "promotion": "promotion"}
# Fitted laws by the name of the law, and then by the name of the model.
ModelsByLaw = dict[str, dict[str, FittedLaw]]


def load_future_level(basis: Basis, files: NamedFiles) -> FutureLevel | None:
    """The general level of future pay rises, if salaries follow a fitted law that tells it from the career effect."""
    if not names_a_bundle(basis.salary_growth):
        if basis.pay_level is not None:
            raise messages.pay_level_without_law()
        return None
    history = companion_of(files.bundle("salary_growth", basis.salary_growth), PAY_LEVELS, PayLevels)
    if history is None:
        if basis.pay_level is not None:
            raise messages.law_without_pay_level(Path(basis.salary_growth).name)
        return None
    return future_level(basis, history)


def load_career_laws(basis: Basis, files: NamedFiles, pay_level: float | None) -> CareerLaws:
    """The turnover, salary growth and promotions that the basis uses."""
    laws = CareerLaws(
        turnover=_table_or_law("turnover", basis, files, pay_level),
        salary=_table_or_law("salary", basis, files, pay_level),
        promotion=_promotion_law(basis, files, pay_level),
    )
    moves = laws.promotion.moves if laws.promotion else None
    if moves and moves.real and moves.level is None and basis.pay_level is not None:
        raise messages.promotions_net_of_prices()
    not_fitted = basis.model.keys() - laws.fitted().keys()
    if not_fitted:
        raise messages.model_without_bundle(min(not_fitted))
    return laws


def _table_or_law(law_name: LawName, basis: Basis, files: NamedFiles, pay_level: float | None) -> TableOrLaw:
    """Turnover or salary growth, which the basis gives as one rate, as a bundle, or as a table by age."""
    key = KEY_OF_LAW[law_name]
    given = getattr(basis, key)
    sign: Sign = GROWTH if law_name == "salary" else EXIT
    if not isinstance(given, str):
        return replace(AgeRates.flat(key, sign, given), title=ASSUMPTION_TITLES[key])
    if names_a_bundle(given):
        return _chosen_law(law_name, given, basis, files, pay_level)
    read_table = read_salary_table if law_name == "salary" else read_turnover_table
    table = read_table(files.path(key, given), files.reading)
    files.record(table.audit)
    return replace(AgeRates.of_table(table, sign), title=ASSUMPTION_TITLES[key])


def _promotion_law(basis: Basis, files: NamedFiles, pay_level: float | None) -> FittedLaw | None:
    """The promotion law that the basis names; by default, that of the bundle of its salary law."""
    bundle_name = basis.promotion
    if bundle_name is None and names_a_bundle(basis.salary_growth):
        # A fitted salary law leaves promotions out, so without them pay would be understated.
        salary_bundle = files.bundles[basis.salary_growth]
        if "promotion" in provenance_of(salary_bundle).retained:
            bundle_name = basis.salary_growth
    if bundle_name is None or bundle_name == "none":
        return None
    return _chosen_law("promotion", bundle_name, basis, files, pay_level)


def _chosen_law(
    law_name: LawName, bundle_name: str, basis: Basis, files: NamedFiles, pay_level: float | None
) -> FittedLaw:
    """The model that the basis chooses for a law, or else the one that the fit retained."""
    bundle = files.bundle(KEY_OF_LAW[law_name], bundle_name)
    return fitted_law(bundle, Path(bundle_name).name, law_name, basis.model.get(law_name), basis.inflation, pay_level)


def load_compared_models(basis: Basis, files: NamedFiles, future: FutureLevel | None) -> ModelsByLaw:
    """For each law, the models that models.csv compares. The one that the valuation would use comes first."""
    if basis.compare:
        files.bundle("compare", basis.compare)
    pay_level = future.level if future else None
    compared: ModelsByLaw = {}
    for law_name in KEY_OF_LAW:
        models = _models_to_compare(law_name, basis, files, pay_level)
        if models:
            compared[law_name] = models
    return compared


def _models_to_compare(
    law_name: LawName, basis: Basis, files: NamedFiles, pay_level: float | None
) -> dict[str, FittedLaw]:
    """Every model of one law, from the bundle of `compare`, or else the law's own, or else any other that has it."""
    candidates = (basis.compare, getattr(basis, KEY_OF_LAW[law_name]), *files.bundles)
    loaded = [str(name) for name in candidates if name in files.bundles]
    with_the_law = [name for name in loaded if law_name in provenance_of(files.bundles[name]).retained]
    if not with_the_law:
        return {}
    bundle_name = with_the_law[0]
    bundle = files.bundles[bundle_name]

    in_use = provenance_of(bundle).retained[law_name]
    if law_name in basis.model and not basis.compare:
        in_use = f"{law_name}.{basis.model[law_name]}"
    full_names = models_of(bundle, law_name)
    in_use_first = sorted(full_names, key=lambda model: full_names[model] != in_use)

    knows_prices = basis.inflation is not None or pay_level is not None
    models = {}
    for model in in_use_first:
        is_net_of_prices = getattr(bundle.laws[full_names[model]], "real", False)
        # Such a model cannot be valued. It is left out, unless `compare` asks for it: `fitted_law` then refuses it.
        if is_net_of_prices and not knows_prices and not basis.compare:
            continue
        models[model] = fitted_law(bundle, Path(bundle_name).name, law_name, model, basis.inflation, pay_level)
    return models


def check_inflation_is_used(basis: Basis, future: FutureLevel | None, compared: ModelsByLaw) -> None:
    """Refuse an `inflation` that would change nothing, since its author must believe that it does."""
    if basis.inflation is None:
        return
    sets_the_pay_level = future is not None and future.source == "inflation"
    has_real_law = any(fitted.law.real for models in compared.values() for fitted in models.values())
    if not sets_the_pay_level and not has_real_law:
        raise messages.inflation_unused(has_pay_level=future is not None)


def load_equivalent_models(basis: Basis, files: NamedFiles, laws: CareerLaws) -> ModelsByLaw:
    """For each fitted law in use, the other models that the data cannot tell from it.

    The fit lists the models that are as good as the one it retained. If the basis chooses one of those, the retained
    one is among the others. If it chooses a worse one, there are none.
    """
    bundle_names = {
        "turnover": basis.turnover,
        "salary": basis.salary_growth,
        "promotion": basis.promotion or basis.salary_growth,
    }
    equivalent: ModelsByLaw = {}
    for law_name, in_use in laws.fitted().items():
        if in_use.experience is None or in_use.experience.alike is None:
            continue
        bundle_name = str(bundle_names[law_name])
        bundle = files.bundles[bundle_name]
        retained = provenance_of(bundle).retained[law_name].removeprefix(f"{law_name}.")
        best_models = [retained, *in_use.experience.alike]
        if in_use.law.family in best_models:
            equivalent[law_name] = {
                model: fitted_law(bundle, Path(bundle_name).name, law_name, model, basis.inflation, in_use.pay_level)
                for model in best_models
                if model != in_use.law.family
            }
    return equivalent
