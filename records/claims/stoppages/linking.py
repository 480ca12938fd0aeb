"""Which rows make one claim."""

import numpy as np
import pandas as pd
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from sojourn.records.claims.stoppages.rows import PROLONGATION, Runs, Stoppages


def link(rows: Stoppages, valid: np.ndarray, invalid: np.ndarray) -> np.ndarray:
    """A claim number for each row. Two rows are of one claim when they share:

    - a claim_id;
    - a person, a family of risks and a date of occurrence;
    - a person and a family, and overlap; or the later one is a prolongation or secondary risk that follows at once;
    - a person and a family, when the later one continues something and has no claim_id or occurrence to say what.

    Invalid rows are linked too, so that they take their claim with them. One that nothing places, neither an identifier
    nor a date, takes all of that person's rows.
    """
    live = valid | invalid
    by_id = Runs.by(live & (rows.claim >= 0), rows.claim, rows.first)
    family = _families(rows, live, by_id)
    holder = pd.factorize(rows.person.astype(np.int64) * (family.max() + 2) + family + 1)[0]
    known = (rows.person >= 0) & (family >= 0)

    by_occurrence = Runs.by(live & known & (rows.occurrence >= 0), holder, rows.occurrence)
    days = rows.occurrence[by_occurrence.rows]
    same_day = ~by_occurrence.is_first & (days == np.roll(days, 1))

    in_time = Runs.by(live & known & (rows.first > 0), holder, rows.first, np.maximum(rows.kind, 0))
    order = in_time.rows
    first, reach = rows.first[order], in_time.reach(np.where(valid, rows.last, rows.first)[order])
    extends = (rows.kind[order] == PROLONGATION) | rows.secondary[order]
    continues = (rows.kind[order] >= PROLONGATION) | rows.secondary[order]
    adrift = (rows.claim[order] < 0) & (rows.occurrence[order] < 0)
    follows = ~in_time.is_first & ((first <= reach) | (extends & (first == reach + 1)) | (continues & adrift))

    unplaced = (
        invalid & (rows.person >= 0) & (rows.claim < 0) & (rows.occurrence < 0) & ((rows.first == 0) | (family < 0))
    )
    spoilt = Runs.by(live & np.isin(rows.person, rows.person[unplaced]), rows.person, rows.first)

    joins = [
        (spoilt.rows, ~spoilt.is_first),
        (by_id.rows, ~by_id.is_first),
        (by_occurrence.rows, same_day),
        (order, follows),
    ]
    later = np.concatenate([order[joined] for order, joined in joins])
    earlier = np.concatenate([np.roll(order, 1)[joined] for order, joined in joins])
    graph = coo_array((np.ones(len(later), dtype=bool), (earlier, later)), shape=(len(valid), len(valid)))
    return connected_components(graph, directed=False)[1]


def _families(rows: Stoppages, valid: np.ndarray, by_id: Runs) -> np.ndarray:
    """A secondary risk with no initial_risk takes the family of its claim_id, else of the person's risk with the same
    occurrence, else of the person's earlier row that ends last.
    """
    family = rows.family.copy()
    family[by_id.rows] = np.where(family[by_id.rows] < 0, by_id.most(family[by_id.rows]), family[by_id.rows])
    for days, same_day in ((rows.occurrence, True), (rows.first, False)):
        if not (family[valid] < 0).any():
            break
        runs = Runs.by(valid & (rows.person >= 0) & (days >= 0), rows.person, days, family < 0)
        own = family[runs.rows]
        ends = np.where(own >= 0, rows.last[runs.rows], 0)
        leads = (own >= 0) & (same_day | (ends >= runs.reach(ends)))
        latest = np.maximum.accumulate(np.where(leads | runs.is_first, np.arange(len(own)), 0))
        fits = (days[runs.rows] == days[runs.rows][latest]) | (not same_day)
        family[runs.rows] = np.where(fits & (own < 0), own[latest], own)
    return family
