"""What `sojourn check` gives a step, and what the step answers. A check may have no law to use."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.settings.reading import Reading
from sojourn.workbench.steps.task import Laws, one_or_several

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.records.audit import Audit
    from sojourn.workbench.study.plan import Plan

InspectedSettings = TypeVar("InspectedSettings", bound=Reading)


@dataclass
class Foreseen:
    """What the checks of the fits have learnt of the laws to come. None where that fit has not been checked.

    Attributes:
        segments: The segments that will have a maintenance law.
        covariates: For each workforce law, the covariates that it may keep.
    """

    segments: Sequence[Segment] | None = None
    covariates: dict[str, Sequence[str]] | None = None


@dataclass(frozen=True)
class Inspection(Generic[InspectedSettings]):
    """The check of one step.

    Attributes:
        files: Its input files; none if an earlier step is to write them.
        laws: The bundle that its table names, or else the laws that are kept or were fitted in rehearsal; if any.
    """

    files: Sequence[Path]
    settings: InspectedSettings
    plan: "Plan"
    foreseen: Foreseen
    laws: Laws

    @property
    def file(self) -> Path:
        return self.files[0]

    @property
    def table(self) -> Path | Sequence[Path]:
        """Its input, for a reader that takes one file or several."""
        return one_or_several(self.files)


@dataclass
class Checked:
    """What the check of one file has found.

    Attributes:
        rejected: The rows that a run would set aside. They are of the first of `audits`, unless they have a `file`.
        refusals: What would stop a run after the file has been read.
    """

    audits: Sequence["Audit"] = ()
    rejected: "pd.DataFrame | None" = None
    notices: list[Notice] = field(default_factory=list)
    refusals: list[InputError] = field(default_factory=list)
