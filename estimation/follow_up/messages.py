"""The errors and warnings of a follow-up, and the reasons for its advice, in English and in French.

A reason is printed after the advice, as in "turnover: refit, …", so it has no capital and no full stop.
"""

from collections.abc import Iterable, Sequence
from datetime import date

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.settings.base import flag

_MOST_VALUES_QUOTED = 5

# Errors and warnings


def no_records(commands: Iterable[str]) -> InputError:
    text = Phrase(
        "The bundle has laws of {commands}. Give records for at least one of them.",
        "Le bundle a des lois de {commands}. Donnez des données pour l'une d'elles au moins.",
        commands=", ".join(commands),
    )
    return InputError(text, code="no-records-to-follow-up")


def side_file_needed(command: str, *, setting: str, fitted_with: str) -> InputError:
    text = Phrase(
        "The laws of {command} were fitted with {file}. Give this year's with {flag}.",
        "Les lois de {command} ont été ajustées avec {file}. Donnez le fichier de cette année avec {flag}.",
        command=command,
        file=fitted_with,
        flag=flag(setting),
    )
    return InputError(text, code="follow-up-file-needed", setting=setting)


def new_claims_are_durations() -> InputError:
    text = Phrase(
        "The law was fitted on dates, and the new claims are durations. Give their dates.",
        "La loi a été ajustée sur des dates, et les nouveaux sinistres sont des durées. Donnez leurs dates.",
    )
    return InputError(text, code="new-claims-are-durations")


def undated_law(law: str) -> Notice:
    text = Phrase(
        "{law}: the bundle does not date its records. Check that these are not the ones it was fitted on.",
        "{law} : le bundle ne date pas ses données. Vérifiez que celles-ci ne sont pas celles de l'ajustement.",
        law=law,
    )
    return Notice("undated", text)


# Why a law is untested

NO_RECORDS_GIVEN = Phrase("no records were given for it", "aucune donnée n'est fournie pour elle")
TOO_LITTLE_EXPERIENCE = Phrase("there is too little new experience", "l'expérience nouvelle est trop mince")
SAME_CLAIMS_AS_THE_FIT = Phrase("these are the claims that it was fitted on", "ce sont les sinistres de son ajustement")
NO_OPEN_CLAIM = Phrase(
    "no claim is open, so the long ones are missing", "aucun sinistre n'est en cours : les longs manquent"
)


def records_refused(error: InputError) -> Phrase:
    return joined(error.text)


def nothing_after(last: date | str | None) -> Phrase:
    """`last` is the last day or period that the fit knew."""
    return Phrase(
        "the records, or observed_to, do not go past {last}",
        "les données, ou observed_to, ne dépassent pas {last}",
        last=last,
    )


def no_claim_carried_over(first_new_day: date) -> Phrase:
    return Phrase(
        "no claim began before {day}, so the long ones are missing",
        "aucun sinistre n'a débuté avant le {day} : les longs manquent",
        day=first_new_day,
    )


def censuses_needed(first_year: int) -> Phrase:
    return Phrase(
        "it needs the censuses of {first} and {second}",
        "il lui faut les arrêtés de {first} et {second}",
        first=str(first_year),
        second=str(first_year + 1),
    )


def censuses_lack(columns: Iterable[str]) -> Phrase:
    return Phrase("the censuses lack {names}", "il manque {names} aux arrêtés", names=quoted(sorted(columns)))


def exits_without_reason(share: float) -> Phrase:
    return Phrase(
        "{share:.0%} of the new exits have no reason; give it on each leaver's last row",
        "{share:.0%} des nouvelles sorties sont sans motif ; donnez-le sur la dernière ligne de chaque sortant",
        share=share,
    )


def new_exit_reasons(reasons: Iterable[str]) -> Phrase:
    return Phrase(
        "the exit reasons {names} are new; spell them as before or, if they are turnover, name them in "
        "turnover_reason, under [workforce] in the study that --study gives",
        "les motifs de sortie {names} sont nouveaux ; écrivez-les comme avant ou, s'ils relèvent du turnover, "
        "nommez-les dans turnover_reason, sous [workforce] dans l'étude que donne --study",
        names=quoted(sorted(reasons), _MOST_VALUES_QUOTED),
    )


def history_needed(term: str, first_period: str) -> Phrase:
    return Phrase(
        "{name} needs the history from {first}, or a column of its own",
        "{name} demande l'historique depuis {first}, ou sa propre colonne",
        name=term,
        first=first_period,
    )


# Why a law is kept

WITHIN_THRESHOLDS = Phrase("within the thresholds", "dans les seuils")
GAP_WITHIN_CHANCE = Phrase(
    "the gap is past its tolerance, but within chance", "l'écart dépasse la tolérance, mais reste dans l'aléa"
)


# Why a law is to be refitted


def count_gap(actual: float, expected: float, group: str | None) -> Phrase:
    return Phrase(
        "{actual:,.0f} events against {expected:,.0f} expected{where}",
        "{actual:,.0f} événements pour {expected:,.0f} attendus{where}",
        actual=actual,
        expected=expected,
        where=_for_group(group),
    )


def growth_gap(actual: float, expected: float, group: str | None) -> Phrase:
    return Phrase(
        "pay grew {actual:.2%} against {expected:.2%}{where}",
        "hausse de {actual:.2%} contre {expected:.2%}{where}",
        actual=actual,
        expected=expected,
        where=_for_group(group),
    )


def _for_group(group: str | None) -> Text:
    if group is None:
        return ""
    return Phrase(" for {group}", " pour {group}", group=group)


def mix_has_drifted(variable: str) -> Phrase:
    return Phrase("the mix by {name} has drifted", "la répartition par {name} a dérivé", name=variable)


def cannot_score(share: float, unknown_values: Sequence[str]) -> Phrase:
    which: Text = ""
    if unknown_values:
        which = Phrase(" ({values})", " ({values})", values=quoted(unknown_values, _MOST_VALUES_QUOTED))
    return Phrase(
        "it cannot score {share:.1%} of the records{which}",
        "elle ne sait pas évaluer {share:.1%} des données{which}",
        share=share,
        which=which,
    )


def following_up(laws: Iterable[str]) -> Phrase:
    return Phrase("Following up {laws}", "Suivi de {laws}", laws=", ".join(laws))


def dated_scope_dropped(flags: Iterable[str]) -> Notice:
    text = Phrase(
        "The fit chose its own years with {flags}. That is not applied to the new records.",
        "L'ajustement choisissait ses années par {flags}. Ce choix n'est pas appliqué aux nouvelles données.",
        flags=quoted(flags),
    )
    return Notice("dated-scope", text, "note")
