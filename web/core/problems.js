// What the pages know of each problem. A new problem is one row.
import { path } from "./address.js";
import { number } from "./format.js";

/**
 * @typedef {object} Problem
 * @property {string} title
 * @property {string} goal
 * @property {boolean} [stochastic]
 * @property {boolean} [manyRoutes]
 * @property {boolean} [openRoutes] they end at the last customer
 * @property {string} example of a solution
 */

/** @type {Record<Api.ProblemName, Problem>} */
export const PROBLEMS = {
  opswtw: {
    title: "Stochastic orienteering with time windows",
    goal:
      "Collect the most prize on a tour from the depot and back. " +
      "A leg takes between 1% and 100% of its distance, at random. Arriving early means waiting; " +
      "arriving late costs 1 and the prize; passing the time limit costs 1 for each node of the instance.",
    stochastic: true,
    example: "[1, 7, 4, 1]",
  },
  optw: {
    title: "Orienteering with time windows",
    goal: "Collect the most prize on a tour from the depot and back, starting each visit within its window.",
    example: "[0, 7, 4, 0]",
  },
  cop: {
    title: "Clustered orienteering",
    goal: "Collect the most prize within the time limit. A cluster pays only if the tour visits all of its nodes.",
    example: "[1, 7, 4, 1]",
  },
  ctop: {
    title: "Capacitated team orienteering",
    goal: "Collect the most prize with a fleet, keeping each vehicle within its capacity and its time limit.",
    manyRoutes: true,
    example: "[[0, 7, 4, 0], [0, 2, 9, 0]]",
  },
  llrp: {
    title: "Latency location routing",
    goal: "Choose depots and serve every customer from them, with the least total time that customers wait.",
    manyRoutes: true,
    openRoutes: true,
    example: "[[20, 7, 4], [21, 2, 9]]",
  },
};

/** @type {Record<Api.Mode, {title: string, entry: string}>} */
export const MODES = {
  tour: { title: "Fixed solution", entry: "One solution for each instance, sent as a file." },
  replay: {
    title: "Replay",
    entry: "A Track 2 file of 2021, whose tours are stepped on the public seed.",
  },
  live: {
    title: "Live",
    entry: "An attempt, played a step at a time on noise that nobody can foresee.",
  },
};

/**
 * @param {Api.Instance} instance
 * @param {number} node
 * @returns {Api.Site | undefined}
 */
export function siteOf(instance, node) {
  return instance.nodes[node - instance.nodes[0].node];
}

/**
 * @param {Api.Instance} instance
 * @param {number} node
 */
export function isDepot(instance, node) {
  return siteOf(instance, node)?.depot ?? node === instance.nodes[0].node;
}

/**
 * Reads a route as teams may write it: padded, without its depots, or for `cop` numbered from 0.
 * @param {Api.Instance} instance
 * @param {number[]} written
 * @returns {Route}
 */
export function readRoute(instance, written) {
  const first = instance.nodes[0].node;
  const fromZero = instance.problem === "cop" && written[0] === 0;
  const nodes = fromZero ? written.map((node) => node + 1) : written;
  const route = isDepot(instance, nodes[0]) ? nodes : [first, ...nodes];
  const back = route.indexOf(route[0], 1);
  return back < 0 ? route : route.slice(0, back);
}

/**
 * A route as the API takes it and as it is driven.
 * @param {Api.Instance} instance
 * @param {Route} route
 */
export function fullRoute(instance, route) {
  return PROBLEMS[instance.problem].openRoutes ? route : [...route, route[0]];
}

/**
 * @param {string} competition
 * @param {string} name
 */
export function instanceRoute(competition, name) {
  return path`/competitions/${competition}/instances/${name}`;
}

/** @param {Api.Instance} instance */
export function describeInstance(instance) {
  /** @type {[number | null | undefined, string][]} */
  const facts = [
    [instance.n_nodes, "# nodes"],
    [instance.clusters?.length, "# clusters"],
    [instance.vehicles, "fleet of #"],
    [instance.max_depots, "at most # depots"],
    [instance.capacity, "capacity #"],
    [instance.time_limit ?? instance.max_duration, "time limit #"],
  ];
  return facts
    .flatMap(([value, text]) => (value ? text.replace("#", number(value)) : []))
    .join(" · ");
}
