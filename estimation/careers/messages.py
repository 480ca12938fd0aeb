"""The errors and warnings of a fit of transitions, in English and in French."""

from collections.abc import Sequence

import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined

_MOST_MOVES_NAMED = 6

# The formulas


def segment_name_taken(name: str) -> InputError:
    text = Phrase(
        "--by {name}: that name heads a column of the results. Read it under another with --column.",
        "--by {name} : ce nom est celui d'une colonne des résultats. Lisez-la sous un autre nom avec --column.",
        name=name,
    )
    return InputError(text, code="segment-name-taken", setting=("by", "column"))


def segmented_by_state() -> InputError:
    text = Phrase(
        "--by state: the transitions out of each state are always fitted apart. Leave state out of --by.",
        "--by state : les transitions sont toujours ajustées à part pour chaque état d'origine. Retirez state de --by.",
    )
    return InputError(text, code="segment-name-taken", setting="by")


def not_a_covariate_of_law(name: str) -> InputError:
    text = Phrase(
        "'{name}' is not a covariate of this law. Take it out of --terms or --law-terms.",
        "'{name}' n'est pas une variable de cette loi. Retirez-la de --terms ou de --law-terms.",
        name=name,
    )
    return InputError(text, code="not-a-covariate-of-law", setting=("terms", "law_terms"))


def too_many_segments(names: Sequence[str], count: int, limit: int) -> InputError:
    text = Phrase(
        "{names} would make {count} segments; the limit is {limit}. Give --by fewer columns, or cut a number into "
        "bands, as in band(age, 35, 50).",
        "{names} : il y aurait {count} segments ; la limite est de {limit}. Donnez moins de colonnes à --by, ou "
        "découpez un nombre en tranches, comme dans band(age, 35, 50).",
        names=quoted(names),
        count=count,
        limit=limit,
    )
    return InputError(text, code="too-many-segments", setting="by")


# The transitions


def no_consecutive_periods(file: str) -> InputError:
    text = Phrase(
        "{file} has no transition: nobody is seen in two periods in a row. Periods are counted one by one, so those "
        "that go by 2, 3 or 10 must be renumbered.",
        "{file} ne contient aucune transition : personne n'est observé deux périodes de suite. Les périodes se "
        "comptent une à une : celles qui vont par 2, 3 ou 10 doivent être renumérotées.",
        file=file,
    )
    return InputError(text, code="no-consecutive-periods")


def no_transition_to_fit(file: str, reasons: Sequence[Notice]) -> InputError:
    text = Phrase(
        "{file} has no transition to fit. {reasons}",
        "{file} ne contient aucune transition à ajuster. {reasons}",
        file=file,
        reasons=joined(*(notice.text for notice in reasons)),
    )
    return InputError(text, code="no-transition-to-fit")


def man_on_maternity_leave(place: Text) -> InputError:
    text = Phrase(
        "{place}: a man is on maternity leave. Record paternity leave as activity.",
        "{place} : un homme est en congé de maternité. Enregistrez le congé de paternité comme de l'activité.",
        place=place,
    )
    return InputError(text, code="man-on-maternity-leave")


def hold_out_too_long(held_out: int, periods: int) -> InputError:
    text = Phrase(
        "--hold-out {held_out} leaves nothing to fit: transitions start from {periods} periods.",
        "--hold-out {held_out} ne laisse rien à ajuster : les transitions partent de {periods} périodes.",
        held_out=str(held_out),
        periods=str(periods),
    )
    return InputError(text, code="hold-out-too-long", setting="hold_out")


def gaps_in_periods(count: int, level: Level) -> Notice:
    text = Phrase(
        "{n:gap in a person's periods is|gaps in people's periods are} not taken as transitions.",
        "{n:trou|trous} dans les périodes : aucune transition n'y est comptée.",
        n=count,
    )
    return Notice("gaps", text, level)


def transitions_lack_covariate(
    count: int, share: float, names: Sequence[str], first_place: Phrase, level: Level
) -> Notice:
    text = Phrase(
        "{n:transition is|transitions are} left out ({share:.1%}), for an empty {names} at the origin. The first is "
        "at {place}.",
        "{n:transition est écartée|transitions sont écartées} ({share:.1%}), faute de {names} à l'origine. La "
        "première est ici : {place}.",
        n=count,
        share=share,
        names=names,
        place=first_place,
    )
    return Notice("missing-covariate", text, level)


def quarters_elsewhere_undated() -> Notice:
    text = Phrase(
        "Spells do not date the quarters earned elsewhere, so that law is not fitted: unpaid leave will earn none.",
        "Des périodes ne datent pas les trimestres acquis ailleurs. Cette loi n'est pas ajustée : la disponibilité "
        "n'en donnera aucun.",
    )
    return Notice("elsewhere-undated", text, "serious")


def covariates_held_constant(names: Sequence[str]) -> Notice:
    text = Phrase(
        "{names}: they change in the records, but a simulation keeps them as at its start.",
        "{names} : ces variables changent dans les données, mais une simulation les fige à son départ.",
        names=names,
    )
    return Notice("held-constant", text)


def weights_not_used() -> Notice:
    text = Phrase(
        "The fit does not use weight. A simulation does.", "L'ajustement n'utilise pas weight. La simulation, si."
    )
    return Notice("weights", text)


# The laws


def _moves_named(table: pd.DataFrame) -> list[str]:
    """The first rows of a table that starts with the segments, origin and destination, as in "F / sick → work"."""
    names = []
    labels = table.loc[:, :"destination"].head(_MOST_MOVES_NAMED)
    for *segment_and_origin, destination in labels.itertuples(index=False, name=None):
        # The law of an event has an empty origin.
        source = " / ".join(label for label in segment_and_origin if label)
        names.append(f"{source} → {destination}".strip())
    if len(table) > _MOST_MOVES_NAMED:
        names.append("…")
    return names


def _equations_are(law: str, equations: pd.DataFrame, total: int, what: Phrase) -> Phrase:
    return Phrase(
        "{law}: {n} of {all} equations are {what} ({cells}). See equations.csv.",
        "{law} : {n} équations sur {all} sont {what} ({cells}). Voir equations.csv.",
        law=law,
        n=len(equations),
        all=total,
        what=what,
        cells=_moves_named(equations),
    )


def equations_pooled(law: str, equations: pd.DataFrame, total: int) -> Notice:
    what = Phrase(
        "too thin, and take the slopes of all segments together",
        "trop minces, et reprennent les pentes de tous les segments réunis",
    )
    return Notice("pooled", _equations_are(law, equations, total, what))


def equations_penalised(law: str, equations: pd.DataFrame, total: int) -> Notice:
    what = Phrase("thin or separated, and are penalised", "minces ou séparées, et sont pénalisées")
    return Notice("penalised", _equations_are(law, equations, total, what))


def terms_left_out(law: str, equation_count: int) -> Notice:
    text = Phrase(
        "{law}: in {n:equation|equations}, a term does not vary or repeats others, and has no effect. See "
        "equations.csv.",
        "{law} : dans {n:équation|équations}, un terme est constant ou redondant, et reste sans effet. Voir "
        "equations.csv.",
        law=law,
        n=equation_count,
    )
    return Notice("left-out", text, "note")


def held_out_moves_differ(law: str, moves: pd.DataFrame, tolerance: float) -> Notice:
    text = Phrase(
        "{law}: on the periods held out, these moves are more than {far:.0%} from what was expected: {cells}.",
        "{law} : sur les périodes réservées, ces mouvements s'écartent de plus de {far:.0%} de l'attendu : {cells}.",
        law=law,
        far=tolerance,
        cells=_moves_named(moves),
    )
    return Notice("held-out", text)


def states_never_left(states: Sequence[str]) -> Notice:
    text = Phrase(
        "Nobody is seen after {states}. A simulation never leaves such a state.",
        "Personne n'est observé après {states}. Une simulation ne quitte jamais un tel état.",
        states=states,
    )
    return Notice("never-left", text)


def illustrative_grids(grade_count: int) -> Notice:
    text = Phrase(
        "The pay grids of {n:grade|grades} are illustrative. Give your own with --grids.",
        "Les grilles de {n:grade|grades} sont illustratives. Donnez les vôtres avec --grids.",
        n=grade_count,
    )
    return Notice("illustrative-grids", text, "serious")


def too_few_entrants(fewest: int) -> Notice:
    text = Phrase(
        "Fewer than {n} people are seen in the quarter that they join, so there is no law of entrants.",
        "Moins de {n} personnes sont observées le trimestre de leur affiliation : pas de loi des entrants.",
        n=fewest,
    )
    return Notice("no-entrants", text)


def laws_absent(laws: Sequence[str]) -> Notice:
    text = Phrase(
        "No transition bears on {laws}, which a simulation will never draw.",
        "Aucune transition ne renseigne {laws}, qu'une simulation ne tirera jamais.",
        laws=laws,
    )
    return Notice("law-absent", text)
