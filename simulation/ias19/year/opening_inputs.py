"""Last year's inputs, from which the obligation is rolled forward."""

import re
from dataclasses import dataclass, replace
from typing import NamedTuple

import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase
from sojourn.records.census.staff import Census, read_staff
from sojourn.records.census.staff_dates import closing_years
from sojourn.records.files.sources import Source, Sources, as_list, split_sheet
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.reading import Condition
from sojourn.simulation.ias19.basis.loading import BasisSource, LoadedBasis
from sojourn.simulation.ias19.checks.cover import check_cover
from sojourn.simulation.ias19.messages import opening as messages

# The errors of a `--where` or a `--column` that does not fit a file. The last is for a covariate of this year's laws.
_HEADER_ERRORS = ("filter-column-missing", "chosen-column-missing", "unknown-field")


@dataclass(frozen=True, eq=False)
class OpeningInputs:
    """What a roll-forward needs besides this year's census and basis. Each may be a file, or be in memory.

    Attributes:
        basis: Last year's basis.
        census: Last year's census; or None, if the file of this year's has both years.
        movements: The exits and payments of the period, if they are given.
    """

    basis: BasisSource
    census: Sources | None = None
    movements: Source | None = None

    @classmethod
    def named_by(cls, settings: ValueSettings) -> "OpeningInputs | None":
        """The files that the flags or a study name, if they ask for a roll-forward."""
        if settings.opening_basis is None:
            return None
        return cls(basis=settings.opening_basis, census=settings.opening_census, movements=settings.movements)


class _Years(NamedTuple):
    """The years of the two censuses, as a sheet, a header or a filter would write them."""

    closing: str
    opening: str

    def a_year_back(self, text: str) -> str:
        """The same text, said of the opening census: "Effectif 2025" becomes "Effectif 2024"."""
        return re.sub(rf"(?<!\d){self.closing}(?!\d)", self.opening, text)


def read_opening_census(
    inputs: OpeningInputs, basis: LoadedBasis, closing_source: Sources, closing: Census, settings: ValueSettings
) -> Census:
    """Read last year's census from its own file, or else from the rows or the sheets of that year in this year's.

    The settings were written for this year's census. A sheet named after this year stands for the one named after last
    year, and so does a filter that keeps this year.
    """
    day = basis.basis.valuation_date
    closing_year = closing.year or closing_years(closing.staff.date)[0]
    years = _Years(closing=str(closing_year), opening=str(closing_years(day)[0]))
    changes = {
        "sheet": years.a_year_back(settings.sheet) if settings.sheet else None,
        "where": tuple(_condition_a_year_back(condition, years) for condition in settings.where),
    }
    last_years_settings = settings.model_copy(update=changes)
    if inputs.census is not None:
        census = _from_own_file(inputs.census, basis, last_years_settings, years)
    else:
        sources = [_sheet_a_year_back(source, years) for source in as_list(closing_source)]
        census = _from_this_years_file(sources, closing, basis, last_years_settings, years)
    check_cover(census.staff, basis.assumptions, basis.name)
    return census


def _condition_a_year_back(text: str, years: _Years) -> str:
    condition = Condition.parse(text)
    if condition.keeps_matches and condition.values:
        return f"{condition.header}={years.a_year_back(condition.values)}"
    return text


def _sheet_a_year_back(source: Source, years: _Years) -> Source:
    if isinstance(source, pd.DataFrame):
        return source
    path, sheet = split_sheet(source)
    return path.with_name(f"{path.name}#{years.a_year_back(sheet)}") if sheet else source


def _from_own_file(source: Sources, basis: LoadedBasis, settings: ValueSettings, years: _Years) -> Census:
    """`--sheet` is used if that workbook has such a sheet too."""
    try:
        return _read_leniently(source, basis, settings, years)
    except InputError as error:
        if settings.sheet and error.code in ("unknown-sheet", "not-a-workbook"):
            return _from_own_file(source, basis, settings.model_copy(update={"sheet": None}), years)
        raise messages.in_opening_census(error) from None


def _from_this_years_file(
    sources: Sources, closing: Census, basis: LoadedBasis, settings: ValueSettings, years: _Years
) -> Census:
    """This year's census must tell its years apart, and have last year."""
    file = closing.audit.name
    is_one_table = closing.staff.origins == (file,)
    if closing.year is None or (is_one_table and "year" not in closing.audit.columns):
        raise messages.opening_census_needed(file)
    day = basis.basis.valuation_date
    try:
        census = _read_leniently(sources, basis, settings, years)
    except InputError as error:
        if error.code in ("unknown-sheet", "filter-keeps-nothing"):
            raise messages.opening_year_absent(file, day.year) from None
        raise
    if census.year not in closing_years(day):
        raise messages.opening_year_absent(file, day.year)
    # A company that was bought during the year has no earlier census.
    return replace(census, notices=tuple(notice for notice in census.notices if notice.code != "company-left-out"))


def _read_leniently(source: Sources, basis: LoadedBasis, settings: ValueSettings, years: _Years) -> Census:
    """Read the census, doing without each `--column` or `--where` whose header it lacks.

    A header that names this year, such as "Brut 2025", is first tried with last year in its place.
    """
    covariates = basis.covariates(with_compared_models=False)
    try:
        return read_staff(source, basis.basis.valuation_date, covariates, settings, is_only_file=False)
    except InputError as error:
        if error.code not in _HEADER_ERRORS or not isinstance(error.text, Phrase):
            raise
        is_filter = error.setting == "where"
        header = str(error.text.values.get("header", ""))
        field = str(error.text.values.get("name", ""))

    last_years_header = years.a_year_back(header)
    instead = last_years_header if last_years_header != header else None
    settings = _with_filter_on(settings, header, instead) if is_filter else _with_column(settings, field, instead)
    census = _read_leniently(source, basis, settings, years)
    if instead or not header:
        return census
    if is_filter:
        notice = messages.opening_not_filtered(census.audit.name, header)
    else:
        notice = messages.opening_lacks_header(census.audit.name, field, header, is_read=field in census.audit.columns)
    return replace(census, notices=(*census.notices, notice))


def _with_column(settings: ValueSettings, field: str, header: str | None) -> ValueSettings:
    """The settings with this header for a field, or else with its usual ones."""
    column = {name: chosen for name, chosen in settings.column.items() if name != field}
    if header:
        column[field] = header
    return settings.model_copy(update={"column": column})


def _with_filter_on(settings: ValueSettings, missing: str, header: str | None) -> ValueSettings:
    """The settings with the filters on the `missing` header moved to this one, or else without them."""
    where = []
    for text in settings.where:
        if Condition.parse(text).header != missing:
            where.append(text)
        elif header:
            where.append(text.replace(missing, header, 1))
    return settings.model_copy(update={"where": tuple(where)})
