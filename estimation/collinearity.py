"""Which columns of a regression carry information of their own."""

import numpy as np


def independent_columns(gram: np.ndarray, thresholds: np.ndarray | float) -> np.ndarray:
    """Whether each column holds something that the columns kept before it do not.

    `gram` is X'X, or an information matrix. Columns are taken in order. One is kept if its residual sum of squares,
    after regression on those kept so far, is above its threshold. It is then swept out of all the others:

        residual ← residual − residual[:, j] residual[j, :] / residual[j, j]

    A pivoted QR would find as many columns, but not the same ones. The order matters, because users list first the
    terms that they want to keep.
    """
    thresholds = np.broadcast_to(thresholds, len(gram))
    residual = gram.copy()
    kept = np.zeros(len(gram), dtype=bool)
    for column in range(len(gram)):
        if residual[column, column] > thresholds[column]:
            kept[column] = True
            residual -= np.outer(residual[:, column], residual[column]) / residual[column, column]
    return kept
