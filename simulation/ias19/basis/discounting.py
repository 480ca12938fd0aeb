"""Discounting at spot rates. See docs/valuation.md."""

from dataclasses import dataclass, replace

import numpy as np

# Newton's method needs fewer than ten steps here. The limit ends a search that hesitates over the last digit.
_MOST_NEWTON_STEPS = 50


@dataclass(frozen=True, eq=False)
class Curve:
    """Yearly compounded spot rates, linear between maturities and flat beyond them.

    Attributes:
        maturities: In years from the valuation date, in rising order.
        rates: The spot rate of each maturity.
    """

    maturities: np.ndarray
    rates: np.ndarray

    @classmethod
    def flat(cls, rate: float) -> "Curve":
        return cls(maturities=np.zeros(1), rates=np.array([rate]))

    @property
    def is_one_rate(self) -> bool:
        return len(self.rates) == 1

    def force(self, times: np.ndarray) -> np.ndarray:
        """The force of interest of a payment due in `times` years. On a single rate, it is a single number.

            force = log(1 + spot rate),  so that the discount factor is exp(−force × time)

        The spot rate is compounded yearly. It is linear between the maturities of the curve, and flat beyond them. See
        docs/valuation.md.
        """
        if self.is_one_rate:
            return np.log1p(self.rates[0])
        return np.log1p(np.interp(times, self.maturities, self.rates))

    def shifted(self, shift: float) -> "Curve":
        """The curve with `shift` added to every rate."""
        return replace(self, rates=self.rates + shift)

    def later(self, years: float) -> "Curve":
        """The curve, `years` later, under which each future payment keeps its rate."""
        return replace(self, maturities=self.maturities - years)


def period_rate(rate: float, period: float) -> float:
    """The interest that 1 earns in `period` years, at a yearly compounded rate."""
    return (1 + rate) ** period - 1


def equivalent_rate(times: np.ndarray, amounts: np.ndarray, curve: Curve) -> float:
    """The one yearly rate that gives these payments the same present value as the curve.

        Σ amount × (1 + rate)^−time = Σ amount × (1 + spot rate(time))^−time

    If nothing is paid after the valuation date, any rate would do, and the curve's first is given.

    Times are in years. The equation is solved by Newton's method for the force, log(1 + rate); `curve.force` is log(1 +
    spot rate).
    """
    if curve.is_one_rate or not (times @ amounts > 0):
        return float(curve.rates[0])
    # SciPy is slow to load, and a valuation on a single rate does not need it.
    from scipy.optimize import newton

    value_on_the_curve = amounts @ np.exp(-curve.force(times) * times)

    def excess_value(force: float) -> float:
        return (amounts * np.exp(-force * times)).sum() - value_on_the_curve

    def derivative(force: float) -> float:
        return -((amounts * np.exp(-force * times)) @ times)

    # The value is convex in the force, so from the lowest rate Newton's steps rise to the root without passing it.
    # The search goes on until a step changes nothing.
    lowest_force = np.log1p(curve.rates.min())
    force = newton(
        excess_value, lowest_force, derivative, tol=np.finfo(float).tiny, maxiter=_MOST_NEWTON_STEPS, disp=False
    )
    return float(np.expm1(force))
