"""The command of each step, made from its declaration."""

from collections.abc import Callable
from inspect import Parameter
from pathlib import Path
from typing import Annotated, Any

import typer

from sojourn.workbench.commands import perform
from sojourn.workbench.flags import flag_parameters, set_parameters
from sojourn.workbench.steps import STEPS
from sojourn.workbench.steps.step import Argument, Group, Step

OutFolder = Annotated[Path, typer.Option("--out", metavar="DIR", help="Folder for the results.", show_default=False)]
OutFile = Annotated[Path, typer.Option("--out", metavar="FILE", help="The CSV file to write.", show_default=False)]
StudyOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A study, in TOML; the command line wins over it.")
]


def add_step_commands(app: typer.Typer) -> None:
    """Add a command for every step, under its group if it has one."""
    groups: dict[Group | None, typer.Typer] = {None: app}
    for step in STEPS:
        group = step.command.group
        if group and group not in groups:
            groups[group] = typer.Typer(no_args_is_help=True, help=group.help)
            app.add_typer(groups[group], name=group.name)
        groups[group].command(step.name, help=step.command.help)(_command_of(step))


def _command_of(step: Step[Any]) -> Callable[..., None]:
    def command(
        inputs: Path | list[Path] | None, out: Path, study: Path | None, bundle: Path | None = None, **flags: object
    ) -> None:
        sources = [inputs] if isinstance(inputs, Path) else inputs or []
        if study and bundle and not sources and bundle.suffix.lower() != ".bundle":
            # The study may give either argument, so a lone path is known by its name.
            sources = [bundle]
            bundle = None
        perform(step, sources, out, flags, study, bundle)

    set_parameters(command, _parameters_of(step))
    return command


def _parameters_of(step: Step[Any]) -> list[Parameter]:
    """[BUNDLE] FILE --out --study, then the flags of the step and of its report."""
    parameters = []
    if step.command.bundle:
        parameters.append(_path_argument("bundle", step.command.bundle, several=False))
    parameters.append(_path_argument("inputs", step.command.file, step.several_files))
    parameters.append(Parameter("out", Parameter.KEYWORD_ONLY, annotation=OutFile if step.only_table else OutFolder))
    parameters.append(Parameter("study", Parameter.KEYWORD_ONLY, default=None, annotation=StudyOption))
    if step.command.output:
        return parameters + flag_parameters(step.settings, step.command.output)
    return parameters + flag_parameters(step.settings)


def _path_argument(name: str, argument: Argument, several: bool) -> Parameter:
    help_text = f"{argument.help} By default, that of --study."
    described = typer.Argument(metavar=argument.metavar, help=help_text, show_default=False)
    annotation = Annotated[list[Path] | None, described] if several else Annotated[Path | None, described]
    return Parameter(name, Parameter.KEYWORD_ONLY, default=None, annotation=annotation)
