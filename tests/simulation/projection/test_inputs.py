"""The scenarios that are refused."""

from dataclasses import replace

import pytest
from support import refused
from support.careers import agents
from support.panels import panel_of
from support.projection import (
    FLAT_ECONOMY,
    SCENARIO_FILE,
    certain_general_scenario,
    certain_scenario,
    senior,
    write_scenario_files,
)

from sojourn.estimation import fit_transitions
from sojourn.fixtures.career_laws import bundle_of, true_model
from sojourn.simulation import project


@pytest.mark.parametrize(
    ("old", "new", "code", "facts"),
    [
        (
            "law.opening_age",
            "law.openning_age",
            "unknown-setting",
            ["'<b>later'", "[law]", "'openning_age'", "'opening_age'"],
        ),
        ("2045", "2050", "path-stops-early", ["prices.csv", "2045", "2050"]),
        ("laws.bundle", "panel.bundle", "laws-without-grids", ["panel.bundle", "careers.grids"]),
        ("laws.bundle", "closed.bundle", "no-entrant-law", []),
        ("0.02", "2", "invalid-rate", ["index_point 2"]),
        ("index_point", "wages", "wrong-wage-path", ["index_point"]),
    ],
)
def test_refused_before_any_work(sojourn, write, tmp_path, old, new, code, facts):
    """The file of members is missing, so reading it would give another error."""
    write_scenario_files(write, tmp_path)
    (tmp_path / "members.csv").unlink()
    fit_transitions(panel_of("aab", "bba")).bundle.save(tmp_path / "panel.bundle")
    bundle_of(replace(true_model(), entrants=None)).save(tmp_path / "closed.bundle")
    write(SCENARIO_FILE.replace(old, new), "scenario.toml")
    run = sojourn("project scenario.toml --out out")
    assert (run.status, run.code) == (2, code), run.err
    for fact in ["scenario.toml", *facts]:
        assert fact in run.err


def reform(**changes):
    return {"reform": [{"name": "R", **changes}]}


@pytest.mark.parametrize(
    ("changes", "code", "fact", "setting"),
    [
        ({"scheme": "cnrcl"}, "unknown-scheme", "'cnracl'", "scheme"),
        ({"scheme": "general"}, "earnings-mismatch", "[earnings]", "earnings"),
        ({"economy": FLAT_ECONOMY | {"prices": {2025: 0.01}}}, "path-starts-late", "2025", "prices"),
        (reform(law={"bonuses": {"start": 2019}}), "reform-starts-too-soon", "'R'", "bonuses"),
        (reform(law={"opening_age": {2030: 65}}), "cohort-beyond-horizon", "2030", "opening_age"),
        (
            reform(reclassify=[{"date": "2019-12-31", "grade": "HB2", "to": "HA2"}]),
            "reclassified-before-start",
            "'R'",
            "reclassify",
        ),
        ({"credited": {"states": "sick_leav"}}, "unknown-credited-state", "'sick_leave'", "credited"),
        ({"credited": {"states": "sick_leave"}}, "flat-wage-needed", "cnracl", "flat_wage"),
        (
            {"mortality": {"table": "TGH-TGF-05", "category_shift": {"Z": 1}}},
            "unknown-shifted-category",
            "'A'",
            "category_shift",
        ),
        ({"reversion": {"probability": {"M": 1}}}, "reversion-not-by-sex", "[reversion]", "probability"),
        ({"sample": 1e-9}, "empty-sample", "1e-09", "sample"),
    ],
)
def test_a_refusal_names_its_setting(write, changes, code, fact, setting):
    with refused(code, fact, setting=setting):
        project(certain_scenario(write) | {"population": agents(senior())} | changes)


def test_a_reform_cannot_change_the_general_schemes_past(write):
    with refused("reform-changes-the-past", "'R'", setting="ceiling"):
        project(certain_general_scenario(write) | reform(law={"ceiling": 50_000}))
