"""What a change of laws is worth, in words and as a waterfall. The index page draws it too."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle
from sojourn.bundle.combining import uses_of
from sojourn.bundle.titles import title_of
from sojourn.common.law_names import law_title
from sojourn.common.phrases import Phrase, Text, joined, labelled
from sojourn.reports.document.model import Figure, Number, Panel, Series
from sojourn.simulation.diff.measures import CLAIMS_NOT_VALUED
from sojourn.simulation.diff.pricing import SUMMARY_LINES, DiffRun

MEASURES = {
    "reserve": Phrase("Claims reserve", "Provision pour sinistres"),
    CLAIMS_NOT_VALUED: Phrase("Claims not valued", "Sinistres non évalués"),
    "dbo": Phrase("Obligation (DBO)", "Engagement (DBO)"),
    "service_cost": Phrase("Service cost", "Coût des services rendus"),
    "pensions": Phrase("Pensions to the horizon", "Prestations cumulées"),
    "contributions": Phrase("Contributions to the horizon", "Cotisations cumulées"),
}
TOTAL_CHANGE = Phrase("Total change", "Variation totale")
_OTHER_LAWS = Phrase("Other laws", "Autres lois")
_MOST_LAWS_IN_A_HEADLINE = 3
# Places in the palette.
_RISE_COLOUR = 4
_FALL_COLOUR = 5
_TOTAL_COLOUR = 0


class LawChange(NamedTuple):
    """What one law adds to an amount, and the part of that which its new family brings, or NaN."""

    title: Text
    amount: float
    new_family: float = np.nan


class Priced(NamedTuple):
    """One measure of worth.csv: the same records under the old laws and under the new."""

    measure: str
    old: float
    new: float
    laws: list[LawChange]

    @property
    def title(self) -> Text:
        return MEASURES.get(self.measure, self.measure)

    @property
    def is_money(self) -> bool:
        return self.measure != CLAIMS_NOT_VALUED

    def moving_laws(self, most: int | None = None) -> list[LawChange]:
        """The laws that change the amount, in their order. Past the `most` largest, two or more are taken as one."""
        moving = [law for law in self.laws if law.amount != 0]
        if most is None or len(moving) <= most + 1:
            return moving
        by_size = sorted(moving, key=lambda law: -abs(law.amount))
        others = LawChange(_OTHER_LAWS, sum(law.amount for law in by_size[most:]))
        return [*(law for law in moving if law in by_size[:most]), others]


def title_in(bundles: Sequence[Bundle | None], use: str) -> Text:
    """A law, as the first of these bundles that has it calls it: only the civil service has positions."""
    for bundle in bundles:
        if bundle is not None and use in uses_of(bundle):
            return title_of(bundle, use)
    return law_title(use)


def priced_in(worth: pd.DataFrame, bundles: Sequence[Bundle | None]) -> dict[str, Priced]:
    """Each measure of worth.csv, by its name. Laws that cannot work apart share a line, and `bundles` name them."""
    priced = {}
    for measure, rows in worth.groupby("measure", sort=False):
        amounts = rows.set_index("line")["amount"]
        laws = []
        for row in rows[~rows["line"].isin(SUMMARY_LINES)].itertuples():
            titles = [title_in(bundles, use) for use in row.line.split(" + ")]
            laws.append(LawChange(joined(*titles, between=" + "), row.amount, row.new_family))
        priced[measure] = Priced(measure, amounts["old"], amounts["new"], laws)
    return priced


def worth_lines(run: DiffRun) -> Iterator[Phrase]:
    """One headline for each measure: its old and new amounts, and what the laws that move it most bring."""
    for priced in priced_in(run.result.worth, [run.new, run.old]).values():
        steps = [_in_words(law) for law in priced.moving_laws(_MOST_LAWS_IN_A_HEADLINE)]
        yield Phrase(
            "{name}: from {old:,.0f} to {new:,.0f} ({steps})",
            "{name} : de {old:,.0f} à {new:,.0f} ({steps})",
            name=priced.title,
            old=priced.old,
            new=priced.new,
            steps=steps if steps else Phrase("no change", "sans changement"),
        )


def _in_words(law: LawChange) -> Phrase:
    if law.new_family == 0 or np.isnan(law.new_family):
        return Phrase("{law} {n:+,.0f}", "{law} {n:+,.0f}", law=law.title, n=law.amount)
    return Phrase(
        "{law} {n:+,.0f} of which {family:+,.0f} from its new model",
        "{law} {n:+,.0f} dont {family:+,.0f} dus au changement de modèle",
        law=law.title,
        n=law.amount,
        family=law.new_family,
    )


class Currencies(NamedTuple):
    """The currencies of the amounts on one page, by the name of each amount.

    If they differ, the page has none of its own, and each title states its amount's.
    """

    of: Mapping[str, str]

    @property
    def shared(self) -> str | None:
        found = set(self.of.values())
        return found.pop() if len(found) == 1 else None

    def titled(self, name: str, title: Text) -> Text:
        if self.shared or name not in self.of:
            return title
        return Phrase("{title}, in {currency}", "{title}, en {currency}", title=title, currency=self.of[name])

    def stated(self, name: str, figure: Figure) -> Figure:
        """A `Number` takes no sign from the page, even if its signer gives it a currency."""
        if self.shared or isinstance(figure.value, Number):
            return figure
        return replace(figure, title=self.titled(name, figure.title), value=Number(figure.value, "spoken"))


def waterfall(priced: Priced, currencies: Currencies, most_laws: int | None = None) -> Panel:
    """A bar for each law that moves the amount, which starts where the one before ends; then a bar for the total.

    Only the changes are drawn, as shares of the old amount, since they may be a thousandth of it. The title gives the
    amount itself, and each bar is labelled in money.
    """
    laws = priced.moving_laws(most_laws)
    changes = np.array([law.amount for law in laws])
    scale = abs(priced.old) or 1.0
    ends = changes.cumsum() / scale
    starts = ends - changes / scale
    series = []
    for colour, is_drawn in ((_RISE_COLOUR, changes > 0), (_FALL_COLOUR, changes < 0)):
        if is_drawn.any():
            labels = [Number(change, "+spoken") for change in changes[is_drawn]]
            band = (starts[is_drawn], ends[is_drawn])
            series.append(Series(None, ends[is_drawn], np.flatnonzero(is_drawn), "steps", colour, band, labels))
    names = [law.title for law in laws]
    if len(laws) > 1:
        total = [Number(priced.new - priced.old, "+spoken")]
        series.append(Series(None, ends[-1:], np.array([len(laws)]), "steps", _TOTAL_COLOUR, bar_labels=total))
        names.append(TOTAL_CHANGE)
    title = labelled(currencies.titled(priced.measure, priced.title), _change_in_words(priced))
    return Panel(title, "", series, x_scale="percent" if priced.old else "number", y_names=names)


def _change_in_words(priced: Priced) -> Phrase:
    """The old amount is not repeated: rounded, it would often read the same as the new."""
    if not priced.old:
        return Phrase("from 0 to {new:spoken}", "de 0 à {new:spoken}", new=priced.new)
    return Phrase(
        "{share:+.2%}, to {new:spoken} under the new laws",
        "{share:+.2%}, soit {new:spoken} avec les nouvelles lois",
        share=(priced.new - priced.old) / abs(priced.old),
        new=priced.new,
    )
