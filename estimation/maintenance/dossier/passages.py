"""Does the retained law expect the passages into invalidity that took place, by age and by seniority?"""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.durations import Curve
from sojourn.bundle.tilts import PASSAGES, band_names
from sojourn.estimation.maintenance.cells import exit_cells
from sojourn.estimation.maintenance.dossier.adequacy import pooled_chi_square
from sojourn.estimation.maintenance.dossier.factors import age_bands
from sojourn.estimation.ratios import pooled_ratios
from sojourn.records.claims.spells import Spells


@dataclass(frozen=True)
class PassageFit:
    """`by_age` is None if the claims have no ages. A test that has too few passages has a NaN p-value."""

    by_seniority: pd.DataFrame
    by_age: pd.DataFrame | None
    tests: dict[str, float]


def passage_fit(spells: Spells, curve: Curve, invalidity: int) -> PassageFit:
    """Each claim is read at its own age, if the law has one. If not, the test by age shows what that leaves out."""
    ages = age_bands(spells.traits.get("age", np.full(len(spells), np.nan)))
    cells = exit_cells(spells, curve, ages.codes, len(ages.names), invalidity, every_day=True)
    actual = cells.actual[PASSAGES]
    expected = cells.expected[PASSAGES]
    by_seniority = _table("seniority", band_names(), actual.sum(axis=1), expected.sum(axis=1))
    tests = _test("passages_by_seniority", by_seniority)
    if "age" not in spells.traits:
        return PassageFit(by_seniority, None, tests)
    # The last band is that of unknown ages.
    by_age = _table("age_band", list(ages.names[:-1]), actual.sum(axis=0)[:-1], expected.sum(axis=0)[:-1])
    return PassageFit(by_seniority, by_age, tests | _test("passages_by_age", by_age))


def _table(column: str, names: list[str], actual: np.ndarray, expected: np.ndarray) -> pd.DataFrame:
    """Passages are rare among the days at risk, so their variance is their mean."""
    table = pd.DataFrame({column: names, **pooled_ratios(actual, expected, expected)})
    return table[(expected > 1e-9) | (actual > 0)]


def _test(name: str, table: pd.DataFrame) -> dict[str, float]:
    return pooled_chi_square(name, table["actual"].to_numpy(), table["expected"].to_numpy())
