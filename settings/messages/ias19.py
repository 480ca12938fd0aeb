"""Refusals of the settings of `sojourn value`, and of its basis and plans."""

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase


def roll_forward_without_basis() -> InputError:
    text = Phrase(
        "--opening-census and --movements need --opening-basis, the assumptions of last year",
        "--opening-census et --movements demandent --opening-basis, les hypothèses de l'exercice précédent",
    )
    return InputError(text, code="setting-needs-another", setting=("opening_census", "movements", "opening_basis"))


def not_a_retirement_age() -> InputError:
    text = Phrase(
        'write an age from 45 to 80, one per category, or "full-rate"',
        'écrivez un âge de 45 à 80, un par catégorie, ou "full-rate"',
    )
    return InputError(text, code="invalid-age")


def not_a_career_start_age() -> InputError:
    text = Phrase("write an age from 14 to 45", "écrivez un âge de 14 à 45")
    return InputError(text, code="invalid-age")


def not_a_sensitivity_shift() -> InputError:
    text = Phrase(
        "write a fraction up to 0.1, such as 0.005 for half a point",
        "écrivez une fraction d'au plus 0.1, par exemple 0.005 pour un demi-point",
    )
    return InputError(text, code="invalid-shift")


def not_an_accrual_rate() -> InputError:
    text = Phrase(
        "write a fraction up to 0.1, such as 0.015 for 1.5%",
        "écrivez une fraction d'au plus 0.1, par exemple 0.015 pour 1,5 %",
    )
    return InputError(text, code="invalid-rate")


def not_an_accrual_age() -> InputError:
    text = Phrase(
        "write whole ages from 40 to 80, such as {example}",
        "écrivez des âges entiers de 40 à 80, par exemple {example}",
        example="{ 55 = 0.02 }",
    )
    return InputError(text, code="invalid-age")


def awards_do_not_match_service() -> InputError:
    text = Phrase(
        "give one amount, or one number of months, for each length of service",
        "donnez un montant, ou un nombre de mois, pour chaque ancienneté",
    )
    return InputError(text, code="awards-do-not-match", setting=("amount", "months", "service"))


def award_service_twice() -> InputError:
    text = Phrase("a length of service is given twice", "une ancienneté est donnée deux fois")
    return InputError(text, code="given-twice", setting="service")


def accrual_or_formula() -> InputError:
    text = Phrase("give one of accrual and formula", "donnez soit accrual, soit formula")
    return InputError(text, code="accrual-or-formula", setting=("accrual", "formula"))


def model_without_law() -> InputError:
    text = Phrase(
        "model must name the law too, as in model = {example}",
        "model doit aussi nommer la loi, comme dans model = {example}",
        example='{ turnover = "glm" }',
    )
    return InputError(text, code="model-without-law", setting="model")


def zero_age_in_basis() -> InputError:
    text = Phrase(
        "zero_age is a setting of the fit: give it to sojourn workforce, or under [workforce]",
        "zero_age est un paramètre de l'ajustement : donnez-le à sojourn workforce, ou sous [workforce]",
    )
    return InputError(text, code="misplaced-setting", setting="zero_age")


def no_plan() -> InputError:
    text = Phrase(
        "there is no plan. Give scale, or an [[indemnity]], [[award]] or [[annuity]] table",
        "il n'y a aucun régime. Donnez scale, ou une table [[indemnity]], [[award]] ou [[annuity]]",
    )
    return InputError(text, code="no-plan", setting=("scale", "indemnity", "award", "annuity"))


def scale_and_indemnities() -> InputError:
    text = Phrase(
        "give scale or [[indemnity]] tables, not both", "donnez scale ou des tables [[indemnity]], mais pas les deux"
    )
    return InputError(text, code="conflicting-settings", setting=("scale", "indemnity"))


def indemnity_term_without_scale(key: str) -> InputError:
    text = Phrase(
        "{key} goes with scale: write it in each [[indemnity]] table",
        "{key} va avec scale : écrivez-le dans chaque table [[indemnity]]",
        key=key,
    )
    return InputError(text, code="misplaced-setting", setting=(key, "scale", "indemnity"))


def pay_level_and_inflation() -> InputError:
    text = Phrase(
        "give pay_level or inflation, not both: pay_level includes inflation",
        "donnez pay_level ou inflation, mais pas les deux : pay_level comprend l'inflation",
    )
    return InputError(text, code="conflicting-settings", setting=("pay_level", "inflation"))


def funding_without_assets() -> InputError:
    text = Phrase(
        "[funding] needs assets, their market value, under [accounts]",
        "[funding] demande assets, la valeur de marché des actifs, sous [accounts]",
    )
    return InputError(text, code="setting-needs-another", setting=("funding", "accounts"))


def savings_without_annuity() -> InputError:
    text = Phrase(
        "[defined_contribution] needs an [[annuity]] plan to be compared with",
        "[defined_contribution] demande un régime [[annuity]] auquel se comparer",
    )
    return InputError(text, code="setting-needs-another", setting=("defined_contribution", "annuity"))


def age_shift_without_table() -> InputError:
    text = Phrase("annuity_age_shift needs annuity_mortality", "annuity_age_shift demande annuity_mortality")
    return InputError(text, code="setting-needs-another", setting=("annuity_age_shift", "annuity_mortality"))


def full_rate_only() -> InputError:
    text = Phrase(
        'long_careers and pension_law need retirement_age = "full-rate"',
        'long_careers et pension_law demandent retirement_age = "full-rate"',
    )
    return InputError(text, code="setting-needs-another", setting=("long_careers", "pension_law", "retirement_age"))


def plan_names_repeat() -> InputError:
    text = Phrase(
        "give each plan a name of its own, other than 'total'",
        "donnez à chaque régime un nom distinct, autre que 'total'",
    )
    return InputError(text, code="plan-names-repeat")
