"""The public function `pension`: the pensions of given people, in any scheme that has a calculator."""

import datetime
from collections.abc import Callable, Mapping, Sequence
from typing import Generic, Literal, NamedTuple, TypeVar

from sojourn.common.files import PathLike
from sojourn.common.results import Origin, delivered
from sojourn.records.files.sources import Sources
from sojourn.settings.pensions import CnraclSettings, OasdiSettings
from sojourn.settings.reading import Reading
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.pensions import messages
from sojourn.simulation.pensions.cases import PensionRun, Pensions
from sojourn.simulation.pensions.cnracl.cases import cnracl_pensions
from sojourn.simulation.pensions.oasdi.cases import oasdi_pensions

SchemeSettings = TypeVar("SchemeSettings", bound=Reading)


class Calculator(NamedTuple, Generic[SchemeSettings]):
    """How the pensions of given people are computed in one scheme.

    Attributes:
        settings: The model of its settings.
        calculate: The function that reads a file of people under those settings, and computes their pensions.
    """

    settings: type[SchemeSettings]
    calculate: Callable[[Sources, SchemeSettings], PensionRun]

    def run(self, people: Sources, chosen: Mapping[str, object]) -> PensionRun:
        """Check the settings that the caller chose, and compute the pensions."""
        return self.calculate(people, self.settings.parse(chosen))


CALCULATORS: dict[str, Calculator[CnraclSettings] | Calculator[OasdiSettings]] = {
    "cnracl": Calculator[CnraclSettings](CnraclSettings, cnracl_pensions),
    "oasdi": Calculator[OasdiSettings](OasdiSettings, oasdi_pensions),
}


@takes_settings(CnraclSettings, OasdiSettings)
def pension(
    scheme: Literal["cnracl", "oasdi"],
    people: Sources,
    *,
    law: Literal[2014, 2023, 2026] | None = None,
    uprate_to: datetime.date | str | None = None,
    wage_growth: float | None = None,
    inflation: float | None = None,
    scenario: PathLike | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    where: str | Sequence[str] = (),
    sheet: str | None = None,
    hidden_rows: Literal["read", "skip"] | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "excel-1904", "sas"] | None = None,
    time_zone: str | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Pensions:
    """Compute the pensions of given people, with each step of the calculation, as `sojourn pension` does.

    `law` and `uprate_to` are for the CNRACL. `wage_growth`, `inflation` and `scenario` are for US Social Security.
    See docs/pensions.md.

    Args:
        scheme: "cnracl" for French territorial and hospital civil servants, or "oasdi" for US Social Security.
        people: A file or a DataFrame. The CNRACL takes a row a person, and US Social Security a row for each person
            and year of earnings.

    Returns:
        A `Pensions`, whose `table` has a row a person.

    Example:
        She has 150 quarters of service, and 157 in all schemes, where 167 are required. Her pension is
        30,000 × 75% × 150/167 × (1 − 10 × 1.25%).

        >>> import pandas as pd
        >>> person = {
        ...     "person_id": "A",
        ...     "birth_date": "1958-03-01",
        ...     "pension_date": "2020-03-01",
        ...     "reference_pay": 30_000,
        ...     "service_quarters": 150,
        ...     "all_scheme_quarters": 157,
        ... }
        >>> result = pension("cnracl", pd.DataFrame([person]))
        >>> result.table[["required_quarters", "decote_quarters", "annual_pension"]]
           required_quarters  decote_quarters  annual_pension
        0                167               10        17683.38
    """
    settings = chosen_settings(locals(), CnraclSettings, OasdiSettings)
    if scheme not in CALCULATORS:
        raise messages.unknown_calculator(scheme, CALCULATORS)
    run = CALCULATORS[scheme].run(people, settings)
    return delivered(run.result, run.notices, Origin(scheme, run, run.settings))
