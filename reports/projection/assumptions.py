"""The assumptions of a scenario in words, and what each reform changes in them."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.common.months import QUARTERS_A_YEAR
from sojourn.common.phrases import Phrase, Text, labelled
from sojourn.records.tables.keys import comparable_form
from sojourn.reports.document.model import Block, Column, Number, Paragraph, Section, Table
from sojourn.reports.pensions.legislation import version_title
from sojourn.reports.projection import assumption_titles as titles
from sojourn.reports.projection.assumption_titles import Wording
from sojourn.reports.projection.names import SCENARIO, group_title
from sojourn.reports.shared.sections import NO, YEAR, YES
from sojourn.settings.base import Settings
from sojourn.settings.pensions import OasdiLegislation
from sojourn.settings.projection import Behaviour, Reform
from sojourn.settings.toml_values import ALWAYS
from sojourn.simulation.legislation.year_axis import year_index
from sojourn.simulation.life_tables.mortality import GENERATIONAL, PERIOD
from sojourn.simulation.pensions.cnracl.scheme import Cnracl
from sojourn.simulation.projection.inputs import Assumptions
from sojourn.simulation.projection.messages.results import scenario_title
from sojourn.simulation.projection.variants import Variant

_ASSUMPTION = Column(Phrase("Assumption", "Hypothèse"))
_SCOPE = Column(Phrase("Applies to", "Champ"))
_VALUE = Column(Phrase("Value", "Valeur"), "")
_SUPPLIED = Phrase("Supplied for this study", "Propre à l'étude")
# A path that changes more often is given by its mean, and by year in the workbook.
_MOST_STAGES = 10
# Rates of growth are worked back from indices, which leaves an error beyond this many decimals.
_DECIMALS = 10


class _Row(NamedTuple):
    title: Text
    scope: Text
    value: object


def assumptions_section(assumptions: Assumptions) -> Section:
    """Every assumption of the reference, those left at their default included."""
    scenario = assumptions.scenario
    reference = assumptions.reference
    economy = [row for name, path in _paths(reference, assumptions).items() for row in _path_rows(name, path)]

    rules = [*_legislation_rows(reference), *_behaviour_rows(reference.behaviour)]
    if scenario.credited:
        flat_wage = reference.scheme.flat_wage if scenario.credited.flat_wage is None else scenario.credited.flat_wage
        rules += _rows_of(scenario.credited.model_copy(update={"flat_wage": flat_wage}), titles.CREDITED)

    is_shipped = assumptions.deaths.table.name in (GENERATIONAL, PERIOD)
    people = [_Row(titles.LIFE_TABLE, "", assumptions.deaths.table.name if is_shipped else _SUPPLIED)]
    people += _rows_of(scenario.mortality, titles.MORTALITY)
    if scenario.reversion:
        people += _rows_of(scenario.reversion, titles.REVERSION)
    if scenario.earnings:
        unused = [] if scenario.scheme == "general" else ["past_growth"]
        people += _rows_of(scenario.earnings, titles.EARNINGS, only=titles.EARNINGS.keys() - unused)
    if scenario.grids:
        people.append(_Row(titles.GRIDS, "", _SUPPLIED))

    blocks: list[Block] = [
        _table(Phrase("Economic assumptions", "Hypothèses économiques"), economy),
        _table(Phrase("Rules and retirement behaviour", "Règles et comportement de départ"), rules),
        _table(Phrase("Demographic and career assumptions", "Hypothèses démographiques et de carrière"), people),
        _yearly_economy(assumptions),
    ]
    return Section(Phrase("Assumptions", "Hypothèses"), blocks, name="assumptions")


def changes_blocks(reform: Reform, variant: Variant, assumptions: Assumptions) -> list[Block]:
    """The assumptions in which a reform differs from the reference, as they stand under it."""
    before = _paths(assumptions.reference, assumptions)
    rows = []
    for name, path in _paths(variant, assumptions).items():
        if name not in before or not path.equals(before[name]):
            rows += _path_rows(name, path)
    rows += _legislation_rows(variant, only=reform.law.keys())
    if reform.retirement:
        rows += _behaviour_rows(reform.retirement)
    if reform.grids:
        rows.append(_Row(titles.GRIDS, "", _SUPPLIED))
    for move in reform.reclassify:
        scope = Phrase("Grade {grade} to {to}", "Du grade {grade} au grade {to}", grade=move.grade, to=move.to)
        rows += [row._replace(scope=scope) for row in _rows_of(move, titles.RECLASSIFICATION)]
    if not rows:
        return [Paragraph(Phrase("It changes no assumption.", "Aucune hypothèse n'est modifiée."))]
    return [_table(labelled(reform.name, Phrase("what changes", "hypothèses modifiées")), rows)]


def _table(title: Text, rows: Sequence[_Row]) -> Table:
    """The middle column is left out if every value applies to everybody."""
    if any(row.scope for row in rows):
        return Table(title, [_ASSUMPTION, _SCOPE, _VALUE], rows)
    return Table(title, [_ASSUMPTION, _VALUE], [(row.title, row.value) for row in rows])


def _paths(variant: Variant, assumptions: Assumptions) -> dict[str, pd.Series]:
    """The economy of each projected year, under the keys that give it."""
    economy = variant.economy
    target = variant.target.values
    if variant.target.kind == "employment":
        target = pd.Series(target).pct_change().to_numpy()
    paths = {
        "prices": economy.inflation,
        "index_point" if variant.scheme.is_civil_service else "wages": economy.wage_growth,
        variant.target.kind: target,
    }
    if economy.interest is not None:
        paths["interest"] = economy.interest
    if isinstance(variant.scheme, Cnracl):
        # Its enacted rates change from year to year, so the table of legal parameters gives no value.
        paths["contribution_rate"] = variant.scheme.contribution_rate[::QUARTERS_A_YEAR]
    years = np.arange(economy.start + 1, assumptions.scenario.horizon + 1)
    # Adding zero turns −0.0 into 0.0.
    return {name: pd.Series(path[year_index(years)], years).round(_DECIMALS) + 0.0 for name, path in paths.items()}


def _path_rows(name: str, path: pd.Series) -> list[_Row]:
    wording = titles.ECONOMY[name]
    stages = path[path != path.shift()]
    if len(stages) > _MOST_STAGES:
        scope = Phrase("Mean of the yearly values", "Moyenne des valeurs annuelles")
        return [_Row(wording.title, scope, Number(path.mean(), ".2%" if wording.spec == "%" else wording.spec))]
    return [_Row(wording.title, _scope("year", year), Number(value, wording.spec)) for year, value in stages.items()]


def _yearly_economy(assumptions: Assumptions) -> Table:
    frames = []
    for variant in assumptions.variants:
        if not variant.uncredited:
            paths = pd.DataFrame(_paths(variant, assumptions)).rename_axis("year").reset_index()
            frames.append(paths.assign(scenario=[scenario_title(variant.name)] * len(paths)))
    frame = pd.concat(frames)
    columns = {name: Column(each.title, each.spec) for name, each in titles.ECONOMY.items() if name in frame}
    title = Phrase("Economy by year", "Économie par année")
    return Table.of(title, frame, {"scenario": SCENARIO, "year": YEAR, **columns}, sheet_only=True)


def _legislation_rows(variant: Variant, only: Collection[str] | None = None) -> Iterator[_Row]:
    is_american = isinstance(variant.legislation, OasdiLegislation)
    return _rows_of(variant.legislation, titles.US_LEGISLATION if is_american else titles.LEGISLATION, only)


def _behaviour_rows(behaviour: Behaviour) -> list[_Row]:
    rule = _Row(Phrase("People retire", "Départ à la retraite"), "", titles.RETIREMENT_RULES[behaviour.rule])
    return [rule, *_rows_of(behaviour, titles.BEHAVIOUR)]


def _rows_of(
    settings: Settings, wordings: Mapping[str, Wording], only: Collection[str] | None = None
) -> Iterator[_Row]:
    """A row for each value of these settings that has a wording. One that is None keeps the legislation as enacted."""
    for key, value in settings:
        if value is None or (only is not None and key not in only):
            continue
        if isinstance(value, Settings):
            yield from _rows_of(value, titles.STRUCTURAL_REFORMS[key])
        elif key == "version":
            yield _Row(wordings[key].title, "", version_title(value))
        elif key in wordings:
            wording = wordings[key]
            by_group = value if isinstance(value, Mapping) else {ALWAYS: value}
            for group, each in by_group.items():
                changes_later = group == ALWAYS and len(by_group) > 1
                scope = Phrase("At first", "Initialement") if changes_later else _scope(wording.by, group)
                yield _Row(wording.title, scope, _cell(each, wording.spec))


def _scope(by: str, group: object) -> Text:
    """The years, cohorts or people that one value of a table is for."""
    if group == ALWAYS:
        return ""
    if by == "year":
        return Phrase("From {year}", "À partir de {year}", year=str(group))
    if by == "birth":
        return Phrase("Born in {year} or later", "À partir de la génération {year}", year=str(group))
    if by == "age":
        return Phrase("At {age}", "À {age} ans", age=group)
    if by == "state":
        return str(group)
    if by == "sex":
        return group_title(by, comparable_form("sex", str(group)))
    return group_title(by, str(group))


def _cell(value: object, spec: str) -> object:
    if isinstance(value, bool):
        return YES if value else NO
    if isinstance(value, int | float):
        return Number(value, spec)
    if isinstance(value, tuple):
        return ", ".join(value) if value else Phrase("None", "Aucune")
    if value == "regulatory" and spec:
        return Phrase("Regulatory", "Réglementaire")
    return value
