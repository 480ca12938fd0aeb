"""The dossier's first page of checks, its limits, and the page left to the certifier."""

from collections import Counter
from collections.abc import Sequence

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.dossier.verdicts import Check
from sojourn.reports.document.model import (
    Block,
    Callout,
    Column,
    Form,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.maintenance.columns import (
    FAIL,
    NOT_TESTED,
    PASS,
    RESULT,
)

# By the field `passed` of a check.
_VERDICTS = {True: PASS, False: FAIL, None: NOT_TESTED}


def checks_section(checks: Sequence[Check], warnings: Sequence[Notice]) -> Section:
    """The overall verdict, then each check. `warnings` are those of the section that follows."""
    columns = [
        Column(Phrase("Check", "Contrôle")),
        Column(Phrase("Threshold", "Seuil")),
        Column(Phrase("Finding", "Constat")),
        RESULT,
    ]
    rows = [
        (check.title, check.rule, check.finding if check.finding else None, _VERDICTS[check.passed]) for check in checks
    ]
    caveat = Phrase(
        "The thresholds are the study's own, not regulatory ones. Passing them is not a certification: the opinion in "
        "the last section is the certifier's.",
        "Les seuils sont ceux de l'étude, et non des seuils réglementaires. Les respecter ne vaut pas certification : "
        "l'avis de la dernière section revient au certificateur.",
    )
    blocks: list[Block] = [
        _headline(checks, warnings),
        Table(Phrase("Checks and their thresholds", "Contrôles et seuils"), columns, rows),
        Paragraph(caveat, quiet=True),
    ]
    return Section(Phrase("Checks", "Contrôles"), blocks)


def _headline(checks: Sequence[Check], warnings: Sequence[Notice]) -> Callout:
    """Whether the tables pass. A serious warning is pointed out even if they do."""
    outcomes = Counter(check.passed for check in checks)
    tally = Phrase(
        "Passed: {passed}. Failed: {failed}. Not tested: {skipped}.",
        "Conformes : {passed}. Non conformes : {failed}. Non testés : {skipped}.",
        passed=outcomes[True],
        failed=outcomes[False],
        skipped=outcomes[None],
    )
    lines = [tally]
    has_serious_warning = any(notice.level == "serious" for notice in warnings)
    if has_serious_warning:
        lines.append(
            Phrase("Read the warnings in section 2 first.", "Lisez d'abord les avertissements de la section 2.")
        )
    if outcomes[False]:
        title = Phrase("These tables do not pass the study's checks", "Ces tables échouent aux contrôles de l'étude")
        return Callout("serious", title, lines)
    title = Phrase("These tables pass the checks that could be run", "Ces tables satisfont aux contrôles réalisables")
    return Callout("warning" if has_serious_warning else "note", title, lines)


def limits_section(details: FitDetails) -> Section:
    """What the laws assume, and what they do not say."""
    limits = [
        Phrase(
            "The laws describe this portfolio, over this window, under the contracts, deductibles and claims handling "
            "of the time. They hold no trend or season, and do not carry over to another population.",
            "Les lois décrivent ce portefeuille, sur cette fenêtre, avec les contrats, franchises et règles de gestion "
            "d'alors. Elles ne portent ni tendance ni saison, et ne valent pas pour une autre population.",
        ),
        Phrase(
            "Censoring is assumed to be independent of exit, which the data cannot test. Claims of one person count as "
            "independent, so intervals are somewhat too narrow where the same people return.",
            "La censure est supposée indépendante de la sortie, ce que les données ne permettent pas de tester. Les "
            "sinistres d'une même personne sont tenus pour indépendants, d'où des intervalles un peu trop étroits.",
        ),
        Phrase(
            "A claim that ended shortly before the extract may yet relapse or be requalified, and counts here as "
            "ended. Closing the window some months before the extract lessens this.",
            "Un sinistre terminé peu avant l'extraction peut encore rechuter ou être requalifié, et compte ici pour "
            "terminé. Clore la fenêtre quelques mois avant l'extraction atténue ce biais.",
        ),
        Phrase(
            "Rates where few claims are at risk, tails, and extreme ages rest on the model more than on the data.",
            "Les taux à faible effectif, les queues et les âges extrêmes reposent davantage sur le modèle que sur les "
            "données.",
        ),
    ]
    if "requalifications" in details.tables:
        text = Phrase(
            "Requalified claims count under their final risk from their first day. The law of a lighter risk therefore "
            "leaves out the claims that will be requalified, and these need a reserve of their own.",
            "Les sinistres requalifiés comptent dans leur risque final dès leur premier jour. La loi d'un risque plus "
            "léger exclut donc ceux qui seront requalifiés, qui appellent un complément de provision.",
        )
        limits.append(text)
    return Section(Phrase("Limits", "Limites"), [Paragraph(limit) for limit in limits])


def opinion_section() -> Section:
    """Empty boxes. Sojourn gives no opinion, and signs nothing."""
    fields = [
        (Phrase("Opinion and reservations", "Avis et réserves"), 7),
        (Phrase("Period of validity", "Durée de validité"), 2),
        (Phrase("Name, date and signature", "Nom, date et signature"), 4),
    ]
    text = Phrase("To be completed by the certifying actuary.", "À compléter par l'actuaire certificateur.")
    return Section(Phrase("Certifier's opinion", "Avis du certificateur"), [Form(fields), Paragraph(text, quiet=True)])
