"""Guessing which column holds a field, where no usual header says so or where several do."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from sojourn.records.cells.text import MISSING, fold
from sojourn.records.files.grid import Grid


class Hint(NamedTuple):
    """How a field shows under a header that no vocabulary knows. Each item is a pattern.

    Attributes:
        letters: What its header holds, once folded.
        cells: What its cells look like.
        unless: What makes a header doubtful, as "congé" does in "Date de départ en congé".
    """

    field: str
    letters: str
    cells: str
    unless: str = "(?!)"


_DATE = r"\d+[-/.]\d+[-/.]\d+.*|\d\d[A-Za-z]{3}\d+.*"
_NUMBER = r"[\d\s.,€]+"
_YES_OR_NO = r"(?i)oui|non|yes|no|o|n|y|x|true|false|vrai|faux|[01](\.0)?"
_NOT_AN_EXIT = "conge|absen|maladie|prev|theor|retraite|essai|embauche|entree|recours|cdd|augment|partiel"
_PART_OF_PAY = "prime|bonus|variable|net|charge|horaire|avantage|augment|nbmois|nombre"
_NOT_OF_A_CENSUS = "naiss|birth|embauch|hire|entr|sortie|exit|retraite|diplom|promo|medaille|ancien"
LEAVER_FLAG = Hint(
    "exit_reason",
    letters="^(a|est)?parti[es]?(on)?$|sorti|depart|quitt|demission|left|leaver|attrition",
    cells=_YES_OR_NO,
    unless=f"{_NOT_AN_EXIT}|departem|departm",
)
# Of two hints that fit one column, the first takes it.
HINTS = (
    Hint("birth_date", "birth|naiss|dob", _DATE, unless="conjoint|spouse|enfant|child"),
    Hint("hire_date", "hire|embauch|ancien", _DATE),
    Hint("start_date", "occur|surv|onset|start|debut|deb", _DATE),
    Hint("paid_from", "entry|indemn|paid", _DATE, unless="fin|end|dernier|last"),
    Hint("end_date", "exit|end|fin|sortie|termin", _DATE),
    Hint("exit_date", "exit|sortie|termin|depart|leav", _DATE, unless=_NOT_AN_EXIT),
    Hint("year", "year|annee|exerc", r"(19|20)\d\d", unless=_NOT_OF_A_CENSUS),
    Hint("employee_id", "matric|employee|salarie|empid", r".+"),
    Hint("monthly_salary", "mens(?!ualit)|monthly", _NUMBER, unless=f"{_PART_OF_PAY}|heure|hour"),
    Hint("salary", "salai|salary|remun|wage|brut", _NUMBER, unless=_PART_OF_PAY),
    Hint("salary_months", "mois|month|mensualit", r"1[2-6]([.,]\d+)?", unless="presen|ancien"),
    Hint("work_rate", "activit|tempspartiel|quotit|etp|fte|parttime", r"(0[.,]\d+|1([.,]0+)?|\d\d([.,]\d+)?|100) ?%?"),
    Hint("exit_reason", "reason|motif|comeback|cause", r"\D+", unless=_NOT_AN_EXIT),
    LEAVER_FLAG,
    Hint("risk", "risk|risq|stoptype|garantie", r"\D.*"),
    Hint("sex", "gender|sex", r"\D+", unless="conjoint|spouse|enfant|child"),
    Hint("daily_benefit", "daily|journal", _NUMBER),
)
# Where several columns bear the header of a field, the one whose own header holds these letters is the likeliest.
_LIKELIEST = {
    "salary": ("total|ensemble", "reference", "brut|gross"),
    "monthly_salary": ("total|ensemble", "reference", "brut|gross"),
    "hire_date": ("ancien|senior|dda", "groupe"),
    "birth_date": ("salarie|agent|employee|assure",),
    "employee_id": ("matric",),
    "category": ("csp|categor",),
    "sex": ("sex",),
}
# A column looks like a field if this share of its first cells do, empty ones aside.
_SHARE_ALIKE = 0.9
_CELLS_LOOKED_AT = 2000


def fits(hint: Hint, grid: Grid, position: int) -> bool:
    """Whether a column has the header and the cells of a hint."""
    if not re.search(hint.letters, fold(grid.headers[position])):
        return False
    cells = [cell.strip() for cell in grid.columns[position].cells[:_CELLS_LOOKED_AT].to_pylist()]
    filled = [cell for cell in cells if cell.lower() not in MISSING]
    alike = [cell for cell in filled if re.fullmatch(hint.cells, cell)]
    return bool(filled) and len(alike) >= _SHARE_ALIKE * len(filled)


def is_doubtful(hint: Hint, header: str) -> bool:
    return bool(re.search(hint.unless, fold(header)))


def likeliest(field: str, headers: Sequence[str]) -> str | None:
    """The one of these headers that a colleague would take for the field; None if two colleagues could differ.

    >>> likeliest("salary", ["Salaire / Base", "Salaire / Total"]), likeliest("salary", ["Salaire 1", "Salaire 2"])
    ('Salaire / Total', None)
    """
    for letters in _LIKELIEST.get(field, ()):
        matching = [header for header in headers if re.search(letters, fold(header))]
        if len(matching) == 1:
            return matching[0]
    return None
