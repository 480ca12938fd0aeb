"""The stages of a fit that need SciPy: graduation, and the dossier. Each adds its tables and notices to the details.

Their matrices are too small to gain from threads, and one thread gives the same bits on any number of cores.
"""

from threadpoolctl import threadpool_limits

from sojourn.bundle.archive import Bundle
from sojourn.common.notices import Progress
from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance import messages
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.diagnostics import discreet
from sojourn.estimation.maintenance.dossier.checks import checks_table, run_checks
from sojourn.estimation.maintenance.dossier.contents import compile_dossier
from sojourn.estimation.maintenance.graduation.graduate import graduate
from sojourn.estimation.maintenance.graduation.reference import read_reference
from sojourn.estimation.maintenance.graduation.tables import graduated_table, wide
from sojourn.estimation.maintenance.stacking import stacked
from sojourn.settings.messages.parsing import flag
from sojourn.settings.selectors import check_selectors


@threadpool_limits.wrap(1)
def add_graduation(details: FitDetails, progress: Progress) -> None:
    """Graduate the law of each segment, and add the laws, their tables and their warnings to `details`.

    In each segment, the raw rates exits / exposure of each period are smoothed, by Whittaker-Henderson or by a moving
    average, and carried on by a parametric tail where one is needed. With --position, a segment that has fewer exits
    than --full-credibility is instead positioned on the reference table, if that is long enough, by a factor on its
    force of exit. The exits are then split between passages into invalidity and the others. The law is closed on its
    maximum duration, if it has one and reaches it. Without one, a positioned law is closed where the table ends.

    See docs/graduation.md.
    """
    settings = details.settings
    for key in ("breaks", "max_duration", "tail_from"):
        check_selectors(flag(key), getattr(settings, key), details.segments)
    details.reference = read_reference(settings)
    if details.reference:
        details.notices += details.reference.table.notices
    for number, (segment, fit) in enumerate(details.segments.items(), start=1):
        progress(
            Phrase(
                "Graduating {name} ({number} of {total})",
                "Lissage de {name} ({number} sur {total})",
                name=segment_name(segment),
                number=number,
                total=len(details.segments),
            )
        )
        graduation = graduate(segment, fit.spells, fit.raw, settings, details.reference, details.claims.invalidity)
        details.graduations[segment] = graduation
        details.notices += discreet(graduation.notices, segment_name(segment), fit.spells.weight.sum())
    _add_graduated_tables(details)


def _add_graduated_tables(details: FitDetails) -> None:
    """Add graduated.csv and, for a law by age, by_age.csv with its survivors and passages in the BCAC layout."""
    by = details.settings.by
    period = details.settings.period
    all_ages = {}
    by_age = {}
    for segment, graduation in details.graduations.items():
        all_ages[segment] = graduated_table(graduation, graduation.all_ages, period)
        if graduation.by_age:
            by_age[segment] = graduated_table(graduation, graduation.by_age, period)
    details.tables["graduated"] = stacked(by, all_ages)
    if not by_age:
        return
    details.tables["by_age"] = stacked(by, by_age)
    for column in details.tables["by_age"].columns:
        if column in ("survivors", "passages"):
            grids = {segment: wide(table, column, period) for segment, table in by_age.items()}
            details.tables[f"by_age_{column}"] = stacked(by, grids)


@threadpool_limits.wrap(1)
def add_dossier(details: FitDetails, parent: Bundle | None, progress: Progress) -> None:
    """Run the analyses of the dossier, and then its checks, which read them. See docs/dossier.md."""
    dossier = compile_dossier(
        details.claims, details.segments, details.graduations, details.settings, details.reference, parent, progress
    )
    details.dossier = dossier
    details.tables |= dossier.tables
    details.checks = run_checks(details)
    details.tables["checks"] = checks_table(details.checks)
    details.notices += dossier.notices
    # A check that was not tested has None, and is no failure.
    failed = [check.title for check in details.checks if check.passed is False]
    if failed:
        details.notices.append(messages.checks_failed(failed))
