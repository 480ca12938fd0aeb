"""What is said of the records of US earnings."""

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Audit
from sojourn.records.messages.places import place_of_line


def earnings_before_birth() -> Phrase:
    return Phrase("earnings before birth", "revenus antérieurs à la naissance")


def before_1951() -> Phrase:
    return Phrase("before 1951", "avant 1951")


def rejected_with_the_person() -> Phrase:
    return Phrase("another row of this person is rejected", "une autre ligne de cette personne est rejetée")


def repeated_earnings(rows: int) -> Notice:
    text = Phrase(
        "{n:row repeats|rows repeat} a person's year and earnings, and each is counted once.",
        "{n:ligne est|lignes sont} en double (même assuré, même année, mêmes revenus). Ces revenus ne sont comptés "
        "qu'une fois.",
        n=rows,
    )
    return Notice("repeated-rows", text)


def person_place(place: Text, person_id: str) -> Phrase:
    return Phrase("{place}, person_id '{person}'", "{place}, person_id '{person}'", place=place, person=person_id)


def nobody_in_scope(file: str) -> InputError:
    text = Phrase(
        "{file}: --where keeps no row. Correct or remove it.",
        "{file} : --where ne garde aucune ligne. Corrigez-le ou retirez-le.",
        file=file,
    )
    return InputError(text, code="filter-keeps-nothing", setting="where")


def years_filtered(file: str) -> Notice:
    text = Phrase(
        "{file}: the scope keeps only some of a person's years, so their average is too low.",
        "{file} : le périmètre ne retient qu'une partie de la carrière de certains assurés, dont le revenu moyen est "
        "donc sous-estimé.",
        file=file,
    )
    remedy = Phrase(
        "Remove --where, or filter on a column that describes the person.",
        "Retirez --where, ou filtrez sur une colonne qui décrit l'assuré.",
    )
    return Notice("years-filtered", text, "serious", remedy=remedy)


def earnings_without_person(place: Text) -> InputError:
    text = Phrase(
        "{place} is empty, so somebody's average would miss a year. Give it on every row.",
        "{place} est vide : il manquerait une année à la moyenne d'un assuré. Renseignez-le sur chaque ligne.",
        place=place,
    )
    return InputError(text, code="earnings-without-person")


def too_many_people_rejected(
    audit: Audit, rejected: pd.DataFrame, is_valid: np.ndarray, limit: float, is_text_file: bool
) -> InputError:
    """`is_valid` has an entry a person. Each reason is given with its number of rows, and the first of them."""
    headline = Phrase(
        "{file}: {n} of {people} people ({share:.1%}) have an invalid row. The limit is {limit:g}%.",
        "{file} : {n} personnes sur {people} ({share:.1%}) ont une ligne invalide. La limite est de {limit:g} %.",
        file=audit.name,
        n=int((~is_valid).sum()),
        people=len(is_valid),
        share=1 - is_valid.mean(),
        limit=limit * 100,
    )
    # The table of rejected rows has each reason in English alone.
    in_both_languages = {str(rule.reason): rule.reason for rule in audit.rules}
    causes = []
    for reason, rows in rejected.groupby("reason", sort=False):
        first = rows.iloc[0]
        cause = Phrase(
            "  {n} × {reason}; first at {place}, column '{column}': '{value}'",
            "  {n} × {reason} ; premier cas : {place}, colonne '{column}' : '{value}'",
            n=len(rows),
            reason=in_both_languages[reason],
            place=place_of_line(first.get("file", audit.name), first["line"], in_text_file=is_text_file),
            column=first["column"],
            value=first["value"],
        )
        causes.append(cause)
    remedy = Phrase(
        "Correct the file, or raise --max-rejected to set them aside.",
        "Corrigez le fichier, ou relevez --max-rejected pour les écarter.",
    )
    text = joined(headline, *causes, remedy, between="\n")
    return InputError(text, code="too-many-people-rejected", setting="max_rejected")
