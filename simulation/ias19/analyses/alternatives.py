"""The DBO under other readings of the censuses that its laws were fitted on. See docs/alternatives.md."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from sojourn.bundle.yearly import TAPER_YEARS, USUAL_ZERO_AGE
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress
from sojourn.records.census.staff import Staff
from sojourn.simulation.alternatives import Alternative, largest_first
from sojourn.simulation.ias19.analyses.sampling import Sample
from sojourn.simulation.ias19.basis.assumptions import Assumptions, CareerLaws
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.basis.law_loading import ModelsByLaw
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.basis.matching import Matcher
from sojourn.simulation.ias19.benefits.promotions import category_columns, with_promotion_categories
from sojourn.simulation.ias19.checks.laws import pay_level_notices
from sojourn.simulation.ias19.messages import alternatives as messages
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.messages import earlier_release

# The model that moves the DBO most is looked for on a sample of this many people, and then valued on everybody.
_SAMPLE_SIZE = 300


class PricedAlternatives(NamedTuple):
    """The alternatives, from the largest change down; and notices of those that could not be priced."""

    alternatives: tuple[Alternative, ...]
    notices: list[Notice]


class _Candidate(NamedTuple):
    """An alternative that is still to be valued: its code, its laws, and how it is described."""

    code: str
    laws: CareerLaws
    wording: messages.Wording


class _ModelChoice(NamedTuple):
    law_name: str
    model: str


def price_alternatives(
    staff: Staff, loaded: LoadedBasis, obligation: Obligation, progress: Progress
) -> PricedAlternatives:
    """The total DBO under each other reading of the data that the fitted laws came from, one change at a time.

        pay level:     the general level of pay rises is (Π (1 + level))^(1/3) − 1, over the fit's last three years
        other exits:   turnover becomes 1 − (1 − turnover) × (1 − the rate of other exits that forfeit the benefit)
        zero age:      turnover is as observed, if the law brings it to 0 at some age; else tapered to 0 at 60
        model:         of the models that the data cannot tell from those in use, the one that moves the DBO most,
                       as measured on a sample of at most 300 people

    Each that applies is a whole valuation of the staff. They are ranked by |its DBO − the DBO of `obligation`|, largest
    first.
    """
    # What another model has to say of the census is not a warning about this valuation, so it has its own matcher.
    base = replace(loaded.assumptions, matcher=Matcher(loaded.assumptions.matcher.fallback))
    notices = [earlier_release(law.key) for law in base.laws.fitted().values() if not law.has_alternatives]
    if loaded.pay_level:
        notices += pay_level_notices(loaded.pay_level)
    changes, not_priced = _changes_by_model(staff, loaded.equivalent_models, base, obligation)

    candidates = [
        *_recent_pay_level(loaded),
        *_other_exits_as_turnover(base.laws),
        *_other_turnover_at_old_ages(base.laws),
        *_furthest_model(loaded, changes),
    ]
    results = obligations(staff, [replace(base, laws=candidate.laws) for candidate in candidates], progress=progress)
    alternatives = [
        Alternative(candidate.code, candidate.wording.reading, result.total(), candidate.wording.remedy)
        for candidate, result in zip(candidates, results, strict=True)
    ]
    return PricedAlternatives(largest_first(alternatives, obligation.total()), notices + not_priced)


def _recent_pay_level(loaded: LoadedBasis) -> Iterator[_Candidate]:
    """The general level of pay rises stays that of the last three years."""
    future = loaded.pay_level
    if future is None:
        return
    recent_level = future.history.recent()
    if recent_level is not None:
        laws = loaded.assumptions.laws.at_pay_level(recent_level)
        wording = messages.recent_pay_level(
            recent_level, future.level, has_inflation=loaded.basis.inflation is not None
        )
        yield _Candidate("pay-level", laws, wording)


def _other_exits_as_turnover(laws: CareerLaws) -> Iterator[_Candidate]:
    """The other exits that forfeit the benefit, such as dismissals, count as turnover."""
    turnover = laws.turnover
    if not isinstance(turnover, FittedLaw) or turnover.other_exits is None or turnover.experience is None:
        return
    wording = messages.other_exits(turnover.turnover_reasons(), turnover.experience.labels["forfeiting_reasons"])
    yield _Candidate("other-exits", laws.with_law("turnover", replace(turnover, counts_other_exits=True)), wording)


def _other_turnover_at_old_ages(laws: CareerLaws) -> Iterator[_Candidate]:
    """Turnover is left as observed, if the law brings it to zero at some age; and brought to zero, if it does not."""
    turnover = laws.turnover
    if not isinstance(turnover, FittedLaw) or not turnover.has_alternatives:
        return
    if turnover.law.zero_age:
        other_law = replace(turnover.law, zero_age=None)
        wording = messages.turnover_as_observed(turnover.law.zero_age)
    else:
        other_law = replace(turnover.law, zero_age=USUAL_ZERO_AGE)
        wording = messages.turnover_brought_to_zero(USUAL_ZERO_AGE - TAPER_YEARS, USUAL_ZERO_AGE)
    yield _Candidate("zero-age", laws.with_law("turnover", replace(turnover, law=other_law)), wording)


def _furthest_model(loaded: LoadedBasis, changes: dict[_ModelChoice, float]) -> Iterator[_Candidate]:
    """Of the models that the data cannot tell from those in use, the one that moves the DBO most."""
    if not changes:
        return
    law_name, model = max(changes, key=lambda choice: abs(changes[choice]))
    laws = loaded.assumptions.laws
    chosen = {str(name): family for name, family in loaded.basis.model.items()}
    wording = messages.other_model(law_name, model, laws.fitted()[law_name].law.family, chosen)
    yield _Candidate("model", laws.with_law(law_name, loaded.equivalent_models[law_name][model]), wording)


def _changes_by_model(
    staff: Staff, models: ModelsByLaw, base: Assumptions, obligation: Obligation
) -> tuple[dict[_ModelChoice, float], list[Notice]]:
    """About how much each model would move the DBO; and a notice for each that cannot be read on this census."""
    changes: dict[_ModelChoice, float] = {}
    not_priced: list[Notice] = []
    dbo_by_person = obligation.dbo.sum(axis=0)
    if not dbo_by_person.any():
        return changes, not_priced
    sample = Sample.of(staff, dbo_by_person, _SAMPLE_SIZE)
    for law_name, fitted_models in models.items():
        for model, fitted in fitted_models.items():
            try:
                _check_readable(fitted, staff, base)
                changes[_ModelChoice(law_name, model)] = sample.change_under(base.with_law(law_name, fitted))
            except InputError as error:
                not_priced.append(messages.model_not_priced(fitted, error))
    return changes, not_priced


def _check_readable(fitted: FittedLaw, staff: Staff, base: Assumptions) -> None:
    """Another model may need a column that the census lacks, or not know a value of it. The sample could miss that."""
    for feature in fitted.law.features:
        if feature.name not in ("year", "pay", *staff.numbers, *staff.labels):
            raise messages.column_needed_by_model(staff.file, feature.name)
    staff = with_promotion_categories(staff, base.laws.promotion)
    columns = category_columns(staff, base.laws.promotion, base.matcher)
    fitted.level_codes(base.matcher, staff, columns.possible, columns.categories)
