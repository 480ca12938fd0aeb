"""Whether a report can be drawn."""

from importlib import import_module

from sojourn.common.errors import InputError
from sojourn.settings.output import MaintenanceOutput
from sojourn.workbench.output.console import tell

_FOR_FORMATS = {"pdf": "typst", "xlsx": "xlsxwriter"}


def possible(output: MaintenanceOutput) -> MaintenanceOutput:
    """An install without the plotting libraries still gives every table. It refuses only a report asked for by name."""
    needed = ["matplotlib", "jinja2", *(_FOR_FORMATS[each] for each in output.formats if each in _FOR_FORMATS)]
    if not output.report or not (absent := [name for name in needed if not _installed(name)]):
        return output
    if output.model_fields_set & {"formats", "report"}:
        raise InputError(f"A report needs {absent[0]}, which is not installed. Install it, or give --no-report.")
    tell(f"Note: {absent[0]} is not installed, so there is no report.")
    return output.model_copy(update={"report": False})


def _installed(name: str) -> bool:
    try:
        import_module(name)
    except ImportError:
        return False
    return True
