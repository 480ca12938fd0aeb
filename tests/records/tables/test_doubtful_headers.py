"""Headers and titles that could be read in a way that their author did not mean."""

import pytest
from support import refused

from sojourn.records.census.prices import read_inflation
from sojourn.records.census.staff_columns import instalments_in
from sojourn.records.ias19.assumption_tables import read_curve, read_scales, read_turnover_table
from sojourn.records.life_tables.reading import read_life_table
from sojourn.settings.reading import Reading


@pytest.mark.parametrize(
    ("reader", "header"),
    [
        (read_turnover_table, "age,rate,turnover"),
        (read_curve, "maturity,rate,yield"),
        (read_scales, "service,months,Indemnité"),
    ],
)
def test_the_usual_header_wins_over_one_that_only_has_its_words(write, reader, header):
    table = reader(write(f"{header}\n20,0.03,0.05\n"), Reading())
    _, usual, other = header.split(",")
    assert (table.rows[usual].tolist(), table.audit.unread) == ([0.03], (other,))


def test_a_scale_may_end_at_99_years(write):
    table = read_scales(write("service,service max,months\n0,5,0\n5,20,1\n20,99,4\n"), Reading())
    assert table.rows[["service", "months"]].to_numpy().tolist() == [[0, 0], [5, 1], [20, 4]]


def test_the_births_in_a_title_are_not_the_unit_of_the_rates(write):
    path = write("Table pour 100 000 naissances\nage,qx\n20,0.001\n21,0.002\n")
    table = read_life_table(path, Reading(), ()).table
    assert (table.rows["rate"].tolist(), table.audit.notices) == ([0.001, 0.002], ())


@pytest.mark.parametrize(
    ("header", "figures", "ratio"),
    [("Hausse des prix", (1.9, 2.1), 1.021), ("IPC (%)", (1.9, 2.1), 1.021), ("Indice (%)", (100, 103), 1.03)],
)
def test_rates_of_inflation_are_not_taken_for_an_index(write, header, figures, ratio):
    path = write("Année,{}\n2020,{}\n2021,{}\n".format(header, *figures))
    assert read_inflation(path, Reading()).price_ratios[2020] == pytest.approx(ratio)


def test_low_prices_under_a_vague_header_are_refused(write):
    with refused("missing-column", "'index'", "'inflation'"):
        read_inflation(write("Année,Prix\n2020,1.9\n2021,2.1\n"), Reading())


@pytest.mark.parametrize("header", ["Rente sur 12 mois", "Arrérages des douze derniers mois"])
def test_a_pension_over_twelve_months_is_yearly(header):
    assert instalments_in(header) == 1
