"""What a fit in Python keeps of its rows, so that it can write its report and be plotted later."""

from dataclasses import replace

import numpy as np

from sojourn.estimation.workforce.contest.results import Contest
from sojourn.estimation.workforce.stages import WorkforceRun
from sojourn.estimation.workforce.validation.folds import Fold


def lightened(run: WorkforceRun) -> WorkforceRun:
    """The run without the copies of rows that the models were trained on, and without the employees' identifiers."""
    panel = replace(run.panel, rows=run.panel.rows[["_person", "year"]].copy())
    contests = {law: _without_training_rows(contest) for law, contest in run.contests.items()}
    return replace(run, panel=panel, contests=contests)


def _without_training_rows(contest: Contest) -> Contest:
    split = contest.split
    if split is None:
        return contest
    no_rows = contest.sample.take(np.array([], dtype=int))
    tests_only = replace(
        split,
        folds=tuple(Fold(no_rows, fold.test) for fold in split.folds),
        tuning=Fold(no_rows, no_rows),
        held_out=Fold(no_rows, split.held_out.test) if split.held_out else None,
    )
    return replace(contest, split=tests_only)
