// Each team's best score over time. The leaders and the reader's team have colours; the rest share
// one grey path, so that a thousand teams cost little more than ten.
import { h, svg } from "../core/dom.js";
import { instant, number } from "../core/format.js";
import { isMine } from "../core/session.js";
import { legend, teamName } from "../ui/parts.js";
import {
  canvas,
  COLOURS,
  extent,
  linear,
  multiples,
  padded,
  responsive,
  seriesClass,
  text,
  ticks,
  valueAxis,
} from "./frame.js";

/** @import {Scale, Span} from "./frame.js" */

const OUTLIER_RANGES = 3; // interquartile ranges beyond a quartile
const HEIGHT = 250;
const MARGIN = { left: 56, right: 12, top: 10, bottom: 26 };
const [SECOND, MINUTE, HOUR, DAY] = [1e3, 60e3, 3600e3, 86400e3];
const TIME_STEPS = [
  ...[SECOND, MINUTE].flatMap((unit) => [1, 2, 5, 10, 15, 30].map((each) => each * unit)),
  ...[1, 2, 3, 6, 12].map((hours) => hours * HOUR),
  ...[1, 2, 7, 14].map((days) => days * DAY),
];

/**
 * @param {Span} span
 * @param {number} most
 * @returns {[time: number, label: string][]}
 */
function timeTicks([start, end], most) {
  const least = (end - start) / most;
  const step = TIME_STEPS.find((each) => each >= least) ?? Math.ceil(least / DAY) * DAY;
  /** @type {Intl.DateTimeFormatOptions} */
  const style =
    step >= DAY
      ? { month: "short", day: "numeric" }
      : { timeStyle: step < MINUTE ? "medium" : "short" };
  const format = new Intl.DateTimeFormat(undefined, style);
  const offset = new Date(start).getTimezoneOffset() * MINUTE;
  return multiples([start - offset, end - offset], step).map((local) => [
    local + offset,
    format.format(local + offset),
  ]);
}

/**
 * The scores to show. A first try may be so poor that it would flatten all else, so outliers are
 * left out, unless they are where a team stands now.
 * @param {Api.TeamHistory[]} teams
 */
function scoreSpan(teams) {
  const scores = teams
    .flatMap(({ points }) => points.map((point) => point.score))
    .sort((a, b) => a - b);
  const quarter = Math.floor((scores.length - 1) / 4);
  const [lower, upper] = [scores[quarter], scores[scores.length - 1 - quarter]];
  const reach = OUTLIER_RANGES * (upper - lower);
  const usual = scores.filter((score) => score >= lower - reach && score <= upper + reach);
  const latest = teams.flatMap(({ points }) => points.at(-1)?.score ?? []);
  return padded(extent([...usual, ...latest]), 0.08);
}

/**
 * @param {Api.TeamHistory} team
 * @param {Scale} x
 * @param {Scale} y
 * @param {number} right
 */
function staircase({ points }, x, y, right) {
  const steps = points.map(({ submitted_at, score }, index) => {
    const [across, down] = [x(Date.parse(submitted_at)).toFixed(1), y(score).toFixed(1)];
    return index ? `H${across}V${down}` : `M${across} ${down}`;
  });
  return `${steps.join("")}H${right}`;
}

/**
 * @param {Api.TeamHistory[]} named
 * @param {Api.TeamHistory[]} others
 * @param {number} width
 */
function draw(named, others, width) {
  const [left, right, base] = [MARGIN.left, width - MARGIN.right, HEIGHT - MARGIN.bottom];
  const times = [...named, ...others].flatMap(({ points }) =>
    points.map((point) => Date.parse(point.submitted_at)),
  );
  const [first, last] = extent(times);
  const period = padded([first, Math.max(last, first + 10 * SECOND)], 0.05);
  const scores = scoreSpan(named);
  const x = linear(period, [left, right]);
  const y = linear(scores, [base, MARGIN.top]);
  const series = named.map((team, index) =>
    svg(
      "g",
      { class: seriesClass(index) },
      svg("path", { class: "trace", d: staircase(team, x, y, right) }, svg("title", {}, team.team)),
      team.points.map(({ submitted_at, score }) =>
        svg(
          "circle",
          { class: "point", cx: x(Date.parse(submitted_at)), cy: y(score), r: 4 },
          svg("title", {}, `${team.team}: ${number(score, 5)}, ${instant(submitted_at)}`),
        ),
      ),
    ),
  );
  const crowd = svg("path", {
    class: "crowd",
    d: others.map((team) => staircase(team, x, y, right)).join(""),
  });
  return canvas(
    width,
    HEIGHT,
    "Each team's best score over time",
    valueAxis(ticks(scores, 7), y, [left, right]),
    timeTicks(period, (right - left) / 90).map(([time, label]) =>
      text("", x(time), base + 16, label),
    ),
    svg("svg", { width, height: base }, crowd, series.reverse()), // clips what lies below the span
  );
}

/** @param {Api.TeamHistory[]} teams in the order of the board; at least one */
export function historyChart(teams) {
  const mine = teams.findIndex(isMine);
  const leaders = mine >= COLOURS ? COLOURS - 1 : COLOURS;
  const named = teams.filter((_, place) => place < leaders || place === mine);
  const others = teams.filter((team) => !named.includes(team));
  /** @type {[string, Child][]} */
  const keys = named.map(({ team }, index) => [`stroke ${seriesClass(index)}`, teamName(team)]);
  if (others.length) keys.push(["stroke crowd", `${number(others.length)} more`]);
  return h(
    "div",
    { class: "stack" },
    responsive("history", (width) => draw(named, others, width)).element,
    legend(keys),
  );
}
