"""The terms on which the tables may be used, and their limits."""

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Facts, Paragraph, Section
from sojourn.reports.maintenance.dossier.cover import COVER, usual_ages

_POPULATION = Phrase(
    "The portfolio and the segments described in “{cover}”. Each claim takes the law of its own segment.",
    "Le portefeuille et les segments décrits à la section « {cover} ». Chaque sinistre relève de la loi de son "
    "segment.",
    cover=COVER,
)
_DEDUCTIBLES = Phrase(
    "Those observed. Seniority counts from the first day of the claim, deductible included. Another deductible may "
    "change behaviour, which the tables would not show.",
    "Celles qui ont été observées. L'ancienneté court depuis le premier jour d'arrêt, franchise comprise. Une autre "
    "franchise peut modifier les comportements, ce que les tables ne refléteraient pas.",
)
_WHEN_TO_STOP = Phrase(
    "When the certificate expires, or the yearly follow-up calls for a refit. Also when the cover, the rules on "
    "benefits, claims handling or the population change materially.",
    "À l'échéance de la certification, ou lorsque le suivi annuel conclut à un recalibrage. De même en cas de "
    "modification significative des garanties, des règles d'indemnisation, de la gestion ou de la population.",
)
_LIMITS = (
    Phrase(
        "The laws describe this portfolio, over this window, under the contracts, deductibles and claims handling of "
        "the time. They hold no trend or season, and do not carry over to another population.",
        "Les lois décrivent ce portefeuille sur la période d'observation, avec les contrats, franchises et règles de "
        "gestion alors en vigueur. Elles n'intègrent ni tendance ni saisonnalité, et ne sont pas transposables à une "
        "autre population.",
    ),
    Phrase(
        "Censoring is assumed to be independent of exit, which the data cannot test. Claims of one person count as "
        "independent, so intervals are somewhat too narrow where the same people return.",
        "La censure est supposée non informative, ce que les données ne permettent pas de tester. Les sinistres d'un "
        "même assuré sont supposés indépendants, ce qui réduit légèrement les intervalles de confiance.",
    ),
    Phrase(
        "A claim that ended shortly before the extract may yet relapse or be requalified, and counts here as ended. "
        "Closing the window some months before the extract lessens this.",
        "Un sinistre clos peu avant l'extraction est compté comme une sortie, alors qu'il peut encore faire l'objet "
        "d'une rechute ou d'une requalification. Quelques mois de recul atténuent ce biais.",
    ),
    Phrase(
        "Rates where few claims are at risk, tails, and extreme ages rest on the model more than on the data.",
        "Aux effectifs réduits, en queue de distribution et aux âges extrêmes, les taux reposent davantage sur le "
        "modèle que sur les données.",
    ),
)
_REQUALIFIED = Phrase(
    "Requalified claims count under their final risk from their first day. The law of a lighter risk therefore leaves "
    "out the claims that will be requalified, and these need a reserve of their own.",
    "Les sinistres requalifiés sont rattachés à leur risque final dès le premier jour. La loi du risque d'origine "
    "exclut donc les sinistres qui seront requalifiés, lesquels appellent un complément de provision.",
)


def conditions_section(details: FitDetails) -> Section:
    """One line for each condition, and then the limits of the method."""
    intro = Phrase(
        "These conditions follow from the data and the method. The certifier may add to them.",
        "Les conditions suivantes découlent des données et de la méthode. Le certificateur peut les compléter.",
    )
    conditions: list[tuple[Text, object]] = [
        ("Population", _POPULATION),
        (Phrase("Ages", "Âges"), _ages(details)),
        (Phrase("Durations", "Anciennetés"), _durations(details)),
        (Phrase("Deductibles", "Franchises"), _DEDUCTIBLES),
        (Phrase("Margin", "Marge de prudence"), _margin(details)),
        (Phrase("When to stop using them", "Fin d'utilisation"), _WHEN_TO_STOP),
    ]
    limits = [*_LIMITS, _REQUALIFIED] if "requalifications" in details.tables else _LIMITS
    part = Section(Phrase("Limits", "Limites"), [Paragraph(limit) for limit in limits], name="limits")
    title = Phrase("Conditions of use", "Conditions d'utilisation")
    return Section(title, [Paragraph(intro), Facts(conditions)], [part], name="conditions")


def _ages(details: FitDetails) -> Phrase:
    """How the tables are read by age, and the ages that they rest on."""
    if details.settings.by_age:
        rule = Phrase(
            "The tables are read at the age at entry. An age outside them takes the nearest that they have.",
            "Les tables se lisent à l'âge d'entrée en arrêt. Hors de leur plage d'âges, l'âge le plus proche est "
            "retenu.",
        )
    else:
        rule = Phrase(
            "The tables are for all ages together, and hold only while the mix of ages stays as observed.",
            "Les tables sont établies tous âges confondus, et supposent une structure par âge stable.",
        )
    observed = usual_ages(details)
    return joined(rule, observed) if observed else rule


def _durations(details: FitDetails) -> Phrase:
    """The seniorities between which the laws hold."""
    sentences = []
    first_day = max((fit.raw.curve.first_day for fit in details.segments.values()), default=0)
    if first_day > 0:
        late_start = Phrase(
            "Some laws start late: all of them hold only beyond day {day}.",
            "Certaines lois ne partent pas de l'origine : toutes ne sont définies qu'au-delà du jour {day}.",
            day=first_day,
        )
        sentences.append(late_start)
    if details.graduations and all(law.closed_on for law in details.graduations.values()):
        end = Phrase(
            "Up to the maximum duration of each segment. Longer rights are not valued.",
            "Jusqu'à la durée maximale de chaque segment. Des droits plus longs ne seraient pas évalués.",
        )
    else:
        end = Phrase(
            "Up to the end of each law. One that is not closed says nothing of later days, and understates the reserve "
            "of claims that outlast it.",
            "Jusqu'au terme de chaque loi. Une loi non fermée ne renseigne pas au-delà, et sous-estime la provision "
            "des sinistres qui dépassent ce terme.",
        )
    return joined(*sentences, end)


def _margin(details: FitDetails) -> Phrase:
    """The margin to apply, with a doubt unless its check has passed."""
    margin = details.settings.margin
    if margin > 0:
        rule = Phrase(
            "The tables have no loading. Reserves drawn from them must be raised by {margin:.1%}.",
            "Les tables ne comportent aucun chargement. Les provisions qui en sont issues doivent être majorées de "
            "{margin:.1%}.",
            margin=margin,
        )
    else:
        rule = Phrase(
            "The tables have no loading, and no margin has been stated.",
            "Les tables ne comportent aucun chargement, et aucune marge n'a été fixée.",
        )
    (check,) = (check for check in details.checks if check.code == "margin")
    if check.passed:
        return rule
    doubt = Phrase(
        "The dossier does not show that estimation error is covered.",
        "Le dossier n'établit pas que l'erreur d'estimation est couverte.",
    )
    return joined(rule, doubt)
