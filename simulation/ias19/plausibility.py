"""Assumptions that are allowed, but more likely a slip of unit or of layout."""

from collections.abc import Iterator, Mapping

import numpy as np

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.tables.keyed_tables import unread_notices
from sojourn.settings.basis import AwardPlan
from sojourn.simulation.age_rates import AgeRates
from sojourn.simulation.ias19.formulas import FEDERAL_AGE
from sojourn.simulation.ias19.loading import LoadedBasis
from sojourn.simulation.mortality import mortality_doubts


def implausible(loaded: LoadedBasis) -> Iterator[Notice]:
    assumptions = loaded.assumptions
    laws, curve = assumptions.laws, assumptions.discount
    tables = [
        (rule.name, rule.rates, most)
        for rule, most in ((laws.growth, 0.1), (laws.turnover, 0.6))
        if isinstance(rule, AgeRates)
    ]
    for name, rates, most in [("discount_rate", curve.rates, 0.1), *tables]:
        if rates.max() > most:
            text = Phrase(
                "{name} reaches {rate:.0%} a year. Check that it is written as a fraction.",
                "{name} atteint {rate:.0%} par an. Vérifiez qu'il est écrit en fraction.",
                name=name,
                rate=rates.max(),
            )
            yield Notice("high-rate", text, "serious")
    if len(curve.rates) > 1 and curve.maturities.min() >= 12:
        text = Phrase(
            "The curve starts at {n:g} years. Check that maturities are in years.",
            "La courbe commence à {n:g} ans. Vérifiez que les maturités sont en années.",
            n=curve.maturities.min(),
        )
        yield Notice("long-curve", text, "serious")
    for plan in assumptions.plans:
        if isinstance(plan.terms, AwardPlan) and any(0 < amount < 10 for amount in plan.terms.amount):
            text = Phrase(
                "The plan '{plan}' has an amount under 10. A thousand is written 1000.",
                "Le régime '{plan}' a un montant inférieur à 10. Mille s'écrit 1000.",
                plan=plan.name,
            )
            yield Notice("small-award", text, "serious")
    age = assumptions.retirement.age
    latest = max(age.values()) if isinstance(age, Mapping) else age or np.inf
    if latest > FEDERAL_AGE and any(plan.formula for plan in loaded.basis.annuity):
        text = Phrase(
            "Deferred federal pensions are due at 62, but are valued from retirement_age, which understates them.",
            "Les pensions fédérales différées sont dues à 62 ans, mais évaluées à partir de retirement_age, ce qui "
            "les sous-estime.",
        )
        yield Notice("late-deferred", text)
    yield from mortality_doubts(assumptions.mortality)
    yield from mortality_doubts(assumptions.annuity_mortality)
    yield from unread_notices(loaded.sources.audits.values())
