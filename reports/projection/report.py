"""The report of `sojourn project`. It holds totals only, never a person."""

import json

import pandas as pd

from sojourn.common.normal import Z95
from sojourn.common.phrases import Phrase, Text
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
)
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.projection.names import COLUMNS, milestones, name_of
from sojourn.reports.projection.reforms import credited_section, group_tables, reform_sections
from sojourn.reports.shared.sections import YEAR, audit_blocks, in_units, notice_blocks
from sojourn.simulation.projection.projection import Workings

_RATIO = Phrase(
    "The corrected demographic ratio is contributors over retirees plus half the survivors. Headcounts are at each "
    "year-end. The mean retirement age leaves out invalidity. Bands are 95% intervals of the Monte Carlo error alone.",
    "Le ratio démographique corrigé rapporte les cotisants aux retraités augmentés de la moitié des réversataires. Les "
    "effectifs sont ceux de fin d'année. L'âge moyen de départ exclut l'invalidité. Les bandes sont des intervalles à "
    "95 % de la seule erreur de Monte-Carlo.",
)


def projection_report(workings: Workings) -> Document:
    inputs, tables, scenario = workings.inputs, workings.result.tables, workings.inputs.job.scenario
    flows = tables["flows"].set_index("year")
    errors = tables["errors"][tables["errors"]["scenario"] == scenario.name].set_index("year")
    note = Phrase(
        "A projection shows what follows from its assumptions. It is not a forecast. Constant amounts are in the "
        "prices of {year}.",
        "Une projection montre ce qui découle de ses hypothèses ; ce n'est pas une prévision. Les montants constants "
        "sont aux prix de {year}.",
        year=str(scenario.start),
    )
    main = (
        "contributors",
        "retirees",
        "survivors",
        "demographic_ratio",
        "retirement_age",
        "contributions_constant",
        "pensions_constant",
        "balance_constant",
    )
    summary: list[Block] = [
        Paragraph(note),
        _by_year(Phrase("Main results", "Principaux résultats"), flows.loc[milestones(flows.index)], main),
        *notice_blocks(workings.notices),
    ]
    groups = tables["groups"][tables["groups"]["scenario"] == scenario.name]
    digests: list[tuple[Text, object]] = [(f"SHA-256, {each['name']}", each["sha256"]) for each in inputs.digests]
    sections = [
        Section(Phrase("Summary", "Synthèse"), summary),
        Section(Phrase("Demography", "Démographie"), _demography(flows, errors, workings)),
        Section(Phrase("Finances", "Finances"), _finances(flows, errors)),
        *(
            [Section(Phrase("Replacement rates", "Taux de remplacement"), group_tables(groups, False))]
            if len(groups)
            else []
        ),
        *reform_sections(workings),
        *([credited_section(tables)] if "credited" in tables else []),
        Section(Phrase("Assumptions", "Hypothèses"), [Facts(_assumptions(workings))]),
        Section(
            Phrase("Data", "Données"),
            [
                *(block for audit in inputs.audits[: 1 + bool(scenario.pensioners)] for block in audit_blocks(audit)),
                Facts(digests),
            ],
        ),
    ]
    title = Phrase("Projection of a pension scheme", "Projection d'un régime de retraite")
    subtitle = Phrase(
        "{scheme}, {name}, {first} to {last}",
        "{scheme}, {name}, de {first} à {last}",
        scheme=name_of(scenario.scheme),
        name=scenario.name,
        first=str(scenario.start + 1),
        last=str(scenario.horizon),
    )
    return Document(title, subtitle, SYNTHETIC if inputs.synthetic else None, sections)


def _by_year(title: Text, flows: pd.DataFrame, names: tuple[str, ...], **options: bool) -> Table:
    money = [
        name for name in names if name.removesuffix("_constant") in ("payroll", "contributions", "pensions", "balance")
    ]
    scale, heading = in_units(Phrase("amounts", "montants"), flows[money].abs().max(axis=None) / 200 if money else 0)
    title = Phrase("{title} ({unit})", "{title} ({unit})", title=title, unit=heading) if scale > 1 else title
    return Table.of(
        title,
        flows.assign(**flows[money] / scale).reset_index(),
        {"year": YEAR} | {name: COLUMNS[name] for name in names},
        **options,
    )


def _panel(title: Text, flows: pd.DataFrame, errors: pd.DataFrame, *names: str, percent: bool = False) -> Panel:
    scale, heading = in_units(title, flows[list(names)].abs().max(axis=None) * 4)
    series = []
    for colour, name in enumerate(names):
        values, spread = flows[name].to_numpy() / scale, Z95 * errors[name].fillna(0).to_numpy() / scale
        series.append(
            Series(
                COLUMNS[name].title if len(names) > 1 else None,
                flows.index.to_numpy(),
                values,
                colour=colour,
                band=(values - spread, values + spread),
            )
        )
    return Panel(
        heading, YEAR.title, series, "percent" if percent else "level" if names == ("retirement_age",) else "number"
    )


def _demography(flows: pd.DataFrame, errors: pd.DataFrame, workings: Workings) -> list[Block]:
    panels = [_panel(Phrase("Headcounts", "Effectifs"), flows, errors, "contributors", "retirees", "survivors")]
    panels += [_panel(COLUMNS[name].title, flows, errors, name) for name in ("demographic_ratio", "retirement_age")]
    routes = flows.filter(regex="^departures_").rolling(3, center=True, min_periods=1).sum()
    if routes.shape[1] > 1:
        shares = routes.div(routes.sum(axis=1), axis=0)
        series = [
            Series(COLUMNS[name].title, flows.index.to_numpy(), shares[name].to_numpy(), colour=colour)
            for colour, name in enumerate(shares)
        ]
        panels.append(
            Panel(
                Phrase("Departures by route, over 3 years", "Départs par motif, sur 3 ans"),
                YEAR.title,
                series,
                "percent",
            )
        )
    names = ("contributors", "retirees", "survivors", "demographic_ratio", "entrants", *routes, "retirement_age")
    columns = {"scenario": Column(Phrase("Scenario", "Scénario")), "population": Column("Population"), "year": YEAR} | {
        name: COLUMNS[name] for name in ("opening", "entries", "exits", "closing")
    }
    return [
        Chart(Phrase("The population of the scheme.", "La population du régime."), panels),
        Paragraph(_RATIO, quiet=True),
        _by_year(Phrase("Headcounts by year", "Effectifs par année"), flows, names, detail=True),
        Table.of(
            Phrase("Balance of headcounts", "Bilan des effectifs"),
            workings.result.tables["headcounts"],
            columns,
            sheet_only=True,
        ),
    ]


def _finances(flows: pd.DataFrame, errors: pd.DataFrame) -> list[Block]:
    panels = [
        _panel(
            Phrase("Constant prices", "Prix constants"), flows, errors, "contributions_constant", "pensions_constant"
        ),
        _panel(COLUMNS["balance_constant"].title, flows, errors, "balance_constant"),
        _panel(COLUMNS["replacement_rate"].title, flows, errors, "replacement_rate", percent=True),
        _panel("GVT", flows, errors, "gvt", percent=True),
    ]
    names = (
        "contributors",
        "retirees",
        "demographic_ratio",
        "retirement_age",
        "contributions_constant",
        "pensions_constant",
        "balance_constant",
    )
    blocks: list[Block] = [
        Chart(
            Phrase("The flows of the scheme, and what moves them.", "Les flux du régime et leurs déterminants."), panels
        ),
        _by_year(
            Phrase("Flows by year", "Flux par année"),
            flows,
            ("payroll", "contributions", "pensions", "balance", *names[-3:]),
            detail=True,
        ),
    ]
    if errors["contributors"].notna().any():
        blocks.append(
            _by_year(
                Phrase("Monte Carlo standard errors", "Erreurs types de Monte-Carlo"),
                errors.loc[milestones(flows.index)],
                names,
            )
        )
    return blocks


def _assumptions(workings: Workings) -> list[tuple[Text, object]]:
    scenario = workings.inputs.job.scenario
    given = scenario.model_dump(mode="json", exclude_unset=True, warnings=False)
    facts: list[tuple[Text, object]] = [
        (Phrase("People simulated", "Personnes simulées"), workings.inputs.count()),
        (Phrase("Replications", "Réplications"), scenario.replications),
        (Phrase("Seed", "Graine"), str(scenario.seed)),
    ]
    tables = {
        f"[{name}]": given[name]
        for name in ("economy", "law", "retirement", "mortality", "reversion", "earnings", "credited")
        if name in given
    }
    tables |= {reform.pop("name"): reform for reform in given.get("reform", [])}
    return facts + [
        (name, "; ".join(f"{key} = {_written(value)}" for key, value in table.items()))
        for name, table in tables.items()
    ]


def _written(value: object) -> str:
    if isinstance(value, dict) and list(map(str, value)) == ["1900"]:
        return _written(*value.values())
    return json.dumps(value, ensure_ascii=False).replace('"', "")
