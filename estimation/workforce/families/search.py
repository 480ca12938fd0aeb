"""The seeded search for the settings of a forest, or of boosting."""

from collections.abc import Callable, Mapping

import optuna

# A model's settings, under the names that its library gives them.
Parameters = Mapping[str, float]
# The trials that come before the search starts to follow its earlier results.
_EXPLORING_TRIALS = 5


def best_trial(
    loss: Callable[[optuna.Trial], float], first_guess: Parameters, trials: int, seed: int
) -> optuna.trial.FrozenTrial:
    """The trial of lowest loss, by Optuna's tree-structured Parzen estimator. The first trial is `first_guess`."""
    optuna.logging.set_verbosity(optuna.logging.WARNING)
    search = optuna.create_study(sampler=optuna.samplers.TPESampler(n_startup_trials=_EXPLORING_TRIALS, seed=seed))
    search.enqueue_trial(dict(first_guess))
    search.optimize(loss, n_trials=trials)
    return search.best_trial
