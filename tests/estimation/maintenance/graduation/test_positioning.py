"""Thin segments positioned on a reference table."""

import pytest
from support import age_table, codes, fit, notice, refused, survival
from support.claims import figures


def test_positioning_by_hand(tmp_path):
    """The reference loses half each month; 300 of 400 claims leave in month 1, so the observed factor is 2.

    With full credibility at 1,200 exits, credibility is ½ and the factor 1.5. This is the example of
    docs/graduation.md.
    """
    reference = age_table(tmp_path / "ref.csv", {40: [10_000, 5000, 2500, 1250]})
    options = {"reference": reference, "table_month": 30, "reference_age": 40, "position": True}
    claims = [(0, 15, 1, 300), (0, 30, 0, 100)]
    result = fit(claims, full_credibility=1200, **options)
    assert survival(result, [30, 60, 90], "graduated") == pytest.approx([0.5**1.5, 0.5**3, 0])
    told = figures(result, "positioned")
    assert [told["factor"], told["z"], told["day"]] == pytest.approx([1.5, 0.5, 90])
    assert notice(result, "positioned").level == "serious"
    assert "not-positioned" in codes(fit([*claims, (0, 200, 1, 20)], **options))
    assert "not-positioned" in codes(fit(claims, max_duration=200, **options))
    assert survival(fit(claims, full_credibility=300, **options), 30, "graduated") == pytest.approx(0.25, rel=1e-6)


def test_claims_with_no_age_need_a_row_of_the_reference(tmp_path):
    reference = age_table(tmp_path / "ref.csv", {40: [10_000, 5000, 2500]})
    with refused("reference-needs-an-age", setting="reference_age"):
        fit([(0, 15, 1)], reference=reference, position=True)
