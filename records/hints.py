"""How a field shows under a header that no vocabulary knows. The readers warn by it, and `init` guesses by it.

See docs/inputs.md.
"""

import re
from typing import NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from sojourn.common.notices import Level
from sojourn.records.cells.text import MISSING, fold, plain_form
from sojourn.records.files.grid import Grid


class Hint(NamedTuple):
    """The header and the cells of a field.

    Attributes:
        letters: A pattern that its header holds, in lower case and without accents, with or without its spaces.
        cells: A pattern that its cells fit.
        unless: A pattern that makes a header doubtful, as "congé" does in "Date de départ en congé".
        level: How grave it is to leave such a column unread. With None, a reader says nothing.
        telling: A pattern that one cell at least must hold for the column to change a result. A weight of 1 does not.
        beside: A field that the file must have for a reader to speak, since the hint is for one kind of file.
    """

    field: str
    letters: str
    cells: str
    unless: str = "(?!)"
    level: Level | None = None
    telling: str = "."
    beside: str | None = None


_DATE = r"\d+[-/.]\d+[-/.]\d+.*|\d\d[A-Za-z]{3}\d+.*|(19|20|99)\d\d[01]\d[0-3]\d"
_NUMBER = r"[\d\s.,€]+"
_COUNT = r"\d\d?([.,]0+)?"
_YEARS_OR_QUARTERS = r"\d{1,3}([.,]\d+)?"
_SHARE = r"(0[.,]\d+|1([.,]0+)?|\d\d([.,]\d+)?|100([.,]0+)?) ?%?"
_YES_OR_NO = r"(?i:oui|non|yes|no|o|n|y|x|true|false|vrai|faux|[01](\.0)?)"
_SAYS_YES = r"^(oui|yes|o|y|x|true|vrai|1)$"
_NOT_ZERO = "[1-9]"
_SAYS_AN_EXIT = (
    "demission|licenci|rupture|retraite|deces|decede|fin d|reprise|guerison|invalid|resign|dismiss|retire|death|recover"
)

_OF_THE_OFFICE = "declar|saisie|recep|notif|demande|extract|arrete|inventaire|compta|exercice|creation|modif|maj"
_FORESEEN = "prev|theor|estim|probable|expect|max"
_NOT_AN_END = (
    f"{_OF_THE_OFFICE}|{_FORESEEN}|franchise|carence|contrat|garantie|droit|adhes|affil|periode|effectif|entreprise|"
    "essai|inval|financ|defin|agenda|calend|send|hospi|autoris|therap|partiel"
)
_NOT_AN_EXIT = "conge|absen|maladie|prev|theor|retraite|essai|embauche|entree|recours|cdd|augment|partiel"
_PART_OF_PAY = "prime|bonus|variable|net|charge|horaire|avantage|augment|nbmois|nombre"
_NOT_OF_A_CENSUS = "naiss|birth|embauch|hire|entr|sortie|exit|retraite|diplom|promo|medaille|ancien"
THIRTEENTH_MONTH = r"1[34](e|eme|ieme|th)?(mois|month)|treizieme"

LEAVER_FLAG = Hint(
    "exit_reason",
    letters="^(a|est)?parti[es]?(on)?$|sorti|depart|quitt|demission|left|leaver|attrition",
    cells=_YES_OR_NO,
    unless=f"{_NOT_AN_EXIT}|departem|departm",
    level="warning",
    telling=_SAYS_YES,
    beside="employee_id",
)
DEDUCTIBLE = Hint(
    "deductible_days",
    letters="franchise|carence|deductible|waiting|deferred|elimination",
    cells=r"(?i)\d{1,4}([.,]0+)? ?(j|jours?|d|days?|sem|semaines?|weeks?|mois|months?)?\.?|sans|aucune?|n[ée]ant",
    unless=r"€|eur|montant|amount|code|type|restant|inval|adhes|affil|apres|after|paye|paid",
    level="serious",
    telling=_NOT_ZERO,
    beside="start_date",
)
# The two below are the hints of no field. The first is a part of pay, and the second says whether a claim is open.
EXTRA_PAY = Hint(
    "",
    letters=f"prime|bonus|variable|gratif|commission|{THIRTEENTH_MONTH}",
    cells=f"{_NUMBER}|{_YES_OR_NO}",
    unless=r"hors|dont|inclu|avec|compris|code|taux|%",
    telling=f"{_NOT_ZERO}|{_SAYS_YES}",
)
CLAIM_STATUS = Hint(
    "",
    letters="statu|etat|state|situation|position|clos|clotur|encours|ouvert|open|termin|solde",
    cells=r".+",
    unless="paiement|payment|reglement|recours|contrat|contract|police|policy|adhes|expertise|controle|contentieux|piece",
)

# Of two hints that fit one column, the first takes it.
HINTS = (
    Hint("birth_date", "birth|naiss|dob", _DATE, unless="conjoint|spouse|enfant|child"),
    Hint("hire_date", "hire|embauch|ancien", _DATE),
    # Claims.
    Hint(
        "invalidity_date", "inval|disabil|rente", _DATE, rf"{_OF_THE_OFFICE}|{_FORESEEN}|\bfin|revis|deman", "serious"
    ),
    Hint("start_date", "occur|surv|onset|start|debut|deb", _DATE),
    Hint("paid_from", "fin(de)?(la)?(franchise|carence)", _DATE, level="serious"),
    Hint(
        "paid_from",
        letters="entry|indemn|paid|priseencharge|(debut|premier|1er).*(pai|paye|regl|presta|vers|ij)",
        cells=_DATE,
        unless=f"fin|end|dernier|last|jusq|until|{_OF_THE_OFFICE}",
        level="serious",
    ),
    Hint("return_date", "repris|retour|return", _DATE, f"{_NOT_AN_END}|visite|veille|gestion|portef", "serious"),
    Hint(
        "end_date", "exit|end|fin|sortie|termin|clotur|clos|guerison", _DATE, _NOT_AN_END, "serious", beside="claim_id"
    ),
    DEDUCTIBLE,
    Hint("days_worked", "jours?(de)?(repris|travaill)|daysworked", r"\d+", "an|mois|sem|avant", "serious", _NOT_ZERO),
    Hint(
        "invalidity_benefit",
        letters="rente|annuity|(montant|prestation|pension|ij|benefit).*(inval|disabil)",
        cells=_NUMBER,
        unless=r"categ|taux|code|\bn\b|num|educ|conjoint|secu|\bss\b|cumul|provision|\bpm\b|coef",
        level="serious",
        telling=_NOT_ZERO,
    ),
    Hint(
        "weight",
        letters="poids|ponder|weight|^(nb|nbre|nombre|count)(de|d|of)?(sinistres?|cas|dossiers?|claims|agents)?$",
        cells=_NUMBER,
        unless="kg",
        level="serious",
        telling=r"^(?!1$)",
    ),
    # Censuses.
    Hint(
        "exit_date",
        letters="exit|sortie|termin|depart|leav|radiation|rupture|fin(de|du)?contrat|contractend|endofcontract",
        cells=_DATE,
        unless=_NOT_AN_EXIT,
        level="serious",
    ),
    Hint("year", "year|annee|exerc", r"(19|20)\d\d", unless=_NOT_OF_A_CENSUS),
    Hint("employee_id", "matric|employee|salarie|empid", r".+"),
    Hint("monthly_salary", "mens(?!ualit)|monthly", _NUMBER, unless=f"{_PART_OF_PAY}|heure|hour"),
    Hint("salary", "salai|salary|remun|wage|brut", _NUMBER, unless=_PART_OF_PAY),
    Hint(
        "salary_months",
        letters="mois|month|mensualit",
        cells=r"1[2-6]([.,]\d+)?",
        unless="presen|ancien",
        level="serious",
        telling="^(?!12$)",
        beside="monthly_salary",
    ),
    Hint(
        "work_rate",
        letters=r"activit|temps|quotit|etp|fte|parttime|\btp\b",
        cells=_SHARE,
        unless=r"code|\bage\b|debut|heure|hebdo|horaire|jour|trajet|compte|secteur|moyen|prime|ancien",
        level="serious",
        telling="^(?!(0|1|100)( ?%)?$)",
    ),
    Hint("exit_reason", "reason|motif|comeback|cause|issue", r"\D+", _NOT_AN_EXIT, "warning", _SAYS_AN_EXIT),
    LEAVER_FLAG,
    # Careers and pensions.
    Hint(
        "child_quarters", r"(trim|major|mda).*\benf|quarters.*child", _YEARS_OR_QUARTERS, "%|taux", "serious", _NOT_ZERO
    ),
    Hint("bonus_quarters", "bonif", _YEARS_OR_QUARTERS, "nbi|indic|%|taux|jour", "serious", _NOT_ZERO),
    Hint("children", r"\benf|nbr?e?enf|child|kids", _COUNT, r"trim|major|\bage\b|conge|jour", "serious", _NOT_ZERO),
    Hint("active_years", r"acti(fs?|ves?)\b", _YEARS_OR_QUARTERS, "trim|quarter|mois|jour", "serious", "[2-9]|1[0-9]"),
    Hint("active_category", r"cat.*acti|activecat", _YES_OR_NO, level="serious", telling=_SAYS_YES),
    Hint("part_time", r"partiel|parttime|\btp\b", _YES_OR_NO, "therap", "serious", _SAYS_YES),
    # Any file.
    Hint("risk", "risk|risq|stoptype|garantie", r"\D.*"),
    Hint("sex", "gender|sex", r"\D+", unless="conjoint|spouse|enfant|child"),
    Hint("daily_benefit", "daily|journal", _NUMBER),
)
# A column looks like a field if this share of its first filled cells do.
_SHARE_ALIKE = 0.9
_CELLS_LOOKED_AT = 2000


def holds(pattern: str, header: str) -> bool:
    r"""Whether a header holds a pattern, either as letters alone or with a space between its words.

    >>> holds("findecontrat", "Fin de contrat"), holds(r"\benf", "NB_ENF."), holds(r"\benf", "Renfort")
    (True, True, False)
    """
    spaced = re.sub(r"[^a-z0-9%€]+", " ", plain_form(header))
    return bool(re.search(pattern, fold(header)) or re.search(pattern, spaced))


def fits(hint: Hint, grid: Grid, position: int, rows: np.ndarray | None = None) -> bool:
    """Whether a column has the header and the cells of a hint, on the rows of this mask or else on all."""
    if not holds(hint.letters, grid.headers[position]):
        return False
    cells = filled_cells(grid, position, rows)[:_CELLS_LOOKED_AT].to_pylist()
    alike = [cell for cell in cells if re.fullmatch(hint.cells, cell)]
    return bool(cells) and len(alike) >= _SHARE_ALIKE * len(cells)


def is_doubtful(hint: Hint, header: str) -> bool:
    return holds(hint.unless, header)


def is_telling(hint: Hint, grid: Grid, position: int, rows: np.ndarray) -> bool:
    """Whether one of these rows has a cell that would change a result."""
    cells = pc.unique(filled_cells(grid, position, rows))[:_CELLS_LOOKED_AT].to_pylist()
    return any(re.search(hint.telling, plain_form(cell)) for cell in cells)


def filled_cells(grid: Grid, position: int, rows: np.ndarray | None) -> pa.ChunkedArray:
    """The cells of a column that hold a value, trimmed."""
    cells = grid.columns[position].cells
    if rows is not None:
        cells = cells.filter(pa.array(rows))
    cells = pc.utf8_trim_whitespace(cells)
    return cells.filter(pc.invert(pc.is_in(pc.utf8_lower(cells), pa.array(MISSING))))
