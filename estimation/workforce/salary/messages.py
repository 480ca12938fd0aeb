"""The errors and notices about salaries."""

from sojourn.bundle.pay_levels import PayLevels
from sojourn.common.errors import InputError
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase


def price_index_missing(year: int) -> InputError:
    text = Phrase(
        "--prices has no index for {year} or {next}, which --real needs.",
        "--prices n'a pas d'indice pour {year} ou {next}, dont --real a besoin.",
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
    apart = Phrase(", with {years} set aside as exceptional", ", hors {years}, exceptionnelles", years=exceptional)
    text = Phrase(
        "Pay has risen by {level:.2%} a year, the median of {n:year|years}{apart}. The salary law carries that "
        "general level forward{net}; pay_level, in a basis, states another.",
        "Les salaires ont augmenté de {level:.2%} par an, médiane de {n:année|années}{apart}. La loi de "
        "salaire reconduit ce niveau général{net} ; pay_level, dans une base, en fixe un autre.",
        level=levels.usual.level,
        n=len(levels.years) - len(exceptional),
        apart=apart if exceptional else "",
        net=Phrase(", net of prices", ", net d'inflation") if real else "",
    )
    return Notice("usual-pay-level", text, "note")


def volatile_pay(noise: float, excess_growth: float) -> Notice:
    text = Phrase(
        "A part of pay comes and goes from year to year, as bonuses do, with a standard deviation of {noise:.1%}. "
        "It would overstate mean growth by {excess:.2%} a year, which is taken off, and the salary law does not "
        "read pay. Fit on base pay if you have it.",
        "Une part du salaire va et vient d'une année à l'autre, comme une prime, avec un écart-type de "
        "{noise:.1%}. Elle majorerait la hausse moyenne de {excess:.2%} par an, qui sont retranchés, et la loi de "
        "salaire ne lit pas le salaire. Ajustez sur le salaire de base si vous l'avez.",
        noise=noise,
        excess=excess_growth,
    )
    return Notice("volatile-pay", text)


def implausible_salaries(model: str, lowest: float, highest: float, observed: float, level: Level) -> Notice:
    text = Phrase(
        "Over forty years, {model} gives careers from {low:.1%} to {high:.1%} a year, against {mean:.1%} "
        "observed. Check its covariates in partial_dependence.csv before valuing with it.",
        "Sur quarante ans, {model} donne des carrières de {low:.1%} à {high:.1%} par an, contre {mean:.1%} "
        "observé. Vérifiez ses variables dans partial_dependence.csv avant d'évaluer avec ce modèle.",
        model=model,
        low=lowest,
        high=highest,
        mean=observed,
    )
    return Notice("implausible-salaries", text, level)
