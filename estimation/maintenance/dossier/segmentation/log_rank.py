"""The log-rank test, with delayed entry and strata."""

from collections.abc import Sequence

import numpy as np

from sojourn.estimation.maintenance.dossier.chi_square import ChiSquare, score_test
from sojourn.estimation.maintenance.dossier.segmentation.profiles import Stratum


def log_rank(strata: Sequence[Stratum]) -> ChiSquare:
    """Test whether groups of claims have the same exit rates. Each column of the design marks one group.

    On a day with n claims at risk and d exits, let p(g) be the share of group g among those at risk. Summed over days
    and strata, with the hypergeometric variance:

        U(g)    = Σ (exits of g − d × p(g))
        V(g, g) = Σ d (n − d) / (n − 1) × p(g) (1 − p(g))
        V(g, h) = − Σ d (n − d) / (n − 1) × p(g) p(h),   for two different groups
        χ²      = U' V⁻¹ U

    See docs/dossier.md.
    """
    groups = strata[0].design.shape[1]
    excess_exits = np.zeros(groups)
    variance = np.zeros((groups, groups))
    for stratum in strata:
        at_risk = stratum.at_risk.sum(axis=0)
        exits = stratum.exits.sum(axis=0)
        # This is p, as [group, day].
        shares = stratum.design.T @ stratum.at_risk / at_risk
        actual = stratum.design.T @ stratum.exits.sum(axis=1)
        expected = shares @ exits
        excess_exits += actual - expected
        # A day with a single claim at risk compares nothing.
        day_variance = np.divide(exits * (at_risk - exits), at_risk - 1, out=np.zeros(len(exits)), where=at_risk > 1)
        variance += np.diag(shares @ day_variance) - (shares * day_variance) @ shares.T
    return score_test(excess_exits, variance)
