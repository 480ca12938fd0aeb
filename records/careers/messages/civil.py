"""What is said of a panel of civil servants."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.field_names import field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.messages.places import add_columns


def joined_too_young(age: int) -> Phrase:
    return Phrase("joined before the age of {age}", "affilié avant {age} ans", age=age)


def no_such_step() -> Phrase:
    return Phrase("the grade has no such step", "échelon absent de la grille du grade")


def special_step_read_as_top(file: str, rows: int) -> Notice:
    text = Phrase(
        "{file}: the special step, on {n:row|rows}, is read as the last step of its grade.",
        "{file} : l'échelon spécial ({n:ligne|lignes}) est assimilé au dernier échelon du grade.",
        file=file,
        n=rows,
    )
    remedy = Phrase("The grids must include it.", "Il doit figurer dans les grilles.")
    return Notice("special-step", text, remedy=remedy)


def quarters_needed(file: str) -> InputError:
    text = Phrase(
        "{file}: the civil-service model needs quarters, such as 2019Q4, or dated spells.",
        "{file} : le modèle de la fonction publique demande des trimestres, tels que 2019Q4, ou des périodes datées.",
        file=file,
    )
    return InputError(text, code="quarters-needed")


def period_before_entry(place: Text, age: int) -> InputError:
    text = Phrase(
        "{place}: the period is before entry_date, or before the age of {age}.",
        "{place} : la période précède entry_date, ou l'âge de {age} ans.",
        place=place,
        age=age,
    )
    return InputError(text, code="period-before-entry")


def columns_taken_as_zero(file: str, names: Sequence[str]) -> Notice:
    text = Phrase(
        "{file} lacks some data, which are taken as zero for everybody: {names}.",
        "Les données suivantes, absentes de {file}, sont supposées nulles pour tous les agents : {names}.",
        file=file,
        names=[field_title(name) for name in names],
    )
    return Notice("columns-absent", text, remedy=add_columns(names))


def seniority_unknown(name: str, share_of_rows: float) -> Notice:
    """`name` is grade or step. The time in the grade bears on promotions, so its lack is graver."""
    is_grade = name == "grade"
    text = Phrase(
        "The {time} is unknown on {share:.0%} of the rows, and taken {guess}.",
        "L'{time} est inconnue sur {share:.0%} des lignes ; elle est {guess}.",
        time=field_title(f"time_in_{name}"),
        share=share_of_rows,
        guess=Phrase("since entry", "comptée depuis l'affiliation")
        if is_grade
        else Phrase("at random", "tirée au sort"),
    )
    remedy = Phrase("Give it in the column {name}_date.", "Renseignez la colonne {name}_date.", name=name)
    return Notice("seniority-unknown", text, "warning" if is_grade else "note", remedy=remedy)
