"""The wording of `dates` and `piled_ends`: the dates of a claim, the end of the window, and which claims are open."""

from collections.abc import Iterable
from datetime import date
from typing import NamedTuple

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.records.audit import Reason
from sojourn.records.messages.places import first_at

OPEN_COUNTED_CLOSED = "open-counted-closed"

# Why a row is rejected.
END_BEFORE_START = Reason(
    Phrase("end_date is before start_date", "end_date précède start_date"),
    Phrase("end date before the start date", "date de fin antérieure à la date de début"),
)
PAID_BEFORE_START = Reason(
    Phrase("paid_from is before start_date", "paid_from précède start_date"),
    Phrase("first day paid before the start date", "début d'indemnisation antérieur au début de l'arrêt"),
)
REASON_WITHOUT_END = Reason(
    Phrase(
        "an exit_reason is given but no end_date (--open names the reasons that mean still open)",
        "exit_reason est renseigné sans end_date (--open désigne les motifs « en cours »)",
    ),
    Phrase("a reason for exit, but no end date", "motif de sortie sans date de fin"),
)

# What is added to the refusal of a file that has no exit_reason.
NEEDED_BY_OPEN = Phrase("--open needs it.", "--open nécessite cette colonne.")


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
        "The file's latest date is {day}, yet its open claims are taken as still running on {end}.",
        "La date la plus récente du fichier est le {day}, alors que les sinistres en cours sont supposés observés "
        "jusqu'au {end}.",
        day=latest,
        end=observed_to,
    )
    return Notice("window-too-long", text, "serious", remedy=Phrase("Check --observed-to.", "Vérifiez --observed-to."))


def window_assumed(open_claims: int, latest: date) -> Notice:
    text = Phrase(
        "The date of the extract was not given: claims with no end date ({n}) are censored on {day}, the latest date "
        "in the file.",
        "La date d'extraction n'étant pas précisée, les sinistres sans date de fin ({n}) sont censurés au {day}, date "
        "la plus récente du fichier.",
        n=open_claims,
        day=latest,
    )
    remedy = Phrase(
        "Give the day of the extract with --observed-to.", "Indiquez la date d'extraction avec --observed-to."
    )
    return Notice("window-assumed", text, "serious", remedy=remedy)


def open_reason_absent(words: Iterable[str]) -> Notice:
    text = Phrase(
        "No claim has the reason for exit {words}, which was declared to mean still open.",
        "Aucun sinistre ne porte le motif {words}, déclaré comme désignant un arrêt en cours.",
        words=cited(words),
    )
    remedy = Phrase("Check its spelling in --open.", "Vérifiez son orthographe dans --open.")
    return Notice("open-reason-absent", text, remedy=remedy)


def open_counted_closed(word: str, rows: int) -> Notice:
    text = Phrase(
        "The exit reason '{word}' seems to mean still open, yet its rows ({n}) count as closed because they have "
        "an end date.",
        "Le motif « {word} » semble désigner un arrêt en cours, mais les sinistres concernés ({n}) sont considérés "
        "comme clos, car ils ont une date de fin.",
        word=word,
        n=rows,
    )
    remedy = Phrase(
        'If they are open, add --open "{word}".', 'S\'ils sont en cours, ajoutez --open "{word}".', word=word
    )
    return Notice(OPEN_COUNTED_CLOSED, text, "serious", remedy=remedy)


class PileFound(NamedTuple):
    """The sentences that open each message about a pile of end dates, and the line of its first claim."""

    text: Phrase
    first_line: Text


def pile_found(file: str, claims: int, first_day: date, last_day: date, first_line: Text) -> PileFound:
    """`claims` end from `first_day` to `last_day`, which may be one day."""
    if first_day == last_day:
        days = Phrase("on {last}", "le {last}", last=last_day)
    else:
        days = Phrase("from {first} to {last}", "entre le {first} et le {last}", first=first_day, last=last_day)
    text = Phrase(
        "{file}: {n:claim ends|claims end} {days}, far more than usual. Open claims probably carry the last day paid "
        "as their end date.",
        "{file} : {n:sinistre se termine|sinistres se terminent} {days}, ce qui est anormalement élevé. La date de fin "
        "des sinistres en cours est sans doute leur dernier jour indemnisé.",
        file=file,
        n=claims,
        days=days,
    )
    return PileFound(text, first_line)


def pile_read_as_open(found: PileFound, last_day: date) -> Notice:
    text = Phrase(
        "{found} They are read as still open on {last}.",
        "{found} Ces sinistres sont considérés comme en cours au {last}.",
        found=found.text,
        last=last_day,
    )
    remedy = Phrase("If they have ended, give --piled-ends closed.", "S'ils sont clos, indiquez --piled-ends closed.")
    return Notice("piled-ends", text, remedy=joined(first_at(found.first_line), remedy))


def window_closed_before_pile(found: PileFound, last_day: date) -> Notice:
    """`last_day` is the new end of the window."""
    text = Phrase(
        "{found} The file does not tell which of them have really ended, so observation stops on {day}, before them.",
        "{found} Le fichier ne permettant pas de distinguer les sinistres réellement clos, la période d'observation "
        "est arrêtée au {day}.",
        found=found.text,
        day=last_day,
    )
    remedy = Phrase(
        "Empty the end_date of running claims to use the rest; --piled-ends closed believes the dates.",
        "Videz end_date pour les sinistres en cours afin d'exploiter toute la période ; --piled-ends closed s'en tient "
        "aux dates du fichier.",
    )
    return Notice("piled-ends", text, remedy=joined(first_at(found.first_line), remedy))


def pile_mixed_with_exits(found: PileFound) -> InputError:
    text = Phrase(
        "The file does not tell which of them have really ended. Empty the end_date of running claims, or name their "
        "exit_reason with --open. Or else give --piled-ends open to value them all, or --piled-ends closed to value "
        "none.",
        "Le fichier ne permet pas de distinguer les sinistres réellement clos. Videz end_date pour les sinistres en "
        "cours, ou désignez leur exit_reason avec --open. Sinon, indiquez --piled-ends open pour tous les "
        "provisionner, ou --piled-ends closed pour n'en provisionner aucun.",
    )
    text = joined(found.text, first_at(found.first_line), text)
    return InputError(text, code="pile-mixed-with-exits", setting=("piled_ends", "open"))


def no_open_claim(file: str, last_day: date) -> Notice:
    text = Phrase(
        "{file}: no claim is open on {day}, though many were a year before. If the extract holds closed claims only, "
        "the long ones are missing, and the law understates reserves.",
        "{file} : aucun sinistre n'est en cours au {day}, alors que beaucoup l'étaient un an plus tôt. Si l'extraction "
        "se limite aux sinistres clos, les arrêts longs sont sous-représentés et la loi sous-estime les provisions.",
        file=file,
        day=last_day,
    )
    remedy = Phrase("Extract the open claims too.", "Extrayez aussi les sinistres en cours.")
    return Notice("no-open-claim", text, "serious", remedy=remedy)


def years_for_dates(place: Text) -> InputError:
    text = Phrase(
        "{place} is a year, and this column needs whole dates. Where the day is not known, write the middle of the "
        "year, such as 1985-07-01 for 1985.",
        "{place} est une année, alors que cette colonne demande des dates complètes. Si le jour est inconnu, écrivez "
        "le milieu de l'année, par exemple 1985-07-01 pour 1985.",
        place=place,
    )
    return InputError(text, code="years-for-dates")
