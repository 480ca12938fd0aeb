"""The dossier's validation section: actual against expected, tests of fit, and the back-test."""

from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.records.claims.rows import backtest_cutoff
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Panel,
    Paragraph,
    Section,
)
from sojourn.reports.maintenance.columns import (
    AGE,
    DEGREES_OF_FREEDOM,
    EXIT_RATIO_COLUMNS,
    INTERVAL_COLUMNS,
    OPEN_CLAIMS,
    PERIOD,
    SENIORITY_IN_DAYS,
    with_unknown_named,
)
from sojourn.reports.maintenance.drawing import (
    LEAST_EXPECTED_DRAWN,
    MOST_SEGMENTS_TOGETHER,
    charts_of,
    largest_segments,
    line_at_one,
    seniority_axis,
    series_of,
)
from sojourn.reports.shared.sections import segment_table

_EXIT_RATIOS = EXIT_RATIO_COLUMNS | INTERVAL_COLUMNS
_PASSAGE_RATIOS = _EXIT_RATIOS | {
    "actual": Column(Phrase("Actual passages", "Passages observés"), ",.0f"),
    "expected": Column(Phrase("Expected passages", "Passages attendus"), ",.1f"),
}


def validation_section(details: FitDetails) -> Section:
    parts = [_actual_expected(details), _tests(details)]
    if "passages_by_seniority" in details.tables:
        parts.append(_passages(details))
    parts.append(_backtest(details))
    return Section("Validation", [], parts, name="validation")


def _actual_expected(details: FitDetails) -> Section:
    """Actual over expected exits: by segment, by period, and by age if the law is."""
    tables = details.tables
    by = details.settings.by
    text = Phrase(
        "Whittaker-Henderson matches total exits by construction, so the ratios by period and by age are the ones to "
        "read. The period in which a law is closed is left out, since its rate is not an estimate.",
        "Le lissage de Whittaker-Henderson reproduit par construction le total des sorties : seuls les ratios par "
        "période et par âge sont informatifs. La période de fermeture d'une loi, dont le taux n'est pas estimé, est "
        "exclue.",
    )
    blocks: list[Block] = [
        Paragraph(text),
        segment_table(
            Phrase("Actual against expected, by segment", "Sorties observées et attendues, par segment"),
            tables["tests"],
            by,
            _EXIT_RATIOS,
        ),
        *_ratio_charts(details),
    ]
    if "actual_expected" in tables:
        title = Phrase("Actual against expected, by period", "Sorties observées et attendues, par période")
        columns = {"period": PERIOD, **_EXIT_RATIOS}
        blocks.append(segment_table(title, tables["actual_expected"], by, columns, sheet_only=True))
    if "actual_expected_by_age" in tables:
        title = Phrase("Actual against expected, by age", "Sorties observées et attendues, par âge")
        columns = {"age_band": Column(AGE), **_EXIT_RATIOS}
        by_age = with_unknown_named(tables["actual_expected_by_age"], "age_band")
        blocks.append(segment_table(title, by_age, by, columns, detail=True))
    return Section(Phrase("Actual against expected", "Sorties observées et attendues"), blocks)


def _ratio_charts(details: FitDetails) -> list[Chart]:
    """Actual over expected exits by period, for each of the largest segments that expects enough of them."""
    if "actual_expected" not in details.tables:
        return []
    axis = seniority_axis(details.settings.period)
    panels = []
    for segment in largest_segments(details.segments, MOST_SEGMENTS_TOGETHER):
        table = details.part("actual_expected", segment)
        shown = table[table["expected"] >= LEAST_EXPECTED_DRAWN]
        if len(shown):
            ratios = series_of(None, shown, "period", "ratio", style="points", band=("lower", "upper"))
            panels.append(Panel(segment_name(segment), axis, [ratios, line_at_one(ratios.x)], y_scale="percent"))
    caption = Phrase(
        "Actual over expected exits, with 95% bands, in the periods that expect at least five.",
        "Ratio observés/attendus et intervalle de confiance à 95 %, pour les périodes d'au moins cinq sorties "
        "attendues.",
    )
    return charts_of(caption, panels)


def _tests(details: FitDetails) -> Section:
    """The chi-square, signs and runs tests of each segment."""
    text = Phrase(
        "Periods are pooled until they expect five exits, and breaks are left out. The chi-square test finds "
        "deviations that are too large, allowing for the degrees of freedom of the fit; the signs test, a law too high "
        "or too low; the runs test, a law too smooth.",
        "Hors ruptures, les périodes sont regroupées en classes d'au moins cinq sorties attendues. Le khi-deux détecte "
        "des écarts trop grands, compte tenu des degrés de liberté de l'ajustement ; le test des signes, une loi trop "
        "haute ou trop basse ; celui des séquences, une loi trop lisse.",
    )
    columns = {
        "cells": Column(Phrase("Cells", "Classes"), ",.0f"),
        "chi_square": Column("χ²", ",.1f"),
        "chi_square_degrees": DEGREES_OF_FREEDOM,
        "chi_square_p": Column("p, χ²", "p"),
        "positive": Column(Phrase("Positive", "Positifs"), ",.0f"),
        "signs_p": Column(Phrase("p, signs", "p, signes"), "p"),
        "runs": Column(Phrase("Runs", "Séquences"), ",.0f"),
        "runs_p": Column(Phrase("p, runs", "p, séquences"), "p"),
    }
    if details.settings.by_age:
        columns["chi_square_by_age_p"] = Column(Phrase("p, χ² by age", "p, χ² par âge"), "p")
    title = Phrase("Tests of fit, by segment", "Tests d'adéquation, par segment")
    table = segment_table(title, details.tables["tests"], details.settings.by, columns)
    return Section(Phrase("Tests of fit", "Tests d'adéquation"), [Paragraph(text), table])


def _passages(details: FitDetails) -> Section:
    """Actual over expected passages, and their tests: by seniority, and by age if the claims have ages."""
    tables = details.tables
    by = details.settings.by
    text = Phrase(
        "Pending invalidity rests on the passages. Those that took place are held against those that the retained law "
        "expects of the same days at risk. Groups are pooled until they expect five, for a chi-square test.",
        "L'invalidité en attente repose sur les passages. Les passages observés sont comparés à ceux que la loi "
        "retenue prévoit pour la même exposition. Le test du khi-deux porte sur des classes d'au moins cinq "
        "passages attendus.",
    )
    tests = {"passages_by_seniority_p": Column(Phrase("p, by seniority", "p, par ancienneté"), "p")}
    seniority = {"seniority": Column(SENIORITY_IN_DAYS)}
    title = Phrase("Passages, by seniority", "Passages, par ancienneté")
    detailed = [segment_table(title, tables["passages_by_seniority"], by, seniority | _PASSAGE_RATIOS, detail=True)]
    if "passages_by_age" in tables:
        tests["passages_by_age_p"] = Column(Phrase("p, by age", "p, par âge"), "p")
        title = Phrase("Passages, by age", "Passages, par âge")
        ages = {"age_band": Column(AGE)}
        by_age = with_unknown_named(tables["passages_by_age"], "age_band")
        detailed.append(segment_table(title, by_age, by, ages | _PASSAGE_RATIOS, detail=True))
    summary = segment_table(Phrase("Tests of the passages", "Tests des passages"), tables["tests"], by, tests)
    return Section(Phrase("Passages into invalidity", "Passages en invalidité"), [Paragraph(text), summary, *detailed])


def _backtest(details: FitDetails) -> Section:
    """The later exits, the run-off of the open claims, and the later passages, each against the earlier law."""
    title = "Back-test"
    by = details.settings.by
    if "backtest" not in details.tables:
        text = Phrase(
            "Not tested: it needs dated claims, and at least 30 exits both before and during the years held out.",
            "Test non réalisé : il faut des sinistres datés, et au moins 30 sorties avant et pendant la période de "
            "test.",
        )
        return Section(title, [Paragraph(text)], name="back-test")
    text = Phrase(
        "The retained laws were fitted again on what had happened by {cutoff}, and held against what followed. The "
        "second table follows the claims open on that day: it is the test of a reserve. Intervals allow for chance in "
        "the later claims, not for the error of the earlier law. The check bears on all segments together, and may "
        "pass while one of them departs from its law.",
        "Les lois retenues ont été recalibrées sur les données arrêtées au {cutoff}, puis confrontées aux observations "
        "ultérieures. Le deuxième tableau suit la liquidation des sinistres en cours à cette date, et teste ainsi la "
        "suffisance d'une provision. Les intervalles reflètent l'aléa de la période de test, mais non l'erreur "
        "d'estimation de la loi recalibrée. Le contrôle porte sur l'ensemble des segments : il peut être satisfait "
        "alors que l'un d'eux s'écarte de sa loi.",
        cutoff=backtest_cutoff(details.claims.observed_to, details.settings),
    )
    run_off_columns = {
        "open_claims": OPEN_CLAIMS,
        "days_actual": Column(Phrase("Actual days", "Jours observés"), ",.0f"),
        "days_expected": Column(Phrase("Expected days", "Jours attendus"), ",.0f"),
        "days_ratio": _EXIT_RATIOS["ratio"],
        "days_lower": _EXIT_RATIOS["lower"],
        "days_upper": _EXIT_RATIOS["upper"],
    }
    table = details.tables["backtest"]
    exits_title = Phrase("Exits in the years held out", "Sorties de la période de test")
    run_off_title = Phrase("Run-off of the open claims", "Liquidation des sinistres en cours")
    blocks: list[Block] = [
        Paragraph(text),
        segment_table(exits_title, table, by, _EXIT_RATIOS),
        segment_table(run_off_title, table, by, run_off_columns),
    ]
    if "passages_actual" in table:
        passages_title = Phrase("Passages in the years held out", "Passages de la période de test")
        columns = {f"passages_{name}": column for name, column in _PASSAGE_RATIOS.items()}
        blocks.append(segment_table(passages_title, table, by, columns))
    return Section(title, blocks, name="back-test")
