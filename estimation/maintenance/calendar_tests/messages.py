"""What the tests against the calendar tell the user."""

from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase


def undated() -> Notice:
    text = Phrase(
        "The claims are durations with no dates, so late closures and a trend by year of occurrence are not tested.",
        "Les sinistres n'étant connus que par leur durée, sans dates, ni les clôtures tardives ni la tendance par "
        "année de survenance ne sont testées.",
    )
    return Notice("undated", text, "note")


def too_short_for_closures(level: Level) -> Notice:
    text = Phrase(
        "The history is too short or too thin to test for late closures, which needs exits over 15 months, 50 of them "
        "in the last year. They are not tested, and have no alternative.",
        "L'historique est insuffisant pour tester les clôtures tardives : il faut 15 mois de sorties, dont 50 sorties "
        "la dernière année. Ce point n'est ni testé ni chiffré en variante.",
    )
    return Notice("too-short", text, level)


def weak_closure_test() -> Notice:
    text = Phrase(
        "The test of late closures finds none, but with so few exits it could miss a delay of two weeks.",
        "Le test ne détecte pas de clôtures tardives, mais les sorties sont trop peu nombreuses pour exclure un retard "
        "de saisie de deux semaines.",
    )
    remedy = Phrase(
        "Ask the claims department how late closures are keyed.",
        "Demandez à la gestion dans quel délai les clôtures sont saisies.",
    )
    return Notice("weak-closure-test", text, "note", remedy)


def too_short_for_a_trend(level: Level) -> Notice:
    text = Phrase(
        "The history is too short or too thin to test for a trend, which needs three years of occurrence with 30 exits "
        "each. It is not tested, and has no alternative.",
        "L'historique est insuffisant pour tester une tendance : il faut trois années de survenance d'au moins 30 "
        "sorties chacune. Ce point n'est ni testé ni chiffré en variante.",
    )
    return Notice("too-short", text, level)


def late_closures(mean_days: float, ended: float, level: Level) -> Notice:
    text = Phrase(
        "Exits are missing from the last weeks of the extract, as if closures were keyed {days:.0f} days late on "
        "average. About {share:.0%} of the claims shown as open would then have ended.",
        "Le déficit de sorties des dernières semaines de l'extraction correspond à un retard moyen de {days:.0f} jours "
        "dans la saisie des clôtures. Environ {share:.0%} des sinistres présentés comme en cours seraient alors clos.",
        days=mean_days,
        share=ended,
    )
    remedy = Phrase("sojourn reserve prices this.", "sojourn reserve en chiffre l'effet.")
    return Notice("closures-keyed-late", text, level, remedy)


def season(ratio: float) -> Notice:
    text = Phrase(
        "Exits follow the seasons: in the three months after this time of year, they are usually {gap:+.0%} from the "
        "law, which has no season. A reserve at this date is then too {way} for short claims, and that is not priced.",
        "Les sorties sont saisonnières : dans les trois mois qui suivent cette date, elles s'écartent habituellement "
        "de {gap:+.0%} de la loi, qui n'intègre pas de saisonnalité. La provision des arrêts courts est donc {way} à "
        "cette date ; l'effet n'est pas chiffré.",
        gap=ratio - 1,
        way=Phrase("low", "sous-estimée") if ratio < 1 else Phrase("high", "surestimée"),
    )
    return Notice("season", text)


def trend(yearly_change: float, latest_gap: float, level: Level) -> Notice:
    """`latest_gap` is the exit rate of the latest claims over that of the law, less 1."""
    text = Phrase(
        "Exit rates depend on the year of occurrence: they move by {change:+.1%} a year on average, and those of the "
        "latest claims are {gap:+.1%} from the law, which pools all years.",
        "Les taux de sortie dépendent de l'année de survenance : ils évoluent de {change:+.1%} par an en moyenne, et "
        "ceux des sinistres les plus récents s'écartent de {gap:+.1%} de la loi, estimée toutes années confondues.",
        change=yearly_change,
        gap=latest_gap,
    )
    remedy = Phrase(
        "sojourn reserve prices this, and its --law recent takes a law weighted to recent years.",
        "sojourn reserve en chiffre l'effet, et son option --law recent retient une loi pondérée en faveur des années "
        "récentes.",
    )
    return Notice("exits-by-year", text, level, remedy)
