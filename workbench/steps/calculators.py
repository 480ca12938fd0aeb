"""What the steps under `sojourn pension` share. Each gives one table, with a row for each person."""

from typing import TYPE_CHECKING, Any

from sojourn.common.phrases import Phrase
from sojourn.workbench.steps.inspection import Checked
from sojourn.workbench.steps.step import Argument, Command, Group
from sojourn.workbench.steps.task import Product, Task

if TYPE_CHECKING:
    from sojourn.simulation.pensions.cases import PensionRun

TABLE = "pensions.csv"
_PENSION = Group("pension", "Compute the pensions of given people.")


def command(help_text: str) -> Command:
    return Command(help=help_text, file=Argument("FILE", "The people."), output=None, group=_PENSION)


def product_of(outcome: "PensionRun", task: Task[Any]) -> Product:
    """All but the report, which the command never draws. A study, or Python, gets one."""
    result = outcome.result
    product = Product.of(result.tables, outcome.notices, [outcome.audit], result.rejected)
    product.add_people("pensions", result.table, Phrase("Pensions by person", "Pensions individuelles"), task)
    product.headline.append(Phrase("{n:pension|pensions}", "{n:pension|pensions}", n=len(outcome.computed)))
    return product


def findings_of(outcome: "PensionRun") -> Checked:
    """A calculator needs no fitted law, so its check is the calculation itself."""
    return Checked([outcome.audit], outcome.result.rejected, list(outcome.notices))
