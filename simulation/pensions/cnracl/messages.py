"""What the CNRACL's calculator says: its reasons for rejecting a person, and its warnings."""

from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.audit import Reason

# Reasons for rejecting a person.


def too_young() -> Reason:
    for_operator = Phrase(
        "the pension is before the opening age; an invalidity needs invalidity_rate, and a long career "
        "started_before and enough contributed quarters",
        "la pension précède l'âge d'ouverture ; une invalidité demande invalidity_rate, une carrière longue "
        "started_before et assez de trimestres cotisés",
    )
    return Reason(
        for_operator, Phrase("pension before the opening age", "liquidation avant l'âge d'ouverture des droits")
    )


def too_young_unless_active() -> Reason:
    for_operator = Phrase(
        "with under 17 active years, the pension is before the opening age; if 15 were done before 2015, "
        "give active_15_years_date",
        "avec moins de 17 ans de services actifs, la pension précède l'âge d'ouverture ; si 15 étaient acquis avant "
        "2015, donnez active_15_years_date",
    )
    in_words = Phrase(
        "pension before the opening age, with under 17 active years",
        "liquidation avant l'âge d'ouverture des droits, avec moins de 17 ans de services actifs",
    )
    return Reason(for_operator, in_words)


def too_little_service() -> Phrase:
    return Phrase("too little service for a CNRACL pension", "services insuffisants pour une pension CNRACL")


# Warnings.


def uprating_unknown(last_year: int) -> Notice:
    text = Phrase(
        "No uprating is known after {year}.", "Aucune revalorisation n'est connue après {year}.", year=str(last_year)
    )
    return Notice("uprating-unknown", text)


def pension_doubt(rows: int, first_line: Text, doubt: Phrase, level: Level = "warning") -> Notice:
    """`doubt` is one of the phrases that follow."""
    text = Phrase(
        "{n:row|rows}, the first at {line}: {what}.",
        "{n:ligne|lignes}, la première en {line} : {what}.",
        n=rows,
        line=first_line,
        what=doubt,
    )
    return Notice("pension-doubt", text, level)


def parameter_unconfirmed() -> Phrase:
    return Phrase(
        "a parameter is unconfirmed; see that column", "un paramètre n'est pas confirmé ; voir la colonne unconfirmed"
    )


def minimum_not_uprated() -> Phrase:
    return Phrase(
        "the minimum garanti is kept at its last known value", "le minimum garanti reste à sa dernière valeur connue"
    )


def pay_looks_low() -> Phrase:
    return Phrase(
        "reference_pay looks monthly or part-time; it must be yearly and full-time",
        "reference_pay semble mensuel ou à temps partiel ; il doit être annuel, à temps plein",
    )


def pay_looks_like_index() -> Phrase:
    return Phrase(
        "reference_pay looks like an index; it must be the yearly pay, or the index × the yearly value of a point",
        "reference_pay semble être un indice ; il doit être le traitement annuel, soit l'indice majoré × la valeur "
        "annuelle du point",
    )


def active_years_undated() -> Phrase:
    return Phrase(
        "15 to 17 active years count as sedentary; if 15 were done before 2015, give active_15_years_date",
        "15 à 17 ans de services actifs valent sédentaire ; si 15 étaient acquis avant 2015, donnez "
        "active_15_years_date",
    )


def bonus_counts_for_surcote() -> Phrase:
    return Phrase(
        "every bonus quarter counts for the surcote; if some are not for children or disability, give surcote_quarters",
        "toute bonification compte pour la surcote ; si certaines ne sont ni pour enfants ni pour handicap, "
        "donnez surcote_quarters",
    )


def parental_surcote_possible() -> Phrase:
    return Phrase(
        "a parental surcote may be due; give child_quarters",
        "une surcote parentale est possible ; donnez child_quarters",
    )
