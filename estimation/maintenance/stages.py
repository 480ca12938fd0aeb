"""The stages of a fit that follow the raw laws. Each adds its tables and notices to the workings."""

import pandas as pd
from threadpoolctl import threadpool_limits

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.dossier.checks import checks_table, run_checks
from sojourn.estimation.maintenance.dossier.contents import run_study
from sojourn.estimation.maintenance.graduation.graduate import graduate
from sojourn.estimation.maintenance.graduation.reference import read_reference
from sojourn.estimation.maintenance.graduation.tables import graduated_table, wide
from sojourn.estimation.maintenance.segment_fit import stacked
from sojourn.estimation.maintenance.workings import Workings
from sojourn.settings.base import flag
from sojourn.settings.selectors import check_selectors


# The matrices are too small to gain from threads, and one thread gives the same bits on any number of cores.
@threadpool_limits.wrap(1)
def add_graduation(workings: Workings, progress: Progress) -> None:
    settings, segments = workings.settings, workings.segments
    for key in ("breaks", "max_duration", "tail_from"):
        check_selectors(flag(key), getattr(settings, key), segments)
    workings.reference = read_reference(settings)
    workings.notices += workings.reference.table.notices if workings.reference else ()
    all_ages, by_age = {}, {}
    for number, (segment, fit) in enumerate(segments.items(), 1):
        progress(f"Graduating {segment_name(segment)} ({number} of {len(segments)})")
        graduation = graduate(segment, fit.spells, fit.raw, settings, workings.reference, workings.claims.invalidity)
        workings.graduations[segment] = graduation
        workings.notices += graduation.notices
        all_ages[segment] = graduated_table(graduation, graduation.all_ages, settings.period)
        if graduation.by_age:
            by_age[segment] = graduated_table(graduation, graduation.by_age, settings.period)
    workings.tables["graduated"] = stacked(settings.by, all_ages)
    if by_age:
        workings.tables["by_age"] = stacked(settings.by, by_age)
        for column in workings.tables["by_age"].columns.intersection(pd.Index(["survivors", "passages"])):
            tables = {segment: wide(table, column, settings.period) for segment, table in by_age.items()}
            workings.tables[f"by_age_{column}"] = stacked(settings.by, tables)


@threadpool_limits.wrap(1)
def add_study(workings: Workings, parent: Bundle | None, progress: Progress) -> None:
    settings, laws = workings.settings, (workings.claims, workings.segments, workings.graduations)
    workings.study = study = run_study(*laws, settings, workings.reference, parent, progress)
    workings.tables |= study.tables
    workings.checks = run_checks(workings)
    workings.tables["checks"] = checks_table(workings.checks)
    workings.notices += study.notices
    if failed := [check.title for check in workings.checks if check.passed is False]:
        text = Phrase(
            "The tables do not pass these checks of the dossier: {titles}.",
            "Les tables échouent à ces contrôles du dossier : {titles}.",
            titles=failed,
        )
        workings.notices.append(Notice("checks-failed", text, "serious"))
