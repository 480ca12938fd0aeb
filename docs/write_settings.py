"""Write settings.md and manifest.schema.json from their models."""

import json
from inspect import isclass
from pathlib import Path
from typing import get_args, get_origin

from sojourn.bundle.manifest import Manifest
from sojourn.settings.base import Settings, flag
from sojourn.settings.basis import Basis
from sojourn.settings.projection import Scenario
from sojourn.settings.reading import Reading
from sojourn.simulation.pensions.schemes import SCHEMES
from sojourn.workbench.flags import default_text, metavar
from sojourn.workbench.study.file import TABLES

INTRODUCTION = """# Settings

A flag such as `--observed-to` is also the study key, and the Python argument, `observed_to`. A repeatable flag is a
list there, and `NAME=VALUE` flags are a table. This page is written by `write_settings.py`.
"""
SCHEMA = Path(__file__).with_name("manifest.schema.json")


def schema():
    head = {"$schema": "https://json-schema.org/draft/2020-12/schema"}
    return json.dumps(head | Manifest.model_json_schema(), indent=1) + "\n"


def table(fields):
    lines = ["| Flag | Default | |", "|---|---|---|"]
    for key, field in fields.items():
        usage = (
            f"{flag(key)}`, `{flag(f'no_{key}')}" if field.default is True else f"{flag(key)} {metavar(field)}".strip()
        )
        lines.append(
            "| "
            + " | ".join(text.replace("|", "\\|") for text in (f"`{usage}`", default_text(field), field.description))
            + " |"
        )
    return "\n".join(lines)


def keys(title, model):
    """The keys of a TOML file, then each of its tables."""
    lines, tables = ["| Key | Default | |", "|---|---|---|"], []
    for key, field in model.model_fields.items():
        inner = [
            each
            for each in (field.annotation, *get_args(field.annotation))
            if isclass(each) and issubclass(each, Settings)
        ]
        if inner:
            header = f"[[{key}]]" if get_origin(field.annotation) is tuple else f"[{key}]"
            tables.append(keys(f"### `{header}`\n\n{field.description}", inner[0]))
        else:
            choices = f" One of {metavar(field).replace('|', ', ')}." if metavar(field) else ""
            lines.append(f"| `{key}` | {default_text(field)} | {field.description}{choices} |")
    return "\n".join([f"{title}\n", *lines, "", *tables]).rstrip() + "\n"


def page():
    parts = [
        INTRODUCTION,
        f"## Reading files\n\nFor every command, under its own table.\n\n{table(Reading.model_fields)}\n",
    ]
    for name, model in TABLES.items():
        own = {key: field for key, field in model.model_fields.items() if key not in Reading.model_fields}
        parts.append(f"## [{name}]\n\n{table(own)}\n")
    parts.append(keys("## Basis\n\nThe file that `sojourn value` takes.", Basis))
    parts.append(keys("## Scenario\n\nThe file that `sojourn project` takes.", Scenario))
    parts += [keys(f"### `[law]` of the scheme {name}", scheme.Law) for name, scheme in SCHEMES.items()]
    return "\n".join(parts)


if __name__ == "__main__":
    Path(__file__).with_name("settings.md").write_text(page(), "utf-8", newline="\n")
    SCHEMA.write_text(schema(), "utf-8", newline="\n")
