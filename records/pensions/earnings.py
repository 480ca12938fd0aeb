"""Earnings histories: one row per person and year. One invalid row rejects the person, whose average would be wrong."""

from collections import Counter
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from sojourn.common.errors import InputError
from sojourn.common.notices import Notice, Progress
from sojourn.common.phrases import Phrase
from sojourn.common.threads import in_threads
from sojourn.records.audit import Audit, Fate, Rule
from sojourn.records.cells.headers import Wanted
from sojourn.records.cells.text import distinct
from sojourn.records.files.parts import parts_of
from sojourn.records.files.sources import Part, Source
from sojourn.records.reader import Records, rejection_notice
from sojourn.records.tables.keyed_tables import within
from sojourn.settings.reading import Reading

_DATES = ("birth_date", "claim_date", "death_date", "spouse_birth_date", "spouse_claim_date")
_NUMBERS = {"spouse_pia": 1e6, "children": 25}
_ROWS: dict[str, type] = {"years": np.int16, "earnings": np.float64, "lines": np.int32}
FIELDS = ("person_id", "year", "earnings", *_DATES, *_NUMBERS)
_WITH_THE_PERSON = Phrase("another row of this person is rejected", "une autre ligne de cette personne est rejetée")


class EarningsRecords:
    """`people` has a row a person, in the order of the file. The rows of earnings are by person, then year."""

    def __init__(self, parts: list[dict[str, Any]], rows: dict[str, bytearray], reading: Reading) -> None:
        self.reading, self._audits = reading, [part["audit"] for part in parts]
        self.notices = list({str(each): each for part in parts for each in part["notices"]}.values())
        self._word, self._rejected = parts[0]["word"], [part["rejected"] for part in parts]
        self._aside: Counter[tuple[Fate, Phrase]] = Counter()
        runs = pd.concat([part.pop("runs") for part in parts], ignore_index=True)
        owners, ids = distinct(pa.chunked_array([chunk for part in parts for chunk in part["ids"].chunks], pa.string()))
        groups = runs.drop(columns="rows").groupby(owners)
        self.people = groups.min().assign(person_id=pd.arrays.ArrowExtensionArray(ids))
        self.valid = self.people.pop("valid").to_numpy(bool)
        self._person = np.repeat(owners, runs["rows"])
        self._years: np.ndarray
        self._earnings: np.ndarray
        self._lines: np.ndarray
        self._years, self._earnings, self._lines = (np.frombuffer(rows.pop(name), kind) for name, kind in _ROWS.items())
        for name in filter(runs.__contains__, (*_DATES, *_NUMBERS)):
            differs = Phrase(
                "{name} differs between the person's rows", "{name} varie entre les lignes de la personne", name=name
            )
            self.reject((groups[name].max() > self.people[name]).to_numpy(), name, differs)
        for name in _DATES[:2]:
            self.reject(
                self.people[name].isna().to_numpy(), name, Phrase("{name} is empty", "{name} est vide", name=name)
            )
        self._order()

    def place(self, person: int) -> str:
        row = self.people.iloc[person]
        return f"{self._audits[0].name}, {self._word} {row['line']}, person_id '{row['person_id']}'"

    def reject(self, wrong: np.ndarray, name: str, reason: Phrase) -> None:
        """These people, each named by their first row."""
        if len(people := self.people[wrong & self.valid]):
            values = people[name].to_numpy()
            shown = values.astype("M8[D]").astype(str) if name in _DATES else values.astype(str)
            self._list(people["line"].to_numpy(), reason, name, np.where(np.isnan(values), "", shown), people.index)

    def leave_outside(self, last_years: np.ndarray, reason: Phrase) -> None:
        """Also leaves out the years before 1951, and rejects earnings from before birth."""
        born = np.nan_to_num(self.people["birth_date"].to_numpy()).astype("M8[D]").astype("M8[Y]").astype(int) + 1970
        unborn = (self._years < self._by_row(born.astype(np.int16))) & (self._earnings > 0)
        self._reject_rows(unborn, Phrase("earnings before birth", "revenus antérieurs à la naissance"))
        valid = self._by_row(self.valid)
        late, early = self._years > self._by_row(last_years.astype(np.int16)), self._years < 1951
        self._aside["outside", reason] = int((late & valid).sum())
        self._aside["outside", Phrase("before 1951", "avant 1951")] = int((early & ~late & valid).sum())
        self._keep(~((late | early) & valid))

    def close(self) -> tuple[Audit, pd.DataFrame]:
        listed = sum(rows for (fate, _), rows in self._aside.items() if fate == "rejected")
        valid = self._by_row(self.valid)
        self._aside["rejected", _WITH_THE_PERSON] = int((~valid).sum()) - listed
        self._keep(valid)
        rules: dict[tuple[Fate, str], Rule] = {}
        own = [Rule(fate, reason, rows) for (fate, reason), rows in self._aside.items() if rows]
        for rule in (*(rule for audit in self._audits for rule in audit.rules), *own):
            key = rule.fate, str(rule.reason)
            rules[key] = replace(rule, rows=rule.rows + (rules[key].rows if key in rules else 0))
        counts: dict[str, Any] = {
            fate: sum(rule.rows for rule in rules.values() if rule.fate == fate)
            for fate in ("merged", "outside", "rejected")
        }
        read, synthetic = sum(each.read for each in self._audits), any(each.synthetic for each in self._audits)
        audit = replace(
            self._audits[0],
            read=read,
            used=len(self._years),
            synthetic=synthetic,
            rules=tuple(rules.values()),
            **counts,
        )
        rejected = pd.concat([each for each in self._rejected if len(each)] or self._rejected[:1])
        rejected = rejected.sort_values("line", kind="stable", ignore_index=True)
        if (share := 1 - self.valid.mean()) > self.reading.max_rejected or not self.valid.any():
            causes = [
                f"  {len(rows):,} × {reason}; first at {audit.name}, {self._word} {first['line']}, column "
                f"'{first['column']}': '{first['value']}'"
                for reason, rows in rejected.groupby("reason", sort=False)
                for first in [rows.iloc[0]]
            ]
            raise InputError(
                "\n".join(
                    [
                        f"{audit.name}: {(~self.valid).sum():,} of {len(self.valid):,} people ({share:.1%}) have an "
                        f"invalid row. The limit is {self.reading.max_rejected * 100:g}%.",
                        *causes,
                        "Correct the file, or raise --max-rejected to set them aside.",
                    ]
                )
            )
        self.notices += [rejection_notice(audit)] if audit.rejected else []
        return audit, rejected

    def histories(self) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Once closed: where each valid person's rows start, then the years and the earnings."""
        people = np.append(np.flatnonzero(self.valid), len(self.valid)).astype(self._person.dtype)
        return np.searchsorted(self._person, people), self._years, self._earnings

    def _by_row(self, values: np.ndarray) -> np.ndarray:
        return values.repeat(np.diff(np.searchsorted(self._person, np.arange(len(values) + 1, dtype=np.int32))))

    def _order(self) -> None:
        person, years = self._person, self._years
        if not ((person[1:] > person[:-1]) | ((person[1:] == person[:-1]) & (years[1:] >= years[:-1]))).all():
            self._take(np.argsort(person.astype(np.int64) << 12 | years, kind="stable"))
        again = np.append(False, (self._person[1:] == self._person[:-1]) & (self._years[1:] == self._years[:-1]))
        if again.any():
            copy = again & (self._earnings == np.roll(self._earnings, 1))
            self._reject_rows(
                again & ~copy,
                Phrase(
                    "the year is repeated, with other earnings; give their total on one row",
                    "l'année est répétée, avec d'autres revenus ; donnez leur total sur une ligne",
                ),
            )
            copy &= self._by_row(self.valid)
            self._aside["merged", Phrase("repeats an earlier row", "répète une ligne précédente")] = merged = int(
                copy.sum()
            )
            self._keep(~copy)
            if merged:
                text = Phrase(
                    "{n:row repeats|rows repeat} a person's year and earnings, and each is counted once.",
                    "{n:ligne répète|lignes répètent} l'année et les revenus d'une personne, comptés une seule fois.",
                    n=merged,
                )
                self.notices.append(Notice("repeated-rows", text))

    def _reject_rows(self, wrong: np.ndarray, reason: Phrase) -> None:
        rows = np.flatnonzero(wrong)
        if len(rows := rows[self.valid[self._person[rows]]]):
            self._list(self._lines[rows], reason, "year", self._years[rows].astype(str), self._person[rows])

    def _list(self, lines: np.ndarray, reason: Phrase, name: str, values: np.ndarray, people: np.ndarray) -> None:
        headers, ids = self._audits[0].columns, self.people["person_id"].iloc[people].to_numpy(object)
        rows = {
            "line": lines,
            "reason": str(reason),
            "column": headers[name],
            "value": values,
            headers["person_id"]: ids,
        }
        self._rejected.append(pd.DataFrame(rows))
        self._aside["rejected", reason] += len(lines)
        self.valid[people] = False

    def _keep(self, rows: np.ndarray) -> None:
        if not rows.all():
            self._take(rows)

    def _take(self, rows: np.ndarray) -> None:
        for name in ("_person", "_years", "_earnings", "_lines"):
            setattr(self, name, getattr(self, name)[rows])


def read_earnings(source: Source, reading: Reading, progress: Progress) -> EarningsRecords:
    """A person's dates may stand on every row, or on some."""
    lenient, parts = reading.model_copy(update={"max_rejected": 1}), []
    wanted = Wanted([*FIELDS, "synthetic"], reading.column)
    # A bytearray grows in place, where joining the parts would hold every row twice.
    rows = {name: bytearray() for name in _ROWS}
    for part in in_threads(lambda part: _read(part, lenient), parts_of(source, wanted, reading)):
        for name, values in rows.items():
            values.extend(part.pop(name).data)
        parts.append(part)
        progress(f"{sum(each['audit'].read for each in parts):,} rows")
    pa.default_memory_pool().release_unused()
    return EarningsRecords(parts, rows, reading)


def _read(source: Source | Part, reading: Reading) -> dict[str, Any]:
    """What is said of the person is kept once for each run of rows that say the same."""
    records = Records(source, FIELDS, reading)
    records.require("person_id", "birth_date", "claim_date", "year", "earnings")
    codes, ids = distinct(records.cells("person_id"))
    nameless = codes == ids.index("").as_py()
    if (lost := nameless & records.in_use).any():
        raise InputError(
            f"{records.place('person_id', int(lost.argmax()))} is empty, so somebody's average would miss a year. "
            "Give it on every row."
        )
    present = records.in_use | (records.is_rejected & ~nameless & ~records.is_footer)
    values = records.dates(*_DATES) | records.numbers("year", "earnings", *_NUMBERS, required=["year", "earnings"])
    within(records, "year", values["year"], 1920, 2200, whole=True)
    for name, highest in ({"earnings": 1e10} | _NUMBERS).items():
        within(records, name, values[name], 0, highest, whole=name == "children")
    used, rows = records.in_use, np.flatnonzero(present)
    audit, rejected = records.close()
    said = {name: values[name][rows] for name in (*_DATES, *_NUMBERS) if name in records} | {"valid": used[rows]}
    changes = np.diff(codes[rows], prepend=-1) != 0
    for column in said.values():
        changes[1:] |= (column[1:] != column[:-1]) & ((column[1:] == column[1:]) | (column[:-1] == column[:-1]))
    first = np.flatnonzero(changes)
    runs = pd.DataFrame({name: column[first] for name, column in said.items()})
    return {
        "runs": runs.assign(
            line=records.grid.lines[rows[first]], rows=np.diff(first, append=len(rows)) * runs["valid"]
        ),
        "ids": pa.chunked_array([ids.take(codes[rows[first]])]),
        "years": values["year"][used].astype(np.int16),
        "earnings": values["earnings"][used],
        "lines": records.grid.lines[used].astype(np.int32),
        "audit": audit,
        "rejected": rejected,
        "notices": [each for each in records.notices if each.code != "rejected-rows"],
        "word": records.line(0).split()[0],
    }
