"""The errors and warnings about the formulas and the transitions of a fit, in English and in French."""

from collections.abc import Sequence

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase, Text, joined

# The formulas


def segment_name_taken(name: str) -> InputError:
    text = Phrase(
        "--by {name}: that name heads a column of the results. Read it under another with --column.",
        "--by {name} : ce nom est celui d'une colonne des résultats. Renommez la vôtre avec --column.",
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
        "{file} ne contient aucune transition : aucun individu n'est observé sur deux périodes consécutives. Des "
        "périodes numérotées de 2 en 2, de 3 en 3 ou de 10 en 10 doivent être renumérotées de 1 en 1.",
        file=file,
    )
    return InputError(text, code="no-consecutive-periods")


def no_transition_to_fit(file: str, reasons: Sequence[Notice]) -> InputError:
    text = Phrase(
        "{file} has no transition to fit. {reasons}",
        "{file} ne contient aucune transition à ajuster. {reasons}",
        file=file,
        reasons=joined(*(notice.in_full for notice in reasons)),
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
        "Les historiques individuels présentent {n:interruption|interruptions}, où aucune transition n'est comptée.",
        n=count,
    )
    return Notice("gaps", text, level)


def transitions_lack_covariate(
    count: int, share: float, names: Sequence[str], titles: Sequence[Text], first_place: Phrase, level: Level
) -> Notice:
    """`names` are the empty columns, and `titles` the same in words."""
    text = Phrase(
        "{n:transition is|transitions are} left out ({share:.1%}), as a covariate is missing at the origin: {titles}.",
        "{n:transition est écartée|transitions sont écartées} ({share:.1%}), une variable explicative n'étant pas "
        "renseignée à la période d'origine : {titles}.",
        n=count,
        share=share,
        titles=titles,
    )
    remedy = Phrase(
        "The first empty {names} is at {place}.",
        "Première valeur manquante de {names} : {place}.",
        names=names,
        place=first_place,
    )
    return Notice("missing-covariate", text, level, remedy)


def quarters_elsewhere_undated() -> Notice:
    text = Phrase(
        "Spells do not date the quarters earned elsewhere, so that law is not fitted: unpaid leave will earn none.",
        "Un fichier d'épisodes ne permet pas de dater les trimestres validés dans d'autres régimes. Cette loi n'est "
        "donc pas ajustée : aucun trimestre ne sera validé en disponibilité.",
    )
    return Notice("elsewhere-undated", text, "serious")


def covariates_held_constant(titles: Sequence[Text]) -> Notice:
    text = Phrase(
        "Some covariates change in the records, but a simulation keeps them as at its start: {names}.",
        "Certaines variables évoluent dans les données, mais restent figées à leur valeur initiale en simulation : "
        "{names}.",
        names=titles,
    )
    return Notice("held-constant", text)


def fitting(law: Text, transitions: int) -> Phrase:
    return Phrase("{law}: fitting on {n} transitions", "{law} : ajustement sur {n} transitions", law=law, n=transitions)
