"""What a dossier says around its figures, and the small groups that it hides."""

import numpy as np
import pandas as pd
import pytest
from support import age_table, fit, notice
from support.reports import assert_fit_for_a_client, client_text

from sojourn.estimation.maintenance.fit import details_of
from sojourn.reports.document.model import Chart, Table
from sojourn.reports.document.outline import sections_of, with_parts
from sojourn.reports.maintenance.report import maintenance_report
from sojourn.reports.maintenance.section_names import section_names

SETTINGS = {"by": "risk", "observed_to": "2025-12-31", "causes": True, "factors": "site", "dossier": True}


def claims_of(risk, count, start, days, reason="recovery", **columns):
    """Claims that began on one day. Those with no `days` are still open."""
    start = pd.Timestamp(start)
    end = start + pd.to_timedelta(np.asarray(days) - 1, "D") if days is not None else pd.NaT
    usual = {"birth_date": start - pd.DateOffset(years=45, days=9), "site": "North", "daily_benefit": 10.0}
    rows = {"risk": risk, "start_date": start, "end_date": end, "exit_reason": reason if days is not None else ""}
    return pd.DataFrame(rows | usual | columns, index=range(count))


def portfolio():
    parts = [
        claims_of("MAL", 60, "2022-03-01", np.arange(1, 61) * 2),
        claims_of("MAL", 30, "2023-03-01", np.arange(1, 31) * 4, "invalidity"),
        claims_of("MAL", 20, "2025-11-01", None),
        claims_of("MAL", 40, "2024-05-01", np.arange(1, 41) * 3, site="South"),
        # One claim is alone in its year, its cause, its site and its age band, and outlasts the others.
        claims_of("MAL", 1, "2019-01-01", 377, "death", site="Island", birth_date=pd.Timestamp("1997-01-01")),
        claims_of("AT", 30, "2024-02-01", np.arange(1, 31) * 3),
        claims_of("AT", 1, "2025-12-01", None, daily_benefit=777.0),
        claims_of("LM", 30, "2024-02-01", np.arange(1, 31) * 5),
        claims_of("LM", 6, "2025-12-01", None),
        claims_of("LD", 1, "2021-02-01", 499),
    ]
    return pd.concat(parts, ignore_index=True).assign(claim_id=lambda claims: claims.index)


def report_of(result):
    document = maintenance_report(details_of(result), result.bundle)
    assert_fit_for_a_client(document, section_names(details_of(result).settings))
    return document


def blocks_of(document, kind):
    blocks = [block for section in with_parts(sections_of(document)) for block in section.blocks]
    return [block for block in blocks if isinstance(block, kind)]


def rows_of(document, title):
    (table,) = (table for table in blocks_of(document, Table) if str(table.title) == title)
    return table.rows


@pytest.fixture(scope="module")
def result():
    return fit(portfolio(), recompute=True, **SETTINGS)


@pytest.fixture(scope="module")
def dossier(result):
    return report_of(result)


def test_a_segment_of_one_claim_is_named_and_not_described(result, dossier):
    for document in (dossier, report_of(fit(portfolio(), by="risk", observed_to="2025-12-31", causes=True))):
        cells = [str(cell) for table in blocks_of(document, Table) for row in table.rows for cell in row]
        assert "LD" not in cells
        labels = [each.label for chart in blocks_of(document, Chart) for panel in chart.panels for each in panel.series]
        assert "LD" not in labels
        assert "not shown: LD" in client_text(document)
        assert not {"499", "499.0", "377", "377.0"} & set(client_text(document).replace(". ", " ").split())
    # Whoever runs the fit is still told all.
    assert result.tables["durations"].set_index("risk").loc["LD", "mean_days"] == 499
    assert any("499" in warning for warning in result.warnings)


def test_a_small_year_takes_the_next_smallest_with_it(dossier):
    years = rows_of(dossier, "Counts and mean durations by year of occurrence")
    assert [year for risk, year, *_ in years if risk == "MAL"] == [2022, 2023, 2024]


def test_the_days_of_one_open_claim_cannot_be_had_from_two_means(dossier):
    means_of_closed = {row[0]: row[6] for row in rows_of(dossier, "Counts and mean durations")}
    assert np.isnan(means_of_closed["AT"])
    assert means_of_closed["LM"] == 5 * 31 / 2


def test_a_rare_cause_level_and_age_are_left_out(dossier):
    assert {str(cause) for risk, cause, *_ in rows_of(dossier, "Passage table") if risk == "MAL"} == {"Return to work"}
    levels = {level for _, level, *_ in rows_of(dossier, "Levels against the one with most exits")}
    assert levels == {"MAL", "AT", "LM", "North", "South", "40–49"}


def test_a_raw_table_stops_before_its_last_claims(dossier):
    # One claim is left after period 4, which is hidden with it.
    assert [row[0] for row in rows_of(dossier, "Raw table, MAL")] == [0, 1, 2, 3]
    exits = [row[2] for row in rows_of(dossier, "Graduated table, MAL")]
    assert np.isnan(exits[4:]).all()


def test_one_open_claim_is_pooled_and_the_total_is_kept(result, dossier):
    *rows, total = rows_of(dossier, "Estimation error of the incapacity reserve")
    assert [(str(name), claims) for name, claims, *_ in rows] == [("MAL", 20), ("AT + LM", 7)]
    reserves = result.tables["open_reserves"]
    assert total[2:4] == pytest.approx((reserves["reserve"].sum(), np.linalg.norm(reserves["estimation_error"])))


def test_a_law_by_age_on_one_claim_an_age_is_not_shown():
    claims = pd.DataFrame({"entry": 0, "exit": np.arange(1, 11) * 9, "event": 1, "entry_age": np.arange(30, 40)})
    titles = [str(table.title) for table in blocks_of(report_of(fit(claims, by_age=True)), Table)]
    assert "Graduated table, All claims" in titles
    assert not [title for title in titles if "by age and period" in title]


def test_an_overlong_claim_s_length_is_only_in_the_remedy():
    overlong = notice(fit([(0, 10, 1, 95), (0, 377, 1, 1)], dossier=True, max_duration=30), "overlong")
    assert "377" not in str(overlong.text)
    assert "377" in str(overlong.remedy)


def test_each_table_and_chart_has_its_own_title(dossier):
    titles = [str(table.title) for table in blocks_of(dossier, Table)]
    titles += [str(chart.caption) for chart in blocks_of(dossier, Chart)]
    assert len(set(titles)) == len(titles)


def test_the_frame_says_what_was_not_done(dossier):
    names = [section.name for section in dossier.sections]
    assert {"purpose", "cover", "rules", "reference", "conditions", "follow-up"} <= set(names)
    text = client_text(dossier)
    assert all(words in text for words in ("Ordinary sick leave", "No comparison with", "no result for this year"))
    standings = [str(standing.text) for _, _, standing in rows_of(dossier, "Rules and their standing")]
    assert standings.count("Unconfirmed") == 2 and standings.count("Sources differ") == 1


def test_a_reference_and_a_parent_are_compared(result, tmp_path):
    result.bundle.save(tmp_path / "laws.bundle")
    halving = {age: [10_000 / 2**month for month in range(37)] for age in range(20, 66)}
    reference = age_table(tmp_path / "reference.csv", halving, "m")
    document = report_of(fit(portfolio(), parent=tmp_path / "laws.bundle", reference=reference, **SETTINGS))
    assert "No comparison with" not in client_text(document)
    assert rows_of(document, "Previous tables: reserves compared")[-1][-1] == pytest.approx(0)
    assert "LD" not in {row[0] for row in rows_of(document, "Reference table: survivors and residual duration")}


def test_the_gap_between_levels_is_not_that_of_one_claim():
    """Claims in the south last twice as long as in the north. The one on the island ends at once."""
    parts = [
        claims_of("MAL", 200, "2022-03-01", 2 + np.arange(200) // 2),
        claims_of("MAL", 150, "2022-03-01", 2 + np.arange(150) * 4 // 3, site="South"),
        claims_of("MAL", 1, "2022-03-01", 3, site="Island"),
    ]
    result = fit(pd.concat(parts, ignore_index=True), **SETTINGS)
    ratios = result.tables["factor_levels"].set_index("level")["ratio"]
    assert ratios["Island"] > 20
    assert notice(result, "factor-ignored").text.values["gap"] == pytest.approx(ratios["North"] / ratios["South"] - 1)
