"""Which factors matter."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.counts import present
from sojourn.estimation.maintenance.dossier.cox import ChiSquare, Stratum, fit_cox, log_rank
from sojourn.estimation.maintenance.raw import on_periods
from sojourn.records.cells.text import Labels
from sojourn.records.claims.reading import Claims
from sojourn.records.claims.spells import Spells
from sojourn.settings.maintenance import MaintenanceSettings

LEVEL, LEAST_EFFECT = 0.01, 1.05
_AGE_BOUNDS = (30, 40, 50, 60)
_AGE_BANDS = ("< 30", "30–39", "40–49", "50–59", "≥ 60", "?")
_MOST_LEVELS, _MOST_CELLS = 50, 20_000_000
# A standard error this large means that the level has no exit, or nothing to be compared with.
_UNBOUNDED = 20


@dataclass(frozen=True)
class Profiles:
    """Claims counted by day for each combination of levels. `codes` is [profile, factor]."""

    codes: pd.DataFrame
    days: np.ndarray
    at_risk: np.ndarray
    exits: np.ndarray

    @classmethod
    def of(cls, spells: Spells, factors: Mapping[str, np.ndarray]) -> "Profiles | None":
        """None if there would be too many."""
        grouped = pd.DataFrame(factors).groupby(list(factors))
        profile, days = grouped.ngroup().to_numpy(), np.flatnonzero(np.bincount(spells.exit[spells.event].astype(int)))
        shape = grouped.ngroups, len(days) + 1
        if shape[0] * shape[1] > _MOST_CELLS:
            return None

        def counted(times: np.ndarray, weights: np.ndarray) -> np.ndarray:
            # Column j holds the times from the j-th day with an exit, up to the next.
            column = np.searchsorted(days, np.arange(spells.exit.max() + 1), "right")[times.astype(int)]
            return np.bincount(profile * shape[1] + column, weights, shape[0] * shape[1]).reshape(shape)[:, 1:]

        exits = counted(spells.exit, spells.weight * spells.event)
        at_risk = present(counted(spells.entry, spells.weight), counted(spells.exit, spells.weight))
        return cls(grouped.size().index.to_frame(index=False), days, np.maximum(at_risk, exits), exits)

    def strata(self, by: Sequence[str], design: np.ndarray) -> list[Stratum]:
        found = []
        for rows in self.codes.groupby(list(by)).indices.values() if by else [np.arange(len(design))]:
            if (active := self.exits[rows].any(axis=0)).any():
                found.append(
                    Stratum(self.days[active], self.at_risk[rows][:, active], self.exits[rows][:, active], design[rows])
                )
        return found


def age_bands(ages: np.ndarray) -> Labels:
    return Labels(np.where(np.isnan(ages), len(_AGE_BOUNDS) + 1, np.digitize(ages, _AGE_BOUNDS)), _AGE_BANDS)


def study_factors(claims: Claims, settings: MaintenanceSettings) -> tuple[dict[str, pd.DataFrame], list[Notice]]:
    """Each segment column is tested within the others; age and the further factors together, within segments."""
    spells = claims.spells if settings.method == "exact" else on_periods(claims.spells, settings.period)
    factors = {}
    for position, name in enumerate(settings.by):
        values, codes = np.unique([segment[position] for segment in claims.segments], return_inverse=True)
        factors[name] = Labels(codes[spells.traits["segment"]], tuple(map(str, values)))
    if "age" in spells.traits:
        factors["entry_age"] = age_bands(spells.traits["age"])
    factors |= {name: Labels(spells.traits[f"factor:{name}"], levels) for name, levels in claims.levels.items()}
    if not factors or not spells.event.any():
        return {}, []
    profiles = Profiles.of(spells, {name: labels.codes for name, labels in factors.items()})
    tested = [name for name, labels in factors.items() if profiles and len(labels.names) <= _MOST_LEVELS]
    text = Phrase(
        "These factors have too many levels or combinations to be tested: {names}.",
        "Ces facteurs ont trop de modalités ou de combinaisons pour être testés : {names}.",
        names=[name for name in factors if name not in tested],
    )
    notices = [Notice("factors-skipped", text)] if len(tested) < len(factors) else []
    if profiles is None:
        return {}, notices
    further = [name for name in tested if name not in settings.by]
    models = [([name], [other for other in settings.by if other != name]) for name in tested if name in settings.by]
    tests, effects = [], []
    for names, strata in [*models, (further, list(settings.by))]:
        new_tests, new_effects = _model(
            profiles, factors, names, [name for name in further if name not in names], strata
        )
        tests += new_tests
        effects += new_effects
    return ({"factors": pd.DataFrame(tests), "factor_levels": pd.DataFrame(effects)} if tests else {}), notices


def ignored_factors(tests: pd.DataFrame | None, settings: MaintenanceSettings) -> list[Notice]:
    """A warning for each factor that matters, and that the retained law does not read."""
    read = {*settings.by, "entry_age"} if settings.by_age else set(settings.by)
    notices = []
    for test in tests[tests["matters"]].itertuples() if tests is not None else ():
        if test.factor not in read:
            text = Phrase(
                "{name} matters, yet the law ignores it: exit rates differ by {gap:.0%} between its levels. Reserves "
                "are then off for each level, and in total if the mix of the open claims moves. Add {remedy}.",
                "{name} a un effet, que la loi ignore : les taux de sortie diffèrent de {gap:.0%} entre ses modalités. "
                "Les provisions sont alors faussées par modalité, et au total si la structure des sinistres ouverts "
                "change. Ajoutez {remedy}.",
                name=test.factor,
                gap=test.spread - 1,
                remedy="--by-age" if test.factor == "entry_age" else f"--by {test.factor}",
            )
            notices.append(Notice("factor-ignored", text))
    return notices


def _model(
    profiles: Profiles, factors: Mapping[str, Labels], shown: Sequence[str], adjusting: Sequence[str], by: Sequence[str]
) -> tuple[list[dict[str, object]], list[dict[str, object]]]:
    """Each factor's reference is its level with the most exits."""
    exits = {
        name: pd.Series(profiles.exits.sum(axis=1)).groupby(profiles.codes[name]).sum() for name in (*shown, *adjusting)
    }
    terms = [(name, level) for name, counts in exits.items() for level in counts.index if level != counts.idxmax()]
    if not terms:
        return [], []
    design = np.column_stack([profiles.codes[name] == level for name, level in terms]).astype(float)
    full = fit_cox(profiles.strata(by, design))
    tests, effects = [], []
    for name in shown:
        own = np.array([factor == name for factor, _ in terms])
        if not own.any():
            continue
        without = fit_cox(profiles.strata(by, design[:, ~own]))
        ratio = ChiSquare(max(2 * (full.log_likelihood - without.log_likelihood), 0), full.degrees - without.degrees)
        ranks = log_rank(profiles.strata(by, design[:, own]))
        estimated = own & (full.errors < _UNBOUNDED)
        drift = full.proportionality(np.flatnonzero(estimated))
        spread = np.exp(np.ptp(np.append(full.coefficients[estimated], 0)))
        row: dict[str, object] = {"factor": name, "degrees": ratio.degrees, "spread": spread}
        for label, test in (("likelihood_ratio", ratio), ("log_rank", ranks), ("proportionality", drift)):
            row |= {label: test.statistic, f"{label}_p": test.p_value}
        tests.append(row | {"matters": bool(ratio.p_value < LEVEL and spread >= LEAST_EFFECT)})
        for level, count in exits[name].items():
            term = terms.index((name, level)) if (name, level) in terms else None
            beta, error = (0.0, np.nan) if term is None else (full.coefficients[term], full.errors[term])
            beta, error = (beta, error) if term is None or estimated[term] else (np.nan, np.nan)
            bounds = np.exp(beta + np.array([0, -Z95, Z95]) * [0, error, error])
            effect = {
                "factor": name,
                "level": factors[name].names[level],
                "exits": count,
                "coefficient": beta,
                "std_error": error,
            }
            effects.append(effect | dict(zip(("ratio", "lower", "upper"), bounds, strict=True)))
    return tests, effects
