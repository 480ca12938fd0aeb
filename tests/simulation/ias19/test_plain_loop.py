"""Valuations on random tables, against a plain loop that shares no code with Sojourn."""

from datetime import date, timedelta

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st
from support import (
    valued,
)
from support.plain_valuation import value_one

FIGURES = ["pvfb", "dbo", "service_cost"]


@settings(max_examples=15)
@given(st.integers(0, 2**32), st.sampled_from(["service", "accrual", "ifric-2021"]), st.sampled_from([62, 63.25, 65]))
def test_agrees_with_a_plain_loop(tmp_path_factory, seed, attribution, retirement):
    random, folder, groups = np.random.default_rng(seed), tmp_path_factory.mktemp("loop"), ("A", "A+", "B")
    day = date(2023, 12, 1) + timedelta(int(random.integers(500)))
    ages = random.integers(18 * 366, 68 * 365, 150)
    people = pd.DataFrame(
        {
            "employee_id": range(150),
            "birth_date": [day - timedelta(int(days)) for days in ages],
            "hire_date": [day - timedelta(int(days)) for days in random.integers(0, ages - 17 * 366)],
            "salary": random.uniform(1e4, 2e5, 150),
            "sex": random.choice(["F", "M"], 150),
            "category": random.choice(groups, 150),
        }
    )
    rates, basis = {}, {}
    for name, column, values, high in (
        ("turnover", "category", groups, 0.3),
        ("salary_growth", "category", groups, 0.06),
        ("mortality", "sex", "FM", 0.02),
    ):
        rates[name] = {(value, age): random.uniform(0, high) for value in values for age in range(16, 70)}
        basis[name] = folder / f"{name}.csv"
        pd.Series(rates[name], name="rate").rename_axis([column, "age"]).sample(frac=1, random_state=0).to_csv(
            basis[name]
        )
    scales = {
        group: list(
            zip(np.sort(random.choice(range(1, 40), 6, False)), random.integers(0, 3, 6).cumsum() / 2, strict=True)
        )
        for group in groups
    }
    rows = [(group, *step) for group, steps in scales.items() for step in steps]
    pd.DataFrame(rows, columns=["category", "service", "months"]).to_csv(folder / "scale.csv", index=False)
    curve = pd.DataFrame({"maturity": [1, 5, 15, 30], "rate": random.uniform(-0.01, 0.05, 4)})
    curve.to_csv(folder / "curve.csv", index=False)

    basis |= {
        "valuation_date": day,
        "scale": folder / "scale.csv",
        "discount_rate": folder / "curve.csv",
        "employer_charges": 0.43,
    }
    result = valued(people, retirement_age=retirement, attribution=attribution, **basis)
    expected = [
        value_one(
            person,
            day,
            lambda term: np.interp(term, curve["maturity"], curve["rate"]),
            lambda person, age: rates["salary_growth"][person["category"], age],
            lambda person, age: rates["turnover"][person["category"], age],
            lambda person, age: rates["mortality"][person["sex"], age],
            retirement,
            lambda person: scales[person["category"]],
            0.43,
            attribution,
        )
        for person in people.to_dict("records")
    ]
    np.testing.assert_allclose(result.employees[FIGURES], expected, rtol=1e-9, atol=1e-9)
