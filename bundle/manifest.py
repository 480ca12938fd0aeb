"""The manifest of a bundle: where its laws come from, and how to tell that they are whole."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import replace
from importlib.metadata import PackageNotFoundError, version
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict

from sojourn import __version__
from sojourn.bundle import messages
from sojourn.common.notices import Level, Notice
from sojourn.common.phrases import Phrase
from sojourn.settings.labelling import Labelled

FORMAT = "sojourn-bundle"
FORMAT_VERSION = 2


class _Part(BaseModel):
    model_config = ConfigDict(frozen=True, extra="forbid")


class Input(_Part):
    """A file that a fit read, with the count of its `rows` by outcome. `command` is its fit, in a combined bundle."""

    name: str
    sha256: str
    synthetic: bool
    rows: dict[str, int]
    command: str | None = None

    @classmethod
    def of(cls, recorded: Mapping[str, Any]) -> "Input":
        """Files that were read as one table are one input, under a digest of all their digests."""
        return cls(**{key: value for key, value in recorded.items() if key != "files"})


class StoredNotice(_Part):
    """A warning or note of a fit, in both languages. `command` is its fit, in a combined bundle.

    The fields are those of a `Notice`. In format 1, `en` and `fr` hold the remedy too.
    """

    code: str
    level: Level
    en: str
    fr: str
    command: str | None = None
    remedy: tuple[str, str] | None = None
    worth: float | None = None
    for_client: bool = True

    @classmethod
    def of(cls, notice: Notice) -> "StoredNotice":
        return cls(
            code=notice.code,
            level=notice.level,
            en=notice.text.say("en"),
            fr=notice.text.say("fr"),
            remedy=(notice.remedy.say("en"), notice.remedy.say("fr")) if notice.remedy else None,
            worth=notice.worth,
            for_client=notice.for_client,
        )

    def notice(self) -> Notice:
        notice = messages.stored(self.code, self.level, self.en, self.fr)
        if self.remedy:
            notice = replace(notice, text=Phrase(self.en, self.fr), remedy=Phrase(self.remedy[0], self.remedy[1]))
        return replace(notice, worth=self.worth, for_client=self.for_client)


class Experience(_Part):
    """What a law was fitted on, so that later records can be told from its own and compared with them.

    Attributes:
        until: The last day, year or period of its data.
        events: How many it was fitted on.
        size: The size of the population.
        population: The shares of that population, by covariate and group.
        since: A panel's first period.
        labels: What was counted.
        baseline: Actual over expected on the fit's own data, by group, for a method that does not reproduce them.
        alike: The models that the data cannot tell from the retained one. None in format 1.
        untested: The tests of a maintenance law that could not be made. None in format 1.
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
    """Where the laws of a bundle come from. The last three fields are for one put together from others.

    Attributes:
        parent: The SHA-256 of the bundle that this one follows.
        settings: Those of each fit, by its command.
        libraries: The version of each.
        retained: For each use, the law that the fit recommends.
        origins: For each use, the SHA-256 of the bundle in which it was fitted.
        fit_of: For each use, its entry in `settings`.
        inherited: The uses that were taken from the parent.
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
        """The provenance of one fit. `libraries` are named here, and their installed versions are recorded."""
        recorded = settings.recorded()
        return cls(
            label=settings.label,
            note=settings.note,
            parent=parent,
            seed=recorded.get("seed"),
            settings={command: recorded},
            libraries=library_versions(libraries),
            inputs=[Input.of(source) for source in inputs],
            retained=retained,
            notices=[StoredNotice.of(notice) for notice in notices],
            experience=experience,
        )

    def inputs_of(self, fit: str) -> list[Input]:
        """The files of one fit. The bundle of a single fit does not name it on each."""
        return [source for source in self.inputs if not source.command or source.command == fit]

    def serious_notices(self, command: str, but: Collection[str] = ()) -> tuple[Notice, ...]:
        """What must be said again wherever the laws of that command are used, be they new or inherited.

        `but` has the codes of those that do not bear on the law in use.
        """
        notices = []
        for stored in self.notices:
            is_of_command = not stored.command or stored.command.startswith(command)
            if stored.level == "serious" and is_of_command and stored.code not in but:
                notices.append(messages.from_the_fit(stored.notice()))
        return tuple(notices)

    @property
    def synthetic(self) -> bool:
        return any(source.synthetic for source in self.inputs)


class Probe(_Part):
    """A made-up input, and what the law predicted for it when it was stored."""

    point: dict[str, Any]
    prediction: list[float]


class LawEntry(_Part):
    kind: str
    probes: list[Probe]


class Manifest(Provenance):
    """A bundle's provenance and contents. `members` gives the SHA-256 of each of its files."""

    format: Literal["sojourn-bundle"]
    format_version: int
    laws: dict[str, LawEntry]
    companions: dict[str, LawEntry] = {}
    members: dict[str, str]


def library_versions(names: Iterable[str]) -> dict[str, str]:
    """The version of Sojourn, and of each of these libraries that is installed."""
    versions = {"sojourn": __version__}
    for name in names:
        try:
            versions[name] = version(name)
        except PackageNotFoundError:
            continue
    return versions
