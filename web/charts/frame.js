// What the charts share: scales, axes, and drawing at the real width so that text keeps its size.
import { fill, h, svg } from "../core/dom.js";
import { number } from "../core/format.js";

/** @typedef {[low: number, high: number]} Span */
/** @typedef {(value: number) => number} Scale */

export const COLOURS = 8; // the .series-N of styles/theme.css

/** @param {number} index of a route or a team */
export function seriesClass(index) {
  return `series-${index % COLOURS}`;
}

/**
 * An element that is drawn once it has a width, and again whenever that changes.
 * @param {string} kind
 * @param {(width: number) => Child} draw
 */
export function responsive(kind, draw) {
  const element = h("div", { class: `chart ${kind}` });
  let width = 0;
  const redraw = () => width > 0 && fill(element, draw(width));
  new ResizeObserver(() =>
    // Drawing changes the height, which must not happen while sizes are being observed.
    requestAnimationFrame(() => {
      if (element.clientWidth === width) return;
      width = element.clientWidth;
      redraw();
    }),
  ).observe(element);
  return { element, redraw };
}

/**
 * @param {number} width
 * @param {number} height
 * @param {string} label
 * @param {Child[]} content
 */
export function canvas(width, height, label, ...content) {
  return svg("svg", { width, height, role: "img", "aria-label": label }, content);
}

/**
 * @param {number[]} values
 * @returns {Span}
 */
export function extent(values) {
  return [
    values.reduce((a, b) => Math.min(a, b), Infinity),
    values.reduce((a, b) => Math.max(a, b), -Infinity),
  ];
}

/**
 * Widens a span by a share of its length, or of its size if it has no length.
 * @param {Span} span
 * @param {number} share
 * @returns {Span}
 */
export function padded([low, high], share) {
  const room = share * (high - low > 1e-9 ? high - low : Math.max(1, Math.abs(high)));
  return [low - room, high + room];
}

/**
 * @param {Span} domain
 * @param {Span} range
 * @returns {Scale}
 */
export function linear([low, high], [from, to]) {
  return (value) => from + ((value - low) / (high - low || 1)) * (to - from);
}

/** @param {number} least the result is 1, 2 or 5 times a power of ten, and no less than this */
export function roundStep(least) {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least) ?? 10);
}

/**
 * @param {Span} span
 * @param {number} step
 */
export function multiples([low, high], step) {
  const first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => (first + i) * step);
}

/**
 * Round values within a span.
 * @param {Span} span
 * @param {number} most
 */
export function ticks(span, most) {
  return multiples(span, roundStep((span[1] - span[0]) / Math.max(2, most)));
}

/**
 * @param {string} kind
 * @param {number} x1
 * @param {number} y1
 * @param {number} x2
 * @param {number} y2
 */
export function line(kind, x1, y1, x2, y2) {
  return svg("line", { class: kind, x1, y1, x2, y2 });
}

/**
 * @param {string} kind includes "start" or "end" unless it is centred
 * @param {number} x
 * @param {number} y
 * @param {Child} content
 */
export function text(kind, x, y, content) {
  return svg("text", { class: kind, x, y }, content);
}

/**
 * Labelled grid lines across a plot.
 * @param {number[]} values
 * @param {Scale} y
 * @param {Span} across
 */
export function valueAxis(
  values,
  y,
  [left, right],
  format = (/** @type {number} */ value) => number(value, 6),
) {
  return values.map((value) => [
    line("grid", left, y(value), right, y(value)),
    text("end", left - 8, y(value), format(value)),
  ]);
}
