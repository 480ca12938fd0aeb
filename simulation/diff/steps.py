"""The path from the old bundle to the new one, replacing one law at a time. See docs/refit.md.

A "use" is what a law is retained for, such as turnover or careers.grade. A "family" is the kind of model that is
retained for a workforce law, such as a GLM.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import combine, command_of, retaining, uses_of
from sojourn.common.errors import InputError
from sojourn.common.notices import Progress
from sojourn.simulation.diff import messages
from sojourn.simulation.diff.measures import Amounts, Measure


@dataclass(frozen=True)
class Replacement:
    """The amounts once one more law is the new one.

    Attributes:
        name: The use that is replaced, or several joined by " + ". The starting point is called "old".
        amounts: Under the new laws of this step and of the earlier ones, and the old laws of the later ones.
        family_effect: The part of this step's change that is due to a new family. It is None for laws that have no
            families, and where it could not be measured.
        unsplit: Whether the family has changed, and its effect could not be measured.
    """

    name: str
    amounts: Amounts
    family_effect: Amounts | None = None
    unsplit: bool = False


@dataclass(frozen=True, eq=False)
class Comparison:
    """Two bundles, and the measure on which they are compared.

    Attributes:
        old: Last year's bundle.
        new: This year's.
        changed: The uses whose laws differ, or that only one of the two has.
        measure: What is valued.
    """

    old: Bundle
    new: Bundle
    changed: list[str]
    measure: Measure


def replacements(comparison: Comparison, progress: Progress) -> Iterator[Replacement]:
    """The amounts under the old laws, then as each law that the measure reads becomes the new one.

    A law that cannot work beside the old ones, such as one that leads to a state they do not know, joins the next step.
    """
    measure = comparison.measure
    old_uses = _uses_read(comparison.old, measure)
    new_uses = _uses_read(comparison.new, measure)
    if not old_uses or not new_uses:
        raise messages.bundle_has_no_such_law(old_has_some=bool(old_uses))
    uses = list(dict.fromkeys([*new_uses, *old_uses]))
    changed_uses = [use for use in uses if use in comparison.changed]

    progress(messages.pricing_old_laws(measure.command))
    amounts = measure.amounts(comparison.old)
    yield Replacement("old", amounts)
    # Only workforce laws have families.
    no_family_effect = dict.fromkeys(amounts, 0.0) if measure.command == "workforce" else None
    bundle_of_use = dict.fromkeys(old_uses, comparison.old)
    unpriced: list[str] = []

    for use in uses:
        if use not in changed_uses:
            yield Replacement(use, amounts, no_family_effect)
            continue
        progress(messages.pricing_new_law(use))
        if use in new_uses:
            bundle_of_use[use] = comparison.new
        else:
            del bundle_of_use[use]
        unpriced.append(use)

        # The last step takes the new bundle itself, so that the steps add up to the whole change.
        is_last = use == changed_uses[-1]
        new_amounts = measure.amounts(comparison.new) if is_last else _amounts_if_workable(measure, bundle_of_use)
        if new_amounts is None:
            continue
        step = Replacement(" + ".join(unpriced), new_amounts, no_family_effect)
        if no_family_effect is not None and any(_has_new_family(comparison, name) for name in unpriced):
            effect = None
            if unpriced == [use]:
                effect = _family_effect(comparison, use, bundle_of_use, before=amounts, after=new_amounts)
            step = replace(step, family_effect=effect, unsplit=effect is None)
        yield step
        amounts = new_amounts
        unpriced = []


def _uses_read(bundle: Bundle, measure: Measure) -> list[str]:
    return [use for use in uses_of(bundle) if command_of(use) == measure.command]


def _amounts_if_workable(measure: Measure, bundle_of_use: Mapping[str, Bundle]) -> Amounts | None:
    """The amounts under a mix of old and new laws; None if they cannot work together."""
    try:
        return measure.amounts(combine(bundle_of_use))
    except InputError:
        return None


def _has_new_family(comparison: Comparison, use: str) -> bool:
    old_family = provenance_of(comparison.old).retained.get(use)
    new_family = provenance_of(comparison.new).retained.get(use)
    return old_family is not None and new_family is not None and old_family != new_family


def _family_effect(
    comparison: Comparison, use: str, bundle_of_use: Mapping[str, Bundle], before: Amounts, after: Amounts
) -> Amounts | None:
    """The part of a step's change that is due to its new family, and not to its new data.

    With A(family, data) the amount, the step goes from `before` = A(old, old) to `after` = A(new, new), and

        effect = A(new, new) − A(old, new)    if the new bundle also holds the old family,
        effect = A(new, old) − A(old, old)    or else, if the old bundle also holds the new one.

    The result is None if neither holds the other's family, or if that fit cannot value the records.
    """
    old_family = provenance_of(comparison.old).retained[use]
    new_family = provenance_of(comparison.new).retained[use]
    try:
        if old_family in comparison.new.laws:
            on_new_data = combine(bundle_of_use)
            between = comparison.measure.amounts(retaining(on_new_data, use, old_family))
            return {name: after[name] - between[name] for name in after}
        if new_family in comparison.old.laws:
            on_old_data = combine({**bundle_of_use, use: comparison.old})
            between = comparison.measure.amounts(retaining(on_old_data, use, new_family))
            return {name: between[name] - before[name] for name in after}
    except InputError:
        # The census may lack a column that only the other fit of a family reads.
        return None
    return None
