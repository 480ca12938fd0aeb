// The columns of figures, which the table, the download and the tooltip share.
"use strict";

/** A column has the `family` that heads it, a `title`, the `value` of a row, and a `format`. */
function column(family, title, format, value) {
  return { family, title, format, value };
}

function observedColumns({ topic }) {
  const observed = (title, name) => column(WORDS.observed, title, FORMATS.rate, (row) => row.observed[name]);
  const columns = [column(WORDS.observed, topic.exposure, FORMATS.decimal, (row) => row.sums.exposure)];
  if (!topic.isMean) columns.push(column(WORDS.observed, topic.actual, FORMATS.count, (row) => row.sums.actual));
  return [...columns, observed(topic.rate, "rate"), observed(WORDS.lower, "lower"), observed(WORDS.upper, "upper")];
}

function survivalColumns(view, laws) {
  if (!view.axis?.isDuration) return [];
  const survivors = (title, read) => column(WORDS.survival, title, FORMATS.decimal, (row) => read(row).survivors);
  return [
    survivors(WORDS.observed, (row) => row.observed),
    ...laws.map((position) => survivors(view.topic.laws[position].title, (row) => row.laws[position])),
  ];
}

function furtherColumns(view) {
  if (view.topic.isMean) return [];
  const further = (title, format, name) => column(WORDS.further, title, format, (row) => row.observed[name]);
  const columns = [further(WORDS.credibility, FORMATS.wholeShare, "credibility")];
  if (view.axis?.isDuration) {
    columns.push(further(WORDS.atRisk, FORMATS.count, "atRisk"), further(WORDS.rawRate, FORMATS.rate, "rawRate"));
  }
  return columns;
}

function lackColumns(view) {
  if (!view.rows.some((row) => row.mayLack)) return [];
  const format = (value) => (value ? "*" : "");
  return [column(WORDS.further, WORDS.mayLack, format, (row) => (row.mayLack ? 1 : 0))];
}

function lawColumns(view, position) {
  const family = view.topic.laws[position].title;
  const ofLaw = (title, format, name) => column(family, title, format, (row) => row.laws[position][name]);
  const ratio = ofLaw(WORDS.ratio, FORMATS.ratio, "ratio");
  ratio.isOff = (row) => row.laws[position].lower > 1 || row.laws[position].upper < 1;
  const columns = [
    ofLaw(WORDS.rate, FORMATS.rate, "rate"),
    view.topic.isMean ? ofLaw(WORDS.gap, FORMATS.rate, "gap") : ofLaw(WORDS.expected, FORMATS.decimal, "expected"),
    ratio,
    ofLaw(WORDS.lower, FORMATS.ratio, "lower"),
    ofLaw(WORDS.upper, FORMATS.ratio, "upper"),
  ];
  const coversAll = [view.total, ...view.rows].every((row) => isWhole(row.laws[position].coverage));
  if (!coversAll) columns.push(ofLaw(WORDS.coverage, FORMATS.share, "coverage"));
  return columns;
}

/** Every column, with those of the laws at these positions. */
function figureColumns(view, laws) {
  const ofLaws = laws.flatMap((position) => lawColumns(view, position));
  const further = [...furtherColumns(view), ...lackColumns(view)];
  return [...observedColumns(view), ...ofLaws, ...survivalColumns(view, laws), ...further];
}

/** The columns in runs of one family. */
function families(columns) {
  const titles = [...new Set(columns.map((each) => each.family))];
  return titles.map((title) => ({ title, columns: columns.filter((each) => each.family === title) }));
}

function levelNames(view, row) {
  return row.levels.map((level, position) => view.variables[position].levels[level]);
}

/** The rows under the groups, each with its title: the hidden groups together, and the total. */
function closingRows(view) {
  if (view.variables.length === 0) return [];
  const rows = [{ title: WORDS.total, row: view.total }];
  if (view.pooled) rows.unshift({ title: WORDS.pooled, row: view.pooled });
  return rows;
}
