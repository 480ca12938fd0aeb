"""The report of `sojourn maintenance`, and the certification dossier: which sections each has, and in what order."""

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text, joined
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import Document, Section
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.maintenance.calendar_tests import calendar_section
from sojourn.reports.maintenance.causes import causes_section
from sojourn.reports.maintenance.dossier.comparison import reference_section
from sojourn.reports.maintenance.dossier.conditions import conditions_section
from sojourn.reports.maintenance.dossier.cover import cover_section, purpose_section
from sojourn.reports.maintenance.dossier.description import description_section
from sojourn.reports.maintenance.dossier.follow_up import follow_up_section
from sojourn.reports.maintenance.dossier.open_claims import has_benefits
from sojourn.reports.maintenance.dossier.prudence import prudence_section
from sojourn.reports.maintenance.dossier.segmentation import segmentation_section
from sojourn.reports.maintenance.dossier.validation import validation_section
from sojourn.reports.maintenance.dossier.verdicts import CERTIFIERS_FORM, checks_section, threshold_keys
from sojourn.reports.maintenance.graduated_laws import graduated_section
from sojourn.reports.maintenance.method import method_section, scope_facts, window
from sojourn.reports.maintenance.privacy import hidden_segments, publishable
from sojourn.reports.maintenance.raw_checks import raw_checks_section
from sojourn.reports.maintenance.raw_laws import raw_section, summary_blocks
from sojourn.reports.maintenance.rules import rules_section
from sojourn.reports.maintenance.summary import dossier_summary, plain_summary
from sojourn.reports.shared.sections import audit_blocks, reproduction_blocks, warnings_section


def maintenance_report(details: FitDetails, bundle: Bundle) -> Document:
    """The dossier if the fit has made one, and the plain report if not. See docs/dossier.md.

    Every section is drawn from `shown`, which has no small group.
    """
    shown = publishable(details)
    hidden = hidden_segments(details)
    notices = _findings(details)
    audit = details.claims.audit
    reproduction = reproduction_blocks([audit], details.settings, bundle)
    if details.dossier:
        title = Phrase("Maintenance tables: certification dossier", "Tables de maintien : dossier de certification")
        summary = dossier_summary(shown, notices, hidden)
        sections = _dossier_sections(shown, notices, method_section(shown, hidden))
        reproduction.append(threshold_keys(details.settings.threshold))
    else:
        title = Phrase("Maintenance laws", "Lois de maintien")
        summary = plain_summary(shown, notices, hidden)
        sections = [warnings_section(notices), _data_section(shown), method_section(shown, hidden), *_laws(shown)]
    return Document(
        title=title,
        subtitle=_subtitle(details),
        banner=SYNTHETIC if audit.synthetic else None,
        sections=sections,
        summary=summary,
        opinion=[CERTIFIERS_FORM] if details.dossier else [],
        reproduction=reproduction,
        as_of=details.claims.observed_to,
        currency="EUR" if details.dossier and has_benefits(details) else None,
    )


def _subtitle(details: FitDetails) -> Text:
    subtitle = Phrase("Claims observed {window}", "Sinistres observés {window}", window=window(details))
    label = details.settings.label
    if label and details.claims.observed_to is None:
        return label
    return joined(label, subtitle, between=" · ") if label else subtitle


def _findings(details: FitDetails) -> list[Notice]:
    """Each finding once, at its gravest level. That on failed checks is left out, since a dossier lists them itself."""
    findings: dict[str, Notice] = {}
    for notice in details.notices:
        if notice.for_client and notice.code != "checks-failed":
            findings.setdefault(str(notice.text), notice)
    return list(findings.values())


def _dossier_sections(details: FitDetails, notices: list[Notice], method: Section) -> list[Section]:
    """The frame and the verdict, then the evidence, then the terms on which the tables may be used."""
    sections = [
        purpose_section(details),
        cover_section(details),
        rules_section(),
        checks_section(details.checks),
        warnings_section(notices),
        _data_section(details),
    ]
    if "durations" in details.tables:
        sections.append(description_section(details))
    sections.append(method)
    if details.segments:
        segmentation = segmentation_section(details)
        if segmentation:
            sections.append(segmentation)
        sections += [
            *_laws(details),
            validation_section(details),
            reference_section(details),
            prudence_section(details),
        ]
    return [*sections, conditions_section(details), follow_up_section(details)]


def _data_section(details: FitDetails) -> Section:
    blocks = [scope_facts(details), *audit_blocks(details.claims.audit)]
    return Section(Phrase("Data", "Données"), blocks, name="data")


def _laws(details: FitDetails) -> list[Section]:
    if not details.segments:
        return []
    overview = Section(
        Phrase("The laws at a glance", "Vue d'ensemble des lois"), summary_blocks(details), name="results"
    )
    sections = [overview, raw_section(details), raw_checks_section(details)]
    if details.graduations:
        sections.append(graduated_section(details))
    if "causes" in details.tables:
        sections.append(causes_section(details))
    sections.append(calendar_section(details))
    return sections
