"""A million 40-year earnings histories. Run it alone: python benchmarks/oasdi.py"""

import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.csv
from measure import best_of, measure

from sojourn.records.pensions.earnings import Histories
from sojourn.simulation.legislation.us import UsSeries, published
from sojourn.simulation.legislation.year_axis import YEARS
from sojourn.simulation.pensions.oasdi.cases import benefits
from sojourn.simulation.pensions.oasdi.dates import ClaimDates

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from support.plain_oasdi import plain_benefit

PEOPLE, LENGTH, BLOCK = 1_000_000, 40, 20_000


def drawn(first):
    random = np.random.default_rng(first)
    born = random.integers(1935, 1956, BLOCK)
    years = born[:, None] + np.arange(22, 22 + LENGTH)
    level = random.lognormal(-0.2, 0.6, (BLOCK, 1)) * random.lognormal(0, 0.2, years.shape)
    return (
        born,
        born + random.integers(62, 71, BLOCK),
        years,
        (published("wage_index")[years - YEARS[0]] * level).round(2),
    )


def days(years):
    return (years - 1970).astype("M8[Y]").astype("M8[D]") + 1


with TemporaryDirectory() as scratch:
    # The command comes first: a child's peak memory starts from that of this process.
    path = Path(scratch, "earnings.csv")
    with path.open("wb") as stream:
        for first in range(0, PEOPLE, BLOCK):
            born, claim, years, earnings = drawn(first)
            own = {"person_id": first + np.arange(BLOCK), "birth_date": days(born), "claim_date": days(claim)}
            rows = {name: each.repeat(LENGTH) for name, each in own.items()} | {
                "year": years.ravel(),
                "earnings": earnings.ravel(),
            }
            pyarrow.csv.write_csv(pa.table(rows), stream, pyarrow.csv.WriteOptions(include_header=not first))
    ((seconds, megabytes),) = measure(
        1, [sys.executable, "-m", "sojourn", "pension", "oasdi", path, "--out", Path(scratch, "out.csv")]
    )
    print(f"The command, on {path.stat().st_size / 1e6:,.0f} MB of CSV: {seconds:.1f} s, {megabytes:.0f} MB")

born, claim, years, earnings = map(np.concatenate, zip(*map(drawn, range(0, PEOPLE, BLOCK)), strict=True))
people = pd.DataFrame({"birth_date": days(born).astype(float), "claim_date": days(claim).astype(float)})
histories = Histories(np.arange(PEOPLE + 1) * LENGTH, (years - YEARS[0]).astype(np.int16).ravel(), earnings.ravel())
ours, table = best_of(3, lambda: benefits(people, ClaimDates.of(people), histories, UsSeries.extended()))
plain, differing = 0.0, 0
for first in range(0, PEOPLE, BLOCK):
    rows = zip(*(each[first : first + BLOCK].tolist() for each in (born, claim, years, earnings)), strict=True)
    cases, start = [(a, b, 1, dict(zip(c, d, strict=True))) for a, b, c, d in rows], time.perf_counter()
    results = [plain_benefit(*case) for case in cases]
    plain += time.perf_counter() - start
    differing += (table.iloc[first : first + BLOCK, :3].to_numpy() != results).any(axis=1).sum()
print(
    f"In memory: Sojourn {ours:.2f} s, plain loop {plain:.1f} s, {plain / ours:.0f} times faster; {differing} results "
    "differ"
)
