// The table of figures, which a click on a heading sorts.
"use strict";

const MOST_ROWS = 500;

/** The rows in the order that the reader asked for. Those that lack the figure come last. */
function sortedRows(rows, sort) {
  if (!sort) return rows;
  const known = rows.filter((row) => Number.isFinite(sort.value(row)));
  const unknown = rows.filter((row) => !Number.isFinite(sort.value(row)));
  return [...known.sort((one, other) => sort.direction * (sort.value(one) - sort.value(other))), ...unknown];
}

function figureCells(columns, row) {
  return columns.map(({ format, value, isOff }) =>
    element("td", { className: isOff?.(row) ? "is-off" : "" }, format(value(row))),
  );
}

function fillBody(body, view, columns, sort) {
  const rows = sortedRows(view.rows, sort).slice(0, MOST_ROWS);
  const nameCells = (row) => {
    const className = row.mayLack ? "text may-lack" : "text";
    return levelNames(view, row).map((name) => element("td", { className }, name));
  };
  body.replaceChildren(...rows.map((row) => element("tr", {}, ...nameCells(row), ...figureCells(columns, row))));
}

function sortingHeading(title, className, value, sortBy) {
  const heading = element("th", { scope: "col", className });
  const onclick = () => {
    const isRising = heading.ariaSort !== "ascending";
    for (const other of heading.parentElement.children) other.ariaSort = null;
    heading.ariaSort = isRising ? "ascending" : "descending";
    sortBy({ value, direction: isRising ? 1 : -1 });
  };
  heading.append(element("button", { type: "button", onclick }, title));
  return heading;
}

function clearTable() {
  byId("table").replaceChildren();
  byId("table-note").textContent = "";
}

function drawTable(view, state) {
  const columns = figureColumns(view, state.laws);
  const body = element("tbody");
  const sortBy = (sort) => fillBody(body, view, columns, sort);
  const overNames = view.variables.map(() => element("td"));
  const overFigures = families(columns).map((family) =>
    element("th", { scope: "colgroup", colSpan: family.columns.length }, family.title),
  );
  const headings = [
    ...view.variables.map(({ title }, position) => sortingHeading(title, "text", (row) => row.levels[position], sortBy)),
    ...columns.map(({ title, value }) => sortingHeading(title, "", value, sortBy)),
  ];
  const closing = closingRows(view).map(({ title, row }) => {
    const heading = element("th", { scope: "row", className: "text", colSpan: view.variables.length }, title);
    return element("tr", {}, heading, ...figureCells(columns, row));
  });
  sortBy(null);
  const head = element("thead", {}, element("tr", {}, ...overNames, ...overFigures), element("tr", {}, ...headings));
  byId("table").append(head, body, element("tfoot", {}, ...closing));
  if (view.rows.length > MOST_ROWS) {
    byId("table-note").textContent = fill(WORDS.firstRows, { shown: MOST_ROWS, count: FORMATS.whole(view.rows.length) });
  }
}
