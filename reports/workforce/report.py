"""The report of `sojourn workforce`."""

from sojourn.bundle.archive import provenance_of
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.targets import LAW_NAMES
from sojourn.estimation.workforce.workings import Workings
from sojourn.reports.document.model import Block, Column, Document, Paragraph, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import reproduction_section, warnings_section
from sojourn.reports.workforce.contests import contest_parts, why
from sojourn.reports.workforce.effects import actual_expected_part, drivers_part, plain_part
from sojourn.reports.workforce.names import MODEL, name_of
from sojourn.reports.workforce.pay import promotion_parts, salary_parts
from sojourn.reports.workforce.population import data_section, population_section


def workforce_report(workings: Workings) -> Document:
    sections = [
        warnings_section(workings.notices),
        _summary(workings),
        data_section(workings),
        population_section(workings),
    ]
    for law in workings.contests:
        more = {"salary": salary_parts, "promotion": promotion_parts}.get(law)
        parts = [
            part
            for build in (contest_parts, actual_expected_part, drivers_part, plain_part)
            for part in build(workings, law)
        ]
        sections.append(
            Section(LAW_NAMES[law], [Paragraph(_definition(workings, law))], parts + (more(workings) if more else []))
        )
    sections.append(reproduction_section(workings.settings, workings.bundle))
    years = workings.panel.rows["year"]
    subtitle = " · ".join(filter(None, [workings.settings.label, f"{years.min()}–{years.max()}"]))
    title = Phrase("Turnover, salary and promotion laws", "Lois de turnover, de salaire et de promotion")
    return Document(title, subtitle, SYNTHETIC if provenance_of(workings.bundle).synthetic else None, sections)


def _summary(workings: Workings) -> Section:
    columns = [
        Column(Phrase("Law", "Loi")),
        Column(Phrase("Employee-years", "Années-salariés"), ",.0f"),
        Column(Phrase("Mean rate", "Taux moyen"), ".2%"),
        MODEL,
        Column(Phrase("Why", "Pourquoi")),
    ]
    rows = [
        (
            LAW_NAMES[law],
            len(each.sample),
            each.sample.mean - (not each.sample.binary),
            name_of(each.retained),
            why(each),
        )
        for law, each in workings.contests.items()
    ]
    blocks: list[Block] = [Table(Phrase("Retained laws", "Lois retenues"), columns, rows)]
    return Section(
        Phrase("Summary", "Synthèse"), blocks + [Paragraph(note) for note in [workings.settings.note] if note]
    )


def _definition(workings: Workings, law: str) -> Phrase:
    if law == "turnover":
        return Phrase(
            "The chance that an employee present at a year-end leaves within a year for: {reasons}. Other exits "
            "compete with these: such a leaver is exposed until the exit date, or for half a year without one. The "
            "rate is thus the one that would hold with no other exit, ready to be combined with mortality.",
            "Probabilité qu'un salarié présent à l'arrêté parte dans l'année pour : {reasons}. Les autres sorties sont "
            "concurrentes : un tel sortant est exposé jusqu'à sa date de sortie, ou six mois à défaut. Le taux est "
            "donc celui qui vaudrait sans autre sortie, prêt à être combiné à la mortalité.",
            reasons=workings.targets.reasons,
        )
    if law == "salary":
        return Phrase(
            "The growth of full-time pay from one year-end to the next, {basis}, for employees who stay in their "
            "category. Each year's general level is set apart: models are chosen and tested on the career effect that "
            "remains, and carry the usual level forward.",
            "Évolution du salaire à temps plein d'un arrêté au suivant, {basis}, des salariés restés dans leur "
            "catégorie. Le niveau général de chaque année est isolé : les modèles sont choisis et éprouvés sur l'effet "
            "de carrière restant, et reconduisent le niveau habituel.",
            basis=Phrase("net of inflation", "nette d'inflation")
            if workings.settings.real
            else Phrase("inflation included", "inflation comprise"),
        )
    return Phrase(
        "The chance that an employee who stays is in a higher category a year later. It is zero in the highest.",
        "Probabilité qu'un salarié resté présent soit dans une catégorie supérieure un an après. Elle est nulle dans "
        "la plus haute.",
    )
