"""The settings with which this year's records are read, so that they measure what last year's law measures.

A setting that says how a file is spelt may change from year to year, and is taken from this year's study if there is
one. A setting that says what the law measures is always the fit's. Any other keeps its default. See docs/refit.md.
"""

from collections.abc import Iterable, Mapping
from datetime import date
from pathlib import Path

from sojourn.estimation.follow_up import messages
from sojourn.settings.base import Settings
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import WorkforceSettings

# The settings of a fit, as its bundle records them.
Recorded = Mapping[str, object]

# How a file is spelt, besides the settings of `Reading` that every file has.
_CLAIMS_SPELLING = ("open", "stoppages", "cause")
_CENSUS_SPELLING = ("full_time_pay", "turnover_reason", "categories", "last_year")
_PANEL_SPELLING = ("states",)
# What a law measures.
_CLAIMS_MEANING = ("by", "method", "period", "from_day", "day_zero_only", "by_age", "min_age", "max_age")
_STOPPAGES_MEANING = ("secondary", "secondary_risks", "requalifications")
_CENSUS_MEANING = ("covariates", "categorical", "closing_month", "real", "max_pay_change")
_PANEL_MEANING = ("frequency", "terms", "by", "origin", "model", "law_terms")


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


def _spelling(fitted: Recorded, current: Settings | None, keys: Iterable[str]) -> dict[str, object]:
    latest = fitted if current is None else dict(current)
    return _picked(latest, [*Reading.model_fields, *keys])


def _picked(settings: Recorded, keys: Iterable[str]) -> dict[str, object]:
    """A bundle of an earlier release may lack some of these keys, which then keep their default."""
    return {key: settings[key] for key in keys if key in settings}


def _this_years(key: str, follow_up: FollowUpSettings, current: Settings | None) -> date | Path | None:
    """A date or a file that is new each year: that of the follow-up, or else that of this year's fit."""
    given = getattr(follow_up, key)
    if given is not None:
        return given
    return getattr(current, key, None)
