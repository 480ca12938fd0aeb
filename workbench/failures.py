"""How an error is told on the console. See docs/running.md."""

import re
from datetime import date

from pydantic.fields import FieldInfo

from sojourn.common.errors import InputError
from sojourn.common.phrases import Phrase
from sojourn.settings.base import types_in
from sojourn.workbench import messages
from sojourn.workbench.output import console
from sojourn.workbench.study.file import TABLES

_FLAG = re.compile(r"(?<![\w-])--[a-z]+(?:-[a-z]+)*")


def tell_error(error: InputError, in_study: bool) -> None:
    """Print an error. Messages name flags, so where settings come from a study, a line says how it spells each."""
    console.tell(Phrase("Error: {why}", "Erreur : {why}", why=error.text))
    if not in_study:
        return
    for flag in dict.fromkeys(_FLAG.findall(str(error))):
        key = flag.removeprefix("--").removeprefix("no-").replace("-", "_")
        fields = {table: model.model_fields[key] for table, model in TABLES.items() if key in model.model_fields}
        # Every command takes --lang as a flag.
        if fields and key != "lang":
            value = "false" if flag.startswith("--no-") else _blank_value(next(iter(fields.values())))
            console.tell(messages.written_in_a_study(flag, f"{key} = {value}", list(fields)))


def _blank_value(field: FieldInfo) -> str:
    """The form of a setting's value in TOML, with … where the flag's own value goes."""
    types = types_in(field.annotation)
    if bool in types:
        return "true"
    if dict in types:
        return '{ "…" = "…" }'
    if tuple in types:
        return '["…"]'
    if types <= {int, float, date}:
        return "…"
    return '"…"'
