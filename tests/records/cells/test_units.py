"""The unit that a header states is applied once."""

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sojourn.records import read_table
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Taux (%)", 0.025),
        ("Taux en %", 0.025),
        ("Taux%", 0.025),
        ("TAUX_PCT", 0.025),
        ("Taux (en pourcentage)", 0.025),
        ("qx (‰)", 0.0025),
        ("qx pour mille", 0.0025),
        ("qx (pour 1 000)", 0.0025),
        ("qx pour 10 000", 0.00025),
        ("qx (pour 100\u202f000)", 0.000025),
        ("Taux (pb)", 0.00025),
        ("Taux", 2.5),
    ],
)
def test_a_rate(write, header, value):
    assert read_table(write(f"Age;{header}\n40;2,5\n"), {"rate": "number"}).rows["rate"].tolist() == [value]


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Salaire (k€)", 45_500),
        ("Salaire annuel en K€", 45_500),
        ("SALAIRE_KEUR", 45_500),
        ("Salaire (en milliers d’euros)", 45_500),
        ("Salaire [M€]", 45_500_000),
        ("Salaire (Md€)", 45_500_000_000),
        ("Salaire annuel (centimes)", 0.455),
        ("Salaire en euros", 45.5),
        ("Salaire (€)", 45.5),
    ],
)
def test_an_amount(header, value):
    assert read_table(pd.DataFrame({header: [45.5]}), {"salary": "number"}).rows["salary"].tolist() == [value]


@pytest.mark.parametrize("header", ["Salaire à 100 %", "Salaire (100%)", "Brut du mois de mars", "Prime EUR"])
def test_a_header_with_no_unit(header):
    table = read_table(pd.DataFrame({header: [45.5]}), {"salary": "number"}, column={"salary": header})
    assert table.rows["salary"].tolist() == [45.5]


def test_a_percent_sign_does_not_scale_an_amount():
    frame = pd.DataFrame({"IJ (% TA inclus)": [45.5]})
    records = Records(frame, ["daily_benefit"], Reading(column={"daily_benefit": "IJ (% TA inclus)"}))
    assert records.numbers("daily_benefit")["daily_benefit"].tolist() == [45.5]
    assert [notice.code for notice in records.notices] == ["share-in-header-of-amount"]


def test_a_unit_followed_by_a_year():
    table = read_table(pd.DataFrame({"Paie (M€ 2025)": [2]}), {"payroll": "number"}, column="payroll=Paie (M€ 2025)")
    assert table.rows["payroll"].tolist() == [2e6]


def test_a_cell_with_its_own_unit_is_not_scaled_twice(write):
    records = Records(write("Taux (%);Salaire (k€)\n3,5 %;45\n2;30 000 €\n"), ["rate", "salary"], Reading())
    numbers = records.numbers("rate", "salary")
    assert (numbers["rate"].tolist(), numbers["salary"].tolist()) == ([0.035, 0.02], [45_000, 30_000])
    assert [(notice.code, notice.level) for notice in records.notices] == [("header-unit", "note")] * 2


@given(st.lists(st.integers(1, 10_000), min_size=1, max_size=5))
def test_thousands_in_the_header_are_thousands_in_the_cells(amounts):
    table = read_table(pd.DataFrame({"Montant (k€)": amounts}), {"amount": "number"})
    assert table.rows["amount"].tolist() == [1000 * amount for amount in amounts]
