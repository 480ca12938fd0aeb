"""Lengths of time in words."""

import pytest

from sojourn.records.tables.durations import years_in_words

MONTHS = {
    "1 an": 12,
    "10Y": 120,
    "6 mois": 6,
    "1 an et 6 mois": 18,
    "2 ans, 3 mois": 27,
    "1Y6M": 18,
    "1\xa0an(s)": 12,
    "Un an et demi": 18,
    "dix-huit mois": 18,
    "2 ans 1/2": 30,
    "2 ans ½": 30,
    "1½ an": 18,
    "2.5 years": 30,
    "1/4 de mois": 0.25,
    "1/10ème de mois": 0.1,
    "un demi-mois": 0.5,
    "1 mois et demi": 1.5,
    "3 trimestres": 9,
}


@pytest.mark.parametrize(("text", "months"), MONTHS.items())
def test_a_duration_is_read_with_its_units(text, months):
    assert years_in_words(text) == pytest.approx(months / 12, rel=1e-15)


@pytest.mark.parametrize(
    "text", ["", "-", "2", "an", "2 ans 6", "1 à 6 mois", "2 ans 3 ans", "1/0 mois", "-1 an", "3 €"]
)
def test_other_text_is_no_duration(text):
    assert years_in_words(text) is None
