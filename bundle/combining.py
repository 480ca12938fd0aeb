"""One bundle from the laws of several.

A use is what a law is retained for: maintenance, turnover, salary, promotion, or careers.state and its like. It moves
between bundles with all its models and companions.
"""

from collections.abc import Iterable, Mapping
from pathlib import PurePath
from typing import Any

from sojourn.bundle.archive import Bundle, load_bundle, make_bundle, parts_of, provenance_of
from sojourn.bundle.manifest import Provenance
from sojourn.bundle.yearly import YearlyLaw
from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.files import PathLike
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

_COMMANDS = {"maintenance": "maintenance", "turnover": "workforce", "salary": "workforce", "promotion": "workforce"}
INHERITED = ", inherited"


def opened(bundle: Bundle | PathLike) -> Bundle:
    return bundle if isinstance(bundle, Bundle) else load_bundle(bundle)


def command_of(use: str) -> str:
    return _COMMANDS.get(use, "transitions")


def settings_of(bundle: Bundle, use: str) -> dict[str, Any]:
    """Those with which that law was fitted."""
    provenance = provenance_of(bundle)
    return provenance.settings.get(provenance.fit_of.get(use, command_of(use)), {})


def is_under(name: str, prefix: str) -> bool:
    return name == prefix or name.startswith(f"{prefix}.")


def models_of(bundle: Bundle, use: str) -> dict[str, str]:
    """The name of each rival law for turnover, salary or promotion, by model."""
    return {
        name.removeprefix(f"{use}."): name
        for name, law in bundle.laws.items()
        if is_under(name, use) and isinstance(law, YearlyLaw)
    }


def uses_of(bundle: Bundle) -> list[str]:
    order = [*_COMMANDS, "careers.state"]
    return sorted(
        provenance_of(bundle).retained, key=lambda use: (order.index(use) if use in order else len(order), use)
    )


def named_uses(parent: Bundle, names: Iterable[str]) -> list[str]:
    uses, names = uses_of(parent), list(names)
    for name in names:
        if not any(is_under(use, name) for use in uses):
            raise InputError(f"The parent has no law '{name}' to keep.{nearest(name, uses)} It has {quoted(uses)}.")
    return [use for use in uses if any(is_under(use, name) for name in names)]


def inherit(bundle: Bundle | PathLike, parent: Bundle | PathLike, laws: str | Iterable[str]) -> Bundle:
    """The bundle, with these laws taken from its parent: maintenance, turnover, salary, promotion or careers."""
    bundle, parent = opened(bundle), opened(parent)
    kept, own = named_uses(parent, [laws] if isinstance(laws, str) else laws), provenance_of(bundle)
    return combine(dict.fromkeys(uses_of(bundle), bundle) | dict.fromkeys(kept, parent), parent, own.label, own.note)


def combine(
    sources: Mapping[str, Bundle], parent: Bundle | None = None, label: str | None = None, note: str | None = None
) -> Bundle:
    """Each use from its bundle. Where a command gave both new and inherited laws, the records of both fits are kept."""
    laws = {
        name: law for use, bundle in sources.items() for name, law in parts_of(bundle).items() if is_under(name, use)
    }
    fits: dict[str, Any] = {"settings": {}, "libraries": {}, "inputs": [], "notices": []}
    names: dict[tuple[Bundle, str], str] = {}
    keys = {use: provenance_of(bundle).fit_of.get(use, command_of(use)) for use, bundle in sources.items()}
    for use, bundle in sorted(sources.items(), key=lambda item: item[1] is parent):
        old, key, name = provenance_of(bundle), keys[use], command_of(use)
        if (bundle, key) not in names:
            while name in fits["settings"]:
                name += INHERITED
            names[bundle, key], fits["settings"][name] = name, old.settings.get(key, {})
            for kind in ("inputs", "notices"):
                own = (each for each in getattr(old, kind) if (each.command or key) == key)
                fits[kind] += [each.model_copy(update={"command": name}) for each in own]
            fits["libraries"] = old.libraries | fits["libraries"]
    records = {use: provenance_of(bundle) for use, bundle in sources.items()}
    provenance = Provenance(
        label=label,
        note=note,
        parent=parent.digest if parent else None,
        retained={use: each.retained[use] for use, each in records.items()},
        experience={use: each.experience[use] for use, each in records.items() if use in each.experience},
        origins={use: each.origins.get(use, sources[use].digest) for use, each in records.items()},
        fit_of={use: names[bundle, keys[use]] for use, bundle in sources.items()},
        inherited=sorted(use for use, bundle in sources.items() if bundle is parent),
        **fits,
    )
    return make_bundle(laws, provenance)


def retaining(bundle: Bundle, use: str, law: str) -> Bundle:
    """The same bundle, with another of its laws retained for that use."""
    provenance = provenance_of(bundle)
    return make_bundle(parts_of(bundle), provenance.model_copy(update={"retained": provenance.retained | {use: law}}))


def stand_in(file: str, replaced: Mapping[str, str]) -> Notice:
    """A file that names several bundles may have meant one of them."""
    text = Phrase(
        "{file}: the study's own laws are used in place of {keys}.",
        "{file} : les lois de l'étude remplacent {keys}.",
        file=file,
        keys=[
            f"{key} = '{PurePath(name).name if PurePath(name).is_absolute() else name}'"
            for key, name in replaced.items()
        ],
    )
    return Notice("own-laws", text, "serious" if len(set(replaced.values())) > 1 else "note")
