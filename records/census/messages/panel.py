"""What is said of any census, and of a panel of them."""

from collections.abc import Iterable

from sojourn.common.errors import InputError, quoted
from sojourn.common.field_names import field_title
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.audit import Reason
from sojourn.records.messages.places import first_at

# Why a row is merged, left outside or rejected.

NOT_A_YEAR = Reason(
    Phrase("year is not a year", "year n'est pas une année"), Phrase("invalid year", "année non valide")
)
HIRED_AFTER_CENSUS = Phrase("hired after the census", "embauché après la date de l'effectif")
BEFORE_FROM_YEAR = Reason(
    Phrase("before --from-year", "antérieure à --from-year"),
    Phrase("before the first year studied", "année antérieure à la période d'observation"),
)
EXIT_RECORD = Phrase("records an exit before its year-end", "sortie antérieure à la date de l'effectif")
WITHIN_YEAR = Phrase("dated between two year-ends", "situation datée entre deux clôtures")
NOT_IN_FORCE = Phrase(
    "another row of the employee is in force at the year-end", "une autre ligne du salarié est en vigueur à la clôture"
)
CONFLICTING_ROWS = Reason(
    Phrase(
        "the employee has different rows for one year, and no from_date tells which is in force",
        "le salarié a des lignes différentes pour une année, sans from_date qui dise laquelle est en vigueur",
    ),
    Phrase(
        "the employee has different rows for one year, with no effective date",
        "lignes discordantes pour un même salarié et une même année, sans date d'effet",
    ),
)


def age_out_of_range(youngest: int, oldest: int) -> Phrase:
    return Phrase("the age is not from {a} to {b}", "âge hors de la plage de {a} à {b} ans", a=youngest, b=oldest)


def hired_too_young(age: int) -> Phrase:
    return Phrase("hired before the age of {age}", "embauché avant {age} ans", age=age)


def work_rate_out_of_range(column: str) -> Reason:
    return Reason(
        Phrase(
            "{name} is not from 0 to 1, like the others", "{name} n'est pas entre 0 et 1, comme les autres", name=column
        ),
        Phrase("{name} not from 0 to 100%", "{name} hors de la plage de 0 à 100\u202f%", name=field_title(column)),
    )


# What is added to the error for a missing column, or for too many rejected rows.

YEAR_IN_FILE_NAME = Phrase(
    "Or give one file or sheet a year, with the year in its name; or a register, with hire_date and exit_date.",
    "Ou donnez un fichier ou une feuille par an, avec l'année dans son nom ; ou un registre, avec hire_date et "
    "exit_date.",
)


def any_will_do(columns: Iterable[str]) -> Phrase:
    return Phrase("Any of {names} will do.", "L'une des colonnes {names} suffit.", names=quoted(columns))


# Any census.


def two_digit_year(place: Text) -> InputError:
    text = Phrase(
        "{place} is a two-digit year. Give --century-start.",
        "{place} est une année à deux chiffres. Indiquez --century-start.",
        place=place,
    )
    return InputError(text, code="two-digit-year", setting="century_start")


def weekly_hours(place: Text, column: str) -> InputError:
    text = Phrase(
        "{place} is the highest {name}, so these look like weekly hours. Divide them by those of a full-timer; if they "
        "are percentages, add (%) to the header.",
        "{place} est la plus forte valeur de {name} : il s'agit sans doute d'heures hebdomadaires. Divisez-les par "
        "celles d'un temps plein ; si ce sont des pourcentages, ajoutez (%) à l'en-tête.",
        place=place,
        name=column,
    )
    return InputError(text, code="weekly-hours")


def work_rate_in_percent(file: str, column: str) -> Notice:
    text = Phrase(
        "{file}: the {name} is read as a percentage.",
        "{file} : le {name} est considéré comme exprimé en pourcentage.",
        file=file,
        name=field_title(column),
    )
    return Notice("work-rate-percent", text, "note")


def exit_before_hire(file: str, rows: int, first_line: Text) -> Notice:
    text = Phrase(
        "{file}: {n:row has|rows have} an exit date before the hire date. It is taken as the end of an earlier "
        "contract, and the employee as present.",
        "{file} : sur {n:ligne|lignes}, la date de sortie précède la date d'embauche. Elle est interprétée comme la "
        "fin d'un contrat antérieur, et le salarié est compté comme présent.",
        file=file,
        n=rows,
    )
    return Notice("exit-before-hire", text, remedy=first_at(first_line))


# The panel.

RESIGNATIONS = Phrase("resignations", "démissions")
POSSIBLE_RESIGNATIONS = Phrase("possible resignations", "démissions possibles")
CHANGES_OF_CATEGORY = Phrase("changes of category", "changements de catégorie")
FLAGS = {
    "birth_changed": Phrase("birth date differs from the next year's", "date de naissance différente l'année suivante"),
    "hire_changed": Phrase("hire date differs from the next year's", "date d'ancienneté différente l'année suivante"),
    "pay_level": Phrase(
        "full-time pay is missing, or not between a fifth and 20 times the year's median; it is not used",
        "salaire à temps plein manquant, inférieur au cinquième de la médiane ou supérieur à 20 fois celle-ci ; non "
        "retenu",
    ),
    "pay_change": Phrase(
        "pay changes implausibly by the next year; the change is not used",
        "variation de salaire invraisemblable l'année suivante ; non retenue",
    ),
    "gap": Phrase(
        "absent from the next census, then back; counted as staying",
        "absent de l'effectif suivant puis de retour ; compté comme présent",
    ),
    "stray_reason": Phrase(
        "has an exit reason but is in the next census; counted as staying",
        "motif de sortie pour un salarié figurant dans l'effectif suivant ; compté comme présent",
    ),
    "two_reasons": Phrase(
        "has two reasons for one exit; counted as unknown",
        "deux motifs pour une même sortie ; motif considéré comme inconnu",
    ),
}


def panel_too_large(limit: int) -> InputError:
    text = Phrase(
        "A panel is limited to {limit} rows. Use fewer years, or fit companies apart.",
        "Un panel est limité à {limit} lignes. Retenez moins d'années, ou traitez les sociétés séparément.",
        limit=limit,
    )
    return InputError(text, code="panel-too-large")


def columns_differ(file: str, first_file: str, columns: Iterable[str]) -> InputError:
    text = Phrase(
        "{file} and {first} do not both give {names}.",
        "{file} et {first} ne donnent pas tous deux {names}.",
        file=file,
        first=first_file,
        names=quoted(columns),
    )
    return InputError(text, code="census-columns-differ")


def no_employee_left(file: str) -> InputError:
    text = Phrase(
        "{file}: no employee is left to fit a law on.",
        "{file} : il ne reste aucun salarié pour calibrer une loi.",
        file=file,
    )
    return InputError(text, code="no-employee-left")


def too_many_levels(column: str, levels: int, limit: int) -> InputError:
    text = Phrase(
        "{name} has {n} values; the limit is {limit}. Group them first.",
        "{name} a {n} modalités ; la limite est de {limit}. Regroupez-les d'abord.",
        name=column,
        n=levels,
        limit=limit,
    )
    return InputError(text, code="too-many-levels")


def covariate_leaks(column: str) -> InputError:
    text = Phrase(
        "--covariates {name}: it is known only after the year-end, and would leak the outcome. Remove it.",
        "--covariates {name} : cette colonne n'est connue qu'après la date de l'effectif, et révélerait le résultat. "
        "Retirez-la.",
        name=column,
    )
    return InputError(text, code="covariate-leaks-outcome", setting="covariates")


def leading_zeros_lost(file: str, line: int, employees: int, example: Iterable[str]) -> InputError:
    text = Phrase(
        "{file}, line {line}: {n} employees seem to have two identifiers that differ by their leading zeros, such as "
        "{example}. Write them alike in every year.",
        "{file}, ligne {line} : {n} salariés semblent avoir deux matricules qui ne diffèrent que par leurs zéros de "
        "tête, comme {example}. Harmonisez-les d'une année à l'autre.",
        file=file,
        line=str(line),
        n=employees,
        example=quoted(example),
    )
    return InputError(text, code="leading-zeros-lost")


def label_renamed(column: str, old: str, new: str, year: int) -> Notice:
    """`year` is the first in which the label is `new`."""
    text = Phrase(
        "The {name} '{old}' becomes '{new}' in {year}. That counts as a move, and splits the laws.",
        "Le libellé « {old} » ({name}) devient « {new} » en {year}. Ce changement est compté comme un mouvement, et "
        "les lois distinguent les deux libellés.",
        name=field_title(column),
        old=old,
        new=new,
        year=str(year),
    )
    remedy = Phrase(
        "If it is only a new name, write it alike in every year.",
        "S'il s'agit d'un simple changement de nom, utilisez le même libellé chaque année.",
    )
    return Notice("renamed", text, "serious", remedy=remedy)


def identifiers_by_company(identifiers: int) -> Notice:
    text = Phrase(
        "{n:identifier stands|identifiers stand} for different people in different companies, sheets or files. Each "
        "is read within its own.",
        "{n:matricule désigne|matricules désignent} des salariés différents selon la société, la feuille ou le "
        "fichier. Ces salariés sont suivis séparément.",
        n=identifiers,
    )
    return Notice("identifiers-by-company", text, "note")


def leavers_flagged(word: str) -> Notice:
    """`word` is the answer that is taken to mark a leaver."""
    text = Phrase(
        "The reason for exit only says yes or no, so every '{word}' counts as turnover, retirements included.",
        "Le motif de sortie se réduit à oui ou non : toute sortie notée « {word} » est comptée dans le turnover, y "
        "compris les départs en retraite.",
        word=word,
    )
    remedy = Phrase(
        "Confirm it with --turnover-reason {word}; or name the other answer, if that one marks the leavers.",
        "Confirmez-le avec --turnover-reason {word} ; ou indiquez l'autre réponse, si c'est elle qui marque les "
        "sortants.",
        word=word,
    )
    return Notice("leaver-flag", text, remedy=remedy)


def everybody_leaves(years: Iterable[int], least_share: float) -> Notice:
    """`least_share` is a floor on the share of leavers in each of these years."""
    text = Phrase(
        "In {years}, {share:.0%} of the employees or more are taken to leave, which points to a fault in the data.",
        "En {years}, au moins {share:.0%} des salariés sont comptés comme sortis, ce qui signale une anomalie des "
        "données.",
        years=[str(year) for year in years],
        share=least_share,
    )
    remedy = Phrase(
        "If a word of exit_reason means that they stay, empty those cells. If identifiers change from one census to "
        "the next, write them alike.",
        "Si une valeur d'exit_reason désigne des salariés présents, videz ces cellules. Si les matricules changent "
        "d'une année à l'autre, harmonisez-les.",
    )
    return Notice("everybody-leaves", text, "serious", remedy=remedy)


def exits_after_last_census(year: int, share: float, believed: bool, level: Level, *, is_last: bool) -> Notice:
    """`share` is that of the leavers among the employees of `year`, and `believed` whether they are taken as all."""
    if believed:
        choice = Phrase("these are taken as all the exits", "ces sorties sont supposées exhaustives")
    else:
        choice = Phrase(
            "too few to be all, so that year is not used",
            "ces sorties sont trop peu nombreuses pour être exhaustives, et l'année est écartée",
        )
    if is_last:
        remedy = Phrase("--last-year overrules this.", "--last-year permet d'en décider autrement.")
    else:
        remedy = Phrase("Add the missing census.", "Ajoutez l'effectif manquant.")
    text = Phrase(
        "No census follows {year}, and {share:.1%} of its employees have an exit in the next year: {choice}.",
        "L'effectif qui suit celui de {year} n'est pas disponible. Une sortie est enregistrée l'année suivante pour "
        "{share:.1%} des salariés : {choice}.",
        year=str(year),
        share=share,
        choice=choice,
    )
    return Notice("last-year", text, level, remedy=remedy)


def flagged_rows(flag: str, rows: int, level: Level) -> Notice:
    text = Phrase(
        "The censuses have {n:doubtful row|doubtful rows}: {what}.",
        "Les fichiers du personnel comportent {n:ligne|lignes} en anomalie : {what}.",
        n=rows,
        what=FLAGS[flag],
    )
    remedy = Phrase("See flags.csv.", "Voir flags.csv.")
    return Notice(f"flag-{flag}", text, level, remedy=remedy)


def pay_jumps_with_work_rate(full_time_pay: bool) -> Notice:
    """The remedy is the opposite of the present `full_time_pay`."""
    if full_time_pay:
        basis = Phrase("not full-time", "les salaires réellement versés")
        remedy = Phrase("Remove --full-time-pay.", "Retirez --full-time-pay.")
    else:
        basis = Phrase("full-time already", "déjà exprimés à temps plein")
        remedy = Phrase("Add --full-time-pay.", "Ajoutez --full-time-pay.")
    text = Phrase(
        "Full-time pay jumps when the work rate changes, so salaries are probably {basis}.",
        "Le salaire équivalent temps plein varie brutalement à chaque changement de taux d'activité : les salaires "
        "fournis sont sans doute {basis}.",
        basis=basis,
    )
    return Notice("pay-basis", text, "serious", remedy=remedy)
