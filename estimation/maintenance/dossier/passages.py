"""Whether the retained law expects the passages into invalidity that took place, by age and by seniority.

See docs/dossier.md.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.bundle.curves import Curve
from sojourn.bundle.tilts import PASSAGES, band_names
from sojourn.estimation.maintenance.cells import exit_cells
from sojourn.estimation.maintenance.dossier.age_bands import UNKNOWN_BAND, age_bands
from sojourn.estimation.maintenance.dossier.chi_square import ChiSquare
from sojourn.estimation.maintenance.dossier.deviations import ExitCells, chi_square, pooled_deviations
from sojourn.estimation.ratios import pooled_ratios
from sojourn.records.claims.spells import Spells

# A band that expects fewer passages than this expects none, but for rounding.
_NONE_EXPECTED = 1e-9


@dataclass(frozen=True)
class PassageFit:
    """How well the law of one segment fits its passages.

    Attributes:
        by_seniority: Actual and expected passages in each band of seniority.
        by_age: Likewise in each band of age at entry; None if the claims have no ages.
        tests: The segment's columns of tests.csv. A test that has too few passages has a NaN p-value.
    """

    by_seniority: pd.DataFrame
    by_age: pd.DataFrame | None
    tests: dict[str, float]


def passage_fit(spells: Spells, curve: Curve, invalidity: int) -> PassageFit:
    """Hold the passages of a segment against its law. `invalidity` is the code of that cause of exit.

        expected = Σ over claims, and over their days at risk, of the law's daily chance of a passage

    Each claim is read at its own age, if the law is by age. If not, the test by age shows what that leaves out.
    """
    ages = age_bands(spells.ages)
    cells = exit_cells(spells, curve, ages.codes, len(ages.names), invalidity, every_day=True)
    # Both are [band of seniority, band of age].
    actual = cells.actual[PASSAGES]
    expected = cells.expected[PASSAGES]
    by_seniority = _ratio_table("seniority", band_names(), actual.sum(axis=1), expected.sum(axis=1))
    tests = _chi_square(by_seniority).columns("passages_by_seniority")
    if "age" not in spells.traits:
        return PassageFit(by_seniority, None, tests)
    known = slice(UNKNOWN_BAND)
    by_age = _ratio_table("age_band", ages.names[known], actual.sum(axis=0)[known], expected.sum(axis=0)[known])
    return PassageFit(by_seniority, by_age, tests | _chi_square(by_age).columns("passages_by_age"))


def _ratio_table(column: str, bands: Sequence[str], actual: np.ndarray, expected: np.ndarray) -> pd.DataFrame:
    """Passages are rare among the days at risk, so their variance is their mean."""
    table = pd.DataFrame({column: list(bands), **pooled_ratios(actual, expected, variance=expected)})
    return table[(expected > _NONE_EXPECTED) | (actual > 0)]


def _chi_square(table: pd.DataFrame) -> ChiSquare:
    """Σ (actual − expected)² / expected, over bands pooled until they expect five passages.

    The fit has matched the total, which spends one degree of freedom.
    """
    expected = table["expected"].to_numpy()
    cells = ExitCells(
        actual=table["actual"].to_numpy(), expected=expected, variance=expected, leverage=np.zeros(len(table))
    )
    return chi_square(pooled_deviations(cells).z, degrees_spent=1.0)
