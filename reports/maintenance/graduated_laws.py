"""The graduated laws: how each was made, and each beside its raw rates."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.estimation.maintenance.graduation.laws import Graduated, Graduation
from sojourn.estimation.maintenance.graduation.tables import wide
from sojourn.estimation.maintenance.segment_fit import SegmentFit
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
)
from sojourn.reports.maintenance.columns import (
    AGE,
    DEGREES_OF_FREEDOM,
    EXIT_RATE,
    EXITS,
    LAW_COLUMNS,
    MEAN_DAYS,
    MOST_LAW_ROWS,
    PERIOD,
    SURVIVORS_LOG,
)
from sojourn.reports.maintenance.drawing import (
    MOST_SEGMENTS_IN_DETAIL,
    largest_segments,
    omission_note,
    rows_drawn,
    seniority_axis,
    series_of,
)
from sojourn.reports.maintenance.privacy import (
    blanked,
    has_few_claims_an_age,
    has_few_passages,
    periods_shown,
    raw_table,
)
from sojourn.reports.maintenance.raw_laws import median_and_mean
from sojourn.reports.shared.sections import SEGMENT

_AGE = Column(AGE, ".0f")
_RAW = Phrase("Raw", "Loi brute")
_GRADUATED = Phrase("Graduated", "Loi lissée")
_TOO_FEW_BY_AGE = Paragraph(
    Phrase(
        "The law by age is not shown: with so few claims at each age, it could describe single claims.",
        "La loi par âge n'est pas présentée : avec un effectif aussi faible par âge, elle pourrait refléter des "
        "sinistres individuels.",
    )
)
# A law with a tail is drawn for so many periods past its data.
_TAIL_PERIODS_DRAWN = 24
# The charts by age show these periods, and the ages at these quantiles of the table's.
_PERIODS_DRAWN_BY_AGE = (1, 3, 12)
_AGE_QUANTILES_DRAWN = (0.1, 0.5, 0.9)
# A raw rate by age is drawn only if it rests on so much exposure.
_LEAST_EXPOSURE_DRAWN = 10
_PERIODS_IN_AN_EXTRACT = (1, 2, 3, 6, 12, 18, 24, 36, 48, 60)
# By the values of the column rate_source.
_SOURCES: dict[str, Text] = {
    "": "",
    "graduated": Phrase("graduated", "lissage"),
    "break": Phrase("break", "rupture"),
    "tail": Phrase("tail", "queue"),
    "closing": Phrase("closing", "fermeture"),
    "positioned": Phrase("reference", "référence"),
}
_METHODS = {
    "whittaker": Phrase(
        "Exit rates are graduated by Whittaker-Henderson: their logits maximise the binomial likelihood, less a "
        "penalty λ on second differences, which keeps total expected exits equal to actual ones. λ is chosen by REML "
        "unless it is set. A break keeps its own rate, and the two sides are smoothed apart. Exposure is such that the "
        "raw rate is the Kaplan-Meier one.",
        "Les taux de sortie sont lissés par Whittaker-Henderson : leurs logits maximisent la vraisemblance binomiale, "
        "diminuée d'une pénalité λ sur les différences secondes, ce qui conserve le total des sorties. λ est choisi "
        "par REML s'il n'est pas imposé. Une période de rupture conserve son taux brut ; le lissage est "
        "mené séparément de part et d'autre. "
        "L'exposition est telle que le taux brut soit celui de Kaplan-Meier.",
    ),
    "moving-average": Phrase(
        "Survivors are a trailing moving average of the raw ones, as in the DEXIA Sofaxis study. It lags the law, so "
        "it overstates survivors and blurs cliffs. It is offered for comparison.",
        "Le maintien est une moyenne mobile arrière du maintien brut, comme dans l'étude DEXIA Sofaxis. Elle décale "
        "la loi, surestime le maintien et atténue les ruptures ; elle n'a qu'une valeur de comparaison.",
    ),
}


def graduated_section(details: FitDetails) -> Section:
    """How each law was made, then a sub-section for each of the largest segments."""
    shown = largest_segments(details.segments, MOST_SEGMENTS_IN_DETAIL)
    blocks: list[Block] = [
        Paragraph(_METHODS[str(details.settings.graduation)]),
        _construction_table(details),
        *omission_note(len(shown), len(details.graduations)),
    ]
    parts = [_segment_section(details, segment) for segment in shown]
    return Section(Phrase("Graduated laws", "Lois lissées"), blocks, parts, name="graduation")


def _construction_table(details: FitDetails) -> Table:
    columns = [SEGMENT, Column("λ", ",.1f"), DEGREES_OF_FREEDOM]
    if details.settings.by_age:
        columns.append(Column(Phrase("By age: λ of seniority", "Par âge : λ ancienneté"), ",.2f"))
        columns.append(Column(Phrase("By age: λ of age", "Par âge : λ âge"), ",.0f"))
    columns += [
        Column(Phrase("Breaks (periods)", "Ruptures (périodes)")),
        Column(Phrase("Ending", "Fermeture")),
        MEAN_DAYS,
    ]
    rows = [_construction_row(segment, graduation) for segment, graduation in details.graduations.items()]
    return Table(Phrase("How each law was made", "Construction de chaque loi"), columns, rows)


def _construction_row(segment: Segment, graduation: Graduation) -> list[object]:
    """A law's smoothing, breaks and ending, and its mean duration in days."""
    law = graduation.all_ages
    # A moving average or a positioned law has no λ.
    smoothing = law.smoothed.smoothing if law.smoothed else None
    degrees_of_freedom = law.smoothed.leverage.sum() if law.smoothed else None
    row: list[object] = [segment_name(segment), smoothing, degrees_of_freedom]
    if graduation.by_age:
        row += _smoothing_by_age(graduation.by_age)
    breaks = list(graduation.breaks) if graduation.breaks else None
    _, mean_days = median_and_mean(law.curve)
    return [*row, breaks, _ending(graduation), mean_days]


def _smoothing_by_age(law: Graduated) -> list[float | None]:
    """λ along seniority, and along age."""
    if law.smoothed is None:
        return [None, None]
    return [law.smoothed.smoothing, law.smoothed.age_smoothing]


def _ending(graduation: Graduation) -> list[Phrase]:
    """The reference or the tail that a law rests on, if any, and its last day."""
    phrases = []
    if graduation.position:
        positioned = Phrase(
            "reference × {f:.3f}, credibility {z:.0%}",
            "référence × {f:.3f}, crédibilité {z:.0%}",
            f=graduation.position.factor,
            z=graduation.position.credibility,
        )
        phrases.append(positioned)
    if graduation.tail:
        tail = Phrase(
            "tail from period {k}, shape {s:.2f}",
            "queue dès la période {k}, forme {s:.2f}",
            k=graduation.tail.applies,
            s=graduation.tail.shape,
        )
        phrases.append(tail)
    last_day = graduation.all_ages.curve.last_day
    if graduation.closed_on:
        phrases.append(Phrase("closed on day {n}", "fermée au jour {n}", n=last_day))
    elif graduation.tail or graduation.position:
        phrases.append(Phrase("stops on day {n}", "s'arrête au jour {n}", n=last_day))
    else:
        # Its last day is that of the longest claim.
        phrases.append(Phrase("stops with the data", "s'arrête avec les données"))
    return phrases


def _segment_section(details: FitDetails, segment: Segment) -> Section:
    """One graduated law beside the raw one, in charts and tables; and likewise by age, if it is."""
    name = segment_name(segment)
    fit = details.segments[segment]
    period = details.settings.period
    axis = seniority_axis(period)
    table = _without_small_groups(details.part("graduated", segment), details, fit)
    rows = rows_drawn(fit)
    raw = raw_table(fit.raw)[: min(rows, len(table))]
    if details.graduations[segment].tail:
        rows += _TAIL_PERIODS_DRAWN
    drawn = table[:rows]

    panels = [_rates_panel(drawn, axis), _survivors_panel(drawn, raw, axis)]
    tables: list[Block] = [*_law_tables(table, name)]
    by_age = details.part("by_age", segment)
    if len(by_age) and has_few_claims_an_age(fit):
        tables.append(_TOO_FEW_BY_AGE)
    elif len(by_age):
        by_age = _without_small_groups(by_age, details, fit)
        drawn_by_age = by_age[by_age["period"] < len(drawn)]
        panels += [_rates_by_age_panel(drawn_by_age), _survivors_by_age_panel(drawn_by_age, axis)]
        tables += _tables_by_age(by_age, name, period)
    caption = Phrase(
        "{name}: the graduated law and its 95% bands.",
        "{name} : loi lissée et intervalles de confiance à 95 %.",
        name=name,
    )
    return Section(name, [Chart(caption, panels), *tables])


def _without_small_groups(table: pd.DataFrame, details: FitDetails, fit: SegmentFit) -> pd.DataFrame:
    """A graduated table without its raw figures where few claims are at risk, nor its passages if they are few."""
    is_hidden = table["period"].isin(np.flatnonzero(~periods_shown(fit.raw)))
    table = blanked(table, is_hidden, ["exposure", "exits", "raw_rate"])
    return table.drop(columns="passages", errors="ignore") if has_few_passages(details, fit) else table


def _rates_panel(table: pd.DataFrame, axis: Text) -> Panel:
    # Period 0 has no rate, and the closing period's rate of 100% would flatten the rest.
    rates = table[~table["rate_source"].isin(["", "closing"])]
    series = [
        series_of(_RAW, rates, "period", "raw_rate", style="points", colour=1),
        series_of(_GRADUATED, rates, "period", "exit_rate", band=("rate_lower", "rate_upper")),
    ]
    return Panel(EXIT_RATE, axis, series, y_scale="percent")


def _survivors_panel(graduated: pd.DataFrame, raw: pd.DataFrame, axis: Text) -> Panel:
    series = [
        series_of(_GRADUATED, graduated, "period", "survivors", band=("lower", "upper")),
        series_of(_RAW, raw, "period", "survivors", style="dashed", colour=1),
    ]
    return Panel(SURVIVORS_LOG, axis, series, y_scale="log")


def _law_tables(table: pd.DataFrame, name: Text) -> list[Table]:
    """The law for all ages. If it is too long for a page, the workbook has a second, whole table."""
    columns = {
        "period": PERIOD,
        "exposure": Column(Phrase("Exposure", "Exposition"), ",.1f"),
        "exits": EXITS,
        "raw_rate": Column(Phrase("Raw rate", "Taux brut"), ".2%"),
        **LAW_COLUMNS,
    }
    if "passages" in table:
        columns["passages"] = Column(Phrase("Into invalidity", "Passages en invalidité"), "survivors")
    columns["rate_source"] = Column("Source")
    title = Phrase("Graduated table, {name}", "Table lissée, {name}", name=name)
    return Table.of_first(title, table.assign(rate_source=table["rate_source"].map(_SOURCES)), columns, MOST_LAW_ROWS)


def _rates_by_age_panel(table: pd.DataFrame) -> Panel:
    """The graduated exit rates of a few periods against age, with the raw ones as points."""
    shown = table[table["period"].isin(_PERIODS_DRAWN_BY_AGE) & (table["rate_source"] != "closing")]
    shown = shown.assign(raw_rate=shown["raw_rate"].where(shown["exposure"] >= _LEAST_EXPOSURE_DRAWN))
    series = []
    for colour, (period, rates) in enumerate(shown.groupby("period")):
        label = Phrase("Period {k}", "Période {k}", k=period)
        series.append(series_of(None, rates, "entry_age", "raw_rate", style="points", colour=colour))
        series.append(series_of(label, rates, "entry_age", "exit_rate", colour=colour))
    return Panel(Phrase("Exit rate by age", "Taux de sortie par âge"), AGE, series, y_scale="percent")


def _survivors_by_age_panel(table: pd.DataFrame, axis: Text) -> Panel:
    entry_ages, periods, survivors = table[["entry_age", "period", "survivors"]].to_numpy().T
    ages = np.unique(np.quantile(np.unique(entry_ages), _AGE_QUANTILES_DRAWN, method="nearest"))
    series = []
    for colour, age in enumerate(ages):
        label = Phrase("Age {n}", "{n} ans", n=age)
        series.append(Series(label, periods[entry_ages == age], survivors[entry_ages == age], colour=colour))
    title = Phrase("Survivors by age, log scale", "Maintien par âge, échelle logarithmique")
    return Panel(title, axis, series, y_scale="log")


def _tables_by_age(table: pd.DataFrame, name: Text, period: int) -> list[Table]:
    """Survivors and passages by age are too wide for a page, which has only a few periods of the survivors."""
    title = Phrase("Survivors by age and period, {name}", "Maintien par âge et période, {name}", name=name)
    survivors = wide(table, "survivors", period)
    # The column of ages comes first, and then one for each period from 0.
    periods = [k for k in _PERIODS_IN_AN_EXTRACT if k + 1 < survivors.shape[1]]
    columns = [_AGE, *(Column(Phrase("Period {k}", "Période {k}", k=k), "survivors") for k in periods)]
    extract = survivors.to_numpy()[:, [0, *(k + 1 for k in periods)]]
    tables = [
        _sheet_by_age(title, survivors),
        Table(Phrase("{title} (extract)", "{title} (extrait)", title=title), columns, extract.tolist(), detail=True),
    ]
    if "passages" in table:
        title = Phrase(
            "Passages into invalidity by age and period, {name}",
            "Passages en invalidité par âge et période, {name}",
            name=name,
        )
        tables.append(_sheet_by_age(title, wide(table, "passages", period)))
    return tables


def _sheet_by_age(title: Text, grid: pd.DataFrame) -> Table:
    """The grid holds only numbers, so it is read as one array: `Table.of` is slow on so many columns."""
    columns = [_AGE, *(Column(header, "survivors") for header in grid.columns[1:])]
    return Table(title, columns, grid.to_numpy().tolist(), sheet_only=True)
