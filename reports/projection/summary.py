"""The first page of a projection: where the scheme stands at the horizon, and what each reform would change."""

from collections.abc import Mapping
from dataclasses import replace

import pandas as pd

from sojourn.common.phrases import Phrase, joined
from sojourn.reports.document.model import Block, Figure, Figures, Number, Paragraph
from sojourn.reports.projection.names import REFORMS, column_of
from sojourn.reports.projection.reforms import overview_table
from sojourn.settings.projection import Scenario

# With more, the page would have no room left for the points to decide and the signer's own lines.
MOST_REFORMS = 7


def summary_blocks(tables: Mapping[str, pd.DataFrame], scenario: Scenario) -> list[Block]:
    """`tables` are those that the report may show."""
    flows = tables["flows"]
    sentences = _course_of_the_balance(flows)
    if "credited" in tables:
        sentences += _cost_of_credited_periods(tables["credited"])
    caveat = Phrase(
        "Amounts are at {year} prices. A projection shows what follows from its assumptions, and is not a forecast.",
        "Les montants sont exprimés aux prix de {year}. Ces résultats découlent des hypothèses retenues et ne "
        "constituent pas une prévision.",
        year=str(scenario.start),
    )
    blocks: list[Block] = [_headline(flows), Paragraph(joined(*sentences, caveat))]
    if len(scenario.reform) > MOST_REFORMS:
        text = Phrase(
            "The section “{section}” sets {n} other scenarios against this one.",
            "La section « {section} » compare {n} autres scénarios à celui-ci.",
            section=REFORMS,
            n=len(scenario.reform),
        )
        blocks.append(Paragraph(text))
    elif scenario.reform:
        blocks.append(overview_table(tables["differences"], scenario.start))
    return blocks


def _headline(flows: pd.DataFrame) -> Figures:
    """The last year, against the first."""
    first = flows.iloc[0]
    last = flows.iloc[-1]
    earlier = Phrase("In {year}", "En {year}", year=f"{first['year']:.0f}")

    def figure(name: str, spec: str | None = None) -> Figure:
        title = Phrase("{what} in {year}", "{what} en {year}", what=column_of(name).title, year=f"{last['year']:.0f}")
        value = Number(last[name], spec) if spec else last[name]
        return Figure(title, value, previous=first[name] if len(flows) > 1 else None, previous_title=earlier)

    # The change of a deficit, in per cent, would read as a gain.
    balance = replace(figure("balance_constant"), previous=None)
    if last["payroll"] > 0 and pd.notna(last["balance"]):
        share = last["balance"] / last["payroll"]
        balance = replace(balance, remark=Phrase("{x:+.1%} of payroll", "{x:+.1%} de la masse salariale", x=share))
    amounts = [figure("contributions_constant"), figure("pensions_constant"), balance]
    headcounts = [figure("contributors", "spoken"), figure("retirees", "spoken"), figure("demographic_ratio", ".2f")]
    return Figures([*amounts, *headcounts])


def _course_of_the_balance(flows: pd.DataFrame) -> list[Phrase]:
    """When the scheme is in deficit, and how deep. Nothing is said if the balance of some year is withheld."""
    balances = flows.set_index("year")["balance_constant"]
    deficits = balances[balances < 0]
    if balances.isna().any():
        return []
    if deficits.empty:
        return [
            Phrase(
                "Contributions cover pensions in every year.", "Les cotisations couvrent les prestations chaque année."
            )
        ]
    if deficits.index.equals(balances.loc[deficits.index[0] :].index):
        course = Phrase(
            "Pensions exceed contributions in every year from {first}.",
            "Le solde technique est déficitaire chaque année à partir de {first}.",
            first=str(deficits.index[0]),
        )
    else:
        course = Phrase(
            "Pensions exceed contributions in {n:year|years} out of {all}, first in {first}.",
            "Le solde technique est déficitaire {n:année|années} sur {all}, pour la première fois en {first}.",
            n=len(deficits),
            all=len(balances),
            first=str(deficits.index[0]),
        )
    depth = Phrase(
        "The deficit is largest in {year}, at {amount:spoken}.",
        "Le déficit culmine à {amount:spoken} en {year}.",
        year=str(deficits.idxmin()),
        amount=-deficits.min(),
    )
    return [course, depth]


def _cost_of_credited_periods(credited: pd.DataFrame) -> list[Phrase]:
    last = credited.iloc[-1]
    if last[["cost_constant", "transfer_constant"]].isna().any():
        return []
    text = Phrase(
        "In {year}, credited periods cost {cost:spoken} in pensions, against a flat transfer of {transfer:spoken}.",
        "En {year}, le coût des périodes assimilées s'élève à {cost:spoken}, pour un transfert forfaitaire de "
        "{transfer:spoken}.",
        year=f"{last['year']:.0f}",
        cost=last["cost_constant"],
        transfer=last["transfer_constant"],
    )
    return [text]
