"""What a fit of maintenance laws refuses or warns of, and the settings that it offers."""

import re
import shlex
from functools import partial

import numpy as np
import pandas as pd
import pytest
from support import age_table, fit, notice, spells, survival
from support.claims import EXTRACT_DAY, SEVEN, figures, geometric, graduation_of, reserved
from support.dossier import claims_of_two_ages
from support.remedies import complaint, cured, remedy_for, without

OPEN_CLAIM = pd.DataFrame({"claim_id": [1], "start_date": "2025-12-21", "birth_date": "1985-06-01", "daily_benefit": 1})
TWO_COLUMNS = pd.concat([spells(SEVEN).assign(a=a, b=b) for a, b in (("H", "P"), ("P", "H"))])


@pytest.fixture
def reference(tmp_path):
    return age_table(tmp_path / "reference.csv", {40: [10_000, 5000, 2500]})


@pytest.mark.parametrize("method", ["exact", "grouped", "actuarial"])
@pytest.mark.parametrize(
    ("code", "event"),
    [
        pytest.param("empty-risk-set", 0, marks=remedy_for("empty-risk-set")),
        pytest.param("zero-before-entrants", 1, marks=remedy_for("zero-before-entrants")),
    ],
)
def test_the_day_that_is_offered_gives_the_law_of_the_later_claims(code, event, method):
    attempt = partial(fit, [(0, 5, 1), (0, 10, event), (90, 100, 1), (90, 150, 0)], method=method)
    day = re.search(r"--from-day (\d+)", complaint(code, attempt))[1]
    assert survival(without(code, attempt(from_day=day)), 120) == pytest.approx(0.5)


@remedy_for("table-too-long")
def test_a_table_that_is_too_long(monkeypatch):
    monkeypatch.setattr("sojourn.estimation.maintenance.fit._MAX_TABLE_ROWS", 30)
    attempt = partial(fit, TWO_COLUMNS, by="a", period=1)
    cured("table-too-long", attempt, period=5)
    attempt(by=())


@remedy_for("graduated-table-too-large")
@pytest.mark.parametrize("remedy", [{"max_duration": 100}, {"period": 30}])
def test_a_graduated_table_that_is_too_large(remedy):
    attempt = partial(fit, [(0, 5, 1), (0, 2000, 1)], period=1, graduate="whittaker")
    cured("graduated-table-too-large", attempt, **remedy)


@remedy_for("max-duration-before-entry")
def test_a_maximum_duration_after_the_entries():
    cured("max-duration-before-entry", partial(fit, [(90, 100, 1)], max_duration=90), max_duration=91)


@remedy_for("no-plausible-age")
def test_a_table_by_age_with_no_age():
    attempt = partial(fit, spells(SEVEN).assign(entry_age=99), by_age=True)
    complaint("no-plausible-age", attempt)
    attempt(by_age=False)


@remedy_for("unknown-segment")
def test_a_segment_is_taken_as_the_refusal_spells_it():
    attempt = partial(fit, TWO_COLUMNS, by="a,b", period=5)
    segment = re.search("They are '(.*?)'", complaint("unknown-segment", attempt, max_duration="LM:20"))[1]
    assert graduation_of(attempt(max_duration=f"{segment}:20")).closed_on == 20


@remedy_for("ambiguous-segment")
def test_a_star_for_the_other_column():
    attempt = partial(fit, TWO_COLUMNS, by="a,b", period=5)
    assert "H/*" in complaint("ambiguous-segment", attempt, max_duration="H:20")
    result = attempt(max_duration="H/*:20")
    assert survival(result, 20, "graduated", a="H", b="P") == 0 < survival(result, 20, "graduated", a="P", b="H")


@remedy_for("few-exits")
def test_a_thin_segment_is_merged_or_positioned(reference):
    claims = geometric(150, 0.05, last=60).assign(site=["small"] * 10 + ["large"] * 140, entry_age=40)
    attempt = partial(fit, claims, by="site", graduate="whittaker")
    assert notice(cured("few-exits", attempt, reference=reference, position=True), "positioned")
    without("few-exits", attempt(by=()))


@remedy_for("reference-needs-an-age")
def test_the_age_of_the_reference(reference):
    attempt = partial(fit, SEVEN, reference=reference, position=True)
    assert notice(cured("reference-needs-an-age", attempt, reference_age=40), "positioned")


@remedy_for("moving-average")
def test_reserves_on_the_raw_law_in_place_of_a_moving_average():
    claims = geometric(200, 0.02)
    averaged = fit(claims, graduate="moving-average")
    assert "--law raw" in str(notice(averaged, "moving-average"))
    raw = reserved(averaged.bundle, OPEN_CLAIM, law="raw")
    assert raw.total == reserved(fit(claims).bundle, OPEN_CLAIM).total != reserved(averaged.bundle, OPEN_CLAIM).total
    without("from-the-fit", raw)
    assert notice(reserved(averaged.bundle, OPEN_CLAIM), "from-the-fit")


@remedy_for("invalidity-without-passages", "invalidity-without-ages")
def test_what_a_table_of_invalidity_needs(tmp_path):
    table = age_table(tmp_path / "invalidity.csv", {age: [10_000, 9000, 8000] for age in range(38, 56)}, "y")
    attempt = partial(fit, dossier=True, observed_to=EXTRACT_DAY, invalidity=table, age_limit=56, backtest_years=0)
    claims = claims_of_two_ages()[:200]
    coded = claims.replace({"exit_reason": {"invalidité": "R2"}})
    named = cured("invalidity-without-passages", partial(attempt, coded), cause={"R2": "invalidity"})
    assert named.tables["open_reserves"]["pending_invalidity"].iloc[-1] > 0
    ageless = claims.drop(columns="birth_date")
    complaint("invalidity-without-ages", partial(attempt, ageless))
    assert attempt(ageless.assign(entry_age=40)).tables["open_reserves"]["pending_invalidity"].iloc[-1] > 0


@remedy_for("closing-passages")
def test_a_supplied_table_in_place_of_passages_not_yet_seen(reference, tmp_path):
    claims = claims_of_two_ages().query("start_date > '2025-06-30'")
    fitted = fit(claims, causes=True, observed_to=EXTRACT_DAY, max_duration=1095)
    assert "--passage" in str(notice(fitted, "closing-passages"))
    passage = age_table(tmp_path / "passage.csv", {40: [100, 100]})
    invalidity = age_table(tmp_path / "invalidity.csv", {40: [10_000, 9000, 8000]}, "y")
    assert reserved(reference, OPEN_CLAIM, passage=passage, invalidity=invalidity).summary["pending_invalidity"] > 0


@remedy_for("factor-ignored")
@pytest.mark.parametrize(
    ("column", "settings", "remedy"),
    [
        ("entry_age", {}, {"by_age": True}),
        ("entry_age", {"graduate": "moving-average"}, {"graduate": "whittaker", "by_age": True}),
        ("site", {"factors": "site"}, {"by": "site"}),
    ],
)
def test_a_factor_that_matters(column, settings, remedy):
    claims = pd.concat([geometric(200, 0.01).assign(**{column: 41}), geometric(200, 0.03).assign(**{column: 39})])
    result = cured("factor-ignored", partial(fit, claims, dossier=True, **settings), **remedy)
    assert result.tables["factors"]["factor"].tolist() == [column]


@remedy_for("likely-breaks")
@pytest.mark.parametrize(("graduation", "remedy"), [("whittaker", {}), ("moving-average", {"graduate": "whittaker"})])
def test_a_cliff_is_declared(graduation, remedy):
    claims = pd.concat([geometric(400, 0.005), spells([(0, 150, True)] * 200)])
    attempt = partial(fit, claims, graduate=graduation)
    cured("likely-breaks", attempt, breaks=figures(attempt(), "likely-breaks")["periods"], **remedy)


@remedy_for("no-tail")
@pytest.mark.parametrize(("last_day", "settings"), [(100, {"breaks": 4}), (60, {"tail": "weibull"})])
def test_a_tail_from_an_earlier_period(last_day, settings):
    attempt = partial(fit, geometric(400, 0.02, last_day).assign(risk="LM"), by="risk", max_duration=365, **settings)
    assert graduation_of(cured("no-tail", attempt, tail="exponential", tail_from="LM:2")).closed_on == 365


@remedy_for("no-tail")
def test_a_reference_in_place_of_a_tail(reference):
    attempt = partial(fit, spells([(0, 5, 1), (0, 20, 0)]).assign(entry_age=40), max_duration=60)
    assert graduation_of(cured("no-tail", attempt, reference=reference, position=True)).closed_on == 60


@remedy_for("exits-by-year")
def test_the_recent_law_where_exits_have_slowed():
    starts = pd.Series(pd.date_range("2020-01-01", EXTRACT_DAY))
    days = np.random.default_rng(0).geometric(np.linspace(0.05, 0.02, len(starts)))
    ends = starts + pd.to_timedelta(days - 1, "D")
    fitted = fit(pd.DataFrame({"start_date": starts, "end_date": ends}), observed_to=EXTRACT_DAY)
    assert "--law recent" in str(notice(fitted, "exits-by-year"))
    assert reserved(fitted.bundle, OPEN_CLAIM, law="recent").total > reserved(fitted.bundle, OPEN_CLAIM).total


@remedy_for("dependent-entry")
@pytest.mark.parametrize("remedy", [{"day_zero_only": True}, {"by": "deductible"}])
def test_late_entrants_who_leave_faster(remedy):
    late = geometric(500, 0.08).assign(entry=10, exit=lambda rows: rows["exit"] + 10)
    claims = pd.concat([geometric(500, 0.02), late]).assign(deductible=lambda rows: rows["entry"])
    assert "--day-zero-only" in complaint("dependent-entry", partial(fit, claims))
    without("dependent-entry", fit(claims, **remedy))


@remedy_for("reserved-name")
@pytest.mark.parametrize(
    ("key", "name", "header"),
    [
        ("by", "entry", "entry"),
        ("by", "weight", "weight"),
        ("by", "weight", "Nombre de lignes"),
        ("by", "period", "period"),
        ("by", "lower", "lower"),
        ("factors", "weight", "weight"),
    ],
)
def test_a_column_that_is_renamed_is_still_read_as_its_field(key, name, header):
    """The two claims that end have a weight of 2 each."""
    claims = spells([(0, 5, 1, 2), (2, 9, 1, 2), (0, 7, 0, 5)]).assign(period="A", lower="A")
    named = [] if header == name else [f"{name}={header}"]
    attempt = partial(fit, claims.rename(columns={name: header}), dossier=key == "factors")
    text = complaint("reserved-name", attempt, column=named, **{key: name})
    *columns, new_name = shlex.split(text.partition("Rename it:")[2].removesuffix("."))[1::2]
    assert attempt(column=[*named, *columns], **{key: new_name}).table["exits"].sum() == 4
