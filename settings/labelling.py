"""What any fit records in its bundle."""

from pathlib import Path

from sojourn.settings.base import Settings, option

_BUNDLE = "The bundle"


class Labelled(Settings):
    """The name, the note and the parent of a fit."""

    label: str | None = option(None, "Name of this fit, such as 2026.1.", metavar="TEXT", panel=_BUNDLE, max_length=80)
    note: str | None = option(
        None, "Scope or source, kept in the bundle and the report.", metavar="TEXT", panel=_BUNDLE, max_length=2000
    )
    parent: Path | None = option(None, "The earlier bundle that this one follows.", metavar="BUNDLE", panel=_BUNDLE)
