"""From the sums of the shards to a projection's tables."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.careers.civil import SEXES
from sojourn.simulation.legislation.tables import YEARS
from sojourn.simulation.projection.credited import credited_tables
from sojourn.simulation.projection.job import Job, Variant
from sojourn.simulation.projection.shards import Totals
from sojourn.simulation.projection.sums import COMPARED, Sums

_MONEY = ("payroll", "contributions", "pensions", "balance")
_BALANCES = {
    "members": (["entrants"], ["departures", "deaths_in_service", "left_without_pension"]),
    "retirees": (["departures"], ["retiree_deaths"]),
    "survivors": (["new_survivors"], ["survivor_deaths"]),
}
_FEWEST = 5


@dataclass(frozen=True, eq=False)
class Replication:
    """For each variant, its sums over all cohorts of entrants, at the weights that meet its target."""

    sums: list[Sums]
    overshot: list[np.ndarray]


def replication_of(job: Job, results: Iterable[Totals]) -> Replication:
    scenario = job.scenario
    size, totals = scenario.horizon + 1 - scenario.start, [dict[str, np.ndarray]() for _ in job.variants]
    for result in results:
        for total, sums in zip(totals, result.sums, strict=True):
            for name, values in sums.items():
                if name not in total:
                    total[name] = np.zeros((size, *values.shape[1:]))
                total[name][result.cohorts - scenario.start] += values
    weights, overshot = zip(
        *(_calibrate(variant, total, size) for variant, total in zip(job.variants, totals, strict=True)), strict=True
    )
    # People are compared, and credited periods costed, at their weights in the reference.
    weighted = [
        {name: np.einsum("i,i...->...", weights[0] if " " in name else own, values) for name, values in total.items()}
        for own, total in zip(weights, totals, strict=True)
    ]
    return Replication(weighted, list(overshot))


def _calibrate(variant: Variant, sums: Sums, size: int) -> tuple[np.ndarray, np.ndarray]:
    """The weight of each year's entrants, and the years in which there are too many contributors without any."""
    years = slice(variant.setting.start - YEARS[0], variant.setting.start - YEARS[0] + size)
    contributors, path = sums["contributors"][:, years], variant.numbers.values[years]
    weights, overshot = np.eye(size)[0], np.zeros(size, dtype=bool)
    target = path * contributors[0, 0] if variant.numbers.kind == "employment" else path
    for year in range(1, size):
        if variant.numbers.kind == "entrants":
            # The youngest of the file have yet to start work, and count among that year's entrants.
            wanted, each = max(target[year] - sums["entrants"][0, years][year], 0), sums["entrants"][year].sum()
        else:
            wanted, each = target[year] - (weights * contributors[:, year]).sum(), contributors[year, year]
        weights[year], overshot[year] = max(wanted, 0) / each if each else 0, wanted < -1e-9 * target[year]
    return weights, overshot


def _flows(variant: Variant, sums: Sums, horizon: int) -> pd.DataFrame:
    """From the year of the start, whose row has only its headcounts."""
    flat = pd.DataFrame({name: values for name, values in sums.items() if " " not in name}, YEARS)
    routes = [f"departures_{name}" for name in variant.scheme.routes]
    departures, pensions = flat[routes].sum(axis=1), flat["direct_pensions"] + flat["survivor_pensions"]
    level = flat["levels"] / flat["contributors"]
    table = flat[["contributors", "retirees", "payroll", "contributions"]].assign(
        pensions=pensions,
        balance=flat["contributions"] - pensions,
        survivors=flat["survivors"],
        demographic_ratio=flat["contributors"]
        / (flat["retirees"] + flat["survivors"] / 2).where(lambda count: count > 1e-6),
        **flat[["direct_pensions", "survivor_pensions", "members", "entrants"]],
        departures=departures,
        **flat[routes],
        retirement_age=flat["ages"]
        / (departures - flat.get("departures_invalidity", 0)).where(lambda count: count > 1e-9),
        first_pension=flat["first_pensions"] / departures,
        replacement_rate=flat["first_pensions"] / flat["last_pay"].where(flat["last_pay"] > 0),
        gvt=level / level.shift() - 1,
        **flat[["deaths_in_service", "left_without_pension", "retiree_deaths", "new_survivors", "survivor_deaths"]],
        prices=variant.setting.prices,
    )
    table = table.assign(**{f"{name}_constant": table[name] / table["prices"] for name in _MONEY})
    if variant.setting.interest is not None:
        table["interest"] = variant.setting.interest
    return table.loc[variant.setting.start : horizon].rename_axis("year")


def _headcounts(flows: pd.DataFrame) -> Iterator[pd.DataFrame]:
    """Contributors come and go as members do, and also into and out of unpaid positions, which is given net."""
    for name, (entries, exits) in (_BALANCES | {"contributors": _BALANCES["members"]}).items():
        unpaid = (flows["members"] - flows["contributors"]).diff() * (name == "contributors")
        columns = {
            "opening": flows[name].shift(),
            "entries": flows[entries].sum(axis=1),
            "exits": flows[exits].sum(axis=1) + unpaid,
        }
        yield pd.DataFrame({"population": name, **columns, "closing": flows[name]})[1:].reset_index()


def _mean_and_error(runs: list[pd.DataFrame]) -> tuple[pd.DataFrame, pd.DataFrame]:
    years = pd.concat(runs).groupby("year")
    return years.mean(), years.sem()


def _stacked(frames: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return pd.concat(frames, names=["scenario"]).reset_index()


def tables_of(job: Job, runs: list[Replication], simulated: float) -> tuple[dict[str, pd.DataFrame], list[Notice]]:
    """`simulated` is the weight of one simulated person."""
    scenario, shown = job.scenario, [each for each in job.variants if not each.uncredited]
    flows = {
        each.name: [_flows(each, run.sums[index], scenario.horizon) for run in runs] for index, each in enumerate(shown)
    }
    means, errors = zip(*map(_mean_and_error, flows.values()), strict=True)
    average = [
        {name: np.mean([run.sums[index][name] for run in runs], axis=0) for name in runs[0].sums[index]}
        for index in range(len(job.variants))
    ]
    tables = {
        "flows": means[0][1:].reset_index(),
        "errors": _stacked({name: error[1:] for name, error in zip(flows, errors, strict=True)}),
        "headcounts": pd.concat(
            [
                part.assign(scenario=name)[["scenario", *part]]
                for name, mean in zip(flows, means, strict=True)
                for part in _headcounts(mean)
            ],
            ignore_index=True,
        ),
        "groups": pd.concat(
            [_groups(job, each.name, sums, simulated) for each, sums in zip(shown, average, strict=False)],
            ignore_index=True,
        ),
    }
    if len(shown) > 1:
        gaps = {
            name: _mean_and_error([own[1:] - base[1:] for own, base in zip(each, flows[scenario.name], strict=True)])
            for name, each in list(flows.items())[1:]
        }
        tables["scenarios"] = _stacked({name: mean[1:] for name, mean in zip(flows, means, strict=True)})
        tables["differences"], tables["difference_errors"] = (
            _stacked({name: each[at] for name, each in gaps.items()}) for at in (0, 1)
        )
    if scenario.credited:
        tables |= credited_tables(average[-1], job.variants[-1], scenario.credited, tables["flows"]["year"].to_numpy())
    notices = []
    if scenario.credited and not tables["credited"]["cost"].any():
        text = Phrase(
            "Time in {states} costs the scheme nothing. Check that its law credits these states.",
            "Le temps passé en {states} ne coûte rien au régime. Vérifiez que sa loi valide ces états.",
            states=scenario.credited.states,
        )
        notices.append(Notice("nothing-credited", text, "serious"))
    for index, each in enumerate(shown):
        if len(years := np.flatnonzero(np.any([run.overshot[index] for run in runs], axis=0))):
            text = Phrase(
                "{name}: even with no entrants, contributors exceed their target in {n:year|years}, from {first}.",
                "{name} : même sans entrants, les cotisants dépassent leur cible pendant {n:année|années}, à partir "
                "de {first}.",
                name=each.name,
                n=len(years),
                first=str(scenario.start + years[0]),
            )
            notices.append(Notice("target-exceeded", text))
    return tables, notices


def _groups(job: Job, name: str, sums: Sums, simulated: float) -> pd.DataFrame:
    """Means by group. One of fewer than five simulated people is left out."""
    people = sums["by pay"][:, 0]
    edges = np.append(0, people.cumsum()) / (people.sum() or 1) * 10
    # The share of each class of pay that falls in each decile.
    shares = np.diff(np.clip(edges[None] - np.arange(10)[:, None], 0, 1), axis=1) / np.maximum(np.diff(edges), 1e-300)
    decades = YEARS // 5 * 5
    parts = {
        "all": pd.DataFrame(sums["by sex"].sum(axis=0)[None], ["all"]),
        "cohort": pd.DataFrame(sums["by cohort"]).groupby([f"{year}-{year + 4}" for year in decades]).sum(),
        "sex": pd.DataFrame(sums["by sex"], SEXES),
        "category": pd.DataFrame(sums["by category"], job.lives.categories)[:-1],
        "decile": pd.DataFrame(np.einsum("ij,jk->ik", shares, sums["by pay"]), list(map(str, range(1, 11)))),
    }
    totals = pd.concat(parts, names=["by", "group"]).set_axis(COMPARED, axis=1)
    totals = totals[totals["retirees"] >= _FEWEST * simulated]
    lifelong = totals.filter(like="lifetime").div(totals["people"], axis=0)
    yearly = totals.loc[:, "pension":"losers"].div(totals["retirees"], axis=0).rename(columns={"delay": "delay_months"})
    table = pd.concat([totals["people"], yearly, lifelong], axis=1).reset_index()
    return table.assign(scenario=name)[["scenario", *table]]
