"""Alignment on yearly targets."""

import pandas as pd
import pytest
from support import codes, notice, refused
from support.careers import civil_bundle, civil_servants
from support.panels import chain_bundle, panel_of

from sojourn.records.careers.messages import panels as messages
from sojourn.simulation import simulate


def test_alignment(write):
    chain = chain_bundle()
    targets = write("event,year,count\nc,2,500\nb,2,100\nc,4,20\n")
    result = simulate(chain, panel_of(*"ab" * 1000), periods=5, align=targets)
    careers = result.careers
    entries = (
        careers[careers["state"] != careers.groupby("person_id")["state"].shift()]
        .groupby(["state", "period"], observed=True)
        .size()
    )
    assert [entries["c", 2], entries["b", 2], entries["c", 4]] == [500, 100, 20]
    free = simulate(chain, panel_of(*"ab" * 1000), periods=5).careers
    pd.testing.assert_frame_equal(careers.query("period == 1"), free.query("period == 1"))
    assert "target-missed" not in codes(result)
    too_few = simulate(chain, panel_of(*"ab"), periods=2, align=write("event,year,count\nc,1,50\n"))
    assert list(map(str, notice(too_few, "target-missed").text.values["cells"])) == ["c 1"]

    targets = write("event,year,count\ninvalidity,2021,40\nbirth,2020,10\ngrade_change,2021,200\n")
    table = simulate(civil_bundle(), civil_servants(one_in=5), periods=8, align=targets).tables["alignment"]
    assert table["simulated"].tolist() == pytest.approx(table["target"].tolist(), abs=1)


def test_targets_and_starts_that_would_mislead(write):
    people = civil_servants(one_in=50)
    # Five quarters from the end of 2019 stop in March 2021.
    with refused("too-many-rejected", messages.year_partly_simulated(), "line 2", "'2021'"):
        simulate(civil_bundle(), people, periods=5, align=write("event,year,count\nbirth,2021,10\n"))
    with refused("too-many-rejected", messages.count_is_a_share(), "line 2", "'8%'"):
        simulate(civil_bundle(), people, periods=5, align=write("event,year,count\nbirth,2020,8%\n"))
    by_sex = simulate(chain_bundle(), panel_of(*"ab" * 50), periods=1, align=write("event,year,count,sexe\nc,1,5,F\n"))
    assert "'sexe'" in str(notice(by_sex, "column-not-read"))
    with refused("last-period-nearly-empty", setting="start") as caught:
        simulate(chain_bundle(), panel_of(*"ab" * 10, "a..a"), periods=1)
    facts = caught.value.text.values
    assert (facts["period"], facts["people"], facts["most"], facts["full"]) == ("3", 1, 21, "0")
