"""The errors and warnings of a reserve about its law, and about supplied tables."""

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

# The choice of the law


def passage_with_a_bundle() -> InputError:
    text = Phrase(
        "--passage goes with a supplied maintenance table. A bundle has passages if fitted with --causes.",
        "--passage accompagne une table de maintien externe. Un fichier des lois contient les passages s'il est "
        "calibré avec --causes.",
    )
    return InputError(text, code="passage-with-bundle", setting="passage")


def no_recent_law() -> InputError:
    text = Phrase(
        "--law recent: the bundle has no law weighted to recent years. Refit with --half-life 1 if the claims have "
        "dates, or remove --law.",
        "--law recent : le fichier des lois n'a pas de loi pondérée en faveur des années récentes. Recalibrez avec "
        "--half-life 1 si les sinistres sont datés, ou retirez --law.",
    )
    return InputError(text, code="no-recent-law", setting=("half_life", "law"))


def not_a_duration_law(name: str) -> InputError:
    text = Phrase("The law '{name}' is not a duration law.", "La loi '{name}' n'est pas une loi de durée.", name=name)
    return InputError(text, code="not-a-duration-law", setting="law")


def recent_law_with_trend() -> InputError:
    text = Phrase(
        "--law recent and --adopt trend are two ways to follow one trend. Give only one.",
        "--law recent et --adopt trend sont deux façons de suivre une même tendance. N'en donnez qu'une.",
    )
    return InputError(text, code="recent-law-with-trend", setting=("law", "adopt"))


# Supplied tables


def law_with_a_table(file: str) -> InputError:
    text = Phrase(
        "--law chooses among the laws of a bundle, and {file} is a table.",
        "--law choisit parmi les lois d'un fichier des lois, or {file} est une table.",
        file=file,
    )
    return InputError(text, code="law-with-table", setting="law")


def passage_without_invalidity() -> InputError:
    text = Phrase("--passage has no effect without --invalidity.", "--passage est sans effet sans --invalidity.")
    return InputError(text, code="passage-without-invalidity", setting=("invalidity", "passage"))


def passage_months_differ(passage_file: str, given: int, maintenance_file: str, needed: int) -> InputError:
    text = Phrase(
        "{passages} has {given} months, and {survivors} needs {needed}: column k holds the passages between survivors "
        "k and k + 1.",
        "{passages} a {given} mois, et {survivors} en demande {needed} : la colonne k compte les passages entre les "
        "effectifs k et k + 1.",
        passages=passage_file,
        given=str(given),
        survivors=maintenance_file,
        needed=str(needed),
    )
    return InputError(text, code="passage-months-differ", setting="passage")


def more_passages_than_claims(file: str) -> InputError:
    text = Phrase(
        "{file} has more passages than claims. Is it the passage table?",
        "{file} a plus de passages que de sinistres. Est-ce bien la table de passage ?",
        file=file,
    )
    return InputError(text, code="more-passages-than-claims", setting="passage")


def passages_out_of_one(file: str, survivors: str, radix: float) -> InputError:
    text = Phrase(
        "{file} gives passages as fractions, while {survivors} counts survivors out of {radix:,.0f}. Multiply each by "
        "{radix:,.0f}; or, if they are monthly rates, by the survivors of the same age and month.",
        "{file} donne les passages en fractions, alors que {survivors} compte le maintien sur {radix:,.0f}. "
        "Multipliez-les par {radix:,.0f} ; ou, si ce sont des taux mensuels, par le maintien du même âge et du même "
        "mois.",
        file=file,
        survivors=survivors,
        radix=radix,
    )
    return InputError(text, code="passages-out-of-one", setting="passage")


def few_passages(file: str, survivors: str, radix: float, most: float) -> Notice:
    """`file` is the passage table, and `survivors` the maintenance table, which starts from `radix` claims."""
    text = Phrase(
        "In the passage table, no age has more than {most:.3g} passages, for the {radix:,.0f} claims of the "
        "maintenance table. If they are out of another number, such as 100, pending invalidity is far too low.",
        "La table de passage ne compte à aucun âge plus de {most:.3g} passages, pour un effectif initial de "
        "{radix:,.0f} dans la table de maintien. Si elle est exprimée sur une autre base, par exemple 100, "
        "l'invalidité en attente est fortement sous-estimée.",
        radix=radix,
        most=most,
    )
    remedy = Phrase(
        "Put {file} and {survivors} out of the same number.",
        "Exprimez {file} et {survivors} sur la même base.",
        file=file,
        survivors=survivors,
    )
    return Notice("few-passages", text, "serious", remedy)


def passages_exceed_exits(file: str, cells: int) -> Notice:
    text = Phrase(
        "In the passage table, passages exceed the month's exits in {n:cell|cells}. The table is used as it stands.",
        "Dans la table de passage, les passages excèdent les sorties du mois dans {n:cellule|cellules}. La table est "
        "utilisée en l'état.",
        n=cells,
    )
    return Notice("passages-exceed-exits", text, remedy=Phrase("Check {file}.", "Vérifiez {file}.", file=file))


# Invalidity


def annuities_stop_with_table(file: str, last_age: int) -> Notice:
    text = Phrase(
        "Invalidity annuities stop at {age}, where their table does.",
        "Les rentes d'invalidité sont arrêtées à {age} ans, dernier âge de leur table.",
        age=last_age,
    )
    remedy = Phrase(
        "If they run longer than {file}, give --age-limit.",
        "Si elles sont servies au-delà du terme de {file}, indiquez --age-limit.",
        file=file,
    )
    return Notice("invalidity-age", text, remedy=remedy)


def invalidity_table_extended(file: str, last_age: int, age_limit: float) -> Notice:
    """The age limit is past the table's last age."""
    text = Phrase(
        "The invalidity table stops at age {age}. Each row goes on at its last yearly rate up to {limit}.",
        "La table de maintien en invalidité s'arrête à {age} ans. Elle est prolongée jusqu'à {limit} ans au dernier "
        "taux de sortie annuel de chaque âge d'entrée.",
        age=last_age,
        limit=age_limit,
    )
    remedy = Phrase(
        "Replace {file} with a longer table, if there is one.",
        "Remplacez {file} par une table plus longue, s'il en existe une.",
        file=file,
    )
    return Notice("invalidity-extended", text, remedy=remedy)
