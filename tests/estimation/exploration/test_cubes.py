"""No cell of a cube, and no total less its cells, describes under five people. They are counted again with pandas."""

from itertools import product

import numpy as np
import pandas as pd
import pytest

from sojourn.estimation.exploration.cubes import cubes_of
from sojourn.estimation.exploration.observations import Expectation, Observations, Variable


def observations_of(people, is_scored=None):
    """A row for each person, with an exposure of 1. The law expects 0.25 of each, and `event` is the outcome."""
    is_scored = np.ones(len(people), dtype=bool) if is_scored is None else np.asarray(is_scored)
    variables = []
    for name in people.columns.drop("event"):
        codes, levels = pd.factorize(people[name], sort=True)
        variables.append(Variable(name, list(levels), codes, is_lasting=True, is_segment=name == "segment"))
    return Observations(
        variables=variables,
        exposure=np.ones(len(people)),
        actual=people["event"].to_numpy(float),
        laws={"law": Expectation(is_scored, 0.25 * is_scored, 0.25**2 * is_scored)},
        headcount=lambda cell_of_row, cells: np.bincount(cell_of_row, minlength=cells),
    )


def frames_of(observations, **options):
    levels, cubes = cubes_of(observations, **options)
    frames = {}
    for cube in cubes:
        names = {name: np.array(levels[name])[codes] for name, codes in cube.codes.items()}
        frames[tuple(cube.codes)] = pd.DataFrame({**names, **cube.sums})
    return frames


@pytest.fixture(scope="module")
def people():
    random = np.random.default_rng(0)
    columns = {name: random.geometric(0.45, 3000).clip(max=9).astype(str) for name in ("segment", "a", "b", "c")}
    return pd.DataFrame(columns).assign(event=random.random(3000) < 0.2)


def test_no_small_group_is_shown_or_left_by_subtraction(people):
    frames = frames_of(observations_of(people))
    assert ("segment", "a", "b") in frames
    for names, frame in frames.items():
        true = people.groupby(list(names))["event"].agg(exposure="size", actual="sum")
        shown = frame.set_index(list(names))
        assert shown["exposure"].min() >= 5
        pd.testing.assert_frame_equal(shown, true.loc[shown.index], check_dtype=False)
    for coarse, fine in product(frames, repeat=2):
        if set(coarse) < set(fine):
            totals = frames[coarse].set_index(list(coarse))["exposure"]
            of_cells = frames[fine].groupby(list(coarse))["exposure"].sum()
            assert of_cells.index.isin(totals.index).all()
            assert not totals.sub(of_cells, fill_value=0).between(1, 4).any()


def test_a_tiny_segment_hides_nothing_of_the_others_and_is_not_named():
    people = pd.DataFrame({"segment": ["rare", *["usual"] * 12], "a": ["z", *"xy" * 6], "event": 1})
    levels, cubes = cubes_of(observations_of(people))
    assert levels == {"segment": ["usual"], "a": ["x", "y"]}
    assert [cube.sums["exposure"].tolist() for cube in cubes] == [[12], [6, 6]]
    assert not cubes[0].is_complete


def test_the_number_of_cells_is_bounded(people):
    many = people.assign(**{f"v{number}": np.roll(people["a"], number + 1) for number in range(25)})
    frames = frames_of(observations_of(many), most_cells=500)
    assert 400 < sum(len(frame) for names, frame in frames.items() if len(names) > 1) <= 500


@pytest.mark.parametrize(
    ("unscored", "exposure", "actual", "expected"),
    [
        # The ratio is that of the scored people: 5 / 2.5.
        (10, 10, 5, 2.5),
        # Two people's outcomes would show by subtraction. The ratio is still that of the other 18: 9 / 4.5.
        (2, 20, 10, 5.0),
        # Two people's outcomes would show as they are.
        (18, 0, 0, 0),
    ],
)
def test_a_law_that_scores_part_of_a_cell(unscored, exposure, actual, expected):
    people = pd.DataFrame({"event": [1, 0] * 10})
    (cube,) = cubes_of(observations_of(people, np.arange(20) >= unscored)).cubes
    law = cube.laws["law"]
    assert (law["exposure"], law["actual"], law["expected"]) == ([exposure], [actual], [expected])
