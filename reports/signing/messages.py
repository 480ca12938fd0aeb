"""The errors and warnings about what a signer brings to a report."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, nearest
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined


def _at(file: str, line: int, text: Phrase) -> Phrase:
    return Phrase("{file}, line {line}: {text}", "{file}, ligne {line} : {text}", file=file, line=str(line), text=text)


def not_plain_text(file: str) -> InputError:
    text = Phrase(
        "The commentary {file} was saved by a word processor. Save it again as plain text.",
        "Le commentaire {file} est au format d'un traitement de texte. Enregistrez-le en texte brut.",
        file=file,
    )
    return InputError(text, code="commentary-not-text")


def text_before_any_heading(file: str, line: int) -> InputError:
    text = Phrase(
        "this text belongs to no section. Put the name of one above it, such as '# summary', with a single #.",
        "ce texte n'appartient à aucune section. Faites-le précéder d'un nom de section, tel que '# summary', avec un "
        "seul #.",
    )
    return InputError(_at(file, line, text), code="commentary-without-section")


def too_many_cells(file: str, line: int) -> InputError:
    text = Phrase(
        "this row has more cells than its table has headings. Add a heading, or write \\| for a bar within a cell.",
        "cette ligne compte plus de cellules que le tableau n'a de colonnes. Ajoutez un en-tête, ou écrivez \\| pour "
        "une barre dans une cellule.",
    )
    return InputError(_at(file, line, text), code="commentary-table")


def fence_left_open(file: str, line: int, fence: str) -> InputError:
    text = Phrase(
        "{fence} opens a block that is never closed, and would take in the rest of the file. Close it with {fence}.",
        "{fence} ouvre un bloc qui n'est jamais refermé et absorberait la suite du fichier. Fermez-le par {fence}.",
        fence=fence,
    )
    return InputError(_at(file, line, text), code="commentary-open-block")


def picture_in_commentary(file: str, line: int) -> InputError:
    text = Phrase(
        "a commentary cannot hold a picture. Remove it, and add it to the Word report.",
        "un commentaire ne peut pas contenir d'image. Retirez-la, et ajoutez-la dans le rapport Word.",
    )
    return InputError(_at(file, line, text), code="commentary-picture")


def no_such_step(file: str, line: int, step: str, steps: Sequence[str]) -> Phrase:
    text = Phrase(
        "no report is called '{step}'. The reports are: {steps}.",
        "aucun rapport ne s'appelle '{step}'. Les rapports sont : {steps}.",
        step=step,
        steps=", ".join(steps),
    )
    return _at(file, line, text)


def no_such_section(file: str, line: int, heading: str, sections: Sequence[str]) -> Phrase:
    absent = Phrase("there is no section '{name}'.", "la section '{name}' n'existe pas.", name=heading)
    suggestion = nearest(heading.rpartition("/")[2], sections)
    choices = Phrase(
        "With these settings, the sections are: {names}. A heading of your own starts with ##.",
        "Avec ces paramètres, les sections sont : {names}. Vos propres intertitres commencent par ##.",
        names=", ".join(sections),
    )
    return _at(file, line, joined(absent, suggestion, " ", choices, between=""))


def unknown_sections(faults: Sequence[Phrase]) -> InputError:
    return InputError(joined(*faults, between="\n"), code="unknown-section")


def section_absent(names: Sequence[str]) -> Notice:
    text = Phrase(
        "These data give the report no section {names}. Your text for it stands under “Further commentary”.",
        "Avec ces données, le rapport n'a pas de section {names}. Votre texte figure sous « Autres commentaires ».",
        names=", ".join(f"'{name}'" for name in names),
    )
    return Notice("section-absent", text, for_client=False)


def logo_unreadable(file: str) -> InputError:
    text = Phrase(
        "The logo {file} is not a picture that can be read. Save it as PNG, JPEG or SVG.",
        "Le logo {file} n'est pas une image lisible. Enregistrez-le au format PNG, JPEG ou SVG.",
        file=file,
    )
    return InputError(text, code="logo-unreadable", setting="logo")


def logo_too_large(file: str, most: int) -> InputError:
    text = Phrase(
        "The logo {file} has more than {most} pixels. Save a smaller copy: a width of 1,000 is enough.",
        "Le logo {file} dépasse {most} pixels. Enregistrez-en une copie réduite : 1 000 pixels de large suffisent.",
        file=file,
        most=most,
    )
    return InputError(text, code="logo-too-large", setting="logo")
