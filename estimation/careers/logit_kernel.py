"""The compiled sums of a logit. They are imported only for a large one."""

import numba
import numpy as np

# So few records at a time stay in the processor's fastest cache.
_RECORDS_A_BLOCK = 256
# exp() overflows a little above this.
_LARGEST_EXPONENT = 700.0


@numba.njit(cache=True, nogil=True, error_model="numpy", fastmath={"reassoc", "contract"})
def score_and_information(
    design: np.ndarray, y: np.ndarray, beta: np.ndarray, first: int, end: int
) -> tuple[np.ndarray, np.ndarray]:
    """The score and the information of the records from `first` up to `end`. With x = design[:, record]:

        p = 1 / (1 + exp(−β·x))
        score[j] = Σ x[j] × (y − p)
        information[j, k] = Σ x[j] × p (1 − p) × x[k]

    The innermost loops run along one regressor, so that the processor takes several records at once.
    """
    size = len(beta)
    score = np.zeros(size)
    information = np.zeros((size, size))
    log_odds = np.empty(_RECORDS_A_BLOCK)
    residuals = np.empty(_RECORDS_A_BLOCK)
    variances = np.empty(_RECORDS_A_BLOCK)
    weighted = np.empty(_RECORDS_A_BLOCK)
    for start in range(first, end, _RECORDS_A_BLOCK):
        count = min(_RECORDS_A_BLOCK, end - start)

        log_odds.fill(0)
        for j in range(size):
            regressor = design[j, start : start + count]
            coefficient = beta[j]
            for record in range(count):
                log_odds[record] += coefficient * regressor[record]

        for record in range(count):
            chance = 1 / (1 + np.exp(min(-log_odds[record], _LARGEST_EXPONENT)))
            residuals[record] = y[start + record] - chance
            variances[record] = chance * (1 - chance)

        for j in range(size):
            regressor = design[j, start : start + count]
            total = 0.0
            for record in range(count):
                weighted[record] = regressor[record] * variances[record]
                total += regressor[record] * residuals[record]
            score[j] += total
            for k in range(j + 1):
                other_regressor = design[k, start : start + count]
                total = 0.0
                for record in range(count):
                    total += weighted[record] * other_regressor[record]
                information[j, k] += total
                information[k, j] = information[j, k]
    return score, information
