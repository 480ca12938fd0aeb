"""What a run remembers of each step, to reuse its results while nothing that they depend on has changed."""

import hashlib
import json
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from pydantic import BaseModel, TypeAdapter

from sojourn.bundle.manifest import StoredNotice, library_versions
from sojourn.common.errors import InputError
from sojourn.common.files import files_read
from sojourn.records.files.sources import split_sheet
from sojourn.settings.base import Settings
from sojourn.workbench.output import console
from sojourn.workbench.output.folder import Content, digest_of, intact
from sojourn.workbench.products import Product
from sojourn.workbench.study.file import Study
from sojourn.workbench.study.plan import relative

RECORD = "run.json"
_LIBRARIES = (
    "numpy",
    "pandas",
    "pyarrow",
    "scipy",
    "numba",
    "statsmodels",
    "scikit-learn",
    "imbalanced-learn",
    "xgboost",
    "xgboost-cpu",
    "optuna",
)


class Done(BaseModel):
    """`key` sums up the settings, laws and software. `read` has the SHA-256 of every file that the step opened."""

    key: str
    read: dict[str, str]
    files: list[str]
    headline: list[tuple[str, str]]
    notices: list[StoredNotice]
    synthetic: bool


_RECORDS = TypeAdapter(dict[str, Done])


class Memory:
    """`files` gathers all that this run will write, each step's in a folder of its name."""

    def __init__(self, study: Study, out: Path, reuse: bool) -> None:
        self.study, self.out, self._intact = study, out, intact(out, "run") if reuse else set()
        self.done: dict[str, Done] = {}
        self.files: dict[str, Content] = {}
        self._earlier: dict[str, Done] = {}
        self._products: list[Product] = []
        with suppress(OSError, ValueError):
            self._earlier = _RECORDS.validate_json((out / RECORD).read_bytes()) if RECORD in self._intact else {}

    def do(self, name: str, sources: Sequence[Path], depends: Sequence[object], make: Callable[[], Product]) -> None:
        text = json.dumps([library_versions(_LIBRARIES), sources, depends], default=self._plain)
        key, earlier = hashlib.sha256(text.encode()).hexdigest(), self._earlier.get(name)
        if earlier and earlier.key == key and self._intact.issuperset(earlier.files) and self._unchanged(earlier.read):
            console.tell(f"== {name}: unchanged, reused")
            self.done[name] = earlier
            self.files |= {each: self.out / each for each in earlier.files}
            console.tell_notices(each.notice() for each in earlier.notices if each.level == "serious")
            for line, _ in earlier.headline:
                console.show(line + " (synthetic)" * earlier.synthetic)
            return
        console.tell(f"== {name}")
        # A long file is read in parts, unseen by the watcher.
        before = {path: digest_of(path) for path in (split_sheet(each)[0] for each in sources)}
        with files_read() as read:
            product = make()
        for path in read:
            if path.resolve() in {(self.out / each).resolve() for each in ("laws.bundle", *self.files)} - {
                each.resolve() for each in sources
            }:
                raise InputError(
                    f"[{name}] reads {path}, which this run replaces. Last year's basis must name last year's bundle; "
                    "and a law that the study does not fit must be kept from a parent, or named elsewhere."
                )
        product.tell()
        self._products.append(product)
        files = {f"{name}/{each}": content for each, content in product.files.items()}
        self.files |= files
        self.done[name] = Done(
            key=key,
            read={
                relative(path, self.study): digest
                for path, digest in (before | read).items()
                if path not in product.passing
            },
            files=list(files),
            headline=[(each.say("en"), each.say("fr")) for each in product.headline],
            notices=[StoredNotice.of(each) for each in product.notices],
            synthetic=product.synthetic,
        )

    def content(self, name: str) -> bytes:
        found = self.files[name]
        return found.read_bytes() if isinstance(found, Path) else found

    def inputs(self) -> list[Path]:
        return [self.study.path.parent / name for each in self.done.values() for name in each.read]

    def record(self) -> bytes:
        return _RECORDS.dump_json(self.done, indent=1) + b"\n"

    def _unchanged(self, read: Mapping[str, str]) -> bool:
        with suppress(OSError):
            return all(digest_of(self.study.path.parent / name) == digest for name, digest in read.items())
        return False

    def _plain(self, value: object) -> Any:
        if isinstance(value, Settings):
            # A few settings act differently once given, even at their default.
            return [dict(value), sorted(value.model_fields_set & {"sensitivities", "exit_age"})]
        return relative(value, self.study) if isinstance(value, Path) else str(value)
