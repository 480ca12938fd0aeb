"""The exits and payments of the year between two valuations."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading


@dataclass(frozen=True, eq=False)
class Movements:
    """`rows`: employee_id, reason, plan, paid (NaN if not given) and line. A person may have several."""

    rows: pd.DataFrame
    has_payments: bool
    audit: Audit


def read_movements(source: Source, settings: Reading) -> Movements:
    records = Records(source, ["employee_id", "exit_reason", "benefit_paid", "plan"], settings.for_side_file())
    records.require("employee_id")
    if "exit_reason" not in records and "benefit_paid" not in records:
        records.require("exit_reason", hint="It needs exit_reason, benefit_paid or both.")
    rows = pd.DataFrame(
        {
            "employee_id": records.cells("employee_id").to_numpy(),
            "reason": records.words("exit_reason").values(),
            "plan": records.words("plan").values(),
            "paid": records.numbers("benefit_paid")["benefit_paid"],
            "line": records.grid.lines,
        }
    )
    records.reject(
        (rows["employee_id"] == "").to_numpy(), "employee_id", Phrase("employee_id is empty", "employee_id est vide")
    )
    records.reject(
        rows["paid"].to_numpy() < 0, "benefit_paid", Phrase("a payment is negative", "un paiement est négatif")
    )
    repeats = Phrase(
        "repeats an earlier row; add up two equal payments", "répète une ligne ; additionnez deux versements égaux"
    )
    records.reject((rows.duplicated(list(rows)[:-1]) & (rows["paid"] > 0)).to_numpy(), "employee_id", repeats)
    audit, _ = records.close(remedy="Correct the file.")
    rows = rows[records.in_use]
    told = rows[rows["reason"] != ""].drop_duplicates(["employee_id", "reason"])
    if (second := told["employee_id"].duplicated()).any():
        raise InputError(
            f"{records.place('exit_reason', second.idxmax())} is a second reason for one employee. Keep one."
        )
    return Movements(rows, bool(np.isfinite(rows["paid"]).any()), audit)
