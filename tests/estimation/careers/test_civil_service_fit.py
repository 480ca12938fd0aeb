"""The laws of the civil service, fitted on records that were drawn from known ones."""

import numpy as np
import pandas as pd
import pytest
from support import refused
from support.careers import agents, civil_records

from sojourn.estimation import fit_transitions
from sojourn.fixtures import synthetic_careers, true_career_laws
from sojourn.fixtures.career_laws import true_model
from sojourn.simulation import simulate


def test_known_coefficients_are_recovered(tmp_path):
    records = civil_records()
    terms = {"invalidity": "age + log1p(sick_quarters)", "part_time": "young_child", "active_category": "new_grade"}
    options = {
        "terms": "age + category + young_child + log(duration) + log1p(sick_quarters)",
        "by": "sex",
        "law_terms": terms,
    }
    order = {cell.origin: cell.destinations for cell in true_model().laws["state"].cells}
    keys, true, pooled = ["law", "sex", "grade", "origin", "destination", "term"], true_career_laws(), []
    # The coefficients of one fit are correlated, so its own coverage varies by a point and a half.
    for sample in (*(synthetic_careers(9000, seed) for seed in range(3)), records):
        fit = fit_transitions(sample, model="civil-service", order=order, hold_out=0, **options)
        ours = fit.coefficients.merge(fit.tables["equations"].query("method == 'ml'")[keys[:-1]])
        ours.loc[ours["law"].isin(["invalidity", "birth"]), "sex"] = np.nan
        pooled.append(ours.merge(true, on=keys, suffixes=("", "_true")))
    both = pd.concat(pooled)
    scores = (both["estimate"] - both["estimate_true"]) / both["std_error"]
    assert set(both["law"]) == set(true["law"])
    assert len(both) > 1000
    assert (scores.abs() < 1.96).mean() > 0.93
    assert 0.85 < scores.std() < 1.15

    fit.bundle.save(tmp_path / "laws.bundle")
    payroll = simulate(tmp_path / "laws.bundle", records, periods=120, careers=False).tables["payroll"]
    assert payroll.groupby("category")["rmpp"].mean()[list("ABC")].tolist() == pytest.approx(
        [0.020, 0.014, 0.007], abs=0.002
    )
    entrants = fit.tables["entrants"].query("trait == 'service'")
    assert entrants["share"].tolist() == pytest.approx([0.34, 0.66], abs=0.035)
    assert b"SYN" not in b"".join(str(law.store()).encode() for law in fit.bundle.laws.values())


def test_a_man_on_maternity_leave_is_refused():
    records = agents({"sex": "M", "period": "2019Q3"}, {"sex": "M", "state": "maternity_leave"}).assign(person_id=1)
    with refused("man-on-maternity-leave", "line 2"):
        fit_transitions(records, model="civil-service")
