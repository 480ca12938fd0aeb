"""Predictions from a bundle."""

from support import DATA, codes, notice, refused
from support.censuses import (
    employees,
    warning_quotes,
)

from sojourn.bundle import load_bundle
from sojourn.simulation import predict

SAMPLE = DATA / "format-1/workforce.bundle"


def test_format_1_sample_opens_with_every_shape_of_model(sojourn):
    """Loading checks each law against the predictions recorded when the sample was written."""
    families = {"classical", "glm", "glm+under", "tree", "boosting"}
    assert {f"turnover.{name}" for name in families} | {"salary.glm", "promotion.moves"} <= set(
        load_bundle(SAMPLE).laws
    )
    assert "turnover.boosting (yearly" in sojourn("bundle show", SAMPLE).out
    assert sojourn("bundle export", SAMPLE, "--out laws.xlsx").status == 0


def test_predictions_outside_the_range_are_counted():
    result = predict(
        SAMPLE,
        employees({}, {"age": 85}, {"age": 89}, {"year": 2060, "salary": 60_000}),
        model={"turnover": "boosting"},
    )
    assert result.table["outside_range"].tolist() == [False, True, True, False]
    assert result.table["turnover"][1] == result.table["turnover"][2]
    assert warning_quotes(result, "outside-range", "2 employees", "age: 2")
    values = notice(result, "outside-range").text.values
    assert (values["n"], [str(name) for name in values["names"]]) == (2, ["age: 2"])


def test_one_employee_outside_the_range_among_many_is_a_note():
    result = predict(SAMPLE, employees({"age": 85}, *[{}] * 100), model={"turnover": "boosting"})
    assert notice(result, "outside-range").level == "note"


def test_no_row_drops_out_of_predictions_silently():
    result = predict(
        SAMPLE,
        employees({}, {"age": "thirty"}, {"company": "new"}),
        max_rejected=1,
        fallback={"company": "S01"},
        model={"turnover": "glm"},
    )
    assert result.table["turnover"].isna().tolist() == [False, True, False]
    assert result.table["turnover"][0] == result.table["turnover"][2]
    assert {"rejected-rows", "fallback"} <= codes(result)
    assert result.rejected["value"].tolist() == ["thirty"]
    assert warning_quotes(result, "rejected-rows", "1", "3")
    boosted = {"model": {"turnover": "boosting"}}
    unpaid = predict(SAMPLE, employees({"salary": None}), **boosted)
    assert warning_quotes(unpaid, "missing-covariate", "1 employee", "salary")
    values = notice(unpaid, "missing-covariate").text.values
    assert (values["n"], str(values["name"])) == (1, "salary")
    assert "pay-scale" in codes(predict(SAMPLE, employees(*[{"salary": 3000}] * 10), **boosted))
    with refused("missing-column", "'year'", "--date"):
        predict(SAMPLE, employees().drop(columns="year"))
    with refused("no-workforce-law"):
        predict(DATA / "format-1/raw.bundle", employees())


def test_predictions_read_other_spellings_and_one_date():
    people = employees({}, {"sex": "2", "category": "EMPLOYE"})
    assert predict(SAMPLE, people).table["turnover"].nunique() == 1
    with refused("date-with-several-years", setting="date"):
        predict(SAMPLE, people.assign(year=[2024, 2025]), date="2025-12-31")


def test_settings_that_do_not_suit_the_laws_are_refused():
    with refused("inflation-already-included", setting="inflation"):
        predict(SAMPLE, employees(), inflation=0.02)
    with refused("unknown-fallback", "company=new", "'S01'", setting="fallback"):
        predict(SAMPLE, employees(), fallback={"company": "new"}, model={"turnover": "glm"})
