"""The errors and notices about salaries."""

from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.errors import InputError
from sojourn.common.law_names import model_title
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase


def price_index_missing(year: int) -> InputError:
    text = Phrase(
        "--prices has no index for {year} or {next}, which --real needs.",
        "--prices ne donne pas l'indice de {year} ou de {next}, nécessaire avec --real.",
        year=str(year),
        next=str(year + 1),
    )
    return InputError(text, code="price-index-missing", setting=("prices", "real"))


def usual_pay_level(levels: PayLevels, real: bool) -> Notice:
    """The note on the level that the salary law carries forward, with the years that it leaves out."""
    exceptional = [
        Phrase("{year} ({level:.1%})", "{year} ({level:.1%})", year=str(pay_year.year), level=pay_year.level)
        for pay_year in levels.years
        if pay_year.exceptional
    ]
    apart = Phrase(
        ", with {years} set aside as exceptional", " (hors exercices exceptionnels : {years})", years=exceptional
    )
    text = Phrase(
        "Pay has risen by {level:.2%} a year, the median of {n:year|years}{apart}. The salary law is set on "
        "that general level{net}.",
        "Les salaires ont progressé de {level:.2%} par an, en médiane sur {n:exercice|exercices}{apart}. La loi "
        "d'évolution des salaires est calée sur ce niveau général{net}.",
        level=levels.usual.level,
        n=len(levels.years) - len(exceptional),
        apart=apart if exceptional else "",
        net=Phrase(", net of prices", ", net d'inflation") if real else "",
    )
    remedy = Phrase(
        "In a basis, pay_level states another.", "Dans le fichier d'hypothèses, pay_level permet d'en fixer un autre."
    )
    return Notice("usual-pay-level", text, "note", remedy=remedy)


def volatile_pay(noise: float, excess_growth: float) -> Notice:
    text = Phrase(
        "A part of pay comes and goes from year to year, as bonuses do, with a standard deviation of {noise:.1%}. "
        "It would overstate mean growth by {excess:.2%} a year, which is taken off, and the salary law does not "
        "depend on the level of pay.",
        "La rémunération comporte une part variable non récurrente, de type prime, d'écart-type {noise:.1%}. Celle-ci "
        "majorerait l'évolution moyenne de {excess:.2%} par an : ce biais est corrigé, et le niveau de salaire est "
        "exclu des variables explicatives de la loi.",
        noise=noise,
        excess=excess_growth,
    )
    remedy = Phrase("Fit on base pay if you have it.", "Ajustez la loi sur le salaire de base, s'il est disponible.")
    return Notice("volatile-pay", text, remedy=remedy)


def implausible_salaries(model: str, lowest: float, highest: float, observed: float, level: Level) -> Notice:
    """`lowest` and `highest` are the extremes of the mean yearly growth over a career."""
    text = Phrase(
        "Projected over forty years, one model of salaries ({model}) gives careers that grow by {low:.1%} to "
        "{high:.1%} a year, against {mean:.1%} observed.",
        "Projeté sur quarante ans, un modèle d'évolution des salaires ({model}) conduit à des progressions de carrière "
        "de {low:.1%} à {high:.1%} par an, pour une moyenne observée de {mean:.1%}.",
        model=model_title(model),
        low=lowest,
        high=highest,
        mean=observed,
    )
    remedy = Phrase(
        "Check the covariates of {model} in partial_dependence.csv before valuing with it.",
        "Vérifiez les variables de {model} dans partial_dependence.csv avant de l'utiliser dans une évaluation.",
        model=model,
    )
    return Notice("implausible-salaries", text, level, remedy)
