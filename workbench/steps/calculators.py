"""What the steps under `sojourn pension` share. Each gives one table, with a row for each person."""

from typing import TYPE_CHECKING

from sojourn.common.phrases import Phrase
from sojourn.workbench.steps.inspection import Checked
from sojourn.workbench.steps.step import Argument, Command, Group
from sojourn.workbench.steps.task import Product

if TYPE_CHECKING:
    from sojourn.simulation.pensions.cases import PensionRun

TABLE = "pensions.csv"
_PENSION = Group("pension", "Compute the pensions of given people.")


def command(help_text: str) -> Command:
    return Command(help=help_text, file=Argument("FILE", "The people."), output=None, group=_PENSION)


def product_of(outcome: "PensionRun") -> Product:
    result = outcome.result
    product = Product.of(result.tables, outcome.notices, [outcome.audit], result.rejected)
    # The column after the identifier is empty for somebody whose pension could not be computed.
    computed = int(result.table.iloc[:, 1].count())
    product.headline.append(Phrase("{n:pension|pensions}", "{n:pension|pensions}", n=computed))
    return product


def findings_of(outcome: "PensionRun") -> Checked:
    """A calculator needs no fitted law, so its check is the calculation itself."""
    return Checked([outcome.audit], outcome.result.rejected, list(outcome.notices))
