"""The sections of the reports on careers that a commentary may name. This is known before any work is done."""

from sojourn.settings.careers import SimulateSettings, TransitionSettings

# The section of each law of the civil service.
CIVIL_SECTIONS = {
    "state": "positions",
    "invalidity": "invalidity",
    "birth": "births",
    "elsewhere": "other-schemes",
    "grade": "grades",
    "part_time": "part-time",
    "active_category": "active-category",
}
PANEL_SECTION = "results"


def fit_section_names(settings: TransitionSettings) -> list[str]:
    if settings.model == "civil-service":
        return ["data", "method", *CIVIL_SECTIONS.values(), "grids", "entrants", "warnings"]
    return ["data", "method", PANEL_SECTION, "warnings"]


def simulation_section_names(settings: SimulateSettings) -> list[str]:
    """Only the laws tell whether there is a payroll, so its sections may always be named."""
    names = ["data", "assumptions", "payroll", "indices", "states", "warnings"]
    if settings.align:
        names.append("alignment")
    return names
