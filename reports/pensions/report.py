"""The report of a pension calculator: the rules that were applied, and totals. It shows no person's pension."""

from collections.abc import Sequence

from sojourn.common.phrases import Phrase, Text, joined
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Block, Document, Facts, Number, Paragraph, Section
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.pensions.figures import Aggregates, cnracl_aggregates, oasdi_aggregates
from sojourn.reports.pensions.legislation import LEGISLATION, legislation_section, version_title
from sojourn.reports.shared.sections import audit_blocks, decision_blocks, reproduction_blocks, warnings_section
from sojourn.settings.pensions import CnraclSettings, OasdiSettings
from sojourn.simulation.legislation.standing import unconfirmed
from sojourn.simulation.pensions.cases import PensionRun
from sojourn.simulation.pensions.currency import currency_of_scheme

_CNRACL_METHOD = (
    Phrase(
        "The pension is the reference pay times the liquidation rate, less the décote or plus the surcote. The "
        "liquidation rate is that of a full career, in proportion to the quarters of service and of bonus over those "
        "that the cohort needs. The décote counts the quarters short of the required duration in all schemes, or "
        "short of the age that cancels it, whichever are fewer.",
        "La pension est le produit du traitement de référence par le taux de liquidation, minoré de la décote ou "
        "majoré de la surcote. Ce taux est celui d'une carrière complète, proratisé par le rapport des services et "
        "bonifications à la durée requise pour la génération. La décote porte sur les trimestres manquants pour "
        "atteindre la durée requise tous régimes ou, s'ils sont moins nombreux, l'âge d'annulation.",
    ),
    Phrase(
        "The result is raised to the minimum garanti or to the invalidity floor where these apply, and the supplement "
        "for children is then added. The minimum is granted without regard to the person's other pensions. Amounts "
        "are gross. Pay and quarters are taken as supplied, and are not rebuilt from the careers.",
        "Le montant obtenu est porté, s'il y a lieu, au minimum garanti ou au plancher d'invalidité, puis augmenté de "
        "la majoration pour enfants. Le minimum est accordé sans tenir compte des autres pensions de l'agent. Les "
        "montants sont bruts. Traitements et durées sont repris des données fournies, sans reconstitution de carrière.",
    ),
)
_OASDI_METHOD = (
    Phrase(
        "Each year's earnings are capped at the taxable maximum and indexed to the national average wage. The best "
        "years give the average indexed monthly earnings (AIME). Three falling rates on slices of the AIME give the "
        "full benefit (PIA), which then follows the cost of living. It is reduced for a claim before the full "
        "retirement age, and increased for a later one, up to 70.",
        "Les salaires annuels, plafonnés, sont revalorisés selon l'indice national du salaire moyen. Les meilleures "
        "années donnent le salaire mensuel moyen de carrière (AIME), auquel s'applique un barème dégressif à trois "
        "tranches. La pension à taux plein qui en résulte (PIA) est ensuite indexée sur les prix. Elle est minorée en "
        "cas de liquidation avant l'âge du taux plein, et majorée au-delà, jusqu'à 70 ans.",
    ),
    Phrase(
        "Disability, the special minimum, a spouse who cares for a child, a widow's alternative indexing, the monthly "
        "earnings test of the first year and the windfall rules are left out. Delayed credits count at once.",
        "Ne sont pas pris en compte : l'invalidité, le minimum spécial, le conjoint ayant un enfant à charge, "
        "l'indexation propre aux veuves, le contrôle mensuel du cumul emploi-retraite la première année, et "
        "l'abattement pour pension d'un autre régime. La majoration pour départ différé est acquise sans délai.",
    ),
)


def cnracl_report(run: PensionRun, settings: CnraclSettings) -> Document:
    """It is dated only if the pensions are uprated to a day, since each has its own date of retirement."""
    pensions = run.computed
    aggregates = cnracl_aggregates(pensions)
    versions = sorted(int(version) for version in pensions["law"].unique())
    legislation: Text = Phrase("That in force at each retirement", "Celle en vigueur à chaque date de liquidation")
    if settings.law:
        legislation = Phrase("{version}, for everybody", "{version}, pour tous", version=version_title(settings.law))
    facts: list[tuple[Text, object]] = [(Phrase("Legislation applied", "Législation appliquée"), legislation)]
    if settings.uprate_to:
        facts.append((Phrase("Pensions uprated to", "Pensions revalorisées au"), settings.uprate_to))
    return Document(
        title=Phrase("CNRACL pensions", "Calcul de pensions de la CNRACL"),
        subtitle=Phrase("Territorial and hospital civil servants", "Fonctionnaires territoriaux et hospitaliers"),
        banner=SYNTHETIC if run.audit.synthetic else None,
        summary=_summary(run, aggregates, facts),
        sections=_sections(run, aggregates, _CNRACL_METHOD, "cnracl", versions),
        reproduction=reproduction_blocks([run.audit], settings),
        as_of=settings.uprate_to,
    )


def oasdi_report(run: PensionRun, settings: OasdiSettings) -> Document:
    """The summary gives the assumptions that carry the published series forward, if there are any."""
    assumed = {
        Phrase("Wage growth after the published series", "Croissance des salaires au-delà des séries publiées"): (
            settings.wage_growth
        ),
        Phrase("Inflation after the published series", "Inflation au-delà des séries publiées"): settings.inflation,
    }
    facts: list[tuple[Text, object]] = []
    for title, rate in assumed.items():
        if settings.scenario:
            facts.append((title, Phrase("That of the economic scenario", "Celle du scénario économique")))
        elif rate is not None:
            facts.append((title, Number(rate, "%")))
    aggregates = oasdi_aggregates(run.computed)
    return Document(
        title=Phrase("US Social Security benefits", "Calcul de pensions de la Social Security"),
        subtitle=Phrase("Old-age and survivors' insurance", "Assurance vieillesse et réversion des États-Unis"),
        banner=SYNTHETIC if run.audit.synthetic else None,
        summary=_summary(run, aggregates, facts),
        sections=_sections(run, aggregates, _OASDI_METHOD, "oasdi", versions=[]),
        reproduction=reproduction_blocks([run.audit], settings),
        currency=currency_of_scheme("oasdi"),
    )


def _summary(run: PensionRun, aggregates: Aggregates | None, facts: list[tuple[Text, object]]) -> list[Block]:
    """The totals if they may be shown, who was computed and on what, and the parameters that are unconfirmed."""
    computed = len(run.computed)
    rejected = len(run.result.table) - computed
    sentences = [
        Phrase("The rights of {n:person|people} were computed.", "Le calcul porte sur {n:assuré|assurés}.", n=computed)
    ]
    if rejected:
        sentences.append(
            Phrase("Those of {n:other|others} could not be.", "Il n'a pas abouti pour {n:autre|autres}.", n=rejected)
        )
    if not aggregates:
        sentences.append(
            Phrase(
                "To keep them confidential, this report gives no amount for fewer than {n} pensions.",
                "Par souci de confidentialité, ce rapport ne présente aucun montant en deçà de {n} pensions.",
                n=SMALLEST_GROUP,
            )
        )
    sentences.append(Phrase("The results by person are given apart.", "Les résultats individuels sont remis à part."))
    blocks: list[Block] = [aggregates.headline] if aggregates else []
    blocks.append(Paragraph(joined(*sentences)))
    if facts:
        blocks.append(Facts(facts))
    doubtful = [Phrase("“{x}”", "« {x} »", x=parameter.title) for parameter in unconfirmed(run.parameters)]
    if doubtful:
        text = Phrase(
            "These parameters of the rules are unconfirmed, and may bear on some of the pensions: {names}. The section "
            "“{section}” gives their sources.",
            "Les paramètres suivants ne sont pas confirmés par un texte, et peuvent affecter certaines pensions : "
            "{names}. Leurs sources figurent dans la section « {section} ».",
            names=doubtful,
            section=LEGISLATION,
        )
        blocks.append(Paragraph(text))
    return [*blocks, *decision_blocks(run.notices)]


def _sections(
    run: PensionRun, aggregates: Aggregates | None, method: Sequence[Phrase], scheme: str, versions: Sequence[int]
) -> list[Section]:
    sections = [
        warnings_section(run.notices),
        Section(Phrase("Method", "Méthode"), [Paragraph(text) for text in method], name="method"),
        legislation_section(scheme, run.parameters, versions),
        Section(Phrase("Data", "Données"), audit_blocks(run.audit), name="data"),
    ]
    if aggregates:
        sections.insert(0, Section(Phrase("Results", "Résultats"), aggregates.blocks, name="results"))
    return sections
