"""The section on how a projection is made. docs/projection.md has the whole method."""

from sojourn.common.career_names import CareerNames
from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Block, Facts, Number, Paragraph, Section
from sojourn.simulation.projection.inputs import Inputs

_MICROSIMULATION = Phrase(
    "The projection is a microsimulation. The career of each member is drawn quarter by quarter, and their date of "
    "death from the life table. Their date of retirement and their pension then follow from the legislation, which has "
    "no effect on the career. Entrants are added each year, and weighted to meet the target for headcounts. Prices, "
    "pay and pensions move each January.",
    "La projection est établie par microsimulation. La carrière de chaque affilié est simulée trimestre par trimestre, "
    "et sa date de décès tirée selon la table de mortalité. La date de départ et la pension sont ensuite déterminées "
    "d'après la législation, à carrière donnée. Les nouveaux affiliés de chaque année sont calés sur la cible "
    "d'effectifs. Prix, salaires et pensions évoluent au 1er janvier.",
)
_OF_THE_SCHEME = {
    "cnracl": Phrase(
        "The pension rests on the index held six months before leaving. Leaving in the active category takes 17 active "
        "years for everybody. For a long career, no quarter for children counts as contributed, and the transitional "
        "rule of 2023 plays no part in the date of departure.",
        "La pension est assise sur l'indice détenu six mois avant le départ. Par simplification, le départ en "
        "catégorie active suppose dans tous les cas 17 ans de services actifs ; pour les carrières longues, aucun "
        "trimestre pour enfant n'est réputé cotisé, et la clause de sauvegarde de 2023 n'intervient pas dans la date "
        "de départ.",
    ),
    "general": Phrase(
        "Each career is drawn from its beginning. The pension rests on the best years of pay, capped at the ceiling "
        "and revalued by prices. There is no minimum pension and no early departure.",
        "Chaque carrière est simulée depuis son début. La pension est assise sur les meilleures années de salaire, "
        "plafonnées et revalorisées sur les prix. Minimum contributif et départs anticipés ne sont pas modélisés.",
    ),
    "oasdi": Phrase(
        "Each career is drawn from its beginning. The published series of wages and prices are used up to the start of "
        "the projection, and the scenario's rates after it.",
        "Chaque carrière est simulée depuis son début. Les séries publiées de salaires et de prix s'appliquent "
        "jusqu'au début de la projection, les hypothèses du scénario au-delà.",
    ),
}
_NO_SURVIVORS_AT_FIRST = Phrase(
    "No survivor's pension is in payment at the start. They build up with the deaths that are projected, so the "
    "pensions of the first years are understated.",
    "Aucune pension de réversion n'est en service à la date d'arrêté. Leur stock se constitue au fil des décès "
    "projetés : les prestations des premières années sont donc sous-estimées.",
)
_SMALL_GROUPS = Phrase(
    "A group, or the amount of a year, is withheld if it rests on fewer than {n} people's records.",
    "Les groupes et les montants annuels reposant sur les données de moins de {n} personnes sont masqués.",
    n=SMALLEST_GROUP,
)


def method_section(inputs: Inputs) -> Section:
    """The method in words, the simplifications of the scheme, and the size of the simulation."""
    scenario = inputs.scenario
    blocks: list[Block] = [Paragraph(_MICROSIMULATION)]
    if scenario.scheme in _OF_THE_SCHEME:
        blocks.append(Paragraph(_OF_THE_SCHEME[scenario.scheme]))
    if scenario.reversion and inputs.pensioners is None:
        blocks.append(Paragraph(_NO_SURVIVORS_AT_FIRST))
    names = CareerNames(inputs.assumptions.reference.scheme.is_civil_service)
    laws = [names.law(law) for law in inputs.assumptions.reference.engine.model.laws]
    facts: list[tuple[Text, object]] = [
        (Phrase("Laws of careers", "Lois de carrière"), Phrase("{laws}", "{laws}", laws=laws)),
        (Phrase("People in each replication", "Personnes simulées par réplication"), inputs.simulated_people),
        (Phrase("Independent replications", "Réplications indépendantes"), scenario.replications),
    ]
    if scenario.sample < 1:
        facts.append((Phrase("Share of the records sampled", "Taux de sondage"), Number(scenario.sample, "%")))
    blocks += [Facts(facts), Paragraph(_SMALL_GROUPS, quiet=True)]
    return Section(Phrase("Method", "Méthode"), blocks, name="method")
