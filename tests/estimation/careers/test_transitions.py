"""Sequential logits on any panel: reading it, and fitting it."""

import numpy as np
import pandas as pd
import pytest
import statsmodels.formula.api as statsmodels
from hypothesis import given, settings
from hypothesis import strategies as st
from statsmodels.discrete.discrete_model import Logit
from support import OUTSIDE, needs_outside, said
from support.panels import panel_of

from sojourn import InputError
from sojourn.estimation import fit_transitions
from sojourn.estimation.careers.logit import fit_logit
from sojourn.records.careers.covariates import Needs
from sojourn.records.careers.states import read_states
from sojourn.settings.careers import PanelReading
from sojourn.settings.terms import parse_terms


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
    assert said(result, "Nobody is seen after c")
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
    assert said(result, "penalised", "a → a")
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
    assert said(result, "tiny / a → a")


def test_held_out_periods():
    """One in five leaves a in the early periods, and three in five in the last."""
    result = fit_transitions(panel_of(*["ab"] * 40, *["aa"] * 160, *[".ab"] * 60, *[".aa"] * 40), hold_out=1)
    assert result.tables["held_out"].iloc[0][["actual", "expected", "ratio"]].tolist() == pytest.approx([60, 20, 3])
    assert said(result, "held out", "a → b")


def test_memory():
    frame = panel_of("aabba.aab").assign(children=[0, 1, 1, 1, 1, 1, 1, 2], birth_date="1980-06-30")
    frame["period"] += 2010
    needs = Needs.of(
        [factor for (factor,) in parse_terms("duration + time_in(b) + time_in(a, b) + young_child + age")], []
    )
    rows = read_states(frame, needs, (), PanelReading()).rows
    assert rows["duration"].tolist() == [1, 2, 1, 2, 1, 1, 2, 1]
    assert rows["time_in(b)"].tolist() == [0, 0, 1, 2, 2, 2, 2, 3]
    assert rows["time_in(a, b)"].tolist() == list(range(1, 9))
    assert rows["young_child"].tolist() == [0, 1, 1, 1, 0, 0, 0, 1]
    assert rows["age"][0] == pytest.approx(30 + 184 / 365)


@pytest.mark.parametrize(
    "periods",
    [
        ["2019Q4", "2020-T1", "T2 2020"],
        ["20194", "20201", "20202"],
        ["2019-12", "2020-01", "02/2020"],
        ["201912", "202001", "202002"],
        ["31/12/2019", "31/03/2020", "30/06/2020"],
        ["2019-12-01", "2020-01-01", "2020-02-01"],
        ["2018", "2019", "2020"],
        ["-1", "0", "1.0"],
    ],
)
def test_periods_follow_each_other(periods):
    panel = read_states(pd.DataFrame({"person_id": "x", "period": periods, "state": "a"}), Needs(), (), PanelReading())
    assert panel.continues.tolist() == [False, True, True]


SPELLS = """Matricule;Date de début;Date de fin;État
01;15/01/2020;29/09/2020;work
01;30/09/2020;20/10/2020;sick
01;20/10/2020;31/12/2020;work
01;01/01/2021;14/02/2021;sick
01;01/07/2021;;work
"""


def test_spells_are_cut_into_quarters(write):
    panel = read_states(write(SPELLS), Needs(), (), PanelReading(observed_to="2022-02-01"))
    cut = {
        panel.calendar.label(period): state
        for period, state in zip(panel.rows["_period"], panel.rows["state"], strict=True)
    }
    assert cut == {
        "2020Q1": "work",
        "2020Q2": "work",
        "2020Q3": "sick",
        "2020Q4": "work",
        "2021Q3": "work",
        "2021Q4": "work",
    }
    assert panel.audit.counts() == {"read": 5, "used": 4, "merged": 0, "outside": 1, "rejected": 0}


ROWS = "person_id,period,state,x\n1,1,a,1\n1,2,b,2\n2,1,a,3\n2,2,a,4\n"


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        (SPELLS.replace("01/01/2021", "28/12/2020"), {}, "overlaps another.*line 4"),
        (ROWS + "2,2,b,4\n", {}, "several rows for this period.*line 5"),
        (ROWS, {"states": "a,c"}, "unknown state.*line 3"),
        (ROWS.replace(",3\n", ",trois\n"), {"terms": "x"}, "x is not a number.*line 4"),
        (ROWS.replace("1,2,b", "1,2020Q1,b"), {}, "period is not.*line 3"),
        (ROWS.replace(",2,", ",3,"), {}, "no transition"),
        (ROWS, {"terms": "y"}, "no column 'y'"),
        (ROWS, {"terms": "__import__('os').getcwd()"}, "is not a covariate"),
        (ROWS, {"terms": "x - 1"}, "is not a covariate"),
        (ROWS, {"terms": "log(time_in(b))"}, "log1p allows zero"),
        (ROWS, {"terms": "time_in(B)"}, "'B' is not a state. Did you mean 'b'"),
        (ROWS, {"origin": "z"}, "'z' is not a state"),
    ],
)
def test_bad_input_is_named(write, content, options, message):
    with pytest.raises(InputError, match=message):
        fit_transitions(write(content), **options)


def test_an_empty_covariate_only_loses_its_origin(write):
    result = fit_transitions(write(ROWS.replace("b,2", "b,").replace("a,3", "a,") + "3,1,a,5\n3,2,a,5\n"), terms="x")
    assert result.tables["equations"]["rows"].tolist() == [2]
    assert said(result, "1 transition is left out", "line 4")


@settings(max_examples=25)
@given(
    st.lists(st.text("aabc.", min_size=2, max_size=9), min_size=1, max_size=25),
    st.sampled_from(["", "x", "x*g + log(duration)", "time_in(a)^2"]),
    st.booleans(),
)
def test_probabilities_sum_to_one_on_any_panel(histories, terms, by):
    histories = ["aa", *histories]
    frame = panel_of(*histories, x=np.arange(len(histories)) ** 2 % 7, g=np.resize(["u", "v", "u"], len(histories)))
    result = fit_transitions(frame, terms=terms, by="g" * by, cluster=by)
    sums = result.tables["matrices"].groupby(["g"] * by + ["origin"])[["observed", "fitted"]].sum()
    np.testing.assert_allclose(sums, 1, atol=1e-12)
    assert np.isfinite(result.coefficients[["estimate", "std_error"]].to_numpy(float)).all()


def test_large_logit_against_statsmodels():
    """Past 300,000 rows, the sums are compiled and the start comes from a subsample."""
    random = np.random.default_rng(2)
    design = np.vstack([np.ones(310_000), random.normal(40, 10, 310_000), random.integers(0, 2, 310_000)])
    y = random.random(310_000) < 1 / (1 + np.exp(4 - 0.03 * design[1] - design[2]))
    ours, theirs = fit_logit(design, y), Logit(y, design.T).fit(disp=False)
    np.testing.assert_allclose([ours.coefficients, ours.errors], [theirs.params, theirs.bse], rtol=1e-6)


def test_age_and_memory_move_on_during_a_spell():
    rows = pd.DataFrame(
        {
            "person_id": 1,
            "state": ["a", "b"],
            "start_date": ["2020-01-01", "2020-10-01"],
            "end_date": ["2020-09-30", "2020-12-31"],
            "birth_date": "1979-12-31",
            "age": 40,
            "Durée": [274, 92],
            "time_in(a)": 10,
        }
    )
    needs = Needs({"age": None, "duration": None, "time_in(a)": None}, {"time_in(a)": ("a",)})
    panel = read_states(rows, needs, (), PanelReading()).rows
    assert panel["duration"].tolist() == [1, 2, 3, 1] and panel["time_in(a)"].tolist() == [11, 12, 13, 13]
    assert panel["age"].tolist() == pytest.approx([40.25, 40.5, 40.75, 41], abs=0.01)
    for wrong, words in (
        (rows.drop(columns="birth_date"), "no column 'birth_date'"),
        (rows.assign(end_date=["2020-09-30", "2099-12-31"]), "row 2.*in the future"),
        (panel_of("aaab", age=[40], duration=[274]), "does not rise by 1"),
    ):
        with pytest.raises(InputError, match=words):
            read_states(wrong, needs, (), PanelReading())
    quarters = panel_of("aa", age=[40], birth_date=["1979-12-31"]).assign(period=["2020Q1", "2020Q2"])
    ages = read_states(quarters, Needs({"age": None}), (), PanelReading()).rows["age"]
    assert ages.tolist() == pytest.approx([40.25, 40.5], abs=0.01)
