"""The settings with which this year's records are read, so that they measure what last year's law measures.

A setting that says how a file is spelt may change from year to year, and is taken from this year's study if there is
one. A setting that says what the law measures is always the fit's. Any other keeps its default. See docs/refit.md.
"""

import re
from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path
from typing import cast

from sojourn.common.notices import Notice
from sojourn.estimation.follow_up import messages
from sojourn.records.files.named_years import YEAR_PATTERN
from sojourn.settings.base import Settings
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.reading import Condition, Reading
from sojourn.settings.workforce import WorkforceSettings

# The settings of a fit, as its bundle records them.
Recorded = Mapping[str, object]

# How a file is spelt, besides the settings of `Reading` that every file has.
_CLAIMS_SPELLING = ("open", "stoppages", "cause")
_CENSUS_SPELLING = ("full_time_pay", "salary_months", "turnover_reason", "categories", "last_year")
_PANEL_SPELLING = ("states",)
# What a law measures.
_CLAIMS_MEANING = ("by", "method", "period", "from_day", "day_zero_only", "by_age", "min_age", "max_age")
_STOPPAGES_MEANING = ("secondary", "secondary_risks", "requalifications")
_CENSUS_MEANING = ("covariates", "categorical", "closing_month", "real", "max_pay_change")
_PANEL_MEANING = ("frequency", "terms", "by", "origin", "model", "law_terms")
# Such as 2024, 31/12/2024 or 2024-12-31.
_YEAR_OR_DATE = re.compile(rf"\s*(\d\d?[-/.]){{0,2}}{YEAR_PATTERN}([-/.]\d\d?){{0,2}}\s*")


def claims_settings(fitted: Recorded, current: Settings | None, follow_up: FollowUpSettings) -> MaintenanceSettings:
    """How to read new claims. `current` are this year's settings of the same fit, if a study gives them."""
    values = _spelling(fitted, current, _CLAIMS_SPELLING) | _picked(fitted, _CLAIMS_MEANING)
    if values.get("stoppages"):
        # These say how stoppages are joined into claims, and are refused for a file that already holds claims.
        values |= _picked(fitted, _STOPPAGES_MEANING)
    values["observed_to"] = _this_years("observed_to", follow_up, current)
    return MaintenanceSettings.parse(values)


def census_settings(
    fitted: Recorded, current: Settings | None, follow_up: FollowUpSettings, with_salary: bool
) -> WorkforceSettings:
    """How to read new censuses. A price index is needed only `with_salary`, for a law that is net of prices."""
    values = _spelling(fitted, current, _CENSUS_SPELLING) | _picked(fitted, _CENSUS_MEANING)
    if "real" in values and not with_salary:
        values["real"] = False
    values["observed_from"] = getattr(current, "observed_from", None)
    values["observed_to"] = _this_years("observed_to", follow_up, current)
    values["prices"] = _this_years("prices", follow_up, current)
    if values.get("real") and fitted.get("prices") and not values["prices"]:
        raise messages.side_file_needed("workforce", setting="prices", fitted_with=str(fitted["prices"]))
    return WorkforceSettings.parse(values)


def panel_settings(fitted: Recorded, current: Settings | None, follow_up: FollowUpSettings) -> TransitionSettings:
    """How to read a new panel. Laws that were fitted on the user's own pay grids need this year's."""
    values = _spelling(fitted, current, _PANEL_SPELLING) | _picked(fitted, _PANEL_MEANING)
    values["observed_to"] = _this_years("observed_to", follow_up, current)
    grids = _this_years("grids", follow_up, current)
    if fitted.get("grids") and not grids:
        raise messages.side_file_needed("transitions", setting="grids", fitted_with=str(fitted["grids"]))
    values["grids"] = grids if values.get("model") == "civil-service" else None
    return TransitionSettings.parse(values)


def dated_scope_notices(fitted: Recorded, current: Settings | None) -> list[Notice]:
    """A note if the fit chose its rows by a sheet or a condition that is of its own years, and is not applied again."""
    if current is not None:
        return []
    dropped = [f"--where {text}" for text in _conditions(fitted) if _keeps_years(text)]
    if fitted.get("sheet") != _undated_scope(fitted)["sheet"]:
        dropped.append(f"--sheet {fitted['sheet']}")
    return [messages.dated_scope_dropped(dropped)] if dropped else []


def _spelling(fitted: Recorded, current: Settings | None, keys: Iterable[str]) -> dict[str, object]:
    if current is not None:
        return _picked(dict(current), [*Reading.model_fields, *keys])
    return _picked(fitted, [*Reading.model_fields, *keys]) | _undated_scope(fitted)


def _undated_scope(fitted: Recorded) -> dict[str, object]:
    """The fit's `sheet` and `where`, less a sheet that is named after a year, and a condition that keeps some years."""
    sheet = fitted.get("sheet")
    if re.search(YEAR_PATTERN, str(sheet)):
        sheet = None
    return {"sheet": sheet, "where": [text for text in _conditions(fitted) if not _keeps_years(text)]}


def _conditions(fitted: Recorded) -> list[str]:
    return list(cast(Iterable[str], fitted.get("where", ())))


def _keeps_years(text: str) -> bool:
    """Whether a `--where` keeps only some years or dates, which would hide this year's rows."""
    condition = Condition.parse(text)
    return condition.keeps_matches and all(_YEAR_OR_DATE.fullmatch(value) for value in condition.values.split(","))


def _picked(settings: Recorded, keys: Iterable[str]) -> dict[str, object]:
    """A bundle of an earlier release may lack some of these keys, which then keep their default."""
    return {key: settings[key] for key in keys if key in settings}


def _this_years(key: str, follow_up: FollowUpSettings, current: Settings | None) -> date | Path | None:
    """A date or a file that is new each year: that of the follow-up, or else that of this year's fit."""
    given = getattr(follow_up, key)
    if given is not None:
        return given
    return getattr(current, key, None)
