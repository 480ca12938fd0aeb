"""The errors, warnings and notes of `solvency`, in English and in French."""

from collections.abc import Collection, Iterable

from sojourn.common.errors import InputError, nearest, quoted
from sojourn.common.notices import Notice
from sojourn.common.phrases import Phrase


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
        "L'assiette de '{name}' est nulle chaque année, or le solde s'exprime en part de l'assiette.",
        name=scenario,
    )
    return InputError(text, code="zero-payroll")


def period_covered(years: int, last_year: int, years_of_flows: int) -> Notice:
    text = Phrase(
        "The actuarial balance covers {n:year|years}, to {last}. The flows cover {all}, and dates are sought in "
        "them all.",
        "Le solde actuariel couvre {n:année|années}, jusqu'en {last}. Les flux en couvrent {all}, où les dates "
        "sont cherchées.",
        n=years,
        last=str(last_year),
        all=years_of_flows,
    )
    return Notice("period", text, "note")


def reserve_out_of_scale(reserve: float, largest_flow: float) -> Notice:
    text = Phrase(
        "The reserve is {reserve}, and flows reach {largest}. Check that they are in the same unit.",
        "La réserve vaut {reserve} et les flux atteignent {largest}. Vérifiez leur unité.",
        reserve=reserve,
        largest=largest_flow,
    )
    return Notice("units", text, "serious")


def contributions_above_payroll(scenarios: Iterable[str]) -> Notice:
    text = Phrase(
        "Contributions exceed the payroll in {names}. Check the columns and their units.",
        "Les cotisations dépassent l'assiette dans {names}. Vérifiez les colonnes et leur unité.",
        names=quoted(scenarios),
    )
    return Notice("units", text, "serious")


def columns_out_of_scale(scenarios: Iterable[str], ratio: int) -> Notice:
    text = Phrase(
        "In {names}, one of payroll, contributions and pensions is over {ratio} times another. Check their units.",
        "Dans {names}, l'assiette, les cotisations ou les pensions valent plus de {ratio} fois une autre colonne. "
        "Vérifiez leur unité.",
        names=quoted(scenarios),
        ratio=ratio,
    )
    return Notice("units", text, "serious")


def interest_column_replaced() -> Notice:
    text = Phrase("--interest is used in place of the column interest.", "--interest remplace la colonne interest.")
    return Notice("interest", text)


def columns_not_read(file: str, headers: Iterable[str]) -> Notice:
    text = Phrase(
        "{file}: {names} not read. Further flows go under other_income and expenses.",
        "{file} : {names} non lu. Les autres flux vont sous other_income et expenses.",
        file=file,
        names=quoted(headers),
    )
    return Notice("column-not-read", text)


def reserve_in_unit_of_header(file: str, unit: str, reserve: float, in_euros: float) -> Notice:
    text = Phrase(
        "The flows of {file} are in {unit}, and are turned into euros. The reserve of {reserve} is read in euros. If "
        "it is in {unit} too, give --reserve {in_euros}.",
        "Les flux de {file} sont en {unit}, et sont convertis en euros. La réserve de {reserve} est lue en euros. Si "
        "elle est aussi en {unit}, donnez --reserve {in_euros}.",
        file=file,
        unit=unit,
        reserve=reserve,
        in_euros=f"{in_euros:.0f}",
    )
    return Notice("reserve-unit", text, "serious")


def scenarios_out_of_scale(smallest: str, largest: str, ratio: float) -> Notice:
    text = Phrase(
        "The payroll of '{largest}' is over {ratio} times that of '{smallest}'. Check that they are in the same unit.",
        "L'assiette de '{largest}' vaut plus de {ratio} fois celle de '{smallest}'. Vérifiez leur unité.",
        smallest=smallest,
        largest=largest,
        ratio=ratio,
    )
    return Notice("units", text, "serious")
