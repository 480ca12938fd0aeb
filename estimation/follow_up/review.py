"""`follow_up`: from a bundle and later records to a recommendation for each law."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.combining import command_of, settings_of, uses_of
from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress, gravest_first
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.files.sources import Source
from sojourn.settings.base import Settings
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.follow_up import FollowUpSettings
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import WorkforceSettings

_FIXED = ("careers.grids", "careers.entrants")
# For each fit, the settings that say how a file is read, which may change from year to year; then those that say what
# the law measures, which may not.
_KEYS: dict[str, tuple[type[Settings], str, str]] = {
    "maintenance": (
        MaintenanceSettings,
        "open stoppages cause",
        "by method period from_day day_zero_only secondary secondary_risks requalifications by_age min_age max_age",
    ),
    "workforce": (
        WorkforceSettings,
        "full_time_pay turnover_reason categories last_year",
        "covariates categorical closing_month real max_pay_change",
    ),
    "transitions": (TransitionSettings, "states", "frequency terms by origin model law_terms"),
}


@dataclass(frozen=True, eq=False)
class FollowUp(Result):
    """The result of `follow_up`. `table` has a recommendation for each law: keep, refit or untested."""

    table: pd.DataFrame = field(repr=False)
    tables: Mapping[str, pd.DataFrame] = field(repr=False)
    warnings: tuple[str, ...]

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        return "Actual over expected, less 1; for salaries, actual less expected", self.table.set_index("law")[["gap"]]


@dataclass(frozen=True, eq=False)
class Workings:
    result: FollowUp
    bundle: Bundle
    settings: FollowUpSettings
    reasons: Mapping[str, list[Phrase]]
    audits: list[Audit]
    notices: tuple[Notice, ...]


def follow_up_with(
    bundle: Bundle,
    sources: Mapping[str, Sequence[Source]],
    current: Mapping[str, Settings],
    settings: FollowUpSettings,
    progress: Progress,
    lenient: bool = False,
) -> Workings:
    """`sources` and this year's `current` settings are by command. If `lenient`, records that the old laws cannot be
    held against leave them untested.
    """
    from sojourn.estimation.follow_up import judging, observing

    readers: dict[str, Callable[..., observing.Found]] = {
        "maintenance": observing.of_claims,
        "workforce": observing.of_censuses,
        "transitions": observing.of_panel,
    }
    commands, provenance = dict.fromkeys(map(command_of, uses_of(bundle))), provenance_of(bundle)
    if not commands.keys() & sources.keys():
        raise InputError(f"The bundle has laws of {', '.join(commands)}. Give records for at least one of them.")
    found, audits, notices = list[observing.Observed](), list[Audit](), list[Notice]()
    fits: dict[str, list[str]] = {}
    for use in (use for use in uses_of(bundle) if use not in _FIXED):
        fits.setdefault(provenance.fit_of.get(use, command_of(use)), []).append(use)
    for uses in fits.values():
        command = command_of(uses[0])
        observed = [
            observing.Observed(use, Phrase("no records were given for it", "aucune donnée n'est fournie pour elle"))
            for use in uses
        ]
        try:
            if command in sources:
                progress(f"Following up {', '.join(uses)}")
                own = _settings(command, settings_of(bundle, uses[0]), current.get(command), settings, "salary" in uses)
                observed, read, doubts = readers[command](bundle, uses, sources[command], own)
                audits, notices = audits + [each for each in read if each not in audits], notices + doubts
        except InputError as error:
            if not lenient:
                raise
            observed = [observing.Observed(use, Phrase("{why}", "{why}", why=str(error))) for use in uses]
        found += observed
    rows, gaps, drifts, reasons = [], {}, {}, {}
    for each in found:
        use, fitted = each.use, provenance.experience.get(each.use)
        # The laws of one fit share the level, so that a false alarm is as rare for them all as for one.
        tested = sum(command_of(other.use) == command_of(use) for other in found)
        limits = settings.model_copy(update={"level": settings.level / tested})
        gaps[use], drifts[use] = judging.gaps_table(each, fitted, limits), judging.drift_table(fitted, each.now, limits)
        word, reasons[use] = judging.verdict(each, gaps[use], drifts[use], settings)
        figures = gaps[use].reindex([0]).iloc[0][["actual", "expected", "gap"]].astype(float)
        rows.append(
            (use, word, "; ".join(map(str, reasons[use])), each.period, *figures, float(drifts[use]["index"].max()))
        )
        if each.now and (not fitted or fitted.until is None):
            text = Phrase(
                "{law}: the bundle does not date its records. Check that these are not the ones it was fitted on.",
                "{law} : le bundle ne date pas ses données. Vérifiez que celles-ci ne sont pas celles de l'ajustement.",
                law=use,
            )
            notices.append(Notice("undated", text))
    table = pd.DataFrame(
        rows, columns=["law", "recommendation", "reason", "period", "actual", "expected", "gap", "drift"]
    )
    tables = {"recommendations": table, "actual_expected": _stacked(gaps), "drift": _stacked(drifts)}
    ordered, synthetic = (
        gravest_first({str(each): each for each in notices}.values()),
        provenance.synthetic or any(each.synthetic for each in audits),
    )
    result = FollowUp(table, tables, tuple(str(each) for each in ordered if each.level != "note"))._labelled(synthetic)
    return Workings(result, bundle, settings, reasons, audits, ordered)


def _stacked(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    filled = {law: table for law, table in tables.items() if len(table)} or tables
    return pd.concat(filled, names=["law"]).reset_index(level=0).reset_index(drop=True) if filled else pd.DataFrame()


def _settings(
    command: str, recorded: Mapping[str, Any], current: Settings | None, own: FollowUpSettings, with_salary: bool
) -> Settings:
    model, reading, meaning = _KEYS[command]
    latest = dict(current) if current else recorded
    values = {key: latest[key] for key in (*Reading.model_fields, *reading.split()) if key in latest}
    values |= {key: recorded[key] for key in meaning.split() if key in recorded}
    values |= {"real": False} if "real" in values and not with_salary else {}
    for key in {"observed_to", "prices", "grids"} & model.model_fields.keys():
        values[key] = getattr(own, key) or getattr(current, key, None)
        if key != "observed_to" and recorded.get(key) and not values[key] and (key == "grids" or values.get("real")):
            raise InputError(f"The laws of {command} were fitted with {recorded[key]}. Give this year's as {key}.")
    if command == "maintenance" and not values.get("stoppages"):
        values = {key: each for key, each in values.items() if not key.startswith(("secondary", "requalifications"))}
    if command == "transitions" and values.get("model") != "civil-service":
        values["grids"] = None
    return model.parse(values)
