"""The benefits paid during the year, by plan and member: as the user gives them, or else estimated."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from sojourn.common.errors import InputError, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase
from sojourn.records.census.movements import Movements
from sojourn.records.census.staff import PENSIONER, Census
from sojourn.records.tables.keys import Keys
from sojourn.simulation.ias19.assumptions import Assumptions
from sojourn.simulation.ias19.fates import DEATH, REJECTED, RETIREMENT, SETTLEMENT, STAYED, Fates
from sojourn.simulation.ias19.obligation import obligations


@dataclass(frozen=True, eq=False)
class Paid:
    """`members[plan, opening member]`. By plan: `strangers`, paid to others; `balance`, to reach a given total."""

    members: np.ndarray
    strangers: np.ndarray
    balance: np.ndarray
    notices: tuple[Notice, ...]


def benefits_paid(
    opening: Census,
    fates: Fates,
    spared: Assumptions,
    owed: np.ndarray,
    movements: Movements | None,
    total: float | None,
) -> Paid:
    """`spared` are the opening assumptions with no exit during the period, and `owed` what they leave to each."""
    members = _estimated(opening, fates, spared)
    estimated, strangers, notices = np.ones(members.shape, dtype=bool), np.zeros(len(members)), []
    if movements and movements.has_payments:
        rows = movements.rows.dropna(subset="paid")
        who = opening.ids.astype(object).get_indexer(rows["employee_id"])
        likeliest = np.where(members.any(axis=0), members.argmax(axis=0), owed.argmax(axis=0))
        plans = _plans(
            rows, [plan.name for plan in spared.plans], np.where(who >= 0, likeliest[who], 0), movements.audit.name
        )
        cells, paid = (plans[who >= 0], who[who >= 0]), rows["paid"].to_numpy()
        members[cells], estimated[cells] = 0, False
        np.add.at(members, cells, paid[who >= 0])
        np.add.at(strangers, plans[who < 0], paid[who < 0])
        if strangers.any():
            text = Phrase(
                "{file}: {amount:,.0f} was paid to people who are not in the opening census, the first at line {line}.",
                "{file} : {amount:,.0f} ont été versés à des personnes absentes de l'arrêté d'ouverture, la première "
                "en ligne {line}.",
                file=movements.audit.name,
                amount=strangers.sum(),
                line=str(rows["line"].to_numpy()[(who < 0) & (paid > 0)][0]),
            )
            notices.append(Notice("paid-to-strangers", text))
    if unpaid := int(((fates.opening == SETTLEMENT) & estimated.all(axis=0)).sum()):
        text = Phrase(
            "{n:settlement has|settlements have} no benefit_paid, so the whole obligation is taken as a gain.",
            "{n:liquidation n'a|liquidations n'ont} pas de benefit_paid : tout l'engagement est compté en gain.",
            n=unpaid,
        )
        notices.append(Notice("settlement-unpaid", text, "serious"))
    guessed, balance = (members * estimated).sum(axis=1), np.zeros(len(members))
    if total is not None:
        shares = next(each for each in (guessed, members.sum(axis=1), np.eye(len(members))[0]) if each.any())
        balance = (total - members[:, fates.opening != SETTLEMENT].sum() - strangers.sum()) * shares / shares.sum()
        if abs(balance.sum()) > 1 and (not guessed.any() or balance.sum() < -guessed.sum()) and not estimated.all():
            text = Phrase(
                "benefits_paid is {total:,.0f}, {gap:+,.0f} from what --movements lists. The gap counts as experience.",
                "benefits_paid vaut {total:,.0f}, à {gap:+,.0f} du détail de --movements. L'écart compte en "
                "expérience.",
                total=total,
                gap=balance.sum(),
            )
            notices.append(Notice("benefits-differ", text, "serious"))
    elif guessed.any():
        text = Phrase(
            "Benefits paid include an estimate of {amount:,.0f}. Give benefit_paid in --movements, or benefits_paid "
            "under [accounts].",
            "Les prestations payées comprennent une estimation de {amount:,.0f}. Donnez benefit_paid dans "
            "--movements, ou benefits_paid sous [accounts].",
            amount=guessed.sum(),
        )
        notices.append(Notice("benefits-estimated", text))
    return Paid(members, strangers, balance, tuple(notices))


def _estimated(opening: Census, fates: Fates, spared: Assumptions) -> np.ndarray:
    """What the opening assumptions give, knowing who retired. An unforeseen retirement or a death is at mid-period."""
    staff, fate, period = opening.staff, fates.opening, spared.period
    left = spared.retirement.years_left(staff, spared.matcher)
    left = np.select(
        [fates.due & (fate != RETIREMENT), ~fates.due & (fate == RETIREMENT)], [period + 1e-6, period / 2], left
    )
    share = np.isin(fate, (STAYED, RETIREMENT, REJECTED)) + 0.5 * ((fate == DEATH) & (staff["status"] >= PENSIONER))
    return obligations(staff.changed(years_left=left), [spared], by_person=True)[0]["benefits"] * share


def _plans(rows: pd.DataFrame, names: list[str], likeliest: np.ndarray, file: str) -> np.ndarray:
    keys, plans = Keys.of("plan", names), likeliest.copy()
    for name in rows["plan"][rows["plan"] != ""].unique():
        named = (rows["plan"] == name).to_numpy()
        if not (found := keys.find({"plan": name})):
            raise InputError(
                f"{file}, line {rows['line'][named].iloc[0]}: the opening basis has no plan '{name}'. It has "
                f"{quoted(names)}."
            )
        plans[named] = found[0]
    return plans
