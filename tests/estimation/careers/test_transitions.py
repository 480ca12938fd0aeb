"""Sequential logits on any panel."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as statsmodels
from hypothesis import given, settings
from hypothesis import strategies as st
from support import OUTSIDE, needs_outside, notice, refused
from support.panels import ROWS, panel_of

from sojourn.estimation import fit_transitions


def estimates(result):
    return result.coefficients.set_index(list(result.coefficients)[:-2])["estimate"].to_dict()


@pytest.fixture(scope="module")
def drawn():
    random, people, periods = np.random.default_rng(1), 400, 12
    frame = pd.DataFrame(
        {"person_id": np.repeat(np.arange(people), periods), "period": np.tile(np.arange(periods), people)}
    )
    frame["male"], frame["age"] = (
        np.repeat(random.choice(["no", "yes"], people), periods),
        np.repeat(random.uniform(20, 50, people), periods) + frame["period"],
    )
    frame["state"] = random.choice(list("abc"), len(frame), p=[0.6, 0.3, 0.1])
    return frame


def test_by_hand_with_gaps():
    """Out of a: 4 stays, 2 moves to b, 1 to c. The gap between a and c is none of them."""
    result = fit_transitions(panel_of("aaab", "aab", "aac", "a.c", "bba", "bb"))
    assert estimates(result) == pytest.approx(
        {("a", "a", "intercept"): np.log(4 / 3), ("a", "b", "intercept"): np.log(2), ("b", "b", "intercept"): np.log(2)}
    )
    assert result.coefficients["std_error"][0] == pytest.approx((1 / 4 + 1 / 3) ** 0.5)
    assert result.tables["matrices"]["fitted"][:3].tolist() == pytest.approx([4 / 7, 2 / 7, 1 / 7])
    assert notice(result, "never-left").text.values["states"] == ["c"]
    ordered = fit_transitions(panel_of("aaab", "aab", "aac"), order={"a": ["c"]})
    assert estimates(ordered) == pytest.approx(
        {("a", "c", "intercept"): np.log(1 / 6), ("a", "a", "intercept"): np.log(2)}
    )


@pytest.mark.parametrize("cluster", [False, True])
def test_against_statsmodels(drawn, cluster):
    result = fit_transitions(
        drawn.sample(frac=1, random_state=0), terms="male*age + age^2 + band(age, 30, 45)", origin="b", cluster=cluster
    )
    moves = drawn.assign(to=drawn.groupby("person_id")["state"].shift(-1)).query("state == 'b'").dropna()
    for destination in "ab":
        moves = moves.assign(
            y=(moves["to"] == destination) * 1, middle=moves["age"].between(30, 45) * 1, old=(moves["age"] >= 45) * 1
        )
        options = (
            {"cov_type": "cluster", "cov_kwds": {"groups": moves["person_id"], "use_correction": False}}
            if cluster
            else {}
        )
        fit = statsmodels.logit("y ~ male * age + I(age**2) + middle + old", moves).fit(disp=False, **options)
        ours, groups = result.coefficients.query("destination == @destination"), moves["person_id"].nunique()
        assert ours["term"].tolist() == [
            "intercept",
            "male[yes]",
            "age",
            "male[yes]:age",
            "age^2",
            "age[30-45]",
            "age[45+]",
        ]
        np.testing.assert_allclose(ours["estimate"], fit.params, atol=1e-8)
        np.testing.assert_allclose(ours["std_error"], fit.bse * (groups / (groups - 1)) ** (cluster / 2), rtol=1e-6)
        moves = moves[moves["y"] == 0]


@needs_outside
def test_mvad_against_r(sojourn):
    assert (
        sojourn(
            "transitions",
            OUTSIDE / "mvad_panel.csv.gz",
            "--origin employment --no-report --out out",
            "--terms=male+gcse5eq",
        ).status
        == 0
    )
    ours, expected = pd.read_csv("out/coefficients.csv"), pd.read_csv(OUTSIDE / "mvad_expected.csv").drop(columns="n")
    pd.testing.assert_frame_equal(ours, expected, atol=1e-5, rtol=0)


def test_segments_are_fitted_apart(drawn):
    result = fit_transitions(drawn, terms="age", by="male,band(age, 40)")
    assert list(result.coefficients) == ["male", "age", "origin", "destination", "term", "estimate", "std_error"]
    moves = (
        drawn.assign(y=drawn.groupby("person_id")["state"].shift(-1))
        .dropna()
        .query("state == 'a' and male == 'yes' and age < 40")
    )
    fit = statsmodels.logit("I((y == 'a') * 1) ~ age", moves).fit(disp=False)
    assert [estimates(result)["yes", "<40", "a", "a", term] for term in ("intercept", "age")] == pytest.approx(
        fit.params.tolist()
    )


def test_separation_is_penalised_and_named():
    histories, smoker = ["ab"] * 30 + ["aa"] * 170, ["yes"] * 130 + ["no"] * 70
    result = fit_transitions(panel_of(*histories, smoker=smoker), terms="smoker")
    assert result.tables["equations"][["method", "why"]].to_numpy().tolist() == [["penalised", "separated"]]
    assert notice(result, "penalised").remedy.values["cells"] == ["a → a"]
    assert notice(result, "penalised").level == "warning"
    assert -6 < estimates(result)["a", "a", "smoker[yes]"] < -2
    assert result.tables["matrices"]["fitted"].tolist() == pytest.approx([0.85, 0.15], abs=1e-3)


def test_thin_segments_borrow_and_large_ones_may_never_move():
    histories = ["ab"] * 100 + ["aa"] * 300 + ["aa"] * 200 + ["aa"] * 3
    result = fit_transitions(panel_of(*histories, group=["big"] * 400 + ["never"] * 200 + ["tiny"] * 3), by="group")
    assert result.tables["equations"].set_index("group")["method"].to_dict() == {
        "big": "ml",
        "never": "always",
        "tiny": "pooled",
    }
    moves = result.tables["matrices"].query("destination == 'b'").set_index("group")["fitted"]
    assert list(moves.index) == ["big", "tiny"]
    assert 0.05 < moves["tiny"] < 100 / 603
    assert notice(result, "pooled").remedy.values["cells"] == ["tiny / a → a"]
    assert notice(result, "pooled").text.values["extent"].values["share"] == pytest.approx(3 / 603)
    assert notice(result, "pooled").level == "note"


def test_pooling_is_a_warning_where_it_carries_much():
    histories = ["ab"] * 100 + ["aa"] * 300 + ["ab"] * 5 + ["aa"] * 195
    result = fit_transitions(panel_of(*histories, group=["big"] * 400 + ["thin"] * 200), by="group")
    assert notice(result, "pooled").level == "warning"


def test_held_out_periods():
    """One in five leaves a in the early periods, and three in five in the last."""
    result = fit_transitions(panel_of(*["ab"] * 40, *["aa"] * 160, *[".ab"] * 60, *[".aa"] * 40), hold_out=1)
    assert result.tables["held_out"].iloc[0][["actual", "expected", "ratio"]].tolist() == pytest.approx([60, 20, 3])
    assert list(map(str, notice(result, "held-out").text.values["cells"])) == ["a → b"]


@pytest.mark.parametrize(
    ("options", "code", "facts", "setting"),
    [
        ({"from_period": 2}, "no-consecutive-periods", ["claims.csv"], None),
        ({"terms": "y"}, "missing-column", ["'y'"], "column"),
        ({"terms": "__import__('os').getcwd()"}, "invalid-covariate", ["__import__"], "terms"),
        ({"terms": "x - 1"}, "invalid-covariate", ["'x - 1'"], "terms"),
        ({"terms": "time_in(B)"}, "unknown-state", ["'B'", "'b'?"], "terms"),
        ({"origin": "z"}, "unknown-state", ["--origin", "'z'"], "origin"),
        ({"order": {"a": "z"}}, "unknown-state", ["--order", "'z'"], "order"),
        ({"terms": "log(x)", "by": "x"}, "number-and-category", ["'x'"], "by"),
        ({"by": "duration"}, "number-as-category", ["'duration'"], "by"),
        ({"by": "state"}, "segment-name-taken", ["--by state"], "by"),
        ({"hold_out": 1}, "hold-out-too-long", ["--hold-out 1"], "hold_out"),
        ({"to_period": "2020Q1"}, "period-misspelt", ["--to-period 2020Q1"], "to_period"),
    ],
)
def test_bad_input_is_named(write, options, code, facts, setting):
    with refused(code, *facts, setting=setting):
        fit_transitions(write(ROWS), **options)


def test_the_log_of_zero_is_refused(write):
    with refused("log-undefined", "log(time_in(b))", "log1p", setting="terms"):
        fit_transitions(write(ROWS), terms="log(time_in(b))")


def test_periods_that_go_by_two_make_no_transition(write):
    with refused("no-consecutive-periods", "claims.csv"):
        fit_transitions(write(ROWS.replace(",2,", ",3,")))


def test_an_empty_covariate_only_loses_its_origin(write):
    result = fit_transitions(write(ROWS.replace("b,2", "b,").replace("a,3", "a,") + "3,1,a,5\n3,2,a,5\n"), terms="x")
    assert result.tables["equations"]["rows"].tolist() == [2]
    found = notice(result, "missing-covariate")
    lost = found.text.values | found.remedy.values
    assert (lost["n"], lost["names"], str(lost["place"])) == (1, ["x"], "claims.csv, line 4")


@settings(max_examples=25)
@given(
    st.lists(st.text("aabc.", min_size=2, max_size=9), min_size=1, max_size=25),
    st.sampled_from(["", "x", "x*g + log(duration)", "time_in(a)^2"]),
    st.booleans(),
)
def test_probabilities_sum_to_one_on_any_panel(histories, terms, by):
    histories = ["aa", *histories]
    frame = panel_of(*histories, x=np.arange(len(histories)) ** 2 % 7, g=np.resize(["u", "v", "u"], len(histories)))
    segments = ["g"] if by else []
    result = fit_transitions(frame, terms=terms, by=segments, cluster=by)
    sums = result.tables["matrices"].groupby([*segments, "origin"])[["observed", "fitted"]].sum()
    np.testing.assert_allclose(sums, 1, atol=1e-12)
    assert np.isfinite(result.coefficients[["estimate", "std_error"]].to_numpy(float)).all()
