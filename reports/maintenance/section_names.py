"""The sections of the report and of the dossier that a commentary may name. This is known before any work is done."""

from sojourn.settings.maintenance import MaintenanceSettings


def section_names(settings: MaintenanceSettings) -> list[str]:
    return []
