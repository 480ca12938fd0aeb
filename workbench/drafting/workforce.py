"""The draft of `[workforce]`: which exits are resignations, and which laws the censuses allow."""

from collections.abc import Sequence
from difflib import get_close_matches
from pathlib import Path

from sojourn.common.errors import InputError
from sojourn.common.phrases import Text
from sojourn.estimation.workforce.targets import build_targets
from sojourn.records.cells.text import fold
from sojourn.records.cells.vocabulary.census import NO_EXIT, RESIGNATION
from sojourn.records.cells.vocabulary.common import NO, YES
from sojourn.records.census.flags import flag_rows
from sojourn.records.census.panel import read_panel
from sojourn.settings.workforce import WorkforceSettings
from sojourn.workbench.drafting import kinds, remarks
from sojourn.workbench.drafting.censuses import census_lines, closing_month
from sojourn.workbench.drafting.draft import Draft, Drafted, Line, example
from sojourn.workbench.drafting.recognised import Recognised

# How close, from 0 to 1, an exit reason must be to a word for resignation to be taken for one.
_CLOSE_SPELLING = 0.8
_IN_A_RESIGNATION = ("demis", "resign")
# For each label that a law may read, its values, the commonest first.
_Levels = dict[str, list[str]]


def draft_fit(step: str, study: Draft) -> Drafted:
    """Read the censuses as the fit will, and ask only for the laws that they allow."""
    censuses = study.extracts[step]
    lines = [*census_lines(step, study), *_turnover_reason_lines(censuses)]
    month = closing_month(censuses)
    if month != WorkforceSettings.model_fields["closing_month"].default:
        lines.append(Line("closing_month", month, remarks.CLOSING_MONTH, check=True))
    trial = study.tried(step, WorkforceSettings, lines, _laws_allowed)
    lines += trial.lines

    has_history = len({year for census in censuses for year in census.years()}) > 1
    if trial.error and not has_history and len(study.extracts) > 1:
        return Drafted(left_out=trial.error.text)
    if trial.result:
        study.levels, reasons = trial.result
        if not study.levels:
            return Drafted(left_out=remarks.no_law(reasons))
        if reasons:
            lines.append(Line("laws", list(study.levels), remarks.laws_left_out(reasons), check=True))
    prices = study.line_naming("prices", kinds.PRICES) if "salary" in study.levels else None
    if prices:
        lines.append(prices)
    return Drafted([*lines, example("covariates", [], remarks.COVARIATES), example("models", ["glm"], remarks.MODELS)])


def _laws_allowed(files: list[Path], settings: WorkforceSettings) -> tuple[dict[str, _Levels], dict[str, Text]]:
    """The levels of each law that can be fitted, and why each of the others cannot."""
    panel = read_panel(files, settings)
    rows = flag_rows(panel, settings.max_pay_change).rows
    levels: dict[str, _Levels] = {}
    reasons: dict[str, Text] = {}
    for law in settings.laws:
        try:
            targets = build_targets(rows, panel.has_reasons, None, settings.model_copy(update={"laws": (law,)}))
        except InputError as error:
            reasons[law] = error.text
            continue
        if law not in targets.samples:
            reasons[law] = remarks.NEEDS_OF_LAW[law]
            continue
        labels = targets.samples[law].frame.select_dtypes("category")
        counts = {name: labels[name].value_counts() for name in labels}
        levels[law] = {name: list(count.index[count > 0]) for name, count in counts.items()}
    return levels, reasons


def _turnover_reason_lines(censuses: Sequence[Recognised]) -> list[Line]:
    """Name the exit reasons that mean resignation, or that are spelt nearly so; or the yes of a column of leavers."""
    reasons = sorted({reason for census in censuses for reason in census.values("exit_reason")})
    not_exits = {fold(word) for word in (*NO_EXIT, *NO)}
    spelling_of = {fold(reason): reason for reason in reasons if fold(reason) not in not_exits}
    if not spelling_of:
        return []
    if spelling_of.keys() <= {fold(word) for word in (*YES, "1.0")}:
        return [Line("turnover_reason", list(spelling_of.values())[:1], remarks.ALL_LEAVERS, check=True)]

    resignation = {fold(word) for word in RESIGNATION}
    counted = []
    for folded in spelling_of:
        has_letters = any(letters in folded for letters in _IN_A_RESIGNATION)
        if has_letters or get_close_matches(folded, resignation, n=1, cutoff=_CLOSE_SPELLING):
            counted.append(folded)
    listed = remarks.exit_reasons(list(spelling_of.values())[: kinds.MOST_LISTED])
    is_certain = bool(counted) and resignation.issuperset(counted)
    spellings = [spelling_of[folded] for folded in counted]
    return [Line("turnover_reason", spellings, listed, check=not is_certain, is_active=bool(counted))]
