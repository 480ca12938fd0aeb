"""The dossier's checks, their overall verdict, and the form that is left to the certifier."""

from collections import Counter
from collections.abc import Sequence

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, joined, labelled
from sojourn.estimation.maintenance.dossier.verdicts import Check
from sojourn.reports.document.model import Block, Callout, Column, Facts, Form, Paragraph, Section, Table
from sojourn.reports.maintenance.columns import FAIL, NOT_TESTED, PASS, RESULT
from sojourn.settings.thresholds import Thresholds

# By the field `passed` of a check.
_VERDICTS = {True: PASS, False: FAIL, None: NOT_TESTED}
CERTIFIERS_FORM = Form(
    [
        (Phrase("Certifying actuary, and accreditation", "Actuaire certificateur et agrément"), 2),
        (Phrase("Tables and segments certified", "Tables et segments certifiés"), 2),
        (Phrase("Period of validity", "Durée de validité"), 1),
        (Phrase("Date of the next follow-up", "Date du prochain suivi"), 1),
    ]
)


def checks_section(checks: Sequence[Check]) -> Section:
    """Each check with its threshold, its finding and its result. The overall verdict is in the summary."""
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
        "The thresholds were chosen for this dossier, and are not regulatory. Passing them is not a certification: "
        "that is the certifier's opinion.",
        "Les seuils sont propres à ce dossier et n'ont pas de caractère réglementaire. Leur respect ne vaut pas "
        "certification : celle-ci relève de l'avis du certificateur.",
    )
    blocks: list[Block] = [
        Paragraph(caveat),
        Table(Phrase("Checks and their thresholds", "Contrôles et seuils"), columns, rows),
    ]
    return Section(Phrase("Checks", "Contrôles"), blocks, name="checks")


def headline(checks: Sequence[Check], notices: Sequence[Notice]) -> Callout:
    """Whether the tables pass, and which checks they fail. A serious finding colours it even if they pass."""
    outcomes = Counter(check.passed for check in checks)
    tally = Phrase(
        "Passed: {passed}. Failed: {failed}. Not tested: {skipped}.",
        "Contrôles satisfaits : {passed}. Non satisfaits : {failed}. Non réalisés : {skipped}.",
        passed=outcomes[True],
        failed=outcomes[False],
        skipped=outcomes[None],
    )
    failed = [check.title for check in checks if check.passed is False]
    if failed:
        failures = labelled(FAIL.text, joined(*failed, between=" · "))
        title = Phrase("These tables do not pass all the checks", "Ces tables ne satisfont pas à tous les contrôles")
        return Callout("serious", title, [tally, failures])
    has_serious_finding = any(notice.level == "serious" for notice in notices)
    title = Phrase("These tables pass the checks that could be run", "Ces tables satisfont aux contrôles réalisés")
    return Callout("warning" if has_serious_finding else "note", title, [tally])


def threshold_keys(thresholds: Thresholds) -> Facts:
    """For the annex: each threshold under the key that sets it."""
    keys = ", ".join(f"{key} = {value:g}" for key, value in thresholds)
    return Facts([(Phrase("Thresholds of the checks", "Seuils des contrôles"), keys)])
