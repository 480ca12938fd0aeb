"""The report of `sojourn bundle diff`."""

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
from sojourn.reports.document.wording import SYNTHETIC
from sojourn.reports.shared.sections import MONEY, notice_blocks
from sojourn.simulation.diff.pricing import ENDS, Diff

_WORDS = {
    "reserve": ("Reserves", "Provisions"),
    "claims_not_valued": ("Claims not valued", "Sinistres non évalués"),
    "dbo": ("DBO", "DBO"),
    "service_cost": ("Service cost", "Coût des services"),
    "pensions": ("Pensions to the horizon", "Pensions jusqu'à l'horizon"),
    "contributions": ("Contributions to the horizon", "Cotisations jusqu'à l'horizon"),
    "old": ("Old", "Avant"),
    "new": ("New", "Après"),
    "total": ("Total change", "Variation totale"),
    "law": ("Laws", "Lois"),
    "data": ("Data", "Données"),
    "setting": ("Settings", "Paramètres"),
    "software": ("Software", "Logiciels"),
    "same": ("same", "identique"),
    "changed": ("changed", "modifié"),
    "added": ("added", "ajouté"),
    "removed": ("removed", "retiré"),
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
    return Phrase(*_WORDS[key]) if key in _WORDS else key


def worth_lines(result: Diff) -> Iterator[Phrase]:
    for measure, rows in result.worth.groupby("measure", sort=False):
        amounts = rows.set_index("line")["amount"]
        steps = [
            _step(row.line, row.amount, row.new_family)
            for row in rows.itertuples()
            if row.line not in ENDS and row.amount
        ]
        yield Phrase(
            "{name}: from {old:,.0f} to {new:,.0f} ({steps})",
            "{name} : de {old:,.0f} à {new:,.0f} ({steps})",
            name=_word(measure),
            steps=steps or Phrase("no change", "sans changement"),
            **amounts[["old", "new"]],
        )


def _step(law: str, amount: float, new_family: float) -> Phrase:
    if not new_family or np.isnan(new_family):
        return Phrase("{law} {n:+,.0f}", "{law} {n:+,.0f}", law=law, n=amount)
    return Phrase(
        "{law} {n:+,.0f} of which {family:+,.0f} from its new family",
        "{law} {n:+,.0f} dont {family:+,.0f} dus à sa nouvelle famille",
        law=law,
        n=amount,
        family=new_family,
    )


def changes_report(result: Diff, old: Bundle, new: Bundle, notices: Sequence[Notice], synthetic: bool) -> Document:
    labels = [provenance_of(each).label or each.digest[:12] for each in (old, new)]
    digests = Facts(
        [
            (Phrase("SHA-256, {which}", "SHA-256, {which}", which=label), each.digest)
            for label, each in zip(labels, (old, new), strict=True)
        ]
    )
    worth = [block for measure, rows in result.worth.groupby("measure", sort=False) for block in _worth(measure, rows)]
    first = [*([Paragraph(_METHOD, quiet=True), *worth] if worth else []), *notice_blocks(notices)]
    tables = [
        _changes(kind, rows)
        for kind in ("law", "data", "setting", "software")
        if len(rows := result.changes[result.changes["kind"] == kind])
    ]
    sections = [
        *[Section(Phrase("What the change is worth", "L'effet du changement"), first)] * bool(first),
        Section(Phrase("What changed", "Ce qui a changé"), [*tables, digests]),
    ]
    return Document(
        Phrase("From one bundle to the next", "D'un bundle au suivant"),
        " → ".join(labels),
        SYNTHETIC if synthetic else None,
        sections,
    )


def _worth(measure: str, rows: pd.DataFrame) -> list[Block]:
    shown = rows.assign(
        line=[Total(_word(line)) if line in ENDS else line for line in rows["line"]],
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
    table = Table.of(_word(measure), shown, columns)
    steps = rows[~rows["line"].isin(ENDS)]
    if measure not in ("dbo", "pensions") or np.count_nonzero(steps["share"].fillna(0)) < 2:
        return [table]
    ends, places = steps["share"].cumsum().to_numpy(), np.arange(len(steps) + 1)
    series = [
        Series(None, ends, places[:-1], "steps", 5, (ends - steps["share"].to_numpy(), ends)),
        Series(None, ends[-1:], places[-1:], "steps", 0),
    ]
    panel = Panel(_word(measure), "", series, x_scale="percent", y_names=[*steps["line"], _word("total")])
    return [table, Chart(Phrase("The change, law by law.", "La variation, loi par loi."), [panel])]


def _changes(kind: str, rows: pd.DataFrame) -> Table:
    columns = {
        "name": Column(""),
        "status": Column(Phrase("Status", "État")),
        "old": Column(_word("old")),
        "new": Column(_word("new")),
    }
    columns |= (
        {"largest_gap": Column(Phrase("Largest gap at the probes", "Plus grand écart aux sondes"), ".4f")}
        if kind == "law"
        else {}
    )
    return Table.of(_word(kind), rows.assign(status=rows["status"].map(_word)), columns)
