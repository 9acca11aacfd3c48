// The pictures that explain a score, shared by submissions and the playground.
import { histogram, mean } from "../../charts/histogram.js";
import { h } from "../../core/dom.js";
import { chance, number } from "../../core/format.js";
import { sampleScores, wasLate } from "../../core/simulation.js";
import { card, legend, tiles } from "../../ui/parts.js";

/** @import {Stop} from "../../charts/timeline.js" */

const RUNS = 1000;
const RISKY_FROM = 0.01;
const LATE_FROM = 0.5;

/**
 * @param {Api.Arrival[]} arrivals
 * @returns {Stop[]}
 */
export function expectedStops(arrivals) {
  return arrivals.map(
    ({ node, mean_arrival, earliest_arrival, latest_arrival, late_probability: risk }) => ({
      node,
      time: mean_arrival,
      spread: [earliest_arrival, latest_arrival],
      risk,
      state: risk >= LATE_FROM ? "late" : risk >= RISKY_FROM ? "risky" : "",
    }),
  );
}

/**
 * @param {Api.Instance} instance
 * @param {number} node
 * @param {Api.Step} step
 * @param {number} risk
 * @returns {Stop}
 */
export function playedStop(instance, node, step, risk) {
  return { node, time: step.tour_time, risk, state: wasLate(step, instance.n_nodes) ? "late" : "" };
}

/**
 * The map's classes for the nodes of these stops.
 * @param {Stop[]} stops
 * @param {number} [here] the node at which a played episode stands
 */
export function statesOf(stops, here) {
  /** @type {Map<number, string>} */
  const states = new Map(stops.map(({ node, state }) => [node, state]));
  return here === undefined ? states : states.set(here, `${states.get(here) ?? ""} current`);
}

/** @param {Api.Expectation} expected */
export function expectationTiles({ score, reward, penalty, tour_time, overtime_probability }) {
  return tiles(
    ["Expected score", number(score, 6), "Exact, with no sampling"],
    ["Prizes", number(reward, 4), "Collected on average"],
    ["Penalties", number(penalty, 4), "Paid on average"],
    [
      "Past the time limit",
      chance(overtime_probability),
      `Back at ${number(tour_time, 1)} on average`,
    ],
  );
}

/**
 * @param {Api.Instance} instance
 * @param {[string, Child][]} more
 */
export function mapLegend(instance, ...more) {
  const [site] = instance.nodes;
  const size =
    site.prize !== undefined
      ? ", larger for more prize"
      : site.demand !== undefined
        ? ", larger for more demand"
        : "";
  return [
    legend([["depot", "Depot"], ["site", `Node${size}`], ...more]),
    instance.clusters &&
      h("p", { class: "note" }, "Point at a node to see the rest of its clusters."),
    site.x === null &&
      h(
        "p",
        { class: "note" },
        "This instance has distances but no places, so its nodes are set on a circle.",
      ),
  ];
}

/** @type {[string, Child][]} */
export const RISK_KEYS = [
  ["site risky", `Late in ${chance(RISKY_FROM)} of runs or more`],
  ["site late", "Late in most runs"],
];

/** @param {Child} chart */
export function expectedTimelineCard(chart) {
  return card(
    {
      title: "Timeline",
      note: "Each visit's window, its arrival and its exact chance of being late.",
    },
    chart,
    legend([
      ["window", "Window"],
      ["arrival", "Mean arrival"],
      ["stroke spread", "Earliest to latest"],
      ["stroke wait", "Waiting"],
    ]),
  );
}

/**
 * @param {Child} chart
 * @param {string} note says what its chances of being late are
 */
export function playedTimelineCard(chart, note) {
  return card(
    { title: "Timeline", note },
    chart,
    legend([
      ["window", "Window"],
      ["arrival", "Time after any waiting"],
      ["site late", "Late"],
    ]),
  );
}

/** @param {Child} chart */
export function spreadCard(chart) {
  return card(
    { title: "Spread of scores", note: `${number(RUNS)} simulated runs, on noise of their own.` },
    chart,
  );
}

/**
 * @param {Api.InstanceReference} reference
 * @param {Api.Instance} instance
 * @param {Route} route
 * @param {AbortSignal} signal
 */
export async function scoreSpread(reference, instance, route, signal) {
  const scores = await sampleScores(reference, instance.n_nodes, route, RUNS, signal);
  const average = mean(scores);
  const [worst, best] = [Math.min(...scores), Math.max(...scores)];
  const atBest = scores.filter((score) => best - score < 1e-9).length;
  return [
    histogram(scores, {
      label: "Histogram of scores",
      unit: "run",
      marker: () => [average, `mean ${number(average, 4)}`],
    }).element,
    h(
      "p",
      { class: "note" },
      atBest === RUNS
        ? `Every run scored ${number(best)}.`
        : `${chance(atBest / RUNS)} of the runs scored the best, ${number(best)}. The worst scored ${number(worst)}.`,
    ),
  ];
}
