"""The bundle of a maintenance fit: its laws, and where they come from. See docs/bundle.md."""

from dataclasses import replace

from sojourn.bundle.archive import Bundle, make_bundle
from sojourn.bundle.curves import Curve
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.manifest import Provenance, StoredNotice
from sojourn.common.segments import Segment
from sojourn.estimation.maintenance.causes import passage_rates
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.recorded_experience import claims_experience
from sojourn.records.audit import Audit

# The libraries whose versions the bundle records, since they bear on its figures.
_LIBRARIES = ["numpy", "pandas", "pyarrow", "scipy"]


def duration_laws(details: FitDetails) -> dict[str, DurationLaw]:
    """The raw law, then the graduated one and the one by age if they were fitted. The last is retained for reserves."""
    settings = details.settings
    laws = {"maintenance.raw": DurationLaw(settings.by, _raw_curves(details), settings.method, settings.period)}
    all_ages = {}
    by_age = {}
    for segment, graduation in details.graduations.items():
        all_ages[segment] = graduation.all_ages.curve
        if graduation.by_age:
            by_age[segment] = graduation.by_age.curve
    if all_ages:
        laws["maintenance.graduated"] = DurationLaw(settings.by, all_ages, str(settings.graduation), settings.period)
    if by_age:
        laws["maintenance.by_age"] = DurationLaw(settings.by, by_age, "whittaker by age", settings.period)
    return laws


def _raw_curves(details: FitDetails) -> dict[Segment, Curve]:
    """The raw curve of each segment, with its passages into invalidity if the claims have some."""
    invalidity = details.claims.invalidity
    curves = {}
    for segment, fit in details.segments.items():
        if invalidity is None:
            curves[segment] = fit.raw.curve
        else:
            curves[segment] = replace(fit.raw.curve, passage=passage_rates(fit.spells, fit.raw, invalidity))
    return curves


def maintenance_bundle(details: FitDetails, parent: Bundle | None) -> Bundle:
    """The laws of a fit, with their settings, inputs and warnings, and the experience that a follow-up needs."""
    settings = details.settings
    # The other methods do not give back the exits of their own data, so a follow-up needs to know by how much.
    reproduces_exits = settings.method == "exact" and settings.graduation != "moving-average"
    experience = claims_experience(details.claims, None if reproduces_exits else details.retained)
    untested = [StoredNotice.of(notice) for notice in details.calendar.untested]
    provenance = Provenance.of_fit(
        "maintenance",
        settings,
        parent.digest if parent else None,
        _LIBRARIES,
        [audit.recorded() for audit in _input_audits(details)],
        {"maintenance": details.retained_name},
        details.notices,
        {"maintenance": experience.model_copy(update={"untested": untested})},
    )
    return make_bundle({**details.laws, **details.calendar.laws}, provenance)


def _input_audits(details: FitDetails) -> list[Audit]:
    """The account of each file that the fit read."""
    audits = [details.claims.audit]
    if details.reference:
        audits.append(details.reference.table.audit)
    if details.dossier:
        audits.extend(details.dossier.audits)
    return audits
