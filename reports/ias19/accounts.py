"""The period in the accounts: the expense, other comprehensive income, and the change in the net liability."""

from collections.abc import Iterable, Mapping

import pandas as pd

from sojourn.common.phrases import Phrase, Text
from sojourn.reports.document.model import Block, Column, Facts, Number, Paragraph, Section, Table, Total
from sojourn.reports.ias19 import titles
from sojourn.reports.ias19.names import AMOUNT, ITEM, name_of
from sojourn.reports.shared.sections import MONEY
from sojourn.simulation.ias19.basis.loading import award_names_of
from sojourn.simulation.ias19.roll_forward import RollForward
from sojourn.simulation.ias19.valuation import ValuationRun
from sojourn.simulation.ias19.year.accounts import BALANCE, EXPENSE, MOVEMENT
from sojourn.simulation.ias19.year.assets import are_all_awards
from sojourn.simulation.ias19.year.reconciliation import other_comprehensive_income

# These lines stand out, and are shown even if they are nil.
_TOTALS = ("opening", "closing", "total", "expense", "opening_liability", "closing_liability")
_HALF_A_CENT = 0.005

_UNDER_IAS_19 = Phrase(
    "Costs, losses and liabilities are positive. Service cost and net interest go to profit or loss. The "
    "remeasurements of post-employment benefits go to other comprehensive income (OCI). Any change of attribution goes "
    "to opening equity.",
    "Les charges, pertes et passifs sont présentés en positif. Le coût des services et les intérêts nets sont "
    "comptabilisés en résultat, et les réévaluations des avantages postérieurs à l'emploi en autres éléments du "
    "résultat global (OCI). Un changement de méthode d'étalement est imputé sur les capitaux propres d'ouverture.",
)
_ABOUT_AWARDS = Phrase(
    "Long-service awards are other long-term benefits: their actuarial gains and losses go to profit or loss, and not "
    "to OCI.",
    "Les médailles du travail relèvent des autres avantages à long terme : leurs écarts actuariels sont comptabilisés "
    "en résultat, et non en OCI.",
)
_ABOUT_THEIR_ASSETS = Phrase(
    "The plan assets cover these awards alone. Their return beyond interest, and any change in the effect of the "
    "ceiling, are therefore in profit or loss too, with the actuarial gains and losses (IAS 19.156).",
    "Les actifs ne couvrent que ces médailles : leur rendement hors intérêts et l'éventuelle variation de l'effet du "
    "plafond sont donc aussi comptabilisés en résultat, avec les écarts actuariels (IAS 19.156).",
)
_UNDER_FRENCH_GAAP = Phrase(
    "For an entity that also reports under French GAAP (ANC), actuarial gains and losses are either expensed at once "
    "or deferred by the corridor method. Only the column of its own option applies.",
    "En normes françaises (ANC), les écarts actuariels sont soit reconnus immédiatement en résultat, soit différés "
    "selon la méthode du corridor. Il convient de retenir la colonne correspondant à l'option de l'entité.",
)


def accounts_section(run: ValuationRun, roll: RollForward) -> Section:
    """The note under IAS 19, with French GAAP as a part."""
    tables = run.result.tables
    accounts = tables["accounts"].set_index("line")
    reconciliation = tables["net_liability"].set_index("line")
    # IAS 19 knows no expected return: the assets earn interest, at the discount rate.
    renamed = {"return_on_assets": "interest_income"}
    under_ias19 = {AMOUNT.title: accounts["ias19"].rename(renamed)}
    expense = [renamed.get(line, line) for line in (*EXPENSE, "expense")]
    has_only_awards = are_all_awards(roll.ledger.columns, award_names_of(run.bases))
    # A kind of plan, a fund or a ceiling that there never was has no column.
    parts = {
        name_of(column): amounts
        for column, amounts in reconciliation.items()
        if column == "net_liability" or (amounts.abs() >= _HALF_A_CENT).any()
    }
    blocks: list[Block] = [Paragraph(_UNDER_IAS_19)]
    if reconciliation["awards"].any():
        blocks.append(Paragraph(_ABOUT_AWARDS))
    if has_only_awards and reconciliation["assets"].any():
        blocks.append(Paragraph(_ABOUT_THEIR_ASSETS))
    blocks.append(statement(Phrase("Profit or loss", "Compte de résultat"), under_ias19, expense))
    if not has_only_awards:
        oci = other_comprehensive_income(tables["net_liability"])
        oci["total"] = accounts["ias19"]["oci"]
        title = Phrase("Other comprehensive income", "Autres éléments du résultat global")
        blocks.append(statement(title, {AMOUNT.title: oci}, oci.index))
    blocks += [
        statement(
            Phrase("Change in the net liability", "Variation de la provision"),
            under_ias19,
            [*MOVEMENT, "closing_liability"],
        ),
        statement(
            Phrase("Reconciliation of the DBO and the assets", "Rapprochement de l'engagement et des actifs"),
            parts,
            reconciliation.index,
        ),
    ]
    return Section(titles.ACCOUNTS, blocks, [_french_gaap_section(accounts, roll.working_life)], name="accounts")


def _french_gaap_section(accounts: pd.DataFrame, working_life: float) -> Section:
    """The same statements and the balance sheet, with a column for each option."""
    options = {name_of(option): accounts[option] for option in ("french_immediate", "french_corridor")}
    statements = {
        Phrase("Profit or loss (ANC)", "Compte de résultat (ANC)"): [*EXPENSE, "expense"],
        Phrase("Change in the liability (ANC)", "Variation de la provision (ANC)"): [*MOVEMENT, "closing_liability"],
        Phrase("Balance sheet (ANC)", "Bilan (ANC)"): [*BALANCE, "closing_liability"],
    }
    life = Phrase("Mean working life left at the opening, years", "Durée d'activité résiduelle à l'ouverture (années)")
    blocks: list[Block] = [
        Paragraph(_UNDER_FRENCH_GAAP),
        *(statement(title, options, lines) for title, lines in statements.items()),
        Facts([(life, Number(working_life, ".1f"))]),
    ]
    return Section(Phrase("French GAAP", "Normes françaises"), blocks, name="french-gaap")


def statement(
    title: Text, columns: Mapping[Text, pd.Series], lines: Iterable[str], *, sheet_only: bool = False
) -> Table:
    """These lines of some columns of amounts, to the cent. Those that are nil throughout are left out."""
    shown = list(lines)
    rows: list[tuple[object, ...]] = []
    for line in shown:
        # Adding 0.0 turns −0.0 into 0.0.
        amounts = [round(column[line], 2) + 0.0 for column in columns.values()]
        if line in _TOTALS and line in (shown[0], shown[-1]):
            rows.append((Total(name_of(line)), *amounts))
        elif any(amounts):
            rows.append((name_of(line), *amounts))
    return Table(title, [ITEM, *(Column(heading, MONEY) for heading in columns)], rows, sheet_only=sheet_only)
