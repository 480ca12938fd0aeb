"""The checks of a fit of transitions, which decide what its reader must be told."""

from collections.abc import Iterator, Mapping

import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.bundle.laws import Law
from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.career_names import CareerNames
from sojourn.common.notices import Notice
from sojourn.estimation.careers.entrants import FEWEST_ENTRANTS
from sojourn.estimation.careers.formulas import CIVIL_LAWS
from sojourn.estimation.careers.messages import laws as messages
from sojourn.records.careers.panel import Panel
from sojourn.settings.careers import TransitionSettings

# A move that was held out is reported if the whole interval of actual / expected is further than this from 1.
_FAR_FROM_EXPECTED = 0.2
# A fallback is the method at work, and gets only a note, until its equations carry more than these shares of exposure.
_MUCH_OF_ALL_LAWS = 0.2
_MUCH_OF_ONE_LAW = 0.5


def notices_of_fit(
    laws: Mapping[str, Law],
    tables_by_law: Mapping[str, Mapping[str, pd.DataFrame]],
    panel: Panel,
    settings: TransitionSettings,
) -> Iterator[Notice]:
    """The warnings and notes about these laws, which are named as in the bundle."""
    names = CareerNames(settings.model == "civil-service")
    yield from _of_equations({law: tables["equations"] for law, tables in tables_by_law.items()}, names)
    yield from _of_held_out(tables_by_law, names)
    law_of_states = laws["careers.state"]
    assert isinstance(law_of_states, SequentialLaw)
    never_left = _states_never_left(law_of_states)
    # With --origin, the user chose to leave states out.
    if never_left and not settings.origin:
        yield messages.states_never_left([names.level("state", state) for state in never_left])
    if "_weight" in panel.rows:
        yield messages.weights_not_used()
    grids = laws.get("careers.grids")
    if isinstance(grids, PayGrids):
        yield from _of_civil_service(grids, laws, panel, names)


def _states_never_left(law: SequentialLaw) -> list[str]:
    """The destinations that are the origin of no transition."""
    origins = {cell.origin for cell in law.cells}
    destinations = dict.fromkeys(state for cell in law.cells for state in cell.destinations)
    return [state for state in destinations if state not in origins]


def _of_equations(equations_by_law: Mapping[str, pd.DataFrame], names: CareerNames) -> Iterator[Notice]:
    """One notice for each cause, over all the laws."""
    labelled = [
        table.assign(law=law, cell=_cell_names(table, law if names.is_civil_service else ""))
        for law, table in equations_by_law.items()
        if len(table)
    ]
    if not labelled:
        return
    equations = pd.concat(labelled, ignore_index=True)
    pooled = _fallbacks(equations, "pooled", names)
    if pooled.cells:
        yield messages.equations_pooled(pooled)
    penalised = _fallbacks(equations, "penalised", names)
    if penalised.cells:
        yield messages.equations_penalised(penalised)
    lacking_a_term = int((equations["left_out"] != "").sum())
    if lacking_a_term:
        yield messages.terms_left_out(lacking_a_term)


def _cell_names(equations: pd.DataFrame, law: str) -> list[str]:
    """The law, segment, origin and destination of each equation, as in "state / F / sick → work"."""
    cells = []
    for *segment_and_origin, destination in equations.loc[:, :"destination"].itertuples(index=False, name=None):
        # The law of an event has an empty origin.
        source = " / ".join(label for label in (law, *segment_and_origin) if label)
        cells.append(f"{source} → {destination}")
    return cells


def _fallbacks(equations: pd.DataFrame, method: str, names: CareerNames) -> messages.Fallbacks:
    """The equations that were fitted by this method, and how much rests on them.

        share of the exposure = Σ their transitions at risk / Σ those of all the equations

    They are worth a warning if that share is over a fifth, or over a half within one law.
    """
    exposure = equations["rows"].where(equations["method"] == method, 0)
    share = exposure.sum() / equations["rows"].sum()
    share_by_law = exposure.groupby(equations["law"]).sum() / equations.groupby("law")["rows"].sum()
    weighs_much = share > _MUCH_OF_ALL_LAWS or share_by_law.max() > _MUCH_OF_ONE_LAW
    largest_first = exposure[exposure > 0].sort_values(ascending=False, kind="stable").index
    return messages.Fallbacks(
        cells=equations.loc[largest_first, "cell"].tolist(),
        out_of=len(equations),
        share=share,
        heaviest_law=names.law(share_by_law.idxmax()) if len(share_by_law) > 1 else None,
        heaviest_share=share_by_law.max(),
        level="warning" if weighs_much else "note",
    )


def _of_held_out(tables_by_law: Mapping[str, Mapping[str, pd.DataFrame]], names: CareerNames) -> Iterator[Notice]:
    """Warn of the moves that the laws clearly miss by over 20%, in the periods that were held out of their fit.

        a move is reported if lower > 1.2 or upper < 0.8

    `held_out` has a row a move, in which `lower` and `upper` bound the 95% interval of its actual / expected count.
    """
    moves = []
    for law, tables in tables_by_law.items():
        if "held_out" in tables:
            tested = tables["held_out"]
            far = tested[(tested["lower"] > 1 + _FAR_FROM_EXPECTED) | (tested["upper"] < 1 - _FAR_FROM_EXPECTED)]
            moves += [names.move(law, move.origin, move.destination) for move in far.itertuples()]
    if moves:
        yield messages.held_out_moves_differ(moves, _FAR_FROM_EXPECTED)


def _of_civil_service(grids: PayGrids, laws: Mapping[str, Law], panel: Panel, names: CareerNames) -> Iterator[Notice]:
    is_held = grids.grades["grade"].isin(panel.rows["grade"].unique())
    illustrative_count = int((is_held & grids.grades["illustrative"]).sum())
    if illustrative_count:
        yield messages.illustrative_grids(illustrative_count)
    if "careers.entrants" not in laws:
        yield messages.too_few_entrants(FEWEST_ENTRANTS)
    absent_laws = [names.law(name) for name in CIVIL_LAWS if f"careers.{name}" not in laws]
    if absent_laws:
        yield messages.laws_absent(absent_laws)
