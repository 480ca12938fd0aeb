"""A column that is not read is spoken of whenever it could change the result, and only then."""

from datetime import date
from functools import partial

import pandas as pd
import pytest
from support import codes, notice, refused
from support.censuses import census, panel_of
from support.remedies import complaint, cured, remedy_for, without
from support.reserves import open_claims
from support.small_claims import as_result, claims_read, dated_claims, open_claims_read

from sojourn.records.census.staff import read_staff
from sojourn.records.reader import Records
from sojourn.settings.reading import Reading
from sojourn.settings.workforce import CensusReading

PAST = ["", "20/12/2025", ""]
STAFF = pd.DataFrame({"employee_id": list("ABC"), "birth_date": "1980-01-15", "hire_date": "2010-01-15"})


def reserved(columns, **settings):
    """Three claims of 100 days, which began on 23 September 2025."""
    return open_claims_read(open_claims(100, 100, 100).assign(**columns), **settings)


def fitted(columns, **settings):
    """Three claims of 10, 20 and 30 days from 1 January 2024."""
    return claims_read(dated_claims([10, 20, 30]).assign(**columns), observed_to="2024-12-31", **settings)


def staff(columns, pay="salary", **settings):
    people = STAFF.assign(**{pay: 36_000 if pay == "salary" else 3000}, **columns)
    return as_result(read_staff(people, date(2025, 12, 31), {}, CensusReading.parse(settings)))


def pensions(columns, **settings):
    fields = ["person_id", "children", "child_quarters", "bonus_quarters", "active_years", "part_time"]
    records = Records(pd.DataFrame({"person_id": list("ABC"), **columns}), fields, Reading.parse(settings))
    records.close()
    records._notices = records.notices
    return records


@remedy_for("unread-column")
@pytest.mark.parametrize(
    ("read", "header", "cells", "field"),
    [
        (reserved, "Date de clôture", PAST, "end_date"),
        (reserved, "DT_SORTIE", PAST, "end_date"),
        (reserved, "Reprise le", PAST, "return_date"),
        (reserved, "Prise en charge le", PAST, "paid_from"),
        (reserved, "Franchise", ["90 j", "30 j", "0"], "deductible_days"),
        (partial(reserved, invalidity="table.csv"), "Invalidité reconnue le", PAST, "invalidity_date"),
        (partial(reserved, invalidity="table.csv"), "Rente d'invalidité", 20, "invalidity_benefit"),
        (fitted, "Nb de sinistres", [1, 2, 3], "weight"),
        (fitted, "Carence", 3, "deductible_days"),
        (partial(fitted, dossier=True), "Issue", ["Reprise", "Décès", "Reprise"], "exit_reason"),
        (staff, "Sortie effective", PAST, "exit_date"),
        (staff, "Date de fin de contrat", PAST, "exit_date"),
        (staff, "% temps", [100, 80, 50], "work_rate"),
        (staff, "Temps partiel", ["", "0,8", ""], "work_rate"),
        (partial(staff, pay="monthly_salary"), "Mois de paie", [12, 13, 13], "salary_months"),
        (pensions, "Enf. déclarés", [3, 0, 4], "children"),
        (pensions, "Trim. bonif.", [4, 0, 0], "bonus_quarters"),
        (pensions, "Trim. acquis enf.", [4, 0, 8], "child_quarters"),
        (pensions, "Durée services actifs", [17, 0, 0], "active_years"),
        (pensions, "TP", ["O", "N", "N"], "part_time"),
    ],
)
def test_a_column_like_a_missing_field_is_read_or_confirmed(read, header, cells, field):
    attempt = partial(read, {header: cells})
    assert f'--column "{field}={header}"' in complaint("unread-column", attempt)
    cured("unread-column", attempt, column=[f"{field}={header}"])
    cured("unread-column", attempt, column=[f"{field}="])


@pytest.mark.parametrize(
    ("read", "columns"),
    [
        (reserved, {"Date de déclaration": PAST, "Date de saisie": PAST, "Nom": "Fin", "Site": "Clos"}),
        (reserved, {"Date de fin de contrat": PAST, "Date de reprise prévue": PAST, "Dernier jour indemnisé": PAST}),
        (reserved, {"Date de clôture": "31/12/2025", "Date de sortie": ["", "15/01/2026", ""]}),
        (reserved, {"Statut": ["Cadre", "En cours", ""], "Motif d'arrêt": "Grippe", "Franchise (€)": 50}),
        (reserved, {"Rente": 20, "Franchise": 0}),
        (reserved, {"paid_from": "2025-10-23", "Franchise": 30, "end_date": "", "Date de clôture": PAST}),
        (fitted, {"Date de clôture": PAST, "Nombre": 1, "Issue": "Reprise", "Statut": "Clos", "Né en": 1980}),
        (staff, {"Date de fin de contrat": ["", "30/06/2026", ""], "Fin de période d'essai": PAST, "% temps": 100}),
        (staff, {"Temps de travail hebdo": 35, "Code activité": 47, "Motif d'entrée": "Mutation", "Nb enf.": 2}),
        (pensions, {"Enf. déclarés": 0, "Renfort": 2, "Bonification indiciaire": 15}),
    ],
)
def test_ordinary_columns_raise_nothing(read, columns):
    assert codes(read(columns)) == codes(read({}))


def test_an_end_of_contract_counts_in_a_panel_only_if_it_precedes_its_census():
    def warnings(ends):
        return codes(as_result(panel_of(census().assign(**{"Fin de contrat": ends}))))

    assert "unread-column" not in warnings(["30/06/2019", "30/06/2020", "", ""])
    assert "unread-column" in warnings(["", "30/06/2019", "", ""])


@remedy_for("unread-thirteenth-month")
def test_pay_beside_the_salary():
    assert notice(staff({"Prime annuelle": 900, "13e mois": 3000}), "unread-pay").level == "note"
    assert notice(staff({"Prime annuelle": 0}), "unread-pay") is None
    attempt = partial(staff, {"13e mois": "Oui"}, "monthly_salary")
    cured("unread-thirteenth-month", attempt, salary_months=12)
    cured("unread-thirteenth-month", attempt, salary_months=13)
    without("unread-thirteenth-month", staff({"13e mois": "Oui", "salary_months": 13}, "monthly_salary"))


@remedy_for("closed-claims-valued")
@pytest.mark.parametrize(
    ("header", "cells", "condition"),
    [
        ("Statut", ["Clos", "En cours", "Annulé"], "Statut!=Annulé,Clos"),
        ("Sinistre clos", ["O", "N", "O"], "Sinistre clos!=O"),
        ("En cours", [0, 1, 0], "En cours!=0"),
    ],
)
def test_closed_claims_in_a_file_of_open_ones(header, cells, condition):
    attempt = partial(reserved, {header: cells})
    assert f'--where "{condition}"' in complaint("closed-claims-valued", attempt)
    assert cured("closed-claims-valued", attempt, where=[condition]).rows["claim_id"].tolist() == ["001"]
    assert len(cured("closed-claims-valued", attempt, column=["claim_status="]).rows) == 3


def test_a_claim_that_closed_after_the_valuation_is_valued_without_a_word():
    assert codes(reserved({"Statut": "Clos", "end_date": ["2026-01-10", "2026-02-01", "2026-03-01"]})) == set()


@remedy_for("closed-counted-open", "open-status-counted-closed")
def test_a_status_that_contradicts_the_dates_of_a_fit():
    attempt = partial(fitted, {"Etat": ["Clos", "En cours", "Clos"]})
    read = cured("open-status-counted-closed", attempt, column=["exit_reason=Etat"], open=["En cours"])
    assert read.spells.event.tolist() == [True, False, True]
    cured("open-status-counted-closed", attempt, column=["claim_status="])
    undated = partial(fitted, {"Etat": "Clos", "end_date": ["2024-01-10", "", "2024-01-30"]})
    cured("closed-counted-open", undated, column=["claim_status="])


def test_a_claim_ends_on_the_eve_of_its_return():
    read = reserved({"Date de reprise": ["2026-01-01", "2026-01-02", ""]})
    assert read.rows["claim_id"].tolist() == ["001", "002"]


@remedy_for("end-may-be-return")
def test_a_fit_takes_the_day_of_return_on_request():
    attempt = partial(claims_read, dated_claims([10, 20]).rename(columns={"end_date": "Date de reprise"}))
    assert "return_date=Date de reprise" in complaint("missing-column", attempt)
    as_end = ["end_date=Date de reprise"]
    complaint("end-may-be-return", attempt, column=as_end)
    assert without("end-may-be-return", attempt(column=["return_date=Date de reprise"])).spells.exit.tolist() == [9, 19]
    assert without("end-may-be-return", attempt(column=[*as_end, "return_date="])).spells.exit.tolist() == [10, 20]


def test_a_deductible_in_days_is_read():
    days = {"Franchise (jours)": ["90", "", "120 j"]}
    assert reserved(days, deductible=7).rows["deductible"].tolist() == [90, 7, 120]
    assert reserved(days, column=["deductible_days="]).rows["deductible"].tolist() == [0, 0, 0]
    assert fitted({"Jours de carence": [3, 3, 15]}).spells.entry.tolist() == [3, 3, 15]
    with refused("too-many-rejected"):
        reserved({"deductible_days": "variable"})


def test_the_deductible_of_stoppages_runs_from_the_first():
    stoppages = pd.DataFrame(
        {"claim_id": "A", "start_date": ["2024-01-01", "2024-01-11"], "end_date": ["2024-01-10", "2024-01-31"]}
    )
    spells = claims_read(stoppages.assign(deductible_days=15), stoppages=True, observed_to="2024-12-31").spells
    assert (spells.entry.tolist(), spells.exit.tolist()) == ([15], [31])


@pytest.mark.parametrize(
    ("header", "amount", "is_doubted"),
    [
        ("IJ hebdo", 120, True),
        ("IJ / sem.", 120, True),
        ("IJ par mois", 120, True),
        ("IJ_MENSUELLE", 120, True),
        ("IJ année 2025", 55, False),
        ("IJ du dernier mois", 55, False),
        ("IJ (année 2025)", 55, False),
        ("IJ du dernier mois", 300, True),
    ],
)
def test_the_amounts_speak_where_the_header_of_a_benefit_is_doubtful(header, amount, is_doubted):
    claims = open_claims(5, 6, daily_benefit=amount).rename(columns={"daily_benefit": header})
    assert ("benefit-unit" in codes(open_claims_read(claims, column=[f"daily_benefit={header}"]))) == is_doubted


@pytest.mark.parametrize(
    "header", ["Franchise invalidité (jours)", "Délai de carence adhésion (jours)", "Jours payés après franchise"]
)
def test_other_days_are_not_taken_for_the_deductible(header):
    assert fitted({header: 3}).spells.entry.tolist() == [0, 0, 0]


@pytest.mark.parametrize(
    ("header", "cells", "days"),
    [("Franchise (semaines)", [1, 0, 2], [7, 0, 14]), ("Franchise", ["3 jours", "Sans", "1 semaine"], [3, 0, 7])],
)
def test_a_deductible_in_another_unit_is_pointed_out_and_can_be_read(header, cells, days):
    assert "unread-column" in {each.code for each in fitted({header: cells}).notices}
    assert fitted({header: cells}, column={"deductible_days": header}).spells.entry.tolist() == days
