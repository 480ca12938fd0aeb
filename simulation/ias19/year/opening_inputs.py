"""Last year's inputs, from which the obligation is rolled forward."""

from dataclasses import dataclass

from sojourn.records.census.staff import Census, read_staff
from sojourn.records.files.sources import Source
from sojourn.settings.ias19 import ValueSettings
from sojourn.simulation.ias19.basis.loading import BasisSource, LoadedBasis
from sojourn.simulation.ias19.checks.cover import check_cover
from sojourn.simulation.ias19.messages import roll_forward as messages


@dataclass(frozen=True, eq=False)
class OpeningInputs:
    """What a roll-forward needs besides this year's census and basis. Each may be a file, or be in memory.

    Attributes:
        basis: Last year's basis.
        census: Last year's census; or None, if the file of this year's has both years.
        movements: The exits and payments of the period, if they are given.
    """

    basis: BasisSource
    census: Source | None = None
    movements: Source | None = None

    @classmethod
    def named_by(cls, settings: ValueSettings) -> "OpeningInputs | None":
        """The files that the flags or a study name, if they ask for a roll-forward."""
        if settings.opening_basis is None:
            return None
        return cls(basis=settings.opening_basis, census=settings.opening_census, movements=settings.movements)


def read_opening_census(
    inputs: OpeningInputs, basis: LoadedBasis, closing_source: Source, closing: Census, settings: ValueSettings
) -> Census:
    """Read last year's census from its own file, or else from the rows of that year in this year's file."""
    day = basis.basis.valuation_date
    covariates = basis.covariates(with_compared_models=False)
    if inputs.census is not None:
        # `--sheet` is about this year's workbook.
        census = read_staff(inputs.census, day, covariates, settings.model_copy(update={"sheet": None}))
    else:
        if "year" not in closing.audit.columns:
            raise messages.opening_census_needed(closing.audit.name)
        census = read_staff(closing_source, day, covariates, settings)
        if any(notice.code == "census-year" for notice in census.notices):
            raise messages.opening_year_absent(closing.audit.name, day.year)
    check_cover(census.staff, basis.assumptions, basis.name)
    return census
