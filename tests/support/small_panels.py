"""Tiny panels and pay grids, and what their readers make of them, with no fit."""

from collections import Counter
from functools import cache

import pandas as pd

from sojourn.records.careers.civil import read_careers
from sojourn.records.careers.covariates import Needs
from sojourn.records.careers.grids import read_grids
from sojourn.records.careers.states import read_states
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.reading import Reading
from sojourn.settings.terms import parse_factor, parse_terms
from support.small_claims import as_result

DECREE = """Grade;Échelon;Indice brut;Indice majoré;Durée;Date effet;service;Catégorie
G;1er échelon;367;366;1 an;01/01/2024;FPT;C
G;2e échelon;368;367;1 an 6 mois;01/01/2024;FPT;C
G;3e échelon;370;368;-;01/01/2024;FPT;C
"""
# Its step, gross index, index and years.
DECREE_STEPS = [[1, 367, 366, 1], [2, 368, 367, 1.5], [3, 370, 368, 0]]


def panel_read(panel, **settings):
    """The panel as a fit reads it. `moves` counts its transitions, by origin and destination."""
    settings = TransitionSettings.parse(settings)
    terms = [factor for term in parse_terms(settings.terms) for factor in term] if settings.terms else []
    needs = Needs.of(terms, map(parse_factor, settings.by))
    return _with_moves(read_states(panel, needs, settings.states, settings, last=settings.to_period))


@cache
def _shipped_grids():
    return read_grids(None, Reading())


def careers_read(records, snapshot=None, **settings):
    grades, steps, _ = _shipped_grids()
    settings = TransitionSettings.parse({"model": "civil-service", **settings})
    return _with_moves(read_careers(records, grades, steps, Needs(), settings, snapshot=snapshot))


def _with_moves(panel):
    states = panel.rows["state"].tolist()
    moves = Counter((states[row - 1], states[row]) for row in panel.continues.nonzero()[0])
    result = as_result(panel)
    result.moves = dict(moves)
    result.panel = panel
    return result


def spells_of(*rows):
    return pd.DataFrame(rows, columns=["person_id", "start_date", "end_date", "state"])


def grid_steps(path):
    return read_grids(path, Reading()).steps[["step", "gross_index", "index", "duration"]].to_numpy().tolist()
