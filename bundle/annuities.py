"""The value of a daily benefit under a duration law. See docs/reserves.md.

`daily[t − 1]` is q(t), the chance that a claim ends on its day t given that it has reached that day. S(t) is the chance
that it lasts more than t days. Several laws may be stacked along a first axis.
"""

import numpy as np

from sojourn.common.days import YEAR

# A certain exit is stored as this log-survival, about 1e-26: nothing in money, yet later seniorities stay defined.
_CERTAIN_EXIT = -60.0
# Below about this logarithm, a double-precision number is soon zero.
_UNDERFLOW = -600.0


def log_survival(daily: np.ndarray) -> np.ndarray:
    """The logarithm of S(t), the chance of lasting more than t days, for t from 0 to the last, along the last axis.

        log S(t) = Σ over u from 1 to t of max(log(1 − q(u)), −60)

    q(u) is `daily[u − 1]`, the chance that a claim ends on day u given that it has reached that day. The floor of −60
    keeps ratios of S defined after a certain exit.
    """
    with np.errstate(divide="ignore"):
        logs = np.log1p(-daily)
    # With many laws the arrays are large, and making a new one costs more than the arithmetic.
    np.maximum(logs, _CERTAIN_EXIT, out=logs)
    np.cumsum(logs, axis=-1, out=logs)
    on_day_zero = np.zeros((*daily.shape[:-1], 1))
    return np.concatenate([on_day_zero, logs], axis=-1)


class Annuity:
    """The value of `amounts[t − 1]` paid on each day t of a claim, at a yearly discount `rate`.

    The day of exit is paid too, so a claim open at seniority s is paid on day t > s with chance S(t − 1) / S(s). With
    v = (1 + rate)^(−1 / 365.25), and the commutation columns

        D(t) = S(t) × v^t
        N(t) = Σ over u > t of amount(u) × S(u − 1) × v^u

    the days after a, up to b, are worth (N(a) − N(b)) / D(s). Both columns are held as logarithms, since S can be
    far too small for a float at seniorities that a real claim has nevertheless reached.

    A claim that has half a chance of ending each day is paid its first day, and half the time its second:

    >>> Annuity(np.array([0.5, 0.5])).value(np.array([0])).round(6).tolist()
    [1.5]
    """

    def __init__(self, daily: np.ndarray, rate: float = 0.0, amounts: np.ndarray | float = 1.0) -> None:
        """Compute the logarithms of the commutation columns D and N, for the days t from 0 to the last.

        With `daily[t − 1]` = q(t) the chance of exit on day t, and v = (1 + rate)^(−1 / 365.25) for a yearly `rate`:

            S(t) = Π over u ≤ t of (1 − q(u))
            D(t) = S(t) × v^t
            N(t) = Σ over u > t of amount(u) × S(u − 1) × v^u

        amount(u) is `amounts[u − 1]`, what is paid on day u. The day of exit is paid, hence S(u − 1).
        """
        self.last_day = daily.shape[-1]
        daily_force = np.log1p(rate) / YEAR
        self._log_d = log_survival(daily)
        self._log_d -= daily_force * np.arange(self.last_day + 1)
        with np.errstate(divide="ignore"):
            # amount(u) × S(u − 1) × v^u = amount(u) × D(u − 1) × v
            log_terms = self._log_d[..., :-1] - daily_force + np.log(amounts)
            log_n = _log_sums_to_the_end(log_terms, may_underflow=self._log_d.min() < _UNDERFLOW)
        # Nothing is paid after the last day.
        log_of_nothing = np.full((*daily.shape[:-1], 1), -np.inf)
        self._log_n = np.concatenate([log_n, log_of_nothing], axis=-1)

    def value(
        self, seniority: np.ndarray, after: np.ndarray | float = 0, until: np.ndarray | float = np.inf
    ) -> np.ndarray:
        """For claims open at `seniority` s, the value of the days after max(s, after), up to `until` included.

            value = Σ over those days t of amount(t) × S(t − 1) / S(s) × v^(t − s)
                  = (N(first) − N(last)) / D(s)

        S(t) is the chance of lasting more than t days, and v = (1 + yearly rate)^(−1 / 365.25). The commutation
        columns, held as logarithms, are D(t) = S(t) × v^t and N(t) = Σ over u > t of amount(u) × S(u − 1) × v^u. All
        three arguments are days of the claim, and are cut at the law's last day. Then first = max(s, after), and
        last = max(first, until).
        """
        today = np.minimum(seniority, self.last_day).astype(int)
        first = np.clip(after, today, self.last_day).astype(int)
        last = np.clip(until, first, self.last_day).astype(int)
        log_d = self._log_d[..., today]
        return np.exp(self._log_n[..., first] - log_d) - np.exp(self._log_n[..., last] - log_d)


def _log_sums_to_the_end(log_terms: np.ndarray, may_underflow: bool) -> np.ndarray:
    """The logarithm of the sum of the terms from each one on.

    Sums run from the last day, where terms are smallest. Adding in logarithms is slow, so it is done only if needed.
    """
    backwards = log_terms[..., ::-1]
    if may_underflow:
        return np.logaddexp.accumulate(backwards, axis=-1)[..., ::-1]
    sums = np.exp(backwards)
    np.cumsum(sums, axis=-1, out=sums)
    return np.log(sums, out=sums)[..., ::-1]


def outlasting(daily: np.ndarray, seniority: np.ndarray) -> np.ndarray:
    """The chance that claims open at `seniority` are still open when the law ends: S(last day) / S(seniority).

    S(t) = Π over u ≤ t of (1 − daily[u − 1]) is the chance of lasting more than t days, and `daily` holds the chance of
    exit on each day. Seniority is in days. At or past the last day, the result is 1.
    """
    log_s = log_survival(daily)
    today = np.minimum(seniority, len(daily)).astype(int)
    return np.exp(log_s[-1] - log_s[today])
