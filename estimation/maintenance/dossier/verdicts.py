"""One check of a dossier, and the usual ways of reaching its verdict."""

from collections.abc import Mapping
from dataclasses import dataclass

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name

_NAMES_SHOWN = 3


@dataclass(frozen=True)
class Check:
    """`passed` is None where the data or the settings did not allow the check."""

    code: str
    title: Phrase
    rule: Text
    finding: Text
    passed: bool | None


def at_most(limit: float, spec: str) -> Phrase:
    return Phrase(f"≤ {{x:{spec}}}", f"≤ {{x:{spec}}}", x=limit)


def largest(value: float, spec: str) -> Phrase:
    return Phrase(f"largest: {{x:{spec}}}", f"maximum : {{x:{spec}}}", x=value)


def p_at_least(level: float) -> Phrase:
    return Phrase("p ≥ {p:.2g}", "p ≥ {p:.2g}", p=level)


def share_check(code: str, title: Phrase, count: float | None, total: float, limit: float) -> Check:
    if count is None:
        return Check(code, title, at_most(limit, ".2%"), "", None)
    finding = Phrase("{n} ({share:.3%})", "{n} ({share:.3%})", n=count, share=count / total)
    return Check(code, title, at_most(limit, ".2%"), finding, bool(count / total <= limit))


def gap_check(code: str, title: Phrase, value: float, base: float, limit: float) -> Check:
    rule = Phrase("within ±{x:.1%}", "à ±{x:.1%} près", x=limit)
    if base <= 0:
        return Check(code, title, rule, "", None)
    gap = value / base - 1
    return Check(code, title, rule, Phrase("{x:+.1%}", "{x:+.1%}", x=gap), bool(abs(gap) <= limit))


def segment_check(
    code: str, title: Phrase, rule: Text, results: Mapping[Segment, bool], segments: int, figure: Text = ""
) -> Check:
    """`results` are those of the segments that could be tested, out of so many `segments`."""
    if not results:
        return Check(code, title, rule, "", None)
    failed: list[Text] = [segment_name(segment) for segment, passed in results.items() if not passed]
    finding = Phrase("{n:segment|segments} tested", "{n:segment testé|segments testés}", n=len(results))
    if failed:
        finding = Phrase(
            "fails in {n} of {all} tested: {names}",
            "échec sur {n} des {all} testés : {names}",
            n=len(failed),
            all=len(results),
            names=failed if len(failed) <= _NAMES_SHOWN else [*failed[:_NAMES_SHOWN], "…"],
        )
    if len(results) < segments:
        finding = Phrase("{a}; {n} not tested", "{a} ; {n:non testé|non testés}", a=finding, n=segments - len(results))
    if figure:
        finding = Phrase("{a}; {b}", "{a} ; {b}", a=figure, b=finding)
    return Check(code, title, rule, finding, not failed)


def p_value_check(code: str, title: Phrase, p_values: Mapping[Segment, float], level: float, segments: int) -> Check:
    """The `level` is shared between the segments."""
    results = {segment: p >= level / segments for segment, p in p_values.items()}
    least = Phrase("least p: {p:.2g}", "p minimal : {p:.2g}", p=min(p_values.values(), default=0.0))
    return segment_check(code, title, p_at_least(level / segments), results, segments, least)
