"""What would falsify the laws of a panel: changes of spelling or of unit, and rejected events. See docs/censuses.md."""

from collections.abc import Sequence
from dataclasses import replace

import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.cells.text import NO_IDENTIFIER, SPREADSHEET_ERROR, fold
from sojourn.records.cells.vocabulary.census import RESIGNATION
from sojourn.records.census.companies import origin_names
from sojourn.records.census.leaver_flags import is_yes
from sojourn.records.census.messages import panel as messages
from sojourn.records.census.messages.doubts import listed_twice
from sojourn.records.census.messages.pay import pay_changes_unit
from sojourn.records.census.pay import FEWEST_SALARIES
from sojourn.records.census.persons import bare_identifiers
from sojourn.records.census.reading import LABELS
from sojourn.records.census.stack import Stack
from sojourn.records.claims.segmenting import look_alikes
from sojourn.records.lost_events import lost_events
from sojourn.settings.workforce import WorkforceSettings

# Fewer cases than these could be a coincidence.
_FEWEST_TWIN_IDENTIFIERS = 10
_FEWEST_RENAMED = 5
# Hardly any workforce loses this share of its people in a year. It is judged on the years that have so many.
_MOST_LEAVERS = 0.75
_FEWEST_EMPLOYEES = 20
# Median pay that moves by this factor from one census to the next has changed its unit. A euro is 6.56 francs.
_PAY_JUMP = 4


def panel_notices(present: pd.DataFrame, stack: Stack, settings: WorkforceSettings) -> list[Notice]:
    """The warnings on the `present` rows of a panel, once they have their outcomes."""
    notices = [*_look_alike_labels(present), *_renamed_labels(present), *_everybody_leaves(present)]
    notices += _listed_twice(present, origin_names(stack.files))
    warnings = [notice for records in stack.files for notice in records.notices if notice.level != "note"]
    if not any(warning.code == "pay-unit" for warning in warnings):
        notices += _pay_jumps(present)
    if stack.is_rejected.any():
        notices += _rejected_events(present, stack, settings)
    return notices


def refuse_lost_zeros(rows: pd.DataFrame, file_names: Sequence[str]) -> None:
    """Refuse identifiers that lose their leading zeros one year: everybody would be a leaver and an entrant.

    Two identifiers are twins if they are equal but for those zeros, have the same birth and hire dates, and first
    appear in different years. It takes 10 identifiers that have a twin to refuse the file.
    """
    people = rows.drop_duplicates("_person")
    identity = people.filter(["_born", "_hired"]).assign(digits=people["employee_id"].str.lstrip("0"))
    has_twin = identity.duplicated(keep=False)
    twin_starts_same_year = identity.assign(year=people["year"]).duplicated(keep=False)
    twins = people[has_twin & ~twin_starts_same_year]
    if len(twins) < _FEWEST_TWIN_IDENTIFIERS:
        return
    digits = identity["digits"][twins.index]
    example = twins[digits == digits.iloc[0]].sort_values("year")
    file = file_names[example["_origin"].iloc[-1]]
    raise messages.leading_zeros_lost(file, example["_line"].iloc[-1], len(twins) // 2, example["employee_id"])


def _listed_twice(rows: pd.DataFrame, file_names: Sequence[str]) -> list[Notice]:
    """A warning for the people whom one census has under two spellings of their identifier."""
    if "_born" not in rows:
        return []
    marks = rows.filter(["year", "_born", "_hired"]).dropna()
    alike = marks[marks.duplicated(keep=False)]
    is_twin = alike.assign(spelling=bare_identifiers(rows["employee_id"][alike.index])).duplicated()
    twins = rows.loc[alike.index[is_twin]]
    if twins.empty:
        return []
    return [listed_twice(file_names[twins["_origin"].iloc[0]], len(twins), twins["_line"].iloc[0])]


def _look_alike_labels(rows: pd.DataFrame) -> list[Notice]:
    """'Cadre' one year and 'CADRE' the next would pass for promotions or transfers, so these notices are serious."""
    notices = []
    for column in LABELS:
        if column in rows:
            notices += look_alikes(column, set(rows[column].cat.categories))
    return [replace(notice, level="serious") for notice in notices]


def _renamed_labels(rows: pd.DataFrame) -> list[Notice]:
    """A notice for each category or company that seems to have changed its name."""
    notices = []
    for column in ("category", "company"):
        if column in rows:
            notices += _renamed_in(rows, column)
    return notices


def _renamed_in(rows: pd.DataFrame, column: str) -> list[Notice]:
    """The values that vanish one year, while most of their people go to a value that has just appeared.

    A value is taken as renamed if at least 5 of its stayers, and more than half of them, go to the same new value.
    Stayers (`_followed`) are those whose next row is the same employment a year later.
    """
    present = set(rows[["year", column]].drop_duplicates().itertuples(index=False, name=None))
    moves = pd.DataFrame({"year": rows["year"], "old": rows[column], "new": rows[column].shift(-1)})
    movers = moves[rows["_followed"]].groupby(["year", "old", "new"], observed=True).size()
    stayers_of_old = movers.groupby(["year", "old"], observed=True).transform("sum")
    main_destinations = movers.index[(movers >= _FEWEST_RENAMED) & (movers > stayers_of_old / 2)]

    notices = []
    for year, old, new in main_destinations:
        old_vanishes = (year + 1, old) not in present
        new_appears = (year, new) not in present
        if old_vanishes and new_appears:
            notices.append(messages.label_renamed(column, old, new, year + 1))
    return notices


def _everybody_leaves(rows: pd.DataFrame) -> list[Notice]:
    """A warning for the years in which over 75% of 20 employees or more are taken to leave."""
    known = rows[rows["_known"]]
    by_year = (known["_left"] != "").groupby(known["year"] + 1).agg(["mean", "size"])
    years = by_year[(by_year["mean"] > _MOST_LEAVERS) & (by_year["size"] >= _FEWEST_EMPLOYEES)]
    return [] if years.empty else [messages.everybody_leaves(years.index, years["mean"].min())]


def _pay_jumps(rows: pd.DataFrame) -> list[Notice]:
    """A warning for each census whose median pay is over four times, or under a quarter of, that of the one before."""
    if "salary" not in rows:
        return []
    by_year = rows["salary"].where(rows["salary"] > 0).groupby(rows["year"]).agg(["median", "count"])
    medians = by_year["median"][by_year["count"] >= FEWEST_SALARIES]
    ratios = (medians / medians.shift()).dropna()
    jumps = ratios[~ratios.between(1 / _PAY_JUMP, _PAY_JUMP)]
    return [pay_changes_unit(int(year), ratio) for year, ratio in jumps.items()]


def _rejected_events(present: pd.DataFrame, stack: Stack, settings: WorkforceSettings) -> list[Notice]:
    """A warning if the rejected rows hold far more than their share of the resignations, or of the promotions."""
    rejected = stack.rows[stack.is_rejected]
    counts = {}
    if "turnover" in settings.laws:
        lost, kept = _resignations_lost_and_kept(present, rejected, settings.turnover_reason)
        unreadable = _exits_of_unreadable_reason(stack)
        counts[messages.POSSIBLE_RESIGNATIONS if unreadable else messages.RESIGNATIONS] = (lost + unreadable, kept)
    if "promotion" in settings.laws and "category" in present:
        counts[messages.CHANGES_OF_CATEGORY] = _changes_lost_and_kept(present, rejected)
    notices = []
    for events, (lost, kept) in counts.items():
        rows_kept = int(stack.in_use.sum())
        notices += lost_events(stack.name, events, lost=lost, kept=kept, rows_lost=len(rejected), rows_kept=rows_kept)
    return notices


def _resignations_lost_and_kept(present: pd.DataFrame, rejected: pd.DataFrame, named: Sequence[str]) -> tuple[int, int]:
    """A resignation is lost if a rejected row states it, and no row in use shows that person to resign."""
    words = {fold(word) for word in named or RESIGNATION}
    reasons = {*rejected["_reason"].unique(), *present["_left"].unique()}
    turnover = [reason for reason in reasons if fold(reason) in words or (not named and is_yes(reason))]
    counted = present["_person"][present["_left"].isin(turnover)]
    lost = rejected[rejected["_reason"].isin(turnover) & ~rejected["_person"].isin(counted)]
    # Rows with no identifier are of as many people.
    is_anonymous = lost["employee_id"].isin(NO_IDENTIFIER)
    return int(is_anonymous.sum()) + lost["_person"][~is_anonymous].nunique(), len(counted)


def _exits_of_unreadable_reason(stack: Stack) -> int:
    """The people whose reason is a spreadsheet error, and who have an exit date or are missing from later censuses."""
    rows = stack.rows
    is_error = rows["_reason"].astype(str).str.match(SPREADSHEET_ERROR) & stack.is_rejected
    last_seen = rows.groupby("_person")["year"].transform("max")
    vanishes = (rows["year"] == last_seen) & (last_seen < rows["year"].max())
    has_left = rows["_exit_date"].notna() | vanishes
    return int(rows["_person"][is_error & has_left].nunique())


def _changes_lost_and_kept(present: pd.DataFrame, rejected: pd.DataFrame) -> tuple[int, int]:
    """Somebody who has n categories, over rejected rows and others, made n − 1 changes. Those not seen are lost."""
    changes = present["_followed"] & (present["category"] != present["category"].shift(-1))
    rejected = rejected[~rejected["employee_id"].isin(NO_IDENTIFIER)]
    of_same_people = present["_person"].isin(rejected["_person"])
    kinds = {"_person": int, "category": str}
    categories = pd.concat([rows[list(kinds)].astype(kinds) for rows in (present[of_same_people], rejected)])
    made = categories[categories["category"] != ""].groupby("_person")["category"].nunique() - 1
    seen = changes.groupby(present["_person"]).sum().reindex(made.index, fill_value=0)
    return int((made - seen).clip(lower=0).sum()), int(changes.sum())
