"""What a run remembers of each step, to reuse its results while nothing that they depend on has changed."""

import hashlib
import json
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from pydantic import BaseModel, TypeAdapter

from sojourn.bundle.manifest import StoredNotice, library_versions
from sojourn.common.files import files_read
from sojourn.common.phrases import Phrase
from sojourn.records.files.sources import split_sheet
from sojourn.settings.base import Settings
from sojourn.settings.output import OutputSettings
from sojourn.settings.reading import Reading
from sojourn.workbench.output import accounts, console
from sojourn.workbench.output.folder import intact
from sojourn.workbench.output.ledger import Content, digest_of
from sojourn.workbench.output.rounding import as_spoken
from sojourn.workbench.output.telling import tell_step_in_full
from sojourn.workbench.steps import STEPS
from sojourn.workbench.steps.task import BUNDLE_FILE, Product
from sojourn.workbench.study.file import Study
from sojourn.workbench.study.messages import running as messages

RECORD = "run.json"
# The libraries whose version can change a result.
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
_ACT_IF_GIVEN = {key for step in STEPS for key in step.acts_if_given}


class Scope(BaseModel):
    """Whose amounts a step gives. Next year's index page compares amounts only within one scope.

    Attributes:
        where: The conditions on its rows.
        client: Empty if none is named.
        currency: Empty if none is named.
    """

    where: list[str] = []
    client: str = ""
    currency: str = ""

    @classmethod
    def of(cls, depends_on: Sequence[object]) -> "Scope":
        """From the settings of a step and those of its report, which may be in a list of their own."""
        scope = cls()
        for item in depends_on:
            for settings in item if isinstance(item, list) else [item]:
                if isinstance(settings, Reading):
                    scope.where = sorted(settings.where)
                if isinstance(settings, OutputSettings):
                    scope.client = settings.client
                    scope.currency = settings.currency
        return scope

    def matches(self, other: "Scope") -> bool:
        """A client that is named in one year only is taken to be the same, and no currency is the euro."""
        is_same_client = self.client == other.client or not self.client or not other.client
        is_same_currency = (self.currency or "EUR") == (other.currency or "EUR")
        return self.where == other.where and is_same_client and is_same_currency


class Done(BaseModel):
    """The record of one step in run.json.

    Attributes:
        key: A digest of the step's settings, of its laws and of the software.
        read: The SHA-256 of every file that it opened, by its path from the study.
        files: What it wrote, by path from the output folder.
        headline: Each line of its result, in English and in French.
        spoken: The same lines, with their amounts rounded.
        readings: What a run prints of how its files were read.
        findings: The text of each of its notices, with its amounts rounded.
        reasons: For a follow-up, why each law is to be kept or refitted, in English and in French.
    """

    key: str
    read: dict[str, str]
    files: list[str]
    headline: list[tuple[str, str]]
    spoken: list[tuple[str, str]]
    readings: list[tuple[str, str]]
    notices: list[StoredNotice]
    synthetic: bool
    scope: Scope
    findings: list[tuple[str, str]]
    reasons: dict[str, tuple[str, str]]


_RECORDS = TypeAdapter(dict[str, Done])


def _in_both_languages(lines: Iterable[Phrase]) -> list[tuple[str, str]]:
    return [(line.say("en"), line.say("fr")) for line in lines]


class Results:
    """The results of a run, step by step: made now, or reused from the last run into the same folder.

    Attributes:
        done: The record of each step so far, by name.
        files: All that this run will write, each step's in a folder of its name.
        under_way: The step that has been begun and not finished, if any.
    """

    def __init__(self, study: Study, out: Path, reuse: bool) -> None:
        self.done: dict[str, Done] = {}
        self.files: dict[str, Content] = {}
        self.under_way: str | None = None
        self._study = study
        self._out = out
        self._intact = intact(out, "run") if reuse else set()
        self._earlier = self._read_record()
        # A product may hold temporary files, which last as long as it does.
        self._products: list[Product] = []

    def add(
        self, name: str, sources: Sequence[Path], depends_on: Sequence[object], make: Callable[[], Product]
    ) -> None:
        """Add the results of a step. `make` is called unless the last run's still hold."""
        described = json.dumps([library_versions(_LIBRARIES), sources, depends_on], default=self._as_json)
        key = hashlib.sha256(described.encode()).hexdigest()
        earlier = self._earlier.get(name)
        if earlier and self._still_holds(earlier, key):
            self._reuse(name, earlier)
        else:
            self._make(name, key, Scope.of(depends_on), sources, make)

    def content(self, name: str) -> bytes:
        found = self.files[name]
        return found.read_bytes() if isinstance(found, Path) else found

    def inputs(self) -> list[Path]:
        """Every file that a step has read."""
        return [self._study.path.parent / name for done in self.done.values() for name in done.read]

    def record(self) -> bytes:
        """The content of run.json."""
        return _RECORDS.dump_json(self.done, indent=1) + b"\n"

    def _read_record(self) -> dict[str, Done]:
        if RECORD not in self._intact:
            return {}
        try:
            return _RECORDS.validate_json((self._out / RECORD).read_bytes())
        except (OSError, ValueError):
            return {}

    def _still_holds(self, earlier: Done, key: str) -> bool:
        """Results hold if their settings are the same, nobody has touched them, and no file read has changed."""
        return earlier.key == key and self._intact.issuperset(earlier.files) and self._are_unchanged(earlier.read)

    def _are_unchanged(self, digests: Mapping[str, str]) -> bool:
        try:
            return all(digest_of(self._study.path.parent / name) == digest for name, digest in digests.items())
        except OSError:
            return False

    def _reuse(self, name: str, earlier: Done) -> None:
        console.tell(messages.reused(name))
        self.done[name] = earlier
        self.files |= {file: self._out / file for file in earlier.files}
        if console.is_verbose():
            console.tell_notices(stored.notice() for stored in earlier.notices)
            for english, french in earlier.headline:
                console.show_result(Phrase(english, french), earlier.synthetic)

    def _make(self, name: str, key: str, scope: Scope, sources: Sequence[Path], make: Callable[[], Product]) -> None:
        """Do the step, and record every file that it reads."""
        self.under_way = name
        # A long file is read in parts, unseen by `files_read`, so the step's own inputs are hashed here.
        source_files = [split_sheet(source)[0] for source in sources]
        digests = {path: digest_of(path) for path in source_files}
        with console.doing_step(name), files_read() as read:
            product = make()
        self._refuse_replaced_inputs(name, read, sources)
        self.under_way = None
        if console.is_verbose():
            tell_step_in_full(product)
        self._products.append(product)
        files = {f"{name}/{file}": content for file, content in product.files.items()}
        self.files |= files
        digests |= read
        lasting = {path: digest for path, digest in digests.items() if path not in product.temporary_inputs}
        self.done[name] = Done(
            key=key,
            read={self._study.relative(path): digest for path, digest in lasting.items()},
            files=list(files),
            headline=_in_both_languages(product.headline),
            spoken=_in_both_languages(as_spoken(line) for line in product.headline),
            readings=_in_both_languages(line for audit in product.audits for line in accounts.unusual_lines(audit)),
            notices=[StoredNotice.of(notice) for notice in product.notices],
            synthetic=product.synthetic,
            scope=scope,
            findings=_in_both_languages(as_spoken(notice.text) for notice in product.notices),
            reasons=dict(zip(product.reasons, _in_both_languages(product.reasons.values()), strict=True)),
        )

    def _refuse_replaced_inputs(self, name: str, read: Iterable[Path], sources: Sequence[Path]) -> None:
        """A step must not rest on a file of the last run that this one replaces, such as last year's bundle."""
        replaced = {(self._out / file).resolve() for file in (BUNDLE_FILE, *self.files)}
        replaced -= {source.resolve() for source in sources}
        for path in read:
            if path.resolve() in replaced:
                raise messages.reads_replaced_file(name, path)

    def _as_json(self, value: object) -> object:
        """What stands in a step's key for a value that JSON does not know."""
        if isinstance(value, Settings):
            return [dict(value), sorted(value.model_fields_set & _ACT_IF_GIVEN)]
        if isinstance(value, Path):
            return self._study.relative(value)
        return str(value)
