// One chart for each level of the second variable, drawn by Chart.js, with the exposure as bars underneath.
"use strict";

const MOST_CHARTS = 12;
const LONGEST_TICK = 22;
// An axis with more places has smaller marks.
const CROWDED = 24;
const DASHES = { fitted: [], last_year: [6, 4], other: [2, 3] };
const MARKS = { fitted: "rectRot", last_year: "triangle", other: "rect" };
const STYLE = getComputedStyle(document.body);
let drawnCharts = [];

Chart.defaults.font.family = STYLE.fontFamily;
Chart.defaults.color = colour("soft");

function colour(name) {
  return STYLE.getPropertyValue(`--${name}`).trim();
}

/** A value for each place on the axis. Where there is no row or no figure, the line has a gap. */
function valuesOf(places, read) {
  return places.map((row) => (row && Number.isFinite(read(row)) ? read(row) : null));
}

/** Each interval is cut at `floor`, if the axis has one. */
function intervalBars(places, read, backgroundColor, floor = -Infinity) {
  const span = ({ lower, upper }) => (Number.isFinite(lower) ? [Math.max(lower, floor), upper] : null);
  const data = places.map((row) => (row ? span(read(row)) : null));
  const maxBarThickness = data.length > CROWDED ? 2 : 4;
  return { type: "bar", data, backgroundColor, grouped: false, maxBarThickness, order: 3 };
}

function observedPoints(data, isCurve) {
  const ink = colour("observed");
  const pointRadius = data.length > CROWDED ? 2 : 3.5;
  return { type: "line", data, showLine: isCurve, borderWidth: 1, borderColor: ink, backgroundColor: ink, pointRadius };
}

/** A law is a line along an ordered variable, and a mark on each level of any other. */
function lawLine(law, data, isOrdered) {
  const isAlone = (place) => data[place - 1] == null && data[place + 1] == null;
  return {
    type: "line",
    data,
    showLine: isOrdered,
    borderColor: colour(law.role),
    backgroundColor: colour(law.role),
    borderWidth: 2,
    borderDash: DASHES[law.role],
    pointStyle: MARKS[law.role],
    pointRadius: data.map((_, place) => (!isOrdered || isAlone(place) ? 5 : 0)),
    order: 2,
  };
}

/** The foot of a log scale: under the lowest point, since an interval may reach zero. Undefined for a plain scale. */
function logFloor(state, places) {
  const pointsOf = (row) => [row.observed, ...state.laws.map((position) => row.laws[position])];
  const values = places.filter(Boolean).flatMap(pointsOf).map((figures) => figures[state.measure]);
  const positive = values.filter((value) => value > 0);
  return state.isLogScale && positive.length > 0 ? Math.min(...positive) / 2 : undefined;
}

function datasetsOf(view, state, places) {
  const floor = logFloor(state, places);
  const { measure } = state;
  const isOrdered = Boolean(view.axis?.isOrdered);
  const datasets = [];
  if (measure !== "ratio") {
    datasets.push(observedPoints(valuesOf(places, (row) => row.observed[measure]), measure === "survivors"));
  }
  if (measure === "rate") datasets.push(intervalBars(places, (row) => row.observed, colour("interval"), floor));
  for (const position of state.laws) {
    const law = view.topic.laws[position];
    datasets.push(lawLine(law, valuesOf(places, (row) => row.laws[position][measure]), isOrdered));
    if (measure === "ratio") {
      datasets.push(intervalBars(places, (row) => row.laws[position], `${colour(law.role)}55`, floor));
    }
  }
  const exposure = valuesOf(places, (row) => row.sums.exposure);
  const bars = { type: "bar", data: exposure, yAxisID: "exposure", backgroundColor: colour("exposure") };
  const layout = { grouped: false, maxBarThickness: 60, categoryPercentage: 0.95, order: 4 };
  return [...datasets.map((dataset) => ({ ...dataset, yAxisID: "y" })), { ...bars, ...layout }];
}

/** The axis of the exposure has one tick, which stays clear of the axis above it. */
function exposureScale(places) {
  const largest = Math.max(1, ...valuesOf(places, (row) => row.sums.exposure));
  const unit = 10 ** Math.floor(Math.log10(largest));
  return {
    stack: "both",
    stackWeight: 1,
    position: "left",
    min: 0,
    max: 1.5 * largest,
    grid: { color: colour("grid") },
    afterBuildTicks: (axis) => (axis.ticks = [{ value: Math.floor(largest / unit) * unit }]),
    ticks: { color: colour("interval"), callback: FORMATS.compact },
  };
}

function measureTitle(topic, measure) {
  return { rate: topic.rate, ratio: WORDS.ratio, survivors: WORDS.survival }[measure];
}

/** A log scale that spans a decade or more is marked at 1, 2 and 5 times each power of ten. */
function keepRoundTicks(axis) {
  if (axis.max < 10 * axis.min) return;
  axis.ticks = axis.ticks.filter(({ value }) => /^[125]\.0e/.test(value.toExponential(1)));
}

/** Long names often differ only at their end, so it is their middle that is cut. */
function shortened(label) {
  if (label.length <= LONGEST_TICK) return label;
  return `${label.slice(0, LONGEST_TICK / 2)}…${label.slice(1 - LONGEST_TICK / 2)}`;
}

function scalesOf(view, state, labels, places) {
  const isRatio = state.measure === "ratio";
  const tick = state.measure === "rate" ? FORMATS.rateTick : FORMATS.tick;
  const ticks = { callback: (place) => shortened(labels[place]) };
  if (view.axis?.isDuration) Object.assign(ticks, { maxRotation: 0, maxTicksLimit: 13 });
  return {
    x: { title: { display: Boolean(view.axis), text: view.axis?.title }, grid: { display: false }, ticks },
    exposure: exposureScale(places),
    y: {
      type: state.isLogScale ? "logarithmic" : "linear",
      stack: "both",
      stackWeight: 4,
      position: "left",
      min: logFloor(state, places),
      beginAtZero: !isRatio && !state.isLogScale,
      suggestedMin: isRatio ? 0.95 : undefined,
      suggestedMax: isRatio ? 1.05 : undefined,
      title: { display: true, text: measureTitle(view.topic, state.measure) },
      grid: { color: (line) => colour(isRatio && line.tick?.value === 1 ? "ink" : "grid") },
      afterBuildTicks: state.isLogScale ? keepRoundTicks : undefined,
      ticks: { maxTicksLimit: state.isLogScale ? 20 : 7, callback: tick },
    },
  };
}

/** Show every figure of a row beside the point (x, y) of the window. With no row, the tooltip goes. */
function showTooltip(view, state, row, x, y) {
  const tooltip = byId("tooltip");
  tooltip.hidden = !row;
  if (!row) return;
  const names = levelNames(view, row).map((name, position) => labelled(view.variables[position].title, name));
  tooltip.replaceChildren(element("strong", {}, names.join(" · ")));
  for (const family of families(figureColumns(view, state.laws))) {
    tooltip.append(element("h3", {}, family.title));
    for (const { title, format, value } of family.columns) {
      tooltip.append(element("div", {}, element("span", {}, title), element("span", {}, format(value(row)))));
    }
  }
  const { offsetWidth: width, offsetHeight: height } = tooltip;
  const left = x + width + 30 < innerWidth ? x + 16 : x - width - 16;
  tooltip.style.left = `${Math.max(left, 4)}px`;
  tooltip.style.top = `${Math.max(Math.min(y - height / 2, innerHeight - height - 4), 4)}px`;
}

/** The pointer, or the arrow keys, pick a place on the axis. */
function followReader(chart, view, state, places) {
  const { canvas } = chart;
  let place = -1;
  const point = (wanted, y) => {
    place = Math.min(Math.max(wanted, 0), places.length - 1);
    const x = canvas.getBoundingClientRect().left + chart.scales.x.getPixelForValue(place);
    showTooltip(view, state, places[place], x, y);
  };
  canvas.onpointermove = (event) => point(chart.scales.x.getValueForPixel(event.offsetX), event.clientY);
  canvas.onpointerdown = canvas.onpointermove;
  canvas.onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (event.key === "Escape") showTooltip();
    if (!step) return;
    event.preventDefault();
    point(place + step, canvas.getBoundingClientRect().top + canvas.clientHeight / 2);
  };
  canvas.onmouseleave = () => showTooltip();
  canvas.onblur = () => showTooltip();
}

/** The levels along one chart's axis. Periods stop with the chart's own last, and leave out the pooled ones. */
function axisLevels(view, rows) {
  const levelOf = (row) => row.levels.at(-1);
  if (!view.axis.isDuration) return [...new Set(view.rows.map(levelOf))].sort((one, other) => one - other);
  const numbered = rows.map(levelOf).filter((level) => Number.isFinite(Number(view.axis.levels[level])));
  return [...view.axis.levels.keys()].filter((level) => level >= numbered[0] && level <= numbered.at(-1));
}

function drawChart(canvas, view, state, rows) {
  let labels = [WORDS.total];
  let places = rows;
  if (view.axis) {
    const levels = axisLevels(view, rows);
    const rowAt = new Map(rows.map((row) => [row.levels.at(-1), row]));
    labels = levels.map((level) => view.axis.levels[level]);
    places = levels.map((level) => rowAt.get(level));
  }
  const chart = new Chart(canvas, {
    data: { labels, datasets: datasetsOf(view, state, places) },
    options: {
      animation: false,
      maintainAspectRatio: false,
      events: [],
      scales: scalesOf(view, state, labels, places),
      plugins: { legend: { display: false }, tooltip: { enabled: false } },
    },
  });
  followReader(chart, view, state, places);
  return chart;
}

function clearCharts() {
  drawnCharts.forEach((chart) => chart.destroy());
  drawnCharts = [];
  byId("charts").replaceChildren();
  showTooltip();
}

/** Every chart takes its place before any is drawn, so that each is drawn once, at its final size. */
function drawCharts(view, state) {
  const waiting = [...seriesOf(view.rows)].slice(0, MOST_CHARTS).map(([level, rows]) => {
    const split = view.variables[0];
    const caption = level === null ? "" : labelled(split.title, split.levels[level]);
    const ariaLabel = fill(WORDS.chart, { title: caption || measureTitle(view.topic, state.measure) });
    const canvas = element("canvas", { tabIndex: 0, role: "img", ariaLabel });
    const plot = element("div", { className: "plot" }, canvas);
    byId("charts").append(element("figure", {}, element("figcaption", {}, caption), plot));
    return { canvas, rows };
  });
  drawnCharts = waiting.map(({ canvas, rows }) => drawChart(canvas, view, state, rows));
}
