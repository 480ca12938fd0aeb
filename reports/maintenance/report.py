"""The report of `sojourn maintenance`, and the certification dossier."""

from sojourn.bundle.archive import Bundle
from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Document, Section
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.maintenance.calendar_tests import calendar_section
from sojourn.reports.maintenance.compared import comparisons_section, prudence_section
from sojourn.reports.maintenance.described import causes_section, description_section
from sojourn.reports.maintenance.graduated_laws import graduated_section
from sojourn.reports.maintenance.method import conventions, scope_facts
from sojourn.reports.maintenance.raw_checks import raw_checks_section
from sojourn.reports.maintenance.raw_laws import raw_section, summary_blocks
from sojourn.reports.maintenance.segmentation import segmentation_section
from sojourn.reports.maintenance.validation import validation_section
from sojourn.reports.maintenance.verdicts import checks_section, limits_section, opinion_section
from sojourn.reports.shared.sections import audit_blocks, reproduction_section, warnings_section


def maintenance_report(workings: Workings, bundle: Bundle) -> Document:
    audit = workings.claims.audit
    opening = [
        warnings_section([notice for notice in workings.notices if notice.code != "checks-failed"]),
        Section(
            Phrase("Scope and summary", "Périmètre et synthèse"), [scope_facts(workings), *summary_blocks(workings)]
        ),
        Section(Phrase("Data", "Données"), audit_blocks(audit)),
    ]
    method = Section(Phrase("Method and conventions", "Méthode et conventions"), conventions(workings))
    laws = [
        raw_section(workings),
        raw_checks_section(workings),
        *graduated_section(workings),
        *causes_section(workings),
        calendar_section(workings),
    ]
    reproduction = reproduction_section(workings.settings, bundle)
    title, sections = Phrase("Maintenance laws", "Lois de maintien"), [*opening, *laws, method, reproduction]
    if workings.study:
        title = Phrase("Maintenance tables: certification dossier", "Tables de maintien : dossier de certification")
        sections = [
            checks_section(workings),
            *opening,
            *description_section(workings),
            method,
            *segmentation_section(workings),
            *laws,
            validation_section(workings),
            comparisons_section(workings),
            prudence_section(workings),
            limits_section(workings),
            reproduction,
            opinion_section(),
        ]
    subtitle = " · ".join(filter(None, [workings.settings.label, audit.name]))
    return Document(title, subtitle, SYNTHETIC if audit.synthetic else None, sections)
