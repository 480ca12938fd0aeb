"""The terms of a logit, such as "male + age^2 + band(age, 35, 50)". They are parsed, never evaluated as code.

The notation is that of R's formulas:

    a + b    two terms
    a:b      one term, the product of two factors
    a*b      a + b + a:b
    1        the intercept, which every logit has

See docs/transitions.md.
"""

import re
from dataclasses import dataclass
from itertools import chain, combinations
from math import isfinite
from typing import Literal

from sojourn.settings.messages import careers as messages

Form = Literal["plain", "levels", "log", "log1p", "band"]

MAX_TERMS = 60
_MAX_CHARACTERS = 4000
_MAX_FACTORS_IN_A_TERM = 4
_FORM_OF_FUNCTION: dict[str, Form] = {"C": "levels", "log": "log", "log1p": "log1p"}
_COLUMN_NAME = re.compile(r"[\w .°]+")
_STATE_NAME = re.compile(r"[\w .°/-]+")


@dataclass(frozen=True)
class Factor:
    """A covariate, and how a logit reads it.

    Attributes:
        name: The column, or a covariate that is derived from the panel, such as `time_in(sick)`.
        form: "plain" for x, "levels" for C(x), "log" for log(x), "log1p" for log(1 + x), "band" for classes of x.
        power: 2 for x^2 and 3 for x^3; otherwise 1.
        cuts: The limits between bands, rising. Each limit belongs to the band above it.
        states: The states whose time a `time_in` counts.
    """

    name: str
    form: Form = "plain"
    power: int = 1
    cuts: tuple[float, ...] = ()
    states: tuple[str, ...] = ()


# The product of its factors.
Term = tuple[Factor, ...]


def parse_terms(text: str) -> tuple[Term, ...]:
    """The distinct terms of a formula, in the order written. `a:b` and `b:a` are the same term.

    >>> for term in parse_terms("male * age + age:male"):
    ...     print([factor.name for factor in term])
    ['male']
    ['age']
    ['male', 'age']
    """
    if not text.strip():
        return ()
    terms: dict[frozenset[Factor], Term] = {}
    for summand in split_outside(text, "+"):
        for term in _expand(summand):
            terms.setdefault(frozenset(term), term)
    if len(terms) > MAX_TERMS:
        raise messages.too_many_terms(MAX_TERMS)
    return tuple(terms.values())


def parse_factor(text: str) -> Factor:
    """One of x, x^2, x^3, C(x), log(x), log1p(x), band(x, 35, 50) and x >= 50.

    >>> parse_factor("age >= 50")
    Factor(name='age', form='band', power=1, cuts=(50.0,), states=())
    """
    function = re.fullmatch(r"(?P<name>C|log|log1p)\((?P<covariate>.*)\)", text, re.DOTALL)
    if function:
        name, states = _parse_covariate(function["covariate"])
        return Factor(name, form=_FORM_OF_FUNCTION[function["name"]], states=states)

    band = re.fullmatch(r"band\((?P<arguments>.*)\)", text, re.DOTALL)
    if band:
        covariate, *limits = split_outside(band["arguments"], ",")
        name, states = _parse_covariate(covariate)
        return Factor(name, form="band", cuts=_parse_cuts(limits), states=states)

    threshold = re.fullmatch(r"(?P<covariate>.*)>=(?P<limit>[^`]*)", text, re.DOTALL)
    if threshold:
        name, states = _parse_covariate(threshold["covariate"])
        return Factor(name, form="band", cuts=_parse_cuts([threshold["limit"]]), states=states)

    power = re.fullmatch(r"(?P<covariate>.*)\^\s*(?P<exponent>[23])", text, re.DOTALL)
    if power:
        name, states = _parse_covariate(power["covariate"])
        return Factor(name, power=int(power["exponent"]), states=states)

    name, states = _parse_covariate(text)
    return Factor(name, states=states)


def split_outside(text: str, mark: str) -> list[str]:
    """Split at each `mark` that is outside brackets and backquotes.

    >>> split_outside("sex, band(age, 35, 50)", ",")
    ['sex', 'band(age, 35, 50)']
    """
    if len(text) > _MAX_CHARACTERS:
        raise messages.terms_too_long(_MAX_CHARACTERS)
    parts = [""]
    open_brackets = 0
    in_backquotes = False
    for character in text:
        if character == "`":
            in_backquotes = not in_backquotes
        elif character == "(" and not in_backquotes:
            open_brackets += 1
        elif character == ")" and not in_backquotes:
            open_brackets -= 1

        if character == mark and open_brackets == 0 and not in_backquotes:
            parts.append("")
        else:
            parts[-1] += character
    if open_brackets != 0 or in_backquotes:
        raise messages.bracket_left_open()
    return [part.strip() for part in parts]


def time_in(*states: str) -> str:
    """The name of the covariate that counts the time spent in these states."""
    return f"time_in({', '.join(states)})"


def _expand(summand: str) -> list[Term]:
    """The terms that `a*b*c` stands for: each operand alone, then each pair of them, and so on."""
    operands = [_parse_product(operand) for operand in split_outside(summand, "*") if operand != "1"]
    if sum(len(operand) for operand in operands) > _MAX_FACTORS_IN_A_TERM:
        raise messages.interaction_too_large(_MAX_FACTORS_IN_A_TERM)
    terms = []
    for size in range(1, len(operands) + 1):
        for chosen in combinations(operands, size):
            distinct_factors = dict.fromkeys(chain.from_iterable(chosen))
            terms.append(tuple(distinct_factors))
    return terms


def _parse_product(text: str) -> Term:
    return tuple(parse_factor(factor) for factor in split_outside(text, ":"))


def _parse_covariate(text: str) -> tuple[str, tuple[str, ...]]:
    """Its name; and, for a `time_in`, the states that it counts."""
    time_in_states = re.fullmatch(r"time_in\((?P<states>.*)\)", text.strip(), re.DOTALL)
    if not time_in_states:
        return _parse_column(text), ()
    written = split_outside(time_in_states["states"], ",")
    states = tuple(dict.fromkeys(_parse_name(state, _STATE_NAME) for state in written))
    return time_in(*states), states


def _parse_column(text: str) -> str:
    # A state may be called 2, but a bare number among the terms is a mistake.
    if text.strip().isdigit():
        raise messages.not_a_covariate(text.strip())
    return _parse_name(text, _COLUMN_NAME)


def _parse_name(text: str, usual_form: re.Pattern[str]) -> str:
    """A name of the usual form, or any name between backquotes."""
    text = text.strip()
    if re.fullmatch(r"`[^`]+`", text):
        return text[1:-1]
    if not usual_form.fullmatch(text):
        raise messages.not_a_covariate(text)
    return text


def _parse_cuts(texts: list[str]) -> tuple[float, ...]:
    try:
        cuts = tuple(float(text) for text in texts)
    except ValueError:
        raise messages.band_limits_not_rising() from None
    are_rising = list(cuts) == sorted(set(cuts))
    if not cuts or not all(map(isfinite, cuts)) or not are_rising:
        raise messages.band_limits_not_rising()
    return cuts
