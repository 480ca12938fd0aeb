"""The exits and payments of the year between two valuations. See docs/roll-forward.md."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.records.census.companies import origin_names
from sojourn.records.census.messages import staff as messages
from sojourn.records.census.staff_identity import read_companies
from sojourn.records.files.sources import Source
from sojourn.records.messages.reasons import empty_cell
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import TableAudit
from sojourn.settings.reading import Reading

_FIELDS = ("employee_id", "exit_reason", "benefit_paid", "plan", "company")


@dataclass(frozen=True, eq=False)
class Movements:
    """A file of exits and payments.

    Attributes:
        rows: `employee_id`, `reason`, `plan` and `company` ("" if not given), the amount `paid` (NaN if not given), and
            the `line` in its `file` or sheet. A person may have several rows, but only one reason.
        has_payments: Whether any row gives an amount.
        audit: The account of the file's rows, with what must be said of how it was read.
    """

    rows: pd.DataFrame
    has_payments: bool
    audit: TableAudit


def read_movements(source: Source, settings: Reading) -> Movements:
    """Read `employee_id` with `exit_reason`, `benefit_paid` or both, and an optional `plan` and `company`.

    A row is rejected if it has no identifier, if its payment is negative, or if it repeats a positive payment of the
    same employee, reason and plan. One rejected row refuses the file, as do two different exit reasons for one
    employee.
    """
    records = Records(source, _FIELDS, settings.for_side_file())
    records.require("employee_id")
    if "benefit_paid" not in records:
        records.require("exit_reason", hint=messages.REASON_OR_PAYMENT)
    companies = read_companies(records, records.in_use)
    rows = pd.DataFrame(
        {
            "employee_id": records.cells("employee_id").to_numpy(),
            "reason": records.words("exit_reason").values(),
            "plan": records.words("plan").values(),
            "company": companies.values() if companies else "",
            "paid": records.numbers("benefit_paid")["benefit_paid"],
            "file": np.array(origin_names([records]), dtype=object)[records.origin_of_row],
            "line": records.grid.lines,
        }
    )
    records.reject((rows["employee_id"] == "").to_numpy(), "employee_id", empty_cell("employee_id"))
    records.reject(rows["paid"].to_numpy() < 0, "benefit_paid", messages.NEGATIVE_PAYMENT)
    # Nothing tells two equal payments from one that was exported twice.
    repeated_payment = rows.duplicated(["employee_id", "company", "reason", "plan", "paid"]) & (rows["paid"] > 0)
    records.reject(repeated_payment.to_numpy(), "employee_id", messages.REPEATED_PAYMENT)
    audit, _ = records.close(remedy=messages.CORRECT_THE_FILE)

    rows = rows[records.in_use]
    reasons = rows[rows["reason"] != ""].drop_duplicates(["employee_id", "company", "reason"])
    is_second_reason = reasons.duplicated(["employee_id", "company"])
    if is_second_reason.any():
        raise messages.second_exit_reason(records.place("exit_reason", is_second_reason.idxmax()))
    has_payments = bool(np.isfinite(rows["paid"]).any())
    return Movements(rows=rows, has_payments=has_payments, audit=TableAudit.of(audit, records.notices))
