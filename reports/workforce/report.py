"""The report of `sojourn workforce`."""

from sojourn.bundle.archive import provenance_of
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.messages import LAW_NAMES
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.reports.document.model import Block, Column, Document, Paragraph, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import reproduction_section, warnings_section
from sojourn.reports.workforce.choice import choice_parts, reason_for_choice
from sojourn.reports.workforce.effects import actual_expected_parts, drivers_parts, plain_table_parts
from sojourn.reports.workforce.held_out import held_out_parts
from sojourn.reports.workforce.names import MODEL, name_of
from sojourn.reports.workforce.pay import promotion_parts, salary_parts
from sojourn.reports.workforce.population import data_section, population_section


def workforce_report(run: WorkforceRun) -> Document:
    """The warnings and a summary, the data and the population, a section for each law, and how to redo the fit."""
    sections = [warnings_section(run.notices), _summary(run), data_section(run), population_section(run)]
    sections += [_law_section(run, law) for law in run.contests]
    sections.append(reproduction_section(run.settings, run.bundle))

    years = run.panel.rows["year"]
    subtitle = f"{years.min()}–{years.max()}"
    if run.settings.label:
        subtitle = f"{run.settings.label} · {subtitle}"
    return Document(
        title=Phrase("Turnover, salary and promotion laws", "Lois de turnover, de salaire et de promotion"),
        subtitle=subtitle,
        banner=SYNTHETIC if provenance_of(run.bundle).synthetic else None,
        sections=sections,
    )


def _summary(run: WorkforceRun) -> Section:
    """A row for each law, with the model that is retained and why; then the user's own note."""
    columns = [
        Column(Phrase("Law", "Loi")),
        Column(Phrase("Employee-years", "Années-salariés"), ",.0f"),
        Column(Phrase("Mean rate", "Taux moyen"), ".2%"),
        MODEL,
        Column(Phrase("Why", "Pourquoi")),
    ]
    rows = []
    for law, contest in run.contests.items():
        sample = contest.sample
        rows.append(
            (LAW_NAMES[law], len(sample), sample.mean_rate, name_of(contest.retained), reason_for_choice(contest))
        )
    blocks: list[Block] = [Table(Phrase("Retained laws", "Lois retenues"), columns, rows)]
    if run.settings.note:
        blocks.append(Paragraph(run.settings.note))
    return Section(Phrase("Summary", "Synthèse"), blocks)


def _law_section(run: WorkforceRun, law: str) -> Section:
    parts = [
        *choice_parts(run, law),
        *held_out_parts(run, law),
        *actual_expected_parts(run, law),
        *drivers_parts(run, law),
        *plain_table_parts(run, law),
    ]
    if law == "salary":
        parts += salary_parts(run)
    elif law == "promotion":
        parts += promotion_parts(run)
    return Section(LAW_NAMES[law], [Paragraph(_definition(run, law))], parts)


def _definition(run: WorkforceRun, law: str) -> Phrase:
    """What a law's rate is the rate of."""
    if law == "turnover":
        return Phrase(
            "The chance that an employee present at a year-end leaves within a year for: {reasons}. Other exits "
            "compete with these: such a leaver is exposed until the exit date, or for half a year without one. The "
            "rate is thus the one that would hold with no other exit, ready to be combined with mortality.",
            "Probabilité qu'un salarié présent à l'arrêté parte dans l'année pour : {reasons}. Les autres sorties sont "
            "concurrentes : un tel sortant est exposé jusqu'à sa date de sortie, ou six mois à défaut. Le taux est "
            "donc celui qui vaudrait sans autre sortie, prêt à être combiné à la mortalité.",
            reasons=run.targets.reasons,
        )
    if law == "salary":
        if run.settings.real:
            basis = Phrase("net of inflation", "nette d'inflation")
        else:
            basis = Phrase("inflation included", "inflation comprise")
        return Phrase(
            "The growth of full-time pay from one year-end to the next, {basis}, for employees who stay in their "
            "category. Each year's general level is set apart: models are chosen and tested on the career effect that "
            "remains, and carry the usual level forward.",
            "Évolution du salaire à temps plein d'un arrêté au suivant, {basis}, des salariés restés dans leur "
            "catégorie. Le niveau général de chaque année est isolé : les modèles sont choisis et éprouvés sur l'effet "
            "de carrière restant, et reconduisent le niveau habituel.",
            basis=basis,
        )
    return Phrase(
        "The chance that an employee who stays is in a higher category a year later. It is zero in the highest.",
        "Probabilité qu'un salarié resté présent soit dans une catégorie supérieure un an après. Elle est nulle dans "
        "la plus haute.",
    )
