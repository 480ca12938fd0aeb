"""The notation of a logit's terms."""

import pytest
from support import refused

from sojourn.settings.terms import Factor, parse_factor, parse_terms


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("age^2", Factor("age", power=2)),
        ("C(grade)", Factor("grade", form="levels")),
        ("band(age, 35, 50)", Factor("age", form="band", cuts=(35, 50))),
        ("`a+b (c)`", Factor("a+b (c)")),
        ("log1p(time_in(AT/MP,2))", Factor("time_in(AT/MP, 2)", form="log1p", states=("AT/MP", "2"))),
    ],
)
def test_forms_of_a_factor(text, factor):
    assert parse_factor(text) == factor


def test_a_product_gives_every_interaction_once():
    names = [":".join(factor.name for factor in term) for term in parse_terms("1 + a*b*c + b:a")]
    assert names == ["a", "b", "c", "a:b", "a:c", "b:c", "a:b:c"]


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("age + 3", "invalid-covariate"),
        ("exp(age)", "invalid-covariate"),
        ("band(age, 50, 35)", "invalid-band"),
        ("a:b*c:d:e", "interaction-too-large"),
        (" + ".join(f"x{number}" for number in range(61)), "too-many-terms"),
    ],
    ids=["number", "function", "band", "interaction", "count"],
)
def test_terms_that_are_refused(text, code):
    with refused(code):
        parse_terms(text)
