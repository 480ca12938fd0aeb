"""`diff`: what changed from one bundle to another, and what each law's change is worth. See docs/refit.md."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.bundle.comparing import changed_uses, changes_table
from sojourn.common.errors import InputError
from sojourn.common.law_names import law_title
from sojourn.common.notices import Notice, Progress, warning_texts
from sojourn.common.plotting import Plot, Splits, bars
from sojourn.common.results import Result
from sojourn.simulation.diff import messages
from sojourn.simulation.diff.measures import CLAIMS_NOT_VALUED, Measure
from sojourn.simulation.diff.steps import Comparison, Replacement, replacements

# The lines of worth.csv that are not the change of one law.
SUMMARY_LINES = ("old", "total", "new")


@dataclass(frozen=True, eq=False)
class Diff(Result):
    """The result of `diff`.

    Attributes:
        changes: changes.csv: a row for each law, and for each input, setting or library that differs.
        worth: worth.csv. Each `measure`, such as the DBO, has a `line` for its old amount, for each law's change, for
            their total, and for its new amount. `share` is the `amount` over the old one. The change of a workforce
            law is also split into the effect of `new_data` and that of a `new_family` of model.
        warnings: What could not be priced, and why.
    """

    changes: pd.DataFrame = field(repr=False)
    worth: pd.DataFrame = field(repr=False)
    warnings: tuple[str, ...]

    @property
    def tables(self) -> dict[str, pd.DataFrame]:
        return {"changes": self.changes, "worth": self.worth}

    def _shown(self) -> pd.DataFrame:
        return self.changes if self.worth.empty else self.worth

    def _drawn(self) -> Plot:
        if self.worth.empty:
            return Plot("Largest gap", self.changes.query("kind == 'law'").set_index("name")[["largest_gap"]])
        laws = self.worth[~self.worth["line"].isin(SUMMARY_LINES)]
        return Plot("Change, over the old amount", laws.pivot(index="line", columns="measure", values="share"))

    def _splits(self) -> Splits:
        if self.worth.empty:
            return {"law": self._by_law}
        return {"law": self._by_law, "measure": self._by_measure}

    def _by_law(self) -> Plot:
        title, figures = self._drawn()
        return bars(title, figures.rename(index=lambda name: str(law_title(name))).rename_axis("law"))

    def _by_measure(self) -> Plot:
        title, figures = self._by_law()
        return bars(title, figures.T)


class DiffRun(NamedTuple):
    """The result, its warnings in both languages, the bundles that were compared, and each amount's currency."""

    result: Diff
    notices: list[Notice]
    old: Bundle
    new: Bundle
    currencies: Mapping[str, str]


class _Line(NamedTuple):
    """One line of a measure in worth.csv. The two parts of its amount are NaN where it is not split."""

    line: str
    amount: float
    new_data: float = np.nan
    new_family: float = np.nan


def diff_with(
    old: Bundle, new: Bundle, measures: Sequence[Measure], progress: Progress, lenient: bool = False
) -> DiffRun:
    """Compare two bundles of laws, and price their difference on each measure.

    A measure values fixed records under a bundle: it gives amounts such as a reserve or a DBO. The old laws are
    replaced by the new ones, one after another. With A(k) an amount once the first k laws are the new ones:

        change of law k = A(k) − A(k − 1)
        total           = amount under the new bundle − amount under the old one = Σ of the changes
        share           = change / amount under the old bundle

    A new law that cannot work beside the old ones is priced together with the next that has changed.

    If `lenient`, records that cannot be valued under both bundles give a warning in place of an error.
    """
    changed = changed_uses(old, new)
    lines_by_amount: list[tuple[str, list[_Line]]] = []
    notices = []
    currencies: dict[str, str] = {}
    for measure in measures:
        try:
            steps = list(replacements(Comparison(old=old, new=new, changed=changed, measure=measure), progress))
        except InputError as error:
            if not lenient and error.code not in messages.NOTHING_TO_PRICE:
                raise
            notices.append(messages.not_priced(measure.command, error))
            continue
        lines_by_amount += [(name, _lines(name, steps)) for name in _amounts_to_show(steps)]
        currencies |= dict.fromkeys(steps[0].amounts, measure.currency(new))
        notices += measure.notices
        notices += [messages.family_not_split(step.name) for step in steps if step.unsplit]

    result = Diff(changes_table(old, new), _worth_table(lines_by_amount), warning_texts(notices))
    synthetic = provenance_of(old).synthetic or provenance_of(new).synthetic
    return DiffRun(result._labelled(synthetic), notices, old, new, currencies)


def _amounts_to_show(steps: Sequence[Replacement]) -> list[str]:
    """The names of the measure's amounts. The count of claims not valued is shown only if there ever is one."""
    names = list(steps[0].amounts)
    if CLAIMS_NOT_VALUED in names and not any(step.amounts[CLAIMS_NOT_VALUED] for step in steps):
        names.remove(CLAIMS_NOT_VALUED)
    return names


def _lines(name: str, steps: Sequence[Replacement]) -> list[_Line]:
    """The old amount of this name, the change that each law brings, their total, and the new amount.

        change of a law = the amount after its step − the amount before it
        new data        = change − effect of the new family

    The total is split only if every law's change is.

    `steps[0]` holds the amounts under the old laws, and each later step replaces one law, or several that cannot work
    apart. A family is a kind of model, such as a GLM. Its effect is the amount under the new family less that under the
    old, both fitted on the same data. It is 0 for a workforce law that keeps its family. It is NaN for the laws of
    other fits, and where it could not be measured.
    """
    laws = []
    for previous, step in pairwise(steps):
        change = step.amounts[name] - previous.amounts[name]
        new_family = np.nan if step.family_effect is None else step.family_effect[name]
        laws.append(_Line(step.name, change, new_data=change - new_family, new_family=new_family))

    old_amount = steps[0].amounts[name]
    new_amount = steps[-1].amounts[name]
    total = _Line(
        "total",
        new_amount - old_amount,
        new_data=sum(law.new_data for law in laws),
        new_family=sum(law.new_family for law in laws),
    )
    return [_Line("old", old_amount), *laws, total, _Line("new", new_amount)]


def _worth_table(lines_by_amount: Sequence[tuple[str, list[_Line]]]) -> pd.DataFrame:
    """worth.csv, in which each line is also given as a share of the old amount."""
    rows = []
    for name, lines in lines_by_amount:
        old_amount = lines[0].amount
        for line in lines:
            share = line.amount / old_amount if old_amount != 0 else np.nan
            rows.append((name, line.line, line.amount, share, line.new_data, line.new_family))
    figures = ["amount", "share", "new_data", "new_family"]
    return pd.DataFrame(rows, columns=["measure", "line", *figures]).astype(dict.fromkeys(figures, float))
