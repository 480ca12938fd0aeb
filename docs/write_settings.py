"""Write settings.md and manifest.schema.json from their models. A test fails if either is out of date."""

import json
from inspect import isclass
from pathlib import Path
from typing import get_args, get_origin

from sojourn.bundle.manifest import Manifest
from sojourn.settings.base import Settings
from sojourn.settings.ias19_basis import Basis
from sojourn.settings.messages.parsing import flag
from sojourn.settings.projection import Scenario
from sojourn.settings.reading import Reading
from sojourn.simulation.pensions.schemes import SCHEMES
from sojourn.workbench.flags import default_text, metavar
from sojourn.workbench.study.file import TABLES

PAGE = Path(__file__).with_name("settings.md")
SCHEMA = Path(__file__).with_name("manifest.schema.json")

INTRODUCTION = """# Settings

This page lists the flags of each command, then the keys of a [basis](#basis) and of a [scenario](#scenario).
`write_settings.py` writes it from the code, so do not edit it by hand.

A setting has one name, whether it is a flag, a key of a study file or an argument in Python. In a study it goes under
the table of its command, such as `[maintenance]`, and a flag that is given too wins over it.

| Flag | Key of a study | Python |
|---|---|---|
| `--observed-to 2025-12-31` | `observed_to = 2025-12-31` | `observed_to="2025-12-31"` |
| `--by risk,sex` | `by = ["risk", "sex"]` | `by=["risk", "sex"]` |
| `--column end_date=FIN` | `column = { end_date = "FIN" }` | `column={"end_date": "FIN"}` |
| `--no-entry-test` | `entry_test = false` | `entry_test=False` |

A rate or a share is a fraction: 0.035 is 3.5%. Where the column Default is empty, the setting is not set, and its
meaning says what happens then.
"""


def page():
    """The text of settings.md."""
    sections = [INTRODUCTION, reading_section()]
    sections += [command_section(name, model) for name, model in TABLES.items()]
    sections += key_sections("## Basis", "The TOML file that `sojourn value` takes.", Basis)
    sections += key_sections("## Scenario", "The TOML file that `sojourn project` takes.", Scenario)
    for name, scheme in SCHEMES.items():
        text = "A key that holds from each year on also takes a single number, for all years."
        sections += key_sections(f"### `[law]` of the scheme {name}", text, scheme.Law, parents=("law",))
    return "\n".join(sections)


def schema():
    """The text of manifest.schema.json."""
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(head | Manifest.model_json_schema(), indent=1) + "\n"


def reading_section():
    """The flags that most commands share are listed once."""
    others = ", ".join(f"`[{name}]`" for name, model in TABLES.items() if not issubclass(model, Reading))
    text = f"These say [how a file is read](inputs.md). Every table of a study takes them, except {others}."
    return f"## Reading files\n\n{text}\n\n{flag_table(Reading.model_fields)}\n"


def command_section(name, model):
    fields = {key: field for key, field in model.model_fields.items() if key not in Reading.model_fields}
    return f"## [{name}]\n\n{flag_table(fields)}\n"


def flag_table(fields):
    rows = [(flag_usage(key, field), default_text(field), field.description) for key, field in fields.items()]
    return markdown_table("Flag", rows)


def flag_usage(key, field):
    """A flag with what stands for its value. A switch that is on by default comes with the flag that turns it off."""
    if field.default is True:
        return f"`{flag(key)}`, `{flag(f'no_{key}')}`"
    usage = f"{flag(key)} {metavar(field)}".strip()
    return f"`{usage}`"


def key_sections(heading, text, model, parents=()):
    """A section for the keys of a TOML table, then one for each table inside it. `parents` lead to it in the file."""
    rows = []
    inner_sections = []
    for key, field in model.model_fields.items():
        inner_model = model_of_table(field)
        if inner_model is None:
            rows.append((f"`{key}`", key_default(field), key_meaning(field)))
        else:
            path = (*parents, key)
            inner_sections += key_sections(table_heading(path, field), field.description, inner_model, path)
    return [f"{heading}\n\n{text}\n\n{markdown_table('Key', rows)}\n", *inner_sections]


def model_of_table(field):
    """The model of a field that is a table or a list of tables; None for any other."""
    for annotation in (field.annotation, *get_args(field.annotation)):
        if isclass(annotation) and issubclass(annotation, Settings):
            return annotation
    return None


def table_heading(path, field):
    """As TOML writes it: double brackets for a table that may be repeated."""
    name = ".".join(path)
    header = f"[[{name}]]" if get_origin(field.annotation) is tuple else f"[{name}]"
    return f"### `{header}`"


def key_default(field):
    """A switch of a TOML file is true or false, where a flag is on or off."""
    if isinstance(field.default, bool):
        return str(field.default).lower()
    return default_text(field)


def key_meaning(field):
    choices = metavar(field)
    # The choices of a table are those of its keys, not of its value.
    if not choices or get_origin(field.annotation) is dict:
        return field.description
    return f"{field.description} One of {choices.replace('|', ', ')}."


def markdown_table(first_header, rows):
    lines = [f"| {first_header} | Default | Meaning |", "|---|---|---|"]
    for row in rows:
        cells = [cell.replace("|", "\\|") for cell in row]
        lines.append(f"| {' | '.join(cells)} |")
    return "\n".join(lines)


if __name__ == "__main__":
    PAGE.write_text(page(), "utf-8", newline="\n")
    SCHEMA.write_text(schema(), "utf-8", newline="\n")
