"""The plans of a basis, with their scales, and whom each covers. See docs/valuation.md."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Self

import numpy as np

from sojourn.records.cells.text import fold
from sojourn.records.census.staff import Staff
from sojourn.records.ias19.assumption_tables import read_scales
from sojourn.records.tables.keys import Keys
from sojourn.settings.ias19_plans import AnnuityPlan, AwardPlan, IndemnityPlan
from sojourn.simulation.ias19.basis.matching import among
from sojourn.simulation.ias19.basis.named_files import NamedFiles
from sojourn.simulation.ias19.basis.pension_formulas import accrual_scale
from sojourn.simulation.ias19.basis.scales import SHIPPED_SCALES, Scale, shipped_scale
from sojourn.simulation.ias19.messages import plans as messages
from sojourn.simulation.ias19.messages.pieces import Label, scale_label

PlanTerms = IndemnityPlan | AwardPlan | AnnuityPlan
# The categories that take Syntec's scale for managers, unless the plan names them.
_USUAL_MANAGERS = ("cadre", "cadres", "IC", "ingénieur", "ingénieurs et cadres", "ingénieur et cadre")


@dataclass(frozen=True, eq=False)
class Plan:
    """A plan of retirement indemnities, of long-service awards, or of pensions.

    Attributes:
        terms: Its table in the basis.
        source: For indemnities, the name of the shipped scale or of the file.
        keys: The groups that have a scale of their own.
        scales: One for each of those groups. A plan of awards has none.
    """

    terms: PlanTerms
    source: str = ""
    keys: Keys = field(default_factory=Keys)
    scales: tuple[Scale, ...] = ()

    @property
    def name(self) -> str:
        return self.terms.name or ""

    @property
    def label(self) -> Label:
        """What messages call its scales."""
        return scale_label(self.source, self.name)

    @property
    def is_award(self) -> bool:
        return isinstance(self.terms, AwardPlan)

    @property
    def has_shipped_scale(self) -> bool:
        return self.source in SHIPPED_SCALES

    @property
    def on_employers_initiative(self) -> bool:
        """Whether it pays the indemnities of employees whom the employer retires."""
        return isinstance(self.terms, IndemnityPlan) and self.terms.departure == "employer"

    def changed(self, **terms: object) -> Self:
        """The same plan with other terms. Those that its kind of plan does not have are ignored."""
        known = {key: value for key, value in terms.items() if key in type(self.terms).model_fields}
        return replace(self, terms=self.terms.model_copy(update=known))

    def covers(self, staff: Staff, categories: np.ndarray) -> np.ndarray:
        """Whether the plan covers each person (rows) in each of the `categories` that they may hold (columns)."""
        covered = np.ones(categories.shape, dtype=bool)
        if self.terms.companies:
            is_in_scope = self._in_scope(staff, "company", self.terms.companies)
            covered &= is_in_scope[staff.labels["company"].codes[:, None]]
        if self.terms.categories:
            is_in_scope = self._in_scope(staff, "category", self.terms.categories)
            covered &= is_in_scope[categories]
        return covered

    def _in_scope(self, staff: Staff, column: str, scope: Sequence[str]) -> np.ndarray:
        """Whether each company, or each category, of the census is one that the plan names."""
        if column not in staff.labels:
            raise messages.column_needed_by_plan(staff.file, column, self.name)
        return among(column, staff.labels[column].names, scope)


def funded_plans(plans: Sequence[Plan]) -> list[int]:
    """The positions of the plans that the assets stand against. They cover awards only where there is no other plan."""
    not_awards = [position for position, plan in enumerate(plans) if not plan.is_award]
    if not_awards:
        return not_awards
    return list(range(len(plans)))


def load_plan(terms: PlanTerms, files: NamedFiles) -> Plan:
    """A plan with its scales, which may have to be read from a file."""
    if isinstance(terms, AwardPlan):
        return Plan(terms)
    if isinstance(terms, AnnuityPlan):
        return Plan(terms, scales=(accrual_scale(terms),))

    scale_name = fold(terms.scale)
    if scale_name == "metallurgy":
        scale_name = "metallurgie"
    if scale_name == "none":
        # Such a plan only says that these people have no indemnity, so the legal floor must not give them one.
        return Plan(terms.model_copy(update={"legal_floor": False}), source=scale_name, scales=(Scale.nothing(),))
    if scale_name == "syntec" and terms.departure == "employer":
        return _syntec_by_employer(terms)
    if scale_name in SHIPPED_SCALES:
        return Plan(terms, source=scale_name, scales=(shipped_scale(scale_name, terms.departure),))

    table = read_scales(files.path("scale", terms.scale, suggestions=SHIPPED_SCALES), files.reading)
    files.record(table.audit)
    scales = tuple(Scale.of(rows) for _, rows in table.rows.groupby("group"))
    return Plan(terms, source=table.audit.name, keys=table.keys, scales=scales)


def _syntec_by_employer(terms: IndemnityPlan) -> Plan:
    """The one shipped scale that depends on the category: managers have their own."""
    managers = list(dict.fromkeys(terms.managers or _USUAL_MANAGERS))
    managers_scale = shipped_scale("syntec", "employer", for_managers=True)
    # The empty category stands for everybody else.
    scale_of_category = [("", shipped_scale("syntec", "employer"))]
    scale_of_category += [(category, managers_scale) for category in managers]
    categories, scales = zip(*scale_of_category, strict=True)
    return Plan(terms, source="syntec", keys=Keys.of("category", categories), scales=scales)
