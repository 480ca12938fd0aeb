"""The report of `sojourn bundle diff`, and its headlines."""

from collections.abc import Iterator, Sequence

import numpy as np
import pandas as pd

from sojourn.bundle.archive import Bundle, provenance_of
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import (
    Block,
    Chart,
    Column,
    Document,
    Facts,
    Panel,
    Paragraph,
    Section,
    Series,
    Table,
    Total,
)
from sojourn.reports.document.wording import SHORT_DIGEST, SYNTHETIC
from sojourn.reports.shared.sections import MONEY, notice_blocks
from sojourn.simulation.diff.pricing import SUMMARY_LINES, Diff

# The kinds of change, in the order of their tables.
_KINDS = ("law", "data", "setting", "software")
# Only the main amount of a valuation is drawn, and only if several laws move it.
_DRAWN_MEASURES = ("dbo", "pensions")
_FEWEST_LAWS_DRAWN = 2
# Places in the palette.
_LAW_COLOUR = 5
_TOTAL_COLOUR = 0
# The keys that changes.csv and worth.csv use, as the report calls them.
_WORDS = {
    "reserve": Phrase("Reserves", "Provisions"),
    "claims_not_valued": Phrase("Claims not valued", "Sinistres non évalués"),
    "dbo": Phrase("DBO", "DBO"),
    "service_cost": Phrase("Service cost", "Coût des services"),
    "pensions": Phrase("Pensions to the horizon", "Pensions jusqu'à l'horizon"),
    "contributions": Phrase("Contributions to the horizon", "Cotisations jusqu'à l'horizon"),
    "old": Phrase("Old", "Avant"),
    "new": Phrase("New", "Après"),
    "total": Phrase("Total change", "Variation totale"),
    "law": Phrase("Laws", "Lois"),
    "data": Phrase("Data", "Données"),
    "setting": Phrase("Settings", "Paramètres"),
    "software": Phrase("Software", "Logiciels"),
    "same": Phrase("same", "identique"),
    "changed": Phrase("changed", "modifié"),
    "added": Phrase("added", "ajouté"),
    "removed": Phrase("removed", "retiré"),
}
_METHOD = Phrase(
    "The same records are valued with the old laws, then with each law replaced in turn, in the order shown. The "
    "steps add up to the total; another order would share it a little differently. Pension flows are summed in "
    "constant prices, with the same draws.",
    "Les mêmes données sont évaluées avec les anciennes lois, puis en remplaçant chaque loi tour à tour, dans "
    "l'ordre indiqué. Les étapes totalisent la variation ; un autre ordre la répartirait un peu autrement. Les flux "
    "de retraite sont sommés en prix constants, à tirages identiques.",
)


def _word(key: str) -> Text:
    return _WORDS.get(key, key)


def worth_lines(result: Diff) -> Iterator[Phrase]:
    """One headline for each measure: its old and new amounts, and what each law that moves it brings."""
    for measure, rows in result.worth.groupby("measure", sort=False):
        amounts = rows.set_index("line")["amount"]
        moving_laws = _law_rows(rows).query("amount != 0")
        steps = [_law_change(row.line, row.amount, row.new_family) for row in moving_laws.itertuples()]
        yield Phrase(
            "{name}: from {old:,.0f} to {new:,.0f} ({steps})",
            "{name} : de {old:,.0f} à {new:,.0f} ({steps})",
            name=_word(measure),
            old=amounts["old"],
            new=amounts["new"],
            steps=steps if steps else Phrase("no change", "sans changement"),
        )


def _law_rows(rows: pd.DataFrame) -> pd.DataFrame:
    """The rows of worth.csv that are the change of one law."""
    return rows[~rows["line"].isin(SUMMARY_LINES)]


def _law_change(law: str, amount: float, new_family: float) -> Phrase:
    if new_family == 0 or np.isnan(new_family):
        return Phrase("{law} {n:+,.0f}", "{law} {n:+,.0f}", law=law, n=amount)
    return Phrase(
        "{law} {n:+,.0f} of which {family:+,.0f} from its new family",
        "{law} {n:+,.0f} dont {family:+,.0f} dus à sa nouvelle famille",
        law=law,
        n=amount,
        family=new_family,
    )


def changes_report(result: Diff, old: Bundle, new: Bundle, notices: Sequence[Notice], synthetic: bool) -> Document:
    """What the change is worth, if it was priced, then what changed."""
    worth_blocks: list[Block] = []
    if not result.worth.empty:
        worth_blocks.append(Paragraph(_METHOD, quiet=True))
    for measure, rows in result.worth.groupby("measure", sort=False):
        worth_blocks.append(_worth_table(measure, rows))
        laws = _law_rows(rows)
        if measure in _DRAWN_MEASURES and np.count_nonzero(laws["share"].fillna(0)) >= _FEWEST_LAWS_DRAWN:
            worth_blocks.append(_waterfall(measure, laws))
    worth_blocks += notice_blocks(notices)

    sections = []
    if worth_blocks:
        sections.append(Section(Phrase("What the change is worth", "L'effet du changement"), worth_blocks))
    sections.append(_changes_section(result.changes, old, new))
    return Document(
        title=Phrase("From one bundle to the next", "D'un bundle au suivant"),
        subtitle=f"{_label_of(old)} → {_label_of(new)}",
        banner=SYNTHETIC if synthetic else None,
        sections=sections,
    )


def _label_of(bundle: Bundle) -> str:
    label = provenance_of(bundle).label
    return label if label else bundle.digest[:SHORT_DIGEST]


def _worth_table(measure: str, rows: pd.DataFrame) -> Table:
    """One measure, from its old amount to its new one. Only the changes are also shown as shares."""
    shown = rows.assign(
        line=[Total(_word(line)) if line in SUMMARY_LINES else line for line in rows["line"]],
        share=rows["share"].mask(rows["line"].isin(["old", "new"])),
    )
    columns = {
        "line": Column(""),
        "amount": Column(Phrase("Amount", "Montant"), MONEY),
        "share": Column(Phrase("Change", "Variation"), "+.2%"),
    }
    if rows["new_family"].notna().any():
        columns["new_data"] = Column(Phrase("Of which new data", "Dont nouvelles données"), MONEY)
        columns["new_family"] = Column(Phrase("Of which new family", "Dont nouvelle famille"), MONEY)
    return Table.of(_word(measure), shown, columns)


def _waterfall(measure: str, laws: pd.DataFrame) -> Chart:
    """A bar for each law, which starts where the one before ends; then a bar for the total."""
    bar_ends = laws["share"].cumsum().to_numpy()
    bar_starts = bar_ends - laws["share"].to_numpy()
    law_bars = Series(
        label=None, x=bar_ends, y=np.arange(len(laws)), style="steps", colour=_LAW_COLOUR, band=(bar_starts, bar_ends)
    )
    total_bar = Series(label=None, x=bar_ends[-1:], y=np.array([len(laws)]), style="steps", colour=_TOTAL_COLOUR)
    names = [*laws["line"], _word("total")]
    panel = Panel(_word(measure), "", [law_bars, total_bar], x_scale="percent", y_names=names)
    return Chart(Phrase("The change, law by law.", "La variation, loi par loi."), [panel])


def _changes_section(changes: pd.DataFrame, old: Bundle, new: Bundle) -> Section:
    blocks: list[Block] = []
    for kind in _KINDS:
        rows = changes[changes["kind"] == kind]
        if not rows.empty:
            blocks.append(_changes_table(kind, rows))
    blocks.append(Facts([(f"SHA-256, {_label_of(bundle)}", bundle.digest) for bundle in (old, new)]))
    return Section(Phrase("What changed", "Ce qui a changé"), blocks)


def _changes_table(kind: str, rows: pd.DataFrame) -> Table:
    columns = {
        "name": Column(""),
        "status": Column(Phrase("Status", "État")),
        "old": Column(_word("old")),
        "new": Column(_word("new")),
    }
    if kind == "law":
        columns["largest_gap"] = Column(Phrase("Largest gap at the probes", "Plus grand écart aux sondes"), ".4f")
    return Table.of(_word(kind), rows.assign(status=rows["status"].map(_word)), columns)
