"""The categories that each employee may come to hold, and the promotions that lead from one to another.

Arrays about careers have a row a person. With a promotion law they have a column for each category; without one, a
single column, for the person's own. See docs/valuation.md.
"""

from dataclasses import dataclass, replace

import numpy as np

from sojourn.records.cells.text import Labels
from sojourn.records.census.staff import ACTIVE, Staff
from sojourn.records.tables.keys import Keys, comparable_form
from sojourn.simulation.ias19.basis.fitted_laws import FittedLaw
from sojourn.simulation.ias19.basis.matching import Matcher
from sojourn.simulation.ias19.messages import census as messages


@dataclass(frozen=True, eq=False)
class Ladder:
    """Where promotions lead. Each array has a row for the category of origin, and a column for the destination.

    Attributes:
        shares: Of the promotions from the origin, the share that lead to the destination.
        rises: The whole growth of pay in the year of that promotion; NaN if the fit could not tell.
        reachable: Whether any number of promotions, zero included, leads from the origin to the destination.
    """

    shares: np.ndarray
    rises: np.ndarray
    reachable: np.ndarray


@dataclass(frozen=True, eq=False)
class CategoryColumns:
    """What the columns of the arrays about careers stand for.

    Attributes:
        categories: The code of the category of each cell.
        possible: Whether the person may come to be employed in it. It is false throughout for a former employee.
        ladder: The promotions between them, if there is a promotion law.
    """

    categories: np.ndarray
    possible: np.ndarray
    ladder: Ladder | None


def current_categories(staff: Staff) -> np.ndarray:
    """The code of each person's category today, as one column. It is 0 for all if the census has no categories."""
    if "category" not in staff.labels:
        return np.zeros((len(staff), 1), dtype=int)
    return staff.labels["category"].codes[:, None]


def category_columns(staff: Staff, promotion: FittedLaw | None, matcher: Matcher) -> CategoryColumns:
    """A column for each category if there is a promotion law, and otherwise one for each person's own.

        with a promotion law:   categories[person, c] = c
                                possible[person, c]   = active, and 0 or more promotions lead from today's category to c
        without one:            categories[person, 0] = the code of today's category
                                possible[person, 0]   = active

    A code is the position of a category among those of the census.
    """
    is_active = (staff["status"] == ACTIVE)[:, None]
    if promotion is None:
        return CategoryColumns(categories=current_categories(staff), possible=is_active, ladder=None)
    if "category" not in staff.labels:
        raise messages.promotions_need_category(staff.file)
    labels = staff.labels["category"]
    ladder = _ladder(promotion, labels.names, matcher)
    count = len(labels.names)
    return CategoryColumns(
        categories=np.broadcast_to(np.arange(count), (len(staff), count)),
        possible=ladder.reachable[labels.codes] & is_active,
        ladder=ladder,
    )


def with_promotion_categories(staff: Staff, promotion: FittedLaw | None) -> Staff:
    """The same people, with a code for each category that a promotion leads to, even if nobody holds it today."""
    if not promotion or not promotion.moves or "category" not in staff.labels:
        return staff
    labels = staff.labels["category"]
    in_census = {comparable_form("category", name) for name in labels.names}
    destinations = dict.fromkeys(move.destination for move in promotion.moves.rows)
    new_names = [name for name in destinations if comparable_form("category", name) not in in_census]
    return replace(staff, labels={**staff.labels, "category": Labels(labels.codes, (*labels.names, *new_names))})


def _ladder(promotion: FittedLaw, categories: tuple[str, ...], matcher: Matcher) -> Ladder:
    """The law's moves between the categories of the census, as matrices by origin (rows) and destination (columns).

        share     = the part of the origin's promotions that lead to the destination, as fitted
        rise      = (1 + the fitted rise) × uplift − 1,  or NaN if none was fitted
        reachable = whether 0 or more promotions lead there

    A rise is the growth of pay in the year of the promotion. The uplift is (1 + the valuation's general level of pay
    rises) / (1 + the fit's). If either is unknown, it is 1 + inflation for rises net of prices, and otherwise 1. See
    docs/valuation.md.
    """
    count = len(categories)
    shares = np.zeros((count, count))
    rises = np.zeros((count, count))
    census_keys = Keys.of("category", categories, literal=True)
    law_categories = promotion.levels()["category"]
    if promotion.moves:
        uplift = promotion.uplift(promotion.moves)
        for row, category in enumerate(categories):
            name_in_law = _name_in_law(category, law_categories, matcher)
            for origin, destination, share, rise in promotion.moves.rows:
                if origin == name_in_law:
                    column = census_keys.find({"category": destination})[0]
                    shares[row, column] = share
                    rises[row, column] = np.nan if rise is None else (1 + rise) * uplift - 1
    within_one_promotion = np.eye(count, dtype=bool) | (shares > 0)
    # No path needs more promotions than there are categories.
    reachable = np.linalg.matrix_power(within_one_promotion, count)
    return Ladder(shares=shares, rises=rises, reachable=reachable)


def _name_in_law(category: str, law_categories: tuple[str, ...], matcher: Matcher) -> str | None:
    """How the law spells a category of the census, or else the basis's fallback; None if it knows neither."""
    keys = Keys.of("category", law_categories, literal=True)
    for name in (category, matcher.fallback.get("category", category)):
        found = keys.find({"category": name})
        if found:
            return law_categories[found[0]]
    return None
