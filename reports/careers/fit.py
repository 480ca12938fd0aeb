"""The report of `sojourn transitions`."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from sojourn.bundle.grids import PayGrids
from sojourn.bundle.sequential import SequentialLaw
from sojourn.common.phrases import Phrase, Text
from sojourn.estimation.careers.fit import Workings
from sojourn.reports.careers.names import ORIGIN, name_of
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
    Verdict,
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import (
    LOWER,
    MONEY,
    NO,
    SEGMENT,
    UPPER,
    YES,
    audit_blocks,
    notice_blocks,
    reproduction_section,
)

_DESTINATION, _MOST_ROWS, _MOST_STATES, _SHORT = Column("Destination"), 400, 9, 24
_METHOD = Phrase(
    "Out of each origin, destinations are tried in turn: each equation is a logit of one destination against all those "
    "that follow it, on the people who took none before it. An odds ratio is within that contest. Covariates are read "
    "in the period of origin, and a gap is not a transition.",
    "Depuis chaque origine, les destinations sont examinées tour à tour : chaque équation est le logit d'une "
    "destination contre toutes les suivantes, parmi ceux qui n'ont pris aucune des précédentes. Un rapport de cotes "
    "vaut dans ce cadre. Les variables sont lues à la période d'origine, et un trou n'est pas une transition.",
)
_METHODS = {
    "pooled": Phrase("Slopes of all segments", "Pentes de tous les segments"),
    "penalised": Phrase("Penalised", "Pénalisée"),
    "never": Phrase("Never taken", "Jamais prise"),
    "always": Phrase("Always taken", "Toujours prise"),
}
_WHY = {
    "thin": Phrase("Few events", "Peu d'événements"),
    "separated": Phrase("Separation", "Séparation"),
    "empty": Phrase("Nobody at risk", "Personne sous risque"),
    "": "",
}


def transitions_report(workings: Workings) -> Document:
    panel, bundle, several = workings.panel, workings.result.bundle, workings.settings.model != "panel"
    periods = [panel.calendar.label(each) for each in panel.rows["_period"].agg(["min", "max"])]
    facts: list[tuple[Text, object]] = [
        (Phrase("People", "Personnes"), int(panel.rows["_person"].nunique())),
        (Phrase("Periods", "Périodes"), " – ".join(periods)),
        (
            Phrase("Standard errors", "Erreurs types"),
            Phrase("Clustered by person", "Regroupées par personne")
            if workings.settings.cluster
            else Phrase("Of independent transitions", "De transitions indépendantes"),
        ),
    ]
    laws = [
        Section(
            name_of(name) if several else Phrase("The law", "La loi"), _law(law, tables, workings.held_out, several)
        )
        for name, tables in workings.parts.items()
        if isinstance(law := bundle.laws[f"careers.{name}"], SequentialLaw)
    ]
    grids = bundle.laws.get("careers.grids")
    sections = [
        Section(Phrase("Summary", "Synthèse"), [Facts(facts), Paragraph(_METHOD), *notice_blocks(workings.notices)]),
        *laws,
        *([_civil_service(grids, workings.result.tables.get("entrants"))] if isinstance(grids, PayGrids) else []),
        Section(Phrase("Data", "Données"), audit_blocks(panel.audit)),
        reproduction_section(workings.settings, bundle),
    ]
    title = (
        Phrase("Career laws of the civil service", "Lois de carrière de la fonction publique")
        if several
        else Phrase("Transition laws", "Lois de transition")
    )
    return Document(
        title, workings.settings.label or panel.audit.name, SYNTHETIC if panel.audit.synthetic else None, sections
    )


def _shown(table: pd.DataFrame, law: SequentialLaw, civil: bool) -> tuple[pd.DataFrame, dict[str, Column]]:
    """With the columns that say which equation a row is of."""
    keys = [key.name for key in law.keys if key.name in table]
    named = {name: [name_of(each) if civil else each for each in table[name]] for name in ("origin", "destination")}
    segments = [" / ".join(each) for each in table[keys].to_numpy()] if keys else ""
    heads = ({"_segment": SEGMENT} if keys else {}) | (
        {"origin": ORIGIN, "destination": _DESTINATION} if law.origin else {}
    )
    return table.assign(_segment=segments, **named), heads


def _law(law: SequentialLaw, tables: Mapping[str, pd.DataFrame], held_out: int, civil: bool) -> list[Block]:
    def table(title: Text, frame: pd.DataFrame, columns: Mapping[str, Column]) -> list[Table]:
        shown, heads = _shown(frame, law, civil)
        if len(frame) <= _SHORT:
            return [Table.of(title, shown, heads | dict(columns))] if len(frame) else []
        return Table.of_first(title, shown, heads | dict(columns), _MOST_ROWS)

    counts, equations = tables["matrices"], tables["equations"]
    facts = [
        (Phrase("Transitions", "Transitions"), round((counts["rows"] * counts["observed"]).sum())),
        (Phrase("Terms", "Termes"), ", ".join(each.label for each in law.regressors[1:]) or None),
        (Phrase("Segments", "Segments"), ", ".join(key.name for key in law.keys) or None),
    ]
    shares = {
        "rows": Column(Phrase("At risk", "Sous risque"), MONEY),
        "observed": Column(Phrase("Observed", "Observé"), ".3%"),
        "fitted": Column(Phrase("Fitted", "Ajusté"), ".3%"),
    }
    blocks: list[Block] = [Facts(facts), *_matrix(law, counts, civil)]
    blocks += table(
        Phrase("Probabilities by cell", "Probabilités par cellule"),
        counts if law.origin else counts[counts["destination"] == "yes"],
        shares,
    )
    if "held_out" in tables and len(held := tables["held_out"]):
        text = Phrase(
            "The law is fitted again without the last {n:period|periods}, and tested on those. The law of the bundle "
            "uses them all.",
            "La loi est réajustée sans {n:dernière période|dernières périodes}, puis testée sur celles-ci. La loi du "
            "bundle les utilise toutes.",
            n=held_out,
        )
        columns = {
            "actual": Column(Phrase("Actual", "Réel"), MONEY),
            "expected": Column(Phrase("Expected", "Attendu"), ",.1f"),
            "ratio": Column(Phrase("Ratio", "Rapport"), ".2f"),
        }
        columns |= {
            "lower": Column(LOWER, ".2f"),
            "upper": Column(UPPER, ".2f"),
            "fits": Column(Phrase("Consistent", "Cohérent")),
        }
        fits = [
            Verdict("good", YES) if good else Verdict("bad", NO) for good in (held["lower"] <= 1) & (held["upper"] >= 1)
        ]
        blocks += [
            Paragraph(text),
            *table(
                Phrase("Actual against expected moves", "Mouvements réels et attendus"), held.assign(fits=fits), columns
            ),
        ]
    odd = equations[equations["method"].isin(list(_METHODS)) & (equations["rows"] > 0)]
    columns = {
        "rows": shares["rows"],
        "events": Column(Phrase("Events", "Événements"), MONEY),
        "method": Column(Phrase("Fallback", "Repli")),
        "why": Column(Phrase("Why", "Motif")),
    }
    blocks += table(
        Phrase("Equations not fitted on their own", "Équations non ajustées seules"),
        odd.assign(method=odd["method"].map(_METHODS), why=odd["why"].map(_WHY)),
        columns,
    )
    columns = {
        "term": Column(Phrase("Term", "Terme")),
        "odds_ratio": Column(Phrase("Odds ratio", "Rapport de cotes"), ",.3f"),
        "lower": Column(LOWER, ",.3f"),
        "upper": Column(UPPER, ",.3f"),
    }
    return blocks + table(Phrase("Odds ratios", "Rapports de cotes"), tables["odds_ratios"], columns)


def _matrix(law: SequentialLaw, counts: pd.DataFrame, civil: bool) -> list[Block]:
    if not law.origin:
        return []
    moves = (counts["rows"] * counts["fitted"]).groupby([counts["origin"], counts["destination"]]).sum().unstack()
    moves = moves.reindex(
        index=[each for each in law.outcomes if each in moves.index],
        columns=[each for each in law.outcomes if each in moves],
    )
    shares, names = (
        moves.div(moves.sum(axis=1), axis=0),
        {each: name_of(each) if civil else each for each in law.outcomes},
    )
    title = Phrase(
        "Implied transition matrix, over all segments", "Matrice de transition implicite, tous segments réunis"
    )
    columns = [ORIGIN, *(Column(names[each], ".2%") for each in shares)]
    blocks: list[Block] = [
        Table(
            title,
            columns,
            [(names[origin], *row) for origin, *row in shares.itertuples()],
            sheet_only=shares.shape[1] > _MOST_STATES,
        )
    ]
    if len(shares) > 2:
        leaving = np.array([1 - np.nan_to_num(row.get(origin, 0)) for origin, row in shares.iterrows()])[:30]
        series = Series(None, leaving, np.arange(len(leaving)), "steps", 0, (0 * leaving, leaving))
        caption = Phrase(
            "The mean fitted chance of leaving each origin within a period.",
            "Probabilité ajustée moyenne de quitter chaque origine en une période.",
        )
        blocks.append(
            Chart(
                caption,
                [
                    Panel(
                        Phrase("Chance of leaving", "Probabilité de sortie"),
                        "",
                        [series],
                        y_names=[names[each] for each in shares.index[:30]],
                        x_scale="percent",
                    )
                ],
            )
        )
    return blocks


def _civil_service(grids: PayGrids, entrants: pd.DataFrame | None) -> Section:
    latest = grids.steps[grids.steps["from_date"] == grids.steps.groupby("grade")["from_date"].transform("max")]
    spans = latest.groupby("grade").agg(first=("index", "min"), last=("index", "max"), years=("duration", "sum"))
    grades = grids.grades.join(spans, "grade")
    grades = grades.assign(
        service=grades["service"].map(name_of), illustrative=grades["illustrative"].map({True: YES, False: NO})
    )
    columns = {
        "grade": Column("Grade"),
        "service": Column(Phrase("Service", "Versant")),
        "category": Column(Phrase("Category", "Catégorie")),
        "first": Column(Phrase("First index", "Premier indice"), MONEY),
        "last": Column(Phrase("Last index", "Dernier indice"), MONEY),
        "years": Column(Phrase("Years", "Années"), ""),
        "bonus_rate": Column(Phrase("Bonuses", "Primes"), ".1%"),
        "illustrative": Column(Phrase("Illustrative", "Illustrative")),
    }
    blocks: list[Block] = [
        Table.of(Phrase("Latest pay grids", "Dernières grilles"), grades, columns, detail=len(grades) > _SHORT)
    ]
    if entrants is not None:
        overall = entrants[entrants["given"] == ""]
        panels = [
            Panel(title, "", [Series(None, ages.index.to_numpy(), ages.to_numpy(), "bars")], "percent")
            for trait, title in (
                ("age", Phrase("Age at entry", "Âge à l'affiliation")),
                ("step", Phrase("Step at entry", "Échelon à l'affiliation")),
            )
            for rows in [overall[overall["trait"] == trait]]
            for values in [rows["value"].astype(int)]
            for ages in [rows["share"].set_axis(values).reindex(range(values.min(), values.max() + 1), fill_value=0)]
        ]
        blocks.append(Chart(Phrase("The entrants of the records.", "Les entrants observés."), panels))
    return Section(Phrase("Grids and entrants", "Grilles et entrants"), blocks)
