"""Small censuses worked by hand, and the samples that laws are fitted on."""

from functools import cache

import numpy as np
import pandas as pd

from sojourn.estimation import fit_workforce
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.targets import build_targets
from sojourn.fixtures import synthetic_census
from sojourn.records.census.flags import flag_rows
from sojourn.records.census.panel import read_panel
from sojourn.settings.workforce import WorkforceSettings
from support import notice

EMPLOYEE = {
    "employee_id": "007",
    "year": 2025,
    "age": 30.2,
    "service": 2.4,
    "salary": 40_000,
    "work_rate": 1,
    "sex": "F",
    "category": "Employé",
    "company": "S01",
}


def person(name, years, **columns):
    """One employee's rows. A list gives one value for each year."""
    base = {"birth_date": "1985-07-01", "hire_date": "2010-01-01", "salary": 30_000, "company": "A", "exit_reason": ""}
    return pd.DataFrame({"employee_id": name, "year": list(years), **base, **columns})


def census(*people, years=range(2018, 2022)):
    """These people, and one more who is in every census."""
    return pd.concat([person("always", years), *people], ignore_index=True)


def panel_of(frame, **settings):
    """The panel of one source, or of a list of them."""
    sources = frame if isinstance(frame, list) else [frame]
    return read_panel(sources, WorkforceSettings.parse({"max_rejected": 1, **settings}))


def turnover_of(panel):
    """The resignations of a panel, and its rows whose outcome is known."""
    return (panel.rows["_left"] == "démission").sum(), panel.rows["_known"].sum()


def staff_of(people, **columns):
    """One census of so many people."""
    return pd.DataFrame({"employee_id": range(people), "year": 2024, "age": 40, **columns})


def register(exits, people=200, hired="2005-01-01"):
    """A staff register, whose first people resign on these days."""
    frame = pd.DataFrame({"employee_id": [f"E{number}" for number in range(people)], "birth_date": "1980-06-01"})
    exit_dates = [*exits, *[""] * (people - len(exits))]
    return frame.assign(hire_date=hired, exit_date=exit_dates, exit_reason=[day and "démission" for day in exit_dates])


def workbook(path, sheets):
    with pd.ExcelWriter(path) as book:
        for name, frame in sheets.items():
            frame.to_excel(book, sheet_name=name, index=False)
    return path


def employees(*changes):
    """A census to predict on: a row for each dictionary of changes to one usual employee."""
    return pd.DataFrame([EMPLOYEE | change for change in changes or [{}]])


def exact_counts(**shares):
    """Of 200 employees of each age from 30 to 63, exactly these shares leave in 2025, on its last day."""
    reasons = [reason for reason, share in shares.items() for _ in range(round(200 * share))]
    reasons += [""] * (200 - len(reasons))
    rows = [(age + 0.01, reason) for age in range(30, 64) for reason in reasons]
    frame = pd.DataFrame(rows, columns=["age", "exit_reason"]).assign(year=2024, employee_id=range(len(rows)))
    return frame.assign(exit_date=np.where(frame["exit_reason"] != "", "2025-12-31", ""))


def fit_turnover(frame, **settings):
    """The classical table alone, unless the settings say otherwise."""
    return fit_workforce(frame, **{"laws": "turnover", "models": "classical", "last_year": "known", **settings})


def score(result, law, metric):
    """A score of the retained model."""
    return result.scores.query("law == @law and metric == @metric and selected")["value"].item()


def warning_quotes(result, code, *facts):
    """Whether the result has a warning of this code, which quotes all these figures, values or flags."""
    found = notice(result, code)
    return found is not None and found.level != "note" and all(fact in str(found) for fact in facts)


def rows_at(ages, y, law="turnover"):
    """A sample of one year, with an age and an outcome for each row."""
    frame = pd.DataFrame({"age": ages, "year": 2024})
    return Sample(law=law, frame=frame, y=np.array(y, dtype=float), weight=np.ones(len(y)), names=("age",))


def targets_of(frame, **settings):
    settings = WorkforceSettings.parse(settings)
    rows = flag_rows(read_panel([frame], settings), settings.max_pay_change).rows
    return build_targets(rows, True, None, settings)


@cache
def samples_with_gaps():
    """The sample of each law, with gaps in a number and in a label. Those in `rating` tell something of the outcome."""
    frame = synthetic_census(1500, seed=1)
    random = np.random.default_rng(0)
    leaves = frame["exit_reason"].notna()
    absent = random.random(len(frame)) < np.where(leaves, 0.3, 0.1)
    frame["rating"] = np.where(absent, np.nan, random.normal(size=len(frame)) - leaves)
    frame["sex"] = frame["sex"].mask(random.random(len(frame)) < 0.05)
    return targets_of(frame, covariates="rating").samples
