"""How a user's life table is read, or why it cannot be."""

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

HINT = Phrase(
    "Head the ages 'age', chances of dying 'qx', and numbers alive 'lx'. With a column for each sex, add the sex, as "
    "in 'lx M' and 'lx F'.",
    "Donnez l'en-tête 'age' aux âges, 'qx' aux probabilités de décès et 'lx' aux survivants. Avec une colonne par "
    "sexe, ajoutez le sexe, comme dans 'lx H' et 'lx F'.",
)


def ambiguous_year_columns(file: str, first: str, last: str) -> InputError:
    text = Phrase(
        "{file}: the columns {first} to {last} may be years of birth. If so, head them g{first} and so on. If they are "
        "calendar years, write 'Calendar years' in a title above them, and no word of generations.",
        "{file} : les colonnes {first} à {last} sont peut-être des années de naissance. Dans ce cas, intitulez-les "
        "g{first} et ainsi de suite. S'il s'agit d'années civiles, écrivez 'Années civiles' dans un titre au-dessus, "
        "sans y parler de générations.",
        file=file,
        first=first,
        last=last,
    )
    return InputError(text, code="life-table-years-ambiguous")


def survivors_rise(place: Text) -> InputError:
    text = Phrase(
        "{place} is below the survivors of the next age.",
        "{place} est inférieur au nombre de survivants à l'âge suivant.",
        place=place,
    )
    return InputError(text, code="survivors-rise")


def survivors_at_one_age(file: str) -> InputError:
    text = Phrase(
        "{file}: survivors at a single age give no rate. Give two ages at least.",
        "{file} : des survivants à un seul âge ne donnent aucun taux. Donnez au moins deux âges.",
        file=file,
    )
    return InputError(text, code="survivors-at-one-age")


def years_read_as(file: str, *, generations: bool) -> Notice:
    """The years are those of `generations`, or else calendar years."""
    if generations:
        text = Phrase(
            "{file}: its years are read as years of birth.",
            "{file} est traité comme une table par génération.",
            file=file,
        )
        return Notice("life-table-years", text, "note")
    text = Phrase(
        "{file}: its years are read as calendar years.",
        "{file} est traité comme une table par année civile.",
        file=file,
    )
    remedy = Phrase("Years of birth are headed as in g1960.", "Une génération s'intitule par exemple g1960.")
    return Notice("life-table-years", text, "note", remedy=remedy)


def read_as_survivors(file: str) -> Notice:
    text = Phrase(
        "{file}: its numbers fall with age, so they are read as survivors.",
        "{file} : ses valeurs, décroissantes avec l'âge, sont interprétées comme des nombres de survivants.",
        file=file,
    )
    return Notice("life-table-survivors", text, "note")


def age_reached_in_year(file: str) -> Notice:
    text = Phrase(
        "{file}: the age reached in the year is read as the age last birthday, with no shift of half a year.",
        "{file} : l'âge atteint dans l'année est assimilé à l'âge révolu, sans décalage d'une demi-année.",
        file=file,
    )
    return Notice("life-table-age-reached", text, "note")


def abridged_converted(file: str) -> Notice:
    text = Phrase(
        "{file} is an abridged table: each rate covers the years up to the next age, and is turned into a yearly one.",
        "{file} est une table abrégée : chaque quotient, qui couvre un groupe d'âges, est converti en quotient annuel.",
        file=file,
    )
    remedy = Phrase(
        "If its rates are yearly already, head them 'yearly qx'.",
        "Si ses quotients sont déjà annuels, donnez-leur l'en-tête 'qx annuel'.",
    )
    return Notice("abridged-life-table", text, "note", remedy=remedy)


def perhaps_abridged(file: str, step: int, level: float) -> Notice:
    """`level` is the ratio of the table's rates to those of the reference."""
    text = Phrase(
        "{file} gives a rate every {step} years, and each is read as yearly. They are {level:.1f} times those of "
        "TH-TF-00-02, so it may be an abridged table.",
        "{file} donne un quotient tous les {step} ans, et chacun est traité comme annuel. Ces quotients valent "
        "{level:.1f} fois ceux des tables TH-TF-00-02 : il s'agit peut-être d'une table abrégée.",
        file=file,
        step=step,
        level=level,
    )
    remedy = Phrase(
        "If each covers the years up to the next age, head them 'nqx'. If they are yearly, head them 'yearly qx'.",
        "Si chacun couvre un groupe d'âges, donnez-leur l'en-tête 'nqx'. S'ils sont annuels, donnez-leur l'en-tête "
        "'qx annuel'.",
    )
    return Notice("perhaps-abridged", text, "serious", remedy=remedy)


def survival_of_what(file: str, header: str) -> InputError:
    text = Phrase(
        "{file}: '{header}' may be the share still alive at each age, or the chance of living one more year. Head it "
        "'lx' if it is the first. Otherwise give 1 less that chance, under 'qx'.",
        "{file} : '{header}' peut être la part encore en vie à chaque âge, ou la probabilité de vivre un an de plus. "
        "Intitulez-la 'lx' dans le premier cas. Sinon, donnez 1 moins cette probabilité, sous 'qx'.",
        file=file,
        header=header,
    )
    return InputError(text, code="survival-ambiguous")
