"""The sections of the IAS 19 report that a commentary may name. This is known before any work is done."""

from sojourn.settings.ias19 import ValueSettings

_OF_ANY_VALUATION = (
    "scope",
    "results",
    "next-year",
    "alternatives",
    "plans",
    "risks",
    "population",
    "method",
    "assumptions",
    "discount-rate",
    "turnover",
    "salaries",
    "promotions",
    "mortality",
    "payments",
    "funding",
    "defined-contribution",
    "data",
    "warnings",
    "disclosures",
)
_OF_A_ROLL_FORWARD = ("roll-forward", "accounts", "french-gaap")
_OF_SENSITIVITIES = ("sensitivities", "estimation-error", "models")


def section_names(settings: ValueSettings) -> list[str]:
    names = list(_OF_ANY_VALUATION)
    if settings.opening_basis:
        names += _OF_A_ROLL_FORWARD
    if settings.sensitivities:
        names += _OF_SENSITIVITIES
    return names
