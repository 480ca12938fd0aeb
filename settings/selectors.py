"""Numbers that apply to some segments only: `37`, `LM:37`, `LM/H:13,37`.

A rule is a selector, a colon and some numbers. The selector gives values of the columns of `--by`, in their order and
separated by slashes. It may skip a column, or write `*` for any value. A rule with no selector fits every segment.
"""

import re
from collections.abc import Collection, Sequence
from itertools import combinations
from typing import Annotated, NamedTuple

from pydantic import AfterValidator

from sojourn.common.segments import Segment, segment_name
from sojourn.settings.flag_values import Values
from sojourn.settings.messages import maintenance as messages

# A number counts days or periods. This is a hundred years of days.
_LARGEST_NUMBER = 36_600
_NUMBERS = re.compile(r" *\d+ *(, *\d+ *)*")
_ANY_VALUE = "*"

# The ranks, among the columns of `--by`, of those to which a selector gives a value.
_NamedColumns = tuple[int, ...]


class _Rule(NamedTuple):
    """`LM/H:13,37` has the selector "LM/H" and the numbers 13 and 37."""

    selector: str
    numbers: list[int]


def numbers_for(rules: Sequence[str], segment: Segment) -> list[int]:
    """The numbers of all the rules that fit the segment, in rising order.

    >>> numbers_for(["13", "LM:37", "LD:61"], ("LM", "H"))
    [13, 37]
    """
    numbers: set[int] = set()
    for rule in map(_parse_rule, rules):
        if _ways_to_match(rule.selector, segment):
            numbers.update(rule.numbers)
    return sorted(numbers)


def number_for(rules: Sequence[str], segment: Segment) -> int | None:
    """The number of the rule that names most of the segment's values; among equals, of the last. None if none fits.

    >>> number_for(["LD:1825", "1095"], ("LD", "H")), number_for(["LD:1825", "1095"], ("LM", "H"))
    (1825, 1095)
    """
    number = None
    most_named = 0
    for rule in map(_parse_rule, rules):
        ways = _ways_to_match(rule.selector, segment)
        if not ways:
            continue
        named = max(len(columns) for columns in ways)
        if named >= most_named:
            most_named = named
            number = rule.numbers[0]
    return number


def check_selectors(flag: str, rules: Sequence[str], segments: Collection[Segment]) -> None:
    """Refuse a rule that fits no segment, or whose values could belong to different columns."""
    for rule in rules:
        selector = _parse_rule(rule).selector
        ways = {columns for segment in segments for columns in _ways_to_match(selector, segment)}
        if not ways:
            raise messages.selector_matches_nothing(flag, rule, map(segment_name, segments))
        if len(ways) > 1:
            raise messages.ambiguous_selector(flag, rule)


def _ways_to_match(selector: str, segment: Segment) -> set[_NamedColumns]:
    """Each choice of columns in which the segment has the selector's values. There is none if it does not fit."""
    values = _split_at_slashes(selector)
    all_columns = range(len(segment))
    if _ANY_VALUE in values and len(values) == len(segment):
        named = tuple(column for column in all_columns if values[column] != _ANY_VALUE)
        fits = all(values[column] == segment[column] for column in named)
        return {named} if fits else set()

    ways = set()
    # A value may itself hold a slash, as AT/MP does, so a selector may name fewer columns than it has parts.
    for size in range(min(len(values), len(segment)) + 1):
        for columns in combinations(all_columns, size):
            spelt = "/".join(segment[column] for column in columns)
            if _split_at_slashes(spelt) == values:
                ways.add(columns)
    return ways


def _split_at_slashes(text: str) -> list[str]:
    return [part.strip() for part in text.split("/") if part.strip()]


def _parse_rule(rule: str) -> _Rule:
    selector, _, listed = rule.rpartition(":")
    if not _NUMBERS.fullmatch(listed):
        raise messages.not_a_number_by_segment(rule)
    numbers = [int(number) for number in listed.split(",")]
    if not all(1 <= number <= _LARGEST_NUMBER for number in numbers):
        raise messages.not_a_number_by_segment(rule)
    return _Rule(selector.strip(), numbers)


def _check_rules(rules: tuple[str, ...]) -> tuple[str, ...]:
    for rule in rules:
        _parse_rule(rule)
    return rules


def _check_rules_of_one_number(rules: tuple[str, ...]) -> tuple[str, ...]:
    for rule in rules:
        if len(_parse_rule(rule).numbers) > 1:
            raise messages.several_numbers()
    return rules


NumbersBySegment = Annotated[Values, AfterValidator(_check_rules)]
NumberBySegment = Annotated[Values, AfterValidator(_check_rules_of_one_number)]
