"""The laws of a bundle, as a valuation reads them. See docs/valuation.md."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, choose_law, companion_of, provenance_of
from sojourn.bundle.combining import settings_of
from sojourn.bundle.companions import OTHER_EXITS
from sojourn.bundle.manifest import Experience
from sojourn.bundle.moves import Moves
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.calendar_arrays import year_positions
from sojourn.common.days import day_number
from sojourn.common.law_names import law_title
from sojourn.common.months import MONTHS_A_YEAR
from sojourn.common.phrases import Text
from sojourn.records.census.staff import Staff
from sojourn.records.tables.keys import Keys
from sojourn.simulation.ias19.basis.matching import Matcher
from sojourn.simulation.ias19.messages import laws as messages
from sojourn.simulation.life_tables.age_rates import EXIT, GROWTH, force_of, shifted_rates

_DECEMBER = 12


class Cells(NamedTuple):
    """Some cells of an array that has a row a person and a column a category."""

    people: np.ndarray
    columns: np.ndarray


@dataclass(frozen=True, eq=False)
class FittedLaw:
    """A law of turnover, salary or promotion, with all that a valuation needs in order to read it.

    Attributes:
        key: Its name in its bundle, such as "turnover.glm".
        file: The name of that bundle.
        law: The model.
        closing_month: The month, from 1 to 12, at whose end the censuses that it was fitted on were taken.
        inflation: The future inflation of the basis, or 0 if it gives none. Only growth net of prices uses it.
        moves: For a promotion law, where promotions lead and with what rise of pay.
        shift: What a sensitivity adds to its yearly rates.
        experience: What the fit recorded of its data.
        pay_level: The general level of future pay rises, inflation included. It is None unless salaries follow a law
            that knows its own level.
        other_exits: For a turnover law, the law of the other exits that forfeit the benefit.
        counts_other_exits: Whether those count as turnover, as they do in one alternative.
    """

    key: str
    file: str
    law: YearlyLaw
    closing_month: int
    inflation: float
    moves: Moves | None = None
    shift: float = 0.0
    experience: Experience | None = None
    pay_level: float | None = None
    other_exits: YearlyLaw | None = None
    counts_other_exits: bool = False

    @property
    def name(self) -> str:
        """What errors and remedies call it."""
        return f"{self.key} ({self.file})"

    @property
    def title(self) -> Text:
        """What a finding or a report calls it."""
        return law_title(self.key)

    @property
    def has_alternatives(self) -> bool:
        """Whether the fit recorded what alternatives need. That of a bundle of format 1 did not."""
        return self.experience is not None and self.experience.alike is not None

    def turnover_reasons(self) -> list[str]:
        """The exit reasons that the fit counted as turnover."""
        if self.experience is None:
            return []
        return self.experience.labels.get("turnover_reason", [])

    def shifted(self, shift: float) -> "FittedLaw":
        """The law under a sensitivity."""
        return replace(self, shift=shift)

    def levels(self) -> dict[str, tuple[str, ...]]:
        """The values that the law knows, for each covariate that is not a number.

        A promotion law knows the categories that its moves name, even if its model does not read the category.
        """
        categories = list(self.law.never)
        if self.moves:
            for move in self.moves.rows:
                categories += [move.origin, move.destination]
        levels = {}
        if categories:
            levels["category"] = tuple(dict.fromkeys(categories))
        for feature in self.law.features:
            if feature.levels:
                levels[feature.name] = feature.levels
        return levels

    def level_codes(
        self, matcher: Matcher, staff: Staff, needed: np.ndarray, categories: np.ndarray
    ) -> dict[str, np.ndarray]:
        """For each of those covariates, the position among the law's levels of each person's value."""
        return {
            covariate: matcher.groups(Keys.of(covariate, levels, literal=True), self, staff, needed, categories)
            for covariate, levels in self.levels().items()
        }

    def covariates(
        self, staff: Staff, level_codes: Mapping[str, np.ndarray], cells: Cells, years: int, salary: np.ndarray
    ) -> pd.DataFrame:
        """What the law reads, `years` after the valuation date, with a row for each cell (person, category).

            year         = the valuation date (2025 on the day of the fit's census of 2025) + years
            age, service = today's + years
            salary       = the cell's projected yearly full-time `salary` / drift^years
            drift        = (1 + the valuation's general level of pay rises) / (1 + the fit's),  or 1 if unknown

        The drift is taken out because the law compares a salary with a mean that grows at the fit's level. Other
        covariates stay as they are today, except the category, which is the cell's. `level_codes` gives, for each coded
        covariate, the position of each cell's value among the law's levels.
        """
        columns = {
            "year": np.full(len(salary), self._census_year(staff) + years),
            "salary": salary / self._pay_drift() ** years,
            "age": staff["age"][cells.people] + years,
            "service": staff["service"][cells.people] + years,
        }
        for feature in self.law.features:
            # The law works out `pay` itself, from the salary and the year.
            if not feature.levels and feature.name not in (*columns, "pay"):
                columns[feature.name] = staff[feature.name][cells.people]
        for covariate, levels in self.levels().items():
            codes = level_codes[covariate][cells.people, cells.columns]
            columns[covariate] = pd.Categorical.from_codes(codes, levels, validate=False)
        return pd.DataFrame(columns, copy=False)

    def _census_year(self, staff: Staff) -> float:
        """The valuation date as the law counts years, to the month: it is 2025 on the day of the census of 2025."""
        end_of_the_day = year_positions(np.array(day_number(staff.date) + 1.0))
        return round(end_of_the_day * MONTHS_A_YEAR - self.closing_month) / MONTHS_A_YEAR

    def _pay_drift(self) -> float:
        """The yearly factor by which the valuation's salaries outgrow the mean pay that the law expects.

        A law reads a salary against the mean of its year, which it projects at the general level of the fit. Another
        general level moves everybody alike, so it is taken out of the salary before the law reads it:

            drift = (1 + the valuation's level) / (1 + the fit's level),  or 1 if either is unknown

        A general level is the mean yearly growth of pay without promotion.
        """
        scale = self.law.pay_scale
        if self.pay_level is None or scale is None or scale.general_level is None:
            return 1.0
        return (1 + self.pay_level) / (1 + scale.general_level)

    def uplift(self, growth: YearlyLaw | Moves) -> float:
        """The factor that takes a fitted growth of pay from the general level that it includes to the valuation's.

            where both levels are known:           (1 + the valuation's level) / (1 + the fit's level)
            otherwise, for growth net of prices:   1 + inflation
            otherwise:                             1

        A general level is the mean yearly growth of pay without promotion. See docs/valuation.md.

        The valuation's level is `self.pay_level`, and the fit's is `growth.level`. Inflation is the yearly rate of the
        basis.
        """
        if self.pay_level is not None and growth.level is not None:
            return (1 + self.pay_level) / (1 + growth.level)
        if growth.real:
            return 1 + self.inflation
        return 1.0

    def rates(self, covariates: pd.DataFrame) -> np.ndarray:
        """The yearly chance, or the yearly growth of pay, that the model gives.

            with `counts_other_exits`:   rate = 1 − (1 − turnover) × (1 − the rate of other exits)

        The other exits are those that also forfeit the benefit, such as dismissals. Rates are fractions, one for each
        row of covariates.
        """
        rates = self.law.predict(covariates)
        if self.counts_other_exits and self.other_exits:
            # Each rate is the one that would hold alone, so the chances of staying multiply.
            return 1 - (1 - rates) * (1 - self.other_exits.predict(covariates))
        return rates

    def force(self, covariates: pd.DataFrame) -> np.ndarray:
        """The log of the yearly factor, with any sensitivity's shift, for each row of covariates.

            turnover and promotion:   log(1 − (rate + shift))
            salary:                   log((1 + rate) × uplift + shift)

        The rate is the model's yearly probability, or growth of pay. A probability of 0 is not shifted, any other is
        kept from 0 to 1, and log(0) is taken as −10,000. The uplift is (1 + the valuation's general level of pay rises)
        / (1 + the fit's). If either is unknown, it is 1 + inflation for a law net of prices, and otherwise 1. See
        docs/valuation.md.
        """
        rates = self.rates(covariates)
        if self.law.target != "growth":
            return force_of(shifted_rates(rates, EXIT, self.shift), EXIT)
        growth = (1 + rates) * self.uplift(self.law) - 1
        return force_of(growth + self.shift, GROWTH)


def fitted_law(
    bundle: Bundle, file: str, law_name: str, model: str | None, inflation: float | None, pay_level: float | None
) -> FittedLaw:
    """The "turnover", "salary" or "promotion" law of a bundle: its retained model, unless `model` names another."""
    provenance = provenance_of(bundle)
    if law_name not in provenance.retained:
        raise messages.law_not_in_bundle(file, law_name, bundle.laws)
    full_name, law = choose_law(bundle, law_name, f"{law_name}.{model}" if model else None, setting="model")
    if not isinstance(law, YearlyLaw):
        raise messages.law_is_not_a_model(file, full_name)
    follows_pay_level = pay_level is not None and law.level is not None
    if law.real and inflation is None and not follows_pay_level:
        raise messages.law_net_of_prices(file, full_name)
    moves = bundle.laws.get("promotion.moves") if law_name == "promotion" else None
    return FittedLaw(
        key=full_name,
        file=file,
        law=law,
        closing_month=settings_of(bundle, law_name).get("closing_month", _DECEMBER),
        inflation=inflation or 0,
        moves=moves if isinstance(moves, Moves) else None,
        experience=provenance.experience.get(law_name),
        pay_level=pay_level,
        other_exits=companion_of(bundle, OTHER_EXITS, YearlyLaw) if law_name == "turnover" else None,
    )
