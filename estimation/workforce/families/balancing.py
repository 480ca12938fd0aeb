"""Balancing a model on what a valuation reads. See docs/workforce.md.

A model is fitted to the employees of today, most of whom are young or newly hired. A valuation follows them until they
retire, so it reads the rates of older staff with long service, year after year. A tree that lumps these with the
others loses little in log-loss, and a fifth of the DBO.
"""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
import pandas as pd

from sojourn.bundle.features import Feature
from sojourn.bundle.models import Linear, Lookup, Term, link_of, term_columns
from sojourn.bundle.yearly import YearlyLaw
from sojourn.estimation.workforce.families.classical import HIGHEST_RATE
from sojourn.estimation.workforce.families.glm import INTERCEPT, main_effect
from sojourn.estimation.workforce.families.monotone import FREE, Directions
from sojourn.estimation.workforce.families.newton import NO_PRIOR, solve
from sojourn.estimation.workforce.samples import Sample, with_fixed_pay

# Where the correction's broken lines bend, in years.
_KNOTS = {"age": (20.0, 30.0, 40.0, 50.0, 55.0, 60.0, 65.0), "service": (0.0, 1.0, 3.0, 6.0, 12.0, 25.0, 45.0)}
# On a logit, a prior with a standard deviation of 2. For salaries, a quarter of a row that needs no correction.
_PRECISION = 0.25
# A label with more levels than this gets no term.
_MOST_LEVELS = 15
# A sample that is worth fewer events than this is not balanced.
_FEWEST_EVENTS = 10

# The standard deviation, in years, of the normal kernel that spreads a table's correction over nearby ages.
_BANDWIDTH = 1.5
# A cell of a table that has less weight than this around it is left as it is.
_LEAST_WEIGHT = 1e-12
_MOST_CAREERS = 1_000
_END_OF_CAREER = 64


class _Careers(NamedTuple):
    """The years to come of some employees.

    Attributes:
        frame: A row for each employee and year, with the age and the service of that year.
        employee: For each of these rows, the position in the sample of the row that it starts from.
    """

    frame: pd.DataFrame
    employee: np.ndarray


def balanced(law: YearlyLaw, sample: Sample, directions: Directions) -> YearlyLaw:
    """The law with a smooth correction, which draws it towards the actual outcomes along its covariates.

    The correction keeps to the `directions` in which the law is constrained. With fewer than ten events, or 100 pay
    rises, the law is left as it is.
    """
    if not is_enough_to_balance(sample):
        return law
    if isinstance(law.model, Lookup):
        return replace(law, model=_balanced_table(law, law.model, sample))
    return replace(law, correction=_correction(law.features, sample, sample.predicted(law), directions))


def is_enough_to_balance(sample: Sample) -> bool:
    return sample.effective_size >= _FEWEST_EVENTS


def _correction(features: Sequence[Feature], sample: Sample, predicted: np.ndarray, directions: Directions) -> Linear:
    """A GLM of the outcome, with the model's prediction as its offset. The link is the logit, or for salaries the log:

        link(corrected prediction) = link(prediction) + intercept + Σ β × column

    The columns make a broken line in age, with knots at 20, 30, 40, 50, 55, 60 and 65 years, and one in service, with
    knots at 0, 1, 3, 6, 12, 25 and 45 years. Any other number has a straight line. Each level but the first of a label
    of up to 15 levels has an indicator, and so has a missing number. The coefficients minimise

        the deviance (binomial, or Gamma for salaries), weighted by exposure, + 0.25 × Σ β²

    which is a weak normal prior on each but the intercept. A covariate's direction is 1 if the law may only rise along
    it, −1 if it may only fall, and 0 if it is FREE. A slope that goes against it is set to zero, and the others are
    fitted again.
    """
    terms = _correction_terms(features)
    blocks = [term_columns(term, features, _KNOTS, sample.frame) for term in (INTERCEPT, *terms)]
    design = np.hstack(blocks)
    offset = link_of(sample.link, predicted)
    term_directions = [FREE, *(_direction(term, directions) for term in terms)]
    column_directions = np.repeat(term_directions, [block.shape[1] for block in blocks])
    precision = np.append(NO_PRIOR, np.full(design.shape[1] - 1, _PRECISION))

    fitted = np.ones(design.shape[1], dtype=bool)
    while True:
        coefficients = np.zeros(design.shape[1])
        solution = solve(sample, design[:, fitted], precision[fitted], coefficients[fitted], offset)
        coefficients[fitted] = solution.coefficients
        wrong_way = coefficients * column_directions < 0
        if not wrong_way.any():
            return Linear(link=sample.link, terms=terms, knots=_KNOTS, coefficients=coefficients)
        fitted &= ~wrong_way


def _correction_terms(features: Sequence[Feature]) -> tuple[Term, ...]:
    """A broken line for age and service, a straight one for any other number, and the levels of each label."""
    terms = []
    for feature in features:
        if feature.name in _KNOTS:
            terms.append(main_effect(feature.name, "pieces"))
        elif not feature.levels:
            terms.append(main_effect(feature.name, "line"))
        elif 1 < len(feature.levels) <= _MOST_LEVELS:
            terms.append(main_effect(feature.name, "levels"))
        if feature.gaps:
            terms.append(main_effect(feature.name, "gaps"))
    return tuple(terms)


def _direction(term: Term, directions: Directions) -> int:
    """A term has its covariate's direction, unless it is the indicator of a missing value."""
    ((covariate, part),) = term
    return FREE if part == "gaps" else directions.get(covariate, FREE)


def _balanced_table(law: YearlyLaw, table: Lookup, sample: Sample) -> Lookup:
    """A table must stay a table, so the correction is averaged into it, with the weights w of a valuation.

        balanced rate = the table's rate × Σ w × corrected prediction / Σ w × the table's prediction

    The corrected prediction is that of a GLM of the actual outcomes on every covariate but the year and the labels of
    over 15 levels, with the table's prediction as its offset. For a flat rate, the sums are over all the rows. For a
    cell, they are over its category, and w is multiplied by exp(−(the row's distance in whole years from the cell /
    1.5)² / 2). No cell passes 95%.

    A table of turnover by age takes as its rows the years, up to the age of 64, that lie ahead of the employees of the
    last census, a thousand at most:

        w = today's relative pay × (today's service + ½) × Π over the career of √((1 − predicted) (1 − corrected))

    For any other, the rows are the sample's, and w = exposure × relative pay × (service + ½)². Relative pay is the
    salary over the geometric mean of its census, or 1 if `pay` is not a covariate. Service is in years.
    """
    features = [feature for feature in sample.features if feature.name != "year"]
    correction = _correction(features, sample, sample.predicted(law), directions={})
    careers = _careers(sample) if table.axis == "age" and sample.law == "turnover" else None
    frame = careers.frame if careers else sample.frame
    predicted = sample.predicted(law, frame)
    corrected = correction.applied_to(predicted, features, frame)
    weights = _career_weights(sample, careers, predicted, corrected) if careers else sample.valuation_weights()
    if table.axis is None:
        factor = (weights @ corrected) / (weights @ predicted)
        return replace(table, values=table.values * factor)

    cells = table.cells(law.features, frame)
    corrected_sums = _sum_near_each_cell(table, cells, weights * corrected)
    predicted_sums = _sum_near_each_cell(table, cells, weights * predicted)
    factors = np.divide(
        corrected_sums, predicted_sums, out=np.ones(predicted_sums.shape), where=predicted_sums > _LEAST_WEIGHT
    )
    return replace(table, values=np.minimum(table.values * factors, HIGHEST_RATE))


def _sum_near_each_cell(table: Lookup, cells: tuple[np.ndarray, np.ndarray], values: np.ndarray) -> np.ndarray:
    """For each cell of a table, [age, category], the sum of the `values` of its category at about its age.

        sum(x, category) = Σ over the category's rows of value × exp(−((the row's whole years − x) / 1.5)² / 2)

    `cells` gives the line and the column of the table in which each value falls. Lines are whole years of age, or of
    service in a table by service.
    """
    sums = np.zeros(table.values.shape)
    np.add.at(sums, cells, values)
    ages = np.arange(len(table.values))
    kernel = np.exp(-(((ages[:, None] - ages) / _BANDWIDTH) ** 2) / 2)
    return kernel @ sums


def _careers(sample: Sample) -> _Careers:
    """The years up to the age of 64, and at least one, of the employees of the sample's last census.

        years left = max(⌈64 − age⌉, 1)
        row k of an employee = today's row, at age + k and service + k,   for k from 0 to years left − 1

    The result has these rows, and for each the position in the sample of the row that it starts from. A large census is
    thinned evenly to a thousand employees at most.
    """
    # A row keeps the same relative pay all along its career.
    frame = with_fixed_pay(sample.frame)
    has_age = frame["age"].notna()
    employees = np.flatnonzero(has_age & (frame["year"] == frame["year"][has_age].max()))
    employees = employees[:: math.ceil(len(employees) / _MOST_CAREERS)]
    years_left = np.maximum(np.ceil(_END_OF_CAREER - frame["age"].to_numpy()[employees]), 1).astype(int)

    employee_of_row = np.repeat(employees, years_left)
    years_ahead = np.concatenate([np.arange(years) for years in years_left])
    rows = frame.iloc[employee_of_row]
    aged = {name: rows[name] + years_ahead for name in ("age", "service") if name in rows}
    return _Careers(rows.assign(**aged), employee_of_row)


def _career_weights(sample: Sample, careers: _Careers, predicted: np.ndarray, corrected: np.ndarray) -> np.ndarray:
    """Each year of a career weighs by the rights earned today, times the chance of being there to receive them.

        weight = rights × chance,   the same for all the years of one employee
        rights = relative pay × (service + ½), to which the obligation is about proportional
        chance = Π over the career of √((1 − the table's rate) (1 − the corrected rate))

    The chance is taken half-way between the two sets of rates, as the DBO is not linear in them. `predicted` and
    `corrected` are those yearly rates of turnover, for each future year of each employee, and `careers.employee` gives
    that employee's position in the sample. Relative pay is the salary over the geometric mean of its census, or 1 if
    `pay` is not a covariate. Service is in years.
    """
    log_staying = (np.log1p(-predicted) + np.log1p(-corrected)) / 2
    chance_of_staying = np.exp(np.bincount(careers.employee, weights=log_staying, minlength=len(sample)))
    return (sample.rights() * chance_of_staying)[careers.employee]
