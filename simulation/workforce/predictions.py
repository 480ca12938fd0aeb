"""Each employee's turnover, salary growth and promotion, from a bundle."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, choose_law, provenance_of
from sojourn.bundle.combining import opened
from sojourn.bundle.features import Feature
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.days import day_number
from sojourn.common.errors import InputError, quoted
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice, gravest_first
from sojourn.common.phrases import Phrase
from sojourn.common.results import Result
from sojourn.records.audit import Audit
from sojourn.records.census.reading import (
    AGE_COLUMNS,
    SERVICE_COLUMNS,
    categorical,
    read_census,
    read_years,
    source_of,
    year_ends,
)
from sojourn.records.files.sources import Source
from sojourn.records.reader import Records
from sojourn.records.tables.keys import respelt
from sojourn.settings.workforce import FIELDS, PredictSettings

COLUMNS = {"turnover": "turnover", "salary": "salary_growth", "promotion": "promotion"}
_SOURCES = {"age": AGE_COLUMNS, "service": SERVICE_COLUMNS, "pay": ("salary",), "year": ()}
_OTHER_SCALE = 0.4


@dataclass(frozen=True, eq=False)
class Predictions(Result):
    """The result of `predict`. `table` follows the rows of the census; a rejected one has no figures."""

    table: pd.DataFrame = field(repr=False)
    rejected: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"predictions": self.table}

    def _drawn(self) -> tuple[str, pd.DataFrame]:
        return "Predictions, by percentile of employees", self.table[list(COLUMNS.values())].dropna(
            axis=1, how="all"
        ).quantile(np.linspace(0, 1, 101)).set_axis(range(101))


def predict_with(
    bundle: Bundle | PathLike, source: Source, settings: PredictSettings
) -> tuple[Predictions, Audit, tuple[Notice, ...]]:
    bundle = opened(bundle)
    provenance, laws = provenance_of(bundle), _laws(bundle, dict(settings.model.items()))
    features = {feature.name: feature for law in laws.values() for feature in law.features}
    extra = [name for name in features if name not in (*FIELDS, "pay")]
    records = Records(source, [*FIELDS, *extra], settings)
    frame = _read(records, features, extra, provenance.settings["workforce"], settings)
    audit, rejected = records.close()
    used, notices = records.in_use, [*records.notices, *provenance.serious_notices("workforce")]
    _known_levels(records, frame, features, settings.fallback, notices)

    table = frame[["employee_id"]].assign(**dict.fromkeys(COLUMNS.values(), np.nan))
    outside = pd.DataFrame(False, frame.index, sorted(features))
    for use, law in laws.items() if used.any() else ():
        rows = law.prepared(frame[used])
        values = law.predict(rows)
        table.loc[used, COLUMNS[use]] = (1 + values) * (1 + (settings.inflation or 0)) - 1 if law.real else values
        for feature in law.features:
            outside.loc[used, feature.name] |= feature.outside(rows) & (values != 0)
        notices += covariate_doubts(law, rows)
    table["outside_range"] = outside.any(axis=1)
    notices += _summary(laws, outside, settings, provenance.synthetic)
    ordered = gravest_first({str(notice): notice for notice in notices}.values())
    warnings = tuple(str(notice) for notice in ordered if notice.level != "note")
    return (
        Predictions(
            table[used | (records.is_rejected & ~records.is_footer)].reset_index(drop=True), rejected, warnings
        )._labelled(provenance.synthetic or audit.synthetic),
        audit,
        ordered,
    )


def _laws(bundle: Bundle, chosen: Mapping[str, str]) -> dict[str, YearlyLaw]:
    laws = {}
    for use in COLUMNS:
        if use in provenance_of(bundle).retained or use in chosen:
            name, law = choose_law(bundle, use, f"{use}.{chosen[use]}" if use in chosen else None)
            if not isinstance(law, YearlyLaw):
                raise InputError(f"The law '{name}' is not a model.")
            laws[use] = law
    if not laws:
        raise InputError(f"The bundle has no turnover, salary or promotion law. It has {quoted(bundle.laws)}.")
    return laws


def _read(
    records: Records,
    features: Mapping[str, Feature],
    extra: list[str],
    fitted: Mapping[str, Any],
    settings: PredictSettings,
) -> pd.DataFrame:
    records.require("employee_id")
    for name in features:
        if (columns := _SOURCES.get(name, (name,))) and not source_of(records, columns):
            records.require(columns[0], hint="The laws use it.")
    if settings.date:
        if "year" in records and len(np.unique(read_years(records, settings)[records.in_use])) > 1:
            raise InputError(f"{records.name} has several years. Without --date, each row is read at its own year-end.")
        years, today = (
            np.full(len(records), float(settings.date.year)),
            np.full(len(records), float(day_number(settings.date))),
        )
    else:
        records.require("year", hint="Or give the census's date with --date.")
        years = read_years(records, settings)
        today = year_ends(years, fitted["closing_month"])
    if fitted["full_time_pay"] and not settings.full_time_pay and "work_rate" in records:
        text = Phrase(
            "The fit read salaries as full-time, while these are divided by work_rate. If they are alike, add "
            "--full-time-pay.",
            "L'ajustement lisait des salaires à temps plein, ceux-ci sont divisés par work_rate. S'ils sont de même "
            "nature, ajoutez --full-time-pay.",
        )
        records.notices.append(Notice("pay-basis", text, "serious"))
    frame = read_census(records, years, today, settings)
    coded = {name: categorical(records.labels(name, "")) for name in extra if features[name].levels}
    return frame.assign(**coded, **records.numbers(*(name for name in extra if name not in coded)))


def _known_levels(
    records: Records,
    frame: pd.DataFrame,
    features: Mapping[str, Feature],
    fallback: Mapping[str, str],
    notices: list[Notice],
) -> None:
    for name, value in fallback.items():
        if name in features and value not in features[name].levels:
            raise InputError(f"--fallback {name}={value}: the laws know {quoted(features[name].levels)}.")
    for name, feature in features.items():
        if feature.levels:
            frame[name] = respelt(name, frame[name], feature.levels)
        if feature.levels and (unknown := (feature.codes(frame) < 0) & records.in_use).any():
            if name not in fallback:
                raise InputError(
                    f"{records.place(name, int(np.argmax(unknown)))} is unknown to the laws, which have "
                    f"{quoted(feature.levels)}. Correct the file, refit, or give --fallback {name}=VALUE."
                )
            text = Phrase(
                "{n:row has|rows have} a {name} unknown to the laws, read as '{value}'.",
                "{n:ligne a|lignes ont} une valeur de {name} inconnue des lois, lue comme '{value}'.",
                n=int(unknown.sum()),
                name=name,
                value=fallback[name],
            )
            notices.append(Notice("fallback", text))
            frame[name] = frame[name].astype(object).mask(unknown, fallback[name])


def covariate_doubts(law: YearlyLaw, rows: pd.DataFrame) -> Iterator[Notice]:
    for feature in law.features:
        if not feature.levels and not feature.gaps and (missing := int(rows[feature.name].isna().sum())):
            text = Phrase(
                "{n:row has|rows have} no {name}, which the fit always had. Its median stands in.",
                "{n:ligne n'a|lignes n'ont} pas de {name}, toujours présent à l'ajustement. Sa médiane le remplace.",
                n=missing,
                name="salary" if feature.name == "pay" else feature.name,
            )
            yield Notice("missing-covariate", text)
    if "pay" in rows and len(rows) >= 10 and abs(level := rows["pay"].mean()) > _OTHER_SCALE:
        text = Phrase(
            "Salaries are {times:.2f} times the level that the laws expect for that year. Check their unit and period.",
            "Les salaires valent {times:.2f} fois le niveau attendu par les lois cette année-là. Vérifiez leur unité "
            "et leur période.",
            times=np.exp(level),
        )
        yield Notice("pay-scale", text, "serious")


def _summary(
    laws: Mapping[str, YearlyLaw], outside: pd.DataFrame, settings: PredictSettings, synthetic: bool
) -> Iterator[Notice]:
    if settings.inflation is not None and not any(law.real for law in laws.values()):
        raise InputError("--inflation applies to a salary law fitted with --real. This one includes inflation already.")
    if settings.inflation is None and any(law.real for law in laws.values()):
        text = Phrase(
            "salary_growth is net of inflation. --inflation adds it back.",
            "salary_growth est net d'inflation. --inflation la rajoute.",
        )
        yield Notice("real-growth", text, "serious")
    if count := int(outside.any(axis=1).sum()):
        text = Phrase(
            "{n:row is|rows are} outside the fitted range ({names}), and predicted as at its edge. See outside_range.",
            "{n:ligne est|lignes sont} hors du domaine ajusté ({names}), et prédites comme à sa limite. Voir "
            "outside_range.",
            n=count,
            names=[f"{name}: {rows}" for name, rows in outside.sum().items() if rows],
        )
        yield Notice("outside-range", text)
    if absent := [column for use, column in COLUMNS.items() if use not in laws]:
        text = Phrase(
            "The bundle has no law for {names}, left empty.",
            "Le bundle n'a pas de loi pour {names}, laissé vide.",
            names=absent,
        )
        yield Notice("law-absent", text, "note")
    if synthetic:
        yield Notice(
            "synthetic",
            Phrase(
                "The laws were fitted on synthetic data.", "Les lois ont été ajustées sur des données synthétiques."
            ),
            "note",
        )
