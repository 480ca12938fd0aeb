"""Tuning turnover against GridSearchCV, and all three laws. Run it alone: python benchmarks/workforce.py"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from measure import measure, write_extract

EMPLOYEES = 10_000
GRID = {"max_depth": [2, 3, 4, 6], "learning_rate": [0.01, 0.03, 0.1]}


def whole_process():
    with TemporaryDirectory() as scratch:
        census = Path(scratch, "census.csv")
        write_extract("synthetic_census", EMPLOYEES, census)
        ((seconds, megabytes),) = measure(1, [sys.executable, "-m", "sojourn", "workforce", census, "--out", scratch])
    print(f"Three laws, every family, with the report: {seconds:.0f} s, {megabytes:.0f} MB")


def tuning():
    """Both sides search, then fit once on all the years but the last, with the same library and cores."""
    from sklearn.metrics import log_loss
    from sklearn.model_selection import GridSearchCV
    from xgboost import XGBClassifier

    from sojourn.bundle.features import tree_matrix
    from sojourn.estimation.workforce.families.boosting import fit_boosting, tune_boosting
    from sojourn.estimation.workforce.targets import build_targets
    from sojourn.estimation.workforce.validation.folds import split_sample
    from sojourn.fixtures import synthetic_census
    from sojourn.records.census.flags import flag_rows
    from sojourn.records.census.panel import read_panel
    from sojourn.settings.workforce import WorkforceSettings

    settings = WorkforceSettings()
    rows = flag_rows(read_panel([synthetic_census(EMPLOYEES, seed=1)], settings), settings.max_pay_change).rows
    split = split_sample(build_targets(rows, True, None, settings).samples["turnover"], 0)
    train = split.held_out.train
    test = split.held_out.test
    features = train.features

    start = time.perf_counter()
    law, _ = fit_boosting(train, tune_boosting(split.tuning, settings.trials, 0, {}), 0, {})
    ours = time.perf_counter() - start
    search = GridSearchCV(XGBClassifier(n_estimators=1000), GRID, cv=3, scoring="neg_log_loss")
    start = time.perf_counter()
    search.fit(tree_matrix(features, train.frame), train.y, sample_weight=train.weight)
    peer = time.perf_counter() - start

    predictions = law.predict(test.frame), search.predict_proba(tree_matrix(features, test.frame))[:, 1]
    our_loss, peer_loss = (log_loss(test.y, each, sample_weight=test.weight) for each in predictions)
    print(f"Tuning turnover: Sojourn {ours:.1f} s, GridSearchCV {peer:.0f} s, {peer / ours:.1f} times faster")
    print(f"  hold-out log-loss {our_loss:.5f} against {peer_loss:.5f}: {our_loss / peer_loss - 1:+.2%}")


if __name__ == "__main__":
    whole_process()
    tuning()
