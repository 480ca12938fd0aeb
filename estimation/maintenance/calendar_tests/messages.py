"""What the tests against the calendar tell the user."""

from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase


def undated() -> Notice:
    text = Phrase(
        "The claims are durations with no dates, so late closures and a trend by year of occurrence are not tested.",
        "Les sinistres sont des durées sans dates : ni les clôtures tardives ni la tendance par année de survenance ne "
        "sont testées.",
    )
    return Notice("undated", text, "note")


def too_short_for_closures(level: Level) -> Notice:
    text = Phrase(
        "The history is too short or too thin to test for late closures, which needs exits over 15 months, 50 of them "
        "in the last year. They are not tested, and have no alternative.",
        "L'historique est trop court ou trop mince pour tester les clôtures tardives : il faut des sorties sur 15 "
        "mois, dont 50 la dernière année. Elles ne sont pas testées, et n'ont pas de variante.",
    )
    return Notice("too-short", text, level)


def weak_closure_test() -> Notice:
    text = Phrase(
        "The test of late closures finds none, but with so few exits it could miss a delay of two weeks. Ask the "
        "claims department how late closures are keyed.",
        "Le test des clôtures tardives n'en trouve pas, mais avec si peu de sorties il peut manquer un retard de deux "
        "semaines. Demandez à la gestion dans quel délai les clôtures sont saisies.",
    )
    return Notice("weak-closure-test", text, "note")


def too_short_for_a_trend(level: Level) -> Notice:
    text = Phrase(
        "The history is too short or too thin to test for a trend, which needs three years of occurrence with 30 exits "
        "each. It is not tested, and has no alternative.",
        "L'historique est trop court ou trop mince pour tester une tendance : il faut trois années de survenance de 30 "
        "sorties chacune. Elle n'est pas testée, et n'a pas de variante.",
    )
    return Notice("too-short", text, level)


def late_closures(mean_days: float, ended: float, level: Level) -> Notice:
    text = Phrase(
        "Exits are missing from the last weeks of the extract, as if closures were keyed {days:.0f} days late on "
        "average. About {share:.0%} of the claims shown as open would then have ended. sojourn reserve prices this.",
        "Il manque des sorties dans les dernières semaines de l'extraction, comme si les clôtures étaient saisies avec "
        "{days:.0f} jours de retard en moyenne. Environ {share:.0%} des sinistres donnés pour ouverts seraient alors "
        "terminés. sojourn reserve en chiffre l'effet.",
        days=mean_days,
        share=ended,
    )
    return Notice("closures-keyed-late", text, level)


def season(ratio: float) -> Notice:
    text = Phrase(
        "Exits follow the seasons: in the three months after this time of year, they are usually {gap:+.0%} from the "
        "law, which has no season. A reserve at this date is then too {way} for short claims, and that is not priced.",
        "Les sorties sont saisonnières : dans les trois mois qui suivent cette date, elles s'écartent d'ordinaire de "
        "{gap:+.0%} de la loi, qui n'a pas de saison. Une provision à cette date est alors trop {way} pour les "
        "sinistres courts, ce qui n'est pas chiffré.",
        gap=ratio - 1,
        way=Phrase("low", "faible") if ratio < 1 else Phrase("high", "forte"),
    )
    return Notice("season", text)


def trend(yearly_change: float, latest_gap: float, level: Level) -> Notice:
    text = Phrase(
        "Exit rates depend on the year of occurrence: they move by {change:+.1%} a year on average, and those of the "
        "latest claims are {gap:+.1%} from the law, which pools all years. sojourn reserve prices this, and its --law "
        "recent takes a law weighted to recent years.",
        "Les taux de sortie dépendent de l'année de survenance : ils varient de {change:+.1%} par an en moyenne, et "
        "ceux des derniers sinistres s'écartent de {gap:+.1%} de la loi, qui mêle toutes les années. sojourn reserve "
        "en chiffre l'effet, et son option --law recent retient une loi pondérée vers les années récentes.",
        change=yearly_change,
        gap=latest_gap,
    )
    return Notice("exits-by-year", text, level)
