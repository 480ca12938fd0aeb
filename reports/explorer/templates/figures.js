// The rates, ratios and intervals of a group, from its sums. The formulas are in docs/explorer.md.
"use strict";

const RADIX = 10000;
const EVENTS_FOR_FULL_CREDIBILITY = 1082;
// A rate of growth below this is too small to divide by.
const LEAST_GROWTH = 0.0005;
const ROUNDING = 1e-8;

function observedEvents({ exposure, actual }) {
  const trials = Math.max(exposure, actual);
  if (trials <= 0) return {};
  const credibility = Math.min(1, Math.sqrt(actual / EVENTS_FOR_FULL_CREDIBILITY));
  return { rate: actual / trials, ...binomialBounds(actual, trials), credibility };
}

function observedMean({ exposure, actual, squares }) {
  const rate = actual / exposure;
  const margin = marginOfMean(actual, squares, exposure);
  return { rate, lower: rate - margin, upper: rate + margin };
}

/** Events at unequal rates are taken as the binomial count that has the same mean and variance. */
function ratioOfEvents({ actual, expected, squares }) {
  if (expected <= ROUNDING) return {};
  const trials = Math.max(expected ** 2 / squares, actual);
  const { lower, upper } = binomialBounds(actual, trials);
  return { ratio: actual / expected, lower: (lower * trials) / expected, upper: (upper * trials) / expected };
}

function ratioOfMeans({ exposure, actual, expected, squares }) {
  const gap = (actual - expected) / exposure;
  if (expected / exposure < LEAST_GROWTH) return { gap };
  const margin = marginOfMean(actual - expected, squares, exposure) * exposure;
  return { gap, ratio: actual / expected, lower: (actual - margin) / expected, upper: (actual + margin) / expected };
}

/** A law is held against the outcomes of the exposure that it scores, and of no other. */
function lawFigures(topic, law, wholeExposure) {
  if (law.exposure <= 0) return { coverage: 0 };
  return {
    coverage: law.exposure / wholeExposure,
    expected: law.expected,
    rate: law.expected / law.exposure,
    ...(topic.isMean ? ratioOfMeans(law) : ratioOfEvents(law)),
  };
}

/** A row of the table: a group with all its figures. */
function rowOf(topic, group) {
  return {
    levels: group.levels,
    cells: group.cells,
    mayLack: Boolean(group.mayLack),
    sums: group.sums,
    observed: topic.isMean ? observedMean(group.sums) : observedEvents(group.sums),
    laws: group.laws.map((law) => lawFigures(topic, law, group.sums.exposure)),
  };
}

function isWhole(coverage) {
  return coverage > 1 - ROUNDING;
}

/** The rows of each level of the first of two variables, or all the rows as one series. */
function seriesOf(rows) {
  const series = new Map();
  for (const row of rows) {
    const key = row.levels.length > 1 ? row.levels[0] : null;
    if (!series.has(key)) series.set(key, []);
    series.get(key).push(row);
  }
  return series;
}

/**
 * Add the claims at risk, the raw rate and the survivors to one series of periods: S(k) = S(k − 1) × (1 − rate(k)).
 *
 * The product holds only for one population that is seen in every period. So it stops at a missing period, and as soon
 * as one of the cells that it sums ends or is hidden.
 */
function addSurvival(rows, duration) {
  const periodOf = (row) => Number(duration.levels[row.levels.at(-1)]);
  let before;
  // The pooled last periods have no number.
  for (const row of rows.filter((each) => Number.isFinite(periodOf(each)))) {
    const { actual, at_risk: atRisk, raw_exposure: rawExposure } = row.sums;
    row.observed.atRisk = atRisk;
    row.observed.rawRate = actual > 0 ? actual / Math.max(rawExposure, actual) : 0;
    const follows = !before || (periodOf(row) === periodOf(before) + 1 && row.cells === before.cells);
    if (follows) {
      row.observed.survivors = (before ? before.observed.survivors : RADIX) * (1 - row.observed.rawRate);
      row.laws.forEach((law, position) => {
        const atStart = before ? before.laws[position].survivors : RADIX;
        if (isWhole(law.coverage)) law.survivors = atStart * (1 - law.rate);
      });
    }
    before = row;
  }
}

/** All that the page shows for the reader's choices; null if no cube has the variables. */
function viewOf(state) {
  const { topic, filters } = state;
  const grouping = [state.splitBy, state.groupBy].filter((variable) => variable !== null);
  const answer = query(topic, filters, grouping);
  if (!answer) return null;
  const rows = answer.groups.map((group) => rowOf(topic, group));
  const axis = topic.variables[state.groupBy];
  if (axis?.isDuration) seriesOf(rows).forEach((series) => addSurvival(series, axis));
  const pooled = answer.pooled && { sums: answer.pooled, observed: {}, laws: topic.laws.map(() => ({})) };
  if (pooled) pooled.observed.rate = pooled.sums.actual / pooled.sums.exposure;
  return {
    topic,
    axis,
    variables: grouping.map((variable) => topic.variables[variable]),
    rows,
    pooled,
    total: answer.total && rowOf(topic, answer.total),
    isTotalComplete: answer.isTotalComplete,
  };
}
