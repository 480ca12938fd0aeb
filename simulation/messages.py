"""What is said of the alternatives of any amount, be it a reserve or an obligation."""

from sojourn.common.law_names import law_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


def material_alternative(
    code: str, *, amount_name: Phrase, total: float, other_total: float, reading: Phrase, remedy: Phrase
) -> Notice:
    """The warning takes the code of its alternative, so that it leads to its row in alternatives.csv."""
    change = other_total / total - 1
    text = Phrase(
        "Alternative – {reading} {name} would then be {other:,.0f} instead of {total:,.0f} ({change:+.1%}).",
        "Variante – {reading} {name} ressortirait alors à {other:,.0f} au lieu de {total:,.0f} ({change:+.1%}).",
        name=amount_name,
        total=total,
        other=other_total,
        change=change,
        reading=reading,
    )
    return Notice(code, text, "serious", remedy=remedy, worth=change)


def earlier_release(law: str) -> Notice:
    """`law` is its key, such as "turnover.glm"."""
    text = Phrase(
        "{law}: the fit dates from an earlier version of the software, so no alternative is priced for it.",
        "{law} : l'ajustement date d'une version antérieure du logiciel, et aucune variante n'est donc chiffrée.",
        law=law_title(law),
    )
    remedy = Phrase("Refit {law} to get them.", "Recalibrez {law} pour les obtenir.", law=law)
    return Notice("no-alternatives", text, "note", remedy=remedy)
