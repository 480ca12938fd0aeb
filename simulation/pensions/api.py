"""`pension`: the pensions of given people, in any scheme that has a calculator."""

import datetime
from collections.abc import Mapping, Sequence
from typing import Any, Literal

from sojourn.common.errors import InputError, quoted
from sojourn.common.files import PathLike
from sojourn.common.results import delivered
from sojourn.records.files.sources import Source
from sojourn.settings.pensions import CnraclSettings, OasdiSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.pensions.cases import Pensions
from sojourn.simulation.pensions.cnracl.cases import cnracl_pensions
from sojourn.simulation.pensions.oasdi.cases import oasdi_pensions

CALCULATORS: dict[str, tuple[Any, Any]] = {
    "cnracl": (CnraclSettings, cnracl_pensions),
    "oasdi": (OasdiSettings, oasdi_pensions),
}


@takes_settings(CnraclSettings, OasdiSettings)
def pension(
    scheme: str,
    people: Source,
    *,
    law: Literal[2014, 2023, 2026] | None = None,
    uprate_to: datetime.date | str | None = None,
    wage_growth: float | None = None,
    inflation: float | None = None,
    scenario: PathLike | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Pensions:
    """The pensions of the people in a file or DataFrame. `settings` are the flags of `sojourn pension SCHEME`."""
    settings = chosen_settings(locals(), CnraclSettings, OasdiSettings)
    if scheme not in CALCULATORS:
        raise InputError(f"There is no calculator for '{scheme}'. There are {quoted(CALCULATORS)}.")
    model, calculate = CALCULATORS[scheme]
    workings = calculate(people, model.parse(settings))
    return delivered(workings.result, workings.notices)
