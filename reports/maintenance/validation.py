"""The dossier's validation section: actual against expected, tests of fit, and the back-test."""

import numpy as np

from sojourn.common.phrases import Phrase
from sojourn.common.segments import segment_name
from sojourn.estimation.maintenance.workings import Workings
from sojourn.records.claims.rows import backtest_cutoff
from sojourn.reports.document.model import Block, Chart, Column, Panel, Paragraph, Section, Series
from sojourn.reports.maintenance.graduated_laws import AGE
from sojourn.reports.maintenance.raw_laws import PERIOD, largest, seniority_axis
from sojourn.reports.shared.sections import LOWER, UPPER, segment_table

_RATIO = Phrase("Actual / expected", "Réel / attendu")
_RATIOS = {
    "actual": Column(Phrase("Actual exits", "Sorties réelles"), ",.0f"),
    "expected": Column(Phrase("Expected exits", "Sorties attendues"), ",.1f"),
    "ratio": Column(_RATIO, ".3f"),
    "lower": Column(LOWER, ".3f"),
    "upper": Column(UPPER, ".3f"),
}
_PASSAGES = _RATIOS | {
    "actual": Column(Phrase("Actual passages", "Passages réels"), ",.0f"),
    "expected": Column(Phrase("Expected passages", "Passages attendus"), ",.1f"),
}


def validation_section(workings: Workings) -> Section:
    parts = [_actual_expected(workings), _tests(workings)]
    if "passages_by_seniority" in workings.tables:
        parts.append(_passages(workings))
    return Section("Validation", [], [*parts, _backtest(workings)])


def _actual_expected(workings: Workings) -> Section:
    tables, by = workings.tables, workings.settings.by
    text = Phrase(
        "Whittaker-Henderson matches total exits by construction, so the ratios by period and by age are the ones to "
        "read.",
        "Whittaker-Henderson retrouve le total des sorties par construction : ce sont les rapports par période et par "
        "âge qu'il faut lire.",
    )
    blocks: list[Block] = [
        Paragraph(text),
        segment_table(Phrase("By segment", "Par segment"), tables["tests"], by, _RATIOS),
    ]
    panels = []
    for segment in largest(workings, workings.segments, 8):
        if len(table := workings.part("actual_expected", segment)) and len(table := table[table["expected"] >= 5]):
            x, ratio, lower, upper = (table[name].to_numpy() for name in ("period", "ratio", "lower", "upper"))
            series = [
                Series(None, x, ratio, "points", band=(lower, upper)),
                Series(None, x, np.ones(len(x)), "dashed", 1),
            ]
            panels.append(Panel(segment_name(segment), seniority_axis(workings.settings.period), series, "percent"))
    caption = Phrase(
        "Actual over expected exits, with 95% bands, in the periods that expect at least five.",
        "Sorties réelles sur attendues, avec leurs bandes à 95 %, dans les périodes qui en attendent au moins cinq.",
    )
    blocks += [Chart(caption, panels[start : start + 4]) for start in range(0, len(panels), 4)]
    if "actual_expected" in tables:
        title = Phrase("Actual against expected, by period", "Réel contre attendu, par période")
        blocks.append(
            segment_table(title, tables["actual_expected"], by, {"period": PERIOD} | _RATIOS, sheet_only=True)
        )
    if "actual_expected_by_age" in tables:
        title = Phrase("Actual against expected, by age", "Réel contre attendu, par âge")
        blocks.append(
            segment_table(title, tables["actual_expected_by_age"], by, {"age_band": Column(AGE)} | _RATIOS, detail=True)
        )
    return Section(Phrase("Actual against expected", "Réel contre attendu"), blocks)


def _tests(workings: Workings) -> Section:
    text = Phrase(
        "Periods are pooled until they expect five exits, and breaks are left out. The chi-square test finds "
        "deviations that are too large, allowing for the degrees of freedom of the fit; the signs test, a law too high "
        "or too low; the runs test, a law too smooth.",
        "Les périodes sont regroupées jusqu'à attendre cinq sorties, hors ruptures. Le khi-deux détecte des écarts "
        "trop grands, compte tenu des degrés de liberté de l'ajustement ; le test des signes, une loi trop haute ou "
        "trop basse ; celui des séquences, une loi trop lisse.",
    )
    columns = {
        "cells": Column(Phrase("Cells", "Classes"), ",.0f"),
        "chi_square": Column("χ²", ",.1f"),
        "chi_square_degrees": Column(Phrase("Degrees of freedom", "Degrés de liberté"), ".1f"),
        "chi_square_p": Column("p, χ²", "p"),
        "positive": Column(Phrase("Positive", "Positifs"), ",.0f"),
        "signs_p": Column(Phrase("p, signs", "p, signes"), "p"),
        "runs": Column(Phrase("Runs", "Séquences"), ",.0f"),
        "runs_p": Column(Phrase("p, runs", "p, séquences"), "p"),
    }
    if workings.settings.by_age:
        columns["chi_square_by_age_p"] = Column(Phrase("p, χ² by age", "p, χ² par âge"), "p")
    table = segment_table(
        Phrase("Tests by segment", "Tests par segment"), workings.tables["tests"], workings.settings.by, columns
    )
    return Section(Phrase("Tests of fit", "Tests d'adéquation"), [Paragraph(text), table])


def _passages(workings: Workings) -> Section:
    tables = workings.tables
    by = workings.settings.by
    text = Phrase(
        "Pending invalidity rests on the passages. Those that took place are held against those that the retained law "
        "expects of the same days at risk. Groups are pooled until they expect five, for a chi-square test.",
        "L'invalidité en attente repose sur les passages. Ceux qui ont eu lieu sont confrontés à ceux que la loi "
        "retenue attend des mêmes jours sous risque. Les classes sont regroupées jusqu'à en attendre cinq, pour un "
        "test du khi-deux.",
    )
    tests = {"passages_by_seniority_p": Column(Phrase("p, by seniority", "p, par ancienneté"), "p")}
    seniority = {"seniority": Column(Phrase("Seniority, in days", "Ancienneté, en jours"))}
    title = Phrase("Passages, by seniority", "Passages, par ancienneté")
    details = [segment_table(title, tables["passages_by_seniority"], by, seniority | _PASSAGES, detail=True)]
    if "passages_by_age" in tables:
        tests["passages_by_age_p"] = Column(Phrase("p, by age", "p, par âge"), "p")
        title = Phrase("Passages, by age", "Passages, par âge")
        ages = {"age_band": Column(AGE)}
        details.append(segment_table(title, tables["passages_by_age"], by, ages | _PASSAGES, detail=True))
    summary = segment_table(Phrase("Tests of the passages", "Tests des passages"), tables["tests"], by, tests)
    return Section(Phrase("Passages into invalidity", "Passages en invalidité"), [Paragraph(text), summary, *details])


def _backtest(workings: Workings) -> Section:
    title, settings = Phrase("Back-test", "Test rétrospectif"), workings.settings
    if "backtest" not in workings.tables:
        text = Phrase(
            "Not tested: it needs dated claims, and at least 30 exits both before and during the years held out.",
            "Non testé : il faut des sinistres datés, et au moins 30 sorties avant et pendant les années réservées.",
        )
        return Section(title, [Paragraph(text)])
    text = Phrase(
        "The retained laws were fitted again on what had happened by {cutoff}, and held against what followed. The "
        "second table follows the claims open on that day: it is the test of a reserve. Intervals allow for chance in "
        "the later claims, not for the error of the earlier law.",
        "Les lois retenues ont été réajustées sur ce qui s'était produit au {cutoff}, puis confrontées à la suite. Le "
        "second tableau suit les sinistres ouverts à cette date : c'est l'épreuve d'une provision. Les intervalles "
        "tiennent compte de l'aléa des sinistres récents, non de l'erreur de la loi antérieure.",
        cutoff=backtest_cutoff(workings.claims.observed_to, settings),
    )
    run_off = {
        "open_claims": Column(Phrase("Open claims", "Sinistres ouverts"), ""),
        "days_actual": Column(Phrase("Actual days", "Jours réels"), ",.0f"),
        "days_expected": Column(Phrase("Expected days", "Jours attendus"), ",.0f"),
        **{f"days_{name}": _RATIOS[name] for name in ("ratio", "lower", "upper")},
    }
    table = workings.tables["backtest"]
    blocks: list[Block] = [
        Paragraph(text),
        segment_table(
            Phrase("Exits in the years held out", "Sorties des années réservées"), table, settings.by, _RATIOS
        ),
        segment_table(
            Phrase("Run-off of the open claims", "Liquidation des sinistres ouverts"), table, settings.by, run_off
        ),
    ]
    if "passages_actual" in table:
        passages = {f"passages_{name}": column for name, column in _PASSAGES.items()}
        heading = Phrase("Passages in the years held out", "Passages des années réservées")
        blocks.append(segment_table(heading, table, settings.by, passages))
    return Section(title, blocks)
