"""A document as one HTML file, with no script and no link but to the files beside it."""

from base64 import b64encode
from importlib.resources import files
from typing import Any

from jinja2 import Environment, StrictUndefined


def html_page(layout: dict[str, Any]) -> bytes:
    templates = files("sojourn.reports.document") / "templates"
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    template = environment.from_string((templates / "page.html").read_text("utf-8"))
    return template.render(layout, style=(templates / "page.css").read_text("utf-8")).encode()
