// A tour in time: a row for each visit, with its window, its arrival and its chance of being late.
import { h, svg } from "../core/dom.js";
import { chance, number } from "../core/format.js";
import { isDepot, siteOf } from "../core/problems.js";
import { canvas, extent, line, linear, responsive, text, ticks } from "./frame.js";

/** @import {Scale} from "./frame.js" */

/**
 * @typedef {object} Stop
 * @property {number} node
 * @property {number} time of arrival, or its mean
 * @property {[earliest: number, latest: number]} [spread]
 * @property {number} risk of being late
 * @property {"" | "risky" | "late"} state
 */

const ROW = 20;
const MARGIN = { left: 48, right: 96 };
const RISK_BAR = 36;

/**
 * @param {Api.Instance} instance
 * @param {Stop} stop
 * @param {number} y
 * @param {Scale} x
 * @param {number} width
 */
function drawStop(instance, { node, time, spread, risk, state }, y, x, width) {
  const { opens = 0, closes = 0 } = siteOf(instance, node) ?? {};
  const arrival = spread
    ? `arrives at ${number(time, 1)} on average, between ${number(spread[0])} and ${number(spread[1])}`
    : `there at ${number(time)}`;
  const bar = width - RISK_BAR - 2;
  return svg(
    "g",
    { class: `stop ${state}` },
    svg(
      "title",
      {},
      `Node ${node}: open from ${opens} to ${closes}; ${arrival}; chance of being late ${chance(risk)}`,
    ),
    svg("rect", { class: "band", x: 0, y: y - ROW / 2, width, height: ROW }),
    text("end", MARGIN.left - 10, y, isDepot(instance, node) ? "depot" : node),
    svg("rect", {
      class: "window",
      x: x(opens),
      y: y - 6,
      width: Math.max(2, x(closes) - x(opens)),
      height: 12,
      rx: 3,
    }),
    time < opens && line("wait", x(time), y, x(opens), y),
    spread && line("spread", x(spread[0]), y, x(spread[1]), y),
    svg("circle", { class: "arrival", cx: x(time), cy: y, r: 3.5 }),
    text("end risk", bar - 6, y, chance(risk)),
    svg("rect", { class: "track", x: bar, y: y - 3, width: RISK_BAR, height: 6, rx: 3 }),
    risk > 1e-12 &&
      svg("rect", {
        class: "share",
        x: bar,
        y: y - 3,
        width: Math.max(2, risk * RISK_BAR),
        height: 6,
        rx: 3,
      }),
  );
}

/**
 * @param {Api.Instance} instance
 * @param {Stop[]} stops
 * @param {number} width
 */
function draw(instance, stops, width) {
  const limit = instance.time_limit ?? 0;
  const end = 1.04 * extent([1, limit, ...stops.map(({ time, spread }) => spread?.[1] ?? time)])[1];
  const right = width - MARGIN.right;
  const scale = linear([0, end], [MARGIN.left, right]);
  const x = (/** @type {number} */ time) => scale(Math.min(time, end));
  const height = stops.length * ROW;
  const marks = ticks([0, end], (right - MARGIN.left) / 60);
  return [
    svg(
      "svg",
      { class: "ruler", width, height: 34, "aria-hidden": "true" },
      text("end", MARGIN.left - 10, 24, "Node"),
      marks.map((time) => text("", x(time), 24, number(time))),
      text(
        `limit ${x(limit) > width / 2 ? "end" : "start"}`,
        x(limit),
        8,
        `time limit ${number(limit)}`,
      ),
      text("end", width - 2, 24, "Late"),
    ),
    canvas(
      width,
      height,
      "Windows and arrival times",
      marks.map((time) => line("grid", x(time), 0, x(time), height)),
      stops.map((stop, index) => drawStop(instance, stop, (index + 0.5) * ROW, x, width)),
      line("limit", x(limit), 0, x(limit), height),
    ),
  ];
}

/** @param {Api.Instance} instance */
export function timeline(instance) {
  /** @type {Stop[]} */
  let shown = [];
  const chart = responsive("timeline", (width) => draw(instance, shown, width));
  const element = h(
    "div",
    { class: "scroller", tabindex: 0, role: "group", "aria-label": "Timeline" },
    chart.element,
  );
  return {
    element,
    /**
     * @param {Stop[]} stops
     * @param {boolean} follow scrolls to the last one
     */
    show(stops, follow = false) {
      shown = stops;
      chart.redraw();
      if (follow) element.scrollTop = element.scrollHeight;
    },
  };
}
