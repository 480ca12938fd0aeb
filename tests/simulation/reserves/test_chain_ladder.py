"""The cross-check on past payments."""

import pytest
from support import (
    codes,
    notice,
    refused,
)
from support.claims import figures
from support.reserves import open_claims, valued


def test_chain_ladder_by_hand(write):
    """Factors are (150 + 330) / (100 + 200) = 1.6 and 165 / 150 = 1.1."""
    cells = [
        (2023, 2023, 100),
        (2023, 2024, 50),
        (2023, 2025, 15),
        (2024, 2024, 200),
        (2024, 2025, 130),
        (2025, 2025, 300),
    ]
    rows = "".join(
        f"{origin}-01-01;{year}-12-31;{amount}\n" for origin, year, amount in [*cells, (2025, 2026, 9), (2019, 2023, 9)]
    )
    result = valued(open_claims(10), payments=write("Survenance;Date de règlement;Montant\n" + rows))
    table = result.tables["chain_ladder"]
    assert table["outstanding"].tolist() == pytest.approx([0, 33, 228])
    assert table["expected_by_law"].tolist() == pytest.approx([0, 0, 3900])
    assert "chain-ladder" in codes(result)
    totals = figures(result, "chain-ladder")
    assert (totals["ladder"], totals["law"]) == pytest.approx((261, 3900))
    with refused("payment-year-missing", "2028-12-31"):
        valued(open_claims(10), payments=write("Survenance;Date de règlement;Montant\n" + rows), date="2028-12-31")


def test_a_small_gap_is_only_a_note(write):
    """Payments double in their second year, which leaves 4,000 to pay, against 3,900 under the law."""
    header = "occurrence_date,payment_date,amount\n"
    rows = "2024-01-01,2024-06-01,100\n2024-01-01,2025-06-01,100\n2025-01-01,2025-06-01,4000\n"
    assert notice(valued(open_claims(10), payments=write(header + rows)), "chain-ladder").level == "note"


def test_one_year_of_payments_is_refused(write):
    payments = write("occurrence_date,payment_date,amount\n2025-01-01,2025-06-01,100\n", "paid.csv")
    with refused("too-few-payment-years", "paid.csv"):
        valued(open_claims(10), payments=payments)
