"""Symmetric matrices whose entries are zero away from the diagonal, in LAPACK's upper band storage.

In that storage, the last row is the diagonal, and the row that is k above it is the k-th diagonal above the main one.
"""

import numpy as np
from scipy import linalg, sparse

# Smaller blocks would spend their time in Python, and not in LAPACK.
_SMALLEST_BLOCK = 32


def upper_bands(matrix: sparse.sparray, width: int) -> np.ndarray:
    """The diagonal of a matrix, and the `width` diagonals above it."""
    diagonals = [np.pad(matrix.diagonal(offset), (offset, 0)) for offset in range(width, -1, -1)]
    return np.array(diagonals, order="F")


def inverse_diagonal(cholesky: np.ndarray) -> np.ndarray:
    """The diagonal of Σ = (UᵀU)⁻¹, from the banded Cholesky factor U, without forming the rest of Σ.

    Cut into blocks as wide as its band, U has only blocks D(i) on its diagonal and B(i) just above. Takahashi's
    recursion then gives the diagonal blocks of Σ from the last to the first:

        Σ(i) = D(i)⁻¹ D(i)⁻ᵀ + L Σ(i + 1) Lᵀ,   where L = D(i)⁻¹ B(i)

    `cholesky` is U in LAPACK's band storage: its last row is the diagonal, and the row k above that is the k-th
    diagonal above the main one.
    """
    width = len(cholesky) - 1
    size = cholesky.shape[1]
    upper = sparse.dia_array((cholesky, np.arange(width, -1, -1)), shape=(size, size)).tocsr()
    block_size = max(width, _SMALLEST_BLOCK)
    diagonal = np.empty(size)
    covariance = np.empty((0, 0))
    for start in reversed(range(0, size, block_size)):
        stop = min(start + block_size, size)
        rows = stop - start
        both_blocks = upper[start:stop, start : stop + len(covariance)].toarray()
        inverse = linalg.solve_triangular(both_blocks[:, :rows], np.eye(rows))
        link = inverse @ both_blocks[:, rows:]
        covariance = inverse @ inverse.T + link @ covariance @ link.T
        diagonal[start:stop] = np.diag(covariance)
    return diagonal
