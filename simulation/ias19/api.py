"""The public function `value`."""

from collections.abc import Mapping, Sequence
from typing import Literal

from sojourn.common.files import PathLike
from sojourn.common.notices import quiet
from sojourn.common.results import delivered
from sojourn.records.files.sources import Source
from sojourn.settings.ias19 import ValueSettings
from sojourn.settings.signatures import chosen_settings, takes_settings
from sojourn.simulation.ias19.loading import BasisSource
from sojourn.simulation.ias19.valuation import Valuation, value_with


@takes_settings(ValueSettings)
def value(
    census: Source,
    basis: BasisSource,
    *,
    full_time_pay: bool = False,
    explain: Sequence[str] | str = (),
    sensitivities: bool = True,
    materiality: float = 0.03,
    opening_basis: PathLike | None = None,
    opening_census: PathLike | None = None,
    movements: PathLike | None = None,
    column: Mapping[str, str] | Sequence[str] | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    date_order: Literal["dmy", "mdy", "ymd"] | None = None,
    century_start: int | None = None,
    date_origin: Literal["excel", "sas"] | None = None,
    decimal: Literal["point", "comma"] | None = None,
    blank_segment: str | None = None,
    max_rejected: float = 0.01,
) -> Valuation:
    """Value a census, a file or a DataFrame, on a basis: a TOML file, or a dictionary of the same keys.

    In a dictionary, `turnover` and `salary_growth` may be a bundle.

    `settings` are the flags of `sojourn value`, with underscores. `opening_basis` may be a dictionary too, and
    `opening_census` and `movements` DataFrames.
    """
    settings = chosen_settings(locals(), ValueSettings)
    settings.pop("basis", None)
    given = {
        key: settings[key] for key in ("opening_basis", "opening_census", "movements") if settings.get(key) is not None
    }
    workings = value_with(census, basis, ValueSettings.parse(settings | dict.fromkeys(given, "given")), quiet, given)
    return delivered(workings.result, workings.notices)
