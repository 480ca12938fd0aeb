"""Messages about the fitted laws of a basis, and the general level of pay rises."""

from collections.abc import Iterable, Sequence

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.simulation.ias19.messages.pieces import where_to_state_pay_level


def law_not_in_bundle(file: str, law: str, laws_held: Iterable[str]) -> InputError:
    text = Phrase(
        "{file} has no {law} law. It has {held}.",
        "{file} n'a pas de loi {law}. Il contient {held}.",
        file=file,
        law=law,
        held=quoted(laws_held),
    )
    return InputError(text, code="basis-law-not-in-bundle", setting="salary_growth" if law == "salary" else law)


def law_is_not_a_model(file: str, law: str) -> InputError:
    text = Phrase(
        "{file}: the law '{law}' is not a model.", "{file} : la loi '{law}' n'est pas un modèle.", file=file, law=law
    )
    return InputError(text, code="law-is-not-a-model", setting="model")


def law_net_of_prices(file: str, law: str) -> InputError:
    text = Phrase(
        "{file}: the law '{law}' is net of prices. Give inflation in the basis, such as 0.02.",
        "{file} : la loi '{law}' est nette d'inflation. Donnez inflation dans la base, par exemple 0.02.",
        file=file,
        law=law,
    )
    return InputError(text, code="law-net-of-prices", setting="inflation")


def promotions_net_of_prices() -> InputError:
    text = Phrase(
        "The pay rises of these promotions are net of prices. Give inflation in place of pay_level.",
        "Les hausses de salaire de ces promotions sont nettes d'inflation. Donnez inflation au lieu de pay_level.",
    )
    return InputError(text, code="promotions-net-of-prices", setting=("inflation", "pay_level"))


def model_without_bundle(law: str) -> InputError:
    text = Phrase(
        "model names a {law} law, but that assumption does not come from a bundle.",
        "model désigne une loi {law}, mais cette hypothèse ne provient pas d'un fichier des lois.",
        law=law,
    )
    return InputError(text, code="model-without-bundle", setting="model")


def pay_level_without_law() -> InputError:
    text = Phrase(
        "pay_level goes with a salary law from a bundle. Here, salary_growth must include it.",
        "pay_level accompagne une loi de salaire issue d'un fichier des lois. Ici, salary_growth doit l'inclure.",
    )
    return InputError(text, code="pay-level-without-law", setting=("pay_level", "salary_growth"))


def law_without_pay_level(file: str) -> InputError:
    text = Phrase(
        "pay_level needs a salary law that knows its general level, and that of {file} does not. Refit it, or remove "
        "pay_level.",
        "pay_level exige une loi de salaire qui connaisse son niveau général, et celle de {file} l'ignore. "
        "Recalibrez-la, ou retirez pay_level.",
        file=file,
    )
    return InputError(text, code="law-without-pay-level", setting="pay_level")


def inflation_unused(*, has_pay_level: bool) -> InputError:
    """`has_pay_level` says that salaries follow a fitted law that knows its general level."""
    if has_pay_level:
        remedy = Phrase(
            "Refit with --prices, or state pay_level in place of inflation.",
            "Recalibrez avec --prices, ou fixez pay_level au lieu de inflation.",
        )
        other_setting = "pay_level"
    else:
        remedy = Phrase("Here, salary_growth must include it.", "Ici, salary_growth doit l'inclure.")
        other_setting = "salary_growth"
    text = Phrase(
        "inflation applies to a salary law fitted with a price index, or net of prices. {remedy}",
        "inflation s'applique à une loi de salaire ajustée avec un indice des prix, ou nette d'inflation. {remedy}",
        remedy=remedy,
    )
    return InputError(text, code="inflation-unused", setting=("inflation", other_setting))


def outside_fitted_range(employees: int) -> Notice:
    text = Phrase(
        "{n:employee is|employees are} outside the range that the laws were fitted on. The rates at the edge of that "
        "range are used.",
        "{n:salarié se situe|salariés se situent} hors du domaine d'ajustement des lois. Les taux appliqués sont ceux "
        "de la borne de ce domaine.",
        n=employees,
    )
    return Notice("outside-range", text)


def promotions_left_out() -> Notice:
    text = Phrase(
        "The salary law leaves promotions out, and no promotion law is used. If employees are promoted, future "
        "pay is understated.",
        "La loi de salaire exclut les promotions, et aucune loi de promotion n'est appliquée. Si des salariés sont "
        "promus, les salaires futurs sont sous-estimés.",
    )
    return Notice("no-promotion", text)


def turnover_reasons(counted: Sequence[str], left_out: Sequence[str]) -> Notice:
    exclusions = Phrase(" It leaves out {reasons}.", " Elle exclut {reasons}.", reasons=cited(left_out))
    text = Phrase(
        "The turnover law of this valuation counts these exits: {reasons}.{left_out}",
        "La loi de turnover retient les motifs de sortie suivants : {reasons}.{left_out}",
        reasons=cited(counted),
        left_out=exclusions if left_out else "",
    )
    return Notice("turnover-reasons", text, "note")


def stated_pay_level(stated: float, usual: float) -> Notice:
    text = Phrase(
        "The general level of pay rises is set at {stated:.2%}, against a usual {usual:.2%} in the past. Both are the "
        "whole mean growth of pay without promotion: individual rises are in them, as well as general ones and "
        "inflation.",
        "Le niveau général des hausses de salaire est fixé à {stated:.2%}, contre {usual:.2%} habituellement observé. "
        "Ces deux taux s'entendent hors promotions, et comprennent l'inflation ainsi que les augmentations générales "
        "et individuelles.",
        stated=stated,
        usual=usual,
    )
    remedy = Phrase("It is the pay_level of the basis.", "Il s'agit de la clé pay_level de la base.")
    return Notice("stated-pay-level", text, "note", remedy=remedy)


def uncertain_pay_level(level: float, margin: float, *, has_inflation: bool) -> Notice:
    """`margin` is two standard errors of the level."""
    text = Phrase(
        "Past years differ too much to settle the general level of pay rises: it is {level:.2%}, give or take "
        "{margin:.2%}.",
        "L'historique est trop irrégulier pour fixer le niveau général des hausses de salaire, estimé à {level:.2%} "
        "à {margin:.2%} près.",
        level=level,
        margin=margin,
    )
    remedy = Phrase(
        "State pay_level {where}.",
        "Fixez pay_level {where}.",
        where=where_to_state_pay_level(has_inflation=has_inflation),
    )
    return Notice("unsure-pay-level", text, "serious", remedy=remedy)
