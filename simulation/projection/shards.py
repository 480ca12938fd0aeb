"""Cutting each replication into shards: blocks of people that are projected apart, and then added up.

The shards depend on the inputs alone, so the results are the same however many workers share them.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from sojourn.settings.projection import Scenario
from sojourn.simulation.careers.draws import salted, uniform
from sojourn.simulation.projection.inputs import Inputs
from sojourn.simulation.projection.messages import running as messages

SHARD_SIZE = 8192
FileKind = Literal["members", "pensioners"]


@dataclass(frozen=True, eq=False)
class FileShard:
    """Some of the `people` of the file of members or of pensioners, in one replication."""

    replication: int
    kind: FileKind
    people: pd.DataFrame


@dataclass(frozen=True, eq=False)
class EntrantShard:
    """Some entrants who are yet to be drawn, each known by their year of entry and their number within that year."""

    replication: int
    years: np.ndarray
    numbers: np.ndarray


Shard = FileShard | EntrantShard


def shards_of(inputs: Inputs) -> Iterator[Shard]:
    """The blocks of at most 8,192 people to simulate: for each replication, members, then pensioners, then entrants.

    Members and pensioners are a sample of their file, reweighted to its total. With n simulated entrants a year, the
    entrant of rank r, counted from 0, has:

        year of entry          = start + 1 + r // n
        number within the year = r mod n
    """
    scenario = inputs.scenario
    for replication in range(scenario.replications):
        yield from _file_shards(inputs.population.members, "members", scenario, replication)
        if inputs.pensioners is not None:
            yield from _file_shards(inputs.pensioners, "pensioners", scenario, replication)
        for first in range(0, inputs.simulated_entrants, SHARD_SIZE):
            ranks = np.arange(first, min(first + SHARD_SIZE, inputs.simulated_entrants))
            years_later, numbers = np.divmod(ranks, inputs.entrants_a_year)
            yield EntrantShard(replication, scenario.start + 1 + years_later, numbers)


def _file_shards(people: pd.DataFrame, kind: FileKind, scenario: Scenario, replication: int) -> Iterator[FileShard]:
    """A sample of a file, in which each person is kept with the probability `sample`. It keeps the file's total weight:

        weight in the sample = weight × total weight of the file / total weight of those who are kept

    A person is kept if their uniform draw, which their key, the seed and the replication fix, is under `sample`. Those
    who are kept come out in order of birth, in blocks of at most 8,192. See docs/projection.md.
    """
    if people.empty:
        return
    keys = people["_key"].to_numpy()
    weights = people["_weight"].to_numpy()
    kept = np.flatnonzero(uniform(salted(keys, scenario.seed, replication), "sample") < scenario.sample)
    if not weights[kept].any():
        raise messages.empty_sample(scenario.sample, kind)
    scale = weights.sum() / weights[kept].sum()

    # People of an age go together, since a shard takes the time and memory of its longest career.
    by_age = kept[np.lexsort((keys[kept], people["birth_month"].to_numpy()[kept]))]
    for first in range(0, len(by_age), SHARD_SIZE):
        block = people.iloc[by_age[first : first + SHARD_SIZE]].reset_index(drop=True)
        yield FileShard(replication, kind, block.assign(_weight=block["_weight"] * scale))
