"""What a subject puts on the explorer's page: its cubes, and what to call everything in them."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from sojourn.common.phrases import Text
from sojourn.estimation.exploration.observations import Observations


@dataclass(frozen=True)
class LawLine:
    """How a law is shown.

    Attributes:
        role: What gives its colour. An `other` law is drawn only once the reader ticks it.
    """

    title: Text
    role: Literal["fitted", "last_year", "other"]


@dataclass(frozen=True)
class Topic:
    """The experience of one kind of event, or of one mean. A page that has several topics has a tab for each.

    Attributes:
        rate: What actual / exposure is called.
        exposure: What the exposure is called, with its unit.
        actual: What the events are called.
        variables: The title of each variable of the observations, by name.
        laws: Each law of the observations, by name.
        opens_on: The one or two variables by which the page first groups, where it has them.
        explanations: What the measures are, in a few sentences.
        cautions: What the reader must know before reading the figures.
        duration: The variable whose levels are the numbers of periods, if there is one. It has the sums `at_risk` and
            `raw_exposure`, from which the page draws a survival curve.
    """

    title: Text
    observations: Observations
    rate: Text
    exposure: Text
    actual: Text
    variables: Mapping[str, Text]
    laws: Mapping[str, LawLine]
    opens_on: Sequence[str]
    explanations: Sequence[Text]
    cautions: Sequence[Text] = ()
    duration: str | None = None


@dataclass(frozen=True)
class Explorer:
    """A whole page. `label` is the user's own name for the fit, and may be empty."""

    title: Text
    label: str
    synthetic: bool
    topics: Sequence[Topic]
