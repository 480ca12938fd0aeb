"""Reading any panel of states, with the covariates that its laws need. See docs/transitions.md."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from sojourn.records.careers.covariates import Needs, among_known, read_covariates
from sojourn.records.careers.history import add_history
from sojourn.records.careers.messages import panels as messages
from sojourn.records.careers.panel import Columns, Panel, read_panel, read_weights
from sojourn.records.careers.unknown_values import read_names, read_new_names, set_unknown_values_aside
from sojourn.records.census.reading import categorical
from sojourn.records.claims.segmenting import look_alikes
from sojourn.records.files.sources import Sources
from sojourn.records.messages.reasons import empty_cell
from sojourn.records.reader import Records
from sojourn.settings.careers import PanelReading

MAX_STATES = 200
# The columns that age and young_child can be worked out from.
_SOURCE_COLUMNS = ("birth_date", "children", "last_birth_date")


def read_states(
    source: Sources, needs: Needs, states: Sequence[str], settings: PanelReading, last: str | None = None
) -> Panel:
    """Read a panel, up to the period `last` if it is given. If `states` are given, a row in any other is rejected.

    A row whose state is NA, NULL or the like is left out, unless that word is one of the `states`.
    """

    def read_columns(records: Records) -> Columns:
        return {"state": _read_state(records, states)} | read_covariates(records, needs) | read_weights(records)

    panel = read_panel(source, [*needs.kinds, *_SOURCE_COLUMNS], read_columns, settings, last=last)
    for name in panel.rows.select_dtypes("category").columns.drop("_file", errors="ignore"):
        panel.rows[name] = panel.rows[name].cat.remove_unused_categories()
        panel.notices.extend(look_alikes(name, set(panel.rows[name].cat.categories)))

    states_seen = list(panel.rows["state"].cat.categories)
    if len(states_seen) > MAX_STATES:
        raise messages.too_many_states(panel.audit.name, len(states_seen), MAX_STATES)
    known_states = states if states else states_seen
    for counter, counted_states in needs.counters.items():
        for state in counted_states:
            if state not in known_states:
                raise messages.unknown_state(counter, state, known_states, setting="terms")
    add_history(panel, needs)
    return panel


def _read_state(records: Records, known_states: Sequence[str]) -> pd.Categorical:
    records.require("state")
    set_unknown_values_aside(records, "state", known_states)
    labels = read_names(records, "state") if known_states else read_new_names(records, "state")
    is_empty = np.array([name == "" for name in labels.names])[labels.codes]
    records.reject(is_empty, "state", empty_cell("state"))
    if known_states:
        return among_known(records, "state", labels, {name: [name] for name in known_states})
    return categorical(labels)
