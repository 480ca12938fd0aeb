"""The words that the explorer has for every subject. Its scripts fill in each name that follows a dollar sign."""

from sojourn.common.phrases import Phrase
from sojourn.reports.shared.sections import LOWER, UPPER

LAST_YEAR = Phrase("Last year's law", "Loi précédente")
NO_LAST_YEAR = Phrase(
    "No earlier law was given, so none is compared.", "Aucune loi antérieure n'a été fournie pour comparaison."
)

WORDS = {
    "filters": Phrase("Filters", "Filtres"),
    "reset": Phrase("Reset", "Réinitialiser"),
    "all": Phrase("All", "Tout"),
    "none": Phrase("None", "Aucun"),
    "from": Phrase("From", "De"),
    "to": Phrase("To", "À"),
    "groupBy": Phrase("Group by", "Regrouper par"),
    "splitBy": Phrase("Then by", "Puis par"),
    "nothing": Phrase("(nothing)", "(aucune variable)"),
    "measure": Phrase("Show", "Afficher"),
    "logScale": Phrase("Log scale", "Échelle logarithmique"),
    "observed": Phrase("Observed", "Observé"),
    "observedWithInterval": Phrase(
        "Observed, with its 95% interval", "Observé, avec intervalle de confiance à 95\u202f%"
    ),
    "lower": LOWER,
    "upper": UPPER,
    "interval": Phrase("95%: $lower to $upper", "IC à 95\u202f% : $lower à $upper"),
    "rate": Phrase("Rate", "Taux"),
    "expected": Phrase("Expected", "Attendus"),
    "ratio": Phrase("Actual / expected", "Observés\u00a0/ attendus"),
    "gap": Phrase("Gap", "Écart"),
    "coverage": Phrase("Exposure covered", "Exposition couverte"),
    "credibility": Phrase("Credibility", "Crédibilité"),
    "atRisk": Phrase("At risk", "Effectif sous risque"),
    "rawRate": Phrase("Rate of the raw law", "Taux de la loi brute"),
    "further": Phrase("Further figures", "Compléments"),
    "survival": Phrase("Survivors out of 10,000", "Maintien pour 10\u202f000"),
    "labelled": Phrase("$label: $text", "$label : $text"),
    "total": Phrase("Total", "Total"),
    "pooled": Phrase("Small groups, pooled", "Petits effectifs regroupés"),
    "table": Phrase("Figures", "Détail des chiffres"),
    "download": Phrase("Download as CSV", "Télécharger en CSV"),
    "data": Phrase("Data", "Données"),
    "synthetic": Phrase("synthetic", "synthétiques"),
    "chart": Phrase(
        "Chart: $title. The arrow keys read its points, and the table below has its figures.",
        "Graphique : $title. Les flèches du clavier en parcourent les points ; les valeurs figurent dans le tableau.",
    ),
    "hiddenShare": Phrase(
        "Small groups are hidden in this view. They hold $share of the exposure, and count in the total.",
        "Les petits effectifs sont masqués dans cette vue. Ils représentent $share de l'exposition et sont comptés "
        "dans le total.",
    ),
    "mayLack": Phrase("May be partial", "Peut être partielle"),
    "rowsMayLack": Phrase(
        "A row marked * adds up several groups, and may lack some that are hidden. It can thus be below the report's.",
        "Une ligne marquée d'un astérisque cumule plusieurs groupes, dont certains peuvent être masqués : ses "
        "effectifs peuvent être inférieurs à ceux du rapport.",
    ),
    "endPooled": Phrase(
        "The last periods of some segments are pooled. They are in the table, and not on the charts.",
        "Les dernières périodes de certains segments sont regroupées. Elles figurent dans le tableau, mais non sur les "
        "graphiques.",
    ),
    "totalMayLack": Phrase(
        "The total leaves out any small group that these filters single out.",
        "Le total exclut les éventuels petits effectifs isolés par ces filtres.",
    ),
    "segmentsLeftOut": Phrase(
        "A group of fewer than five is left out of the whole page, totals included.",
        "Un groupe d'effectif inférieur à cinq est exclu de toute la page, totaux compris.",
    ),
    "partlyCovered": Phrase(
        "$law applies to $share of the exposure. Its rate and its ratio are those of that part alone.",
        "$law : $share de l'exposition est couverte. Le taux et le ratio ne portent que sur cette partie.",
    ),
    "tooFine": Phrase(
        "This page does not hold that crossing: its groups are too small or too many. Remove a filter or a grouping.",
        "Ce croisement n'est pas disponible : ses groupes sont trop petits ou trop nombreux. Retirez un filtre ou un "
        "regroupement.",
    ),
    "empty": Phrase(
        "No group of this selection is large enough to be shown.",
        "Aucun groupe de cette sélection n'a un effectif suffisant pour être affiché.",
    ),
    "firstCharts": Phrase(
        "The first $shown charts of $count are drawn. Filter to see the others; the table has them all.",
        "Seuls les $shown premiers graphiques sur $count sont tracés. Filtrez pour voir les autres ; le tableau est "
        "complet.",
    ),
    "firstRows": Phrase(
        "The first $shown rows of $count are listed. The download has them all.",
        "Seules les $shown premières lignes sur $count sont affichées. Le fichier téléchargé est complet.",
    ),
    "survivalNote": Phrase(
        "Survivors start from 10,000 at the first period shown, and stop where a group ends or is hidden.",
        "Le maintien part de 10\u202f000 à la première période affichée, et s'interrompt dès qu'un groupe s'éteint ou "
        "est masqué.",
    ),
    "logNote": Phrase(
        "A log scale cannot show a value of zero or less.",
        "Les valeurs nulles ou négatives n'apparaissent pas en échelle logarithmique.",
    ),
    "reading": Phrase("How to read this page", "Guide de lecture"),
    "ratioExplained": Phrase(
        "Actual / expected holds what was observed against what a law gives for the same exposure. The law fits a "
        "group if the interval of that ratio contains 1. Intervals allow for chance in the observations, and not for "
        "the error of the law.",
        "Le ratio observés/attendus rapporte l'observation à ce que donne la loi sur la même exposition. La loi est "
        "en adéquation avec un groupe si l'intervalle de confiance du ratio contient 1. Les intervalles mesurent la "
        "fluctuation d'échantillonnage, hors erreur d'estimation de la loi.",
    ),
    "credibilityExplained": Phrase(
        "Credibility is by limited fluctuation: it is full from 1,082 events.",
        "La crédibilité est celle de la fluctuation limitée : elle est totale à partir de 1\u202f082 événements.",
    ),
    "privacy": Phrase(
        "This file holds only sums over five people or claims at least. A smaller group is hidden, and so is the next "
        "smallest, so that it cannot be found by subtraction from a total.",
        "Ce fichier ne contient que des agrégats d'au moins cinq personnes ou sinistres. Tout groupe plus petit est "
        "masqué, ainsi que le plus petit des autres groupes, afin qu'il ne puisse se retrouver par différence.",
    ),
    "needsScripts": Phrase("This page needs JavaScript.", "Cette page nécessite JavaScript."),
}


def variables_left_out(titles: list[object]) -> Phrase:
    return Phrase(
        "These variables have too many values, or too few people in each, to be explored: {titles}.",
        "Variables non proposées, leurs modalités étant trop nombreuses ou d'effectif insuffisant : {titles}.",
        titles=titles,
    )
