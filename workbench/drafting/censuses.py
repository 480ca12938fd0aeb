"""What the drafts of a fit and of a valuation both say of a census: its pay, its contracts and its date."""

import calendar
import re
from collections.abc import Sequence
from datetime import date
from typing import NamedTuple

import numpy as np

from sojourn.common.days import YEAR, day_number, to_date
from sojourn.records.cells.text import fold, plain_form
from sojourn.workbench.drafting import remarks
from sojourn.workbench.drafting.draft import Draft, Line, values_of
from sojourn.workbench.drafting.leavers import lists_leavers
from sojourn.workbench.drafting.recognised import Recognised

_DECEMBER = 12
# How contracts are called, once folded. "CDI temps partiel" is permanent, and "CDD de remplacement" is not.
_PERMANENT = re.compile("^cdi|encdi$|indetermin|^permanent|^openended")
_TEMPORARY = re.compile(
    "^cdd|(?<!in)determin|^stag|apprenti|altern|interim|professionnalis|^contratpro|saison|^ctt|"
    "^fixedterm|^tempora|^intern(ship)?$"
)
# A column with more values than this does not hold kinds of contract.
_MOST_CONTRACTS = 30
# How categories are called, once folded. A column with more values than this holds job titles.
_CATEGORY = re.compile(
    "^(non|assimile)?cadre|^employe|^ouvrier|^technicien|maitrise|^(etam|tam|am|iac|nc)$|^ingenieur|^dirigeant"
)
_MOST_CATEGORIES = 10
_FULL_TIME = re.compile(r"temps (?:plein|complet)|plein temps|full time|\b(?:etp|fte)\b|\b(?:a|base) 100\b")
# A census may keep the leavers of its year and of the first months of the next. A register keeps those of longer.
_YEARS_OF_EXITS_IN_A_CENSUS = 1.5
# A median pay between these, in euros, is that of a month. A half-time minimum wage is about 900 a month, and 11,000 a
# year.
_MONTHLY_PAY = (600, 7_000)
_YEARLY_HEADER = re.compile("annuel|annual|yearly|^[sr]ab$")
_MONTH_END = re.compile(r"(?<!\d)(?:28|29|30|31)[-_./ ](?P<month>0?[1-9]|1[0-2])[-_./ ](?:19|20)\d\d")
# An extract that is drawn in the first months of a year is for the closing just past.
_MONTHS_TO_CLOSE = 3
# The latest hire or exit dates a census only where they are frequent: on so many days within a year.
_FEWEST_RECENT_MOVES = 5


class Shares(NamedTuple):
    """The censuses `to_fit` and `to_value`, and those `not_valued` that the user may have meant to be."""

    to_fit: list[Recognised]
    to_value: list[Recognised]
    not_valued: list[Recognised]


def shared_out(given: Sequence[Recognised], valuation_date: date | None) -> Shares:
    """Give each census to the fit, to the valuation or to both. A list of leavers is not valued beside the others."""
    censuses = [_with_category(_with_monthly_pay(census)) for census in given]
    to_fit, to_value = _fitted_and_valued(censuses, valuation_date)
    present = [census for census in to_value if not lists_leavers(census)] or to_value
    not_valued = [each for each in censuses if each not in present and (each in to_value or each not in to_fit)]
    return Shares(to_fit, present, not_valued)


def _fitted_and_valued(
    censuses: list[Recognised], valuation_date: date | None
) -> tuple[list[Recognised], list[Recognised]]:
    """The censuses to fit, and those to value.

    Censuses of several years are fitted, and one year is valued: that of the user's basis, or else the last. A census
    that states no year is taken for the latest, unless it is a register. Failing several years, a register is fitted,
    or else the one census if it tells of exits.
    """
    with_pay = [census for census in censuses if census.has_any("salary", "monthly_salary")]
    dated = [census for census in censuses if census.years()]
    years = {year for census in dated for year in census.years()}
    if len(years) > 1:
        year = valuation_date.year if valuation_date and valuation_date.year in years else max(years)
        undated = [census for census in with_pay if not census.years()]
        of_the_year = [census for census in dated if year in census.years()]
        is_enough = all(census in with_pay and census.has_any("birth_date") for census in of_the_year)
        if is_enough and (valuation_date is None or valuation_date.year == year):
            undated = [census for census in undated if not _is_register(census)]
        return dated, undated or of_the_year

    with_exits = [census for census in censuses if census.latest_day(["exit_date"]) or census.values("exit_reason")]
    registers = [census for census in with_exits if census not in with_pay]
    if registers:
        return registers, [census for census in censuses if census not in registers] or registers
    return (censuses if with_exits else []), censuses


def _is_register(census: Recognised) -> bool:
    exits = census.days(["exit_date"])
    exits = exits[exits <= day_number(date.today())]
    return bool(len(exits)) and bool(np.ptp(exits) > _YEARS_OF_EXITS_IN_A_CENSUS * YEAR)


def _with_category(census: Recognised) -> Recognised:
    """Take for the category the unread column, such as "Statut", most of whose few values are names of categories."""
    if census.has_any("category") or "category" in census.doubts:
        return census
    counts = {}
    for position, header in census.unread():
        values = census.distinct_cells(position)
        if 1 < len(values) <= _MOST_CATEGORIES:
            names = [value for value in values if _CATEGORY.search(fold(value))]
            if 2 * len(names) > len(values):
                counts[header] = len(values)
    # Job titles may look like categories, and are more numerous.
    return census.with_guess("category", min(counts, key=counts.__getitem__)) if counts else census


def _with_monthly_pay(census: Recognised) -> Recognised:
    """Take for monthly a salary whose header does not say, and whose amounts are those of a month."""
    if "salary" not in census.columns or "salary" in census.named or census.has_any("monthly_salary"):
        return census
    header = census.header_of("salary")
    amounts = census.numbers("salary")
    amounts = amounts[amounts > 0]
    if _YEARLY_HEADER.search(fold(header)) or not len(amounts):
        return census
    is_monthly = _MONTHLY_PAY[0] <= np.median(amounts) <= _MONTHLY_PAY[1]
    return census.without("salary").with_guess("monthly_salary", header) if is_monthly else census


def census_lines(step: str, study: Draft) -> list[Line]:
    """The lines on pay and on contracts, for a step that reads censuses."""
    censuses = study.extracts[step]
    said = [line.key for line in study.tables[step] if isinstance(line, Line)]
    lines = [*_pay_lines(censuses, said), *_full_time_lines(censuses)]
    if "where" not in values_of(study.tables[step]):
        every_census = [census for each in study.extracts.values() for census in each if census.has_any("employee_id")]
        lines += _contract_lines(censuses, every_census)
    return lines


def _pay_lines(censuses: Sequence[Recognised], said: Sequence[str]) -> list[Line]:
    """Write out how monthly pay is made yearly, unless the files give a yearly salary too."""
    monthly = [census for census in censuses if census.has_any("monthly_salary") and not census.has_any("salary")]
    if not monthly:
        return []
    lines = []
    for name in ("monthly_salary", "salary_months"):
        headers = {census.header_of(name) for census in monthly if census.has_any(name)}
        # Where the files head a column in several usual ways, naming one would hide the others.
        if len(headers) == 1 and len(monthly) == len(censuses):
            lines.append(Line(f"column.{name}", headers.pop(), remarks.guessed_column(name, []), check=True))
    if not all(census.has_any("salary_months") for census in monthly):
        lines.append(Line("salary_months", 12, remarks.SALARY_MONTHS, check=True))
    return [line for line in lines if line.key not in said]


def _full_time_lines(censuses: Sequence[Recognised]) -> list[Line]:
    """Pay that is headed as full-time must not be divided by the work rate. If files differ, the user decides."""
    headers = []
    for census in censuses:
        if census.has_any("work_rate") and census.has_any("salary", "monthly_salary"):
            headers.append(census.header_of("salary" if census.has_any("salary") else "monthly_salary"))
    full_time = [header for header in headers if _FULL_TIME.search(re.sub(r"[\W_]+", " ", plain_form(header)))]
    if not full_time:
        return []
    return [Line("full_time_pay", True, remarks.full_time(full_time[-1]), check=True, is_active=full_time == headers)]


def _contract_lines(censuses: Sequence[Recognised], every_census: Sequence[Recognised]) -> list[Line]:
    """Keep the permanent contracts, if any census has others. Those seldom last until a benefit is earned."""
    header = next(filter(None, map(_contract_header, every_census)), None)
    if header is None:
        return []
    values_by_census = [census.values_under(header) for census in censuses]
    values = sorted({value for each in values_by_census for value in each or ()})
    permanent = [value for value in values if _PERMANENT.search(fold(value))]
    temporary = [value for value in values if value not in permanent and _TEMPORARY.search(fold(value))]
    if len(temporary) == len(values):
        return [Line("where", [], remarks.no_contracts(header), check=True)]
    # Those whose contract is not given, or is of no known kind, are kept.
    is_clear = None not in values_by_census and "" not in values and len(permanent) + len(temporary) == len(values)
    if is_clear and (len(permanent) == 1 or "," not in "".join(permanent)):
        conditions = [f"{header}={','.join(permanent)}"]
    else:
        conditions = [f"{header}!={value}" for value in temporary]
    return [Line("where", conditions, remarks.permanent_only(temporary), check=True)]


def _contract_header(census: Recognised) -> str | None:
    """The header of a column that holds temporary contracts, and either permanent ones or is headed so."""
    for position, header in enumerate(census.grid.headers):
        values = [fold(value) for value in census.distinct_cells(position)]
        others = [value for value in values if not _PERMANENT.search(value)]
        is_exit_reason = position == census.columns.get("exit_reason")
        # Permanent contracts may have a name of the company's own, such as "Titulaire".
        tells_contracts = len(others) < len(values) or re.search("contra", fold(header))
        has_both = tells_contracts and any(_TEMPORARY.search(value) for value in others)
        if header and has_both and len(values) <= _MOST_CONTRACTS and not is_exit_reason:
            return header
    return None


def closing_month(censuses: Sequence[Recognised]) -> int:
    """The month that the censuses' dates, names or titles close, if they agree on one; and otherwise December."""
    months = set()
    for census in censuses:
        days = census.census_days()
        if days is not None:
            months |= {to_date(day).month for day in np.unique(days[~np.isnan(days)])}
            continue
        words = [census.path.name, *(cell for row in census.grid.above for cell in row)]
        dated = [text for text in words if not re.search("export|extra|edit|imprim", fold(text))]
        months |= {int(match["month"]) for text in dated for match in _MONTH_END.finditer(text)}
    return months.pop() if len(months) == 1 else _DECEMBER


def valuation_date_line(censuses: Sequence[Recognised]) -> Line:
    """The close of the last census. If it states no year, its latest hires and exits may tell; or else today's date."""
    month = closing_month(censuses)
    years = [year for census in censuses for year in census.years()]
    if years:
        return Line("valuation_date", _month_end(max(years), month), remarks.DATE_OF_CENSUS, check=True)

    today = date.today()
    days = np.unique(np.concatenate([census.days(["hire_date", "exit_date"]) for census in censuses]))
    days = days[days <= day_number(today)]
    if len(days) >= _FEWEST_RECENT_MOVES and days[-1] - days[-_FEWEST_RECENT_MOVES] < YEAR:
        latest = to_date(days[-1])
        year = latest.year - 1 if latest.month <= _MONTHS_TO_CLOSE else latest.year
        return Line("valuation_date", _month_end(year, month), remarks.DATE_OF_LATEST_HIRE, check=True)
    return Line("valuation_date", _month_end(today.year - 1, month), remarks.LAST_YEAR_END, check=True)


def _month_end(year: int, month: int) -> date:
    return date(year, month, calendar.monthrange(year, month)[1])
