"""The errors and warnings of `diff`, in English and in French."""

from collections.abc import Iterable

from sojourn.common.errors import InputError
from sojourn.common.law_names import law_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined, labelled

# These errors only mean that the measure does not depend on the laws, so they never stop a comparison.
NOTHING_TO_PRICE = ("no-law-to-price", "basis-takes-no-law")
# As they follow "the change in", or « le changement ».
_LAWS_OF_COMMAND = {
    "maintenance": Phrase("the maintenance laws", "des lois de maintien"),
    "workforce": Phrase("the laws of turnover and pay", "des lois de turnover et de salaires"),
    "transitions": Phrase("the career laws", "des lois de carrière"),
}


def census_without_basis() -> InputError:
    text = Phrase("census and basis go together.", "census et basis doivent être fournis ensemble.")
    return InputError(text, code="census-and-basis-apart", setting=("basis", "census"))


def basis_takes_no_law() -> InputError:
    text = Phrase(
        "The valuation takes none of its assumptions from these laws.",
        "L'évaluation ne tire aucune hypothèse de ces lois.",
    )
    return InputError(text, code="basis-takes-no-law")


def bundle_has_no_such_law(old_has_some: bool) -> InputError:
    """It is read after `not_priced`, which names the laws."""
    if old_has_some:
        text = Phrase("The new set of laws has none.", "Le nouveau jeu de lois n'en comporte aucune.")
    else:
        text = Phrase("The old set of laws has none.", "L'ancien jeu de lois n'en comporte aucune.")
    return InputError(text, code="no-law-to-price")


def not_priced(command: str, error: InputError) -> Notice:
    """An error that only says that there is nothing to price is fit for a client. Any other is the remedy."""
    text = Phrase(
        "The change in {laws} is not priced.",
        "L'incidence du changement {laws} n'est pas chiffrée.",
        laws=_LAWS_OF_COMMAND[command],
    )
    if error.code in NOTHING_TO_PRICE:
        return Notice("not-priced", joined(text, error.text))
    cause = Phrase(
        "The records could not be valued under both the old laws and the new.",
        "Les données n'ont pas pu être évaluées à la fois avec les anciennes lois et avec les nouvelles.",
    )
    return Notice("not-priced", joined(text, cause), remedy=joined(error.text))


def compared_without_adopting(codes: Iterable[str]) -> Notice:
    text = Phrase(
        "The laws are compared on the reserve before the alternative that was adopted, which belongs to each year's "
        "data. The amount under the new laws may therefore differ from the reserve that is reported.",
        "Les lois sont comparées sur la provision hors variante retenue, celle-ci étant propre aux données de chaque "
        "exercice. Le montant obtenu avec les nouvelles lois peut donc différer de la provision présentée.",
    )
    remedy = Phrase(
        "--adopt {codes} is left out here; the reserve's alternatives.csv prices it.",
        "--adopt {codes} n'est pas appliqué ici ; le fichier alternatives.csv de la provision en chiffre l'incidence.",
        codes=",".join(codes),
    )
    return Notice("not-adopted", text, remedy=remedy)


def family_not_split(laws: str) -> Notice:
    """`laws` is a line of worth.csv."""
    text = Phrase(
        "the model has changed, but its effect cannot be told from that of the new data, as no model could be valued "
        "on both years' data.",
        "l'effet du changement de modèle n'est pas isolé de celui des nouvelles données, aucun modèle n'ayant pu être "
        "évalué sur les données des deux exercices.",
    )
    remedy = Phrase("Add last year's to --models.", "Ajoutez à --models le modèle de l'exercice précédent.")
    return Notice("not-split", labelled(title_of_line(laws), text), remedy=remedy)


def title_of_line(line: str) -> Phrase:
    """The law of a line of worth.csv, in words. Laws that cannot work apart share a line."""
    return joined(*(law_title(use) for use in line.split(" + ")), between=" + ")


def pricing_old_laws(command: str) -> Phrase:
    return Phrase("Pricing the change in {laws}", "Chiffrage du changement {laws}", laws=_LAWS_OF_COMMAND[command])


def pricing_new_law(use: str) -> Phrase:
    return labelled(Phrase("Pricing the new law", "Chiffrage de la nouvelle loi"), law_title(use))
