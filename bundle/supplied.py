"""A published table of survivors, as a curve like any fitted one. See docs/reserves.md."""

import numpy as np

from sojourn.bundle.curves import Curve


def supplied_curve(ages: np.ndarray, survivors: np.ndarray, step: float, passages: np.ndarray | None = None) -> Curve:
    """The curve of a table `survivors[age at entry, k]`, whose column k stands at day floor(k × step).

        rate(k) = (survivors(k) − survivors(k + 1)) / survivors(k)
        passage(k) = passages(k) / survivors(k)

    Survivors are linear between columns. The rate is 1 where nobody is left. Past the end of a row, which is marked by
    NaN, its last rate goes on.

    `step` is the days between two columns, such as 365.25 for a table by year. `passages[age at entry, k]` counts the
    exits into invalidity between the columns k and k + 1, out of the same radix as the survivors.
    """
    at_start = survivors[:, :-1]
    at_end = survivors[:, 1:]
    rates = np.divide(at_start - at_end, at_start, out=np.ones_like(at_start), where=at_start != 0)
    last_rate = np.zeros(len(rates))
    for column in range(rates.shape[1]):
        last_rate = np.where(np.isnan(rates[:, column]), last_rate, rates[:, column])
        rates[:, column] = last_rate
    passage = None
    if passages is not None:
        passage = np.divide(passages, at_start, out=np.zeros_like(at_start), where=at_start > 0)
    edges = np.floor(np.arange(survivors.shape[1]) * step).astype(np.int32)
    return Curve(edges, rates, ages=ages, passage=passage)
