"""Panels of states, written as text."""

from functools import cache

import numpy as np
import pandas as pd

from sojourn.estimation import fit_transitions

# The chances of a Markov chain on the states a, b and c, by [origin, destination].
CHAIN = np.array([[0.7, 0.2, 0.1], [0.3, 0.6, 0.1], [0.5, 0.0, 0.5]])
# Two people over two periods, with a covariate.
ROWS = "person_id,period,state,x\n1,1,a,1\n1,2,b,2\n2,1,a,3\n2,2,a,4\n"


def panel_of(*histories, **columns):
    """A history has a letter a period; a dot is a period with no row. A further column has a value a person."""
    rows = [
        (person, period, state)
        for person, history in enumerate(histories)
        for period, state in enumerate(history)
        if state != "."
    ]
    frame = pd.DataFrame(rows, columns=["person_id", "period", "state"])
    return frame.assign(**{name: np.array(values)[frame["person_id"]] for name, values in columns.items()})


@cache
def chain_bundle():
    """A bundle whose matrix is exactly CHAIN: it is fitted on ten transitions out of each state."""
    histories = []
    for origin, chances in zip("abc", CHAIN, strict=True):
        for destination, chance in zip("abc", chances, strict=True):
            histories += [origin + destination] * round(10 * chance)
    return fit_transitions(panel_of(*histories)).bundle
