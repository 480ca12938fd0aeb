"""The DBO under other readings of the censuses that its laws were fitted on. See docs/alternatives.md."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

from sojourn.bundle.yearly import TAPER_YEARS, USUAL_ZERO_AGE
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.records.census.staff import Staff
from sojourn.simulation.alternatives import Alternative, earlier_release, largest_first
from sojourn.simulation.ias19.assumptions import Assumptions
from sojourn.simulation.ias19.careers import CareerLaws, slots_of
from sojourn.simulation.ias19.fitted import Fitted, with_destinations
from sojourn.simulation.ias19.loading import LoadedBasis
from sojourn.simulation.ias19.matching import Matcher
from sojourn.simulation.ias19.obligation import Obligation, obligations
from sojourn.simulation.ias19.sampling import StandIns

_STAND_INS = 300
# Beyond this standard error, the history leaves the general level of pay open.
_UNSURE_LEVEL = 0.004
_LAW_NAMES = {
    "turnover": Phrase("turnover", "le turnover"),
    "salary": Phrase("salaries", "les salaires"),
    "promotion": Phrase("promotions", "les promotions"),
}


@dataclass(frozen=True)
class _Reading:
    code: str
    laws: CareerLaws
    text: Phrase
    remedy: Phrase


def dbo_alternatives(
    staff: Staff, loaded: LoadedBasis, obligation: Obligation, progress: Progress
) -> tuple[tuple[Alternative, ...], list[Notice]]:
    """Each is a whole valuation. The notices say which could not be made, and why."""
    # What another model has to say of the census is not a warning about this valuation.
    base = replace(loaded.assumptions, matcher=Matcher(loaded.assumptions.matcher.fallback))
    notices = [earlier_release(law.name) for law in base.laws.fitted().values() if not law.has_alternatives]
    notices += _about_the_pay_level(loaded)
    found = [
        _recent_pay_level(loaded),
        _other_exits(base.laws),
        _oldest_ages(base.laws),
        _furthest_model(staff, loaded, base, obligation, notices),
    ]
    readings = [each for each in found if each]
    results = obligations(staff, [replace(base, laws=each.laws) for each in readings], progress=progress)
    alternatives = [
        Alternative(reading.code, reading.text, result.total(), reading.remedy)
        for reading, result in zip(readings, results, strict=True)
    ]
    return largest_first(alternatives, obligation.total()), notices


def _recent_pay_level(loaded: LoadedBasis) -> _Reading | None:
    future = loaded.pay_level
    if future is None:
        return None
    recent = future.history.recent()
    if recent is None:
        return None
    text = Phrase(
        "The general level of pay rises stays that of the last three years, {recent:.2%} a year in place of "
        "{used:.2%}.",
        "Le niveau général des hausses de salaire reste celui des trois dernières années, {recent:.2%} par an au lieu "
        "de {used:.2%}.",
        recent=recent,
        used=future.level,
    )
    remedy = Phrase(
        "To adopt it, write pay_level = {level} in the basis.",
        "Pour la retenir, écrivez pay_level = {level} dans la base.",
        level=f"{recent:.5f}",
    )
    return _Reading("pay-level", loaded.assumptions.laws.at_pay_level(recent), text, remedy)


def _about_the_pay_level(loaded: LoadedBasis) -> Iterator[Notice]:
    future = loaded.pay_level
    if future is None:
        return
    if future.source == "stated":
        text = Phrase(
            "pay_level is {stated:.2%}, against a usual {usual:.2%} in the past. Both are the whole mean growth of pay "
            "without promotion: individual rises are in them, as well as general ones and inflation.",
            "pay_level vaut {stated:.2%}, contre {usual:.2%} d'ordinaire par le passé. Tous deux désignent la hausse "
            "moyenne totale hors promotion : augmentations individuelles comprises, comme les générales et "
            "l'inflation.",
            stated=future.level,
            usual=future.history.usual.level,
        )
        yield Notice("stated-pay-level", text, "note")
    if future.history.recent() is None:
        yield replace(future.history.too_short(), level="note" if future.source == "stated" else "serious")
    elif future.std_error > _UNSURE_LEVEL:
        text = Phrase(
            "Past years differ too much to settle the general level of pay rises: it is {level:.2%}, give or take "
            "{margin:.2%}. State pay_level in the basis.",
            "Les années passées diffèrent trop pour fixer le niveau général des hausses de salaire : il est de "
            "{level:.2%}, à {margin:.2%} près. Fixez pay_level dans la base.",
            level=future.level,
            margin=2 * future.std_error,
        )
        yield Notice("unsure-pay-level", text, "serious")


def _other_exits(laws: CareerLaws) -> _Reading | None:
    turnover = laws.turnover
    if not isinstance(turnover, Fitted) or turnover.other_exits is None or turnover.experience is None:
        return None
    forfeiting = turnover.experience.labels["forfeiting_reasons"]
    text = Phrase(
        "The other exits that forfeit the benefit ({reasons}) count as turnover.",
        "Les autres sorties qui font perdre les droits ({reasons}) comptent dans le turnover.",
        reasons=quoted(forfeiting),
    )
    reasons = [*turnover.reasons(), *forfeiting]
    remedy = Phrase(
        "That is nearer to what will be paid, but French auditors count resignations alone. To adopt it, refit with "
        "{flags}.",
        "C'est plus proche de ce qui sera payé, mais les commissaires aux comptes ne retiennent que les démissions. "
        "Pour la retenir, réajustez avec {flags}.",
        flags=" ".join(f'--turnover-reason "{reason}"' for reason in reasons),
    )
    return _Reading("other-exits", laws.with_law("turnover", replace(turnover, counts_other_exits=True)), text, remedy)


def _oldest_ages(laws: CareerLaws) -> _Reading | None:
    turnover = laws.turnover
    if not isinstance(turnover, Fitted) or not turnover.has_alternatives:
        return None
    if turnover.law.zero_age:
        zero_age = None
        text = Phrase(
            "Turnover stays as observed at the oldest ages, in place of zero from {age}.",
            "Le turnover reste celui observé aux âges élevés, au lieu de s'annuler à {age} ans.",
            age=turnover.law.zero_age,
        )
        remedy = Phrase("To adopt it, refit with --zero-age 100.", "Pour la retenir, réajustez avec --zero-age 100.")
    else:
        zero_age = USUAL_ZERO_AGE
        text = Phrase(
            "Turnover falls after the age of {first} and is zero from {age}, in place of the resignations observed.",
            "Le turnover décroît après {first} ans et s'annule à {age} ans, au lieu de suivre les démissions "
            "observées.",
            first=zero_age - TAPER_YEARS,
            age=zero_age,
        )
        remedy = Phrase(
            "To adopt it, refit with --zero-age {age}.",
            "Pour la retenir, réajustez avec --zero-age {age}.",
            age=zero_age,
        )
    other = replace(turnover, law=replace(turnover.law, zero_age=zero_age))
    return _Reading("zero-age", laws.with_law("turnover", other), text, remedy)


def _furthest_model(
    staff: Staff, loaded: LoadedBasis, base: Assumptions, obligation: Obligation, notices: list[Notice]
) -> _Reading | None:
    """Of the models that the data cannot tell from those in use, the one that would move the DBO most."""
    dbo = obligation["dbo"].sum(axis=0)
    if not dbo.any():
        return None
    stand_ins = StandIns.of(staff, dbo, _STAND_INS)
    changes = {}
    for use, models in loaded.alike.items():
        for model, law in models.items():
            try:
                _check_readable(law, staff, base)
                changes[use, model] = stand_ins.change_under(replace(base, laws=base.laws.with_law(use, law)))
            except InputError as error:
                text = Phrase(
                    "{law} is not priced as an alternative. {why}",
                    "{law} n'est pas chiffré en variante. {why}",
                    law=law.name,
                    why=str(error),
                )
                notices.append(Notice("model-not-priced", text, "note"))
    if not changes:
        return None
    use, model = max(changes, key=lambda key: abs(changes[key]))
    text = Phrase(
        "The model for {law} is {model}, which the data cannot tell from {used}.",
        "Le modèle pour {law} est {model}, que les données ne distinguent pas de {used}.",
        law=_LAW_NAMES[use],
        model=model,
        used=base.laws.fitted()[use].law.family,
    )
    remedy = Phrase(
        "To adopt it, write model = {choice} in the basis.",
        "Pour la retenir, écrivez model = {choice} dans la base.",
        choice=f'{{ {use} = "{model}" }}',
    )
    return _Reading("model", base.laws.with_law(use, loaded.alike[use][model]), text, remedy)


def _check_readable(law: Fitted, staff: Staff, base: Assumptions) -> None:
    """Another model may read a column, or be blind to a value, that the one in use does not."""
    for feature in law.law.features:
        if feature.name not in ("year", "pay", *staff.numbers, *staff.labels):
            raise InputError(f"{staff.file} has no column '{feature.name}', which it reads.")
    staff = with_destinations(staff, base.laws.promotion)
    categories, possible, _ = slots_of(staff, base.laws.promotion, base.matcher)
    law.codes(base.matcher, staff, possible, categories)


def exits_counted(laws: CareerLaws) -> Iterator[Notice]:
    """Which exits the fitted turnover law counts, and which it leaves out."""
    turnover = laws.turnover
    if not isinstance(turnover, Fitted) or not turnover.reasons():
        return
    assert turnover.experience
    others = turnover.experience.labels.get("other_reasons")
    left_out = Phrase(" It leaves out {reasons}.", " Elle exclut {reasons}.", reasons=quoted(others or ()))
    text = Phrase(
        "The turnover law of this valuation counts these exits: {reasons}.{left_out}",
        "La loi de turnover de cette évaluation compte ces sorties : {reasons}.{left_out}",
        reasons=quoted(turnover.reasons()),
        left_out=left_out if others else "",
    )
    yield Notice("turnover-reasons", text, "note")
