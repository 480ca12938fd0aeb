"""The manifest of a bundle: where its laws come from, and how to tell that they are whole."""

from collections.abc import Iterable, Mapping
from importlib.metadata import PackageNotFoundError, version
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from sojourn import __version__
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase
from sojourn.settings.labelling import Labelled

FORMAT = "sojourn-bundle"
FORMAT_VERSION = 2


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Input(_Part):
    name: str
    sha256: str
    synthetic: bool
    rows: dict[str, int]
    command: str | None = None


class StoredNotice(_Part):
    code: str
    level: Level
    en: str
    fr: str
    command: str | None = None

    @classmethod
    def of(cls, notice: Notice) -> "StoredNotice":
        return cls(code=notice.code, level=notice.level, en=notice.text.say("en"), fr=notice.text.say("fr"))

    def notice(self) -> Notice:
        return Notice(self.code, Phrase(self.en, self.fr), self.level)


class Experience(_Part):
    """What a law was fitted on: the last day, year or period, the events, and the shares of a population of `size`.

    `since` is a panel's first period. `labels` say what was counted. `baseline` is actual over expected on the fit's
    own data, by group, for a method that does not reproduce them.

    `alike` names the models that the data cannot tell from the retained one. `untested` says which tests of a
    maintenance law could not be made. Both are None in format 1, whose laws have no alternatives.
    """

    until: int | None
    events: float
    size: float
    population: dict[str, dict[str, float]]
    since: int | None = None
    labels: dict[str, list[str]] = {}
    baseline: dict[str, float] = {}
    alike: list[str] | None = None
    untested: list[StoredNotice] | None = None


class Provenance(_Part):
    """`settings` has one entry per command. `retained` names, for each use, the law that the fit recommends.

    In a bundle put together from others, `origins` gives the SHA-256 of the bundle in which each use was fitted,
    `fit_of` its entry in `settings`, and `inherited` lists those taken from the parent.
    """

    label: str | None = None
    note: str | None = None
    parent: str | None = None
    seed: int | None = None
    settings: dict[str, dict[str, Any]] = {}
    libraries: dict[str, str] = {}
    inputs: list[Input] = []
    retained: dict[str, str] = {}
    notices: list[StoredNotice] = []
    experience: dict[str, Experience] = {}
    origins: dict[str, str] = {}
    fit_of: dict[str, str] = {}
    inherited: list[str] = []

    @classmethod
    def of_fit(
        cls,
        command: str,
        settings: Labelled,
        parent: str | None,
        libraries: Iterable[str],
        inputs: Iterable[Mapping[str, Any]],
        retained: dict[str, str],
        notices: Iterable[Notice],
        experience: dict[str, Experience],
    ) -> "Provenance":
        recorded = settings.recorded()
        return cls(
            label=settings.label,
            note=settings.note,
            parent=parent,
            seed=recorded.get("seed"),
            settings={command: recorded},
            libraries=library_versions(libraries),
            inputs=[Input(**source) for source in inputs],
            retained=retained,
            notices=[StoredNotice.of(notice) for notice in notices],
            experience=experience,
        )

    def serious_notices(self, command: str) -> tuple[Notice, ...]:
        """What must be said again wherever the laws of that command are used."""
        texts = (
            each.notice().text
            for each in self.notices
            if each.level == "serious" and (each.command or command).startswith(command)
        )
        return tuple(
            Notice(
                "from-the-fit", Phrase("From the fit: {text}", "Issu de l'ajustement : {text}", text=text), "serious"
            )
            for text in texts
        )

    @property
    def synthetic(self) -> bool:
        return any(source.synthetic for source in self.inputs)


class Probe(_Part):
    point: dict[str, Any]
    prediction: list[float]


class LawEntry(_Part):
    kind: str
    probes: list[Probe]


class Manifest(Provenance):
    format: Literal["sojourn-bundle"]
    format_version: int
    laws: dict[str, LawEntry]
    companions: dict[str, LawEntry] = {}
    members: dict[str, str]


def library_versions(names: Iterable[str]) -> dict[str, str]:
    versions = {"sojourn": __version__}
    for name in names:
        try:
            versions[name] = version(name)
        except PackageNotFoundError:
            continue
    return versions
