"""The remedies of a reserve, and of the price of a change in its law."""

from functools import partial

import pandas as pd
import pytest
from known_claims import Book, draw_extract
from support import DATA, age_table, alternatives, fit, notice, refused, spells
from support.claims import EXTRACT_DAY, EXTRACT_WINDOW
from support.remedies import complaint, cured, remedy_for, without
from support.reserves import BORN, TODAY, half_pass_bundle, open_claims, table_with_no_exit

from sojourn.bundle import load_bundle
from sojourn.simulation import diff, reserve
from sojourn.simulation.reserves import uncertainty

# Ten days old, at 10 a day.
CLAIM = open_claims(10, birth_date=BORN)
WITH_PASSAGES = {"passage": "passage.csv", "invalidity": "invalidity.csv"}


def reserved(bundle, claims=CLAIM, **settings):
    return reserve(bundle, claims, date=TODAY, rate=0, **settings)


@pytest.fixture
def tables(tmp_path, monkeypatch):
    """In the current folder: survivors who all leave in their second month, their passages, and some wrong ones."""
    monkeypatch.chdir(tmp_path)
    table_with_no_exit(tmp_path)
    age_table("table.csv", {59: [10_000, 10_000, 0]})
    age_table("passage.csv", {59: [0, 5000]})
    age_table("too_many.csv", {59: [10_000, 10_000]})


@pytest.fixture(scope="module")
def doubtful():
    """Its fit found both late closures and a trend."""
    return load_bundle(DATA / "format-2/alternatives.bundle")


@pytest.fixture(scope="module")
def extract():
    return draw_extract(Book(claims_a_year=300, years=3), 0)


@pytest.mark.parametrize(
    ("code", "wrong", "right"),
    [
        ("law-with-table", {"law": "raw"}, {}),
        ("passage-without-invalidity", {"passage": "passage.csv"}, {}),
        ("passage-without-invalidity", {"passage": "passage.csv"}, WITH_PASSAGES),
        ("passage-months-differ", WITH_PASSAGES | {"passage": "table.csv"}, WITH_PASSAGES),
        ("more-passages-than-claims", WITH_PASSAGES | {"passage": "too_many.csv"}, WITH_PASSAGES),
        ("no-passages", {"invalidity": "invalidity.csv"}, WITH_PASSAGES),
        ("invalidity-age", WITH_PASSAGES, WITH_PASSAGES | {"age_limit": 64}),
        ("adopt-untested", {"adopt": "trend"}, {}),
    ],
)
@remedy_for("law-with-table", "passage-without-invalidity", "passage-months-differ", "more-passages-than-claims")
@remedy_for("no-passages", "invalidity-age", "adopt-untested")
def test_settings_of_a_supplied_table(tables, code, wrong, right):
    """The claim has 20 sure days left, then 30 over which it falls evenly to nothing: 15.5 on average."""
    attempt = partial(reserved, "table.csv", table_month=30)
    complaint(code, attempt, **wrong)
    summary = without(code, attempt(**right)).summary
    assert summary["incapacity"] == pytest.approx(10 * (20 + 15.5))
    assert (summary["pending_invalidity"] > 0) == ("passage" in right)


@remedy_for("passage-with-bundle", "incapacity-only")
def test_a_bundle_brings_its_own_passages(tables):
    assert "--causes" in complaint("passage-with-bundle", partial(reserved, fit([(0, 100, 1)]).bundle), **WITH_PASSAGES)
    result = cured("incapacity-only", partial(reserved, half_pass_bundle()), invalidity="invalidity.csv")
    assert result.summary["pending_invalidity"] == pytest.approx(0.5 * 10 * 654)


@remedy_for("no-passages")
@pytest.mark.parametrize("law", [None, "raw"])
@pytest.mark.parametrize(("word", "cause"), [("invalidité", {}), ("P2", {"P2": "invalidity"})])
def test_a_refit_by_cause_gives_passages(tables, word, cause, law):
    def attempt(**settings):
        past = spells([(0, 100, 1, 500)] * 2).assign(exit_reason=["reprise", word])
        return reserved(fit(past, **settings).bundle, law=law, invalidity="invalidity.csv")

    assert cured("no-passages", attempt, causes=True, cause=cause).summary["pending_invalidity"] > 0


@remedy_for("open-tail")
@pytest.mark.parametrize("closing", [{"tail": "exponential"}, {"tail": "weibull"}, {"max_duration": 365}])
def test_a_refit_closes_the_law(closing):
    def attempt(law=None, **settings):
        past = [*((0, day, 1, 10) for day in range(5, 200, 5)), (0, 200, 0, 200)]
        return reserved(fit(past, **settings).bundle, law=law)

    assert cured("open-tail", attempt, **closing).total > attempt().total
    assert "remove --law" in complaint("open-tail", attempt, law="raw", **closing)


@remedy_for("open-tail")
def test_a_refit_closes_the_recent_law_too():
    claims = draw_extract(Book(claims_a_year=1000, years=1), 0).claims

    def attempt(**settings):
        return reserved(fit(claims, observed_to=EXTRACT_DAY, half_life=1, **settings).bundle, law="recent")

    cured("open-tail", attempt, tail="exponential")


@remedy_for("open-tail")
def test_a_supplied_table_is_lengthened_or_rights_end_with_it(tables):
    age_table("short.csv", {59: [10_000, 10_000]})
    assert cured("open-tail", partial(reserved, "short.csv", table_month=30), max_days=30).total == pytest.approx(200)
    without("open-tail", reserved("table.csv", table_month=30))


@remedy_for("no-recent-law")
def test_a_half_life_gives_the_recent_law(extract):
    def attempt(**settings):
        return reserved(fit(extract.claims, **EXTRACT_WINDOW, **settings).bundle, law="recent")

    assert cured("no-recent-law", attempt, half_life=1).total > 0


@remedy_for("no-recent-law")
def test_durations_have_no_recent_law():
    attempt = partial(reserved, fit([(0, 100, 1)]).bundle)
    assert "remove --law" in complaint("no-recent-law", attempt, law="recent")
    assert attempt().total == pytest.approx(900)


@remedy_for("not-a-duration-law", "recent-law-with-trend")
@pytest.mark.parametrize(
    ("code", "wrong", "right"),
    [
        ("not-a-duration-law", {"law": "salary.glm"}, {}),
        ("recent-law-with-trend", {"law": "recent", "adopt": "trend"}, {"law": "recent"}),
        ("recent-law-with-trend", {"law": "recent", "adopt": "trend"}, {"adopt": "trend"}),
    ],
)
def test_the_choice_of_a_law(doubtful, code, wrong, right):
    complaint(code, partial(reserved, doubtful), **wrong)
    assert reserved(doubtful, **right).total > 0


@remedy_for("late-closures", "trend")
@pytest.mark.parametrize(("code", "law"), [("late-closures", None), ("trend", None), ("trend", "recent")])
def test_an_adopted_reading_gives_the_amount_that_was_announced(doubtful, code, law):
    attempt = partial(reserved, doubtful, materiality=0.001)
    assert f"--adopt {code}" in complaint(code, attempt, law=law)
    assert attempt(adopt=code).total == pytest.approx(alternatives(attempt(law=law))[code])


@remedy_for("nothing-adopted", "not-adopted")
def test_a_reading_that_is_adopted_in_vain_is_dropped(extract):
    bundle = fit(extract.claims, **EXTRACT_WINDOW).bundle
    complaint("nothing-adopted", partial(reserved, bundle), adopt="trend")
    total = without("nothing-adopted", reserved(bundle)).total

    def compared(**settings):
        return diff(bundle, bundle, claims=CLAIM, reserving={"date": TODAY, "rate": 0, **settings})

    complaint("not-adopted", compared, adopt="trend")
    assert without("not-adopted", compared()).worth["amount"].iloc[0] == pytest.approx(total)


@remedy_for("tested-earlier", "closures-not-tested")
def test_a_fit_up_to_the_day_of_the_extract_tests_it(extract, doubtful):
    def attempt(observed_to):
        return reserved(fit(extract.claims, observed_to=observed_to, max_duration=1095).bundle)

    early, whole = attempt("2025-06-15"), attempt(EXTRACT_DAY)
    assert notice(early, "closures-not-tested")
    assert "late-closures" in alternatives(without("closures-not-tested", whole))
    later = partial(reserve, doubtful, CLAIM, date="2026-12-31", rate=0)
    complaint("tested-earlier", later)
    without("tested-earlier", whole)


@remedy_for("too-many-simulations")
def test_fewer_simulations(monkeypatch):
    monkeypatch.setattr(uncertainty, "_MOST_OUTCOMES", 100)
    attempt = partial(reserved, fit([(0, 100, 1)]).bundle, quantiles=0.75)
    assert cured("too-many-simulations", attempt, simulations=100).total == pytest.approx(900)


@remedy_for("missing-column")
def test_the_graduated_law_needs_no_birth_date(extract):
    claims = extract.claims.assign(
        birth_date=pd.Timestamp("1965-01-01") + pd.to_timedelta(extract.claims.index % 30 * 365, "D")
    )
    bundle = fit(claims, by_age=True, **EXTRACT_WINDOW).bundle
    with refused("missing-column", "--law graduated"):
        reserved(bundle, open_claims(10))
    assert reserved(bundle, open_claims(10), law="graduated").total > 0


@remedy_for("old-extract")
def test_an_old_extract_is_valued_at_its_date_or_renamed(tables):
    def valued(name, start="2023-12-20", date="2025-12-31"):
        CLAIM.assign(start_date=start).to_csv(name, index=False)
        return reserve("table.csv", name, date=date, rate=0)

    old = "Sinistres ouverts au 31-12-2023.csv"
    assert "24 months" in complaint("old-extract", valued, name=old)
    assert "24 months" in complaint("old-extract", valued, name="sinistres_2023.csv")
    without("old-extract", valued(old, date="2023-12-31"))
    without("old-extract", valued(old, start="2025-12-20"))
    without("old-extract", valued("Sinistres ouverts au 31-12-2025.csv"))
    without("old-extract", valued("Survenance 2023.csv"))
