"""The report of `sojourn project`. It holds totals only, never a person."""

import json
from collections.abc import Mapping

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Document, Facts, Paragraph, Section
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.projection.credited import credited_section
from sojourn.reports.projection.flows import demography_section, finances_section, main_results
from sojourn.reports.projection.names import name_of
from sojourn.reports.projection.reforms import reforms_section, replacement_section
from sojourn.reports.shared.sections import audit_blocks, notice_blocks
from sojourn.settings.toml_values import ALWAYS
from sojourn.simulation.projection.inputs import Inputs
from sojourn.simulation.projection.projection import ProjectionRun

# The tables of a scenario that the report repeats, in this order.
_SCENARIO_TABLES = ("economy", "law", "retirement", "mortality", "reversion", "earnings", "credited")


def projection_report(outcome: ProjectionRun) -> Document:
    """The summary, the scenario's own results, any reforms and credited periods, and then the assumptions and data."""
    inputs = outcome.inputs
    scenario = inputs.scenario
    tables = outcome.result.tables
    errors = tables["errors"][tables["errors"]["scenario"] == scenario.name]
    groups = tables["groups"][tables["groups"]["scenario"] == scenario.name]

    sections = [
        _summary_section(outcome),
        demography_section(tables["flows"], errors, tables["headcounts"]),
        finances_section(tables["flows"], errors),
    ]
    if len(groups):
        sections.append(replacement_section(groups))
    if "differences" in tables:
        sections.append(reforms_section(tables))
    if "credited" in tables:
        sections.append(credited_section(tables))
    sections += [_assumptions_section(inputs), _data_section(inputs)]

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


def _summary_section(run: ProjectionRun) -> Section:
    note = Phrase(
        "A projection shows what follows from its assumptions. It is not a forecast. Constant amounts are in the "
        "prices of {year}.",
        "Une projection montre ce qui découle de ses hypothèses ; ce n'est pas une prévision. Les montants constants "
        "sont aux prix de {year}.",
        year=str(run.inputs.scenario.start),
    )
    blocks = [Paragraph(note), main_results(run.result.flows), *notice_blocks(run.notices)]
    return Section(Phrase("Summary", "Synthèse"), blocks)


def _assumptions_section(inputs: Inputs) -> Section:
    """The size of the run, and then the keys that the user set in each table of the scenario and in each reform."""
    scenario = inputs.scenario
    facts: list[tuple[Text, object]] = [
        (Phrase("People simulated", "Personnes simulées"), inputs.simulated_people),
        (Phrase("Replications", "Réplications"), scenario.replications),
        (Phrase("Seed", "Graine"), str(scenario.seed)),
    ]
    given = scenario.model_dump(mode="json", exclude_unset=True, warnings=False)
    tables = {f"[{name}]": given[name] for name in _SCENARIO_TABLES if name in given}
    for reform in given.get("reform", []):
        name = reform.pop("name")
        tables[name] = reform
    facts += [(name, _written_table(table)) for name, table in tables.items()]
    return Section(Phrase("Assumptions", "Hypothèses"), [Facts(facts)])


def _written_table(table: Mapping[str, object]) -> str:
    return "; ".join(f"{key} = {_written_value(value)}" for key, value in table.items())


def _written_value(value: object) -> str:
    """Much as the user wrote it. A single number is held as a table from the year ALWAYS, and is shown alone again."""
    if isinstance(value, dict) and [str(year) for year in value] == [str(ALWAYS)]:
        return _written_value(*value.values())
    return json.dumps(value, ensure_ascii=False).replace('"', "")


def _data_section(inputs: Inputs) -> Section:
    """Where the rows of the members and pensioners went, and the digest of every input."""
    blocks: list[Block] = []
    for audit in inputs.people_audits:
        blocks += audit_blocks(audit)
    blocks.append(Facts([(f"SHA-256, {file['name']}", file["sha256"]) for file in inputs.digests]))
    return Section(Phrase("Data", "Données"), blocks)
