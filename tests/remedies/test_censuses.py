"""The remedies of the messages about censuses, registers and price indices."""

from functools import partial
from types import SimpleNamespace

import pandas as pd
import pytest
from support.censuses import panel_of, person, register, staff_of, turnover_of, workbook
from support.remedies import complaint, cured, remedy_for, without

from sojourn.estimation import fit_workforce
from sojourn.records.census.covariates import FittedReading, read_covariates
from sojourn.records.census.flags import flag_notices, flag_rows
from sojourn.records.census.prices import read_inflation
from sojourn.settings.workforce import PredictSettings, WorkforceSettings


def read(source, **settings):
    """The panel, with the notices that a fit would give of its reading."""
    panel = panel_of(source, **settings)
    flags = flag_rows(panel, 0.5).flags
    notices = [*panel.notices, *flag_notices(panel, flags, settings.get("full_time_pay", False))]
    return SimpleNamespace(rows=panel.rows, _notices=notices)


def salaries(result):
    return set(result.rows["salary"])


# Pay.


@remedy_for("pay-unit")
@pytest.mark.parametrize(
    ("header", "amount", "field"), [("Salaire", 2000, "monthly_salary"), ("Salaire mensuel", 24_000, "salary")]
)
def test_pay_under_the_wrong_field(header, amount, field):
    attempt = partial(read, staff_of(5, **{header: amount}))
    assert f'--column "{field}={header}"' in complaint("pay-unit", attempt)
    assert salaries(cured("pay-unit", attempt, column={field: header})) == {24_000}


@remedy_for("pay-unit")
def test_pay_in_thousands():
    assert "(k€)" in complaint("pay-unit", partial(read, staff_of(5, Salaire=24)))
    assert salaries(without("pay-unit", read(staff_of(5, **{"Salaire (k€)": 24})))) == {24_000}


@remedy_for("pay-unit")
@pytest.mark.parametrize("in_sheets", [True, False])
def test_one_monthly_year_among_yearly_ones(tmp_path, in_sheets):
    def attempt(header):
        years = {"2023": staff_of(5, year=2023, salary=24_000), "2024": staff_of(5, **{header: 2000})}
        return read(workbook(tmp_path / "staff.xlsx", years) if in_sheets else list(years.values()))

    assert "'monthly_salary'" in complaint("pay-unit", attempt, header="salary")
    result = attempt("monthly_salary")
    assert salaries(result) == {24_000}
    assert not [each for each in result._notices if each.level == "serious"]


@remedy_for("pay-unit")
@pytest.mark.parametrize("wrong_amount", [2000, 157_000])
def test_one_year_of_a_column_in_another_unit(wrong_amount):
    def attempt(amount):
        return read(pd.concat([staff_of(5, year=2023, salary=24_000), staff_of(5, salary=amount)]))

    assert "2024" in complaint("pay-unit", attempt, amount=wrong_amount)
    without("pay-unit", attempt(24_000))


@remedy_for("salary-months", "monthly-pay", "not-months-paid")
def test_the_months_of_monthly_pay():
    attempt = partial(read, staff_of(3, monthly_salary=2000, salary_months=[12, 12, 5]))
    assert salaries(cured("salary-months", attempt, salary_months=13)) == {26_000}
    attempt = partial(read, staff_of(3, monthly_salary=2000, **{"Nb mois": 140}))
    assert salaries(cured("not-months-paid", attempt, column={"salary_months": ""}, salary_months=13)) == {26_000}
    assert salaries(cured("monthly-pay", partial(read, staff_of(3, monthly_salary=2000)), salary_months=13)) == {26_000}


@remedy_for("pay-basis")
def test_the_basis_of_salaries():
    def attempt(salary, **settings):
        years = [staff_of(5, year=2023, salary=30_000, work_rate=1), staff_of(5, salary=salary, work_rate=0.8)]
        return read(pd.concat(years), **settings)

    assert salaries(cured("pay-basis", partial(attempt, 30_000), full_time_pay=True)) == {30_000}
    complaint("pay-basis", attempt, salary=24_000, full_time_pay=True)
    assert salaries(without("pay-basis", attempt(24_000))) == {30_000}


@remedy_for("weekly-hours")
def test_weekly_hours():
    complaint("weekly-hours", partial(read, staff_of(2, Quotité=[35, 28])))
    assert read(staff_of(2, Quotité=[1, 0.8])).rows["work_rate"].tolist() == [1, 0.8]
    assert read(staff_of(2, **{"Quotité (%)": [35, 28]})).rows["work_rate"].tolist() == [0.35, 0.28]


# Years.


@remedy_for("two-digit-year")
def test_years_of_two_digits():
    assert cured("two-digit-year", partial(read, person("X", [20])), century_start=1950).rows["year"].item() == 2020


@remedy_for("closing-month")
def test_censuses_of_june():
    result = cured("closing-month", partial(read, person("X", ["2019-06-30"])), closing_month=6)
    assert result.rows["age"].item() == pytest.approx(34, abs=0.01)


@remedy_for("not-census-dates")
def test_dates_that_are_not_those_of_censuses(write):
    frame = staff_of(2, **{"Date de situation": ["2019-03-14", "2022-07-18"]}).rename(columns={"year": "Photo"})
    assert set(cured("not-census-dates", partial(read, frame), column={"year": "Photo"}).rows["year"]) == {2024}
    assert set(read(write(frame.to_csv(index=False), "staff 2024.csv")).rows["year"]) == {2024}


@remedy_for("last-year")
def test_the_exits_after_the_last_census():
    first = staff_of(10, year=2022, exit_reason=["démission"] * 5 + [""] * 5)
    second = staff_of(10, year=2023, exit_reason=[""] * 9 + ["démission"])[5:]
    attempt = partial(read, pd.concat([first, second]))
    assert turnover_of(cured("last-year", attempt, last_year="known")) == (6, 15)
    # That setting does not reach a year before a gap.
    assert "--last-year" not in complaint(
        "last-year", partial(read, pd.concat([first, second, staff_of(5, year=2025)]))
    )


# People and words.


@remedy_for("leaver-flag")
def test_a_flag_for_leavers():
    attempt = partial(read, staff_of(5, exit_reason=["Oui", "Oui", "Oui", "Non", "Non"]))
    assert (cured("leaver-flag", attempt, turnover_reason="Oui").rows["_left"] != "").sum() == 3
    assert (cured("leaver-flag", attempt, turnover_reason="Non").rows["_left"] != "").sum() == 2


@remedy_for("everybody-leaves")
def test_a_word_that_means_staying():
    def attempt(word):
        return read(staff_of(20, exit_reason=["démission"] * 2 + [word] * 18))

    complaint("everybody-leaves", attempt, word="RAS")
    assert turnover_of(without("everybody-leaves", attempt(""))) == (2, 20)


@remedy_for("leading-zeros-lost", "renamed")
def test_names_that_are_written_alike():
    def attempt(prefix="", category="AM"):
        first = staff_of(6, year=2023, category=category, employee_id=[f"{prefix}{number}" for number in range(1, 7)])
        return read(pd.concat([first, staff_of(6, category="AM", employee_id=range(1, 7))]))

    complaint("leading-zeros-lost", attempt, prefix="00")
    complaint("renamed", attempt, category="Maîtrise")
    assert attempt()._notices == []


@remedy_for("covariate-leaks-outcome")
def test_a_covariate_that_is_the_outcome():
    attempt = partial(read, staff_of(2, motif=["démission", ""]))
    complaint("covariate-leaks-outcome", attempt, covariates="motif")
    assert turnover_of(attempt()) == (1, 2)


# Registers.

HALF_A_YEAR = [f"2023-0{month}-1{day}" for month in range(1, 7) for day in range(3)]
YEAR_2023 = {"observed_from": "2023-01-01", "observed_to": "2023-12-31"}


@remedy_for("register-without-whole-year")
def test_a_register_that_seems_to_have_no_whole_year():
    attempt = partial(read, register(HALF_A_YEAR))
    assert turnover_of(cured("register-without-whole-year", attempt, **YEAR_2023)) == (18, 200)


@remedy_for("register-window", "register-cut")
def test_a_register_whose_exits_are_left_out():
    attempt = partial(read, register([f"2022-{month:02}-15" for month in range(1, 13)] * 2 + HALF_A_YEAR))
    result = cured("register-window", attempt, observed_from="2022-01-01", observed_to="2023-12-31")
    assert turnover_of(result) == (42, 200 + 176)


@remedy_for("register-leak")
def test_a_register_without_its_categories():
    attempt = partial(read, register(HALF_A_YEAR).assign(category="Cadre"), **YEAR_2023)
    assert "category" not in cured("register-leak", attempt, column={"category": ""}).rows


@remedy_for("not-a-register", "law-skipped", "no-law-can-be-fitted")
def test_exits_with_no_reason_and_a_window_that_does_not_apply():
    attempt = partial(fit_workforce, laws="turnover", models="classical")
    frame = register(HALF_A_YEAR).drop(columns="exit_reason")
    result = cured("no-law-can-be-fitted", partial(attempt, frame, **YEAR_2023), turnover_reason="unknown")
    assert without("not-a-register", result).tables["leavers"].to_numpy().tolist() == [[2023, "unknown", 18, True]]

    attempt = partial(attempt, staff_of(4, exit_reason=["démission", "", "", ""]))
    complaint("not-a-register", attempt, **YEAR_2023)
    without("not-a-register", attempt())


# Predictions.


def read_for_laws(frame, **settings):
    fitted = FittedReading({"category": ("Cadre",)}, closing_month=12, full_time_pay=True, salary_months=None)
    result = read_covariates(frame, fitted, PredictSettings.parse(settings))
    return SimpleNamespace(rows=result.rows, _notices=result.notices)


@remedy_for("level-unknown-to-laws", "unknown-fallback")
def test_a_level_that_the_laws_do_not_know():
    attempt = partial(read_for_laws, staff_of(1, category="Chef"))
    assert "'Cadre'" in complaint("unknown-fallback", attempt, fallback="category=Cadres")
    assert cured("level-unknown-to-laws", attempt, fallback="category=Cadre").rows["category"].item() == "Cadre"


@remedy_for("date-with-several-years", "pay-basis")
def test_the_date_and_the_pay_of_a_prediction():
    frame = staff_of(2, year=[2023, 2024], category="Cadre", salary=30_000, work_rate=0.8)
    complaint("date-with-several-years", partial(read_for_laws, frame), date="2024-12-31")
    assert salaries(cured("pay-basis", partial(read_for_laws, frame), full_time_pay=True)) == {30_000}
    undated = partial(read_for_laws, frame.drop(columns="year"))
    assert set(cured("missing-column", undated, date="2024-12-31").rows["year"]) == {2024}


# Prices.


@remedy_for("several-price-series")
def test_several_price_series(write):
    def attempt(more):
        path = write(f"Libellé;2021;2022\nEnsemble;100;105\n{more}", "prices.csv")
        return read_inflation(path, WorkforceSettings())

    complaint("several-price-series", attempt, more="Énergie;100;120\n")
    assert attempt("").price_ratios.to_dict() == {2021: 1.05}
