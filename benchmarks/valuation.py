"""IAS 19 against a plain loop, and against XGBoost's own predictions. Run it alone: python benchmarks/valuation.py"""

import runpy
import sys
from datetime import date
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import best_of, measure, write_extract

DAY = date(2025, 12, 31)
TURNOVER = {age: max(0.12 - 0.003 * (age - 18), 0) for age in range(16, 80)}
SCALE = [(2, 0.5), (5, 1), (10, 2), (20, 3), (30, 4), (35, 5), (40, 6)]
BASIS = """valuation_date = 2025-12-31
discount_rate = 0.035
salary_growth = 0.02
turnover = "turnover.csv"
mortality = "TH-TF-00-02"
retirement_age = 64
scale = "metallurgie"
employer_charges = 0.45
"""


def whole_process(folder):
    for size in (100_000, 1_000_000):
        write_extract("last_census", size, folder / f"{size}.csv")
        command = [
            sys.executable,
            "-m",
            "sojourn",
            "value",
            folder / f"{size}.csv",
            "--basis",
            folder / "basis.toml",
            "--out",
            folder / "out",
        ]
        (bare, bare_memory), (full, full_memory) = measure(1, [*command, "--no-report"], command)
        print(
            f"{size:,} employees: {bare:.1f} s, {bare_memory:.0f} MB; with sensitivities and report {full:.1f} s, "
            f"{full_memory:.0f} MB"
        )


def prepared(folder, basis):
    from sojourn.records.census.staff import read_staff
    from sojourn.settings.ias19 import ValueSettings
    from sojourn.simulation.ias19.basis.loading import load_basis

    return read_staff(folder / "100000.csv", DAY, {}, ValueSettings()).staff, load_basis(
        folder / basis, ValueSettings()
    ).assumptions


def on_tables(folder):
    """Both sides start from a census in memory."""
    import pandas as pd

    from sojourn.simulation.ias19.obligation import obligations

    value_one = runpy.run_path(Path(__file__).parent.parent / "tests/support/plain_valuation.py")["value_one"]
    staff, assumptions = prepared(folder, "basis.toml")
    people = pd.read_csv(
        folder / "100000.csv", converters=dict.fromkeys(["birth_date", "hire_date"], date.fromisoformat)
    ).to_dict("records")
    deaths = dict(zip("MF", assumptions.mortality.rates[:, 0].tolist(), strict=True))
    laws = (
        lambda _: 0.035,
        lambda *_: 0.02,
        lambda _, age: TURNOVER[age],
        lambda person, age: deaths[person["sex"]][age],
    )
    ours, (result,) = best_of(5, lambda: obligations(staff, [assumptions], by_person=True))
    peer, rows = best_of(
        3, lambda: [value_one(person, DAY, *laws, 64, lambda _: SCALE, 0.45, "service") for person in people]
    )
    gap = result.total() / sum(row[1] for row in rows) - 1
    print(
        f"On tables: Sojourn {ours:.3f} s, plain loop {peer:.2f} s, {peer / ours:.0f} times faster; DBO differs by "
        f"{gap:.0e}"
    )


def on_boosted_laws(folder):
    """The peer only predicts: it is given each matrix that the valuation builds, with the same trees and cores."""
    from sojourn.bundle import tree_kernel
    from sojourn.estimation import fit_workforce
    from sojourn.estimation.workforce.families import boosting
    from sojourn.fixtures import synthetic_census
    from sojourn.simulation.ias19.obligation import obligations

    boosters, flatten, walk, peer = {}, boosting.from_xgboost, tree_kernel.sum_of_leaves, [0.0, 0]

    def remember(booster, *arguments):
        flat = flatten(booster, *arguments)
        boosters[flat.numbers.tobytes()] = booster
        return flat

    boosting.from_xgboost = remember
    chosen = dict.fromkeys(("turnover", "salary", "promotion"), "boosting")
    fit_workforce(synthetic_census(5_000, seed=1), models=["boosting"], trials=4, select=chosen).bundle.save(
        folder / "laws.bundle"
    )
    (folder / "fitted.toml").write_text(
        BASIS.replace("turnover.csv", "laws.bundle").replace("= 0.02", '= "laws.bundle"')
    )
    staff, assumptions = prepared(folder, "fitted.toml")
    ours, _ = best_of(2, lambda: obligations(staff, [assumptions], by_person=True))

    def also_xgboost(columns, roots, links, numbers):
        matrix = columns.T.copy()
        peer[0] += best_of(2, lambda: boosters[numbers.tobytes()].inplace_predict(matrix))[0]
        peer[1] += len(matrix)
        return walk(columns, roots, links, numbers)

    tree_kernel.sum_of_leaves = also_xgboost
    obligations(staff, [assumptions])
    sizes = [len(each.law.model.roots) for each in assumptions.laws.fitted().values()]
    print(
        f"On boosted laws of {sizes} trees, {peer[1]:,} rows: Sojourn {ours:.1f} s, XGBoost {peer[0]:.1f} s, ratio "
        f"{ours / peer[0]:.2f}"
    )


if __name__ == "__main__":
    with TemporaryDirectory() as scratch:
        Path(scratch, "basis.toml").write_text(BASIS)
        Path(scratch, "turnover.csv").write_text(
            "age,rate\n" + "".join(f"{age},{rate}\n" for age, rate in TURNOVER.items())
        )
        for part in (whole_process, on_tables, on_boosted_laws):
            part(Path(scratch))
