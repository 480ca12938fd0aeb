"""All that the workbench needs to know of a step.

`sojourn --help` imports every step. A step's module therefore imports numerical libraries, and the layers that use
them, inside its functions only.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from sojourn.common.phrases import Phrase
from sojourn.settings.output import OutputSettings
from sojourn.settings.reading import Reading
from sojourn.workbench.drafting.draft import Draft, Drafted
from sojourn.workbench.drafting.kinds import Kind, SettingsFile
from sojourn.workbench.steps.inspection import Checked, Inspection
from sojourn.workbench.steps.task import Laws, Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.diff.measures import Measure
    from sojourn.workbench.drafting.recognised import Recognised
    from sojourn.workbench.study.file import Study
    from sojourn.workbench.study.plan import Plan

StepSettings = TypeVar("StepSettings", bound=Reading)


@dataclass(frozen=True)
class Argument:
    """A path on the command line, with its name and its description in `--help`."""

    metavar: str
    help: str


BUNDLE = Argument("BUNDLE", "A laws.bundle file.")


@dataclass(frozen=True)
class Group:
    """A command under which several steps stand, such as `sojourn pension`."""

    name: str
    help: str


@dataclass(frozen=True, kw_only=True)
class Command:
    """A step on the command line. Its flags come from the step's settings.

    Attributes:
        help: What `--help` says. Its first paragraph also stands in the list of commands.
        file: The step's input.
        bundle: The argument before the file, for a step that is handed its laws. In a study, it is the `bundle` key.
        output: The flags of its report; None if it has no report.
        group: The command under which it stands, if any.
    """

    help: str
    file: Argument
    bundle: Argument | None = None
    output: type[OutputSettings] | None = OutputSettings
    group: Group | None = None


@dataclass(frozen=True)
class After:
    """Where a step's table names no file, it reads the first of these `files` that an earlier `step` has written.

    Attributes:
        currency: Gives what the file's amounts are in, from that step's summary.json.
    """

    step: str
    files: tuple[str, ...]
    currency: Callable[[Mapping[str, Any]], str]


@dataclass(frozen=True, kw_only=True, eq=False)
class Step(Generic[StepSettings]):
    """One command, which is also one table of a study. Only the first six fields are required.

    Attributes:
        name: The name of its command, of its table in a study, and of its folder among a run's results.
        title: Its heading on the index page.
        settings: The model of its flags and of its table's keys.
        command: How it appears on the command line.
        run: Does the work, and returns the files to write.
        checks: What `sojourn check` does in place of the work. Each reads one file, so that a refusal of one does not
            hide the faults of another.

        present: The part of `run` that makes the files from what was computed. A result in Python writes through it.
        sections: The names of the sections that its report may have, against which a commentary is checked.

        several_files: Whether it takes more than one input file.
        sheet_a_year: Whether it reads, unasked, the sheets of a workbook that are each named after a year.
        fields: The columns that its reader takes, for which another step's names may serve. By default they are those
            of the kinds that it `reads`.
        law_columns: The further columns that it reads under some laws: their segments or covariates.
        only_table: The file that `--out` stands for, if the step gives a single table.
        after: The earlier step whose result it can read.
        fits: The laws that it puts in the bundle, by their use, such as "turnover".
        uses: The laws that it reads. Unless its command takes a bundle, its own files say where they are.

        reads: The kinds of extract by which `sojourn init` recognises its input.
        settings_file: The TOML file that it reads, by which `init` recognises it too.
        take_files: Lets it take, in a draft, extracts that were recognised for another step.
        draft: Writes the lines of its table that are its own.

        plan: Checks and completes its settings before a run starts. It returns None if nothing is left to do.
        rehearse: Does the work as lightly as will still meet its refusals, for `sojourn check`. It is told how many
            rows the checks have read, and returns None if that is too many. By default the work is done in full.
        acts_if_given: Settings that act differently once given, even at their default. A run does the step again then.
        reads_shipped_table: Whether the inputs that its bundle records after the first come with Sojourn.
        price: The amounts on which `bundle diff` prices a change of laws.
    """

    name: str
    title: Phrase
    settings: type[StepSettings]
    command: Command
    run: Callable[[Task[StepSettings]], Product]
    checks: Sequence[Callable[[Inspection[StepSettings]], Checked]]

    present: Callable[[Any, Task[StepSettings]], Product] | None = None
    sections: Callable[[StepSettings], Sequence[str]] | None = None

    several_files: bool = False
    sheet_a_year: bool = False
    fields: Callable[[StepSettings], Sequence[str]] | None = None
    law_columns: Callable[[StepSettings, Laws], Sequence[str]] | None = None
    only_table: str | None = None
    after: After | None = None
    fits: tuple[str, ...] = ()
    uses: tuple[str, ...] = ()

    reads: Sequence[Kind] = ()
    settings_file: SettingsFile | None = None
    take_files: Callable[[Draft], None] | None = None
    draft: Callable[["Recognised", Draft], Drafted] | None = None

    plan: Callable[[StepSettings, "Plan"], StepSettings | None] | None = None
    rehearse: Callable[[Task[StepSettings], int], Product | None] | None = None
    acts_if_given: tuple[str, ...] = ()
    reads_shipped_table: Callable[[StepSettings], bool] | None = None
    price: Callable[[Path, StepSettings, "Study"], "Measure"] | None = None

    @property
    def takes_bundle(self) -> bool:
        return self.command.bundle is not None

    @property
    def usual_fields(self) -> list[str]:
        """The columns by which its file is recognised."""
        return list(dict.fromkeys(name for kind in self.reads for name in kind.fields))

    def fields_of(self, settings: StepSettings) -> Sequence[str]:
        return self.fields(settings) if self.fields else self.usual_fields
