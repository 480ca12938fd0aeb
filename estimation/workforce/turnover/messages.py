"""The errors and notices about exit reasons, and about turnover at the oldest ages."""

from collections.abc import Iterable, Sequence

from sojourn.common.errors import InputError, cited, quoted
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.records.census.outcomes import UNKNOWN_REASON


def reasons_named(reasons: Iterable[str]) -> list[Text]:
    """The reasons as the file words them, and in words for the exits that have none."""
    return [
        Phrase("no stated reason", "motif non renseigné") if reason == UNKNOWN_REASON else cited([reason])
        for reason in reasons
    ]


def _cited_or_none(reasons: Sequence[str]) -> Text:
    return cited(reasons) if reasons else Phrase("none", "aucun")


def unknown_turnover_reason(word: str, reasons: Sequence[str]) -> InputError:
    text = Phrase(
        "No exit reason is '{word}' (--turnover-reason). They are {known}.",
        "Aucun motif de sortie n'est '{word}' (--turnover-reason). Motifs présents : {known}.",
        word=word,
        known=_cited_or_none(reasons),
    )
    return InputError(text, code="unknown-turnover-reason", setting="turnover_reason")


def no_resignation_reason(reasons: Sequence[str]) -> InputError:
    text = Phrase(
        "No exit reason reads as a resignation. They are {known}. Name yours with --turnover-reason, or leave turnover "
        "out of --laws.",
        "Aucun motif de sortie n'est reconnu comme une démission. Motifs présents : {known}. Désignez le vôtre avec "
        "--turnover-reason, ou retirez turnover de --laws.",
        known=quoted(reasons),
    )
    return InputError(text, code="no-resignation-reason", setting=("turnover_reason", "laws"))


def unknown_other_exit_reason(word: str, reasons: Sequence[str]) -> InputError:
    text = Phrase(
        "No exit reason outside turnover is '{word}' (--other-exit-reason). They are {known}.",
        "Hors turnover, aucun motif de sortie n'est '{word}' (--other-exit-reason). Motifs présents : {known}.",
        word=word,
        known=_cited_or_none(reasons),
    )
    return InputError(text, code="unknown-other-exit-reason", setting="other_exit_reason")


def reasons_not_counted(reasons: Iterable[str]) -> Notice:
    text = Phrase(
        "Some reasons for leaving look like resignations, yet do not count as turnover: {words}. If they are, turnover "
        "is understated.",
        "Certains motifs de sortie s'apparentent à des démissions, mais sont exclus du turnover : {words}. S'il s'agit "
        "bien de démissions, le turnover est sous-estimé.",
        words=cited(reasons),
    )
    remedy = Phrase(
        "To count them, name each reason with --turnover-reason, along with those that count already.",
        "Pour les inclure, indiquez chaque motif avec --turnover-reason, y compris ceux déjà retenus.",
    )
    return Notice("reason-not-counted", text, "serious", remedy)


def reasons_counted(reasons: Sequence[str], competing: Sequence[str]) -> Notice:
    text = Phrase(
        "Turnover counts these reasons for leaving: {reasons}. Competing exits: {others}.",
        "Motifs de sortie retenus dans le turnover : {reasons}. Sorties concurrentes : {others}.",
        reasons=reasons_named(reasons),
        others=cited(competing) if competing else Phrase("none", "aucune"),
    )
    return Notice("turnover-reasons", text, "note")


def reason_vanishes(years: Iterable[int]) -> Notice:
    text = Phrase(
        "Hardly any exit of {years} counts as turnover. If a reason changed its name, turnover is understated.",
        "Presque aucune sortie de {years} ne relève du turnover. Si un motif a changé de libellé, le turnover est "
        "sous-estimé.",
        years=[str(year) for year in years],
    )
    remedy = Phrase(
        "In that case, list each of its names with --turnover-reason.",
        "Dans ce cas, indiquez chacun de ses libellés avec --turnover-reason.",
    )
    return Notice("reason-vanishes", text, "serious", remedy)


def unknown_reasons(leavers: int, share: float, level: Level) -> Notice:
    text = Phrase(
        "{n:leaver has|leavers have} no known reason ({share:.1%} of exits). They count as competing exits, so "
        "turnover is understated if some resigned.",
        "Le motif n'est pas renseigné pour {n:sortie|sorties} ({share:.1%} du total). Ces départs sont traités en "
        "sorties concurrentes : le turnover est sous-estimé s'ils comprennent des démissions.",
        n=leavers,
        share=share,
    )
    return Notice("unknown-reasons", text, level)


def forfeiting_exits(reasons: Iterable[str], rate: float, plan_years: Sequence[int]) -> Notice:
    """The note on the exits that are priced beside turnover, with the years of redundancy plans, if any."""
    plans = Phrase(
        " The exits of {years} are left out, as a plan that does not recur.",
        " Les sorties de {years}, assimilées à un plan de départs non récurrent, en sont exclues.",
        years=[str(year) for year in plan_years],
    )
    text = Phrase(
        "Beside turnover, these exits forfeit the benefit, at {rate:.1%} a year: {reasons}. A valuation prices "
        "them as an alternative.{plans}",
        "Outre le turnover, d'autres sorties entraînent la perte des droits, au taux de {rate:.1%} par an : {reasons}. "
        "L'évaluation en chiffre l'effet dans une variante.{plans}",
        reasons=reasons_named(reasons),
        rate=rate,
        plans=plans if plan_years else "",
    )
    remedy = Phrase("--other-exit-reason names others.", "--other-exit-reason permet d'en désigner d'autres.")
    return Notice("forfeiting-exits", text, "note", remedy=remedy)


def no_late_resignation(first_age: int, zero_age: int) -> Notice:
    text = Phrase(
        "Turnover: nobody resigned from the age of {first}, so it falls to zero at {zero}.",
        "Turnover : aucune démission n'étant observée à partir de {first} ans, le taux est ramené à zéro à {zero} ans.",
        first=first_age,
        zero=zero_age,
    )
    return Notice("no-late-resignation", text, "note")


def zero_age_changed(parents_zero_age: int) -> Notice:
    text = Phrase(
        "Turnover: the previous law fell to zero at {age}, and this one does not.",
        "Turnover : la loi précédente s'annulait à {age} ans, ce qui n'est plus le cas.",
        age=parents_zero_age,
    )
    remedy = Phrase(
        "To keep that, give --zero-age {age}.",
        "Pour conserver cette hypothèse, ajoutez --zero-age {age}.",
        age=parents_zero_age,
    )
    return Notice("zero-age-changed", text, remedy=remedy)
