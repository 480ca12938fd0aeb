"""`sojourn pension cnracl`: the pensions of given people, with each step."""

from collections.abc import Sequence
from datetime import date

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_YEAR, month_number, month_of_day
from sojourn.common.notices import Progress, quiet
from sojourn.common.phrases import Phrase
from sojourn.records.files.sources import Sources
from sojourn.records.pensions.cnracl_cases import LONG_CAREERS_FROM, CaseFile, read_cases
from sojourn.settings.pensions import CnraclLegislation, CnraclSettings
from sojourn.simulation.legislation.standing import Parameter, civil_service_ages, dated_parameters, rule_parameters
from sojourn.simulation.legislation.tables import by_month, months_of, parameters, versions_in_force
from sojourn.simulation.pensions.cases import PensionRun
from sojourn.simulation.pensions.cnracl.checks import case_notices, reject_without_right, unconfirmed_parameters
from sojourn.simulation.pensions.cnracl.claimants import Claimants
from sojourn.simulation.pensions.cnracl.explanation import explanations
from sojourn.simulation.pensions.cnracl.formula import PensionSteps, pension_steps
from sojourn.simulation.pensions.cnracl.routes import ROUTES
from sojourn.simulation.pensions.french import Cohorts

# From this month, up to two of the quarters granted for children count as contributed, for a long career.
_CHILD_QUARTERS_CONTRIBUTED_FROM = month_number(2026, 9)
_MOST_CHILD_QUARTERS_CONTRIBUTED = 2
# Binary arithmetic can leave an amount just under a half cent, or under a whole cent. These margins put it back.
_HALF_CENT_MARGIN = 1e-7
_WHOLE_CENT_MARGIN = 1e-6
# These rules turn a career into quarters, which a file of cases gives already counted.
_RULES_OF_CAREERS = ("birth_quarters", "parental_quarters", "hospital_active_share", "long_career_sick_quarters")


def cnracl_pensions(source: Sources, settings: CnraclSettings, progress: Progress = quiet) -> PensionRun:
    """Read a file of people, and compute the pension of each under the legislation in force on their date.

    `settings.law` puts everybody under one version instead. See docs/pensions.md.
    """
    progress(Phrase("Computing the pensions", "Calcul des pensions"))
    file = read_cases(source, settings)
    claimants = claimants_of(file)
    if settings.law:
        versions = np.full(len(file.records), int(settings.law))
    else:
        versions = versions_in_force(claimants.pension_month)

    # Rejected rows are computed too, so that every array keeps an entry for each row of the file.
    steps = _steps_under_each_version(claimants, versions)
    reject_without_right(file, claimants, steps)
    audit, rejected = file.records.close()

    unconfirmed = unconfirmed_parameters(claimants, steps, versions)
    table = _steps_table(claimants, steps, versions, settings.uprate_to).assign(unconfirmed=unconfirmed)
    notices = [*file.records.notices, *case_notices(file, claimants, steps, unconfirmed, settings.uprate_to)]
    applied = _parameters_applied(np.unique(versions[file.records.in_use]).tolist(), settings)
    return PensionRun.of(_with_every_person(file, table), rejected, audit, notices, settings, applied)


def _parameters_applied(versions: Sequence[int], settings: CnraclSettings) -> list[Parameter]:
    found = civil_service_ages(versions)
    for name in ("decote", "active_years", "minimum", "minimum_scale"):
        found += dated_parameters(name)
    if settings.uprate_to:
        found += dated_parameters("uprating")
    return found + rule_parameters("cnracl", but=_RULES_OF_CAREERS)


def claimants_of(file: CaseFile) -> Claimants:
    """The people of a file as the rules take them, with a default for all that the file leaves out.

        contributed         = as given, or all-scheme quarters − max(bonus quarters, child quarters that do not count)
        active years needed = from 15 to 17, by the date on which 15 were completed
        full minimum        = 12 × the monthly minimum garanti of 40 years of service, in the month of the pension

    Up to two child quarters count from September 2026, and none before. The age is in months, and pay in euros a year.
    `started_before` is the age in years before which work began, kept only for a pension from November 2012. It is NaN
    otherwise, as is the rate of somebody who is no invalid. The quarters past the legal age bound the surcote: they are
    the file's `surcote_quarters` rounded down, or infinite if it gives none.
    """
    has_long_career = (file.started_before > 0) & (file.pension_month >= LONG_CAREERS_FROM)
    return Claimants(
        birth_month=file.birth_month,
        pension_month=file.pension_month,
        age=file.age,
        pay=file.reference_pay,
        service=file.service_quarters,
        bonus=file.bonus_quarters,
        duration=file.all_scheme_quarters,
        contributed=contributed_quarters(file),
        active_years=file.active_years,
        active_years_needed=active_years_needed(file),
        children=file.children,
        child_quarters=file.child_quarters,
        started_before=np.where(has_long_career, file.started_before, np.nan),
        invalidity_rate=np.where(file.invalidity_rate > 0, file.invalidity_rate, np.nan),
        full_minimum=MONTHS_A_YEAR * by_month("minimum", "monthly", file.pension_month),
        quarters_past_legal_age=np.where(np.isnan(file.surcote_quarters), np.inf, np.floor(file.surcote_quarters)),
    )


def contributed_quarters(file: CaseFile) -> np.ndarray:
    """The quarters that count for a long career: those that the file gives, or else

        all-scheme quarters − max(bonus quarters, quarters for children that do not count)

    The greater of the two is taken off, not their sum, since quarters for children may be among the bonus quarters.
    None of the quarters for children count before September 2026, and up to two do from then. See docs/pensions.md.
    """
    counted_for_children = np.where(
        file.pension_month >= _CHILD_QUARTERS_CONTRIBUTED_FROM,
        np.minimum(file.child_quarters, _MOST_CHILD_QUARTERS_CONTRIBUTED),
        0,
    )
    not_contributed = np.maximum(file.bonus_quarters, file.child_quarters - counted_for_children)
    default = file.all_scheme_quarters - not_contributed
    return np.where(np.isnan(file.contributed_quarters), default, file.contributed_quarters)


def active_years_needed(file: CaseFile) -> np.ndarray:
    """The active years that open the active category: those asked on the day when the person completed 15 (L24).

    They rose by steps from 15 years, until June 2011, to 17 years from 2015. If the file does not give that day, the
    date of the pension stands for it, as the latest that it can be. The years are rounded down to two decimals.
    See docs/pensions.md.
    """
    completed_15_years = np.fmin(file.active_15_years_date, file.pension_date)
    months_needed = by_month("active_years", "months", month_of_day(completed_15_years))
    # Cut to two decimals, since a file writes 15 years and 4 months as 15.33.
    return np.floor(months_needed / MONTHS_A_YEAR * 100) / 100


def monthly_payment(annual_pension: np.ndarray) -> np.ndarray:
    """A twelfth of the yearly pension, rounded down to the cent.

    >>> monthly_payment(np.array([17_683.38])).tolist()
    [1473.61]
    """
    return np.floor(annual_pension / MONTHS_A_YEAR * 100 + _WHOLE_CENT_MARGIN) / 100


def uprated(annual_pension: np.ndarray, pension_months: np.ndarray, until: date) -> np.ndarray:
    """The pension after each rise that follows its first month, up to a day (L16).

        uprated pension = pension × Π (1 + rise)

    It is rounded once, to the cent. See docs/pensions.md.
    """
    rises = parameters("uprating")
    follows_pension = months_of(rises["from"]) > pension_months[:, None]
    has_happened = rises["from"].to_numpy("M8[D]") <= np.datetime64(until)
    rises_due = np.where(follows_pension & has_happened, rises["rate"].to_numpy(), 0)
    return (annual_pension * (1 + rises_due).prod(axis=1)).round(2)


def _to_the_cent(amounts: np.ndarray) -> np.ndarray:
    """Half a cent goes up."""
    return (amounts + _HALF_CENT_MARGIN).round(2)


def _steps_under_each_version(claimants: Claimants, versions: np.ndarray) -> PensionSteps:
    """The steps of each person under their own version of the legislation, in the order of the file.

    `versions` names each person's by its year: 2014, 2023 or 2026. Under each, `pension_steps` gives, in euros a year:

        computed pension = pay × liquidation rate × (1 − décote + surcote)
        pension          = max(computed pension, minimum garanti, invalidity floor) + child supplement
    """
    parts = []
    for version in np.unique(versions).tolist():
        rows = np.flatnonzero(versions == version)
        steps = pension_steps(claimants.take(rows), Cohorts(CnraclLegislation(version=version)))
        parts.append(pd.DataFrame(steps._asdict(), index=rows))
    in_file_order = pd.concat(parts).sort_index()
    return PensionSteps(**{name: values.to_numpy() for name, values in in_file_order.items()})


def _steps_table(
    claimants: Claimants, steps: PensionSteps, versions: np.ndarray, uprate_to: date | None
) -> pd.DataFrame:
    """The columns of the result, with amounts in euros to the cent, and ages turned from months into years.

        monthly pension = annual pension / 12, rounded down to the cent
        uprated pension = annual pension × Π (1 + rise), over the rises after its first month and up to `uprate_to`

    The other amounts are yearly, and are those of `steps` with half a cent rounded up. `factor` is 1 − décote +
    surcote, and `explanation` tells the calculation in words.
    """
    annual_pension = _to_the_cent(steps.annual_pension)
    table = pd.DataFrame({"annual_pension": annual_pension, "monthly_pension": monthly_payment(annual_pension)})
    if uprate_to:
        table["uprated_pension"] = uprated(annual_pension, claimants.pension_month, uprate_to)
    table = table.assign(
        law=versions,
        route=np.array(ROUTES)[steps.route],
        opening_age=steps.opening_age / MONTHS_A_YEAR,
        required_quarters=steps.required_quarters,
        liquidation_rate=steps.liquidation_rate,
        cancelling_age=steps.cancelling_age / MONTHS_A_YEAR,
        decote_quarters=steps.decote_quarters,
        surcote_quarters=steps.surcote_quarters,
        factor=steps.factor,
        computed_pension=_to_the_cent(steps.computed_pension),
        minimum_garanti=_to_the_cent(steps.minimum_garanti),
        invalidity_floor=_to_the_cent(steps.invalidity_floor),
        child_supplement=_to_the_cent(steps.child_supplement),
    )
    # This type keeps whole numbers whole beside the empty cells of a rejected person.
    whole_numbers = ["law", "required_quarters", "decote_quarters", "surcote_quarters"]
    table = table.astype(dict.fromkeys(whole_numbers, "Int64"))
    return table.assign(explanation=explanations(claimants, table))


def _with_every_person(file: CaseFile, table: pd.DataFrame) -> pd.DataFrame:
    """A row for each person of the file. One who is rejected has an identifier and no figures."""
    records = file.records
    is_a_person = records.in_use | (records.is_rejected & ~records.is_footer)
    people = pd.DataFrame({"person_id": file.person_id})[is_a_person]
    return people.join(table[records.in_use]).reset_index(drop=True)
