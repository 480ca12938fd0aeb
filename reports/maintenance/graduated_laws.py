"""The graduated laws: how each was made, and each beside its raw rates."""

import numpy as np
import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.common.segments import Segment, segment_name
from sojourn.estimation.maintenance.graduation.graduate import Graduation
from sojourn.estimation.maintenance.graduation.tables import wide
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series, Table
from sojourn.reports.maintenance.raw_laws import (
    EXIT_RATE,
    EXITS,
    LAW_COLUMNS,
    MOST_ROWS,
    PERIOD,
    SURVIVORS_LOG,
    drawn,
    largest,
    milestones,
    omitted,
    seniority_axis,
)
from sojourn.reports.shared.sections import SEGMENT

RAW, GRADUATED = Phrase("Raw", "Brute"), Phrase("Graduated", "Lissée")
AGE = Phrase("Age at entry", "Âge à l'entrée")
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
        "par REML s'il n'est pas imposé. Une rupture garde son propre taux, et ses deux côtés sont lissés séparément. "
        "L'exposition est telle que le taux brut soit celui de Kaplan-Meier.",
    ),
    "moving-average": Phrase(
        "Survivors are a trailing moving average of the raw ones, as in the DEXIA Sofaxis study. It lags the law, so "
        "it overstates survivors and blurs cliffs. It is offered for comparison.",
        "Le maintien est une moyenne mobile arrière du maintien brut, comme dans l'étude DEXIA Sofaxis. Elle est en "
        "retard sur la loi, surestime le maintien et estompe les ruptures. Elle sert de comparaison.",
    ),
}


def graduated_section(workings: Workings) -> list[Section]:
    if not workings.graduations:
        return []
    columns = [
        SEGMENT,
        Column("λ", ",.1f"),
        Column(Phrase("Degrees of freedom", "Degrés de liberté"), ".1f"),
        *[Column(Phrase("λ by age (seniority; age)", "λ par âge (ancienneté ; âge)"))] * workings.settings.by_age,
        Column(Phrase("Breaks", "Ruptures")),
        Column(Phrase("Ending", "Fermeture")),
        Column(Phrase("Mean (days)", "Moyenne (jours)"), ",.1f"),
    ]
    rows = [(segment_name(segment), *_recipe(each)) for segment, each in workings.graduations.items()]
    shown = largest(workings, workings.graduations)
    blocks: list[Block] = [
        Paragraph(_METHODS[str(workings.settings.graduation)]),
        Table(Phrase("How each law was made", "Construction de chaque loi"), columns, rows),
        *omitted(len(shown), len(rows)),
    ]
    return [Section(Phrase("Graduated laws", "Lois lissées"), blocks, [_law(workings, segment) for segment in shown])]


def _recipe(graduation: Graduation) -> list[object]:
    law, tail, ending = graduation.all_ages, graduation.tail, []
    if graduation.position:
        place = graduation.position
        ending.append(
            Phrase(
                "reference × {f:.3f}, credibility {z:.0%}",
                "référence × {f:.3f}, crédibilité {z:.0%}",
                f=place.factor,
                z=place.credibility,
            )
        )
    if tail:
        ending.append(
            Phrase(
                "tail from period {k}, shape {s:.2f}",
                "queue dès la période {k}, forme {s:.2f}",
                k=tail.applies,
                s=tail.shape,
            )
        )
    closing = Phrase("closed on day {n}", "fermée au jour {n}", n=law.curve.last_day)
    ending.append(
        closing if graduation.closed_on else Phrase("stops on day {n}", "s'arrête au jour {n}", n=law.curve.last_day)
    )
    cells: list[object] = [law.smoothed.smoothing, law.smoothed.leverage.sum()] if law.smoothed else [None, None]
    if by_age := graduation.by_age:
        fit = by_age.smoothed
        cells.append(
            fit and Phrase("{a:,.2f}; {b:,.0f}", "{a:,.2f} ; {b:,.0f}", a=fit.smoothing, b=fit.age_smoothing or 0)
        )
    return [*cells, list(graduation.breaks) or None, ending, law.curve.survival()[:-1].sum()]


def _law(workings: Workings, segment: Segment) -> Section:
    name, fit, period = segment_name(segment), workings.segments[segment], workings.settings.period
    table, axis = workings.part("graduated", segment), seniority_axis(period)
    seen, raw = (
        table[: drawn(fit) + 24 * bool(workings.graduations[segment].tail)],
        fit.raw.table[: min(drawn(fit), len(table))],
    )
    # The closing period's rate of 100% would flatten the rest.
    rates = seen[~seen["rate_source"].isin(["", "closing"])]
    x, lower, upper = (rates[column].to_numpy() for column in ("period", "rate_lower", "rate_upper"))
    lines = [
        Series(RAW, x, rates["raw_rate"].to_numpy(), "points", 1),
        Series(GRADUATED, x, rates["exit_rate"].to_numpy(), band=(lower, upper)),
    ]
    survivors = [
        Series(
            GRADUATED,
            seen["period"].to_numpy(),
            seen["survivors"].to_numpy(),
            band=(seen["lower"].to_numpy(), seen["upper"].to_numpy()),
        ),
        Series(RAW, raw["period"].to_numpy(), raw["survivors"].to_numpy(), "dashed", 1),
    ]
    panels = [Panel(EXIT_RATE, axis, lines, "percent"), Panel(SURVIVORS_LOG, axis, survivors, "log")]
    columns = {
        "period": PERIOD,
        "exposure": Column(Phrase("Exposure", "Exposition"), ",.1f"),
        "exits": EXITS,
        "raw_rate": Column(Phrase("Raw rate", "Taux brut"), ".2%"),
        **{key: LAW_COLUMNS[key] for key in ("exit_rate", "survivors", "lower", "upper", "residual")},
        **(
            {"passages": Column(Phrase("Into invalidity", "Vers l'invalidité"), "survivors")}
            if "passages" in table
            else {}
        ),
        "rate_source": Column("Source"),
    }
    title = Phrase("Graduated table, {name}", "Table lissée, {name}", name=name)
    tables = Table.of_first(title, table.assign(rate_source=table["rate_source"].map(_SOURCES)), columns, MOST_ROWS)
    if len(by_age := workings.part("by_age", segment)):
        panels += _age_panels(by_age[by_age["period"] < len(seen)], axis)
        tables += _age_tables(by_age, name, period)
    caption = Phrase(
        "{name}: the graduated law and its 95% bands.", "{name} : la loi lissée et ses bandes à 95 %.", name=name
    )
    return Section(name, [Chart(caption, panels), *tables])


def _age_panels(table: pd.DataFrame, axis: Text) -> list[Panel]:
    survivors = table.pivot(index="entry_age", columns="period", values="survivors")
    ages = np.unique(np.quantile(survivors.index, [0.1, 0.5, 0.9], method="nearest"))
    laws = [
        Series(
            Phrase("Age {n}", "{n} ans", n=age),
            survivors.columns.to_numpy(),
            survivors.loc[age].to_numpy(),
            colour=colour,
        )
        for colour, age in enumerate(ages)
    ]
    rates = []
    for colour, (k, cells) in enumerate(
        table[table["period"].isin([1, 3, 12]) & (table["rate_source"] != "closing")].groupby("period")
    ):
        x, raw = cells["entry_age"].to_numpy(), cells["raw_rate"].where(cells["exposure"] >= 10).to_numpy()
        label = Phrase("Period {k}", "Période {k}", k=k)
        rates += [
            Series(None, x, raw, "points", colour),
            Series(label, x, cells["exit_rate"].to_numpy(), colour=colour),
        ]
    return [
        Panel(Phrase("Exit rate by age", "Taux de sortie par âge"), AGE, rates, "percent"),
        Panel(Phrase("Survivors by age, log scale", "Maintien par âge, échelle logarithmique"), axis, laws, "log"),
    ]


def _age_tables(table: pd.DataFrame, name: Text, period: int) -> list[Table]:
    titles = {
        "survivors": Phrase("Survivors by age and period, {name}", "Maintien par âge et période, {name}", name=name),
        "passages": Phrase(
            "Passages into invalidity by age and period, {name}",
            "Passages en invalidité par âge et période, {name}",
            name=name,
        ),
    }
    tables = []
    for values in table.columns.intersection(pd.Index(list(titles))):
        grid = wide(table, values, period)
        columns = {key: Column(AGE, ".0f") if key == "entry_age" else Column(key, "survivors") for key in grid}
        tables.append(Table.of(titles[values], grid, columns, sheet_only=True))
        if values == "survivors":
            few = [grid.columns[0], *(grid.columns[k + 1] for k in milestones(grid.shape[1] - 2))]
            title = Phrase("{title} (extract)", "{title} (extrait)", title=titles[values])
            tables.append(Table.of(title, grid, {key: columns[key] for key in few}, detail=True))
    return tables
