"""Settings of `sojourn value`. Its basis file is in `ias19_basis`, and the plans of that file in `ias19_plans`."""

from pathlib import Path
from typing import Self

from pydantic import model_validator

from sojourn.settings.base import option
from sojourn.settings.flag_values import FlagShare, Values
from sojourn.settings.messages import ias19 as messages
from sojourn.settings.shared_help import MATERIALITY
from sojourn.settings.workforce import CensusReading

# The panels of `--help`.
_VALUATION = "The valuation"
_YEAR = "From last year to this one"


class ValueSettings(CensusReading):
    """What a valuation is given, beside its census. See docs/valuation.md."""

    basis: Path | None = option(None, "The assumptions and plans, in TOML. Required.", metavar="FILE", panel=_VALUATION)
    explain: Values = option(
        (), "Lay out this employee's calculation, year by year. Repeatable.", metavar="EMPLOYEE", panel=_VALUATION
    )
    sensitivities: bool = option(
        True,
        "Revalue under shifted assumptions, each fitted model, and estimation error. With --no-report, it is off "
        "unless given.",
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
    def _check_together(self) -> Self:
        if (self.opening_census or self.movements) and not self.opening_basis:
            raise messages.roll_forward_without_basis()
        return self
