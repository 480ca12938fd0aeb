"""The report of `sojourn follow-up`."""

from collections import Counter
from collections.abc import Sequence
from typing import TYPE_CHECKING

from sojourn.bundle.archive import provenance_of
from sojourn.common.field_names import capitalised
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.follow_up.results import FollowUpRun
from sojourn.reports.document.model import Block, Column, Document, Facts, Number, Paragraph, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.follow_up.advice import ADVICE, LAW, REASON, VERDICTS
from sojourn.reports.follow_up.gaps import FLAGGED, GAP, flag_verdicts, gap_format, law_section
from sojourn.reports.shared.sections import (
    audit_blocks,
    decision_blocks,
    named_account,
    reproduction_blocks,
    warnings_section,
)
from sojourn.settings.follow_up import FollowUpSettings

if TYPE_CHECKING:
    from sojourn.estimation.follow_up.advice import Assessment

# The summary has eleven laws at most, which leave room for so many decisions.
_MOST_DECISIONS = 2
_WHAT_IS_COMPARED = Phrase(
    "Each law is applied, as it stands, to the records that came after its fit. The gap is actual over expected "
    "events, less one; the events of a maintenance law are its exits. For salaries, it is actual less expected growth, "
    "general rises included. It is measured on all the records, and then on each group that is large enough. Intervals "
    "allow for the law's own estimation error, and for the number of laws and groups tested.",
    "Chaque loi est appliquée, sans modification, aux données postérieures à son ajustement. L'écart est le ratio "
    "observés/attendus diminué de 1, calculé sur les sorties pour une loi de maintien ; pour les salaires, c'est la "
    "différence entre la hausse observée, augmentations générales comprises, et la hausse attendue. Il est mesuré sur "
    "l'ensemble, puis sur chaque groupe d'effectif suffisant. Les intervalles de confiance tiennent compte de l'erreur "
    "d'estimation de la loi et du nombre de tests.",
)
_WHAT_DRIFT_IS = Phrase(
    "The stability index compares the mix of the population at the fit with today's. It is zero if they are the same. "
    "Laws that share their population are shown once.",
    "L'indice de stabilité compare la structure de la population lors de l'ajustement à sa structure actuelle ; il est "
    "nul si elles sont identiques. Une population commune à plusieurs lois n'est présentée qu'une fois.",
)


def follow_up_report(run: FollowUpRun, synthetic: bool) -> Document:
    """The advice for each law first, then the gaps and the drifts behind it, and the data."""
    assessments = list(run.assessments.values())
    sections = [_method_section(run.settings)]
    parts = [law_section(each) for each in assessments if len(each.shown_gaps)]
    if parts:
        title = Phrase("Actual against expected", "Écarts entre observé et attendu")
        sections.append(Section(title, [], parts, name="results"))
    if any(len(each.drift) for each in assessments):
        title = Phrase("Drift in the population", "Déformation de la population")
        sections.append(Section(title, [Paragraph(_WHAT_DRIFT_IS), _drift_table(assessments)], name="drift"))
    sections.append(warnings_section(run.notices))
    if run.audits:
        sections.append(_data_section(run))

    label = provenance_of(run.bundle).label
    subtitle = Phrase("The laws in force, against new experience", "Back-test des lois en vigueur")
    if label:
        subtitle = Phrase("Laws “{label}”, against new experience", "Back-test des lois « {label} »", label=label)
    last_days = [each.observation.days[1] for each in assessments if each.observation.days]
    followed_up = Facts([(Phrase("SHA-256, laws followed up", "SHA-256, fichier des lois suivi"), run.bundle.digest)])
    return Document(
        title=Phrase("Follow-up of the laws", "Suivi annuel des lois"),
        subtitle=subtitle,
        banner=SYNTHETIC if synthetic else None,
        summary=[*_advice_blocks(assessments), *decision_blocks(run.notices, _MOST_DECISIONS)],
        sections=sections,
        reproduction=[*reproduction_blocks(run.audits, run.settings), followed_up],
        as_of=max(last_days, default=None),
        currency=None,
    )


def findings_of(assessment: "Assessment") -> Phrase:
    """The reasons of the advice, as a client reads them."""
    findings = {str(reason.finding): reason.finding for reason in assessment.advice.reasons}
    return Phrase("{findings}", "{findings}", findings=list(findings.values()))


def _advice_blocks(assessments: Sequence["Assessment"]) -> list[Block]:
    """How many laws are to be kept and refitted, and then the advice for each."""
    counts = Counter(each.advice.recommendation for each in assessments)
    wordings = {
        "keep": Phrase("{n} to keep", "{n} à conserver", n=counts["keep"]),
        "refit": Phrase("{n} to refit", "{n} à recalibrer", n=counts["refit"]),
        "untested": Phrase("{n} untested", "{n:non testée|non testées}", n=counts["untested"]),
    }
    conclusion = Phrase(
        "This report holds {n:law|laws} against the experience gained since the fit: {counts}.",
        "Ce rapport confronte {n:loi|lois} à l'expérience acquise depuis l'ajustement : {counts}.",
        n=len(assessments),
        counts=[wording for advice, wording in wordings.items() if advice in counts],
    )
    rows = []
    for each in assessments:
        # The first row of the gaps is for all the records together.
        gap = Number(each.shown_gaps["gap"].iloc[0], gap_format(each)) if len(each.shown_gaps) else None
        rows.append((each.names.title, VERDICTS[each.advice.recommendation], gap, capitalised(findings_of(each))))
    columns = [LAW, ADVICE, Column(GAP, "+.1%"), REASON]
    return [Paragraph(conclusion), Table(Phrase("Advice for each law", "Préconisation par loi"), columns, rows)]


def _method_section(settings: FollowUpSettings) -> Section:
    """When a law is to be refitted, with the thresholds of this run."""
    rule = Phrase(
        "A law is to be refitted if its overall gap is past the tolerance and is significant; if the whole interval "
        "of one group is past the tolerance; if its population has drifted significantly beyond the limit; or if it "
        "does not cover enough of the records.",
        "Un recalibrage est préconisé lorsque l'écart global est significatif et excède la tolérance, lorsque "
        "l'intervalle de confiance d'un groupe se situe entièrement hors de cette tolérance, lorsque la population "
        "s'est déformée de façon significative au-delà du seuil, ou lorsque trop d'observations échappent à la loi.",
    )
    pay_tolerance = Phrase("{n:point|points}", "{n:point|points}", n=round(100 * settings.pay_tolerance, 6))
    thresholds: list[tuple[Text, object]] = [
        (Phrase("Tolerance on events", "Tolérance sur les événements"), Number(settings.tolerance, "%")),
        (Phrase("Tolerance on salary growth", "Tolérance sur les salaires"), pay_tolerance),
        (Phrase("Level of significance", "Seuil de significativité"), Number(settings.level, "%")),
        (Phrase("Limit of the stability index", "Seuil de l'indice de stabilité"), Number(settings.drift, "g")),
        (Phrase("Most records not covered", "Part maximale non couverte"), Number(settings.unknown, "%")),
    ]
    blocks: list[Block] = [Paragraph(_WHAT_IS_COMPARED), Paragraph(rule), Facts(thresholds)]
    return Section(Phrase("Method", "Méthode"), blocks, name="method")


def _drift_table(assessments: Sequence["Assessment"]) -> Table:
    """The stability index of each variable. The laws of one census share their population, which is shown once."""
    columns = [
        LAW,
        Column("Variable"),
        Column(Phrase("Stability index", "Indice de stabilité"), ".3f"),
        Column(Phrase("Group that moved most", "Groupe ayant le plus évolué")),
        Column(Phrase("Share at the fit", "Part initiale"), ".1%"),
        Column(Phrase("Share now", "Part actuelle"), ".1%"),
        FLAGGED,
    ]
    rows = []
    for position, assessment in enumerate(assessments):
        if any(assessment.drift.equals(earlier.drift) for earlier in assessments[:position]):
            continue
        names = assessment.names
        drift = assessment.shown_drift
        for row, verdict in zip(drift.itertuples(), flag_verdicts(drift), strict=True):
            variable = capitalised(names.variable(row.variable))
            group = names.level(row.variable, row.group) if isinstance(row.group, str) else None
            rows.append((names.title, variable, row.index, group, row.old_share, row.new_share, verdict))
    return Table(Phrase("Stability of the population", "Stabilité de la population"), columns, rows)


def _data_section(run: FollowUpRun) -> Section:
    """Files are numbered in the order in which the annex names them."""
    title = Phrase("Data", "Données")
    if len(run.audits) == 1:
        return Section(title, audit_blocks(run.audits[0]), name="data")
    blocks: list[Block] = []
    for number, audit in enumerate(run.audits, 1):
        name = Phrase("Reconciliation of rows, file {n}", "Rapprochement des lignes, fichier {n}", n=number)
        blocks.append(named_account(name, audit))
    order = Phrase(
        "The files are numbered in the order in which the last annex names them.",
        "Les fichiers sont numérotés dans l'ordre où les cite la dernière annexe.",
    )
    return Section(title, [Paragraph(order), *blocks], name="data")
