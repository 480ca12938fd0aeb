"""The main amounts of a run, each against last year's; or the main figures of its fits, if it has no amount.

An amount is held against the one that was really closed on, with its date, wherever that is known. Failing that, it is
held against this year's records under last year's laws, and says so. See docs/refit.md.
"""

import math
from collections.abc import Callable, Iterator
from datetime import date
from typing import NamedTuple

from sojourn.bundle.archive import provenance_of
from sojourn.common.phrases import Phrase, Text
from sojourn.common.small_groups import SMALLEST_GROUP
from sojourn.reports.diff.worth import MEASURES
from sojourn.reports.document.model import Figure, Number
from sojourn.reports.index.contents import Contents, Entry
from sojourn.simulation.diff.measures import USUAL_CURRENCY
from sojourn.simulation.pensions.currency import currency_of_scheme

UNDER_OLD_LAWS = Phrase("Same data, last year's laws", "Mêmes données, anciennes lois")
# In days. A roll-forward's expense stands for a year's only if its period is one.
_A_YEAR = range(358, 373)
# A step's amount is the one that the change of laws was priced on if they agree this closely.
_SAME_AMOUNT = 1e-9
_INTEREST = ("interest_cost", "return_on_assets", "asset_ceiling_cost")


class Amount(NamedTuple):
    """A headline figure, its step, the currency that it is in if it is money, and its date if it has one."""

    step: str
    figure: Figure
    currency: str | None = None
    day: date | None = None


class _Earlier(NamedTuple):
    """What an amount is held against. With no `value`, nothing is shown."""

    value: float | None = None
    title: Text = ""


def amounts_of(contents: Contents) -> list[Amount]:
    """Those of the reserve, the valuation, the projection and the solvency, whichever were done."""
    return [
        amount
        for entry in contents.entries
        if entry.name in _AMOUNTS
        for amount in _AMOUNTS[entry.name](entry, contents)
    ]


def _on(day: date | str) -> Phrase:
    return Phrase("On {day}", "Au {day}", day=date.fromisoformat(day) if isinstance(day, str) else day)


def _under_old_laws(contents: Contents, measure: str, value: float) -> _Earlier:
    """Nothing, unless this very amount was priced. It is not if the step adopts an alternative, or has its own laws."""
    priced = contents.priced.get(measure)
    if priced and math.isclose(priced.new, value, rel_tol=_SAME_AMOUNT):
        return _Earlier(priced.old, UNDER_OLD_LAWS)
    return _Earlier()


def _covering(count: Phrase, not_valued: int) -> Phrase:
    if not not_valued:
        return count
    return Phrase("{count}; {n} not valued", "{count} ; {n:non évalué|non évalués}", count=count, n=not_valued)


def _reserve(entry: Entry, contents: Contents) -> Iterator[Amount]:
    summary = entry.summary
    earlier = _under_old_laws(contents, "reserve", summary["reserve"])
    if entry.last_year:
        earlier = _Earlier(entry.last_year["reserve"], _on(entry.last_year["date"]))
    claims = Phrase("{n:claim|claims}", "{n:sinistre|sinistres}", n=summary["claims"] - summary["not_valued"])
    figure = Figure(MEASURES["reserve"], summary["reserve"], *earlier, remark=_covering(claims, summary["not_valued"]))
    yield Amount(entry.name, figure, USUAL_CURRENCY, date.fromisoformat(summary["date"]))


def _valuation(entry: Entry, contents: Contents) -> Iterator[Amount]:
    """The net liability is left out where there are no assets, as it is then the DBO."""
    summary = entry.summary
    day = date.fromisoformat(summary["valuation_date"])
    dbo = _under_old_laws(contents, "dbo", summary["dbo"])
    liability = _Earlier()
    if contents.opening_date and "roll_forward" in summary:
        dbo = _Earlier(summary["roll_forward"]["opening"], _on(contents.opening_date))
        liability = _Earlier(summary["accounts"]["ias19"]["opening_liability"], dbo.title)
    elif entry.last_year:
        dbo = _Earlier(entry.last_year["dbo"], _on(entry.last_year["valuation_date"]))
        liability = _Earlier(entry.last_year["net_liability"], dbo.title)

    people = Phrase("{n:person|people}", "{n:personne|personnes}", n=summary["employees"])
    figures = [Figure(MEASURES["dbo"], summary["dbo"], *dbo, remark=_covering(people, summary["not_valued"]))]
    if summary["assets"]:
        title = Phrase("Net liability (IAS 19)", "Provision IAS 19")
        remark = Phrase("After plan assets", "Nette des actifs de couverture")
        figures.append(Figure(title, summary["net_liability"], *liability, remark=remark))
    title = Phrase("Next year's expense", "Charge de l'exercice suivant")
    remark = Phrase("Service cost and net interest", "Services rendus et intérêts nets")
    figures.append(Figure(title, summary["next_year_expense"], *_earlier_expense(entry, contents, day), remark=remark))
    for figure in figures:
        yield Amount(entry.name, figure, contents.valuation_currency, day)


def _earlier_expense(entry: Entry, contents: Contents, day: date) -> _Earlier:
    """The service cost and the net interest of the year that has closed, or else what was forecast for it."""
    opening = contents.opening_date
    if opening and "accounts" in entry.summary and (day - opening).days in _A_YEAR:
        accounts = entry.summary["accounts"]["ias19"]
        title = Phrase("Year to {day}", "Exercice clos le {day}", day=day)
        return _Earlier(sum(accounts[line] for line in ("service_cost", *_INTEREST)), title)
    if entry.last_year and "next_year_expense" in entry.last_year:
        made_on = date.fromisoformat(entry.last_year["valuation_date"])
        return _Earlier(
            entry.last_year["next_year_expense"], Phrase("Forecast on {day}", "Prévision au {day}", day=made_on)
        )
    return _Earlier()


def _projection(entry: Entry, contents: Contents) -> Iterator[Amount]:
    """Last year's projection is in the prices of another year, over other years, so it is never the earlier amount."""
    flows = entry.table
    contributions = flows["contributions_constant"].sum()
    pensions = flows["pensions_constant"].sum()
    years = {"first": str(flows["year"].min()), "last": str(flows["year"].max())}
    if pensions > contributions:
        sign = -1
        title = Phrase("Scheme's deficit, {first} to {last}", "Déficit du régime, {first} à {last}", **years)
    else:
        sign = 1
        title = Phrase("Scheme's surplus, {first} to {last}", "Excédent du régime, {first} à {last}", **years)
    old_contributions = _under_old_laws(contents, "contributions", contributions).value
    old_pensions = _under_old_laws(contents, "pensions", pensions).value
    earlier = _Earlier()
    if old_contributions is not None and old_pensions is not None:
        earlier = _Earlier(sign * (old_contributions - old_pensions), UNDER_OLD_LAWS)
    remark = Phrase("Summed in constant prices, undiscounted", "Cumul non actualisé, en monnaie constante")
    figure = Figure(title, sign * (contributions - pensions), *earlier, remark=remark)
    yield Amount(entry.name, figure, currency_of_scheme(entry.summary["scheme"]))


def _solvency(entry: Entry, contents: Contents) -> Iterator[Amount]:
    """The actuarial balance of the reference scenario, which is a share of payroll and has no currency."""
    summary = entry.summary
    earlier = _Earlier()
    if entry.last_year:
        first_year = entry.last_year["first_year"]
        years = {"first": str(first_year), "last": str(first_year + entry.last_year["years"] - 1)}
        period = Phrase("Last year, {first} to {last}", "Étude précédente, {first} à {last}", **years)
        earlier = _Earlier(entry.last_year["actuarial_balance"], period)
    remark = Phrase("Of payroll. The reserve is not depleted", "En part de l'assiette. Pas d'épuisement des réserves")
    if summary["depletion_year"] == summary["first_year"]:
        remark = Phrase(
            "Of payroll. No reserve from the first year", "En part de l'assiette. Sans réserves dès la première année"
        )
    elif summary["depletion_year"]:
        remark = Phrase(
            "Of payroll. Reserve depleted in {year}",
            "En part de l'assiette. Réserves épuisées en {year}",
            year=str(summary["depletion_year"]),
        )
    title = Phrase("Actuarial balance over {n:year|years}", "Solde actuariel sur {n:an|ans}", n=summary["years"])
    yield Amount(entry.name, Figure(title, Number(summary["actuarial_balance"], "+.2%"), *earlier, remark=remark))


_AMOUNTS: dict[str, Callable[[Entry, Contents], Iterator[Amount]]] = {
    "reserve": _reserve,
    "value": _valuation,
    "project": _projection,
    "solvency": _solvency,
}
# What each law was fitted on, as its bundle counts it.
_EVENTS = {
    "maintenance": Phrase("Exits from claims observed", "Sorties d'arrêt observées"),
    "turnover": Phrase("Leavers observed", "Départs observés"),
    "salary": Phrase("Pay rises observed", "Évolutions de salaire observées"),
    "promotion": Phrase("Promotions observed", "Promotions observées"),
    "careers.state": Phrase("Career periods observed", "Périodes de carrière observées"),
}


def fit_figures(contents: Contents) -> list[Figure]:
    """The experience behind each law that this run has fitted, beside that of last year's fit."""
    if contents.bundle is None:
        return []
    provenance = provenance_of(contents.bundle)
    before = provenance_of(contents.parent).experience if contents.parent else {}
    figures = []
    for use, title in _EVENTS.items():
        experience = provenance.experience.get(use)
        if experience and use not in provenance.inherited and experience.size >= SMALLEST_GROUP:
            previous = before[use].events if use in before else None
            last_fit = Phrase("Last year's fit", "Ajustement précédent")
            figures.append(Figure(title, Number(experience.events, ",.0f"), previous, last_fit))
    return figures
