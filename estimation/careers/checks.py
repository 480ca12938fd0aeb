"""The checks of a fit of transitions, which decide what its reader must be told."""

from collections.abc import Iterator, Mapping

import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.bundle.laws import Law
from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.notices import Notice
from sojourn.estimation.careers import messages
from sojourn.estimation.careers.entrants import FEWEST_ENTRANTS
from sojourn.estimation.careers.formulas import CIVIL_LAWS
from sojourn.records.careers.panel import Panel
from sojourn.settings.careers import TransitionSettings

# A move that was held out is reported if the whole interval of actual / expected is further than this from 1.
_FAR_FROM_EXPECTED = 0.2


def notices_of_fit(
    laws: Mapping[str, Law],
    tables_by_law: Mapping[str, Mapping[str, pd.DataFrame]],
    panel: Panel,
    settings: TransitionSettings,
) -> Iterator[Notice]:
    """The warnings and notes about these laws, which are named as in the bundle."""
    for name, tables in tables_by_law.items():
        yield from _of_equations(name, tables["equations"])
        if "held_out" in tables:
            yield from _of_held_out(name, tables["held_out"])
    law_of_states = laws["careers.state"]
    assert isinstance(law_of_states, SequentialLaw)
    never_left = _states_never_left(law_of_states)
    # With --origin, the user chose to leave states out.
    if never_left and not settings.origin:
        yield messages.states_never_left(never_left)
    if "_weight" in panel.rows:
        yield messages.weights_not_used()
    grids = laws.get("careers.grids")
    if isinstance(grids, PayGrids):
        yield from _of_civil_service(grids, laws, panel)


def _states_never_left(law: SequentialLaw) -> list[str]:
    """The destinations that are the origin of no transition."""
    origins = {cell.origin for cell in law.cells}
    destinations = dict.fromkeys(state for cell in law.cells for state in cell.destinations)
    return [state for state in destinations if state not in origins]


def _of_equations(law: str, equations: pd.DataFrame) -> Iterator[Notice]:
    with_transitions = equations[equations["rows"] > 0]
    pooled = with_transitions[with_transitions["method"] == "pooled"]
    if len(pooled):
        yield messages.equations_pooled(law, pooled, len(equations))
    penalised = with_transitions[with_transitions["method"] == "penalised"]
    if len(penalised):
        yield messages.equations_penalised(law, penalised, len(equations))
    lacking_a_term = int((equations["left_out"] != "").sum())
    if lacking_a_term:
        yield messages.terms_left_out(law, lacking_a_term)


def _of_held_out(law: str, held_out: pd.DataFrame) -> Iterator[Notice]:
    """Warn of the moves that the law clearly misses by over 20%, in the periods that were held out of its fit.

        a move is reported if lower > 1.2 or upper < 0.8

    `held_out` has a row a move, in which `lower` and `upper` bound the 95% interval of its actual / expected count.
    """
    far = held_out[(held_out["lower"] > 1 + _FAR_FROM_EXPECTED) | (held_out["upper"] < 1 - _FAR_FROM_EXPECTED)]
    if len(far):
        yield messages.held_out_moves_differ(law, far, _FAR_FROM_EXPECTED)


def _of_civil_service(grids: PayGrids, laws: Mapping[str, Law], panel: Panel) -> Iterator[Notice]:
    is_held = grids.grades["grade"].isin(panel.rows["grade"].unique())
    illustrative_count = int((is_held & grids.grades["illustrative"]).sum())
    if illustrative_count:
        yield messages.illustrative_grids(illustrative_count)
    if "careers.entrants" not in laws:
        yield messages.too_few_entrants(FEWEST_ENTRANTS)
    absent_laws = [name for name in CIVIL_LAWS if f"careers.{name}" not in laws]
    if absent_laws:
        yield messages.laws_absent(absent_laws)
