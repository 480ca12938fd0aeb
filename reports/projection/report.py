"""The report of `sojourn project`. It holds totals only, never a person."""

import json
from collections.abc import Mapping
from dataclasses import replace
from datetime import date

import pandas as pd

from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.document.model import Block, Document, Facts, Paragraph, Section, Table
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.pensions.legislation import legislation_section
from sojourn.reports.projection.assumptions import assumptions_section
from sojourn.reports.projection.credited import credited_section
from sojourn.reports.projection.flows import demography_section, finances_section, results_section
from sojourn.reports.projection.method import method_section
from sojourn.reports.projection.names import scheme_title
from sojourn.reports.projection.privacy import tables_to_show
from sojourn.reports.projection.reforms import reforms_section, replacement_section
from sojourn.reports.projection.summary import MOST_REFORMS, summary_blocks
from sojourn.reports.shared.sections import audit_blocks, decision_blocks, reproduction_blocks, warnings_section
from sojourn.settings.toml_values import ALWAYS
from sojourn.simulation.pensions.currency import currency_of_scheme
from sojourn.simulation.projection.inputs import Assumptions, Inputs
from sojourn.simulation.projection.messages.results import scenario_title
from sojourn.simulation.projection.projection import ProjectionRun

# The keys at the top of a scenario that the annex repeats. The others are files, which it lists with their digests.
_KEYS_OF_THE_RUN = ("name", "scheme", "start", "horizon", "sample", "replications", "seed")
_TOO_FEW = Phrase(
    "With fewer than {n} members, the results would describe a person, so this report gives none.",
    "La population comptant moins de {n} affiliés, les résultats décriraient des situations individuelles : ce rapport "
    "n'en présente aucun.",
    n=SMALLEST_GROUP,
)
_ENACTED = Phrase(
    "These are the enacted values. Where the scenario or a reform sets another, its own applies.",
    "Les valeurs ci-dessous sont celles des textes. Lorsque le scénario ou une réforme en fixe une autre, celle-ci "
    "prévaut.",
)


def projection_report(run: ProjectionRun) -> Document:
    """The scenario's own results, any reforms and credited periods, and then what they rest on."""
    inputs = run.inputs
    scenario = inputs.scenario
    summary: list[Block] = [Paragraph(_TOO_FEW)]
    results: list[Section] = []
    if len(inputs.population.members) >= SMALLEST_GROUP:
        tables = tables_to_show(run)
        summary = summary_blocks(tables, scenario)
        results = _result_sections(tables, inputs.assumptions)

    subtitle = Phrase(
        "{scheme}, {first} to {last}. Scenario: {name}",
        "{scheme}, de {first} à {last}. Scénario : {name}",
        scheme=scheme_title(scenario.scheme),
        name=scenario_title(scenario.name),
        first=str(scenario.start + 1),
        last=str(scenario.horizon),
    )
    return Document(
        title=Phrase("Projection of a pension scheme", "Projection d'un régime de retraite"),
        subtitle=subtitle,
        banner=SYNTHETIC if inputs.synthetic else None,
        summary=[*summary, *decision_blocks(run.notices, most=2)],
        sections=[
            *results,
            warnings_section(run.notices),
            assumptions_section(inputs.assumptions),
            _legislation_section(inputs.assumptions),
            method_section(inputs),
            _data_section(inputs),
        ],
        reproduction=_reproduction(run),
        as_of=date(scenario.start, 12, 31),
        currency=currency_of_scheme(scenario.scheme),
    )


def _result_sections(tables: Mapping[str, pd.DataFrame], assumptions: Assumptions) -> list[Section]:
    """A section is left out if the scenario gives it nothing to show."""
    scenario = assumptions.scenario
    flows = tables["flows"]
    errors = tables["errors"][tables["errors"]["scenario"] == scenario.name]
    groups = tables["groups"][tables["groups"]["scenario"] == scenario.name]
    sections = [
        results_section(flows, errors, scenario.start, scenario.replications),
        demography_section(flows, errors, tables["headcounts"]),
        finances_section(flows, errors, tables.get("scenarios", flows.assign(scenario=scenario.name)), scenario.start),
    ]
    if len(groups):
        sections.append(replacement_section(groups, scenario.start))
    if scenario.reform:
        sections.append(reforms_section(tables, assumptions, with_overview=len(scenario.reform) > MOST_REFORMS))
    if scenario.credited:
        sections.append(credited_section(tables, scenario.start))
    return sections


def _legislation_section(assumptions: Assumptions) -> Section:
    versions = {version for variant in assumptions.variants for version in variant.scheme.versions}
    return legislation_section(assumptions.scenario.scheme, assumptions.legal_parameters, versions, _ENACTED)


def _data_section(inputs: Inputs) -> Section:
    """Where the rows of the members, and of any pensioners, went."""
    titles = (Phrase("Members", "Affiliés"), Phrase("Pensioners", "Pensionnés"))
    blocks: list[Block] = []
    for title, audit in zip(titles, inputs.people_audits, strict=False):
        for block in audit_blocks(audit):
            if isinstance(block, Table):
                blocks.append(replace(block, title=joined(title, block.title, between=". ")))
            elif isinstance(block, Paragraph):
                blocks.append(Paragraph(labelled(title, block.text)))
    return Section(Phrase("Data", "Données"), blocks, name="data")


def _reproduction(run: ProjectionRun) -> list[Block]:
    """The files that were read, and the keys that the user set in the scenario and in each reform."""
    inputs = run.inputs
    # A file that several variants read is listed once.
    audits = {audit.sha256: audit for audit in inputs.audits}
    facts: list[tuple[Text, object]] = []
    for file in inputs.digests:
        if file["sha256"] and file["sha256"] not in audits:
            facts.append((f"SHA-256, {file['name']}", file["sha256"]))
    given = inputs.scenario.model_dump(mode="json", exclude_unset=True, warnings=False)
    reforms = given.pop("reform", [])
    tables = {f"[{name}]": table for name, table in given.items() if isinstance(table, dict)}
    keys = {name: value for name, value in given.items() if name in _KEYS_OF_THE_RUN}
    facts.append((Phrase("Scenario", "Scénario"), _written_table(keys)))
    facts += [(name, _written_table(table)) for name, table in tables.items()]
    facts += [("[[reform]]", _written_table(reform)) for reform in reforms]
    return [*reproduction_blocks(list(audits.values()), run.settings), Facts(facts)]


def _written_table(table: Mapping[str, object]) -> str:
    return "; ".join(f"{key} = {_written_value(value)}" for key, value in table.items())


def _written_value(value: object) -> str:
    """Much as the user wrote it. A single number is held as a table from the year ALWAYS, and is shown alone again."""
    if isinstance(value, dict) and [str(year) for year in value] == [str(ALWAYS)]:
        return _written_value(*value.values())
    return json.dumps(value, ensure_ascii=False).replace('"', "")
