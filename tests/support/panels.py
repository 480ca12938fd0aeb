"""Panels of states, written as text."""

import numpy as np
import pandas as pd


def panel_of(*histories, **columns):
    """A letter a period; a dot is a period with no row."""
    rows = [
        (person, period, state)
        for person, history in enumerate(histories)
        for period, state in enumerate(history)
        if state != "."
    ]
    frame = pd.DataFrame(rows, columns=["person_id", "period", "state"])
    return frame.assign(**{name: np.array(values)[frame["person_id"]] for name, values in columns.items()})
