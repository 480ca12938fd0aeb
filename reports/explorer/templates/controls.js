// The filters, the choices of grouping and the legend. Each changes the state, and then calls `redraw`.
"use strict";

// An ordered variable with more levels is filtered by a range.
const MOST_TICKS = 16;
const EVENTS_FOR_A_LOG_SCALE = 1000;

function tick(isChecked, onchange, ...label) {
  const box = element("input", { type: "checkbox", checked: isChecked, onchange });
  return element("label", { className: "tick" }, box, ...label);
}

function ticksFilter(levels, keep) {
  const list = element("div", { className: "levels" });
  const boxes = () => [...list.querySelectorAll("input")];
  const read = () => keep((level) => list.children[level].firstChild.checked);
  list.append(...levels.map((name) => tick(true, read, name)));
  const setAll = (title, isChecked) => {
    const onclick = () => {
      boxes().forEach((box) => (box.checked = isChecked));
      read();
    };
    return element("button", { type: "button", onclick }, title);
  };
  return levels.length > 2 ? [list, setAll(WORDS.all, true), setAll(WORDS.none, false)] : [list];
}

function rangeFilter(levels, keep) {
  const onchange = () => keep((level) => level >= first.selectedIndex && level <= last.selectedIndex);
  const choice = () => element("select", { onchange }, ...levels.map((name) => new Option(name)));
  const first = choice();
  const last = choice();
  last.selectedIndex = levels.length - 1;
  const ends = [element("label", {}, WORDS.from, first), element("label", {}, WORDS.to, last)];
  return [element("div", { className: "range" }, ...ends)];
}

/** A variable whose levels are all kept is no filter, so that a coarser cube can answer. */
function drawFilters(state, redraw) {
  const fieldsets = state.topic.variables.map(({ title, levels, isOrdered }, variable) => {
    const fieldset = element("fieldset", {}, element("legend", {}, title));
    const keep = (isKept) => {
      const kept = new Set([...levels.keys()].filter(isKept));
      if (kept.size === levels.length) state.filters.delete(variable);
      else state.filters.set(variable, kept);
      fieldset.classList.toggle("is-filtering", state.filters.has(variable));
      redraw();
    };
    const filter = isOrdered && levels.length > MOST_TICKS ? rangeFilter : ticksFilter;
    fieldset.append(...filter(levels, keep));
    return fieldset;
  });
  byId("filters").replaceChildren(...fieldsets);
}

/** Exit rates fall a hundredfold along a claim, which a plain scale flattens. But with few exits, many are zero. */
function suitsLogScale(topic, groupBy, measure) {
  const events = topic.cubes[0].sums.actual.reduce((sum, each) => sum + each, 0);
  return measure === "rate" && Boolean(topic.variables[groupBy]?.isDuration) && events >= EVENTS_FOR_A_LOG_SCALE;
}

/** Fill a list with [value, title] choices, of which `state[key]` is the current one. */
function drawChoice(id, choices, state, key, redraw) {
  const select = byId(id);
  select.replaceChildren(...choices.map(([value, title]) => new Option(title, title, false, value === state[key])));
  select.onchange = () => {
    state[key] = choices[select.selectedIndex][0];
    if (key !== "splitBy") state.isLogScale = suitsLogScale(state.topic, state.groupBy, state.measure);
    drawChoices(state, redraw);
    redraw();
  };
}

/** The second variable cannot be the first, and survivors need periods. */
function drawChoices(state, redraw) {
  const { topic } = state;
  const variables = [[null, WORDS.nothing], ...topic.variables.map(({ title }, variable) => [variable, title])];
  const others = variables.filter(([variable]) => variable === null || (state.groupBy ?? variable) !== variable);
  const measures = ["rate", "ratio"];
  if (topic.variables[state.groupBy]?.isDuration) measures.push("survivors");
  if (!others.some(([variable]) => variable === state.splitBy)) state.splitBy = null;
  if (!measures.includes(state.measure)) state.measure = "rate";
  drawChoice("group-by", variables, state, "groupBy", redraw);
  drawChoice("split-by", others, state, "splitBy", redraw);
  drawChoice("measure", measures.map((name) => [name, measureTitle(topic, name)]), state, "measure", redraw);
  byId("log-scale").checked = state.isLogScale;
  byId("log-scale").onchange = (event) => {
    state.isLogScale = event.target.checked;
    redraw();
  };
  drawLegend(state, redraw);
}

function drawLegend(state, redraw) {
  const swatch = (name) => element("span", { className: `swatch ${name}` });
  const entry = (name, title) => element("span", { className: "tick" }, swatch(name), title);
  const readTicks = () => {
    state.laws = [...laws.keys()].filter((position) => laws[position].firstChild.checked);
    redraw();
  };
  const laws = state.topic.laws.map((law, position) =>
    tick(state.laws.includes(position), readTicks, swatch(law.role), law.title),
  );
  byId("legend").replaceChildren(...laws, entry("exposure", state.topic.exposure));
  if (state.measure === "rate") byId("legend").prepend(entry("observed", WORDS.observedWithInterval));
  if (state.measure === "survivors") byId("legend").prepend(entry("observed", WORDS.observed));
}
