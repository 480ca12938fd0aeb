"""A document as one HTML file, with no script and no link but to the files beside it."""

from base64 import b64encode
from importlib.resources import files

from jinja2 import Environment, StrictUndefined

from sojourn.reports.document.layout import Layout


def html_page(layout: Layout) -> bytes:
    """Fill templates/page.html. Every value is escaped, so a user's text is never read as markup."""
    templates = files("sojourn.reports.document") / "templates"
    environment = Environment(autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True)
    # Charts are embedded as images, so that the page is a single file.
    environment.filters["base64"] = lambda text: b64encode(text.encode()).decode()
    environment.filters["css"] = _in_css
    template = environment.from_string((templates / "page.html").read_text("utf-8"))
    style = (templates / "page.css").read_text("utf-8")
    return template.render(layout, style=style).encode()


def _in_css(text: str) -> str:
    """Text for a string of a style sheet, where HTML's escapes mean nothing."""
    return "".join(each if each.isalnum() else f"\\{ord(each):06x}" for each in text)
