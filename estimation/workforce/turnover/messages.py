"""The errors and notices about exit reasons, and about turnover at the oldest ages."""

from collections.abc import Iterable, Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text


def _quoted_or_none(reasons: Sequence[str]) -> Text:
    return quoted(reasons) if reasons else Phrase("none", "aucun")


def unknown_turnover_reason(word: str, reasons: Sequence[str]) -> InputError:
    text = Phrase(
        "No exit reason is '{word}' (--turnover-reason). They are {known}.",
        "Aucun motif de sortie n'est '{word}' (--turnover-reason). Motifs présents : {known}.",
        word=word,
        known=_quoted_or_none(reasons),
    )
    return InputError(text, code="unknown-turnover-reason", setting="turnover_reason")


def no_resignation_reason(reasons: Sequence[str]) -> InputError:
    text = Phrase(
        "No exit reason reads as a resignation. They are {known}. Name yours with --turnover-reason, or leave turnover "
        "out of --laws.",
        "Aucun motif de sortie ne se lit comme une démission. Motifs présents : {known}. Nommez le vôtre avec "
        "--turnover-reason, ou retirez turnover de --laws.",
        known=quoted(reasons),
    )
    return InputError(text, code="no-resignation-reason", setting=("turnover_reason", "laws"))


def unknown_other_exit_reason(word: str, reasons: Sequence[str]) -> InputError:
    text = Phrase(
        "No exit reason outside turnover is '{word}' (--other-exit-reason). They are {known}.",
        "Hors turnover, aucun motif de sortie n'est '{word}' (--other-exit-reason). Motifs présents : {known}.",
        word=word,
        known=_quoted_or_none(reasons),
    )
    return InputError(text, code="unknown-other-exit-reason", setting="other_exit_reason")


def reasons_not_counted(reasons: Iterable[str]) -> Notice:
    text = Phrase(
        "{words} do not count as turnover. If they should, name each reason with --turnover-reason, along with those "
        "that count already.",
        "{words} ne comptent pas dans le turnover. S'ils le doivent, nommez chaque motif avec --turnover-reason, "
        "ainsi que ceux qui comptent déjà.",
        words=quoted(reasons),
    )
    return Notice("reason-not-counted", text, "serious")


def reasons_counted(reasons: Sequence[str], competing: Sequence[str]) -> Notice:
    text = Phrase(
        "Turnover counts {reasons}. Competing exits: {others}.",
        "Le turnover compte {reasons}. Sorties concurrentes : {others}.",
        reasons=quoted(reasons),
        others=quoted(competing) if competing else "–",
    )
    return Notice("turnover-reasons", text, "note")


def reason_vanishes(years: Iterable[int]) -> Notice:
    text = Phrase(
        "Hardly any exit of {years} counts as turnover. If a reason changed its name, list each with "
        "--turnover-reason.",
        "Presque aucune sortie de {years} ne compte dans le turnover. Si un motif a changé de nom, donnez-les "
        "tous avec --turnover-reason.",
        years=[str(year) for year in years],
    )
    return Notice("reason-vanishes", text, "serious")


def unknown_reasons(leavers: int, share: float, level: Level) -> Notice:
    text = Phrase(
        "{n:leaver has|leavers have} no known reason ({share:.1%} of exits). They count as competing exits, so "
        "turnover is understated if some resigned.",
        "{n:sortant n'a|sortants n'ont} pas de motif connu ({share:.1%} des sorties). Ils comptent comme sorties "
        "concurrentes : le turnover est sous-estimé si certains ont démissionné.",
        n=leavers,
        share=share,
    )
    return Notice("unknown-reasons", text, level)


def forfeiting_exits(reasons: Iterable[str], rate: float, plan_years: Sequence[int]) -> Notice:
    """The note on the exits that are priced beside turnover, with the years of redundancy plans, if any."""
    plans = Phrase(
        " The exits of {years} are left out, as a plan that does not recur.",
        " Les sorties de {years} sont écartées, comme un plan qui ne se répète pas.",
        years=[str(year) for year in plan_years],
    )
    text = Phrase(
        "Beside turnover, these exits forfeit the benefit, at {rate:.1%} a year: {reasons}. A valuation prices "
        "them as an alternative; --other-exit-reason names others.{plans}",
        "Outre le turnover, ces sorties font perdre les droits, à raison de {rate:.1%} par an : {reasons}. "
        "L'évaluation les chiffre en variante ; --other-exit-reason en désigne d'autres.{plans}",
        reasons=quoted(reasons),
        rate=rate,
        plans=plans if plan_years else "",
    )
    return Notice("forfeiting-exits", text, "note")


def no_late_resignation(first_age: int, zero_age: int) -> Notice:
    text = Phrase(
        "Turnover: nobody resigned from the age of {first}, so it falls to zero at {zero}.",
        "Turnover : personne n'a démissionné à partir de {first} ans ; il s'annule donc à {zero} ans.",
        first=first_age,
        zero=zero_age,
    )
    return Notice("no-late-resignation", text, "note")


def zero_age_changed(parents_zero_age: int) -> Notice:
    text = Phrase(
        "Turnover: the parent's law fell to zero at {age}, and this one does not. To keep that, give --zero-age {age}.",
        "Turnover : la loi précédente s'annulait à {age} ans, ce qui n'est plus le cas. Pour le conserver, ajoutez "
        "--zero-age {age}.",
        age=parents_zero_age,
    )
    return Notice("zero-age-changed", text)
