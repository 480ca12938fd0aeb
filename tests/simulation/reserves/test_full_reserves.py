"""Benefit levels, limits, invalidity, supplied tables, quantiles and the chain ladder."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support import DATA, OUTSIDE, age_table, fit, needs_outside, said, spells
from support.reserves import LAW, TODAY, open_claims, valued

from sojourn import InputError
from sojourn.simulation import reserve

LONG = [(0, 3000, 1)]
# Age 60.0 on 1 January 2026.
BORN = pd.Timestamp("1966-01-01")


@pytest.fixture
def nobody_leaves(tmp_path):
    """An invalidity table with no exit, padded with zeros past age 62."""
    return age_table(
        tmp_path / "invalidity.csv", {age: [10_000 * (age + k <= 62) for k in range(8)] for age in range(55, 62)}, "y"
    )


@pytest.fixture
def half_pass():
    """Every claim ends on day 100, half of them in invalidity."""
    return fit(spells([(0, 100, 1, 500)] * 2).assign(exit_reason=["reprise", "invalidité"]), causes=True).bundle


def test_civil_service_levels_by_hand():
    claims = open_claims(10, 10, 10, 10, 400, risk=["MAL", "LM", "LD", "AT", "MAL"])
    result = valued(claims, LONG, benefits="civil-service")
    days = [0.9 * 80 + 0.5 * 275, 355 + 0.5 * 730, 1085 + 0.5 * 730, 2990, 0]
    assert result.claims["reserve"].tolist() == pytest.approx([10 * each for each in days])
    assert result.claims["status"][4] == "rights_ended"
    assert said(result, "1 claim has used up")
    assert said(result, "AT, LD are not confirmed")
    assert valued(claims[4:], LONG, benefits="civil-service-secondary").total == pytest.approx(10 * 0.5 * 695)


def test_a_supplied_table_that_ends_before_the_rights(tmp_path):
    claims = open_claims(100, birth_date=BORN)
    short, whole = (age_table(tmp_path / f"{n}.csv", {59: [10_000] * (n + 1)}) for n in (18, 36))
    assert said(reserve(short, claims, date=TODAY, rate=0), "would still be open", "longer table")
    assert not said(reserve(whole, claims, date=TODAY, rate=0), "would still be open")
    assert said(reserve(whole, claims, date=TODAY, rate=0, max_days=1825), "would still be open")


def test_an_incapacity_that_ends_just_after_the_passage(half_pass, nobody_leaves):
    claims = open_claims(
        400,
        400,
        400,
        birth_date=BORN,
        invalidity_date="2025-06-01",
        exit_reason="invalidité",
        end_date=["2025-06-01", "2025-06-09", "2025-11-30"],
    )
    result = reserve(half_pass, claims, date=TODAY, rate=0, invalidity=nobody_leaves, age_limit=62)
    assert result.claims["reserve"].tolist() == pytest.approx([10 * 730] * 2)
    assert said(result, "1 claim has", "annuity is NOT valued")


def passing(bundle):
    """The chance that a claim ends in invalidity."""
    return bundle.laws["maintenance.graduated"].table()["passages"].sum() / 10_000


@pytest.mark.parametrize("method", ["exact", "actuarial"])
@pytest.mark.parametrize("period", [30, 365])
def test_the_closing_cliff_passes_into_invalidity_once(period, method):
    """Nobody passes before day 730; the 500 claims still open then all do."""
    days = np.arange(10, 730, 10)
    claims = spells([*((0, day, 1, 20) for day in days), (0, 730, 1, 500)])
    claims["exit_reason"] = ["reprise"] * len(days) + ["invalidité"]
    result = fit(claims, causes=True, max_duration=730, period=period, method=method)
    assert passing(result.bundle) == pytest.approx(500 / 1940, rel=0.01)


def test_a_positioned_law_keeps_passages_late(tmp_path):
    """Half leave each month. Only those who leave after the third pass, so all who are still open then will."""
    reference = age_table(tmp_path / "ref.csv", {40: 10_000 / 2 ** np.arange(9)})
    claims = spells([(0, 30 * month - 15, 1, 512 / 2**month) for month in range(1, 9)])
    claims["exit_reason"] = ["reprise"] * 3 + ["invalidité"] * 5
    result = fit(claims, causes=True, reference=reference, table_month=30, reference_age=40, position=True)
    curve = result.bundle.laws["maintenance.graduated"].curves[()]
    assert (curve.passage / curve.rates)[0, [0, 5]] == pytest.approx([0, 1], abs=0.02)


def test_a_reason_that_looks_like_invalidity_is_named():
    claims = spells([(0, 100, 1, 500)] * 2).assign(exit_reason=["invalidité", "Invalidité 2ème catégorie"])
    assert said(fit(claims, causes=True), "'Invalidité 2ème catégorie'", "--cause")


def test_ninety_percent_applies_to_leave_from_march_2025():
    claims = open_claims(1, 1, risk="MAL").assign(start_date=["2025-02-28", "2025-03-01"])
    reserves = valued(claims, LONG, benefits="civil-service", date="2025-03-10").claims["reserve"]
    assert reserves.tolist() == pytest.approx([10 * (79 + 137.5), 10 * (0.9 * 80 + 137.5)])


def test_own_schedule(write):
    assert valued(open_claims(10), benefits=write("until_day;level\n20;100 %\n30;0,25\n")).total == pytest.approx(125)
    with pytest.raises(InputError, match="line 2, column 'level'"):
        valued(open_claims(10), benefits=write("until_day,level\n20,90\n"))
    with pytest.raises(InputError, match="no level for the risk 'MAT'"):
        valued(open_claims(10, risk="MAT"), benefits="civil-service")


@pytest.mark.parametrize(
    ("columns", "settings", "days"),
    [
        ({}, {"deductible": 30}, 370),
        ({}, {"max_days": 100}, 90),
        ({"days_worked": 4}, {}, 394),
        ({"birth_date": "1962-02-01"}, {"age_limit": 64}, 31),
        ({"birth_date": "1963-01-11"}, {"age_limit": 62.75}, 0),
        ({}, {"margin": 0.1}, 429),
        ({}, {"rate": 0.03, "revaluation": 0.03}, 390),
    ],
)
def test_limits_by_hand(columns, settings, days):
    assert valued(open_claims(10, **columns), **settings).total == pytest.approx(10 * days)


def test_revaluation_raises_the_cash_flows():
    growth = 1.02 ** (np.arange(1, 391) / 365.25)
    flows = valued(open_claims(10), revaluation=0.02, rate=0.05).tables["cash_flows"]
    assert flows["payments"].tolist() == pytest.approx([10 * growth[:365].sum(), 10 * growth[365:].sum()])


def test_current_invalidity_by_hand(tmp_path):
    """1,000 of 10,000 leave each year. Entered at 59, one year ago; paid to 62, so for two more years."""
    table = age_table(
        tmp_path / "t.csv", {59: [10_000, 9000, 8000, 7000], 60: [10_000, 9000, 8000, 0], 61: [10_000, 9000, 0, 0]}, "y"
    )
    claims = open_claims(
        900, birth_date=BORN, invalidity_date="2025-01-01", end_date="2024-12-31", invalidity_benefit=4
    )
    result = valued(claims, invalidity=table)
    first, second = np.linspace(9000, 8000, 365, endpoint=False), np.linspace(8000, 7000, 365, endpoint=False)
    assert result.claims["invalidity"].item() == pytest.approx(4 * (first.sum() + second.sum()) / 9000)
    assert said(result, "stop at 62")
    leap_year = np.linspace(7000, 7000 * 7 / 8, 366, endpoint=False)
    longer = valued(claims, invalidity=table, age_limit=63)
    assert longer.total - result.total == pytest.approx(4 * leap_year.sum() / 9000)
    assert said(longer, "goes on at its last yearly rate")
    with pytest.raises(InputError, match="is in invalidity"):
        valued(claims)


def test_pending_invalidity_by_hand(half_pass, nobody_leaves):
    """The passage is in 90 days, and 640 days then remain until 62. Ages at passage are rounded to the month."""
    options = {"date": TODAY, "rate": 0.04, "revaluation": 0.01, "invalidity": nobody_leaves}
    result = reserve(half_pass, open_claims(10, birth_date=BORN, invalidity_benefit=6), **options)
    worth = (1.01 / 1.04) ** (np.arange(1, 731) / 365.25)
    assert result.summary["incapacity"] == pytest.approx(10 * worth[:90].sum())
    assert result.summary["pending_invalidity"] == pytest.approx(0.5 * 6 * worth[90:].sum(), abs=0.5 * 6 * 16)
    assert result.tables["cash_flows"]["present_value"].sum() == pytest.approx(result.total)
    assert said(valued(open_claims(10, birth_date=BORN), invalidity=nobody_leaves), "Pending invalidity is NOT valued")


def test_who_has_an_annuity(nobody_leaves):
    """From the first day of 2026 to age 62 is 730 days."""
    ends, passages = ["2025-12-31", "2025-01-15", "2025-01-15", None], ["2026-01-01", "2025-01-15", None, "2025-01-15"]
    claims = open_claims(
        *[900] * 4,
        birth_date=BORN,
        end_date=ends,
        invalidity_date=passages,
        exit_reason=["invalidité", "décès", "invalidité", "invalidité"],
    )
    result = valued(claims, invalidity=nobody_leaves)
    assert dict(result.claims[["claim_id", "reserve"]].to_numpy()) == pytest.approx({"000": 7300, "003": 7300})
    assert said(result, "1 claim has ended in invalidity with no invalidity_date")
    with pytest.raises(InputError, match="exit_reason is given but no end_date"):
        valued(open_claims(10, exit_reason="décès"))


def test_side_files_take_spelling_flags_and_name_their_sheet(write, tmp_path):
    dated = write("date d'effet;until_day;level\n;400;1\n01/03/2025;400;0,5\n")
    assert valued(open_claims(10), benefits=dated, date_order="dmy").total == pytest.approx(1950)
    with pytest.raises(InputError, match="'garantie' is not understood"):
        valued(open_claims(10), benefits=write("garantie,until_day,level\nMAL,90,1\nLM,365,1\n"))
    with pd.ExcelWriter(tmp_path / "tables.xlsx") as book:
        for sheet, left in (("a", 0), ("b", 100)):
            pd.DataFrame({"entry_age": [59], "m0": 100, "m1": left}).to_excel(book, sheet_name=sheet, index=False)
    assert reserve(
        tmp_path / "tables.xlsx#b", open_claims(10, birth_date=BORN), date=TODAY, rate=0
    ).total == pytest.approx(200)


def test_supplied_table_stands_in(tmp_path, nobody_leaves):
    table = age_table(tmp_path / "bcac.csv", {59: [10_000, 6000, 3000], 60: [10_000, 10_000, 10_000]})
    passage = age_table(tmp_path / "passage.csv", {59: [0, 1500], 60: [0, 0]})
    claims = open_claims(30, 30, 30, birth_date=[BORN, "1965-06-01", "1960-01-01"])
    result = reserve(table, claims, date=TODAY, rate=0, table_month=30, invalidity=nobody_leaves, passage=passage)
    falling = np.linspace(6000, 3000, 30, endpoint=False).sum() / 6000
    assert result.claims["incapacity"].tolist() == pytest.approx([10 * falling, 300, 300])
    assert result.claims["pending_invalidity"].tolist() == pytest.approx(
        [10 * 0.25 * (730 - 15.5), 0, 0], abs=10 * 0.25 * 16
    )
    assert said(result, "1 claim has an age at entry outside")
    assert said(result, "understated")
    assert not said(reserve(table, claims, date=TODAY, rate=0, table_month=30, max_days=60), "understated")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("entry_age,m0,m2\n30,10,5\n", "without gaps"),
        ("entry_age,y0,y1\n30,10,5\n", "not a table by age and month"),
        ("entry_age,m0,m1\n30,10,5\n32,10,5\n", "line 3, column 'entry_age'"),
        ("entry_age,m0,m1\n30,10,5\n30,10,\n", "several segments"),
        ("entry_age,m0,m1\n30,10,\n", "a cell is empty"),
        ("entry_age,m0,m1,m2\n30,10,0,4\n", "zero too early"),
        ("entry_age,m0,m1\n30,10,x\n", "line 2, column 'm1'"),
    ],
)
def test_bad_tables(write, content, message):
    with pytest.raises(InputError, match=message):
        reserve(write(content), open_claims(1, birth_date=BORN), date=TODAY, rate=0)


@needs_outside
def test_bcac_tables():
    incapacity, passage, invalidity = (
        OUTSIDE / f"bcac_{name}_2010.csv"
        for name in ("maintien_incapacite", "passage_invalidite", "maintien_invalidite")
    )
    claims = open_claims(365, birth_date="1984-07-01", daily_benefit=1)
    result = reserve(incapacity, claims, date=TODAY, rate=0.02, passage=passage, invalidity=invalidity)
    assert said(result, "rise in 11 cells")
    assert said(result, "exceed the month's exits in 24 cells")

    # The usual formulas, by trapezoids on months and years, for age 40½ at entry and 12 months of seniority.
    def trapezoids(survivors, step):
        worth = survivors / survivors[0] * 1.02 ** (-np.arange(len(survivors)) * step / 365.25)
        return step * (worth[1:] + worth[:-1]).sum() / 2

    survivors, passages, annuitants = (pd.read_csv(path, index_col=0) for path in (incapacity, passage, invalidity))
    assert result.summary["incapacity"] == pytest.approx(
        trapezoids(survivors.loc[40].to_numpy()[12:], 30.4375), rel=2e-3
    )
    annuities = [trapezoids(annuitants.loc[age].to_numpy()[: 63 - age], 365.25) for age in range(40, 45)]
    months = np.arange(12, 36) + 0.5
    pending = (
        passages.loc[40].to_numpy()[12:]
        * 1.02 ** (1 - months / 12)
        @ np.interp(40.5 + months / 12, range(40, 45), annuities)
    )
    assert result.summary["pending_invalidity"] == pytest.approx(pending / survivors.loc[40, "m12"], rel=0.01)


def test_quantiles_against_the_binomial():
    """100 claims, each with 2 or 398 days left, the latter two times in three. The law rests on 300 claims."""
    result = valued(open_claims(*[2] * 100), [(*row, 100) for row in LAW], quantiles="0.5,0.95", simulations=20_000)
    step = 10 * 396
    assert result.summary["process_error"] == pytest.approx(step * np.sqrt(100 * 2 / 9), rel=0.02)
    assert result.summary["estimation_error"] == pytest.approx(100 * step * np.sqrt(2 / 9 / 300), rel=0.1)
    table = result.tables["quantiles"].set_index("quantile")
    assert table["process"].tolist() == pytest.approx([2000 + 67 * step, 2000 + 74 * step], abs=0.1 * step)
    assert table.loc[0.95, "total"] - result.total == pytest.approx(
        1.645 * step * np.sqrt(200 / 9 + 200 / 27), rel=0.05
    )


def test_quantiles_cover_pending_invalidity(half_pass, nobody_leaves):
    claims = open_claims(*[10] * 100, birth_date=BORN)
    summary = reserve(half_pass, claims, date=TODAY, rate=0, invalidity=nobody_leaves, quantiles=0.9).summary
    annuity = summary["pending_invalidity"] / 50
    assert summary["process_error"] == pytest.approx(annuity * np.sqrt(100 / 4), rel=0.05)
    assert summary["estimation_error"] == pytest.approx(100 * annuity * np.sqrt(1 / 4 / 1000), rel=0.1)


def test_chain_ladder_by_hand(write):
    """Factors are (150 + 330) / (100 + 200) = 1.6 and 165 / 150 = 1.1."""
    cells = [
        (2023, 2023, 100),
        (2023, 2024, 50),
        (2023, 2025, 15),
        (2024, 2024, 200),
        (2024, 2025, 130),
        (2025, 2025, 300),
    ]
    rows = "".join(
        f"{origin}-01-01;{year}-12-31;{amount}\n" for origin, year, amount in [*cells, (2025, 2026, 9), (2019, 2023, 9)]
    )
    result = valued(open_claims(10), payments=write("Survenance;Date de règlement;Montant\n" + rows))
    table = result.tables["chain_ladder"]
    assert table["outstanding"].tolist() == pytest.approx([0, 33, 228])
    assert table["expected_by_law"].tolist() == pytest.approx([0, 0, 3900])
    assert said(result, "Chain ladder leaves 261", "3,900")
    with pytest.raises(InputError, match="no payment in the year to 2028-12-31"):
        valued(open_claims(10), payments=write("Survenance;Date de règlement;Montant\n" + rows), date="2028-12-31")


def test_format_1_graduated_sample_gives_its_recorded_reserve(sojourn, nobody_leaves):
    """The sample has every optional array. The figure is its own, and guards the format, not the method."""
    open_claims(10, birth_date=BORN).to_csv("open.csv", index=False)
    options = "open.csv --date 2025-12-31 --rate 0.02 --quantiles 0.9 --out out --formats html,pdf,xlsx --lang fr"
    assert sojourn("reserve", DATA / "format-1/graduated.bundle", options, "--invalidity", nobody_leaves).status == 0
    summary = json.loads(Path("out/summary.json").read_text("utf-8"))
    assert summary["law"]["name"] == "maintenance.by_age"
    assert summary["reserve"] == pytest.approx(795.5707317618146, rel=1e-9)
    assert summary["estimation_error"] > 0
    assert "Invalidité en attente" in Path("out/report.html").read_text("utf-8")
