"""The outcome of each law, from the panel. A law that the columns do not allow is skipped with a notice."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from sojourn.bundle.features import PayScale
from sojourn.bundle.yearly import Moves
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.estimation.workforce.samples import Restatement, Sample, covariates_of, pay_scale_of
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import RESIGNATION
from sojourn.records.census.outcomes import UNKNOWN_REASON
from sojourn.settings.workforce import WorkforceSettings

LAW_NAMES = {
    "turnover": Phrase("Turnover", "Turnover"),
    "salary": Phrase("Salary growth", "Évolution des salaires"),
    "promotion": Phrase("Promotion", "Promotion"),
}
# A move's pay rise counts as if this many more promotions had had the overall one.
_PRIOR_MOVES = 10
_FEW_EVENTS, _MANY_SALARIES = 5, 30
_MANY_EXITS = 10


@dataclass(frozen=True)
class Targets:
    """`census` is every row of the panel, as the laws read it. `reasons` are those that count as turnover.

    `labels` has them too, with the other reasons and the order of the categories.
    """

    census: pd.DataFrame
    samples: dict[str, Sample]
    moves: Moves | None
    reasons: tuple[str, ...]
    notices: tuple[Notice, ...]
    labels: dict[str, list[str]]

    def require_a_law(self) -> None:
        if not self.samples:
            raise InputError(
                "No law can be fitted. " + " ".join(str(each) for each in self.notices if each.code == "law-skipped")
            )


def build_targets(
    rows: pd.DataFrame,
    has_reasons: bool,
    inflation: pd.Series | None,
    settings: WorkforceSettings,
    restatement: Restatement | None = None,
) -> Targets:
    """With a `restatement`, the growth of pay is put at one general level, for the promoted as for the others."""
    scale = restatement.pay_scale if restatement else pay_scale_of(rows)
    notices = list[Notice]()
    rows = rows.assign(pay=scale.pay(rows)) if scale else rows.drop(columns="salary", errors="ignore")
    everybody = _everybody(rows, scale, settings)
    ratio = _ratios(rows, inflation if settings.real else None) if scale else pd.Series(np.nan, rows.index)
    if restatement:
        ratio = ratio / restatement.factor_of(rows["year"])
    following = rows["category"].shift(-1) if "category" in rows else None
    same_category = _stays_in_category(rows)

    def sample(law: str, chosen: pd.Series, y: pd.Series, **more: object) -> Sample:
        return replace(everybody, law=law, y=y.to_numpy(float), **more).take(np.flatnonzero(chosen))  # type: ignore[arg-type]

    samples, moves, reasons, order = {}, None, tuple[str, ...](), list[str]()
    if "turnover" in settings.laws and has_reasons:
        reasons = _turnover_reasons(rows, settings, notices)
        quits = rows["_left"].isin(reasons)
        # Other leavers could have resigned only while they were there.
        exposure = rows["_share"].where((rows["_left"] != "") & ~quits, 1.0).to_numpy()
        samples["turnover"] = sample("turnover", rows["_known"], quits, weight=exposure)
    # An extract that repeats today's salary on every row has no history of pay.
    changes = abs(rows["_ratio"][same_category].dropna() - 1) if scale else np.zeros(0)
    if "salary" in settings.laws and scale and (len(changes) < _MANY_SALARIES or changes.max() > 1e-9):
        # The general level stands for the calendar year.
        unread = ("year", "pay") if restatement and not restatement.reads_pay else ("year",)
        names = tuple(name for name in everybody.names if name not in unread)
        known = same_category & ratio.notna()
        samples["salary"] = sample("salary", known, ratio, names=names, real=settings.real, restatement=restatement)
    if "promotion" in settings.laws and following is not None and (order := _order(rows, settings, notices)):
        rank, next_rank = (
            column.astype(object).map({name: n for n, name in enumerate(order)})
            for column in (rows["category"], following)
        )
        promoted = rows["_followed"] & (next_rank > rank)
        moves = _moves(rows["category"][promoted], following[promoted], ratio[promoted], settings.real)
        moves = replace(moves, level=restatement.level) if restatement else moves
        # Without a single promotion out of a category, there is no destination to send anybody to.
        never = tuple(name for name in rows["category"].cat.categories if name not in {row[0] for row in moves.rows})
        samples["promotion"] = sample(
            "promotion", rows["_followed"] & ~rows["category"].isin(never) & next_rank.notna(), promoted, never=never
        )
        notices += _never_promoted([name for name in order[:-1] if name in never] if moves.rows else [])
    samples = {law: each for law, each in samples.items() if each.size > 0}
    notices += [*_skipped(samples, settings), *(notice for each in samples.values() for notice in _thin_levels(each))]
    others = sorted(set(rows["_left"]) - {"", UNKNOWN_REASON, *reasons}) if reasons else []
    labels = {"turnover_reason": sorted(reasons), "other_reasons": others, "categories": order}
    return Targets(everybody.frame, samples, moves if "promotion" in samples else None, reasons, tuple(notices), labels)


def observed_growth(rows: pd.DataFrame, settings: WorkforceSettings) -> Sample | None:
    """The growth of pay of those who stayed in their category, inflation included. None without salaries."""
    if (scale := pay_scale_of(rows)) is None:
        return None
    everybody = _everybody(rows.assign(pay=scale.pay(rows)), scale, settings)
    known = np.flatnonzero(_stays_in_category(rows) & rows["_ratio"].notna())
    return replace(everybody, law="salary", y=rows["_ratio"].to_numpy(float)).take(known)


def _everybody(rows: pd.DataFrame, scale: PayScale | None, settings: WorkforceSettings) -> Sample:
    """Every row of the panel with its covariates, and no outcome yet."""
    names = covariates_of(rows, settings.covariates, settings.trend)
    columns = ["_person", "year", *names, "salary"] if scale else ["_person", "year", *names]
    return Sample("", rows[list(dict.fromkeys(columns))], np.zeros(len(rows)), np.ones(len(rows)), names, scale)


def _stays_in_category(rows: pd.DataFrame) -> pd.Series:
    if "category" not in rows:
        return rows["_followed"]
    return rows["_followed"] & (rows["category"].shift(-1) == rows["category"])


def _ratios(rows: pd.DataFrame, inflation: pd.Series | None) -> pd.Series:
    if inflation is None:
        return rows["_ratio"]
    if lacking := sorted(set(rows.loc[rows["_ratio"].notna(), "year"]) - set(inflation.index)):
        raise InputError(f"--prices has no index for {lacking[0]} or {lacking[0] + 1}, which --real needs.")
    return rows["_ratio"] / rows["year"].map(inflation)


def _turnover_reasons(rows: pd.DataFrame, settings: WorkforceSettings, notices: list[Notice]) -> tuple[str, ...]:
    counts = rows.loc[rows["_left"] != "", "_left"].value_counts()
    found = [reason for reason in counts.index if reason != UNKNOWN_REASON]
    for word in settings.turnover_reason:
        if fold(word) not in map(fold, found):
            raise InputError(f"No exit reason is '{word}' (--turnover-reason). They are {quoted(found) or 'none'}.")
    reasons = tuple(reason for reason in found if fold(reason) in map(fold, settings.turnover_reason or RESIGNATION))
    if found and not reasons:
        raise InputError(
            f"No exit reason reads as a resignation. They are {quoted(found)}. Name yours with --turnover-reason, or "
            f"leave turnover out of --laws."
        )
    if alike := [reason for reason in found if reason not in reasons and re.search("demis|resig", fold(reason))]:
        text = Phrase(
            "{words} do not count as turnover. If they should, name each reason with --turnover-reason.",
            "{words} ne comptent pas dans le turnover. Sinon, nommez chaque motif avec --turnover-reason.",
            words=quoted(alike),
        )
        notices.append(Notice("reason-not-counted", text, "serious"))
    notices += _counted(rows[rows["_left"].isin(found)], reasons)
    if unknown := counts.get(UNKNOWN_REASON, 0):
        text = Phrase(
            "{n:leaver has|leavers have} no known reason ({share:.1%} of exits). They count as competing exits, so "
            "turnover is understated if some resigned.",
            "{n:sortant n'a|sortants n'ont} pas de motif connu ({share:.1%} des sorties). Ils comptent comme sorties "
            "concurrentes : le turnover est sous-estimé si certains ont démissionné.",
            n=unknown,
            share=unknown / counts.sum(),
        )
        notices.append(Notice("unknown-reasons", text, "serious" if unknown > 0.1 * counts.sum() else "warning"))
    return reasons


def _counted(leavers: pd.DataFrame, reasons: tuple[str, ...]) -> Iterator[Notice]:
    """Which reasons are turnover; and the years in which they all but vanish, as when a label changes."""
    if not reasons:
        return
    text = Phrase(
        "Turnover counts {reasons}. Competing exits: {others}.",
        "Le turnover compte {reasons}. Sorties concurrentes : {others}.",
        reasons=quoted(reasons),
        others=quoted(sorted(set(leavers["_left"]) - set(reasons))) or "–",
    )
    yield Notice("turnover-reasons", text, "note")
    years = leavers["_left"].isin(reasons).groupby(leavers["year"] + 1).agg(["sum", "size"])
    usual = years["size"] * (years["sum"].sum() - years["sum"]) / (len(leavers) - years["size"]).clip(lower=1)
    if len(odd := years.index[(usual >= _MANY_EXITS) & (years["sum"] < usual / 10)]):
        text = Phrase(
            "Hardly any exit of {years} counts as turnover. If a reason changed its name, list each with "
            "--turnover-reason.",
            "Presque aucune sortie de {years} ne compte dans le turnover. Si un motif a changé de nom, donnez-les "
            "tous avec --turnover-reason.",
            years=list(map(str, odd)),
        )
        yield Notice("reason-vanishes", text, "serious")


def _order(rows: pd.DataFrame, settings: WorkforceSettings, notices: list[Notice]) -> list[str]:
    """The categories from lowest to highest; none if nothing tells."""
    found = [name for name in rows["category"].cat.categories if name]
    if settings.categories:
        if missing := set(found) - set(settings.categories):
            raise InputError(
                f"--categories leaves out {quoted(sorted(missing))}. List them all, from lowest to highest."
            )
        return [name for name in settings.categories if name in found]
    if "pay" not in rows:
        return []
    order = [
        name for name in rows.groupby("category", observed=True)["pay"].median().dropna().sort_values().index if name
    ]
    text = Phrase(
        "A promotion is a move up this order, taken from median pay: {order}. --categories sets another.",
        "Une promotion est une montée dans cet ordre, tiré du salaire médian : {order}. --categories en fixe un autre.",
        order=" < ".join(order),
    )
    notices.append(Notice("category-order", text, "note"))
    return order


def _moves(origin: pd.Series, destination: pd.Series, ratio: pd.Series, real: bool) -> Moves:
    rows = []
    for (start, end), ratios in ratio.groupby([origin, destination], observed=True):
        rise = (ratios.sum() + _PRIOR_MOVES * ratio.mean()) / (ratios.count() + _PRIOR_MOVES) - 1
        rows.append((start, end, len(ratios) / int((origin == start).sum()), None if np.isnan(rise) else float(rise)))
    return Moves(tuple(rows), real)


def _never_promoted(names: list[str]) -> list[Notice]:
    text = Phrase(
        "Promotion: nobody was promoted out of {names}, so their probability is zero.",
        "Promotion : personne n'a été promu depuis {names} ; leur probabilité est nulle.",
        names=quoted(names),
    )
    return [Notice("never-promoted", text)] if names else []


def _skipped(samples: dict[str, Sample], settings: WorkforceSettings) -> Iterator[Notice]:
    needs = {
        "turnover": Phrase("exit_reason, with at least one resignation", "exit_reason, avec au moins une démission"),
        "salary": Phrase(
            "salary in two successive years, and not the same for everybody",
            "salary sur deux années successives, et pas inchangé pour tous",
        ),
        "promotion": Phrase(
            "category, its order (salary or --categories), and at least one promotion",
            "category, son ordre (salary ou --categories), et au moins une promotion",
        ),
    }
    for law in settings.laws:
        if law not in samples:
            text = Phrase(
                "{law} is skipped: it needs {what}.",
                "{law} : loi omise, il lui faut {what}.",
                law=LAW_NAMES[law],
                what=needs[law],
            )
            yield Notice("law-skipped", text)


def thin_levels(sample: Sample, name: str) -> pd.Series:
    """The events (or, for salaries, the rows) of the levels that have too few to stand on their own."""
    counts = (
        pd.Series(sample.y if sample.binary else 1, sample.frame.index)
        .groupby(sample.frame[name], observed=False)
        .agg(["sum", "size"])
    )
    rarer = np.minimum(counts["sum"], counts["size"] - counts["sum"]) if sample.binary else counts["sum"]
    return counts["sum"][(rarer < _FEW_EVENTS) & ~counts.index.isin(sample.never if name == "category" else ())]


def _thin_levels(sample: Sample) -> Iterator[Notice]:
    for name in sample.frame[list(sample.names)].select_dtypes("category"):
        if len(thin := thin_levels(sample, name)):
            text = Phrase(
                "{law}: these levels of {name} have too few {what}, and are drawn towards the others: {levels}.",
                "{law} : ces modalités de {name} ont trop peu {what}, et sont rapprochées des autres : {levels}.",
                law=LAW_NAMES[sample.law],
                name=name,
                what=Phrase("events", "d'événements") if sample.binary else Phrase("rows", "de lignes"),
                levels=[f"'{level}' ({count:.0f})" for level, count in thin.items()][:30],
            )
            yield Notice("thin-levels", text)
