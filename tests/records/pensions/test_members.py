"""The files of members and of pensioners that a projection starts from."""

import pandas as pd
from support import codes, notice
from support.careers import agents
from support.projection import (
    certain_scenario,
    senior,
)

from sojourn.simulation import project


def test_members_and_pensioners_that_may_be_misread(write):
    members = agents(senior(duration_quarters=190), senior(duration_quarters=160, period="2019Q3"))
    pensioners = pd.DataFrame({"birth_date": ["1950-01-01"], "sex": "F", "pension": 12_000, "type": "réversion"})
    table = write("age,rate,kind\n" + "".join(f"0,0,{kind}\n80,1,{kind}\n" for kind in ("vieillesse", "invalidité")))
    result = project(
        certain_scenario(write) | {"population": members, "pensioners": pensioners, "mortality": {"table": table}}
    )
    assert {"not-at-start", "long-duration", "no-kind"} <= codes(result)
    absent = notice(result, "not-at-start").text.values
    assert (absent["n"], absent["quarter"]) == (1, "2019Q4")
    spell = agents(senior()).drop(columns="period").assign(start_date="2019-01-01", end_date=None)
    assert "rights-on-spells" in codes(project(certain_scenario(write) | {"population": spell}))
