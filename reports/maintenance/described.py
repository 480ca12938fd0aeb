"""The dossier's data section: how claims were built, and what they are like."""

import pandas as pd

from sojourn.common.phrases import Phrase
from sojourn.estimation.maintenance.workings import Workings
from sojourn.reports.document.model import Block, Column, Paragraph, Section, Table
from sojourn.reports.maintenance.raw_laws import PERIOD
from sojourn.reports.shared.sections import CLAIMS, LOWER, UPPER, YEAR, segment_table

_DURATIONS = {
    "claims": CLAIMS,
    "closed_claims": Column(Phrase("Closed", "Clos"), ""),
    "paid_claims": Column(Phrase("Paid", "Indemnisés"), ""),
    "over_36_months": Column(Phrase("Over 36 months", "Plus de 36 mois"), ""),
    "mean_days": Column(Phrase("Mean days, all", "Durée moy., tous"), ",.1f"),
    "mean_days_closed": Column(Phrase("Mean days, closed", "Durée moy., clos"), ",.1f"),
    "mean_days_paid": Column(Phrase("Mean days paid", "Durée moy. indemnisée"), ",.1f"),
}
_CAUSES = {
    "recovery": Phrase("Return to work", "Reprise"),
    "invalidity": Phrase("Invalidity", "Invalidité"),
    "death": Phrase("Death", "Décès"),
    "other": Phrase("Other", "Autre"),
    "unknown": Phrase("Unknown", "Inconnue"),
    "secondary risk": Phrase("Secondary risk", "Risque secondaire"),
}


def description_section(workings: Workings) -> list[Section]:
    tables, by = workings.tables, workings.settings.by
    if "durations" not in tables:
        return []
    text = Phrase(
        "Claims that began in the window, paid or not. Means are as observed: open claims count only their days so "
        "far, and closed claims are the shorter ones, so recent years look short. The laws correct for this.",
        "Sinistres survenus dans la fenêtre, indemnisés ou non. Les moyennes sont observées : un sinistre ouvert ne "
        "compte que ses jours écoulés et les sinistres clos sont les plus courts, d'où des années récentes en "
        "apparence brèves. Les lois corrigent ce biais.",
    )
    blocks: list[Block] = [
        Paragraph(text),
        segment_table(
            Phrase("Counts and mean durations", "Nombres et durées moyennes"), tables["durations"], by, _DURATIONS
        ),
    ]
    if "durations_by_year" in tables:
        title = Phrase(
            "Counts and mean durations by year of occurrence", "Nombres et durées moyennes par année de survenance"
        )
        blocks.append(
            segment_table(title, tables["durations_by_year"], by, {"occurrence_year": YEAR} | _DURATIONS, detail=True)
        )
    bands = _across(tables["deductibles"], by, "unpaid_days", "claims", 0)
    title = Phrase(
        "Claims by days before the first paid day (deductible)",
        "Sinistres selon les jours précédant l'indemnisation (franchise)",
    )
    blocks.append(segment_table(title, bands, by, {name: Column(name, "") for name in bands.columns[len(by) :]}))
    parts = [_events(workings)] if "claim_events" in tables else []
    return [Section(Phrase("Descriptive study", "Étude descriptive"), blocks, parts)]


def _across(
    table: pd.DataFrame, keys: tuple[str, ...], columns: str, values: str, absent: float | None = None
) -> pd.DataFrame:
    """One column for each value of `columns`, after the keys."""
    index = [table[key] for key in keys] or [0 * table.index]
    wide = table[values].groupby([*index, table[columns]], observed=True).first().unstack(fill_value=absent)
    return wide.set_axis(list(wide.columns), axis=1).reset_index(drop=not keys)


def _events(workings: Workings) -> Section:
    tables, settings = workings.tables, workings.settings
    columns = {
        "claims": CLAIMS,
        "prolongation_rate": Column(Phrase("Prolonged", "Prolongés"), ".2%"),
        "relapse_rate": Column(Phrase("Relapsed", "Avec rechute"), ".2%"),
        **{
            f"passage_rate_{name}": Column(Phrase("Passed to {r}", "Passés en {r}", r=name), ".2%")
            for name in settings.secondary_risks
        },
        "days_worked": Column(Phrase("Days at work left out", "Jours de reprise déduits"), ""),
    }
    blocks: list[Block] = [
        segment_table(Phrase("Shares of claims", "Parts des sinistres"), tables["claim_events"], settings.by, columns)
    ]
    if "requalifications" in tables:
        columns = {
            "first_risk": Column(Phrase("First entered as", "Risque déclaré")),
            "final_risk": Column(Phrase("Final risk", "Risque final")),
            "first_entered": Column(Phrase("Claims first entered so", "Sinistres ainsi déclarés"), ""),
            "claims": Column(Phrase("Requalified", "Requalifiés"), ""),
            "rate": Column(Phrase("Rate", "Taux"), ".2%"),
        }
        blocks.append(Table.of("Requalifications", tables["requalifications"], columns))
    if "relapses" in tables:
        text = Phrase(
            "The share that relapsed ignores claims too recent to have done so. The table below does not: it is the "
            "Kaplan-Meier chance of a first relapse, by time since the return to work.",
            "La part de rechutes ignore les sinistres trop récents pour avoir rechuté. Le tableau suivant en tient "
            "compte : probabilité de Kaplan-Meier d'une première rechute, selon le délai depuis la reprise.",
        )
        shown = tables["relapses"][tables["relapses"]["period"].isin([1, 3, 6, 12, 24])]
        wide = _across(shown, settings.by, "period", "incidence")
        columns = {
            k: Column(Phrase("{n} days", "{n} jours", n=k * settings.period), ".2%")
            for k in wide.columns[len(settings.by) :]
        }
        title = Phrase("Relapsed within", "Rechute dans un délai de")
        blocks += [Paragraph(text), segment_table(title, wide, settings.by, columns)]
    return Section(
        Phrase(
            "Prolongations, relapses, passages and requalifications",
            "Prolongations, rechutes, passages et requalifications",
        ),
        blocks,
    )


def causes_section(workings: Workings) -> list[Section]:
    if "causes" not in workings.tables:
        return []
    table, by = workings.tables["causes"], workings.settings.by
    text = Phrase(
        "The cumulative incidence (Aalen-Johansen) is the chance that a claim has ended by a given cause, allowing for "
        "the other causes, late entry and censoring. Passages are its rise over a period, out of 10,000 claims.",
        "L'incidence cumulée (Aalen-Johansen) est la probabilité qu'un sinistre ait pris fin pour une cause donnée, "
        "compte tenu des autres causes, des troncatures et des censures. Les passages en sont l'accroissement sur une "
        "période, pour 10 000 sinistres.",
    )
    final = table.drop_duplicates([*by, "cause"], keep="last")
    wide = _across(final.assign(cause="=" + final["cause"]), by, "cause", "incidence")
    columns = {f"={name}": Column(_CAUSES.get(name, name), ".2%") for name in workings.claims.causes}
    title = Phrase("Cumulative incidence at the end of the law", "Incidence cumulée à la fin de la loi")
    blocks: list[Block] = [Paragraph(text), segment_table(title, wide, by, columns)]
    columns = {
        "cause": Column("Cause"),
        "period": PERIOD,
        "incidence": Column("Incidence", ".2%"),
        "lower": Column(LOWER, ".2%"),
        "upper": Column(UPPER, ".2%"),
    }
    named = table.assign(cause=[_CAUSES.get(name, name) for name in table["cause"]])
    title = Phrase("Cumulative incidence by cause", "Incidence cumulée par cause")
    blocks.append(segment_table(title, named[named["period"].isin([3, 12, 36])], by, columns, detail=True))
    title = Phrase("Passage table", "Table de passage")
    blocks.append(
        segment_table(title, named, by, columns | {"passages": Column("Passages", "survivors")}, sheet_only=True)
    )
    return [Section(Phrase("Exits by cause", "Sorties par cause"), blocks)]
