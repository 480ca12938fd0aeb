"""The sections of the report of a reserve that a commentary may name. This is known before any work is done."""

from sojourn.settings.reserves import ReserveSettings


def section_names(settings: ReserveSettings) -> list[str]:
    names = ["results", "alternatives", "warnings", "assumptions", "cash-flows", "data", "method", "rules"]
    if settings.quantiles:
        names.append("uncertainty")
    if settings.payments:
        names.append("chain-ladder")
    return names
