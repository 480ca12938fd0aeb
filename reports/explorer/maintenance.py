"""The explorer of a maintenance fit. See docs/explorer.md."""

from sojourn.common.field_names import capitalised, field_title
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.exploring.laws import PARENT
from sojourn.estimation.maintenance.exploring.observations import BAND, PERIOD, claims_observations
from sojourn.estimation.maintenance.exploring.traits import AGE, COLUMN, YEAR
from sojourn.reports.explorer.model import Explorer, LawLine, Topic
from sojourn.reports.explorer.words import LAST_YEAR, NO_LAST_YEAR

_MONTH = 30
_POOLED_END = Phrase(
    "Where a segment's last periods have fewer than five claims at risk, they are pooled with the period before, in "
    "one row of the table.",
    "Les dernières périodes d'un segment qui comptent moins de cinq sinistres sous risque sont regroupées avec la "
    "précédente, sur une seule ligne du tableau.",
)
_RAW_LAW = Phrase(
    "Nothing was graduated, so the fitted law is each segment's raw law. It equals the observed rate of a whole "
    "segment in each period, and shows how a year or a group departs from its segment.",
    "En l'absence de lissage, la loi ajustée est la loi brute de chaque segment. Elle coïncide, période par période, "
    "avec le taux observé du segment entier, et fait ressortir l'écart d'une année ou d'un groupe à son segment.",
)
_TWO_RATES = Phrase(
    "The observed rate is the one that was graduated. In a period with few exits, it takes them as evenly spread, and "
    "may differ slightly from the rate of the raw law, which gives the observed survivors.",
    "Le taux observé est le taux brut soumis au lissage. Dans une période où les sorties sont rares, il les suppose "
    "uniformément réparties et peut s'écarter légèrement du taux de la loi brute, dont se déduit le maintien observé.",
)
_NO_SEGMENT_COVERED = Phrase(
    "The earlier laws cover none of these segments, so they are not compared.",
    "Les lois antérieures ne couvrent aucun de ces segments et ne sont donc pas comparées.",
)


def maintenance_explorer(details: FitDetails) -> Explorer:
    """One topic, the exits, which opens by period with a chart for each level of the first column of the segments."""
    settings = details.settings
    observations = claims_observations(details)
    cautions = []
    if PARENT not in observations.laws:
        cautions.append(NO_LAST_YEAR if details.parent is None else _NO_SEGMENT_COVERED)
    exposure = Phrase("Exposure (claim-periods)", "Exposition (sinistres × périodes)")
    if settings.period == _MONTH:
        exposure = Phrase("Exposure (claim-months)", "Exposition (sinistres × mois)")
    topic = Topic(
        title=Phrase("Exits", "Sorties"),
        observations=observations,
        rate=Phrase("Exit rate", "Taux de sortie"),
        exposure=exposure,
        actual=Phrase("Exits", "Sorties"),
        variables=_variable_titles(details),
        laws=_law_lines(details),
        opens_on=[PERIOD, *(COLUMN + name for name in settings.by)],
        explanations=[
            _exposure_explained(settings.period),
            _TWO_RATES if details.graduations else _RAW_LAW,
            _POOLED_END,
        ],
        cautions=cautions,
        duration=PERIOD,
    )
    title = Phrase("Maintenance laws: explorer", "Lois de maintien : exploration")
    return Explorer(title, settings.label or "", details.claims.audit.synthetic, [topic])


def _variable_titles(details: FitDetails) -> dict[str, Text]:
    """Periods of 30 days are called months."""
    settings = details.settings
    unit = Phrase("periods of {days:day|days}", "périodes de {days:jour|jours}", days=settings.period)
    if settings.period == _MONTH:
        unit = Phrase("months", "mois")
    titles: dict[str, Text] = {
        PERIOD: Phrase("Seniority ({unit})", "Ancienneté dans l'arrêt ({unit})", unit=unit),
        BAND: Phrase("Seniority band ({unit})", "Tranche d'ancienneté ({unit})", unit=unit),
        YEAR: Phrase("Year of occurrence", "Année de survenance"),
        AGE: Phrase("Age at entry", "Âge à l'entrée"),
    }
    for name in (*settings.by, *settings.factors):
        titles[COLUMN + name] = capitalised(field_title(name))
    return titles


def _law_lines(details: FitDetails) -> dict[str, LawLine]:
    graduated = LawLine(Phrase("Graduated law", "Loi lissée"), "fitted")
    if "maintenance.by_age" in details.laws:
        graduated = LawLine(Phrase("Graduated law, all ages", "Loi lissée tous âges"), "other")
    return {
        "maintenance.raw": LawLine(Phrase("Raw law of the segment", "Loi brute du segment"), "fitted"),
        "maintenance.graduated": graduated,
        "maintenance.by_age": LawLine(Phrase("Graduated law by age", "Loi lissée par âge"), "fitted"),
        PARENT: LawLine(LAST_YEAR, "last_year"),
    }


def _exposure_explained(days: int) -> Phrase:
    return Phrase(
        "A claim counts for one in each period of {days:day|days} that it is at risk in, and for a part of one that "
        "it enters or is censored in. The exit rate is exits over that exposure. Over several periods, it is a mean "
        "rate per period, which depends on how long the claims have been observed: compare years or groups on "
        "actual / expected.",
        "Un sinistre compte pour un dans chaque période de {days:jour|jours} où il est sous risque, et pour une "
        "fraction dans celle de son entrée ou de sa censure. Le taux de sortie rapporte les sorties à cette "
        "exposition. Sur plusieurs périodes, c'est un taux moyen, qui dépend du recul d'observation : les années et "
        "les groupes se comparent sur le ratio observés/attendus.",
        days=days,
    )
