// The page's data, its words, and how numbers and text reach the screen.
"use strict";

const PAGE = JSON.parse(document.getElementById("data").textContent);
const WORDS = PAGE.words;
const LOCALE = PAGE.lang === "fr" ? "fr-FR" : "en-GB";

function numberFormat(options) {
  const format = new Intl.NumberFormat(LOCALE, options);
  return (value) => (Number.isFinite(value) ? format.format(value) : "–");
}

const FORMATS = {
  whole: numberFormat({ maximumFractionDigits: 0 }),
  count: numberFormat({ maximumFractionDigits: 1 }),
  decimal: numberFormat({ minimumFractionDigits: 1, maximumFractionDigits: 1 }),
  ratio: numberFormat({ minimumFractionDigits: 3, maximumFractionDigits: 3 }),
  rate: numberFormat({ style: "percent", minimumFractionDigits: 2, maximumFractionDigits: 2 }),
  share: numberFormat({ style: "percent", maximumFractionDigits: 1 }),
  wholeShare: numberFormat({ style: "percent" }),
  smallShare: numberFormat({ style: "percent", maximumSignificantDigits: 2 }),
  rateTick: numberFormat({ style: "percent", maximumSignificantDigits: 3 }),
  tick: numberFormat({ maximumSignificantDigits: 4 }),
  compact: numberFormat({ notation: "compact" }),
};

/** A phrase with its $fields filled in. A value is never read as a phrase itself. */
function fill(phrase, values) {
  return phrase.replace(/\$(\w+)/g, (_, name) => values[name]);
}

function labelled(label, text) {
  return fill(WORDS.labelled, { label, text });
}

function byId(id) {
  return document.getElementById(id);
}

/** A new element. Strings among its children become text, and never markup. */
function element(tag, properties = {}, ...children) {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}
