"""What `sojourn check` gives a step, and what the step answers. No law is fitted, so a check may have none to use."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING, Generic, TypeVar

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice
from sojourn.common.segments import Segment
from sojourn.settings.reading import Reading

if TYPE_CHECKING:
    import pandas as pd

    from sojourn.bundle.archive import Bundle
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
        named_bundle: The bundle that its table names, if any.
        uses: The laws that it reads.
    """

    files: Sequence[Path]
    settings: InspectedSettings
    plan: "Plan"
    foreseen: Foreseen
    named_bundle: Path | None
    uses: tuple[str, ...]

    @property
    def file(self) -> Path:
        return self.files[0]

    def existing_laws(self) -> "Bundle | Path | None":
        """The laws that the step will use, if they exist already. The step can then be checked in full."""
        if self.named_bundle:
            return self.named_bundle
        will_be_fitted = any(step.fits == self.uses for step in self.plan.steps)
        if will_be_fitted or not self.plan.kept:
            return None
        return self.plan.parent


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
