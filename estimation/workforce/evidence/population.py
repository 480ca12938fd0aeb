"""The panel described: movements, leavers, pyramids and principal components. See docs/workforce.md."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.estimation.workforce.targets import Targets
from sojourn.records.census.headcount import headcount_movements
from sojourn.records.census.panel import Panel

_YEARS_A_BAND = 5
_FEWEST_ROWS_FOR_COMPONENTS = 10
# A variance or a range below this is a rounding error.
_NEGLIGIBLE = 1e-9


class _Loading(NamedTuple):
    """A row of pca.csv. Components are numbered from 1, by falling share of the variance."""

    component: int
    variance_share: float
    variable: str
    loading: float


def population_tables(panel: Panel, targets: Targets) -> dict[str, pd.DataFrame]:
    """The tables that describe the panel, by file name."""
    rows = panel.rows
    return {
        "movements": headcount_movements(panel),
        "leavers": _leavers(rows, targets.reasons),
        "pyramids": _pyramids(rows[rows["year"] == rows["year"].max()]),
        "pca": _principal_components(targets),
    }


def _leavers(rows: pd.DataFrame, turnover_reasons: Sequence[str]) -> pd.DataFrame:
    """The number of `leavers` by `year` of exit and `reason`, and whether that reason is `turnover`."""
    left = rows[rows["_left"] != ""]
    table = left.groupby([left["year"] + 1, left["_left"].rename("reason")]).size().reset_index(name="leavers")
    return table.assign(turnover=table["reason"].isin(turnover_reasons))


def _pyramids(census: pd.DataFrame) -> pd.DataFrame:
    """The number of `employees` by `sex`, in the five-year band that starts at `from`, on each `axis`.

        from = 5 × ⌊years / 5⌋

    The axes are age and service, in years. `census` has a row for each employee.
    """
    sex = census["sex"].astype(str) if "sex" in census else pd.Series("", census.index, name="sex")
    counts = {}
    for axis in ("age", "service"):
        if axis in census:
            band_start = census[axis] // _YEARS_A_BAND * _YEARS_A_BAND
            counts[axis] = census.groupby([band_start.rename("from"), sex]).size()
    return pd.concat(counts, names=["axis"]).reset_index(name="employees")


def _principal_components(targets: Targets) -> pd.DataFrame:
    """A normed principal component analysis of the numeric covariates and the year. A missing value takes the mean.

        component = the standardised covariates × an eigenvector of their correlation matrix
        variance share = its eigenvalue / the number of covariates
        loading = the correlation of a variable with the component

    The outcomes, named in brackets, are supplementary: they have loadings, but do not shape the components.

    A row is one employee at one census. The outcome y of a law is 1 or 0 for an exit or a promotion in the next year,
    or next year's salary over this year's. The table is empty with fewer than ten rows, or fewer than two numbers that
    vary.
    """
    numbers = targets.census.select_dtypes("number").drop(columns=["_person", "salary"], errors="ignore")
    numbers = numbers.loc[:, numbers.std() > 0]
    if numbers.shape[1] < 2 or len(numbers) < _FEWEST_ROWS_FOR_COMPONENTS:
        return pd.DataFrame()
    standardised = ((numbers - numbers.mean()) / numbers.std()).fillna(0)
    eigenvalues, eigenvectors = _largest_first(standardised.corr().to_numpy())
    outcomes = {
        f"[{law}]": pd.Series(sample.y, sample.frame.index)
        for law, sample in targets.samples.items()
        if np.ptp(sample.y) > _NEGLIGIBLE
    }
    variables = standardised.assign(**outcomes)

    rows = []
    for number, (eigenvalue, eigenvector) in enumerate(zip(eigenvalues, eigenvectors.T, strict=True), start=1):
        if eigenvalue <= _NEGLIGIBLE:
            continue
        # A component may be constant over the rows of an outcome, which then has no loading on it.
        with np.errstate(invalid="ignore", divide="ignore"):
            loadings = variables.corrwith(standardised @ eigenvector)
        share = eigenvalue / len(eigenvalues)
        for variable, loading in loadings.items():
            rows.append(_Loading(component=number, variance_share=share, variable=variable, loading=loading))
    return pd.DataFrame(rows, columns=_Loading._fields)


def _largest_first(correlations: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The eigenvalues from the largest down, and their eigenvectors as columns.

    The sign of an eigenvector is arbitrary, so each is turned to make its largest entry positive.
    """
    eigenvalues, eigenvectors = np.linalg.eigh(correlations)
    largest_entries = eigenvectors[np.abs(eigenvectors).argmax(axis=0), np.arange(len(eigenvalues))]
    return eigenvalues[::-1], eigenvectors[:, ::-1] * np.sign(largest_entries)[::-1]
