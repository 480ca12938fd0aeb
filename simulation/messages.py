"""What is said of the alternatives of any amount, be it a reserve or an obligation."""

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


def material_alternative(
    code: str, *, amount_name: Phrase, total: float, other_total: float, reading: Phrase, remedy: Phrase
) -> Notice:
    """The warning takes the code of its alternative, so that it leads to its row in alternatives.csv."""
    text = Phrase(
        "{name} is {total:,.0f}, and would be {other:,.0f} ({change:+.1%}) if the data were read as "
        "follows. {reading} {remedy}",
        "{name} est de {total:,.0f}, et serait de {other:,.0f} ({change:+.1%}) si l'on lisait les "
        "données comme suit. {reading} {remedy}",
        name=amount_name,
        total=total,
        other=other_total,
        change=other_total / total - 1,
        reading=reading,
        remedy=remedy,
    )
    return Notice(code, text, "serious")


def earlier_release(law: str) -> Notice:
    text = Phrase(
        "{law} was fitted by an earlier release, so no other reading of its data is priced. A refit gives them.",
        "{law} provient d'une version antérieure : aucune autre lecture de ses données n'est chiffrée. Un nouvel "
        "ajustement les fournit.",
        law=law,
    )
    return Notice("no-alternatives", text, "note")
