"""The errors and warnings of `diff`, in English and in French."""

from collections.abc import Iterable

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


def census_without_basis() -> InputError:
    text = Phrase("census and basis go together.", "census et basis vont ensemble.")
    return InputError(text, code="census-and-basis-apart", setting=("basis", "census"))


def basis_takes_no_law() -> InputError:
    text = Phrase(
        "The basis takes none of its assumptions from these laws.", "La base ne tire aucune hypothèse de ces lois."
    )
    return InputError(text, code="basis-takes-no-law")


def bundle_has_no_such_law(old_has_some: bool) -> InputError:
    """It is read after `not_priced`, which names the laws."""
    if old_has_some:
        text = Phrase("The new bundle has none.", "Le nouveau bundle n'en a aucune.")
    else:
        text = Phrase("The old bundle has none.", "L'ancien bundle n'en a aucune.")
    return InputError(text, code="no-law-to-price")


def not_priced(command: str, error: InputError) -> Notice:
    text = Phrase(
        "The change in the laws of {command} is not priced. {why}",
        "Le changement des lois de {command} n'est pas chiffré. {why}",
        command=command,
        why=error.text,
    )
    return Notice("not-priced", text)


def compared_without_adopting(codes: Iterable[str]) -> Notice:
    text = Phrase(
        "The laws are compared on the reserve without --adopt {codes}. That reading belongs to each extract, and the "
        "reserve's alternatives.csv prices it.",
        "Les lois sont comparées sur la provision sans --adopt {codes}. Cette lecture est propre à chaque extraction, "
        "et le fichier alternatives.csv de la provision la chiffre.",
        codes=",".join(codes),
    )
    return Notice("not-adopted", text)


def family_not_split(law: str) -> Notice:
    text = Phrase(
        "The family of {law} has changed, but its effect is not told from that of the data: no family could be valued "
        "on both years' data. Add last year's to --models.",
        "La famille de {law} a changé, sans que son effet soit séparé de celui des données : aucune famille n'a pu "
        "être évaluée sur les données des deux années. Ajoutez celle de l'an passé à --models.",
        law=law,
    )
    return Notice("not-split", text)
