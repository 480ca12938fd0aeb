"""The errors and warnings of a follow-up, and the reasons for its advice, in English and in French.

A reason is printed after the advice, as in "Turnover: refit, …", so it has no capital and no full stop.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from datetime import date

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.field_names import field_title
from sojourn.common.law_names import law_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, first_few, joined, labelled
from sojourn.settings.base import flag

_MOST_VALUES_QUOTED = 5


@dataclass(frozen=True)
class Reason:
    """Why a law is kept, refitted or untested. As a string, it is what recommendations.csv holds.

    Attributes:
        finding: What a report says. It names no flag, key or column.
        remedy: What the console adds.
        for_scripts: The English of recommendations.csv, where that names a group, a column or a setting by its key.
    """

    finding: Phrase
    remedy: Text | None = None
    for_scripts: str | None = None

    @property
    def in_full(self) -> Phrase:
        if self.remedy is None:
            return self.finding
        return Phrase("{finding}; {remedy}", "{finding} ; {remedy}", finding=self.finding, remedy=self.remedy)

    def __str__(self) -> str:
        return self.for_scripts or str(self.in_full)


@dataclass(frozen=True)
class Group:
    """A group of a law's records: its `key`, such as "age 30-39", and its `title`, or None if it is too small to show.

    The key of all the records together is empty.
    """

    key: str
    title: Text | None


# Errors and warnings


def no_records(commands: Iterable[str]) -> InputError:
    text = Phrase(
        "The bundle has laws of {commands}. Give records for at least one of them.",
        "Le fichier des lois provient de {commands}. Fournissez les données d'au moins un de ces ajustements.",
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
        "the records of the fit have no dates, so nothing shows that those of the follow-up are later.",
        "les données de l'ajustement ne sont pas datées ; rien n'établit que celles du suivi leur sont postérieures.",
    )
    remedy = Phrase(
        "Check that these are not the records that the law was fitted on.",
        "Vérifiez qu'il ne s'agit pas des données ayant servi à ajuster la loi.",
    )
    return Notice("undated", labelled(law_title(law), text), remedy=remedy)


def dated_scope_dropped(flags: Iterable[str]) -> Notice:
    text = Phrase(
        "The fit was limited to certain years. That limit is not applied to the new records.",
        "L'ajustement était limité à certains exercices. Cette restriction ne s'applique pas aux nouvelles données.",
    )
    remedy = Phrase("It was set by {flags}.", "Elle était fixée par {flags}.", flags=quoted(flags))
    return Notice("dated-scope", text, "note", remedy=remedy)


def following_up(laws: Iterable[str]) -> Phrase:
    return Phrase("Following up {laws}", "Suivi de {laws}", laws=", ".join(laws))


# Why a law is untested

NO_RECORDS_GIVEN = Reason(Phrase("no records were given for it", "aucune donnée récente n'a été fournie"))
TOO_LITTLE_EXPERIENCE = Reason(Phrase("there is too little new experience", "effectif insuffisant sur la période"))
SAME_CLAIMS_AS_THE_FIT = Reason(
    Phrase("these are the claims that it was fitted on", "les sinistres fournis sont ceux de l'ajustement")
)
NO_OPEN_CLAIM = Reason(
    Phrase(
        "no claim is open, so the long ones are missing",
        "l'extraction ne compte aucun sinistre en cours, et omet donc les arrêts longs",
    )
)


def records_refused(error: InputError) -> Reason:
    finding = Phrase(
        "the new records cannot be read as those of the fit were",
        "les nouvelles données ne sont pas exploitables dans les conditions de l'ajustement",
    )
    return Reason(finding, remedy=error.text, for_scripts=str(error))


def records_do_not_allow(skipped: Notice) -> Reason:
    """`skipped` is what a fit would say of these records."""
    finding = Phrase(
        "the new records lack what this law measures", "les nouvelles données ne permettent pas d'observer cette loi"
    )
    return Reason(finding, remedy=skipped.in_full, for_scripts=str(skipped))


def nothing_after(last: date | str | None) -> Reason:
    """`last` is the last day or period that the fit knew."""
    finding = Phrase(
        "nothing is observed after {last}", "aucune observation au-delà de l'ajustement ({last})", last=last
    )
    remedy = Phrase("check the records, and observed_to", "vérifiez les données, ainsi que observed_to")
    return Reason(finding, remedy, for_scripts=f"the records, or observed_to, do not go past {last}")


def no_claim_carried_over(first_new_day: date) -> Reason:
    finding = Phrase(
        "no claim began before {day}, so the long ones are missing",
        "l'extraction ne compte aucun sinistre survenu avant le {day}, et omet donc les arrêts longs",
        day=first_new_day,
    )
    return Reason(finding)


def censuses_needed(first_year: int) -> Reason:
    finding = Phrase(
        "it needs the censuses of {first} and {second}",
        "les fichiers du personnel de {first} et de {second} sont nécessaires",
        first=str(first_year),
        second=str(first_year + 1),
    )
    return Reason(finding)


def censuses_lack(columns: Iterable[str]) -> Reason:
    names = sorted(columns)
    finding = Phrase(
        "the censuses lack a variable of the law ({names})",
        "une variable de la loi manque aux fichiers du personnel ({names})",
        names=[field_title(name) for name in names],
    )
    remedy = Phrase("give {names}", "fournissez {names}", names=quoted(names))
    return Reason(finding, remedy, for_scripts=f"the censuses lack {quoted(names)}")


def exits_without_reason(share: float) -> Reason:
    finding = Phrase(
        "{share:.0%} of the new exits have no reason",
        "{share:.0%} des sorties de la période sont sans motif",
        share=share,
    )
    remedy = Phrase("give it on each leaver's last row", "indiquez-le sur la dernière ligne de chaque sortant")
    return Reason(finding, remedy)


def new_exit_reasons(reasons: Iterable[str]) -> Reason:
    finding = Phrase(
        "the exit reasons {names} are new",
        "les motifs de sortie {names} ne figuraient pas dans les données de l'ajustement",
        names=cited(sorted(reasons), _MOST_VALUES_QUOTED),
    )
    remedy = Phrase(
        "spell them as before or, if they are turnover, name them in turnover_reason, under [workforce] in the study "
        "that --study gives",
        "reprenez les libellés antérieurs ou, s'ils relèvent du turnover, citez-les dans turnover_reason, sous "
        "[workforce], dans l'étude indiquée par --study",
    )
    return Reason(finding, remedy)


def history_needed(term: str, first_period: str) -> Reason:
    finding = Phrase(
        "the law depends on each person's past, and the records do not go back to {first}",
        "la loi dépend du parcours antérieur, et les données ne remontent pas à {first}",
        first=first_period,
    )
    remedy = Phrase(
        "{name} needs the history from {first}, or a column of its own",
        "{name} nécessite l'historique depuis {first}, ou sa propre colonne",
        name=term,
        first=first_period,
    )
    return Reason(finding, remedy, for_scripts=str(remedy))


# Why a law is kept

WITHIN_THRESHOLDS = Reason(Phrase("within the thresholds", "écarts inférieurs aux seuils"))
GAP_WITHIN_CHANCE = Reason(
    Phrase("the gap is past its tolerance, but within chance", "écart supérieur à la tolérance, mais non significatif")
)


# Why a law is to be refitted


def count_gap(actual: float, expected: float, group: Group) -> Reason:
    figures = Phrase(
        "{actual:,.0f} events against {expected:,.0f} expected",
        "{actual:,.0f} événements observés pour {expected:,.0f} attendus",
        actual=actual,
        expected=expected,
    )
    return _gap_of(group, figures)


def growth_gap(actual: float, expected: float, group: Group) -> Reason:
    figures = Phrase(
        "pay grew {actual:.2%} against {expected:.2%}",
        "hausse des salaires de {actual:.2%} pour {expected:.2%} attendus",
        actual=actual,
        expected=expected,
    )
    return _gap_of(group, figures)


def _gap_of(group: Group, figures: Phrase) -> Reason:
    for_scripts = f"{figures} for {group.key}" if group.key else str(figures)
    if group.title is None:
        finding = Phrase(
            "a significant gap, whose figures are withheld so as not to describe a small group",
            "écart significatif, non détaillé par souci de confidentialité",
        )
    elif group.key:
        finding = Phrase("{figures} ({group})", "{figures} ({group})", figures=figures, group=group.title)
    else:
        finding = figures
    return Reason(finding, for_scripts=for_scripts)


def mix_has_drifted(variable: str, title: Text) -> Reason:
    finding = Phrase("the mix by {name} has drifted", "la répartition par {name} s'est déformée", name=title)
    return Reason(finding, for_scripts=f"the mix by {variable} has drifted")


def cannot_score(share: float, unknown_values: Sequence[Group]) -> Reason:
    finding = Phrase(
        "it does not cover {share:.1%} of the records", "la loi ne couvre pas {share:.1%} des observations", share=share
    )
    for_scripts = f"it cannot score {share:.1%} of the records"
    if unknown_values:
        titles = first_few([value.title for value in unknown_values], _MOST_VALUES_QUOTED)
        finding = joined(finding, Phrase("({titles})", "({titles})", titles=titles))
        for_scripts += f" ({quoted([value.key for value in unknown_values], _MOST_VALUES_QUOTED)})"
    return Reason(finding, for_scripts=for_scripts)
