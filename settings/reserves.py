"""Settings of `sojourn reserve`."""

from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from sojourn.common.days import YEAR
from sojourn.settings.base import Repeated, option
from sojourn.settings.flag_values import CommaList, Day, FlagShare, Pairs, Rate, Values
from sojourn.settings.reading import Reading
from sojourn.settings.shared_help import MATERIALITY, PILED_ENDS, TABLE_MONTH

Probability = Annotated[float, Field(gt=0, lt=1)]
Quantiles = Annotated[tuple[Probability, ...], CommaList, Repeated()]

# The panels of `--help`.
_BASIS = "The valuation"
_BENEFITS = "Benefits"
_INVALIDITY = "Invalidity"
_PRUDENCE = "Prudence and checks"


class ReserveSettings(Reading):
    """How open claims are valued on a maintenance law. See docs/reserves.md."""

    date: Day = option(..., "Valuation date; claims are valued at the end of that day.", metavar="DATE", panel=_BASIS)
    rate: Rate = option(..., "Yearly discount rate, as a fraction.", metavar="RATE", panel=_BASIS)
    law: str | None = option(
        None,
        "The law to use, where the bundle holds several. By default, the retained one.",
        metavar="NAME",
        panel=_BASIS,
    )
    fallback: Pairs = option(
        {},
        "Value a claim whose COLUMN has a value unknown to the law as if it had VALUE. Repeatable.",
        metavar="COLUMN=VALUE",
        panel=_BASIS,
    )
    open: Values = option((), "An exit reason that means still open. Repeatable.", metavar="VALUE", panel=_BASIS)
    piled_ends: Literal["open", "closed"] | None = option(None, PILED_ENDS, panel=_BASIS)
    adopt: Annotated[tuple[Literal["late-closures", "trend"], ...], CommaList, Repeated()] = option(
        (), "Make these alternatives part of the reserve: late-closures, trend.", metavar="A,B", panel=_BASIS
    )
    materiality: FlagShare = option(0.03, MATERIALITY, metavar="SHARE", panel=_BASIS)
    table_month: float = option(YEAR / 12, TABLE_MONTH, metavar="DAYS", panel=_BASIS, ge=28, le=31)

    benefits: Path | None = option(
        None,
        "Benefit levels by seniority: civil-service, civil-service-secondary, or your own file.",
        metavar="NAME|FILE",
        panel=_BENEFITS,
    )
    deductible: int = option(
        0, "Unpaid first days, for claims with no paid_from.", metavar="DAYS", panel=_BENEFITS, ge=0, le=36_600
    )
    max_days: int | None = option(
        None, "Last day of a claim that is paid.", metavar="DAY", panel=_BENEFITS, ge=1, le=36_600
    )
    age_limit: float | None = option(
        None, "Age at which all benefits stop.", metavar="AGE", panel=_BENEFITS, ge=40, le=80
    )
    revaluation: Rate = option(0.0, "Yearly growth of benefits, as a fraction.", metavar="RATE", panel=_BENEFITS)

    invalidity: Path | None = option(
        None, "Value pending and current invalidity on this table, by age and year.", metavar="FILE", panel=_INVALIDITY
    )
    passage: Path | None = option(
        None, "Passages into invalidity that go with a supplied maintenance table.", metavar="FILE", panel=_INVALIDITY
    )

    margin: float = option(
        0.0, "Prudence margin on reserves, as a fraction.", metavar="SHARE", panel=_PRUDENCE, ge=0, le=1
    )
    quantiles: Quantiles = option(
        (), "Give these quantiles of the total, such as 0.75,0.995.", metavar="P,Q", panel=_PRUDENCE
    )
    simulations: int = option(
        2000, "Simulations behind the quantiles.", metavar="N", panel=_PRUDENCE, ge=100, le=100_000
    )
    seed: int = option(0, "Seed of the simulations.", metavar="N", panel=_PRUDENCE, ge=0)
    payments: Path | None = option(
        None, "Past payments, for a chain-ladder cross-check.", metavar="FILE", panel=_PRUDENCE
    )
