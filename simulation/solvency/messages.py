"""The errors, warnings and notes of `solvency`, in English and in French."""

from collections.abc import Collection, Iterable

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase

_CHECK_THE_COLUMNS = Phrase(
    "Check the columns payroll, contributions and pensions, and their units.",
    "Vérifiez le contenu et l'unité des colonnes payroll, contributions et pensions.",
)


def unknown_reference(name: str, scenarios: Collection[str]) -> InputError:
    text = Phrase(
        "--reference {name}: there is no such scenario.{suggestion} There are {known}.",
        "--reference {name} : ce scénario n'existe pas.{suggestion} Les scénarios sont {known}.",
        name=name,
        suggestion=nearest(name, scenarios),
        known=quoted(scenarios),
    )
    return InputError(text, code="unknown-reference", setting="reference")


def no_payroll(scenario: str) -> InputError:
    text = Phrase(
        "The payroll of '{name}' is zero in every year, and the balance is a share of it.",
        "La masse salariale de '{name}' est nulle chaque année, or le solde actuariel lui est rapporté.",
        name=scenario,
    )
    return InputError(text, code="zero-payroll")


def period_covered(years: int, last_year: int, years_of_flows: int) -> Notice:
    """The flows are shorter than the period asked for, or else longer."""
    if years == years_of_flows:
        text = Phrase(
            "The flows end in {last}, so the actuarial balance covers only {n:year|years}.",
            "Les flux s'arrêtant en {last}, le solde actuariel ne porte que sur {n:an|ans}.",
            n=years,
            last=str(last_year),
        )
    else:
        text = Phrase(
            "The actuarial balance covers {n:year|years}, to {last}. The key dates are sought in all {all} years of "
            "the flows.",
            "Le solde actuariel porte sur {n:an|ans}, jusqu'en {last}. Les dates clés sont recherchées sur "
            "l'ensemble des {all} années de flux.",
            n=years,
            last=str(last_year),
            all=years_of_flows,
        )
    return Notice("period", text, "note")


def reserve_out_of_scale(reserve: float, largest_flow: float) -> Notice:
    text = Phrase(
        "The opening reserve is {reserve}, while yearly flows reach {largest}. They may not be in the same unit.",
        "Les réserves initiales s'élèvent à {reserve}, pour des flux annuels atteignant {largest}. Ces "
        "montants ne semblent pas exprimés dans la même unité.",
        reserve=reserve,
        largest=largest_flow,
    )
    remedy = Phrase("Give the reserve in the unit of the flows.", "Exprimez les réserves dans l'unité des flux.")
    return Notice("units", text, "serious", remedy=remedy)


def contributions_above_payroll(scenarios: Iterable[str]) -> Notice:
    text = Phrase(
        "Contributions exceed the payroll in {names}.",
        "Les cotisations dépassent la masse salariale dans {names}.",
        names=quoted(scenarios),
    )
    return Notice("units", text, "serious", remedy=_CHECK_THE_COLUMNS)


def columns_out_of_scale(scenarios: Iterable[str], ratio: int) -> Notice:
    text = Phrase(
        "In {names}, one of payroll, contributions and pensions is over {ratio} times another. They may not be in "
        "the same unit.",
        "Dans {names}, la masse salariale, les cotisations et les prestations diffèrent d'un facteur supérieur à "
        "{ratio}. Elles ne semblent pas exprimées dans la même unité.",
        names=quoted(scenarios),
        ratio=ratio,
    )
    return Notice("units", text, "serious", remedy=_CHECK_THE_COLUMNS)


def interest_column_replaced() -> Notice:
    text = Phrase(
        "One rate of return is applied to every year, in place of the rates that come with the flows.",
        "Un taux de rendement unique s'applique à toutes les années, à la place des taux fournis avec les flux.",
    )
    remedy = Phrase(
        "To use the column interest, leave out --interest.", "Pour utiliser la colonne interest, retirez --interest."
    )
    return Notice("interest", text, remedy=remedy)


def columns_not_read(file: str, headers: Iterable[str]) -> Notice:
    text = Phrase(
        "These columns of the flows are not counted in the balance: {names}.",
        "Les colonnes suivantes du fichier de flux n'entrent pas dans le solde : {names}.",
        names=quoted(headers),
    )
    remedy = Phrase(
        "In {file}, further flows go under other_income and expenses.",
        "Dans {file}, portez les autres flux dans les colonnes other_income et expenses.",
        file=file,
    )
    return Notice("column-not-read", text, remedy=remedy)


def reserve_in_unit_of_header(file: str, unit: str, reserve: float, in_euros: float) -> Notice:
    """`in_euros` is what the reserve would be if it were in the `unit` of the flows."""
    text = Phrase(
        "The flows are in {unit}, and are turned into euros. The opening reserve of {reserve} is read in euros, "
        "though it may be in {unit} too.",
        "Les flux, exprimés en {unit}, sont convertis en euros. Les réserves initiales ({reserve}) sont lues en "
        "euros, alors qu'elles semblent elles aussi exprimées en {unit}.",
        unit=unit,
        reserve=reserve,
    )
    remedy = Phrase(
        "If it is in the unit of {file}, give --reserve {in_euros}.",
        "Si elles sont dans l'unité de {file}, indiquez --reserve {in_euros}.",
        file=file,
        in_euros=f"{in_euros:.0f}",
    )
    return Notice("reserve-unit", text, "serious", remedy=remedy)


def scenarios_out_of_scale(smallest: str, largest: str, ratio: float) -> Notice:
    text = Phrase(
        "The payroll of '{largest}' is over {ratio} times that of '{smallest}'. They may not be in the same unit.",
        "La masse salariale de '{largest}' vaut plus de {ratio} fois celle de '{smallest}'. Elles ne semblent pas "
        "exprimées dans la même unité.",
        smallest=smallest,
        largest=largest,
        ratio=ratio,
    )
    remedy = Phrase("Give every scenario in one unit.", "Exprimez tous les scénarios dans la même unité.")
    return Notice("units", text, "serious", remedy=remedy)
