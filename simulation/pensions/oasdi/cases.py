"""`sojourn pension oasdi`: the benefits of given people, with each step."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from sojourn.common.months import MONTHS_A_QUARTER, MONTHS_A_YEAR
from sojourn.common.notices import Notice, Progress, quiet, stage, without_repeats
from sojourn.common.phrases import Phrase
from sojourn.records.files.sources import Sources
from sojourn.records.files.toml_files import read_toml
from sojourn.records.pensions.earnings import Histories, read_earnings
from sojourn.records.tables.keyed_tables import reading_notices
from sojourn.settings.pensions import OasdiSettings
from sojourn.settings.projection import Scenario
from sojourn.simulation.legislation.standing import dated_parameters, rule_parameters, us_series_parameters
from sojourn.simulation.legislation.us import UsSeries, nearest_multiple
from sojourn.simulation.legislation.year_axis import AXIS_FIRST_YEAR
from sojourn.simulation.pensions.cases import PensionRun
from sojourn.simulation.pensions.economy import LoadedEconomy, load_economy
from sojourn.simulation.pensions.oasdi import checks, formula, messages
from sojourn.simulation.pensions.oasdi.dates import ClaimDates
from sojourn.simulation.pensions.oasdi.family import Worker, family_benefits
from sojourn.simulation.pensions.oasdi.withholding import withheld

# A COLA is announced to the nearest tenth of a percent.
_COLA_STEP = 0.001


def oasdi_pensions(source: Sources, settings: OasdiSettings, progress: Progress = quiet) -> PensionRun:
    """Read a file of earnings, and compute the US Social Security benefits of each person and of their family.

    `benefits`, below, states the formulas. Earnings after the year of the claim or of death are left out, and those of
    the year of a living worker's claim count for credits but not for the AIME. A person whose claim is impossible
    is rejected, and has a row with no figures. See docs/pensions.md.
    """
    series, table_notices = _series(settings)
    file = read_earnings(source, settings, stage(progress, Phrase("Reading the earnings", "Lecture des revenus")))
    dates = ClaimDates.of(file.people)
    checks.reject_impossible_claims(file, dates)
    file.keep_years_until(AXIS_FIRST_YEAR + dates.last_year_of_earnings, messages.after_claim_or_death())
    audit, rejected = file.close()

    progress(Phrase("Computing the benefits", "Calcul des prestations"))
    people = file.people[file.valid]
    dates = ClaimDates.of(people)
    notices = [*file.notices, *table_notices, *checks.check_series_cover(file, dates, series)]
    histories = file.histories()
    # Calendar years become year indices in place, since a copy would be as large as the file.
    np.subtract(histories.years, AXIS_FIRST_YEAR, out=histories.years)
    notices += checks.earnings_unit_notices(histories, series, audit.name)
    table = benefits(people, dates, histories, series).set_axis(people.index)
    notices += checks.benefit_notices(table, people, dates, audit.name)

    every_person = file.people[["person_id"]]
    # The rows of earnings are most of the memory, and the table is about to be copied.
    del file, histories
    applied = [
        *dated_parameters("us_ages"),
        *dated_parameters("us_amounts"),
        *us_series_parameters(until=AXIS_FIRST_YEAR + int(dates.claim_year.max(initial=0))),
        *rule_parameters("oasdi", but=["contribution_rate"]),
    ]
    return PensionRun.of(every_person.astype(object).join(table), rejected, audit, notices, settings, applied)


def _series(settings: OasdiSettings) -> tuple[UsSeries, list[Notice]]:
    """The published series, extended by the user's assumptions. Without them, the later years are NaN.

    Each cost-of-living adjustment is rounded to the nearest 0.1%. The notices are those of the scenario's tables.
    """
    notices: list[Notice] = []
    if settings.scenario:
        economy = _economy_of(Path(settings.scenario), settings)
        series = UsSeries.extended(economy.paths.wage_growth, economy.paths.inflation)
        notices += without_repeats(notice for audit in economy.audits for notice in reading_notices(audit))
    else:
        wage_growth = np.nan if settings.wage_growth is None else settings.wage_growth
        inflation = np.nan if settings.inflation is None else settings.inflation
        series = UsSeries.extended(wage_growth, inflation)
    return replace(series, cola=nearest_multiple(series.cola, _COLA_STEP)), notices


def _economy_of(path: Path, settings: OasdiSettings) -> LoadedEconomy:
    """The wages and prices of a scenario file, without its reforms."""
    values, _ = read_toml(path, "scenario")
    scenario = Scenario.parse(values, path.name)
    # With [earnings], a scenario of the general scheme would bring its own past growth.
    without_past = scenario.model_copy(update={"earnings": None})
    return load_economy([scenario.economy], without_past, is_civil_service=False, folder=path.parent, reading=settings)


def benefits(people: pd.DataFrame, dates: ClaimDates, histories: Histories, series: UsSeries) -> pd.DataFrame:
    """A row a person, with each step to their monthly benefit, in the dollars of the claim.

        indexed earnings     = min(earnings, wage base) × wage index(eligibility − 2) / wage index(year), to the cent
        AIME                 = ⌊sum of the N best indexed earnings / (12 × N)⌋
        first PIA            = 90% of the AIME up to the first bend + 32% between the bends + 15% above the second
        PIA                  = first PIA × (1 + COLA) for each December from eligibility up to the month of the claim
        claim factor         = 1 − 5/9% × each of the first 36 months early − 5/12% × each further month
                               + delayed credit of 3% to 8% × years from the full age to the claim, up to the age of 70
        benefit              = ⌊PIA × claim factor⌋, and zero for a worker who has died
        family benefit       = benefit + what the spouse or survivor and the children are paid at the claim
        replacement rate     = 12 × benefit / earnings of the year before the claim
        net replacement rate = replacement rate / (1 − 7.65%)

    Eligibility is the year of turning 62, or of an earlier death. Earnings from two years before it are not indexed.
    The elapsed years run from that of turning 22, or 1951, to the one before eligibility, and N is their number − 5,
    from 2 to 35. The bends are 180 and 1,085 × wage index(eligibility − 2) / wage index(1977), to the nearest dollar.

    A COLA is a cost-of-living adjustment. The PIA is rounded down to ten cents at first and after each one. It is zero
    without a credit for each elapsed year, from 6 to 40. `withheld` is what the earnings test takes back in the year of
    the claim. The replacement rates are NaN for a dead worker, or with no earnings in the year before the claim.

    A worker who has died by the claim has no reduction, and delayed credits up to the death, whose year counts for the
    AIME. A living worker's earnings in the year of the claim count only for credits and for the earnings test. The
    years of `histories` and `dates` count from 1920, and ages are in months until the table turns them into years.
    See docs/pensions.md.
    """
    eligibility_year = dates.eligibility_year
    until_year = np.where(dates.is_dead, dates.death_year + 1, dates.claim_year)
    record = formula.earnings_record(
        histories, dates.birth_year, eligibility_year, until_year, series, series.amounts.wage_base
    )
    this_year, last_year = _earnings_of_last_two_years(histories, until_year)
    credits = record.credits + _credits_of_claim_year(this_year, dates, series)
    is_insured = credits >= formula.credits_needed(dates.birth_year, eligibility_year)

    first_pia = formula.pia_at_eligibility(record.aime, eligibility_year, series)
    full_age = formula.full_retirement_age(dates.birth_year)
    worker = _worker_at_claim(first_pia, is_insured, full_age, dates, series)
    benefit = np.where(dates.is_dead, 0, formula.floor_to_dollar(worker.pia * worker.claim_factor))
    family = family_benefits(people, dates, worker)
    family_benefit = benefit + family.paid_at_claim
    replacement_rate = MONTHS_A_YEAR * benefit / np.where((last_year > 0) & ~dates.is_dead, last_year, np.nan)

    columns = {
        "aime": record.aime.astype(np.int64),
        "pia": worker.pia,
        "benefit": benefit,
        "family_maximum": worker.family_maximum,
        "insured": is_insured.astype(np.int64),
        "credits": credits.astype(np.int64),
        "eligibility_year": AXIS_FIRST_YEAR + eligibility_year,
        "first_bend": series.amounts.first_bend[eligibility_year],
        "second_bend": series.amounts.second_bend[eligibility_year],
        "pia_at_eligibility": first_pia,
        "full_age": full_age / MONTHS_A_YEAR,
        "claim_age": dates.claim_age / MONTHS_A_YEAR,
        "claim_factor": worker.claim_factor,
        "spouse_benefit": family.spouse,
        "child_benefit": family.child,
        "survivor_benefit": family.survivor,
        "family_benefit": family_benefit,
        "withheld": withheld(this_year, family_benefit, dates.claim, dates.birth + full_age, series),
        "replacement_rate": replacement_rate,
        "net_replacement_rate": replacement_rate / (1 - formula.RULES["employee_tax"]),
    }
    return pd.DataFrame(columns, copy=False)


def _worker_at_claim(
    first_pia: np.ndarray, is_insured: np.ndarray, full_age: np.ndarray, dates: ClaimDates, series: UsSeries
) -> Worker:
    """The primary insurance amount (PIA) and the family maximum at the claim, in dollars a month, and the claim factor.

        PIA            = first PIA × Π (1 + COLA)
        family maximum = 150%, 272%, 134% and 175% of four slices of the first PIA, × Π (1 + COLA)
        claim factor   = 1 − 5/9% × each of the first 36 months early − 5/12% × each further month
                         + delayed credit × years from the full age to the claim, up to the age of 70

    The product is over the cost-of-living adjustments of each December from the year of eligibility to the claim, with
    the amount rounded down to ten cents at first and after each one. The delayed credit is from 3% to 8% by year of
    birth, and ages are in months.

    Both amounts are zero for a worker who is not insured. A worker who died before claiming has no reduction, and has
    the delayed credits earned up to the death.
    """
    first_maximum = formula.family_maximum_at_eligibility(first_pia, dates.eligibility_year, series)
    pia = formula.with_colas(first_pia, dates.eligibility_year, dates.last_cola_year, series.cola)
    maximum = formula.with_colas(first_maximum, dates.eligibility_year, dates.last_cola_year, series.cola)
    age = np.where(dates.is_dead, np.maximum(dates.death - dates.birth, full_age), dates.claim_age)
    return Worker(
        pia=np.where(is_insured, pia, 0),
        claim_factor=formula.claim_factor(age, full_age, dates.birth_year),
        family_maximum=np.where(is_insured, maximum, 0),
    )


def _credits_of_claim_year(earnings: np.ndarray, dates: ClaimDates, series: UsSeries) -> np.ndarray:
    """The credits that the `earnings` of the year of the claim give, which count towards being insured.

        credits = min(⌊earnings / earnings of a credit in that year⌋, quarters of the year begun by the claim)

    Earnings are in dollars. `dates.claim` is a month counted from January 1920, so its remainder by 12 is 0 in January.
    """
    quarters_begun = dates.claim % MONTHS_A_YEAR // MONTHS_A_QUARTER + 1
    credits = np.minimum(earnings // series.amounts.credit[dates.claim_year], quarters_begun)
    # Survivors may claim in a year whose earnings of a credit are not published yet. It has no earnings, and adds none.
    return np.where(earnings > 0, credits, 0)


def _earnings_of_last_two_years(histories: Histories, year: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Each person's earnings in `year`, and in the year before.

    A history is in order and stops at `year` at the latest, so only its last two rows need be looked at.

    The histories lie end to end, with a row a year, in that year's dollars. Person i has the rows from `starts[i]` up
    to `starts[i + 1]`, which is left out. A year that has no row gives zero.
    """
    this_year = np.zeros(len(year))
    last_year = np.zeros(len(year))
    if len(histories.years) == 0:
        return this_year, last_year
    for rows_from_end in (1, 2):
        rows = histories.starts[1:] - rows_from_end
        is_own_row = rows >= histories.starts[:-1]
        rows = np.maximum(rows, 0)
        earnings = np.where(is_own_row, histories.earnings[rows], 0)
        years_before = year - histories.years[rows]
        this_year += np.where(years_before == 0, earnings, 0)
        last_year += np.where(years_before == 1, earnings, 0)
    return this_year, last_year
