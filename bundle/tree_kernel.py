"""The compiled walk through flat trees. It is imported only when a tree is evaluated."""

import numba
import numpy as np

from sojourn.bundle.tree_nodes import COLUMN, LEFT, MISSING, RIGHT

_BLOCK = 512
# Up to this many nodes, trying each on a whole block in vector instructions beats following each row's own path.
_SMALL = 160


@numba.njit(cache=True, parallel=True)
def sum_of_leaves(columns: np.ndarray, roots: np.ndarray, links: np.ndarray, numbers: np.ndarray) -> np.ndarray:
    """For each row, the sum over the trees of the value of the leaf that it reaches.

    `columns[covariate, row]` are the rows' values. `links[node]` gives a node's column and children, and
    `numbers[node]` its threshold, or its value on a leaf. Rows go in blocks, so that each tree stays in the cache.

    From a tree's root, a row goes left if its value is at most the threshold, right if it is above, and to a third
    child if it is missing. A leaf has the column −1.
    """
    totals = np.zeros(columns.shape[1])
    for block in numba.prange((len(totals) + _BLOCK - 1) // _BLOCK):
        rows = slice(block * _BLOCK, (block + 1) * _BLOCK)
        _add_leaves(np.ascontiguousarray(columns[:, rows]), roots, links, numbers, totals[rows])
    return totals


@numba.njit(cache=True)
def _add_leaves(
    columns: np.ndarray, roots: np.ndarray, links: np.ndarray, numbers: np.ndarray, totals: np.ndarray
) -> None:
    """Add to the total of each row of one block the value of the leaf that it reaches in each tree.

    A tree's nodes run from its root to the next root. `links[node]` holds the covariate that a node tests, or −1 on a
    leaf, then its three children. `numbers[node]` is its threshold, or its value on a leaf. With x =
    `columns[covariate, row]`, a row goes

        left if x ≤ threshold,  right if x > threshold,  to the third child if x is missing

    A tree of up to 160 nodes is walked node by node for all rows at once, which is quicker and reaches the same leaves.
    """
    reached = np.empty(len(totals), dtype=np.int32)
    for tree, root in enumerate(roots):
        end = roots[tree + 1] if tree + 1 < len(roots) else len(numbers)
        reached.fill(root)
        if end - root <= _SMALL:
            # A child follows its parent, so one pass over the nodes takes every row to its leaf.
            for node in range(root, end):
                if links[node, COLUMN] >= 0:
                    _split(columns[links[node, COLUMN]], reached, np.int32(node), links[node], numbers[node])
        else:
            for row in range(len(reached)):
                node = root
                while links[node, COLUMN] >= 0:
                    node = links[node, _side(columns[links[node, COLUMN], row], numbers[node])]
                reached[row] = node
        for row in range(len(reached)):
            # An unsigned index spares the test for a negative one.
            totals[row] += numbers[np.uint32(reached[row])]


@numba.njit(cache=True, inline="always")
def _side(value: float, threshold: float) -> int:
    side = RIGHT if value > threshold else LEFT
    return MISSING if np.isnan(value) else side


@numba.njit(cache=True)
def _split(values: np.ndarray, reached: np.ndarray, node: np.int32, link: np.ndarray, threshold: float) -> None:
    """Move the rows that have reached this node on to one of its children, which `link` holds.

        child = left if value ≤ threshold,  right if value > threshold,  missing if the value is NaN

    `reached[row]` is the node that each row is at, and is changed in place.
    """
    # Values are in single precision, so the threshold may be too, if it is rounded down.
    limit = np.float32(threshold)
    if limit > threshold:
        limit = np.nextafter(limit, np.float32(-np.inf))
    left = link[LEFT]
    right = link[RIGHT]
    missing = link[MISSING]
    for row in range(len(reached)):
        value = values[row]
        here = reached[row]
        # A missing value is neither above the limit nor at or below it.
        child = right if value > limit else missing
        child = left if value <= limit else child
        # A child follows its parent, so the maximum leaves the other rows where they are. Written as an `if`, this
        # would be a masked store, which is slow.
        reached[row] = max(here, child if here == node else np.int32(0))
