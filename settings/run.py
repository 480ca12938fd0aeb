"""Settings of `sojourn run`."""

from sojourn.settings.base import option
from sojourn.settings.flag_values import Names
from sojourn.settings.labelling import Labelled

_RUN = "The run"


class RunSettings(Labelled):
    """What a run of a study keeps from its parent bundle and from the previous run."""

    keep: Names = option(
        (),
        "Take these laws from the parent: maintenance, turnover, salary, promotion, careers.",
        metavar="A,B",
        panel=_RUN,
    )
    reuse: bool = option(True, "Keep the results of each step whose files and settings have not changed.", panel=_RUN)
    worth: bool = option(True, "Price the change from the parent, law by law.", panel=_RUN)
