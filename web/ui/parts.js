// The small pieces that pages are made of.
import { h } from "../core/dom.js";
import { fromNow, instant, margin } from "../core/format.js";

/**
 * @param {{title: Child, above?: Child, below?: Child, actions?: Child}} parts
 */
export function pageHead({ title, above, below, actions }) {
  return h(
    "header",
    { class: "page-head" },
    h(
      "div",
      {},
      above && h("p", { class: "eyebrow" }, above),
      h("h1", {}, title),
      below && h("div", { class: "row muted" }, below),
    ),
    actions && h("div", { class: "row" }, actions),
  );
}

/**
 * @param {{title: Child, note?: Child, actions?: Child}} head
 * @param {Child[]} content
 */
export function card({ title, note, actions }, ...content) {
  return h(
    "section",
    { class: "card" },
    h(
      "header",
      {},
      h("div", {}, h("h2", {}, title), note && h("p", { class: "note" }, note)),
      actions && h("div", { class: "row" }, actions),
    ),
    content,
  );
}

/**
 * @param {string} text
 * @param {"" | "info" | "good" | "warn" | "bad"} tone
 * @param {string} [title] its explanation
 */
export function badge(text, tone = "", title) {
  return h("span", { class: `badge ${tone}`, title }, text);
}

/** @typedef {[label: string, value: Child, note?: Child]} Fact */

/**
 * @param {string} kind
 * @param {(Fact | false)[]} facts
 */
function definitions(kind, facts) {
  const item = (/** @type {Fact} */ [label, value, note]) =>
    h("div", {}, h("dt", {}, label), h("dd", {}, value, note && h("small", {}, note)));
  return h(
    "dl",
    { class: kind },
    facts.map((fact) => fact && item(fact)),
  );
}

/** @param {(Fact | false)[]} facts shown as a row of large figures */
export function tiles(...facts) {
  return definitions("tiles", facts);
}

/** @param {(Fact | false)[]} facts shown one a line */
export function factList(...facts) {
  return definitions("facts", facts);
}

/**
 * @param {[title: string, address: string, current: boolean][]} links
 */
export function tabs(links) {
  return h(
    "nav",
    { class: "tabs", "aria-label": "Sections" },
    links.map(([title, href, current]) =>
      h("a", { href, "aria-current": current && "page" }, title),
    ),
  );
}

/**
 * Isolated, so that a right-to-left name cannot reorder the text around it.
 * @param {string} name
 */
export function teamName(name) {
  return h("bdi", {}, name);
}

/** @param {string} time */
export function when(time) {
  return h("time", { datetime: time, title: instant(time) }, fromNow(time));
}

/**
 * The column beside scores that gives their intervals, unless none has any noise.
 * @param {{stderr: number | null}[] | null} rows or null if they are yet to come
 * @returns {import("./table.js").Column<{stderr: number | null}> | false}
 */
export function marginColumn(rows) {
  const cell = (/** @type {{stderr: number | null}} */ row) => margin(row.stderr);
  return (
    (rows?.some(cell) ?? true) && { title: "95%", hint: "The 95% interval", kind: "margin", cell }
  );
}

/** @param {[mark: string, meaning: Child][]} keys each mark is a class of styles/charts.css */
export function legend(keys) {
  return h(
    "ul",
    { class: "legend" },
    keys.map(([mark, meaning]) => h("li", {}, h("span", { class: `key ${mark}` }), meaning)),
  );
}
