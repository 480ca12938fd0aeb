"""Warnings about last year's inputs, and about what does not fit between them and this year's."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from sojourn.common.notices import Notice
from sojourn.records.census.staff import Census, Staff
from sojourn.settings.ias19_basis import Accounts
from sojourn.simulation.ias19.basis.loading import LoadedBasis
from sojourn.simulation.ias19.checks.inputs import input_notices
from sojourn.simulation.ias19.messages import roll_forward as messages
from sojourn.simulation.ias19.roll_forward import RollForward
from sojourn.simulation.ias19.year.valuations import YearEnd

# A gain or a loss on the assets beyond this share of them is more likely a missing flow.
_LARGEST_RETURN = 0.25
# In units of currency: the accounts may round what the fund paid.
_ROUNDING = 0.5
# The lesser warnings about last year's census that are passed on. The others would repeat this year's.
_WARNINGS_OF_THE_OPENING = ("rejected-rows", "opening-setting", "filter-value-absent", "filter-drops-empty-cells")


def opening_notices(start: YearEnd, of_the_closing: Sequence[Notice]) -> Iterator[Notice]:
    """Of the warnings about last year's census and basis, those that bear on the opening obligation.

    A finding that the closing gives word for word is left out. If its remedy differs, it is kept for the signer alone.
    """
    said_in_full = {str(notice) for notice in of_the_closing}
    findings = {str(notice.text) for notice in of_the_closing}
    for notice in (*start.census.notices, *input_notices(start.census, start.basis)):
        bears_on_it = notice.level == "serious" or notice.code in _WARNINGS_OF_THE_OPENING
        if bears_on_it and str(notice) not in said_in_full:
            is_new = str(notice.text) not in findings
            yield messages.at_the_opening(replace(notice, for_client=notice.for_client and is_new))


def year_notices(roll: RollForward, start: YearEnd, end: YearEnd) -> Iterator[Notice]:
    """Warn if both years have one census, if their plans differ, or if the year's cash cannot be right."""
    if _is_same_census(start.census, end.census):
        yield messages.same_census()

    old_scopes = _scopes(start.basis)
    new_scopes = _scopes(end.basis)
    changed = [plan for plan in new_scopes | old_scopes if new_scopes.get(plan) != old_scopes.get(plan)]
    if changed:
        yield messages.plans_differ(changed)

    yield from _cash_notices(roll, start.basis.basis.accounts, end.basis.basis.accounts)


def _is_same_census(opening: Census, closing: Census) -> bool:
    """Whether some row of a file is valued in both years. A file may have been copied under another name."""
    if opening.audit.sha256 != closing.audit.sha256:
        return False
    return bool(_rows_valued(opening.staff).isin(_rows_valued(closing.staff)).any())


def _rows_valued(staff: Staff) -> pd.MultiIndex:
    """The position of each person's sheet or file, the name of that sheet, and their line in it."""
    sheets = np.array([origin.partition("#")[2] for origin in staff.origins], dtype=object)
    return pd.MultiIndex.from_arrays([staff["origin"], sheets[staff["origin"]], staff["line"]])


def _scopes(loaded: LoadedBasis) -> dict[str, object]:
    """The companies and categories that each plan covers, by its name."""
    return {plan.name: (plan.terms.companies, plan.terms.categories) for plan in loaded.assumptions.plans}


def _cash_notices(roll: RollForward, opening: Accounts, closing: Accounts) -> Iterator[Notice]:
    """Warn if the fund's cash over the period cannot be right. All amounts are in currency.

        invested       = opening assets + contributions + assets transferred in, net
        implied return = closing assets + benefits paid by the fund − invested

    One warning is given if |implied return| > 25% × invested. Another is given if the fund paid over 0.50 more than all
    the benefits and settlements of the roll-forward.
    """
    invested = opening.assets + closing.contributions + closing.assets_transferred
    implied_return = closing.assets + closing.benefits_from_assets - invested
    if abs(implied_return) > _LARGEST_RETURN * invested:
        yield messages.odd_return(implied_return, invested)

    # Payments are negative in the ledger. Subtracting them from 0 avoids printing −0.
    all_paid = 0 - roll.ledger.loc[["benefits_paid", "settlement_payments"]].to_numpy().sum()
    if closing.benefits_from_assets > all_paid + _ROUNDING:
        yield messages.fund_paid_more(closing.benefits_from_assets, all_paid)
