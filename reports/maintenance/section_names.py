"""The sections of the report and of the dossier that a commentary may name. This is known before any work is done."""

from sojourn.settings.maintenance import MaintenanceSettings

_OF_ANY_REPORT = (
    "warnings",
    "results",
    "data",
    "method",
    "confidentiality",
    "raw-laws",
    "raw-checks",
    "causes",
    "calendar",
)
_OF_A_DOSSIER = (
    "purpose", "cover", "rules", "checks", "description", "segmentation", "validation", "back-test", "reference",
    "prudence", "conditions", "limits", "follow-up",
)  # fmt: skip


def section_names(settings: MaintenanceSettings) -> list[str]:
    names = list(_OF_ANY_REPORT)
    if settings.graduation:
        names.append("graduation")
    if settings.dossier:
        names += _OF_A_DOSSIER
    return names
