"""One check of a dossier, and the usual ways of reaching its verdict. See docs/dossier.md."""

from collections.abc import Mapping
from dataclasses import dataclass

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.dossier import messages


@dataclass(frozen=True)
class Check:
    """One line of a dossier's table of checks.

    Attributes:
        code: Its name in checks.csv.
        rule: What it asks for, with its threshold.
        finding: What it has seen. This may be empty if it was not made.
        passed: None where the data or the settings did not allow the check.
    """

    code: str
    rule: Text
    finding: Text
    passed: bool | None

    @property
    def title(self) -> Phrase:
        return messages.CHECK_TITLES[self.code]


def judged(code: str, rule: Text, finding: Text, *, passed: bool) -> Check:
    # A comparison of NumPy numbers gives a truth value that is neither `True` nor `False` itself.
    return Check(code=code, rule=rule, finding=finding, passed=bool(passed))


def not_tested(code: str, rule: Text, reason: Text = "") -> Check:
    return Check(code=code, rule=rule, finding=reason, passed=None)


def share_check(code: str, count: float | None, total: float, limit: float) -> Check:
    """Passes if count / total ≤ limit. It is not tested if there is no count."""
    rule = messages.at_most(limit, ".2%")
    if count is None:
        return not_tested(code, rule)
    share = count / total
    return judged(code, rule, messages.count_and_share(count, share), passed=share <= limit)


def gap_check(code: str, value: float, base: float, limit: float) -> Check:
    """Passes if |value / base − 1| ≤ limit. It is not tested if there is no base."""
    rule = messages.within(limit)
    if base <= 0:
        return not_tested(code, rule)
    gap = value / base - 1
    return judged(code, rule, messages.relative_gap(gap), passed=abs(gap) <= limit)


def segment_check(code: str, rule: Text, passes: Mapping[Segment, bool], segments: int, worst: Text = "") -> Check:
    """Passes if every segment that could be tested does. It is not tested if none could.

    `passes` has those segments, out of so many `segments` in all. `worst` is the figure to show beside the verdict.
    """
    if not passes:
        return not_tested(code, rule)
    failed = [segment for segment, passed in passes.items() if not passed]
    finding = messages.segments_tested(len(passes), failed, untested=segments - len(passes), worst=worst)
    return judged(code, rule, finding, passed=not failed)


def p_value_check(code: str, p_values: Mapping[Segment, float], level: float, segments: int) -> Check:
    """Passes if p ≥ level / number of segments, in every segment that has a p-value.

    Sharing the level (Bonferroni) keeps the chance of a false alarm within it, however many segments there are.
    """
    shared_level = level / segments
    passes = {segment: p_value >= shared_level for segment, p_value in p_values.items()}
    worst = messages.least_p(min(p_values.values(), default=0.0))
    return segment_check(code, messages.p_at_least(shared_level), passes, segments, worst)
