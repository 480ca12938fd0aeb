"""Helpers for the tests of IAS 19 valuations."""

import json

import numpy as np
import pandas as pd

from sojourn.simulation.ias19.roll_forward import LINES
from support import BASIS, valued

# A pension of 1% a year of service, paid once a year.
YEARLY = {"accrual": 0.01, "payments_per_year": 1}
BASIS_FILE = """valuation_date = 2025-12-31
discount_rate = 0.035
salary_growth = 0.02
turnover = "turnover.csv"
mortality = "TH-TF-00-02"
retirement_age = 64
scale = "scale.csv"
employer_charges = 0.45
"""


def pensioner(age, **columns):
    """A person for `staff`, with a pension of 1."""
    return (age, 0, {"member_status": "pensioner", "pension": 1, "salary": None, "hire_date": None, **columns})


def written_summary(folder):
    return json.loads((folder / "out/summary.json").read_text("utf-8"))


def rolled(before, after, movements=None, changes=None, year=2025, **basis):
    """Roll forward to the end of `year`, on one basis but for this year's `changes`. Gives the result and its lines.

    The lines and the accounts add up by construction. Checking that they do only catches an amount that is lost.
    """
    plans = {} if basis.keys() & {"indemnity", "award", "annuity"} else {"scale": "metallurgie"}
    opening = BASIS | plans | basis | {"valuation_date": f"{year - 1}-12-31"}
    settings = {"opening_basis": opening, "opening_census": before, "movements": movements}
    result = valued(after, settings, **basis | {"valuation_date": f"{year}-12-31"} | (changes or {}))
    ledger = result.tables["roll_forward"].set_index("line")
    np.testing.assert_allclose(ledger.loc[list(LINES[:-1])].sum(), ledger.loc["closing"], rtol=1e-10, atol=1e-6)
    accounts = result.tables["accounts"].set_index("line")
    np.testing.assert_allclose(accounts.loc["dbo":].sum(), accounts.loc["closing_liability"], rtol=1e-10, atol=1e-6)
    return result, ledger["total"]


def exits(**reasons):
    """A table of movements. Each employee_id has a reason, or a reason and a payment."""
    rows = []
    for employee_id, given in reasons.items():
        reason, paid = given if isinstance(given, tuple) else (given, None)
        rows.append((employee_id, reason, paid))
    return pd.DataFrame(rows, columns=["employee_id", "exit_reason", "benefit_paid"])


def facts_of(result, code):
    """The values that the warning of this code quotes. There must be such a warning, and only one."""
    (found,) = (notice for notice in result._notices if notice.code == code and notice.level != "note")
    return found.text.values


def workbook(path, sheets):
    """Write {name of a sheet: DataFrame}."""
    with pd.ExcelWriter(path) as writer:
        for name, rows in sheets.items():
            rows.to_excel(writer, sheet_name=name, index=False)
    return path


def csv_file(path, rows):
    rows.to_csv(path, index=False)
    return path


def last_year(census=None, movements=None, **settings):
    """The settings of a roll-forward from the end of 2024, on the basis of `valued`."""
    basis = BASIS | {"scale": "metallurgie", "valuation_date": "2024-12-31"}
    return {"opening_basis": basis, "opening_census": census, "movements": movements, **settings}


def fates(result):
    """headcount.csv, as {fate: (opening, closing)}."""
    return {fate: (opening, closing) for fate, opening, closing in result.tables["headcount"].to_numpy()}
