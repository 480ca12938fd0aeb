"""What a command says once its work is done: warnings, results, decisions, and where the rest is.

See docs/running.md.
"""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from sojourn.common.notices import Notice, without_repeats
from sojourn.common.phrases import Phrase, joined
from sojourn.workbench.output import accounts, console
from sojourn.workbench.output.entries import StepsOf, grouped_entries, is_routine
from sojourn.workbench.steps.task import Product

if TYPE_CHECKING:
    from sojourn.records.audit import Audit

WARNINGS_FILE = "warnings.csv"


def tell_product(product: Product, written: Sequence[str] = ()) -> None:
    """All that a single command prints of its product. `written` names the files that it has written, if any."""
    tell_doubts(product.notices)
    _show_work(product)
    tell_decisions(product.notices)
    tell_what_is_left(product.notices, next((name for name in written if name.endswith(WARNINGS_FILE)), None))


def tell_step_in_full(product: Product) -> None:
    """What a verbose run prints after each step."""
    console.tell_notices(product.notices)
    _show_work(product)


def tell_doubts(notices: Sequence[Notice], steps_of: StepsOf | None = None) -> None:
    """The warnings and the notes, which come before the results."""
    doubts = [notice for notice in notices if notice.level != "serious"]
    console.tell_notices([notice for notice in doubts if console.is_verbose() or not is_routine(notice)], steps_of)


def tell_decisions(notices: Sequence[Notice], steps_of: StepsOf | None = None) -> None:
    """The serious notices, which come after the results so as to be read last."""
    serious = [notice for notice in notices if notice.level == "serious"]
    if serious:
        console.tell(Phrase("To decide before signing:", "À trancher avant de signer :"))
        console.tell_notices(serious, steps_of)


def tell_what_is_left(notices: Sequence[Notice], listed_in: str | None) -> None:
    """Count the notices that were not printed in full, if there are any, and say where they are."""
    printed = grouped_entries([notice for notice in notices if not is_routine(notice)], {})
    left = len(without_repeats(notices)) - len(printed)
    if console.is_verbose() or not left:
        return
    text = Phrase(
        "--verbose also prints {n:routine or similar notice|routine or similar notices}",
        "--verbose affiche en plus {n:message courant ou analogue|messages courants ou analogues}",
        n=left,
    )
    if listed_in:
        text = joined(text, Phrase("; {file} has them all", " ; {file} les contient tous", file=listed_in), between="")
    console.tell(joined(text, ".", between=""))


def show_account(audit: "Audit") -> None:
    """Print where the rows of a file went, and which of its columns were read."""
    console.show(accounts.rows_line(audit))
    console.show(accounts.columns_line(audit))


def _show_work(product: Product) -> None:
    """The rejected rows, the account of each file, and the result."""
    if product.rejected is not None and product.audits:
        for line in accounts.rejected_lines(product.audits, product.rejected):
            console.tell(line)
    for audit in product.audits:
        show_account(audit)
    for text in product.printed:
        console.show(text)
    for line in product.headline:
        console.show_result(line, product.synthetic)
