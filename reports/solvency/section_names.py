"""The sections of the report on solvency that a commentary may name. This is known before any work is done."""

from sojourn.settings.solvency import SolvencySettings


def section_names(settings: SolvencySettings) -> list[str]:
    names = ["results", "scenarios", "warnings", "assumptions", "method", "data"]
    if settings.volatility > 0:
        names.append("random-returns")
    return names
