"""The equations out of one origin: the order of their destinations, and a fallback for a segment that is too thin.

Equation k is a logit of the destination of rank k against all those of higher rank, on the transitions that took none
of lower rank. See docs/transitions.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.bundle.models import inverse_link
from sojourn.estimation.careers.logit import Logit, fit_logit, intercept_shift

# A segment that never has an outcome, where the pooled equation expects it this often, is taken never to have it.
# By chance alone, that would happen less than once in a hundred: exp(−5).
_EXPECTED_YET_UNSEEN = 5


@dataclass(frozen=True)
class Equation:
    """How one destination was fitted, in one segment.

    Attributes:
        destination: The destination that it gives the chance of.
        rows: The transitions at risk: those that took no earlier destination.
        events: Those of them that took this one.
        method: "ml" for maximum likelihood; "shares" for the same with no covariate; "penalised" with a prior; "pooled"
            with the slopes of all segments together; "never" and "always" for a chance of 0 and of 1.
        why: The reason for "penalised" or "pooled".
        logit: The coefficients; None for "never" and "always".
    """

    destination: str
    rows: int
    events: int
    method: Literal["ml", "shares", "penalised", "pooled", "never", "always"]
    why: Literal["", "thin", "separated", "empty"] = ""
    logit: Logit | None = None


class OriginFit:
    """The transitions out of one origin. All its segments try the destinations in the same order.

    Attributes:
        order: The destinations: those of `tried_first` that occur, then the others from the commonest to the rarest.
    """

    def __init__(
        self,
        *,
        outcomes: pd.Series,
        design: np.ndarray,
        people: np.ndarray | None,
        tried_first: Sequence[str],
        shares_after: int | None,
        is_segmented: bool,
        min_events: int,
    ) -> None:
        """Put the destinations of one origin in the order in which they are tried, and rank each transition's own.

            order = those of `tried_first` that occur, then the others from the commonest to the rarest
            rank of a transition = the position of its destination in that order, from 0

        The equation of rank k will be a logit of "rank = k", on the transitions of rank k or more. A destination that
        `shares_after` drops ranks after the last, and its transitions count only in the equations of `tried_first`.

        Args:
            outcomes: The destination of each transition.
            design: The regressors, as [regressor, transition].
            people: The person of each transition, if the errors are to be clustered.
            shares_after: If given, only this many of the other destinations are kept, and they get no covariate.
            is_segmented: Whether the law is fitted apart in segments, such as each sex.
            min_events: An equation whose rarer outcome is seen fewer times than this, or than there are coefficients,
                is thin.
        """
        counts = outcomes.value_counts(sort=False)
        commonest_first = list(counts[counts > 0].sort_values(ascending=False, kind="stable").index)
        first = [name for name in tried_first if name in commonest_first]
        others = [name for name in commonest_first if name not in first]
        if shares_after is None:
            self.order = first + others
            self._ranks_with_covariates = len(self.order)
        else:
            self.order = first + others[:shares_after]
            self._ranks_with_covariates = len(first)
        # A destination that is not kept has the rank after the last.
        rank_of_outcome = [self.order.index(name) if name in self.order else len(self.order) for name in counts.index]
        self._ranks = np.array(rank_of_outcome, dtype=np.int16)[outcomes.cat.codes]
        self._design = design
        self._people = people
        self._is_segmented = is_segmented
        self._min_events = min_events
        self._pooled_by_rank: dict[int, Equation] = {}

    def equations(self, segment_rows: np.ndarray | None) -> list[Equation]:
        """The equations of the segment that has these rows; or, with None, of all segments together.

        The last destination needs none, and nobody is left for those after one that is always taken.
        """
        equations = []
        for rank in range(len(self.order) - 1):
            equation = self._pooled(rank) if segment_rows is None else self._of_segment(rank, segment_rows)
            equations.append(equation)
            if equation.method == "always":
                break
        return equations

    def _at_risk(self, rank: int, ranks_taken: np.ndarray) -> np.ndarray:
        """Whether each transition is in the contest for the destination of this rank."""
        is_at_risk = ranks_taken >= rank
        if rank >= self._ranks_with_covariates:
            # Fixed shares are among the destinations that are kept, so that these take up those that are not.
            is_at_risk &= ranks_taken < len(self.order)
        return is_at_risk

    def _is_thin(self, y: np.ndarray) -> bool:
        """Whether the rarer outcome is seen fewer times than `--min-events`, or than there are coefficients."""
        rarer_count = min(y.sum(), len(y) - y.sum())
        return rarer_count < max(self._min_events, len(self._design))

    def _pooled(self, rank: int) -> Equation:
        if rank not in self._pooled_by_rank:
            self._pooled_by_rank[rank] = self._fit(rank, np.flatnonzero(self._at_risk(rank, self._ranks)))
        return self._pooled_by_rank[rank]

    def _fit(self, rank: int, rows: np.ndarray) -> Equation:
        """An equation on these rows alone. It is penalised if they are thin, unless it is only an intercept."""
        y = self._ranks[rows] == rank
        design = self._design if len(rows) == len(self._ranks) else self._design.take(rows, axis=1)
        is_fixed_share = rank >= self._ranks_with_covariates
        if is_fixed_share:
            # Regressors that are zero throughout are left out of the fit, and keep a coefficient of zero.
            intercept = design[0]
            design = np.zeros_like(design)
            design[0] = intercept
        is_thin = not is_fixed_share and len(design) > 1 and self._is_thin(y)
        is_only_equation = len(self.order) == 2 and not self._is_segmented
        logit = fit_logit(
            design,
            y,
            people=None if self._people is None else self._people[rows],
            penalise=is_thin,
            overwrite=is_only_equation or design is not self._design,
        )
        counts = (self.order[rank], len(y), int(y.sum()))
        if logit.penalised:
            return Equation(*counts, method="penalised", why="thin" if is_thin else "separated", logit=logit)
        return Equation(*counts, method="shares" if is_fixed_share else "ml", logit=logit)

    def _of_segment(self, rank: int, segment_rows: np.ndarray) -> Equation:
        """A segment's logit of taking the destination of this `rank`, among its transitions that took no earlier one.

        The segment has its own fit, unless it is thin: its rarer outcome is seen fewer times than `min_events`, or than
        there are coefficients. It then takes the pooled equation, that of all segments together, with a shifted
        intercept. With y = 1 for a transition that takes the destination, and p its chance after the shift:

            the shift solves Σ y − Σ p = shift,          its error = 1 / √(1 + Σ p (1 − p))
            intercept = pooled intercept + shift,        its error = √(pooled error² + error of the shift²)

        The slopes and their errors are the pooled ones. The chance is 0 instead if a thin segment has no event where
        the pooled equation expects five or more, and it is 1 if the same holds of the non-events.
        """
        rows = segment_rows[self._at_risk(rank, self._ranks[segment_rows])]
        y = self._ranks[rows] == rank
        if not self._is_thin(y):
            return self._fit(rank, rows)

        pooled = self._pooled(rank).logit
        assert pooled
        pooled_log_odds = pooled.coefficients @ self._design.take(rows, axis=1)
        expected_events = inverse_link("logit", pooled_log_odds).sum()
        counts = (self.order[rank], len(y), int(y.sum()))
        if not y.any() and expected_events >= _EXPECTED_YET_UNSEEN:
            return Equation(*counts, method="never")
        if y.all() and len(y) - expected_events >= _EXPECTED_YET_UNSEEN:
            return Equation(*counts, method="always")

        shift, shift_error = intercept_shift(pooled_log_odds, y)
        coefficients = pooled.coefficients.copy()
        coefficients[0] += shift
        errors = pooled.errors.copy()
        errors[0] = np.hypot(errors[0], shift_error)
        logit = Logit(coefficients, errors, penalised=True)
        return Equation(*counts, method="pooled", why="thin" if len(y) else "empty", logit=logit)
