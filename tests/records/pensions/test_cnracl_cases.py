"""The rows of a file of CNRACL cases that are rejected, and why."""

import pytest
from support import refused
from support.pensions import claimants

from sojourn.records.pensions.messages import cases as file_messages
from sojourn.simulation import pension
from sojourn.simulation.pensions.cnracl import messages


@pytest.mark.parametrize(
    ("row", "column", "reason"),
    [
        (("1970-01-01", "2025-01-01", 30_000, 100, 0, 100), "pension_date", messages.too_young()),
        (("1965-01-01", "2025-01-01", 30_000, 100, 0, 100, 16), "active_years", messages.too_young_unless_active()),
        (
            ("1958-01-01", "2025-01-01", 30_000, 100, 0, 90),
            "all_scheme_quarters",
            file_messages.duration_below_service(),
        ),
        (("1958-01-01", "2025-01-01", 30_000, 7, 0, 90), "service_quarters", messages.too_little_service()),
        (("1958-01-01", "2025-01-01", 30_000, 220, 0, 220), "service_quarters", file_messages.more_service_than_age()),
        (("1958-01-01", "2025-01-01", 0, 70, 0, 90), "reference_pay", file_messages.pay_is_zero()),
        (("1940-01-01", "2002-01-01", 30_000, 70, 0, 90), "pension_date", file_messages.pension_before_2009()),
        (("1940-01-01", "2025-01-01", 30_000, 70, 0, 90), "birth_date", file_messages.implausible_pension_age()),
    ],
)
def test_bad_rows_are_named(row, column, reason):
    with refused("too-many-rejected", reason, "row 1", f"'{column}'", setting="max_rejected"):
        pension("cnracl", claimants(row))


def test_an_empty_pay_is_not_read_as_zero():
    result = pension("cnracl", claimants(("1958-01-01", "2025-01-01", None, 70, 0, 90)), max_rejected=1)
    assert result.rejected[["line", "column", "value"]].to_numpy().tolist() == [[1, "reference_pay", ""]]
    assert result.rejected["reason"][0] != str(file_messages.pay_is_zero())
    assert result.table["annual_pension"].isna().tolist() == [True]


def test_a_scheme_with_no_calculator():
    with refused("unknown-calculator", "'general'", "'cnracl'"):
        pension("general", claimants(("1958-01-01", "2025-01-01", 30_000, 70, 0, 90)))
