"""The wording of a dossier: its errors and warnings, then the title, rule and finding of each check."""

from collections.abc import Sequence

from sojourn.common.errors import InputError
from sojourn.common.field_names import capitalised, field_title
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, first_few
from sojourn.common.segments import Segment, segment_name
from sojourn.common.small_groups import SMALLEST_GROUP, is_small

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
        "--invalidity exige birth_date ou entry_age, car une rente dépend de l'âge au passage.",
    )
    return InputError(text, code="invalidity-without-ages", setting="invalidity")


def factors_skipped(names: Sequence[str]) -> Notice:
    text = Phrase(
        "These factors have too many levels or combinations to be tested: {names}.",
        "Les variables suivantes ont trop de modalités ou de croisements pour être testées : {names}.",
        names=[field_title(name) for name in names],
    )
    return Notice("factors-skipped", text)


def factor_ignored(name: str, gap: float, flags: str) -> Notice:
    text = Phrase(
        "{name} matters, yet the law ignores it: exit rates differ by {gap:.0%} between its levels. Reserves "
        "are then off for each level, and in total if the mix of the open claims moves.",
        "{name} : cette variable est discriminante, mais la loi n'en tient pas compte. Les taux de sortie diffèrent "
        "de {gap:.0%} entre ses modalités : les provisions sont biaisées par modalité, et le seraient au total si la "
        "structure des sinistres en cours se déformait.",
        name=capitalised(field_title(name)),
        gap=gap,
    )
    return Notice("factor-ignored", text, remedy=Phrase("Add {flags}.", "Ajoutez {flags}.", flags=flags))


def not_in_parent(segments: Sequence[Segment]) -> Notice:
    text = Phrase(
        "The previous tables have no law for {names}, so these are not compared with them.",
        "Les tables précédentes ne couvrent pas les segments suivants, qui ne leur sont donc pas comparés : {names}.",
        names=[segment_name(segment) for segment in segments[:_MOST_SEGMENTS_IN_A_WARNING]],
    )
    return Notice("not-in-parent", text)


def lost_from_sight(claims: float, days: int) -> Notice:
    text = Phrase(
        "{n:censored claim was|censored claims were} last seen over {days} days before the window's end. The dossier "
        "does not value such claims among the open ones.",
        "{n:sinistre censuré n'est plus observé|sinistres censurés ne sont plus observés} depuis plus de {days} jours "
        "à la fin de la période d'observation. Le dossier les exclut des sinistres en cours qu'il évalue.",
        n=claims,
        days=days,
    )
    return Notice("lost-from-sight", text)


def overlong_claims(segment: Segment, claims: float, limit: int, longest: float) -> Notice:
    """The longest duration is one claim's, so only the remedy gives it."""
    text = Phrase(
        "{name}: the data run more than two days past day {day}, where benefits should end.",
        "{name} : des durées observées dépassent de plus de deux jours la durée maximale d'indemnisation, de {day} "
        "jours.",
        name=segment_name(segment),
        day=limit,
    )
    remedy = Phrase(
        "{n:claim runs|claims run} past it, and the longest lasts {longest} days. Check the dates, and the limit.",
        "{n:sinistre la dépasse|sinistres la dépassent}, et le plus long dure {longest} jours. Vérifiez les dates et "
        "cette limite.",
        n=claims,
        longest=longest,
    )
    return Notice("overlong", text, remedy=remedy)


# The title of each check, by its code

CHECK_TITLES = {
    "rejected": Phrase("Rejected rows", "Lignes rejetées"),
    "implausible_ages": Phrase("Implausible ages", "Âges invraisemblables"),
    "overlong": Phrase("Claims past the maximum duration", "Sinistres au-delà de la durée maximale"),
    "entry": Phrase("Entry independent of exit", "Indépendance de la troncature"),
    "exits": Phrase("Exits in each segment", "Nombre de sorties par segment"),
    "end_dates": Phrase("Open claims counted as closed", "Sinistres en cours comptés comme clos"),
    "late_closures": Phrase("Closures keyed late", "Clôtures saisies en retard"),
    "trend": Phrase("Trend by year of occurrence", "Tendance par année de survenance"),
    "recomputation": Phrase("Independent recomputation", "Recalcul indépendant"),
    "chi_square": Phrase("Chi-square test", "Test du khi-deux"),
    "chi_square_by_age": Phrase("Chi-square test, by age", "Test du khi-deux, par âge"),
    "signs": Phrase("Signs test", "Test des signes"),
    "runs": Phrase("Runs test", "Test des séquences"),
    "graduation": Phrase("Reserves, graduated against raw", "Effet du lissage sur les provisions"),
    "tail": Phrase("Open claims that outlast the law", "Sinistres en cours au-delà du terme de la loi"),
    "backtest": Phrase(
        "Back-test: days of absence, actual against expected",
        "Back-test : jours d'arrêt observés et attendus",
    ),
    "passages_by_age": Phrase("Passages into invalidity, by age", "Passages en invalidité, par âge"),
    "passages_by_seniority": Phrase("Passages into invalidity, by seniority", "Passages en invalidité, par ancienneté"),
    "backtest_passages": Phrase(
        "Back-test: passages, actual against expected", "Back-test : passages observés et attendus"
    ),
    "margin": Phrase("Margin against estimation error", "Couverture de l'erreur d'estimation par la marge"),
}


# Rules: what a check asks for

NO_PILED_ENDS = Phrase("no end dates piled on the extract", "pas d'accumulation de dates de fin à l'extraction")
MARGIN_COVERS_ERROR = Phrase("margin ≥ 1.645 standard errors", "marge ≥ 1,645 écart-type")


def at_most(limit: float, spec: str) -> Phrase:
    """`spec` is the format of the limit, such as '.2%'."""
    return Phrase(f"≤ {{x:{spec}}}", f"≤ {{x:{spec}}}", x=limit)


def p_at_least(level: float) -> Phrase:
    return Phrase("p ≥ {p:.2g}", "p ≥ {p:.2g}", p=level)


def within(limit: float) -> Phrase:
    return Phrase("within ±{x:.1%}", "écart d'au plus {x:.1%}", x=limit)


def within_or_by_chance(limit: float) -> Phrase:
    return Phrase("within ±{x:.1%}, or within chance", "écart d'au plus {x:.1%}, ou non significatif", x=limit)


def enough_exits_or_positioned(fewest: int) -> Phrase:
    return Phrase("≥ {n}, or positioned", "≥ {n}, ou loi positionnée", n=fewest)


def share_of_open_claims_at_most(limit: float) -> Phrase:
    return Phrase("≤ {x:.1%} of open claims", "≤ {x:.1%} des sinistres en cours", x=limit)


def latest_rates_within(limit: float) -> Phrase:
    return Phrase("latest exit rates within ±{x:.1%}", "écart des taux récents d'au plus {x:.1%}", x=limit)


# Findings: what a check has seen

NO_OPEN_CLAIM = Phrase("no claim is open", "aucun sinistre en cours")
NO_PILE_FOUND = Phrase("none found", "aucune accumulation")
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
    if is_small(count):
        return Phrase("fewest: under {n}", "minimum : moins de {n}", n=SMALLEST_GROUP)
    return Phrase("fewest: {n}", "minimum : {n}", n=count)


def least_p(p_value: float) -> Phrase:
    return Phrase("least p: {p:.2g}", "p minimal : {p:.2g}", p=p_value)


def segments_tested(tested: int, failed: Sequence[Segment], untested: int, worst: Text) -> Phrase:
    """The finding of a check that is made on each segment. `worst` is the figure that opens it, and may be empty."""
    if failed:
        names = first_few([segment_name(segment) for segment in failed], _MOST_SEGMENTS_IN_A_FINDING)
        finding = Phrase(
            "fails in {n} of {all} tested: {names}",
            "non satisfait pour {n:segment|segments} sur {all} : {names}",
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
    return Phrase("{n} piled, counted as exits", "{n} dates accumulées, comptées comme sorties", n=piled)


def pile_not_counted_as_exits(piled: int) -> Phrase:
    return Phrase("{n} piled, not counted as exits", "{n} dates accumulées, non comptées comme sorties", n=piled)


def no_sign_of_delay(visible_days: int | None) -> Phrase:
    return Phrase(
        "no sign; a delay of {days:day|days} would show",
        "aucun indice ; un retard de {days:jour|jours} serait détecté",
        days=visible_days,
    )


def delay_found(share_ended: float, mean_days: float) -> Phrase:
    return Phrase(
        "{share:.1%}, by {days:.0f} days on average",
        "{share:.1%}, retard de {days:.0f} jours en moyenne",
        share=share_ended,
        days=mean_days,
    )


def trend_within_chance(yearly_change: float) -> Phrase:
    return Phrase("{y:+.1%} a year, within chance", "{y:+.1%} par an, non significatif", y=yearly_change)


def trend_found(latest_gap: float, yearly_change: float) -> Phrase:
    return Phrase("{gap:+.1%}; {y:+.1%} a year", "{gap:+.1%} ; {y:+.1%} par an", gap=latest_gap, y=yearly_change)


def actual_against_expected(actual: float, expected: float) -> Phrase:
    return Phrase("{a:,.0f} against {e:,.0f}", "{a:,.0f} observés pour {e:,.0f} attendus", a=actual, e=expected)


def margin_needed(margin: float, needed: float) -> Phrase:
    return Phrase("margin {m:.1%}, needed {n:.1%}", "marge de {m:.1%} ; minimum requis de {n:.1%}", m=margin, n=needed)


def margin_needed_with_pending_invalidity(margin: float, needed: float) -> Phrase:
    return Phrase(
        "margin {m:.1%}, needed {n:.1%} with pending invalidity",
        "marge de {m:.1%} ; minimum requis de {n:.1%} avec l'invalidité en attente",
        m=margin,
        n=needed,
    )


def margin_needed_on_each(margin: float, on_incapacity: float, on_passages: float) -> Phrase:
    return Phrase(
        "margin {m:.1%}, needed {n:.1%} on incapacity and {p:.1%} on passages",
        "marge de {m:.1%} ; minimum requis de {n:.1%} sur l'incapacité et {p:.1%} sur les passages",
        m=margin,
        n=on_incapacity,
        p=on_passages,
    )
