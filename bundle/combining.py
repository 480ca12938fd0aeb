"""One bundle from the laws of several.

A use is what a law is retained for: maintenance, turnover, salary, promotion, or careers.state and its like. It moves
between bundles with all its models and companions. See docs/refit.md.
"""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

from sojourn.bundle import messages
from sojourn.bundle.archive import Bundle, load_bundle, make_bundle, parts_of, provenance_of
from sojourn.bundle.manifest import Input, Provenance, StoredNotice
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice

# The command that fits each use, in the order in which they are listed. All the others are laws of careers.
_COMMAND_OF_USE = {
    "maintenance": "maintenance",
    "turnover": "workforce",
    "salary": "workforce",
    "promotion": "workforce",
    "careers.state": "transitions",
}
# Added to a command's name, in a manifest that also records a newer fit by that command.
INHERITED = ", inherited"
# Pay grids and the frequencies of entrants are stored beside the career laws, but predict nothing that could be tested.
NOT_PREDICTIONS = ("careers.grids", "careers.entrants")


def opened(bundle: Bundle | PathLike) -> Bundle:
    return bundle if isinstance(bundle, Bundle) else load_bundle(bundle)


def command_of(use: str) -> str:
    return _COMMAND_OF_USE.get(use, "transitions")


def commands_of(bundle: Bundle) -> list[str]:
    """The commands that fit the laws of a bundle, each once."""
    return list(dict.fromkeys(command_of(use) for use in uses_of(bundle)))


def fit_of(bundle: Bundle, use: str) -> str:
    """The name under which the manifest records the fit of a use."""
    return provenance_of(bundle).fit_of.get(use, command_of(use))


def settings_of(bundle: Bundle, use: str) -> dict[str, Any]:
    """The settings with which a use was fitted, as JSON values."""
    return provenance_of(bundle).settings.get(fit_of(bundle, use), {})


def is_under(name: str, prefix: str) -> bool:
    """Whether a name is this one, or one of its parts: "turnover.glm" is under "turnover"."""
    return name == prefix or name.startswith(f"{prefix}.")


def models_of(bundle: Bundle, use: str) -> dict[str, str]:
    """The name of each rival law for turnover, salary or promotion, by model."""
    return {
        name.removeprefix(f"{use}."): name
        for name, law in bundle.laws.items()
        if is_under(name, use) and isinstance(law, YearlyLaw)
    }


def uses_of(bundle: Bundle) -> list[str]:
    """The uses for which a bundle retains a law: the main ones in their usual order, then the others by name."""
    retained = provenance_of(bundle).retained
    main_uses = [use for use in _COMMAND_OF_USE if use in retained]
    return main_uses + sorted(use for use in retained if use not in _COMMAND_OF_USE)


def named_uses(parent: Bundle, names: Iterable[str]) -> list[str]:
    """The parent's uses that these names cover. "careers" covers every law of careers."""
    uses = uses_of(parent)
    covered = set()
    for name in names:
        under_name = [use for use in uses if is_under(use, name)]
        if not under_name:
            raise messages.nothing_to_keep(name, uses)
        covered.update(under_name)
    return [use for use in uses if use in covered]


def inherit(bundle: Bundle | PathLike, parent: Bundle | PathLike, laws: str | Iterable[str]) -> Bundle:
    """A bundle with some of its laws taken from an earlier one.

    Args:
        bundle: This year's bundle, or its path.
        parent: The earlier bundle, or its path.
        laws: What to take from the parent: maintenance, turnover, salary, promotion or careers.

    Example:
        Last year's only claim ended on day 40, and this year's on day 70.

        >>> import pandas as pd
        >>> from sojourn.estimation import fit_maintenance
        >>> old = fit_maintenance(pd.DataFrame({"entry": [0], "exit": [40], "event": [1]}), recompute=False).bundle
        >>> new = fit_maintenance(pd.DataFrame({"entry": [0], "exit": [70], "event": [1]}), recompute=False).bundle
        >>> kept = inherit(new, old, "maintenance")
        >>> kept.manifest["inherited"], kept.laws["maintenance.raw"].survival([50]).tolist()
        (['maintenance'], [0.0])
    """
    bundle = opened(bundle)
    parent = opened(parent)
    kept = named_uses(parent, [laws] if isinstance(laws, str) else laws)
    sources = dict.fromkeys(uses_of(bundle), bundle) | dict.fromkeys(kept, parent)
    provenance = provenance_of(bundle)
    return combine(sources, parent, provenance.label, provenance.note)


@dataclass
class _Fits:
    """The records of the fits behind a combined bundle. Each fit has a name: that of its command, where that is free.

    Attributes:
        names: The name given to each fit, by its bundle and its name there.
    """

    names: dict[tuple[Bundle, str], str] = field(default_factory=dict)
    settings: dict[str, dict[str, Any]] = field(default_factory=dict)
    libraries: dict[str, str] = field(default_factory=dict)
    inputs: list[Input] = field(default_factory=list)
    notices: list[StoredNotice] = field(default_factory=list)

    def add(self, bundle: Bundle, use: str) -> None:
        """Record the fit of a use, unless another use of the same fit has already brought it."""
        old_name = fit_of(bundle, use)
        if (bundle, old_name) in self.names:
            return
        name = command_of(use)
        while name in self.settings:
            name += INHERITED
        self.names[bundle, old_name] = name
        provenance = provenance_of(bundle)
        self.settings[name] = provenance.settings.get(old_name, {})
        for source in provenance.inputs_of(old_name):
            self.inputs.append(source.model_copy(update={"command": name}))
        for notice in provenance.notices:
            if not notice.command or notice.command == old_name:
                self.notices.append(notice.model_copy(update={"command": name}))
        # The versions of the fits recorded first win, as those are the new ones.
        self.libraries = provenance.libraries | self.libraries


def combine(
    sources: Mapping[str, Bundle], parent: Bundle | None = None, label: str | None = None, note: str | None = None
) -> Bundle:
    """A bundle that takes each use from its source.

    Where a command gave both new and inherited laws, the records of both fits are kept.
    """
    fits = _Fits()
    inherited = [use for use, bundle in sources.items() if bundle is parent]
    fitted = [use for use in sources if use not in inherited]
    for use in (*fitted, *inherited):
        fits.add(sources[use], use)
    laws = {}
    retained = {}
    experience = {}
    origins = {}
    for use, bundle in sources.items():
        laws.update({name: law for name, law in parts_of(bundle).items() if is_under(name, use)})
        source = provenance_of(bundle)
        retained[use] = source.retained[use]
        origins[use] = source.origins.get(use, bundle.digest)
        if use in source.experience:
            experience[use] = source.experience[use]
    provenance = Provenance(
        label=label,
        note=note,
        parent=parent.digest if parent else None,
        settings=fits.settings,
        libraries=fits.libraries,
        inputs=fits.inputs,
        retained=retained,
        notices=fits.notices,
        experience=experience,
        origins=origins,
        fit_of={use: fits.names[bundle, fit_of(bundle, use)] for use, bundle in sources.items()},
        inherited=sorted(inherited),
    )
    return make_bundle(laws, provenance)


def retaining(bundle: Bundle, use: str, law: str) -> Bundle:
    """The same bundle, with another of its laws retained for that use."""
    provenance = provenance_of(bundle)
    return make_bundle(parts_of(bundle), provenance.model_copy(update={"retained": provenance.retained | {use: law}}))


def stand_in(file: str, replaced: Mapping[str, str]) -> Notice:
    """Say that a run's laws replace the bundles that a basis or a scenario names, by key.

    That is serious if the file names several bundles, since it may have meant one of them.
    """
    names_several = len(set(replaced.values())) > 1
    return messages.own_laws(file, replaced, "serious" if names_several else "note")
