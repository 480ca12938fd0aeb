"""Settings of `sojourn value`. The assumptions and plans are in its basis file."""

from pathlib import Path
from typing import Self

from pydantic import model_validator

from sojourn.settings.base import MATERIALITY, FlagShare, Values, option
from sojourn.settings.workforce import CensusReading

_VALUATION, _YEAR = "The valuation", "From last year to this one"


class ValueSettings(CensusReading):
    basis: Path | None = option(None, "The assumptions and plans, in TOML. Required.", metavar="FILE", panel=_VALUATION)
    explain: Values = option(
        (), "Lay out this employee's calculation, year by year. Repeatable.", metavar="EMPLOYEE", panel=_VALUATION
    )
    sensitivities: bool = option(
        True,
        "Revalue under shifted assumptions, each fitted model, and estimation error. Off with --no-report.",
        panel=_VALUATION,
    )
    materiality: FlagShare = option(0.03, MATERIALITY, metavar="SHARE", panel=_VALUATION)

    opening_basis: Path | None = option(
        None, "Last year's basis: roll the obligation forward from it.", metavar="FILE", panel=_YEAR
    )
    opening_census: Path | None = option(
        None, "Last year's census, unless CENSUS holds both years.", metavar="FILE", panel=_YEAR
    )
    movements: Path | None = option(
        None, "The year's exits and payments: employee_id, exit_reason, benefit_paid.", metavar="FILE", panel=_YEAR
    )

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if (self.opening_census or self.movements) and not self.opening_basis:
            raise ValueError("--opening-census and --movements need --opening-basis, the assumptions of last year")
        return self
