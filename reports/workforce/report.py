"""The report of `sojourn workforce`."""

from dataclasses import replace

import numpy as np

from sojourn.bundle.archive import provenance_of
from sojourn.common.days import to_date
from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.estimation.workforce.turnover.messages import reasons_named
from sojourn.records.census.reading import year_ends
from sojourn.reports.document.model import Block, Document, Paragraph, Section
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import reproduction_blocks, warnings_section
from sojourn.reports.workforce.choice import choice_parts
from sojourn.reports.workforce.effects import actual_expected_parts, drivers_parts
from sojourn.reports.workforce.held_out import held_out_parts
from sojourn.reports.workforce.method import method_section
from sojourn.reports.workforce.pay import mean_and_rate_applied, promotion_parts, salary_parts
from sojourn.reports.workforce.population import data_section, population_sections, rows_by_file
from sojourn.reports.workforce.privacy import is_described
from sojourn.reports.workforce.rates import rates_blocks
from sojourn.reports.workforce.summary import summary_blocks

_TOO_FEW_EMPLOYEES = Phrase(
    "This law rests on fewer than five employees, so none of its figures is shown.",
    "Cette loi reposant sur moins de cinq salariés, aucun résultat n'en est présenté.",
)


def workforce_report(run: WorkforceRun) -> Document:
    """The data, the population and the method, a section for each law, and the warnings."""
    about_pay: list[Block] = []
    if "salary" in run.contests and is_described(run.contests["salary"].sample):
        about_pay = [Paragraph(mean_and_rate_applied(run.contests["salary"]))]
    elif "salary" in run.contests:
        # That note would give their own pay rises.
        run = replace(run, notices=tuple(notice for notice in run.notices if notice.code != "usual-pay-level"))
    sections = [data_section(run), *population_sections(run), method_section(run)]
    sections += [_law_section(run, law, about_pay) for law in run.contests]
    sections.append(warnings_section(run.notices))

    years = run.panel.rows["year"]
    subtitle = Phrase(
        "{label}Censuses of {first} to {last}",
        "{label}Arrêtés {first} à {last}",
        label=f"{run.settings.label} · " if run.settings.label else "",
        first=str(years.min()),
        last=str(years.max()),
    )
    last_census = year_ends(np.array([years.max()]), run.settings.closing_month)[0]
    return Document(
        title=_title(run),
        subtitle=subtitle,
        banner=SYNTHETIC if provenance_of(run.bundle).synthetic else None,
        sections=sections,
        summary=summary_blocks(run, about_pay),
        reproduction=[*reproduction_blocks(run.panel.audits, run.settings, run.bundle), *rows_by_file(run)],
        as_of=to_date(last_census),
        currency=None,
    )


def _law_section(run: WorkforceRun, law: str, about_pay: list[Block]) -> Section:
    """The retained law first, and then the evidence for it."""
    blocks: list[Block] = [Paragraph(_definition(run, law))]
    if not is_described(run.contests[law].sample):
        return Section(law_title(law), [*blocks, Paragraph(_TOO_FEW_EMPLOYEES)], name=law)
    parts = []
    if law == "salary":
        blocks += about_pay
        parts += salary_parts(run)
    elif law == "promotion":
        parts += promotion_parts(run)
    parts += [
        *choice_parts(run, law),
        *held_out_parts(run, law),
        *actual_expected_parts(run, law),
        *drivers_parts(run, law),
    ]
    return Section(law_title(law), [*blocks, *rates_blocks(run, law)], parts, name=law)


def _definition(run: WorkforceRun, law: str) -> Phrase:
    """What a law's rate is the rate of."""
    if law == "turnover":
        return Phrase(
            "Turnover is the chance that an employee present at a year-end leaves within a year, for these reasons: "
            "{reasons}. Other exits compete with these: such a leaver is exposed until the exit date, or for half a "
            "year without one. The rate is thus the one that would hold with no other exit, ready to be combined with "
            "mortality.",
            "Le taux de turnover est la probabilité qu'un salarié présent à la date d'arrêté quitte l'entreprise dans "
            "l'année, pour les motifs suivants : {reasons}. Les autres sorties sont traitées en risques concurrents : "
            "le salarié reste exposé jusqu'à sa date de sortie, ou six mois si elle est inconnue. Le taux s'entend "
            "donc en l'absence de toute autre cause de sortie, et se combine directement avec la table de mortalité.",
            reasons=reasons_named(run.targets.reasons),
        )
    if law == "salary":
        if run.settings.real:
            basis = Phrase("net of inflation", "hors inflation")
        else:
            basis = Phrase("inflation included", "inflation comprise")
        return Phrase(
            "This law gives the growth of full-time pay from one year-end to the next, {basis}, for employees who stay "
            "in their category. Each year's general level is set apart: models are chosen and tested on the career "
            "effect that remains, and carry the usual level forward.",
            "Cette loi donne l'évolution annuelle du salaire en équivalent temps plein, {basis}, des salariés qui ne "
            "changent pas de catégorie. Le niveau général des augmentations de chaque exercice est neutralisé : les "
            "modèles sont choisis et testés sur le seul effet de carrière, puis projetés au niveau d'une année "
            "normale.",
            basis=basis,
        )
    return Phrase(
        "The rate of promotion is the chance that an employee who stays is in a higher category a year later. It is "
        "zero in the highest.",
        "Le taux de promotion est la probabilité qu'un salarié toujours présent un an plus tard ait accédé à une "
        "catégorie supérieure. Il est nul dans la catégorie la plus élevée.",
    )


def _title(run: WorkforceRun) -> Phrase:
    """It names the laws only if all three were fitted."""
    if set(run.contests) != {"turnover", "salary", "promotion"}:
        return Phrase("Experience laws of the workforce", "Lois d'expérience du personnel")
    return Phrase("Turnover, salary and promotion laws", "Lois de turnover, d'évolution des salaires et de promotion")
