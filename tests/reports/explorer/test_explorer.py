"""The explorer in a browser. Its figures are held against the tables of the fit, and against pandas."""

import json
import re

import numpy as np
import pandas as pd
import pytest
from scipy.stats import binomtest
from support import fit
from support.browser import CHROMIUM, FLAGS, ExplorerPage

from sojourn.common.notices import quiet
from sojourn.estimation import fit_workforce
from sojourn.estimation.maintenance.fit import details_of
from sojourn.estimation.workforce.stages import fit_laws
from sojourn.fixtures import synthetic_census, synthetic_claims
from sojourn.reports.document.signer import Signer
from sojourn.reports.explorer.maintenance import maintenance_explorer
from sojourn.reports.explorer.page import explorer_page
from sojourn.reports.explorer.workforce import workforce_explorer
from sojourn.settings.workforce import WorkforceSettings

MONTHS = "Seniority (months)"
EXPOSURE = "Observed: Exposure (claim-months)"
HOSTILE = ["</script><script>alert(1)</script>", "<!--<script>", "=1+1", '<img src="x.png">; "a"', "{label} $&"]


@pytest.fixture(scope="module")
def tab():
    if CHROMIUM is None:
        pytest.skip("there is no Chromium on PATH")
    playwright = pytest.importorskip("playwright.sync_api")
    with playwright.sync_playwright() as driver:
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=FLAGS)
        yield ExplorerPage(browser.new_page(offline=True))
        browser.close()


@pytest.fixture
def explorer(tab):
    tab.trouble.clear()
    yield tab
    assert tab.trouble == []


def write_page(folder, explorer, lang="en", client=""):
    (folder / "explore.html").write_bytes(explorer_page(explorer, Signer(client=client), lang))
    return folder


def assert_equal(shown, table, columns):
    """`columns` pairs each column of the download with that of the table."""
    assert len(shown) == len(table) > 0
    for ours, theirs in columns.items():
        np.testing.assert_allclose(shown[ours], table[theirs], rtol=2e-6, atol=1e-9, err_msg=ours)


@pytest.fixture(scope="module")
def claims():
    return synthetic_claims(4000, seed=2).query("risk in ['AT', 'MAL']")


@pytest.fixture(scope="module")
def maintenance(claims, tmp_path_factory):
    """A graduated fit, last year's raw fit of one of its two risks, and the folder of the page."""
    folder = tmp_path_factory.mktemp("maintenance")
    earlier = fit(claims.query("risk == 'MAL'"), by="risk", observed_to="2024-12-31")
    earlier.bundle.save(folder / "old.bundle")
    result = fit(claims, by="risk", observed_to="2025-12-31", graduate="whittaker", parent=folder / "old.bundle")
    return result, earlier, write_page(folder, maintenance_explorer(details_of(result)))


def test_figures_by_segment_and_month_equal_the_tables(explorer, maintenance):
    result, earlier, folder = maintenance
    explorer.open(folder)
    everything = explorer.download()
    assert everything["Observed: Exits"].iloc[:-1].sum() == result.table["exits"].sum()
    assert everything["Observed: Exits"].iloc[-1] == result.table["exits"].sum()

    shown = everything[everything[MONTHS].str.isdigit().eq(True)].astype({MONTHS: int}).set_index(["Risk", MONTHS])
    assert len(shown) > 20
    of_raw_law = {
        "Observed: Exits": "exits",
        "Further figures: At risk": "at_risk",
        "Further figures: Rate of the raw law": "exit_rate",
        "Survivors out of 10,000: Observed": "survivors",
    }
    assert_equal(shown, result.table.set_index(["risk", "period"]).loc[shown.index], of_raw_law)
    of_graduation = {
        EXPOSURE: "exposure",
        "Observed: Exit rate": "raw_rate",
        "Graduated law: Rate": "exit_rate",
        "Survivors out of 10,000: Graduated law": "survivors",
    }
    assert_equal(shown, result.tables["graduated"].set_index(["risk", "period"]).loc[shown.index], of_graduation)

    ordinary = shown.loc["MAL"]
    assert_equal(ordinary, earlier.table.loc[ordinary.index], {"Last year's law: Rate": "exit_rate"})
    # The exits of the risk that last year's law does not know stay out of its ratio.
    assert shown.loc["AT", "Last year's law: Actual / expected"].isna().all()
    assert everything["Last year's law: Actual / expected"].iloc[-1] == pytest.approx(1, abs=0.03)

    first = result.tables["graduated"].iloc[1]
    on_screen = ["AT", "1", f"{first['exposure']:,.1f}", f"{first['exits']:,.0f}", f"{first['raw_rate']:.2%}"]
    assert explorer.rows()[0][:5] == on_screen


def test_filtering_regrouping_sorting_and_hover(explorer, maintenance, claims):
    explorer.open(maintenance[-1])
    explorer.group("Year of occurrence")
    explorer.keep("Risk", "MAL")
    ended = claims[(claims["risk"] == "MAL") & claims["end_date"].notna()]
    exits = ended.groupby(pd.to_datetime(ended["start_date"]).dt.year).size()
    shown = explorer.download().iloc[:-1]
    assert dict(zip(shown["Year of occurrence"].astype(int), shown["Observed: Exits"], strict=True)) == exits.to_dict()
    assert set(shown["Filters: Risk"]) == {"MAL"}
    assert set(shown["Data"]) == {"synthetic"}

    page = explorer.page
    page.get_by_role("button", name="Exits", exact=True).press("Enter")
    assert [int(row[2]) for row in explorer.rows()] == sorted(exits)

    chart = page.locator("canvas")
    chart.hover(position={"x": chart.bounding_box()["width"] - 10, "y": 100})
    assert re.search(rf"2025.*Exits{exits[2025]}Exit rate", page.text_content("#tooltip"))
    chart.press("ArrowLeft")
    assert re.search(rf"2024.*Exits{exits[2024]}Exit rate", page.text_content("#tooltip"))


def test_a_row_that_lacks_a_hidden_group_is_marked(explorer, tmp_path):
    """The 2 claims of AT in the south are hidden, and take its 8 in the east with them."""
    claims = {("MAL", "north"): 30, ("MAL", "south"): 20, ("MAL", "east"): 10}
    claims |= {("AT", "north"): 40, ("AT", "south"): 2, ("AT", "east"): 8}
    rows = [(0, 10 + n, 1, risk, site) for (risk, site), count in claims.items() for n in range(count)]
    frame = pd.DataFrame(rows, columns=["entry", "exit", "event", "risk", "site"])
    result = fit(frame, by="risk", factors="site", dossier=True)
    explorer.open(write_page(tmp_path, maintenance_explorer(details_of(result))))
    explorer.group("site")
    shown = explorer.download().set_index("site").loc[["north", "south", "east"]]
    assert shown["Observed: Exits"].tolist() == [70, 20, 10]
    assert shown["Further figures: May be partial"].tolist() == [0, 1, 1]
    assert sorted(explorer.page.locator(".may-lack").all_text_contents()) == ["east", "south"]

    explorer.group("site", "Risk")
    assert explorer.page.locator(".may-lack").count() == 0


def test_names_stay_text_on_a_french_page_of_raw_durations(explorer, tmp_path):
    rows = [(0, days, 1, name) for name in HOSTILE for days in [10] * 3 + [40] * 5]
    claims = pd.DataFrame([*rows, (0, 499, 1, "solitaire")], columns=["entry", "exit", "event", "risk"])
    explorer.open(write_page(tmp_path, maintenance_explorer(details_of(fit(claims, by="risk"))), "fr", HOSTILE[0]))
    page = explorer.page
    assert page.text_content("header p") == HOSTILE[0]
    assert {row[0] for row in explorer.rows()} == set(HOSTILE)
    assert page.locator("img").count() == 0
    assert "solitaire" not in (tmp_path / "explore.html").read_text("utf-8")

    shown = explorer.download(sep=";", decimal=",").iloc[:-1]
    assert set(shown["Risque"]) == {*HOSTILE, "'=1+1"} - {"=1+1"}
    interval = binomtest(3, 8).proportion_ci()
    assert shown.iloc[0, 2:7].tolist() == pytest.approx([8, 3, 3 / 8, interval.low, interval.high])

    page.set_viewport_size({"width": 360, "height": 720})
    page.select_option("#measure", index=2)
    assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.set_viewport_size({"width": 1280, "height": 720})


@pytest.fixture(scope="module")
def workforce(tmp_path_factory):
    """The tables of a fit and the folder of its page. Last year's laws never saw a manager."""
    folder = tmp_path_factory.mktemp("workforce")
    census = synthetic_census(300, seed=1).query("year >= 2020")
    settings = {"models": ["classical"], "laws": ["turnover", "salary"]}
    managers = census.loc[census["category"] == "Cadre", "employee_id"]
    fit_workforce(census[~census["employee_id"].isin(managers)], **settings).bundle.save(folder / "old.bundle")
    run = fit_laws([census], WorkforceSettings.parse({**settings, "parent": folder / "old.bundle"}), quiet)
    return run.tables, write_page(folder, workforce_explorer(run))


@pytest.mark.parametrize(("law", "title"), [("turnover", "Turnover"), ("salary", "Salary growth")])
def test_workforce_figures_equal_the_tables(explorer, workforce, law, title):
    tables, folder = workforce
    explorer.open(folder)
    explorer.page.get_by_role("button", name=title, exact=True).first.click()
    explorer.group("Year")
    if law == "turnover":
        leavers = tables["leavers"].query("turnover")
        assert_equal(explorer.download().iloc[:-1], leavers, {"Observed: Leavers": "leavers"})

    explorer.group("Category")
    explorer.keep("Year", "2025")
    shown = explorer.download().iloc[:-1]
    table = tables["actual_expected"].query("law == @law and by == 'category' and basis == 'head'")
    columns = {
        "Observed: Leavers" if law == "turnover" else "Observed: Salary growth": "actual",
        "Out-of-sample test: Actual / expected": "ratio",
        "Out-of-sample test: Lower 95%": "lower",
        "Out-of-sample test: Upper 95%": "upper",
    }
    assert_equal(shown, table, columns)
    # The classical law of salaries does not read the category.
    is_scored = (shown["Category"] != "Cadre") | (law == "salary")
    assert shown["Last year's law: Rate"].between(0.001, 0.3).tolist() == is_scored.tolist()


def test_the_command_writes_the_page_only_with_a_report(sojourn, write, tmp_path):
    write("entry,exit,event\n0,5,1\n0,40,1\n")
    assert sojourn("maintenance claims.csv --out with").status == 0
    assert sojourn("maintenance claims.csv --out without --no-report").status == 0
    assert not (tmp_path / "without/explore.html").exists()
    page = (tmp_path / "with/explore.html").read_text("utf-8")
    assert "default-src &#39;none&#39;" in page
    # Two claims are too few to be shown at all.
    (topic,) = json.loads(re.search('application/json">(.*?)</script>', page)[1])["topics"]
    assert [cube["sums"]["actual"] for cube in topic["cubes"]] == [[]]
