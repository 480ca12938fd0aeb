"""People who have left and have no exit date to say so. A valuation would take them for employees."""

import re
from collections.abc import Sequence

from sojourn.records.cells.text import fold, plain_form
from sojourn.records.cells.vocabulary.common import NO, YES
from sojourn.records.files.sources import split_sheet
from sojourn.workbench.drafting.recognised import Recognised

_NAME_OF_A_LIST = re.compile(r"\b(?:sortie?s|departs|partis|leavers|exits|terminated|anciens salaries)\b")
# As in "Présents et sortis" or "Effectif hors départs".
_NAME_OF_MORE = re.compile(r"\b(?:presents?|actifs?|et|avec|hors|sans|and|with|without)\b")
# The headers of a column of yes and no, once folded. Each may end with a date, or with "O/N".
_DATED = r"(?:(?:au|en|fin|at|in)?\d.*|dansl(?:annee|effectif|entreprise)|on|ouinon)?"
_ASKS_WHO_LEFT = re.compile(rf"(?:salarie|est|a|has)?(?:sortie?s?|partie?s?|depart|quitte|left|leaver){_DATED}")
_ASKS_WHO_STAYS = re.compile(
    rf"(?:salarie|est|is|toujours)?(?:presente?s?|presence|actifs?|active|enposte|enactivite|(?:dans|a)leffectif){_DATED}"
)
# The cells of a status that say so, under any header.
_HAS_LEFT = re.compile("sortie?s?|partie?s?|left|terminated")
_YES = {fold(word) for word in (*YES, "1.0")}
_NO = {fold(word) for word in (*NO, "0.0")}


def lists_leavers(census: Recognised) -> bool:
    """Whether a sheet or a file is named as a list of leavers, and does not date their exits."""
    name = re.sub(r"[\W\d_]+", " ", plain_form(split_sheet(census.path).sheet or census.path.stem))
    is_named_so = _NAME_OF_A_LIST.search(name) and not _NAME_OF_MORE.search(name)
    return bool(is_named_so) and not census.latest_day(["exit_date"])


def presence_conditions(censuses: Sequence[Recognised]) -> list[str]:
    """The `where` that leaves out those whom a column marks as gone. Where exits are dated, the dates decide."""
    conditions = []
    for census in censuses:
        if census.latest_day(["exit_date"]):
            continue
        for position, header in enumerate(census.grid.headers):
            is_read = position in census.columns.values() and position != census.columns.get("exit_reason")
            if header and not is_read:
                conditions += _conditions_on(header, census, position)
    return list(dict.fromkeys(conditions))


def _conditions_on(header: str, census: Recognised, position: int) -> list[str]:
    """What leaves out the leavers, if a column is a status that names them, or asks who has left or who stays."""
    values = census.distinct_cells(position)
    yes = [value for value in values if fold(value) in _YES]
    no = [value for value in values if fold(value) in _NO]
    if len(yes) + len(no) < len(values):
        gone = [value for value in values if _HAS_LEFT.fullmatch(fold(value))]
    elif _ASKS_WHO_LEFT.fullmatch(fold(header)):
        gone = yes
    elif _ASKS_WHO_STAYS.fullmatch(fold(header)):
        # Where those present are only ticked, the others have an empty cell.
        if yes and not no and "" in (census.values_under(header) or ()):
            return [f"{header}={','.join(yes)}"]
        gone = no
    else:
        gone = []
    return [f"{header}!={value}" for value in gone]
