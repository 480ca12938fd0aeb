"""The wording of a dossier: its errors and warnings, then the title, rule and finding of each check."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name

_MOST_SEGMENTS_IN_A_WARNING = 20
_MOST_SEGMENTS_IN_A_FINDING = 3


# Errors and warnings


def invalidity_without_passages() -> InputError:
    text = Phrase(
        "--invalidity has no effect, since no exit is a passage into invalidity. Name that exit reason with "
        "--cause REASON=invalidity.",
        "--invalidity est sans effet, car aucune sortie n'est un passage en invalidité. Désignez ce motif de sortie "
        "avec --cause MOTIF=invalidity.",
    )
    return InputError(text, code="invalidity-without-passages", setting=("cause", "invalidity"))


def invalidity_without_ages() -> InputError:
    text = Phrase(
        "--invalidity needs birth_date or entry_age, since an annuity depends on the age at passage.",
        "--invalidity demande birth_date ou entry_age, car une rente dépend de l'âge au passage.",
    )
    return InputError(text, code="invalidity-without-ages", setting="invalidity")


def factors_skipped(names: Sequence[str]) -> Notice:
    text = Phrase(
        "These factors have too many levels or combinations to be tested: {names}.",
        "Ces facteurs ont trop de modalités ou de combinaisons pour être testés : {names}.",
        names=list(names),
    )
    return Notice("factors-skipped", text)


def factor_ignored(name: str, gap: float, remedy: str) -> Notice:
    text = Phrase(
        "{name} matters, yet the law ignores it: exit rates differ by {gap:.0%} between its levels. Reserves "
        "are then off for each level, and in total if the mix of the open claims moves. Add {remedy}.",
        "{name} a un effet, que la loi ignore : les taux de sortie diffèrent de {gap:.0%} entre ses modalités. "
        "Les provisions sont alors faussées par modalité, et au total si la structure des sinistres ouverts "
        "change. Ajoutez {remedy}.",
        name=name,
        gap=gap,
        remedy=remedy,
    )
    return Notice("factor-ignored", text)


def not_in_parent(segments: Sequence[Segment]) -> Notice:
    text = Phrase(
        "The earlier bundle has no law for {names}, so they are not compared with it.",
        "Le bundle précédent n'a pas de loi pour {names} : pas de comparaison pour ces segments.",
        names=[segment_name(segment) for segment in segments[:_MOST_SEGMENTS_IN_A_WARNING]],
    )
    return Notice("not-in-parent", text)


def lost_from_sight(claims: float, days: int) -> Notice:
    text = Phrase(
        "{n:censored claim was|censored claims were} last seen over {days} days before the window's end, and are "
        "not among the open claims that the dossier values.",
        "{n:sinistre censuré a été vu|sinistres censurés ont été vus} pour la dernière fois plus de {days} jours "
        "avant la fin de la fenêtre, hors des sinistres ouverts qu'évalue le dossier.",
        n=claims,
        days=days,
    )
    return Notice("lost-from-sight", text)


def overlong_claims(segment: Segment, claims: float, limit: int, longest: float) -> Notice:
    text = Phrase(
        "{name}: {n:claim runs|claims run} more than two days past day {day}, where benefits should end; the "
        "longest lasts {longest} days.",
        "{name} : {n:sinistre dépasse|sinistres dépassent} de plus de deux jours le jour {day}, fin prévue des "
        "prestations ; le plus long dure {longest} jours.",
        name=segment_name(segment),
        n=claims,
        day=limit,
        longest=longest,
    )
    return Notice("overlong", text)


# The title of each check, by its code

CHECK_TITLES = {
    "rejected": Phrase("Rejected rows", "Lignes rejetées"),
    "implausible_ages": Phrase("Implausible ages", "Âges invraisemblables"),
    "overlong": Phrase("Claims past the maximum duration", "Sinistres au-delà de la durée maximale"),
    "entry": Phrase("Entry independent of exit", "Entrée indépendante de la sortie"),
    "exits": Phrase("Exits in each segment", "Sorties par segment"),
    "end_dates": Phrase("Open claims counted as closed", "Sinistres en cours comptés comme clos"),
    "late_closures": Phrase("Closures keyed late", "Clôtures saisies en retard"),
    "trend": Phrase("Trend by year of occurrence", "Tendance par année de survenance"),
    "recomputation": Phrase("Recomputation by lifelines", "Recalcul par lifelines"),
    "chi_square": Phrase("Chi-square test", "Test du khi-deux"),
    "chi_square_by_age": Phrase("Chi-square test, by age", "Test du khi-deux, par âge"),
    "signs": Phrase("Signs test", "Test des signes"),
    "runs": Phrase("Runs test", "Test des séquences"),
    "graduation": Phrase("Reserves, graduated against raw", "Provisions, loi lissée contre loi brute"),
    "tail": Phrase("Open claims that outlast the law", "Sinistres ouverts qui survivent à la loi"),
    "backtest": Phrase(
        "Back-test: days of absence, actual against expected",
        "Test rétrospectif : jours d'arrêt, réels contre attendus",
    ),
    "passages_by_age": Phrase("Passages, by age", "Passages en invalidité, par âge"),
    "passages_by_seniority": Phrase("Passages, by seniority", "Passages en invalidité, par ancienneté"),
    "backtest_passages": Phrase(
        "Back-test: passages, actual against expected", "Test rétrospectif : passages, réels contre attendus"
    ),
    "margin": Phrase("Margin against estimation error", "Marge face à l'erreur d'estimation"),
}


# Rules: what a check asks for

NO_PILED_ENDS = Phrase("no end dates piled on the extract", "pas de fins accumulées à l'extraction")
MARGIN_COVERS_ERROR = Phrase("margin ≥ 1.645 standard errors", "marge ≥ 1,645 écart-type")


def at_most(limit: float, spec: str) -> Phrase:
    """`spec` is the format of the limit, such as '.2%'."""
    return Phrase(f"≤ {{x:{spec}}}", f"≤ {{x:{spec}}}", x=limit)


def p_at_least(level: float) -> Phrase:
    return Phrase("p ≥ {p:.2g}", "p ≥ {p:.2g}", p=level)


def within(limit: float) -> Phrase:
    return Phrase("within ±{x:.1%}", "à ±{x:.1%} près", x=limit)


def within_or_by_chance(limit: float) -> Phrase:
    return Phrase("within ±{x:.1%}, or within chance", "à ±{x:.1%} près, ou dans l'aléa", x=limit)


def enough_exits_or_positioned(fewest: int) -> Phrase:
    return Phrase("≥ {n}, or positioned", "≥ {n}, ou positionné", n=fewest)


def share_of_open_claims_at_most(limit: float) -> Phrase:
    return Phrase("≤ {x:.1%} of open claims", "≤ {x:.1%} des sinistres ouverts", x=limit)


def latest_rates_within(limit: float) -> Phrase:
    return Phrase("latest exit rates within ±{x:.1%}", "derniers taux de sortie à ±{x:.1%} près", x=limit)


# Findings: what a check has seen

NO_OPEN_CLAIM = Phrase("no claim is open", "aucun sinistre en cours")
NO_PILE_FOUND = Phrase("none found", "aucune")
TOO_FEW_EXITS_FOR_A_DELAY = Phrase("too few exits to rule out a delay", "trop peu de sorties pour exclure un retard")
END_OF_RIGHTS_UNREACHED = Phrase(
    "the passages at the end of rights are not yet observed",
    "les passages en fin de droits ne sont pas encore observés",
)


def count_and_share(count: float, share: float) -> Phrase:
    return Phrase("{n} ({share:.3%})", "{n} ({share:.3%})", n=count, share=share)


def relative_gap(gap: float) -> Phrase:
    return Phrase("{x:+.1%}", "{x:+.1%}", x=gap)


def largest(value: float, spec: str) -> Phrase:
    """`spec` is the format of the value, such as '.1%'."""
    return Phrase(f"largest: {{x:{spec}}}", f"maximum : {{x:{spec}}}", x=value)


def fewest(count: float) -> Phrase:
    return Phrase("fewest: {n}", "minimum : {n}", n=count)


def least_p(p_value: float) -> Phrase:
    return Phrase("least p: {p:.2g}", "p minimal : {p:.2g}", p=p_value)


def segments_tested(tested: int, failed: Sequence[Segment], untested: int, worst: Text) -> Phrase:
    """The finding of a check that is made on each segment. `worst` is the figure that opens it, and may be empty."""
    if failed:
        names: list[Text] = [segment_name(segment) for segment in failed[:_MOST_SEGMENTS_IN_A_FINDING]]
        if len(failed) > len(names):
            names.append("…")
        finding = Phrase(
            "fails in {n} of {all} tested: {names}",
            "échec sur {n} des {all} testés : {names}",
            n=len(failed),
            all=tested,
            names=names,
        )
    else:
        finding = Phrase("{n:segment|segments} tested", "{n:segment testé|segments testés}", n=tested)
    if untested > 0:
        finding = Phrase("{a}; {n} not tested", "{a} ; {n:non testé|non testés}", a=finding, n=untested)
    if worst:
        finding = Phrase("{a}; {b}", "{a} ; {b}", a=worst, b=finding)
    return finding


def pile_counted_as_exits(piled: int) -> Phrase:
    return Phrase("{n} piled, counted as exits", "{n} accumulées, comptées en sorties", n=piled)


def pile_not_counted_as_exits(piled: int) -> Phrase:
    return Phrase("{n} piled, not counted as exits", "{n} accumulées, hors des sorties", n=piled)


def no_sign_of_delay(visible_days: int | None) -> Phrase:
    return Phrase(
        "no sign; a delay of {days:day|days} would show",
        "aucun signe ; un retard de {days:jour|jours} se verrait",
        days=visible_days,
    )


def delay_found(share_ended: float, mean_days: float) -> Phrase:
    return Phrase(
        "{share:.1%}, by {days:.0f} days on average",
        "{share:.1%}, de {days:.0f} jours en moyenne",
        share=share_ended,
        days=mean_days,
    )


def trend_within_chance(yearly_change: float) -> Phrase:
    return Phrase("{y:+.1%} a year, within chance", "{y:+.1%} par an, dans l'aléa", y=yearly_change)


def trend_found(latest_gap: float, yearly_change: float) -> Phrase:
    return Phrase("{gap:+.1%}; {y:+.1%} a year", "{gap:+.1%} ; {y:+.1%} par an", gap=latest_gap, y=yearly_change)


def actual_against_expected(actual: float, expected: float) -> Phrase:
    return Phrase("{a:,.0f} against {e:,.0f}", "{a:,.0f} contre {e:,.0f}", a=actual, e=expected)


def margin_needed(margin: float, needed: float) -> Phrase:
    return Phrase("margin {m:.1%}, needed {n:.1%}", "marge {m:.1%}, requise {n:.1%}", m=margin, n=needed)


def margin_needed_with_pending_invalidity(margin: float, needed: float) -> Phrase:
    return Phrase(
        "margin {m:.1%}, needed {n:.1%} with pending invalidity",
        "marge {m:.1%}, requise {n:.1%} avec l'invalidité en attente",
        m=margin,
        n=needed,
    )


def margin_needed_on_each(margin: float, on_incapacity: float, on_passages: float) -> Phrase:
    return Phrase(
        "margin {m:.1%}, needed {n:.1%} on incapacity and {p:.1%} on passages",
        "marge {m:.1%}, requise {n:.1%} sur l'incapacité et {p:.1%} sur les passages",
        m=margin,
        n=on_incapacity,
        p=on_passages,
    )
