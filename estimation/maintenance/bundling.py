"""The bundle of a maintenance fit."""

from dataclasses import replace

from sojourn.bundle.archive import Bundle, make_bundle
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.manifest import Provenance, StoredNotice
from sojourn.estimation.follow_up.experience import of_claims
from sojourn.estimation.maintenance.causes import passage_rates
from sojourn.estimation.maintenance.workings import Workings


def duration_laws(workings: Workings) -> dict[str, DurationLaw]:
    """The raw law, then the graduated one, then the one by age. The last of them is retained for reserves."""
    settings, graduations = workings.settings, workings.graduations
    raw = {segment: fit.raw.curve for segment, fit in workings.segments.items()}
    if (cause := workings.claims.invalidity) is not None:
        raw = {
            key: replace(raw[key], passage=passage_rates(fit.spells, fit.raw, cause))
            for key, fit in workings.segments.items()
        }
    versions = {
        "raw": (raw, settings.method),
        "graduated": ({key: each.all_ages.curve for key, each in graduations.items()}, str(settings.graduation)),
        "by_age": ({key: each.by_age.curve for key, each in graduations.items() if each.by_age}, "whittaker by age"),
    }
    return {
        f"maintenance.{name}": DurationLaw(settings.by, curves, method, settings.period)
        for name, (curves, method) in versions.items()
        if curves
    }


def maintenance_bundle(workings: Workings, parent: Bundle | None) -> Bundle:
    settings = workings.settings
    exact = settings.method == "exact" and settings.graduation != "moving-average"
    audits = [workings.claims.audit, *([workings.reference.table.audit] if workings.reference else [])]
    audits += workings.study.audits if workings.study else ()
    untested = [StoredNotice.of(notice) for notice in workings.calendar.untested]
    experience = of_claims(workings.claims, None if exact else workings.retained)
    provenance = Provenance.of_fit(
        "maintenance",
        settings,
        parent.digest if parent else None,
        ["numpy", "pandas", "pyarrow", "scipy"],
        [audit.recorded() for audit in audits],
        {"maintenance": list(workings.laws)[-1]},
        workings.notices,
        {"maintenance": experience.model_copy(update={"untested": untested})},
    )
    return make_bundle({**workings.laws, **workings.calendar.laws}, provenance)
