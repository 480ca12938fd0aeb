// The table as a CSV file, with every law and every row, as a spreadsheet of the page's language expects it.
"use strict";

const IS_FRENCH = PAGE.lang === "fr";
const BYTE_ORDER_MARK = "\ufeff";

/** An apostrophe keeps a spreadsheet from taking text such as =1+1 for a formula. */
function csvText(text) {
  const inert = /^\s*[=+\-@]/.test(text) ? `'${text}` : text;
  return `"${inert.replaceAll('"', '""')}"`;
}

function csvNumber(value) {
  if (!Number.isFinite(value)) return "";
  const digits = String(Number(value.toPrecision(9)));
  return IS_FRENCH ? digits.replace(".", ",") : digits;
}

/** Last columns that say what the file is of, so that it can be read away from the page: [title, text] for each. */
function contextColumns(state) {
  const columns = [...state.filters].map(([variable, kept]) => {
    const { title, levels } = state.topic.variables[variable];
    return [labelled(WORDS.filters, title), levels.filter((_, level) => kept.has(level)).join(" | ")];
  });
  if (PAGE.synthetic) columns.push([WORDS.data, WORDS.synthetic]);
  return columns;
}

function csvOf(view, state) {
  const columns = figureColumns(view, [...view.topic.laws.keys()]);
  const context = contextColumns(state);
  const line = (names, row) => [
    ...names.map(csvText),
    ...columns.map(({ value }) => csvNumber(value(row))),
    ...context.map(([, text]) => csvText(text)),
  ];
  const titles = [
    ...view.variables.map(({ title }) => title),
    ...columns.map(({ family, title }) => labelled(family, title)),
    ...context.map(([title]) => title),
  ];
  const lines = [
    titles.map(csvText),
    ...view.rows.map((row) => line(levelNames(view, row), row)),
    ...closingRows(view).map(({ title, row }) => line(view.variables.map((_, place) => (place ? "" : title)), row)),
  ];
  return BYTE_ORDER_MARK + lines.map((cells) => `${cells.join(IS_FRENCH ? ";" : ",")}\r\n`).join("");
}

function download(view, state) {
  const href = URL.createObjectURL(new Blob([csvOf(view, state)], { type: "text/csv" }));
  element("a", { href, download: "explore.csv" }).click();
  URL.revokeObjectURL(href);
}
