"""The public function `value`."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Literal

from sojourn.common.notices import quiet
from sojourn.common.results import Origin, delivered
from sojourn.records.files.sources import Source, Sources
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.ias19.basis.loading import BasisSource
from sojourn.simulation.ias19.messages import roll_forward as messages
from sojourn.simulation.ias19.valuation import Valuation, value_with
from sojourn.simulation.ias19.year.opening_inputs import OpeningInputs


@takes_settings(ValueSettings)
def value(
    census: Sources,
    basis: BasisSource,
    *,
    full_time_pay: bool = False,
    salary_months: float | None = None,
    explain: Sequence[str] | str = (),
    sensitivities: bool = True,
    materiality: float = 0.03,
    opening_basis: BasisSource | None = None,
    opening_census: Sources | None = None,
    movements: Source | None = None,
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
) -> Valuation:
    """Value the retirement indemnities, long-service awards and pensions of a census under IAS 19.

    With `opening_basis`, the obligation is also rolled forward from last year's, and taken into the accounts. That
    basis may be a dictionary too, and `opening_census` and `movements` may be DataFrames. See docs/valuation.md and
    docs/roll-forward.md.

    Args:
        census: A file or a DataFrame, with a row for each employee or former employee; or a list of them,
            such as one for each company.
        basis: The assumptions and the plans: a TOML file, or a dictionary of the same keys. In a dictionary,
            `turnover`, `salary_growth` and `promotion` may be a Bundle, which must be the same for all three.

    Returns:
        The obligation in all and by person, with every table that `sojourn value` writes.

    Example:
        An employee of 62, with 18 years of service, will retire at 64 with 20. The metallurgy scale then gives 3 months
        of pay, of which 18/20 are earned: 3 × 3,000 × 1.02² × 0.95² / 1.03² × 18/20 = 7,168.99.

        >>> import pandas as pd
        >>> census = pd.DataFrame(
        ...     [{"employee_id": "A", "birth_date": "1963-12-31", "hire_date": "2007-12-31", "salary": 36_000}]
        ... )
        >>> basis = {
        ...     "valuation_date": "2025-12-31",
        ...     "discount_rate": 0.03,
        ...     "salary_growth": 0.02,
        ...     "turnover": 0.05,
        ...     "mortality": "none",
        ...     "retirement_age": 64,
        ...     "scale": "metallurgie",
        ...     "employer_charges": 0,
        ... }
        >>> round(value(census, basis).total, 2)
        7168.99
    """
    chosen = chosen_settings(locals(), ValueSettings)
    # The settings model holds these as paths, which is all that a flag can give. Here they may be in memory.
    files = {name: chosen.pop(name, None) for name in ("basis", "opening_basis", "opening_census", "movements")}
    paths = {name: Path(file) for name, file in files.items() if isinstance(file, str | Path)}
    settings = ValueSettings.parse(chosen).model_copy(update=paths)

    opening = None
    if opening_basis is not None:
        opening = OpeningInputs(basis=opening_basis, census=opening_census, movements=movements)
    elif opening_census is not None or movements is not None:
        raise messages.opening_basis_needed()

    run = value_with(census, basis, settings, quiet, opening)
    if opening:
        # Which sections a commentary may name is told from the settings, even where that basis was in memory.
        settings = settings.model_copy(update={"opening_basis": Path(run.bases[1].name)})
    return delivered(run.result, run.notices, Origin("value", run, settings))
