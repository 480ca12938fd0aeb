"""The errors and warnings of rendering a document."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, first_few

_MOST_CHARACTERS_NAMED = 20
_INSTALL_A_FONT = Phrase(
    "Install a font that has them, such as one of the Noto family, or replace them, and run again.",
    "Installez une police qui les contient, par exemple de la famille Noto, ou remplacez-les, puis relancez le calcul.",
)


def too_many_rows_for_excel() -> InputError:
    text = Phrase(
        "The tables have more rows than an Excel sheet. Use the CSV files.",
        "Les tables ont plus de lignes qu'une feuille Excel. Utilisez les fichiers CSV.",
    )
    return InputError(text, code="too-many-rows-for-excel")


def template_old_or_locked(name: str) -> InputError:
    text = Phrase(
        "The template {name} is in the format of Word 97-2003, or has a password. Save it from Word as a .docx or a "
        ".dotx, with no password.",
        "Le modèle {name} est au format Word 97-2003, ou protégé par un mot de passe. Enregistrez-le depuis Word au "
        "format .docx ou .dotx, sans mot de passe.",
        name=name,
    )
    return InputError(text, code="template-old-or-locked", setting="template")


def template_unreadable(name: str) -> InputError:
    text = Phrase(
        "The template {name} is not a Word file, or is damaged. Save it from Word as a .docx or a .dotx.",
        "Le modèle {name} n'est pas un fichier Word, ou est endommagé. Enregistrez-le depuis Word au format .docx ou "
        ".dotx.",
        name=name,
    )
    return InputError(text, code="template-unreadable", setting="template")


def template_has_macros(name: str) -> InputError:
    text = Phrase(
        "The template {name} can hold macros, which a report must not carry. Save it from Word as a .docx or a .dotx.",
        "Le modèle {name} peut contenir des macros, qu'un rapport ne doit pas transmettre. Enregistrez-le depuis Word "
        "au format .docx ou .dotx.",
        name=name,
    )
    return InputError(text, code="template-has-macros", setting="template")


def template_too_large(name: str, most: int, most_unpacked: int) -> InputError:
    text = Phrase(
        "The template {name} is over {most} MB, or {most_unpacked} MB once unpacked. Delete its text and the pictures "
        "in it: only its styles, headers and footers are used.",
        "Le modèle {name} dépasse {most} Mo, ou {most_unpacked} Mo une fois décompressé. Supprimez son texte et les "
        "images qui s'y trouvent : seuls ses styles, en-têtes et pieds de page sont repris.",
        name=name,
        most=most,
        most_unpacked=most_unpacked,
    )
    return InputError(text, code="template-too-large", setting="template")


def template_too_narrow(name: str, millimetres: float) -> InputError:
    text = Phrase(
        "The template {name} leaves less than {width:.0f} mm between its margins, too little for the tables. Give it "
        "a wider page or narrower margins.",
        "Le modèle {name} laisse moins de {width:.0f} mm entre ses marges, trop peu pour les tableaux. Élargissez la "
        "page ou réduisez les marges.",
        name=name,
        width=millimetres,
    )
    return InputError(text, code="template-too-narrow", setting="template")


def no_font_for_pdf(characters: Sequence[str]) -> Notice:
    text = Phrase(
        "No font on this machine has {characters}. The PDF shows empty boxes in their place.",
        "Aucune police de cette machine ne contient {characters}. Le PDF affiche des cases vides à leur place.",
        characters=_named(characters),
    )
    return Notice("no-font-for-characters", text, remedy=_INSTALL_A_FONT, for_client=False)


def no_font_for_word(characters: Sequence[str]) -> Notice:
    text = Phrase(
        "No font on this machine has {characters}. The charts of the Word file show empty boxes in their place.",
        "Aucune police de cette machine ne contient {characters}. Les graphiques du fichier Word affichent des cases "
        "vides à leur place.",
        characters=_named(characters),
    )
    return Notice("no-font-for-characters", text, remedy=_INSTALL_A_FONT, for_client=False)


def _named(characters: Sequence[str]) -> str:
    """Each with its code point, as the console may lack it too."""
    names = [f"{character} (U+{ord(character):04X})" for character in characters]
    return ", ".join(first_few(names, _MOST_CHARACTERS_NAMED))
