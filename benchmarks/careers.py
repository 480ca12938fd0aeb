"""A logit against statsmodels and glum, and the simulator against NumPy. Run it alone: python benchmarks/careers.py"""

import sys
from dataclasses import replace

import numpy as np
import pandas as pd
from measure import best_of

from sojourn.common.threads import in_threads
from sojourn.estimation.careers.sequences import Sample, fit_law
from sojourn.fixtures import synthetic_careers
from sojourn.fixtures.career_laws import true_model
from sojourn.settings.careers import PanelReading
from sojourn.settings.terms import parse_terms
from sojourn.simulation.careers.engine import Engine
from sojourn.simulation.careers.people import read_people, starting_people, with_copies

ROWS, PEOPLE, START = 3_000_000, 200_000, 199
TERMS = "age + sex + category + child + duration + sick + unpaid"


def logit():
    """Each side goes from one DataFrame to coefficients and standard errors."""
    import glum
    import statsmodels.formula.api as statsmodels

    random = np.random.default_rng(0)
    frame = pd.DataFrame(
        {
            "age": random.uniform(20, 65, ROWS),
            "sex": pd.Categorical.from_codes(random.integers(0, 2, ROWS), ["F", "M"]),
            "category": pd.Categorical.from_codes(random.integers(0, 3, ROWS), ["A", "B", "C"]),
            "child": random.integers(0, 2, ROWS) * 1.0,
            "duration": random.gamma(2, 8, ROWS),
            "sick": random.gamma(1, 2, ROWS),
            "unpaid": random.gamma(0.3, 4, ROWS),
        }
    )
    odds = -3 + 0.02 * frame["age"] - 0.03 * frame["duration"] + 0.1 * frame["sick"] + 0.3 * frame["category"].cat.codes
    frame["y"] = (random.random(ROWS) < 1 / (1 + np.exp(-odds))).astype(int)

    def ours():
        rows = frame.copy(deep=False)
        rows["_outcome"] = pd.Categorical.from_codes(frame["y"], ["no", "yes"])
        return fit_law(Sample(rows, None, parse_terms(TERMS), order={"": ["yes"]}), 10, False)[0]

    def by_statsmodels():
        fit = statsmodels.logit(f"y ~ {TERMS}", frame).fit(disp=False)
        return fit.params, fit.bse

    def by_glum():
        model = glum.GeneralizedLinearRegressor(family="binomial", alpha=0, drop_first=True)
        model.fit(frame.drop(columns="y"), frame["y"])
        return model.std_errors(frame.drop(columns="y"), frame["y"], robust=False)

    (seconds, law), (peer, (estimates, errors)), (other, _) = (
        best_of(3, ours),
        best_of(2, by_statsmodels),
        best_of(2, by_glum),
    )
    order = [each.label.replace("[", "[T.").replace("intercept", "Intercept") for each in law.regressors]
    gap = max(abs(law.coefficients[0] - estimates[order]).max(), abs(law.errors[0] - errors[order]).max())
    print(f"Logit of {len(order)} coefficients: Sojourn {seconds:.2f} s, statsmodels {peer:.1f} s, glum {other:.2f} s")
    print(
        f"  {peer / seconds:.1f} and {other / seconds:.1f} times faster; largest difference from statsmodels {gap:.0e}"
    )


def in_numpy(law, people, quarters):
    """The chain of positions for everybody at once, one quarter after another."""
    random, labels = np.random.default_rng(0), [each.label for each in law.regressors]
    state, sex = (people[name].cat.codes.to_numpy().copy() for name in ("state", "sex"))
    age, duration, sick, child = (
        people[name].to_numpy(float).copy() for name in ("age", "duration", "sick_quarters", "child_age")
    )
    fixed = {f"category[{name}]": (people["category"] == name).to_numpy(float) for name in "BC"} | {
        "intercept": np.ones(len(people))
    }
    out = np.empty((quarters, len(people)), dtype=np.int8)
    for quarter in range(quarters):
        columns = fixed | {
            "age": np.minimum(age, 75),
            "young_child": child < 3,
            "log(duration)": np.log(np.minimum(duration, 240)),
            "log1p(sick_quarters)": np.log1p(np.minimum(sick, 100)),
        }
        design, cells, new = np.column_stack([columns[label] for label in labels]), state * 2 + sex, state.copy()
        for cell in law.cells:
            rows = np.flatnonzero(cells == law.outcomes.index(cell.origin) * 2 + (cell.segment == ("M",)))
            for destination, coefficients in zip(cell.destinations, law.coefficients[cell.rows], strict=False):
                taken = random.random(len(rows)) < 1 / (1 + np.exp(-design[rows] @ coefficients))
                new[rows[taken]], rows = law.outcomes.index(destination), rows[~taken]
            new[rows] = law.outcomes.index(cell.destinations[-1])
        duration, state = np.where(new == state, duration + 1, 1), new
        age, child, sick, out[quarter] = age + 0.25, child + 0.25, sick + ((state > 0) & (state < 4)), state
    return out


def simulator():
    model = true_model()
    panel = read_people(synthetic_careers(PEOPLE // 10, years=0), model, PanelReading())
    people = with_copies(starting_people(panel, model, START, START + 1000), 10).sort_values("age")

    def run(engine, people):
        blocks = (people[start : start + 4096] for start in range(0, len(people), 4096))
        return list(in_threads(lambda block: engine.run(block, 0).slots[0].copy(), blocks))

    def counted(states):
        return sum(np.bincount(each.ravel() + 1, minlength=9)[1:] for each in states)

    chain, alone = (
        Engine(replace(model, laws={"state": model.laws["state"]}, grids=None), START + 1),
        people.assign(_until=START + 101),
    )
    (seconds, counts), (peer, states) = (
        best_of(3, lambda: run(chain, alone)),
        best_of(2, lambda: in_numpy(model.laws["state"], alone, 100)),
    )
    counts = counted(counts)
    print(
        f"Positions, {counts.sum():,} person-quarters: Sojourn {seconds:.2f} s, NumPy {peer:.2f} s, "
        f"{peer / seconds:.1f} times faster"
    )
    print(f"  share in activity {counts[0] / counts.sum():.4f} against {(states == 0).mean():.4f}")
    seconds, counts = best_of(3, lambda: run(Engine(model, START + 1), people))
    counts = counted(counts)
    print(
        f"Whole model, {counts.sum():,} person-quarters: {seconds:.2f} s, {counts.sum() / seconds / 1e6:.1f} million "
        f"a second"
    )


if __name__ == "__main__":
    for name in sys.argv[1:] or ("logit", "simulator"):
        globals()[name]()
