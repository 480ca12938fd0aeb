"""What the CNRACL's calculator says: its reasons for rejecting a person, and its warnings."""

from typing import NamedTuple

from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Reason

# Reasons for rejecting a person.


def too_young() -> Reason:
    for_operator = Phrase(
        "the pension is before the opening age; an invalidity needs invalidity_rate, and a long career "
        "started_before and enough contributed quarters",
        "liquidation avant l'âge d'ouverture des droits ; une invalidité suppose invalidity_rate, une carrière "
        "longue started_before et une durée cotisée suffisante",
    )
    return Reason(
        for_operator, Phrase("pension before the opening age", "liquidation avant l'âge d'ouverture des droits")
    )


def too_young_unless_active() -> Reason:
    for_operator = Phrase(
        "with under 17 active years, the pension is before the opening age; if 15 were done before 2015, "
        "give active_15_years_date",
        "liquidation avant l'âge d'ouverture des droits, avec moins de 17 ans de services actifs ; si 15 ans étaient "
        "acquis avant 2015, renseignez active_15_years_date",
    )
    in_words = Phrase(
        "pension before the opening age, with under 17 active years",
        "liquidation avant l'âge d'ouverture des droits, avec moins de 17 ans de services actifs",
    )
    return Reason(for_operator, in_words)


def too_little_service() -> Phrase:
    return Phrase(
        "too little service for a CNRACL pension", "durée de services insuffisante pour une pension de la CNRACL"
    )


# Warnings.


def uprating_unknown(last_year: int) -> Notice:
    text = Phrase(
        "No uprating is known after {year}, so none is applied.",
        "Aucune revalorisation n'est appliquée après {year}, dernière année connue.",
        year=str(last_year),
    )
    return Notice("uprating-unknown", text)


class Doubt(NamedTuple):
    """What is doubtful about a pension, as the end of a sentence; and what would settle it, as a whole one."""

    what: Phrase
    remedy: Phrase | None = None


def pension_doubt(rows: int, first_line: Text, doubt: Doubt, level: Level = "warning") -> Notice:
    """`doubt` is one of those that follow. Only the remedy points to a person."""
    text = Phrase("For {n:pension|pensions}, {what}.", "Pour {n:pension|pensions}, {what}.", n=rows, what=doubt.what)
    remedy = Phrase("The first is at {line}.", "Premier cas : {line}.", line=first_line)
    if doubt.remedy:
        remedy = joined(remedy, doubt.remedy)
    return Notice("pension-doubt", text, level, remedy=remedy)


def parameter_unconfirmed() -> Doubt:
    return Doubt(
        Phrase(
            "the amount rests on a legal parameter that no text has confirmed",
            "le montant repose sur un paramètre législatif qui n'est pas confirmé par un texte",
        ),
        Phrase("The column unconfirmed names it.", "La colonne unconfirmed précise lequel."),
    )


def minimum_not_uprated() -> Doubt:
    return Doubt(
        Phrase(
            "the minimum garanti is kept at its last known value",
            "le minimum garanti est maintenu à sa dernière valeur connue",
        )
    )


def pay_looks_low() -> Doubt:
    return Doubt(
        Phrase(
            "the reference pay looks monthly or part-time",
            "le traitement de référence semble être mensuel ou à temps partiel",
        ),
        Phrase(
            "The column reference_pay must be yearly and full-time.",
            "La colonne reference_pay doit donner le traitement annuel à temps plein.",
        ),
    )


def pay_looks_like_index() -> Doubt:
    return Doubt(
        Phrase("the reference pay looks like an index", "le traitement de référence semble être un indice"),
        Phrase(
            "The column reference_pay must be the yearly pay, or the index × the yearly value of a point.",
            "La colonne reference_pay doit donner le traitement annuel, soit l'indice majoré × la valeur annuelle "
            "du point.",
        ),
    )


def active_years_undated() -> Doubt:
    return Doubt(
        Phrase(
            "15 to 17 active years are taken not to open the active category, for want of their dates",
            "les services actifs, de 15 à 17 ans et non datés, sont réputés ne pas ouvrir droit au départ anticipé",
        ),
        Phrase(
            "If 15 were done before 2015, give active_15_years_date.",
            "Si 15 ans étaient acquis avant 2015, renseignez active_15_years_date.",
        ),
    )


def bonus_counts_for_surcote() -> Doubt:
    return Doubt(
        Phrase(
            "every bonus quarter is counted for the surcote",
            "toutes les bonifications sont retenues pour le calcul de la surcote",
        ),
        Phrase(
            "If some are not for children or disability, give surcote_quarters.",
            "Si certaines ne sont accordées ni pour enfants ni pour handicap, renseignez surcote_quarters.",
        ),
    )


def parental_surcote_possible() -> Doubt:
    return Doubt(
        Phrase(
            "a parental surcote may be due, and is not counted",
            "une surcote parentale pourrait être due, et n'est pas comptée",
        ),
        Phrase("To count it, give child_quarters.", "Pour la calculer, renseignez child_quarters."),
    )
