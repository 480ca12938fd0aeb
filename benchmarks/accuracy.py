"""How far the amounts are from the truth, on extracts drawn from known laws. It takes 90 minutes on two cores.

python benchmarks/accuracy.py                          every situation, as the tables of docs/validation.md
python benchmarks/accuracy.py --seeds 5 pay-spike      some of them, on fewer seeds
"""

import argparse
import json
import multiprocessing
import os
import sys
import warnings
from concurrent.futures import ProcessPoolExecutor
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory

import known_claims
import known_staff
import numpy as np
import pandas as pd
from known_claims import Book
from known_staff import Company

from sojourn import InputError, SojournWarning
from sojourn.estimation import fit_maintenance, fit_workforce
from sojourn.simulation import reserve, value

FAMILIES = ("classical", "glm", "tree", "forest", "boosting")
# Beside those of the alternatives, the warnings of a fit that name what is wrong with an extract.
FIT_WARNINGS = ("volatile-pay", "groups-missed", "long-run-missed", "piled-ends", "season")
SPIKE = {2023: 0.06, 2024: 0.05, 2025: 0.035}


@dataclass(frozen=True)
class Situation:
    """`reading` is the alternative that is held against the truth, where the choice is the actuary's."""

    title: str
    source: Company | Book
    seeds: int
    reading: str | None = None
    every_family: bool = False


SITUATIONS = {
    "clean-staff": Situation("Clean", Company(), 20, every_family=True),
    "pay-spike": Situation("Rises of 6%, 5% and 3.5% after ten years at 2%", Company(rises=SPIKE), 12),
    "short-pay-spike": Situation("The same, in seven censuses", Company(censuses=7, rises=SPIKE), 12),
    "late-resignations": Situation(
        "300 employees who resign at 4% after 55",
        Company(employees=300, late_resignations=0.04),
        40,
        every_family=True,
    ),
    "dismissals": Situation("2% of dismissals a year", Company(dismissals=0.02), 12, "other-exits"),
    "small-company": Situation("Clean, 150 employees", Company(employees=150), 20),
    "uneven-rises": Situation("General rises that vary by half a point", Company(rise_scatter=0.005), 8),
    "fixed-term": Situation("A third of hires on fixed terms", Company(fixed_term_share=0.33), 8, "other-exits"),
    "bonuses": Situation("Bonuses that move pay by 8%", Company(bonus=0.08), 8),
    "merger": Situation("A merger four years ago", Company(merger=2021), 8),
    "redundancies": Situation(
        "1% of dismissals, and 15% more in one year",
        Company(dismissals=0.01, redundancies={2021: 0.15}),
        8,
        "other-exits",
    ),
    "pandemic-staff": Situation(
        "A year with no rise and half the resignations", Company(rises={2020: 0}, resignation_factors={2020: 0.5}), 8
    ),
    "clean-claims": Situation("Clean", Book(), 200),
    "late-closures": Situation("Closures keyed 18 days late", Book(mean_delay=18), 50, "late-closures"),
    "steady-delay": Situation(
        "The same, with a delay that hardly varies", Book(mean_delay=18, delay_shape=20), 50, "late-closures"
    ),
    "trend": Situation("Exit rates 5% lower each year of occurrence", Book(yearly_trend=0.95), 50, "trend"),
    "gradual-trend": Situation("The same, day after day", Book(yearly_trend=0.95, gradual=True), 50, "trend"),
    "last-day-paid": Situation("Open claims dated on the extract's day", Book(paid_within=1, with_reasons=False), 50),
    "last-month-paid": Situation("Open claims dated within its last month", Book(paid_within=30), 50),
    "small-book": Situation("Clean, 300 claims a year", Book(claims_a_year=300), 200),
    "small-late": Situation(
        "300 claims a year, keyed 18 days late", Book(claims_a_year=300, mean_delay=18), 200, "late-closures"
    ),
    "weeks": Situation("Durations heaped on weeks", Book(heaped_on_weeks=True), 50),
    "deductibles": Situation("Deductibles of 3, 30 or 90 days", Book(deductibles={3: 0.4, 30: 0.3, 90: 0.3}), 50),
    "seasons": Situation("Winter has 20% more claims, and 20% fewer exits", Book(season=0.2), 50),
    "pandemic-claims": Situation("A year with 25% fewer exits", Book(slow_year=2020), 50, "trend"),
}
# A parent is fitted on all the censuses but the last, in this situation and for so many of its seeds.
REFITTED = "clean-staff"
REFITS = 8


def try_company(company, seed, reading=None, every_family=False, **settings):
    """The relative error of the DBO, and of its alternative; whether its interval holds the truth; its warnings."""
    censuses = known_staff.draw_censuses(company, seed)
    fit = fit_workforce(censuses, **settings)
    result = valued(censuses, fit.bundle, sensitivities=True)
    truth = known_staff.true_dbo(company, censuses)
    lower, upper = result.summary["dbo_interval"]
    outcome = {"error": result.total / truth - 1, "covered": lower <= truth <= upper, "retained": dict(fit.selected)}
    outcome |= _doubts(fit, result, reading, known_staff.true_dbo(company, censuses, other_exits=True))
    if every_family:
        for family in FAMILIES:
            if all(f"{law}.{family}" in fit.bundle.laws for law in ("turnover", "salary")):
                models = {"turnover": family, "salary": family}
                outcome[family] = valued(censuses, fit.bundle, models).total / truth - 1
    return outcome


def valued(censuses, bundle, models=None, sensitivities=False):
    basis = known_staff.BASIS | {"turnover": bundle, "salary_growth": bundle, "model": models or {}}
    return value(censuses, basis, sensitivities=sensitivities)


def try_refit(company, seed, **settings):
    """How far one more year of data moves the DBO of the last census: by default, and with every law held to a GLM."""
    censuses = known_staff.draw_censuses(company, seed)
    last_year = known_staff.LAST_YEAR - 1
    earlier = censuses[censuses["year"] <= last_year]
    earlier = earlier.assign(exit_reason=earlier["exit_reason"].where(earlier["year"] < last_year, ""))
    parent = fit_workforce(earlier, **settings).bundle
    with TemporaryDirectory() as folder:
        parent.save(Path(folder, "parent.bundle"))
        refit = fit_workforce(censuses, parent=Path(folder, "parent.bundle"), **settings).bundle
    glm = {law: "glm" for law in ("turnover", "salary", "promotion") if f"{law}.glm" in parent.laws}
    return {
        "default": valued(censuses, refit).total / valued(censuses, parent).total - 1,
        "glm": valued(censuses, refit, glm).total / valued(censuses, parent, glm).total - 1,
    }


def try_book(book, seed, reading=None):
    """The same figures for a reserve. Its interval is that of the estimation error."""
    extract = known_claims.draw_extract(book, seed)
    day = str(known_claims.EXTRACT)
    fit = fit_maintenance(extract.claims, observed_to=day, max_duration=known_claims.MAX_DAYS, recompute=False)
    terms = {"date": day, "rate": known_claims.DISCOUNT_RATE, "quantiles": [0.025, 0.975], "simulations": 100}
    result = reserve(fit.bundle, extract.open_claims, **terms)
    lower, upper = result.tables["quantiles"]["estimation"]
    truth = extract.true_reserve
    outcome = {"error": result.total / truth - 1, "covered": lower <= truth <= upper}
    return outcome | _doubts(fit, result, reading, truth)


def _doubts(fit, result, reading, truth):
    """A reading that has no row leaves the user with the default amount."""
    table = result.tables.get("alternatives", pd.DataFrame(columns=["code", "total", "change"])).set_index("code")
    warned = [code for code in table.index if abs(table["change"][code]) > 0.03 * result.total]
    warned += {notice["code"] for notice in fit.bundle.manifest["notices"]} & {*FIT_WARNINGS}
    outcome = {"warned": warned}
    if reading:
        outcome["reading_error"] = table["total"].get(reading, result.total) / truth - 1
    return outcome


def _one_run(task):
    name, seed = task
    warnings.simplefilter("ignore", SojournWarning)
    if name == "refit":
        return try_refit(SITUATIONS[REFITTED].source, seed)
    situation = SITUATIONS[name]
    try:
        if isinstance(situation.source, Book):
            return try_book(situation.source, seed, situation.reading)
        return try_company(situation.source, seed, situation.reading, situation.every_family)
    except InputError as error:
        return {"refused": str(error)}


def _mean(errors):
    """With its standard error."""
    return f"{np.mean(errors):+.1%} ± {np.std(errors, ddof=1) / np.sqrt(len(errors)):.1%}"


def _row(name, outcomes):
    situation = SITUATIONS[name]
    runs = pd.DataFrame(outcomes)
    if "refused" in runs:
        refusals = runs["refused"].dropna()
        return f"| {situation.title} | {len(runs)} | {len(refusals)} refused: {refusals.iloc[0]} |"
    warned = runs["warned"].explode().value_counts() / len(runs)
    cells = [
        situation.title,
        str(len(runs)),
        _mean(runs["error"]),
        f"{runs['error'].std():.1%}",
        f"{runs['covered'].mean():.0%}",
        f"`{situation.reading}` {_mean(runs['reading_error'])}" if situation.reading else "",
        f"{(runs['warned'].str.len() > 0).mean():.0%}",
        ", ".join(f"`{code}` {share:.0%}" for code, share in warned.items()),
    ]
    return f"| {' | '.join(cells)} |"


def _report(name, outcomes):
    runs = pd.DataFrame(outcomes)
    if name == "refit":
        moves = runs.abs().mean()
        print(f"One more year moves the DBO by {moves['default']:.2%} on average, and {moves['glm']:.2%} under a GLM.")
        return
    print(_row(name, outcomes), flush=True)
    for family in FAMILIES:
        if family in runs:
            errors = runs[family].dropna()
            print(f"| … with `{family}` laws | {len(errors)} | {_mean(errors)} | {errors.std():.1%} | | | | |")


def main():
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", help=f"Among {', '.join(SITUATIONS)} and refit.")
    parser.add_argument("--seeds", type=int, help="In place of each situation's own number.")
    parser.add_argument("--save", type=Path, help="Also write every run to this file, one line of JSON each.")
    arguments = parser.parse_args()
    # Each process takes one core.
    os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = "1"
    print("| Extract | Runs | Bias | Spread | Interval holds | Alternative | Warned | Of what |")
    print("|---" * 8 + "|")
    with ProcessPoolExecutor(mp_context=multiprocessing.get_context("spawn")) as pool:
        for name in arguments.names or [*SITUATIONS, "refit"]:
            seeds = arguments.seeds or (REFITS if name == "refit" else SITUATIONS[name].seeds)
            outcomes = []
            for outcome in pool.map(_one_run, [(name, seed) for seed in range(seeds)]):
                outcomes.append(outcome)
                print(f"{name}: {len(outcomes)} of {seeds}", end="\r", file=sys.stderr, flush=True)
            _report(name, outcomes)
            if arguments.save:
                with arguments.save.open("a", encoding="utf-8") as file:
                    file.writelines(json.dumps({"situation": name} | each) + "\n" for each in outcomes)


if __name__ == "__main__":
    main()
