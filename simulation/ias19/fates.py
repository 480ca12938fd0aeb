"""What became of each member between two censuses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.errors import quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.cells.text import Labels, fold
from sojourn.records.cells.vocabulary import MOVEMENTS, NO_EXIT
from sojourn.records.census.movements import Movements
from sojourn.records.census.reasons import movement_of
from sojourn.records.census.staff import ACTIVE, DEFERRED, PENSIONER, SURVIVOR, Census
from sojourn.simulation.ias19.scales import INSTANT

FATES = ("stayed", "turnover", *MOVEMENTS, "entrant", "rejected")
STAYED, TURNOVER, RETIREMENT, DEATH, CURTAILMENT, SETTLEMENT, TRANSFER, ENTRANT, REJECTED = range(len(FATES))
_AMOUNT = re.compile("indemn|montant|prestation|verse|ifc|idr|amount|paid|benefit")


@dataclass(frozen=True, eq=False)
class Fates:
    """`opening` and `closing` follow each census. `later` is an opening member's row in the closing one, or −1.

    `closing` is STAYED for all who have such a row. `due` were to retire within the period.
    """

    opening: np.ndarray
    closing: np.ndarray
    later: np.ndarray
    due: np.ndarray
    notices: tuple[Notice, ...]

    def table(self) -> pd.DataFrame:
        """Opening − exits + entries = closing. One who only changes status is an exit and an entry."""
        exits, entries = (np.bincount(fates, minlength=len(FATES)) for fates in (self.opening, self.closing))
        changed = np.bincount(self.opening[self.later >= 0], minlength=len(FATES))
        rows = [(name, exits[code], changed[code] + entries[code]) for code, name in enumerate(FATES) if code != STAYED]
        table = pd.DataFrame([("stayed", exits[STAYED], exits[STAYED]), *rows], columns=["fate", "opening", "closing"])
        return table[(table["opening"] + table["closing"] > 0) | (table.index == 0)].reset_index(drop=True)


def follow(opening: Census, closing: Census, movements: Movements | None, left: np.ndarray, period: float) -> Fates:
    """A reason is taken from the movements, else from the closing census, else from the opening one."""
    before, after = opening.staff, closing.staff
    later = closing.ids.get_indexer(opening.ids)
    # Service that starts within the period is a new contract: the old one has ended.
    later[(after["status"][later] == ACTIVE) & (after["service"][later] < period - 0.5 / 365)] = -1
    given = [opening.reasons, closing.left, closing.reasons[:0]]
    if movements:
        given[-1] = movements.rows.set_index("employee_id")["reason"]
    reasons = pd.concat(
        [each[each != ""].astype(object).set_axis(each.index[each != ""].astype(object)) for each in given]
    )
    reasons = reasons[~reasons.index.duplicated(keep="last")]
    told = _coded(reasons.reindex(opening.ids.astype(object), fill_value=""))

    status, now, gone = before["status"], after["status"][later], later < 0
    due = (status <= DEFERRED) & (left <= period + INSTANT)
    presumed = np.where(status == ACTIVE, np.where(due, RETIREMENT, TURNOVER), DEATH)
    by_status = np.select(
        [now == status, now == PENSIONER, now == SURVIVOR, now == DEFERRED],
        [STAYED, RETIREMENT, DEATH, TURNOVER],
        REJECTED,
    )
    special = (told >= CURTAILMENT) & (now != status)
    fates = np.where(gone, np.where(told > STAYED, told, presumed), np.where(special, told, by_status))
    fates[gone & opening.ids.isin(_rejected(closing))] = REJECTED

    arrived = _coded(reasons.reindex(closing.ids.astype(object), fill_value="")) == TRANSFER
    entries = np.select(
        [closing.ids.isin(_rejected(opening)), arrived, after["status"] == SURVIVOR],
        [REJECTED, TRANSFER, DEATH],
        ENTRANT,
    )
    entries[later[~gone]] = STAYED
    unexplained = np.bincount(fates[gone & (told == STAYED)], minlength=len(FATES))
    seasoned = int(((entries == ENTRANT) & ((after["service"] > period + 0.25) | (after["status"] != ACTIVE))).sum())
    words = reasons.reindex(opening.ids[fates == TURNOVER].astype(object)).dropna().unique()
    notices = _doubts(unexplained, seasoned, int((~gone).sum()), min(len(before), len(after)), sorted(words))
    if len(
        apart := reasons.reindex(opening.ids[np.isin(fates, (CURTAILMENT, TRANSFER))].astype(object)).dropna().unique()
    ):
        text = Phrase(
            "These exit reasons count as curtailments or transfers, not as experience: {words}.",
            "Ces motifs de sortie comptent comme réductions ou transferts, hors écarts d'expérience : {words}.",
            words=sorted(apart)[:20],
        )
        notices.append(Notice("special-reasons", text, "note"))
    notices += _mismatches(movements, opening, closing, fates) if movements else ()
    return Fates(fates, entries, later, due, tuple(notices))


def _rejected(census: Census) -> pd.Series:
    return census.listed["employee_id"][~census.listed["valued"]]


def _coded(reasons: pd.Series) -> np.ndarray:
    codes, names = pd.factorize(reasons)
    fates = np.array([FATES.index(movement_of(name) or "turnover") for name in names], dtype=int)
    return np.where(Labels(codes, tuple(names)).where("", *NO_EXIT), STAYED, fates[codes])


def _mismatches(movements: Movements, opening: Census, closing: Census, fates: np.ndarray) -> Iterator[Notice]:
    rows = movements.rows
    if not movements.has_payments and (
        unread := [name for name in movements.audit.unread if _AMOUNT.search(fold(name))]
    ):
        text = Phrase(
            "{file}: {names} not read. Head it benefit_paid if it holds the plans' payments.",
            "{file} : {names} non lu. Donnez-lui l'en-tête benefit_paid s'il contient les prestations des régimes.",
            file=movements.audit.name,
            names=quoted(unread),
        )
        yield Notice("column-not-read", text, "serious")
    who, told = opening.ids.astype(object).get_indexer(rows["employee_id"]), _coded(rows["reason"])
    fate = np.where(who >= 0, fates[who], ENTRANT)
    known = rows["employee_id"].isin([*closing.listed["employee_id"], *opening.listed["employee_id"]]).to_numpy()
    for found, what in (
        (~known, Phrase("the employee is in neither census", "le salarié ne figure dans aucun arrêté")),
        (
            (fate == STAYED) & (told > STAYED) & (told != TRANSFER),
            Phrase(
                "the employee is still in the closing census, so the reason is ignored",
                "le salarié figure encore à la clôture : le motif est ignoré",
            ),
        ),
        (
            np.isin(fate, (TURNOVER, CURTAILMENT, TRANSFER)) & (rows["paid"] > 0).to_numpy(),
            Phrase(
                "a payment to one who left without retiring counts as a benefit of the plans; remove it if it is "
                "severance or the price of a transfer",
                "un versement à un sortant hors retraite compte en prestation ; retirez-le s'il s'agit d'une "
                "indemnité de rupture ou d'un prix de transfert",
            ),
        ),
    ):
        if found.any():
            text = Phrase(
                "{file}, {n:row|rows}, the first at line {line}: {what}.",
                "{file}, {n:ligne|lignes}, la première en ligne {line} : {what}.",
                file=movements.audit.name,
                n=int(found.sum()),
                line=str(rows["line"][found].iloc[0]),
                what=what,
            )
            yield Notice("movements", text, "serious")


def _doubts(unexplained: np.ndarray, seasoned: int, matched: int, smaller: int, words: list[str]) -> list[Notice]:
    notices = []
    if matched < smaller / 2:
        text = Phrase(
            "Only {n} of {all} members are in both censuses. Check that employee_id is written alike in both.",
            "Seuls {n} bénéficiaires sur {all} figurent dans les deux arrêtés. Vérifiez que employee_id s'y écrit "
            "pareil.",
            n=matched,
            all=smaller,
        )
        notices.append(Notice("few-matched", text, "serious"))
    if unexplained[TURNOVER : DEATH + 1].any():
        text = Phrase(
            "Some members left with no reason given. {turnover} are taken as turnover, {retired} who were due to "
            "retire as retirements, and {dead} former employees as deaths. --movements gives the reasons.",
            "Des sorties n'ont pas de motif. {turnover} sont tenues pour du turnover, {retired} (retraite attendue) "
            "pour des retraites, et {dead} (anciens salariés) pour des décès. --movements donne les motifs.",
            turnover=unexplained[TURNOVER],
            retired=unexplained[RETIREMENT],
            dead=unexplained[DEATH],
        )
        notices.append(Notice("exits-presumed", text))
    if seasoned:
        text = Phrase(
            "{n:entrant has|entrants have} rights from before the opening date, and count in experience. If they were "
            "transferred, give them that reason in --movements.",
            "{n:entrant a|entrants ont} des droits antérieurs à l'ouverture, comptés en écart d'expérience. S'il "
            "s'agit de transferts, donnez-leur ce motif dans --movements.",
            n=seasoned,
        )
        notices.append(Notice("entrants-with-service", text))
    if words:
        text = Phrase(
            "In the roll-forward, the year's exits for these reasons go to the experience on turnover: {words}.",
            "Dans le tableau de passage, les sorties de l'exercice pour ces motifs vont à l'écart d'expérience sur le "
            "turnover : {words}.",
            words=words[:20],
        )
        notices.append(Notice("roll-forward-reasons", text, "note"))
    return notices
