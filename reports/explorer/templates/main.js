// The reader's choices, and the page that follows from them.
"use strict";

const NARROW_SCREEN = "(max-width: 800px)";

/** The page opens on the topic's own variables, or on as many of them as a cube crosses. */
function openingState(topic) {
  const [groupBy = topic.variables.length ? 0 : null, splitBy = null] = topic.opensOn;
  return {
    topic,
    filters: new Map(),
    groupBy,
    splitBy: smallestCube(topic, [groupBy, splitBy]) ? splitBy : null,
    measure: "rate",
    isLogScale: suitsLogScale(topic, groupBy, "rate"),
    laws: [...topic.laws.keys()].filter((position) => topic.laws[position].role !== "other"),
  };
}

function tile(className, title, value, remark = "") {
  const parts = [element("span", {}, title), element("strong", {}, value), element("span", {}, remark)];
  return element("div", { className: `tile ${className}` }, ...parts);
}

function tilesOf({ topic, total }, state) {
  const interval = ({ lower, upper }, format) => fill(WORDS.interval, { lower: format(lower), upper: format(upper) });
  const tiles = [tile("", topic.exposure, FORMATS.whole(total.sums.exposure))];
  if (!topic.isMean) tiles.push(tile("", topic.actual, FORMATS.whole(total.sums.actual)));
  tiles.push(tile("", topic.rate, FORMATS.rate(total.observed.rate), interval(total.observed, FORMATS.rate)));
  for (const position of state.laws) {
    const { role, title } = topic.laws[position];
    const law = total.laws[position];
    const heading = labelled(title, WORDS.ratio.toLowerCase());
    tiles.push(tile(role, heading, FORMATS.ratio(law.ratio), interval(law, FORMATS.ratio)));
  }
  return tiles;
}

/** What the figures on the screen leave out. */
function cautionsOf(view, state) {
  const { topic, total, pooled } = view;
  const cautions = [];
  if (pooled) {
    cautions.push(fill(WORDS.hiddenShare, { share: FORMATS.smallShare(pooled.sums.exposure / total.sums.exposure) }));
  }
  if (view.rows.some((row) => row.mayLack)) cautions.push(WORDS.rowsMayLack);
  if (!topic.cubes[0].isComplete) cautions.push(WORDS.segmentsLeftOut);
  if (!view.isTotalComplete && state.filters.size > 0) cautions.push(WORDS.totalMayLack);
  for (const position of state.laws) {
    const { coverage } = total.laws[position];
    // It is rounded down, so that a part never reads as 100%.
    const share = FORMATS.share(Math.floor(coverage * 1000) / 1000);
    if (!isWhole(coverage)) cautions.push(fill(WORDS.partlyCovered, { law: topic.laws[position].title, share }));
  }
  const isUnnumbered = (row) => view.axis?.isDuration && !Number.isFinite(Number(levelNames(view, row).at(-1)));
  if (view.rows.some(isUnnumbered)) cautions.push(WORDS.endPooled);
  const count = seriesOf(view.rows).size;
  if (count > MOST_CHARTS) cautions.push(fill(WORDS.firstCharts, { shown: MOST_CHARTS, count }));
  return cautions;
}

function showNotes(cautions, remarks) {
  byId("notes").replaceChildren(
    ...cautions.map((text) => element("p", { className: "note caution" }, text)),
    ...remarks.map((text) => element("p", { className: "note" }, text)),
  );
}

function draw(state) {
  clearCharts();
  clearTable();
  byId("tiles").replaceChildren();
  const view = viewOf(state);
  byId("download").disabled = !view?.total;
  if (!view?.total) {
    showNotes([view ? WORDS.empty : WORDS.tooFine], []);
    return;
  }
  byId("tiles").append(...tilesOf(view, state));
  const remarks = [...state.topic.cautions];
  if (view.axis?.isDuration) remarks.push(WORDS.survivalNote);
  const hasZero = view.rows.some((row) => row.sums.actual <= 0);
  if (state.isLogScale && hasZero) remarks.push(WORDS.logNote);
  showNotes(cautionsOf(view, state), remarks);
  drawCharts(view, state);
  drawTable(view, state);
  byId("download").onclick = () => download(view, state);
}

function openTopic(topic) {
  const state = openingState(topic);
  const redraw = () => draw(state);
  [...byId("topics").children].forEach((tab, position) => (tab.ariaPressed = PAGE.topics[position] === topic));
  const explanations = [...topic.explanations, WORDS.ratioExplained];
  if (!topic.isMean) explanations.push(WORDS.credibilityExplained);
  byId("explanations").replaceChildren(...[...explanations, WORDS.privacy].map((text) => element("li", {}, text)));
  byId("reset").onclick = () => openTopic(topic);
  drawFilters(state, redraw);
  drawChoices(state, redraw);
  redraw();
}

if (PAGE.topics.length > 1) {
  const tab = (topic) => element("button", { type: "button", onclick: () => openTopic(topic) }, topic.title);
  byId("topics").append(...PAGE.topics.map(tab));
}
byId("filter-panel").open = !matchMedia(NARROW_SCREEN).matches;
openTopic(PAGE.topics[0]);
// benchmarks/reports.py reads this mark.
requestAnimationFrame(() => setTimeout(() => performance.mark("drawn")));
