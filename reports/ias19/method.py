"""The method of the valuation, in words."""

from sojourn.common.phrases import Phrase
from sojourn.reports.document.model import Paragraph, Section
from sojourn.simulation.ias19.valuation import ValuationRun

_PROJECTED_UNIT_CREDIT = Phrase(
    "Each benefit is projected to its date, weighed by the chance of being alive and still employed, and "
    "discounted: that is the present value of future benefits (PVFB). The DBO is the share of it that past service "
    "has earned, and the service cost is the share that the coming year earns. Retirement is on the birthday. "
    "Rates act at constant force within each year of age.",
    "Chaque prestation est projetée à sa date, pondérée par la probabilité d'être en vie et présent, puis "
    "actualisée : c'est la valeur actuelle des prestations futures (VAPF). L'engagement en est la part acquise par "
    "les services passés, et le coût des services la part qu'acquiert l'exercice à venir. Le départ a lieu à "
    "l'anniversaire. Les taux agissent à force constante dans chaque année d'âge.",
)
_ATTRIBUTION = Phrase(
    "Let S be the service at retirement, n the years until then, and T the least service that gives the same "
    "benefit. The share earned is service / S by service prorata, min(1, service / T) by accrual prorata, and "
    "max(0, T − n) / T by the IFRIC decision. On a stepped scale, T is the threshold of the step reached at "
    "retirement; on a scale that is still rising, T = S. This reading of stepped scales is Sojourn's recollection "
    "of French practice, unconfirmed by a text: agree it with the auditor.",
    "Soit S l'ancienneté au terme, n la durée restante, et T la plus faible ancienneté donnant la même prestation. "
    "La part acquise vaut ancienneté / S au prorata d'ancienneté, min(1, ancienneté / T) au prorata d'acquisition, "
    "et max(0, T − n) / T selon la décision IFRIC. Pour un barème par paliers, T est le seuil du palier atteint au "
    "terme ; pour un barème encore croissant, T = S. Cette lecture des paliers reprend la pratique française sans "
    "qu'un texte la confirme : à valider avec le commissaire aux comptes.",
)
_FITTED_LAWS = Phrase(
    "Fitted laws are read once a year, as age, service, category and salary move. Promotion comes before pay. Each "
    "employee is a chance of being in each category, with the mean salary of the paths that lead there; nothing is "
    "drawn at random.",
    "Les lois ajustées sont lues chaque année, à mesure qu'évoluent l'âge, l'ancienneté, la catégorie et le salaire. "
    "La promotion précède le salaire. Chaque salarié est réparti entre les catégories selon leurs probabilités, avec "
    "le salaire moyen des trajectoires qui y mènent ; aucun tirage aléatoire n'intervient.",
)


def method_section(run: ValuationRun) -> Section:
    paragraphs = [Paragraph(_PROJECTED_UNIT_CREDIT), Paragraph(_ATTRIBUTION)]
    if any(loaded.assumptions.laws.fitted() for loaded in run.bases):
        paragraphs.append(Paragraph(_FITTED_LAWS))
    return Section(Phrase("Method", "Méthode"), paragraphs)
