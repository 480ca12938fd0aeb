"""Flows whose unit is in a title."""

import pytest
from support import codes, notice

from sojourn.simulation import solvency

UPRIGHT = "Année;Masse salariale;Cotisations;Prestations\n2026;1000;200;220\n2027;1000;200;250\n"
LYING = ";2026;2027\nMasse salariale;1000;1000\nCotisations;200;200\nPrestations;220;250\n"


def closing(result):
    return result.table["closing_reserve"].tolist()


@pytest.mark.parametrize(
    "text",
    [
        "En millions d'euros\n" + UPRIGHT,
        "Réserve de 300 k€ (flux en M€, effectifs en milliers)\n" + UPRIGHT,
        "En M€" + LYING,
    ],
)
def test_the_reserve_is_in_euros_or_in_the_unit_of_the_title(write, text):
    in_euros = solvency(write(text), reserve=3e8, interest=0)
    assert closing(in_euros) == [280e6, 230e6]
    assert notice(in_euros, "title-unit").level == "note"
    as_written = solvency(write(text), reserve=300, interest=0)
    assert closing(as_written) == [280, 230]
    assert notice(as_written, "title-unit-kept").level == "note"
    assert codes(in_euros) == codes(as_written) == set()


def test_a_header_wins_over_the_title(write):
    text = "En M€\nyear;payroll;contributions (k€);pensions (€)\n2026;1000;200000;220000000\n"
    result = solvency(write(text), reserve=3e8, interest=0)
    assert closing(result) == [280e6]
    assert result.table["payroll"].tolist() == [1e9]


def test_scenarios_in_different_units(write):
    titled = write("En M€\n" + UPRIGHT, "a.csv")
    assert "units" in codes(solvency([titled, write(UPRIGHT, "b.csv")], reserve=3e8, interest=0))


def test_an_amount_in_a_title_is_no_unit_and_numbers_are_in_full(write):
    result = solvency(write("Réserve de 300 M€\n" + UPRIGHT), reserve=3e8, interest=0)
    assert "300,000,000" in str(notice(result, "units"))
