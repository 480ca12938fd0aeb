"""The covariates along which `--monotone` makes a boosted law only rise, or only fall."""

from collections.abc import Mapping

from sojourn.estimation.workforce.families import messages
from sojourn.estimation.workforce.samples import Sample

# By covariate, 1 if the law may only rise along it, and −1 if it may only fall. Other covariates are free.
Directions = Mapping[str, int]
RISING = 1
FALLING = -1
FREE = 0


def directions_of(sample: Sample, monotone: Mapping[str, str]) -> dict[str, int]:
    """The constraints on this sample's law, out of the setting, whose entries are such as "turnover:age": "down"."""
    directions = {}
    prefix = f"{sample.law}:"
    for key, way in monotone.items():
        if key.startswith(prefix):
            directions[key.removeprefix(prefix)] = RISING if way == "up" else FALLING

    numeric = [feature.name for feature in sample.features if not feature.levels]
    # The fit itself decides whether a law reads the year and pay, so a constraint on them is never a mistake.
    allowed = {*numeric, *sample.frame.columns.intersection(["year", "pay"])}
    for covariate in directions:
        if covariate not in allowed:
            raise messages.unknown_monotone_covariate(sample.law, covariate, numeric)
    return directions
