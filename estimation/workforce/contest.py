"""The contest for one law: tune, validate in time order, choose, test once on the last year, and refit on all."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np
import pandas as pd

from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce import glm, trees
from sojourn.estimation.workforce.balancing import balanced
from sojourn.estimation.workforce.choice import Comparison
from sojourn.estimation.workforce.classical import fit_classical
from sojourn.estimation.workforce.long_run import is_far_off
from sojourn.estimation.workforce.resampling import fit_resampled
from sojourn.estimation.workforce.samples import Sample
from sojourn.estimation.workforce.scores import Plan, measures, plan, roc_threshold
from sojourn.estimation.workforce.targets import LAW_NAMES
from sojourn.settings.workforce import WorkforceSettings

Fit = Callable[[Sample], YearlyLaw]
_FEWEST, _TOO_GOOD = 30, 0.97


@dataclass(frozen=True)
class Family:
    """How to fit a family for the validation years, how to fit it afterwards, and the settings found for it."""

    early: Fit
    late: Fit
    parameters: Mapping[str, object]


@dataclass(frozen=True)
class Entrant:
    """`earliest` was fitted before the validation years, `tested` before the held-out one, and `law` on all of them."""

    law: YearlyLaw
    earliest: YearlyLaw | None = None
    tested: YearlyLaw | None = None
    validation: np.ndarray | None = None
    parameters: Mapping[str, object] = field(default_factory=dict)


@dataclass(frozen=True)
class Contest:
    """`winner` is by the rule, and `retained` after the user's choice. `scores` is by model, then metric.

    `last_year` is the model that the parent retained. A sample too small to compare models on has no `comparison`.
    """

    sample: Sample
    plan: Plan | None
    entrants: Mapping[str, Entrant]
    winner: str
    retained: str
    scores: Mapping[str, Mapping[str, float]]
    tables: Mapping[str, pd.DataFrame]
    notices: tuple[Notice, ...]
    comparison: Comparison | None = None
    last_year: str | None = None

    def out_of_sample(self, model: str) -> tuple[Sample, np.ndarray] | None:
        """The held-out year and its predictions; failing one, the validation rows."""
        entrant = self.entrants[model]
        if self.plan and self.plan.held_out and entrant.tested:
            return self.plan.held_out.test, self.plan.held_out.test.predicted(entrant.tested)
        return (_validated(self.plan), entrant.validation) if self.plan and entrant.validation is not None else None

    def alike(self) -> list[str]:
        return self.comparison.alike(self.retained) if self.comparison else []


def run_contest(sample: Sample, settings: WorkforceSettings, progress: Progress, last_year: str | None) -> Contest:
    split, tables = plan(sample, settings.seed), dict[str, pd.DataFrame]()
    if min(fold.train.size for fold in split.folds) < _FEWEST or not _validated(split).size or not sample.features():
        return _too_small(sample, balanced(fit_classical(sample), sample, {}))
    families = dict[str, Family]()
    entrants = dict[str, Entrant]()
    for name in settings.candidates(sample.law):
        progress(f"{sample.law.capitalize()}: {name}")
        family = name.partition("+")[0]
        if family not in families:
            families[family] = _tuned(family, sample, split, settings, tables)
        entrants[name] = _entrant(name, families[family], sample, split, settings, tables)

    predictions = {name: np.asarray(each.validation) for name, each in entrants.items()}
    comparison = Comparison.of(_validated(split), predictions)
    winner = comparison.winner(last_year)
    retained = dict[str, str](settings.select.items()).get(sample.law, winner)
    scores = {name: _scores(name, each, comparison, split, settings) for name, each in entrants.items()}
    tables["long_run"] = _long_run_table(comparison)
    contest = Contest(sample, split, entrants, winner, retained, scores, tables, (), comparison, last_year)
    return replace(contest, notices=(*_notices(contest, split), *_against_last_year(contest, settings)))


def _entrant(
    name: str, family: Family, sample: Sample, split: Plan, settings: WorkforceSettings, tables: dict[str, pd.DataFrame]
) -> Entrant:
    resampling = name.partition("+")[2]
    monotone = _monotone(sample, settings) if name.startswith("boosting") else {}

    def fitted(fit: Fit, rows: Sample) -> YearlyLaw:
        law = fit_resampled(rows, resampling, fit, settings.seed) if resampling else fit(rows)
        # A GLM that is fitted on the rows as they are is in balance already.
        return law if name == "glm" else balanced(law, rows, monotone)

    laws = [fitted(family.early, fold.train) for fold in split.folds]
    validation = np.concatenate([fold.test.predicted(law) for fold, law in zip(split.folds, laws, strict=True)])
    tested = fitted(family.late, split.held_out.train) if split.held_out else None
    final = _final_glm(sample, tested or laws[0], tables) if name == "glm" else fitted(family.late, sample)
    return Entrant(final, laws[0] if split.in_time else None, tested, validation, family.parameters)


def _scores(
    name: str, entrant: Entrant, comparison: Comparison, split: Plan, settings: WorkforceSettings
) -> dict[str, float]:
    rows = comparison.rows
    mean_losses = {model: np.average(each, weights=rows.weight) for model, each in comparison.losses.items()}
    gap, error = comparison.gap(name, min(mean_losses, key=mean_losses.__getitem__))
    loss = "validation_log_loss" if rows.binary else "validation_deviance"
    scores = {loss: mean_losses[name], "validation_gap": gap, "validation_gap_error": error}
    if split.held_out and entrant.tested:
        threshold = None
        if rows.binary:
            threshold = settings.threshold or roc_threshold(rows.y, np.asarray(entrant.validation))
        scores |= measures(split.held_out.test, split.held_out.test.predicted(entrant.tested), threshold)
    return scores


def _long_run_table(comparison: Comparison) -> pd.DataFrame:
    eligible = comparison.eligible()
    rows = [
        (name, each.actual, each.expected, each.gap, each.std_error, name in eligible)
        for name, each in comparison.long_runs.items()
    ]
    return pd.DataFrame(rows, columns=["model", "actual", "expected", "gap", "std_error", "eligible"])


def _validated(split: Plan) -> Sample:
    tests = [fold.test for fold in split.folds]
    y, weight = (np.concatenate([getattr(test, name) for test in tests]) for name in ("y", "weight"))
    return replace(tests[0], frame=pd.concat([test.frame for test in tests]), y=y, weight=weight)


def _tuned(
    family: str, sample: Sample, split: Plan, settings: WorkforceSettings, tables: dict[str, pd.DataFrame]
) -> Family:
    seed = settings.seed
    if family == "classical":
        return Family(fit_classical, fit_classical, {})
    if family == "glm":
        # Terms for validation are chosen without the validation years, and those kept without the held-out one.
        early, _ = glm.select_terms(split.tuning.train)
        late, tables["glm_terms"] = glm.select_terms(split.held_out.train if split.held_out else sample)
        names = {"terms": list(map(glm.term_name, late))}
        return Family(lambda rows: glm.Glm(rows).law(early), lambda rows: glm.Glm(rows).law(late), names)
    learn: Callable[[Sample], tuple[YearlyLaw, object]]
    if family == "tree":
        found = trees.tune_tree(split.folds, seed)
        learn = partial(trees.fit_tree, parameters=found, seed=seed)
    elif family == "forest":
        found = trees.tune_forest(split.tuning, settings.trials, seed)
        learn = partial(trees.fit_forest, parameters=found, seed=seed)
    else:
        monotone = _monotone(sample, settings)
        found = trees.tune_boosting(split.tuning, settings.trials, seed, monotone)
        learn = partial(trees.fit_boosting, parameters=found, seed=seed, monotone=monotone)

    def fit(rows: Sample) -> YearlyLaw:
        law, _ = learn(rows)
        return law

    return Family(fit, fit, found)


def _monotone(sample: Sample, settings: WorkforceSettings) -> dict[str, str]:
    """The directions asked of this law's boosting, by covariate. It may have left out the year, or pay."""
    prefix = f"{sample.law}:"
    monotone = {key.removeprefix(prefix): str(way) for key, way in settings.monotone.items() if key.startswith(prefix)}
    numbers = [feature.name for feature in sample.features() if not feature.levels]
    if unknown := set(monotone) - {*numbers, *sample.frame.columns.intersection(["year", "pay"])}:
        raise InputError(f"--monotone {sample.law}:{unknown.pop()}: the numeric covariates are {quoted(numbers)}.")
    return monotone


def _final_glm(sample: Sample, chosen: YearlyLaw, tables: dict[str, pd.DataFrame]) -> YearlyLaw:
    assert isinstance(chosen.model, glm.Linear)
    law, results = glm.Glm(sample).final(chosen.model.terms)
    tables["glm_ratios"] = glm.ratios(law, np.asarray(results.cov_params()), sample)
    return law


def _too_small(sample: Sample, law: YearlyLaw) -> Contest:
    count = (
        Phrase("{n:event|events}", "{n:événement|événements}", n=sample.y.sum())
        if sample.binary
        else Phrase("{n:row|rows}", "{n:ligne|lignes}", n=len(sample))
    )
    error = (
        np.sqrt(sample.mean * (1 - sample.mean) / sample.weight.sum())
        if sample.binary
        else np.std(sample.y) / np.sqrt(len(sample))
    )
    text = Phrase(
        "{law}: {count} are too few to compare models once some are held out, so only the classical assumption is "
        "fitted, and not validated. Its overall rate is {rate:.1%}, give or take {margin:.1%}. Consider pooling with a "
        "similar company.",
        "{law} : avec {count}, les modèles ne peuvent être comparés ; seule l'hypothèse classique est ajustée, sans "
        "validation. Son taux global est de {rate:.1%}, à {margin:.1%} près. Envisagez un regroupement avec une "
        "société comparable.",
        law=LAW_NAMES[sample.law],
        count=count,
        rate=sample.mean - (not sample.binary),
        margin=2 * error,
    )
    scores = {"classical": {"rows": len(sample), "fitted_mean": sample.mean - (not sample.binary)}}
    return Contest(
        sample,
        None,
        {"classical": Entrant(law)},
        "classical",
        "classical",
        scores,
        {},
        (Notice("few-events", text, "serious"),),
    )


def _notices(contest: Contest, split: Plan) -> Iterator[Notice]:
    law, rows = LAW_NAMES[contest.sample.law], _validated(split)
    long_run = contest.comparison.long_runs.get(contest.retained) if contest.comparison else None
    if long_run and is_far_off(long_run):
        text = Phrase(
            "{law}: compounded to retirement, the rates of the retained model are {gap:+.1%} from those of the "
            "validation years, and a DBO may be as far off. See long_run.csv, and try other --models.",
            "{law} : composés jusqu'à la retraite, les taux du modèle retenu s'écartent de {gap:+.1%} de ceux des "
            "années de validation, et une DBO peut s'en écarter d'autant. Voir long_run.csv, et essayez d'autres "
            "--models.",
            law=law,
            gap=long_run.gap,
        )
        yield Notice("long-run-missed", text, "serious")
    if not split.in_time:
        text = Phrase(
            "{law}: with fewer than three years of outcomes, models are compared on groups of employees, not in time "
            "order.",
            "{law} : avec moins de trois années de résultats, les modèles sont comparés sur des groupes de salariés, "
            "et non dans l'ordre du temps.",
            law=law,
        )
        yield Notice("not-in-time", text)
    if (
        rows.binary
        and (auc := max(measures(rows, np.asarray(each.validation), None)["auc"] for each in contest.entrants.values()))
        > _TOO_GOOD
    ):
        text = Phrase(
            "{law}: an AUC of {auc:.3f} is too good. A covariate probably holds something known only after the "
            "year-end; see which one matters most.",
            "{law} : une AUC de {auc:.3f} est trop belle. Une variable contient sans doute une information postérieure "
            "à l'arrêté ; voyez laquelle compte le plus.",
            law=law,
            auc=auc,
        )
        yield Notice("leak", text, "serious")


def _against_last_year(contest: Contest, settings: WorkforceSettings) -> Iterator[Notice]:
    if contest.last_year in (None, contest.retained) or contest.sample.law in settings.select:
        return
    if contest.last_year not in contest.entrants:
        why = Phrase("is not among --models", "ne figure pas dans --models")
    elif contest.comparison and contest.last_year not in contest.comparison.eligible():
        why = Phrase("misses what a valuation reads", "s'écarte de ce que lit une évaluation")
    else:
        why = Phrase("is beaten by more than chance", "est battu au-delà de l'aléa")
    text = Phrase(
        "{law}: {new} replaces last year's {old}, which {why}. bundle diff prices the change of family apart.",
        "{law} : {new} remplace {old}, retenu l'an passé, qui {why}. bundle diff chiffre à part ce changement de "
        "famille.",
        law=LAW_NAMES[contest.sample.law],
        new=contest.retained,
        old=contest.last_year,
        why=why,
    )
    yield Notice("new-family", text)
