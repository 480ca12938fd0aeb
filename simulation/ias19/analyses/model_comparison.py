"""The obligation under each fitted model, beside the one that tables by age give. See docs/valuation.md."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import pandas as pd

from sojourn.common.notices import Progress
from sojourn.records.census.staff import Staff
from sojourn.simulation.ias19.analyses.sensitivities import relative_change, totals_table
from sojourn.simulation.ias19.basis.assumptions import Assumptions, CareerLaws
from sojourn.simulation.ias19.basis.law_loading import ModelsByLaw
from sojourn.simulation.ias19.obligation import obligations

_FAMILIES_FROM_SIMPLEST = ("classical", "glm", "tree", "forest", "boosting")
_ORDER_OF_ADDITION = ("promotion", "salary", "turnover")


class _Case(NamedTuple):
    """One row of models.csv.

    Attributes:
        law: The law that the row brings in.
        model: Its model.
        together: Whether it comes on top of the rows before it, and not alone.
        laws: All that the row is valued on.
    """

    law: str
    model: str
    together: bool
    laws: CareerLaws


def models_table(staff: Staff, base: Assumptions, models: ModelsByLaw, progress: Progress) -> pd.DataFrame:
    """A row for the tables, then for each model alone, then for the models in use, each added to those before."""
    tables = _tables_only(base.laws, models)
    reference = _Case(law="", model="tables", together=False, laws=tables)
    cases = [reference, *_each_model_alone(tables, models), *_models_in_use_added_up(tables, models)]
    results = obligations(staff, [replace(base, laws=case.laws) for case in cases], progress=progress)
    rows = [(case.law, case.model, case.together) for case in cases]
    table = pd.DataFrame(rows, columns=["law", "model", "together"]).join(totals_table(results))
    table["relative_change"] = relative_change(table["dbo"], table["dbo"].iloc[0])
    return table


def _tables_only(laws: CareerLaws, models: ModelsByLaw) -> CareerLaws:
    """The basis's own tables, or where it names a bundle, that bundle's classical table. There are no promotions."""
    tables = replace(laws, promotion=None)
    for law_name in tables.fitted():
        tables = tables.with_law(law_name, models[law_name]["classical"])
    return tables


def _each_model_alone(tables: CareerLaws, models: ModelsByLaw) -> Iterator[_Case]:
    for law_name, fitted_models in models.items():
        for model in sorted(fitted_models, key=_simplest_first):
            laws = tables.with_law(law_name, fitted_models[model])
            yield _Case(law=law_name, model=model, together=False, laws=laws)


def _models_in_use_added_up(tables: CareerLaws, models: ModelsByLaw) -> Iterator[_Case]:
    laws = tables
    for law_name in _ORDER_OF_ADDITION:
        if law_name in models:
            # The model in use is the first of its law.
            model = next(iter(models[law_name]))
            laws = laws.with_law(law_name, models[law_name][model])
            yield _Case(law=law_name, model=model, together=True, laws=laws)


def _simplest_first(model: str) -> tuple[int, str]:
    """The rank of a model's family, which is its name up to any "+"; and then its name."""
    family, _, _ = model.partition("+")
    if family in _FAMILIES_FROM_SIMPLEST:
        return _FAMILIES_FROM_SIMPLEST.index(family), model
    return len(_FAMILIES_FROM_SIMPLEST), model
