"""The wording of `dates` and `piled_ends`: the dates of a claim, the end of the window, and which claims are open."""

from collections.abc import Iterable
from datetime import date

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text

OPEN_COUNTED_CLOSED = "open-counted-closed"

# Why a row is rejected.
END_BEFORE_START = Phrase("end_date is before start_date", "end_date précède start_date")
PAID_BEFORE_START = Phrase("paid_from is before start_date", "paid_from précède start_date")
REASON_WITHOUT_END = Phrase(
    "an exit_reason is given but no end_date (--open names the reasons that mean still open)",
    "exit_reason est renseigné sans end_date (--open désigne les motifs « en cours »)",
)

# What is added to the refusal of a file that has no exit_reason.
NEEDED_BY_OPEN = Phrase("--open needs it.", "--open en a besoin.")


def latest_date_in_the_future(file: str, open_claims: int, latest: date, line: Text) -> InputError:
    text = Phrase(
        "{file}: {n} claims have no end date, and the latest date in the file ({day}, {line}) is in the future. Give "
        "the extract's date with --observed-to.",
        "{file} : {n} sinistres n'ont pas de date de fin, et la dernière date du fichier ({day}, {line}) est dans le "
        "futur. Donnez la date d'extraction avec --observed-to.",
        file=file,
        n=open_claims,
        day=latest,
        line=line,
    )
    return InputError(text, code="latest-date-in-the-future", setting="observed_to")


def unknown_open_reasons(file: str, words: Iterable[str], reasons: Iterable[str]) -> InputError:
    text = Phrase(
        "{file}: no exit_reason is {words} (--open). The reasons are {reasons}.",
        "{file} : aucun exit_reason ne vaut {words} (--open). Les motifs sont {reasons}.",
        file=file,
        words=quoted(words),
        reasons=quoted(reasons),
    )
    return InputError(text, code="unknown-open-reason", setting="open")


def window_too_long(latest: date, observed_to: date) -> Notice:
    text = Phrase(
        "The file's latest date is {day}, yet its open claims are taken as still running on {end}. Check "
        "--observed-to.",
        "La dernière date du fichier est le {day}, mais ses sinistres en cours sont comptés jusqu'au {end}. "
        "Vérifiez --observed-to.",
        day=latest,
        end=observed_to,
    )
    return Notice("window-too-long", text, "serious")


def window_assumed(open_claims: int, latest: date) -> Notice:
    text = Phrase(
        "No --observed-to was given: claims with no end date ({n}) are censored on {day}, the latest date in the "
        "file. If the extract was made on another day, give that day.",
        "--observed-to est absent : les sinistres sans date de fin ({n}) sont censurés au {day}, dernière date du "
        "fichier. Si l'extraction date d'un autre jour, indiquez-le.",
        n=open_claims,
        day=latest,
    )
    return Notice("window-assumed", text, "serious")


def open_reason_absent(words: Iterable[str]) -> Notice:
    text = Phrase(
        "No exit_reason is {words} (--open).", "Aucun exit_reason ne vaut {words} (--open).", words=quoted(words)
    )
    return Notice("open-reason-absent", text)


def open_counted_closed(word: str, rows: int) -> Notice:
    text = Phrase(
        "The exit reason '{word}' seems to mean still open, yet its rows ({n}) count as closed because they have "
        'an end date. If they are open, add --open "{word}".',
        "Le motif « {word} » semble signifier « en cours », mais ses lignes ({n}) comptent comme closes car elles "
        'ont une date de fin. Si elles sont en cours, ajoutez --open "{word}".',
        word=word,
        n=rows,
    )
    return Notice(OPEN_COUNTED_CLOSED, text, "serious")


def pile_found(file: str, claims: int, first_day: date, last_day: date, first_line: Text) -> Phrase:
    """The sentences that open each message about a pile of end dates."""
    if first_day == last_day:
        days = Phrase("on {last}", "le {last}", last=last_day)
    else:
        days = Phrase("from {first} to {last}", "du {first} au {last}", first=first_day, last=last_day)
    return Phrase(
        "{file}: {n:claim ends|claims end} {days}, far more than usual, the first at {line}. "
        "Open claims probably carry the last day paid as their end date.",
        "{file} : {n:sinistre se termine|sinistres se terminent} {days}, bien plus que d'ordinaire, le "
        "premier en {line}. Les sinistres en cours portent sans doute le dernier jour payé comme date de fin.",
        file=file,
        n=claims,
        days=days,
        line=first_line,
    )


def pile_read_as_open(found: Phrase, last_day: date) -> Notice:
    text = Phrase(
        "{found} They are read as still open on {last}. If they have ended, give --piled-ends closed.",
        "{found} Ils sont tenus pour en cours au {last}. S'ils sont terminés, donnez --piled-ends closed.",
        found=found,
        last=last_day,
    )
    return Notice("piled-ends", text)


def window_closed_before_pile(found: Phrase, last_day: date) -> Notice:
    text = Phrase(
        "{found} The file does not tell which of them have really ended, so the window closes on {day}, before them. "
        "Empty the end_date of running claims to use the rest; --piled-ends closed believes the dates.",
        "{found} Le fichier ne dit pas lesquels sont réellement terminés : la fenêtre est close le {day}, avant eux. "
        "Videz end_date pour les sinistres en cours afin d'utiliser la suite ; --piled-ends closed s'en tient aux "
        "dates.",
        found=found,
        day=last_day,
    )
    return Notice("piled-ends", text)


def pile_mixed_with_exits(found: Phrase) -> InputError:
    text = Phrase(
        "{found} The file does not tell which of them have really ended. Empty the end_date of running claims, or "
        "name their exit_reason with --open. Or else give --piled-ends open to value them all, or --piled-ends closed "
        "to value none.",
        "{found} Le fichier ne dit pas lesquels sont réellement terminés. Videz end_date pour les sinistres en cours, "
        "ou désignez leur exit_reason avec --open. Sinon, donnez --piled-ends open pour tous les provisionner, ou "
        "--piled-ends closed pour n'en provisionner aucun.",
        found=found,
    )
    return InputError(text, code="pile-mixed-with-exits", setting=("piled_ends", "open"))


def no_open_claim(file: str, last_day: date) -> Notice:
    text = Phrase(
        "{file}: no claim is open on {day}, though many were a year before. If the extract holds closed claims only, "
        "the long ones are missing, and the law understates reserves. Extract the open claims too.",
        "{file} : aucun sinistre n'est en cours au {day}, alors que beaucoup l'étaient un an plus tôt. Si l'extraction "
        "ne contient que les sinistres clos, les longs manquent et la loi sous-estime les provisions. Extrayez aussi "
        "les sinistres en cours.",
        file=file,
        day=last_day,
    )
    return Notice("no-open-claim", text, "serious")


def years_for_dates(place: Text) -> InputError:
    text = Phrase(
        "{place} is a year, and this column needs whole dates. Where the day is not known, write the middle of the "
        "year, such as 1985-07-01 for 1985.",
        "{place} est une année, alors que cette colonne demande des dates complètes. Si le jour est inconnu, écrivez "
        "le milieu de l'année, par exemple 1985-07-01 pour 1985.",
        place=place,
    )
    return InputError(text, code="years-for-dates")
