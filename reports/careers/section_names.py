"""The sections of the reports on careers that a commentary may name. This is known before any work is done."""

from sojourn.settings.careers import SimulateSettings, TransitionSettings


def fit_section_names(settings: TransitionSettings) -> list[str]:
    return []


def simulation_section_names(settings: SimulateSettings) -> list[str]:
    return []
