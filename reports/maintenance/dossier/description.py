"""The dossier's descriptive statistics: how long claims last, their deductibles, and what happens to them."""

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.details import FitDetails
from sojourn.reports.document.model import (
    Block,
    Column,
    Paragraph,
    Section,
    Table,
)
from sojourn.reports.maintenance.columns import (
    pivoted,
)
from sojourn.reports.shared.sections import CLAIMS, YEAR, segment_table
from sojourn.settings.maintenance import MaintenanceSettings

_DURATIONS = {
    "claims": CLAIMS,
    "closed_claims": Column(Phrase("Closed", "Clos"), ""),
    "paid_claims": Column(Phrase("Paid", "Indemnisés"), ""),
    "over_36_months": Column(Phrase("Over 36 months", "Plus de 36 mois"), ""),
    "mean_days": Column(Phrase("Mean days, all", "Durée moy., tous"), ",.1f"),
    "mean_days_closed": Column(Phrase("Mean days, closed", "Durée moy., clos"), ",.1f"),
    "mean_days_paid": Column(Phrase("Mean days paid", "Durée moy. indemnisée"), ",.1f"),
}
# Relapses are shown within so many periods of the return to work.
_RELAPSE_PERIODS = (1, 3, 6, 12, 24)


def description_section(details: FitDetails) -> Section:
    """Durations and deductibles; and, for claims built from stoppages, a sub-section on what happened to them."""
    tables = details.tables
    by = details.settings.by
    text = Phrase(
        "These are the claims that began in the window, paid or not. Means are as observed: open claims count only "
        "their days so far, and closed claims are the shorter ones, so recent years look short. Claims shorter than "
        "their deductible often go unreported, which lengthens the means. The laws correct for both.",
        "Ces statistiques portent sur les sinistres survenus pendant la période d'observation, indemnisés ou non. Les "
        "moyennes sont empiriques : un sinistre en cours n'y compte que pour ses jours écoulés, et les sinistres clos "
        "sont les plus courts, si bien que les durées des années récentes sont sous-estimées. À l'inverse, "
        "l'absence des arrêts plus courts que la franchise, souvent non déclarés, majore les moyennes. "
        "Les lois corrigent ces biais de censure et de troncature.",
    )
    title = Phrase("Counts and mean durations", "Effectifs et durées moyennes")
    blocks: list[Block] = [Paragraph(text), segment_table(title, tables["durations"], by, _DURATIONS)]
    if "durations_by_year" in tables:
        title = Phrase(
            "Counts and mean durations by year of occurrence", "Effectifs et durées moyennes par année de survenance"
        )
        columns = {"occurrence_year": YEAR, **_DURATIONS}
        blocks.append(segment_table(title, tables["durations_by_year"], by, columns, detail=True))
    blocks.append(_deductibles(tables["deductibles"], by))
    parts = [_events_section(details)] if "claim_events" in tables else []
    return Section(Phrase("The claims in figures", "Statistiques descriptives"), blocks, parts, name="description")


def _deductibles(table: pd.DataFrame, by: tuple[str, ...]) -> Table:
    by_band = pivoted(table, by, across="unpaid_days", values="claims", absent=0)
    bands = by_band.columns[len(by) :]
    title = Phrase(
        "Claims by days before the first paid day (deductible)",
        "Répartition des sinistres par franchise observée, en jours",
    )
    return segment_table(title, by_band, by, {band: Column(band, "") for band in bands})


def _events_section(details: FitDetails) -> Section:
    tables = details.tables
    blocks: list[Block] = [_event_shares(tables["claim_events"], details.settings)]
    if "requalifications" in tables:
        blocks.append(_requalifications(tables["requalifications"]))
    if "relapses" in tables:
        blocks += _relapses(tables["relapses"], details.settings)
    title = Phrase(
        "Prolongations, relapses, passages and requalifications",
        "Prolongations, rechutes, passages et requalifications",
    )
    return Section(title, blocks)


def _event_shares(table: pd.DataFrame, settings: MaintenanceSettings) -> Table:
    """The shares of claims that were prolonged, relapsed, or passed to each secondary risk."""
    columns = {
        "claims": CLAIMS,
        "prolongation_rate": Column(Phrase("Prolonged", "Prolongés"), ".2%"),
        "relapse_rate": Column(Phrase("Relapsed", "Avec rechute"), ".2%"),
    }
    for risk in settings.secondary_risks:
        columns[f"passage_rate_{risk}"] = Column(Phrase("Passed to {r}", "Passés en {r}", r=risk), ".2%")
    columns["days_worked"] = Column(Phrase("Days at work left out", "Jours de reprise déduits"), "")
    return segment_table(
        Phrase("Shares of claims prolonged or relapsed", "Taux de prolongation, de rechute et de passage"),
        table,
        settings.by,
        columns,
    )


def _requalifications(table: pd.DataFrame) -> Table:
    columns = {
        "first_risk": Column(Phrase("First entered as", "Risque déclaré")),
        "final_risk": Column(Phrase("Final risk", "Risque final")),
        "first_entered": Column(Phrase("Claims first entered so", "Sinistres déclarés"), ""),
        "claims": Column(Phrase("Requalified", "Requalifiés"), ""),
        "rate": Column(Phrase("Rate", "Taux"), ".2%"),
    }
    return Table.of("Requalifications", table, columns)


def _relapses(table: pd.DataFrame, settings: MaintenanceSettings) -> list[Block]:
    """The chance of a first relapse within a few lengths of time back at work."""
    text = Phrase(
        "The share that relapsed ignores claims too recent to have done so. The table below does not: it is the "
        "Kaplan-Meier chance of a first relapse, by time since the return to work.",
        "Le taux de rechute ci-dessus ne tient pas compte du manque de recul sur les sinistres récents. Le tableau "
        "suivant corrige ce biais : il donne la probabilité de première rechute (Kaplan-Meier) selon le délai "
        "écoulé depuis la reprise.",
    )
    shown = table[table["period"].isin(_RELAPSE_PERIODS)]
    if shown.empty:
        return []
    by_period = pivoted(shown, settings.by, across="period", values="incidence")
    periods = by_period.columns[len(settings.by) :]
    columns = {k: Column(Phrase("{n} days", "{n} jours", n=k * settings.period), ".2%") for k in periods}
    title = Phrase(
        "Chance of a relapse, by time back at work", "Probabilité de rechute selon le délai depuis la reprise"
    )
    return [Paragraph(text), segment_table(title, by_period, settings.by, columns)]
