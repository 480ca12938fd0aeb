"""The error in the DBO that comes from having estimated its laws, by the delta method."""

from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np
import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.assumptions import Assumptions
from sojourn.simulation.ias19.fitted import Fitted
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.ias19.pay_level import FutureLevel
from sojourn.simulation.ias19.sampling import StandIns

# Each direction is followed for this part of a standard error, over which the DBO is linear.
_STEP, _SAMPLE = 0.01, 300


@dataclass(frozen=True, eq=False)
class _Shifted(Fitted):
    """Each person's law is moved along their own `direction` of its error."""

    def frame(self, staff: Staff, codes: Any, cells: Any, years: int, salary: np.ndarray) -> pd.DataFrame:
        return super().frame(staff, codes, cells, years, salary).assign(_direction=staff["direction"][cells[0]])

    def rates(self, frame: pd.DataFrame) -> np.ndarray:
        law, frame = self.law, self.law.prepared(frame)
        assert law.error
        directions = law.error.coefficients.T[frame["_direction"].to_numpy()]
        rates, factor = (
            law.predict(frame),
            np.exp(_STEP * np.einsum("ij,ij->i", law.error.design(law.features, frame), directions)),
        )
        return (1 + rates) * factor - 1 if law.target == "growth" else rates * factor / (1 - rates + rates * factor)


def estimation_error(
    staff: Staff, assumptions: Assumptions, future: FutureLevel | None, obligation: Obligation, progress: Progress
) -> tuple[pd.DataFrame, list[Notice]]:
    """A standard error for each law, for the `future` level of pay rises, and for all, taken as independent.

    Beyond 300 people, the relative change is measured on that many, drawn at even steps of the cumulated DBO.
    """
    laws, dbo = assumptions.laws.fitted(), obligation["dbo"].sum(axis=0)
    if absent := [each.name for each in laws.values() if each.law.error is None]:
        text = Phrase(
            "The DBO has no interval, since {names} came with no estimation error. Fit again.",
            "La DBO n'a pas d'intervalle : {names} ne porte pas son erreur d'estimation. Ajustez de nouveau.",
            names=absent,
        )
        return pd.DataFrame(), [Notice("no-interval", text, "note")]
    stand_ins = StandIns.of(staff, dbo, _SAMPLE)
    errors = {}
    for use, law in laws.items() if dbo.any() else ():
        progress(use)
        errors[use] = _error_of_a_law(stand_ins, assumptions, use, law)
    if future and future.std_error and dbo.any():
        moved = replace(assumptions, laws=assumptions.laws.at_pay_level(future.level + _STEP * future.std_error))
        errors["pay_level"] = abs(stand_ins.change_under(moved)) / _STEP
    table = pd.DataFrame(
        [*errors.items(), ("all", float(np.linalg.norm(list(errors.values()))))], columns=["law", "std_error"]
    )
    return table.assign(lower=dbo.sum() - Z95 * table["std_error"], upper=dbo.sum() + Z95 * table["std_error"]), []


def _error_of_a_law(stand_ins: StandIns, assumptions: Assumptions, use: str, law: Fitted) -> float:
    """The norm of the DBO's derivatives. Everybody is valued once for each direction of the law's error."""
    assert law.law.error
    directions = law.law.error.coefficients.shape[1]
    people = len(stand_ins.staff)
    shifted = _Shifted(*(getattr(law, each.name) for each in fields(law)))
    copies = stand_ins.staff.take(np.tile(np.arange(people), directions))
    copies = copies.changed(direction=np.arange(directions).repeat(people))
    variant = replace(assumptions, laws=assumptions.laws.with_law(use, shifted))
    (moved,) = obligations(copies, [variant], by_person=True)
    changes = (moved["dbo"].sum(axis=0).reshape(directions, people) / stand_ins.dbo - 1) @ stand_ins.weights
    return float(np.linalg.norm(changes / _STEP))
