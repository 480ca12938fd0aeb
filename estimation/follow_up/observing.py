"""Actual and expected outcomes of each kind of law, on the records that came after its fit."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from datetime import timedelta

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.durations import DurationLaw
from sojourn.bundle.features import Feature
from sojourn.bundle.manifest import Experience
from sojourn.bundle.sequential import SequentialLaw
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.days import to_date
from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.estimation.careers.evidence import counts_by_cell, moves_of
from sojourn.estimation.careers.fit import prepare
from sojourn.estimation.follow_up import experience
from sojourn.estimation.follow_up.experience import SUMS
from sojourn.estimation.workforce.targets import build_targets
from sojourn.records.audit import Audit
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary import RESIGNATION
from sojourn.records.census.flags import flag_notices, flag_rows
from sojourn.records.census.outcomes import UNKNOWN_REASON
from sojourn.records.census.panel import read_panel
from sojourn.records.census.prices import read_inflation
from sojourn.records.claims.reading import NoClaimsError, read_claims
from sojourn.records.files.sources import Source
from sojourn.records.tables.keys import respelt
from sojourn.settings.careers import TransitionSettings
from sojourn.settings.maintenance import MaintenanceSettings
from sojourn.settings.workforce import WorkforceSettings

# Beyond this share of a year's exits, reasons that the fit did not know leave its turnover in doubt.
_STRANGE_EXITS, _MANY_CLAIMS = 0.1, 500


@dataclass(frozen=True, eq=False)
class Observed:
    """`cells` has SUMS, and a column for each way of grouping them. For a `growth`, they sum rates, not events.

    `unknown` is the share that the law cannot score, for its `strangers`. An `obstacle` is why it cannot be tested.
    `exposure` is that of the whole, where several cells share their rows. `causes` has the SUMS of some exits.
    """

    use: str
    obstacle: Phrase | None = None
    period: str = ""
    cells: pd.DataFrame = field(default_factory=lambda: pd.DataFrame(columns=SUMS, dtype=float))
    now: Experience | None = None
    unknown: float = 0.0
    strangers: Sequence[str] = ()
    growth: bool = False
    exposure: float | None = None
    causes: pd.DataFrame | None = None


Found = tuple[list[Observed], list[Audit], list[Notice]]


def _fitted(bundle: Bundle, use: str) -> Experience:
    return provenance_of(bundle).experience.get(use) or Experience(until=None, events=0, size=0, population={})


def _unknown(features: Sequence[Feature], frame: pd.DataFrame) -> tuple[np.ndarray, list[str]]:
    rows, values = np.zeros(len(frame), dtype=bool), []
    for each in (each for each in features if each.levels):
        rows |= (own := each.codes(frame) < 0)
        values += [f"{each.name} {value}" for value in frame[each.name][own].unique()]
    return rows, values


def _nothing_after(last: object) -> Phrase:
    return Phrase(
        "the records, or observed_to, do not go past {last}",
        "les données, ou observed_to, ne dépassent pas {last}",
        last=last,
    )


def of_claims(bundle: Bundle, uses: Sequence[str], sources: Sequence[Source], settings: MaintenanceSettings) -> Found:
    """Exits on the days after the fit's last. A file of durations has no dates, so all of it is taken as new."""
    (use,), fitted = uses, _fitted(bundle, "maintenance")
    law, last = (
        bundle.laws[provenance_of(bundle).retained[use]],
        None if fitted.until is None else to_date(fitted.until),
    )
    assert isinstance(law, DurationLaw)
    if last and settings.observed_to and settings.observed_to <= last:
        return [Observed(use, _nothing_after(last))], [], []
    since = last and last + timedelta(1)
    passing = any(curve.passage is not None for curve in law.curves.values())
    try:
        changes = {"observed_from": since, "causes": passing}
        claims = read_claims(sources[0], settings.model_copy(update=changes), resumed=True)
    except NoClaimsError:
        return [Observed(use, _nothing_after(last))], [], []
    except InputError as error:
        if "holds durations" in str(error):
            raise InputError(
                "The law was fitted on dates, and the new claims are durations. Give their dates."
            ) from None
        raise
    spells, obstacle = claims.spells, None
    if not last and claims.audit.sha256 in {each.sha256 for each in provenance_of(bundle).inputs}:
        obstacle = Phrase("these are the claims that it was fitted on", "ce sont les sinistres de son ajustement")
    elif last and not spells.event.any():
        obstacle = _nothing_after(last)
    elif last and spells.event.all() and len(spells) >= _MANY_CLAIMS:
        obstacle = Phrase(
            "no claim is open, so the long ones are missing", "aucun sinistre n'est en cours : les longs manquent"
        )
    elif last and not spells.traits["earlier"].any() and len(spells) >= _MANY_CLAIMS:
        obstacle = Phrase(
            "no claim began before {day}, so the long ones are missing",
            "aucun sinistre n'a débuté avant le {day} : les longs manquent",
            day=since,
        )
    if obstacle:
        return [Observed(use, obstacle)], [claims.audit], list(claims.notices)
    cells = experience.exits_by_band(law, claims)
    cells[SUMS[2:]] = cells[SUMS[2:]].mul(cells["seniority"].map(fitted.baseline).fillna(1), axis=0)
    apart = (
        experience.exits_by_band(law, claims, passages=True)[SUMS].sum().to_frame("invalidity").T if passing else None
    )
    strangers = [code for code, segment in enumerate(claims.segments) if segment not in law.curves]
    unknown = np.average(np.isin(spells.traits["segment"], strangers), weights=spells.weight)
    period, names = (
        f"{since} – {claims.observed_to}" if since else "",
        [str(segment_name(claims.segments[each])) for each in strangers],
    )
    return (
        [Observed(use, None, period, cells, experience.of_claims(claims), unknown, names, causes=apart)],
        [claims.audit],
        list(claims.notices),
    )


def of_censuses(bundle: Bundle, uses: Sequence[str], sources: Sequence[Source], settings: WorkforceSettings) -> Found:
    inflation = read_inflation(settings.prices, settings)[0] if settings.prices else None
    panel = read_panel(sources, settings)
    rows, flags = flag_rows(panel, settings.max_pay_change)
    found = [_of_census(bundle, use, rows, panel.has_reasons, inflation, settings) for use in uses]
    return found, list(panel.audits), [*panel.notices, *flag_notices(panel, flags, settings.full_time_pay)]


def _as_fitted(
    rows: pd.DataFrame, use: str, labels: Mapping[str, list[str]], settings: WorkforceSettings
) -> WorkforceSettings:
    """The same reasons are turnover, with any new one that the settings name; and categories keep their order."""
    changes: dict[str, object] = {"laws": (use,)}
    if use == "turnover" and labels.get("turnover_reason"):
        counted = {*map(fold, (*settings.turnover_reason, *RESIGNATION))} - {*map(fold, labels["other_reasons"])}
        counted |= {*map(fold, labels["turnover_reason"])}
        changes["turnover_reason"] = tuple(each for each in rows["_left"].unique() if fold(each) in counted)
    if use == "promotion" and (order := labels.get("categories")) and "category" in rows:
        changes["categories"] = (
            *(each for each in rows["category"].cat.categories if each and each not in order),
            *order,
        )
    return settings.model_copy(update=changes)


def _strange_exits(exits: pd.Series, known: Sequence[str]) -> Phrase | None:
    exits = exits[exits != ""].astype(str)
    strange = exits[~exits.map(fold).isin([*map(fold, known)])]
    if len(strange) <= _STRANGE_EXITS * len(exits):
        return None
    if (strange == UNKNOWN_REASON).mean() > 0.5:
        return Phrase(
            "{share:.0%} of the new exits have no reason; give it on each leaver's last row",
            "{share:.0%} des nouvelles sorties sont sans motif ; donnez-le sur la dernière ligne de chaque sortant",
            share=len(strange) / len(exits),
        )
    return Phrase(
        "the exit reasons {names} are new; spell them as before, or name them in turnover_reason",
        "les motifs de sortie {names} sont nouveaux ; écrivez-les comme avant, ou nommez-les dans turnover_reason",
        names=quoted(sorted(set(strange) - {UNKNOWN_REASON}), 5),
    )


def _of_census(
    bundle: Bundle,
    use: str,
    rows: pd.DataFrame,
    has_reasons: bool,
    inflation: pd.Series | None,
    settings: WorkforceSettings,
) -> Observed:
    law, fitted = bundle.laws[provenance_of(bundle).retained[use]], _fitted(bundle, use)
    assert isinstance(law, YearlyLaw)
    new = (rows["_known"] if use == "turnover" and has_reasons else rows["_followed"]).to_numpy()
    new = new & (rows["year"] > (rows["year"][new].max() - 1 if fitted.until is None else fitted.until)).to_numpy()
    if not new.any():
        year = int(rows["year"].max() if fitted.until is None else fitted.until + 1)
        return Observed(
            use,
            Phrase(
                "it needs the censuses of {a} and {b}",
                "il lui faut les arrêtés de {a} et {b}",
                a=str(year),
                b=str(year + 1),
            ),
        )
    if sex := next((each for each in law.features if each.name == "sex" and "sex" in rows), None):
        rows = rows.assign(sex=respelt("sex", rows["sex"], sex.levels))
    settings = _as_fitted(rows, use, fitted.labels, settings)
    if use == "turnover" and has_reasons and fitted.labels.get("turnover_reason"):
        known = [*settings.turnover_reason, *fitted.labels["other_reasons"]]
        if obstacle := _strange_exits(rows["_left"][new], known):
            return Observed(use, obstacle)
    targets = build_targets(rows, has_reasons, inflation, settings)
    if (sample := targets.samples.get(use)) is None:
        return Observed(use, next(each.text for each in targets.notices if each.code == "law-skipped"))
    if absent := {each.name for each in law.features} - {*sample.frame}:
        return Observed(
            use, Phrase("the censuses lack {names}", "il manque {names} aux arrêtés", names=quoted(sorted(absent)))
        )
    sample = sample.take(np.flatnonzero(sample.frame.index.isin(rows.index[new])))
    if not len(sample):
        return Observed(use)
    now, years = experience.of_sample(sample, targets.census, {}), sample.frame["year"].astype(int) + 1
    unknown, strangers = _unknown(law.features, sample.frame)
    sample = sample.take(np.flatnonzero(~unknown))
    expected, actual = law.predict(sample.frame) if len(sample) else sample.y, sample.y - (not sample.binary)
    variance = expected * (1 - expected) if sample.binary else np.var(actual - expected) if len(sample) else 0
    sums = (sample.weight * each for each in (1, actual, expected, variance))
    cells = pd.DataFrame(dict(zip(SUMS, sums, strict=True)) | experience.traits_of(sample.frame))
    period = "–".join(dict.fromkeys(map(str, (years.min(), years.max()))))
    return Observed(use, None, period, cells, now, unknown.mean(), strangers, not sample.binary)


def of_panel(bundle: Bundle, uses: Sequence[str], sources: Sequence[Source], settings: TransitionSettings) -> Found:
    known = [each for use in uses for each in getattr(bundle.laws[use], "features", ())]
    ready, found = prepare(sources[0], settings, known), []
    panel, label = ready.moves.panel, ready.moves.panel.calendar.label
    for use in uses:
        law, fitted, sample = bundle.laws[use], _fitted(bundle, use), ready.samples.get(use.removeprefix("careers."))
        assert isinstance(law, SequentialLaw)
        frame = (
            sample.frame[sample.frame["_period"] > (-np.inf if fitted.until is None else fitted.until)]
            if sample
            else None
        )
        counted = ({"duration", *law.counters} & law.named.keys()) - panel.audit.columns.keys()
        if frame is None or frame.empty:
            found.append(Observed(use, None if fitted.until is None else _nothing_after(label(fitted.until + 1))))
        elif counted and fitted.since is not None and panel.rows["_period"].min() > fitted.since:
            text = Phrase(
                "{name} needs the history from {first}, or a column of its own",
                "{name} demande l'historique depuis {first}, ou sa propre colonne",
                name=min(counted),
                first=label(fitted.since),
            )
            found.append(Observed(use, text))
        else:
            unknown, strangers = _unknown(law.features, frame)
            counts = counts_by_cell(law, frame[~unknown])
            scored = counts.drop_duplicates([*(key.name for key in law.keys), "origin"])["rows"].sum()
            moves = moves_of(counts).rename(columns={"rows": "exposure"})
            cells = moves[SUMS].assign(**{"move": moves["origin"] + " → " + moves["destination"]} if law.origin else {})
            now = experience.of_transitions(frame, panel.rows, use == "careers.state")
            period = " – ".join(label(each + 1) for each in frame["_period"].agg(["min", "max"]))
            found.append(Observed(use, None, period, cells, now, 1 - scored / len(frame), strangers, exposure=scored))
    return found, ready.audits[:1], list(panel.notices)
