"""Reading pay grids."""

from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.calendar_arrays import to_datetimes
from sojourn.common.errors import InputError, nearest
from sojourn.common.phrases import Phrase
from sojourn.records.audit import Audit
from sojourn.records.careers.covariates import among_known
from sojourn.records.reader import Records
from sojourn.records.tables.keyed_tables import within
from sojourn.settings.reading import Reading

SHIPPED = Path(__file__).with_name("data") / "grids.csv"
SERVICES = {
    "territorial": ("territorial", "territoriale", "FPT"),
    "hospital": ("hospital", "hospitalier", "hospitalière", "FPH"),
}
CATEGORIES = ("A", "B", "C")
_STEPS = {"step": (1, 40), "gross_index": (100, 3000), "index": (100, 3000), "duration": (0, 20)}
_GRADES = {"min_years": (0, 40), "bonus_rate": (0, 3)}
_MAX_GRADES = 500


def read_grids(path: Path | None, reading: Reading) -> tuple[pd.DataFrame, pd.DataFrame, Audit]:
    """The grades and the steps, as `PayGrids` holds them. What describes a grade may be on any one of its rows."""
    names = ["grade", "from_date", *_STEPS, *_GRADES, "service", "category", "next_grade", "illustrative"]
    records = Records(path or SHIPPED, names, (reading if path else Reading()).for_side_file())
    records.require("grade", *_STEPS, "service", "category")
    numbers = records.numbers(*_STEPS, *_GRADES, required=list(_STEPS)[:3])
    for name, limits in (_STEPS | _GRADES).items():
        within(records, name, numbers[name], *limits, whole=name in list(_STEPS)[:3])
    days = records.dates("from_date", required=["from_date"])["from_date"]
    words = {
        name: records.labels(name, "") if name in records else records.words(name) for name in ("grade", "next_grade")
    }
    rows = pd.DataFrame({name: labels.values() for name, labels in words.items()} | numbers)
    records.reject((rows["grade"] == "").to_numpy(), "grade", Phrase("grade is empty", "grade est vide"))
    for name, known in (("service", SERVICES), ("category", {each: [each, f"{each}+"] for each in CATEGORIES})):
        rows[name] = among_known(records, name, records.labels(name, ""), {**known, "": [""]}).astype(object)
    rows["illustrative"] = records.flags("illustrative", required=False)
    rows["from_date"] = to_datetimes(np.nan_to_num(days)).astype(str)
    audit, _ = records.close(remedy="Correct the grids.")
    rows = rows[records.in_use]
    if rows["grade"].nunique() > _MAX_GRADES:
        raise InputError(f"{records.name} has more than the limit of {_MAX_GRADES} grades.")
    return _grades(records, rows), _steps(records, rows), audit


def _grades(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    grades = rows.groupby("grade", sort=False)[["illustrative"]].any()
    for name in ("service", "category", "next_grade", *_GRADES):
        given = rows[["grade", name]][rows[name].notna() & (rows[name] != "")].drop_duplicates()
        if (second := given["grade"].duplicated()).any():
            raise InputError(f"{records.place(name, second.idxmax())} differs from an earlier row of the same grade.")
        grades[name] = given.set_index("grade")[name]
        if name in ("service", "category") and grades[name].isna().any():
            raise InputError(f"{records.name}: the grade '{grades[name].isna().idxmax()}' has no {name}.")
    if (
        unknown := (rows["next_grade"] != "")
        & (~rows["next_grade"].isin(grades.index) | (rows["next_grade"] == rows["grade"]))
    ).any():
        hint = nearest(rows["next_grade"][unknown].iloc[0], grades.index)
        raise InputError(f"{records.place('next_grade', unknown.idxmax())} is not another grade of the file.{hint}")
    grades["next_grade"] = grades["next_grade"].astype(object).where(grades["next_grade"].notna(), "")
    return grades.fillna(dict.fromkeys(_GRADES, 0.0)).reset_index()


def _steps(records: Records, rows: pd.DataFrame) -> pd.DataFrame:
    steps = rows.sort_values(["grade", "from_date", "step"], kind="stable")[["grade", "from_date", *_STEPS]]
    grids = steps.groupby(["grade", "from_date"])
    expected, last = grids.cumcount() + 1, grids.cumcount(ascending=False) == 0
    if (wrong := steps["step"] != expected).any():
        row = wrong.idxmax()
        fault = (
            f"comes while step {expected[row]} is missing"
            if steps.loc[row, "step"] > expected[row]
            else "is given twice"
        )
        raise InputError(f"{records.place('step', row)} {fault}, in the grid of '{steps.loc[row, 'grade']}'.")
    for name in ("gross_index", "index"):
        if (falls := grids[name].diff() < 0).any():
            raise InputError(f"{records.place(name, falls.idxmax())} is below that of the step before.")
    if (endless := ~last & ~(steps["duration"] > 0)).any():
        raise InputError(
            f"{records.place('duration', endless.idxmax())} must be the years spent in a step that is not the last."
        )
    return (
        steps.assign(duration=steps["duration"].mask(last, 0))
        .astype(dict.fromkeys(list(_STEPS)[:3], int))
        .reset_index(drop=True)
    )
