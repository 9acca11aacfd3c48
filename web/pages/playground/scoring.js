// What the builder shows about its solution: the expectation of a stochastic one, or the checker's
// verdict on any other.
import { timeline } from "../../charts/timeline.js";
import { call } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { number, signed } from "../../core/format.js";
import { fullRoute, PROBLEMS } from "../../core/problems.js";
import { expectation } from "../../core/simulation.js";
import { emptyState, Region } from "../../ui/feedback.js";
import { card, tiles } from "../../ui/parts.js";
import {
  expectationTiles,
  expectedStops,
  expectedTimelineCard,
  routeList,
  scoreSpread,
  spreadCard,
  statesOf,
  violationList,
} from "../submission/views.js";
import { candidateTable } from "./candidates.js";

/** @import {Playing} from "./state.js" */

/**
 * @typedef {object} Scorer
 * @property {Child} above the map
 * @property {Child} below it
 * @property {(routes: Route[], mark: (states: Map<number, string>) => void) => void} score
 */

const SETTLE_MS = 250; // the dearer views wait for a pause in the clicking
const MOST_CANDIDATES = 60;

/** @param {AbortSignal} signal */
async function settled(signal) {
  await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  signal.throwIfAborted();
}

/**
 * What adding a node at the end would gain, for the open windows that close soonest.
 * @param {Playing} playing
 * @param {Route} route
 * @param {(node: number) => void} pick
 * @param {AbortSignal} signal
 */
async function nextNodes({ reference, instance }, route, pick, signal) {
  const { score, nodes } = await expectation(reference, route, signal);
  const earliest = nodes.at(-2)?.earliest_arrival ?? 0;
  const sites = instance.nodes
    .filter((site) => !route.includes(site.node) && (site.closes ?? 0) >= earliest)
    .sort((a, b) => (a.closes ?? 0) - (b.closes ?? 0))
    .slice(0, MOST_CANDIDATES);
  const tours = sites.map((site) => [...route, site.node, route[0]]);
  /** @type {{results: {score: number}[]}} */
  const { results } = tours.length
    ? await call(
        "POST",
        "/check_solution",
        { instance: reference, tours, exact: true, samples: 0, brief: true },
        signal,
      )
    : { results: [] };
  const rows = sites.map((site, index) => ({ site, figure: results[index].score - score }));
  return candidateTable(rows, {
    title: "Change",
    format: (gain) => h("span", { class: gain > 0 ? "gain" : "loss" }, signed(gain, 3, 3)),
    verb: "Add",
    pick,
  });
}

/**
 * @param {Playing} playing
 * @param {(node: number) => void} pick
 * @returns {Scorer}
 */
export function expectedScore(playing, pick) {
  const { reference, instance, signal } = playing;
  const [summary, candidates, spread] = [
    new Region(signal),
    new Region(signal),
    new Region(signal),
  ];
  const times = timeline(instance);
  summary.element.ariaLive = "polite";
  return {
    above: summary.element,
    below: h(
      "div",
      { class: "columns lopsided" },
      h("div", { class: "stack" }, expectedTimelineCard(times.element), spreadCard(spread.element)),
      card(
        {
          title: "Next node",
          note: "What each would add to the expected score, in order of closing.",
        },
        candidates.element,
      ),
    ),
    score([route], mark) {
      summary.load(async (loading) => {
        const expected = await expectation(reference, route, loading);
        const stops = expectedStops(expected.nodes);
        times.show(stops, true);
        mark(statesOf(stops));
        return expectationTiles(expected);
      });
      candidates.load((loading) =>
        settled(loading).then(() => nextNodes(playing, route, pick, loading)),
      );
      spread.load(async (loading) => {
        if (route.length === 1)
          return emptyState("The tour is empty", "Click a node on the map to start.");
        await settled(loading);
        return scoreSpread(reference, instance, route, loading);
      });
    },
  };
}

/**
 * @param {Playing} playing
 * @returns {Scorer}
 */
export function checkedScore({ reference, instance, signal }) {
  const [summary, details] = [new Region(signal), new Region(signal)];
  summary.element.ariaLive = "polite";
  return {
    above: summary.element,
    below: card(
      { title: PROBLEMS[instance.problem].manyRoutes ? "Routes" : "Tour" },
      details.element,
    ),
    score(routes, mark) {
      const used = routes.length > 1 ? routes.filter((route) => route.length > 1) : routes;
      const request = {
        instance: reference,
        routes: used.map((route) => fullRoute(instance, route)),
      };
      /** @type {Promise<Api.Verdict>} */
      const checking = call("POST", "/check_solution", request, signal);
      summary.load(async (loading) => {
        const { score, feasible, violations } = await checking;
        loading.throwIfAborted();
        mark(
          new Map(
            violations.flatMap(({ node }) =>
              node !== null && used.flat().includes(node) ? [[node, "late"]] : [],
            ),
          ),
        );
        return tiles(
          ["Score", number(score, 4)],
          ["Feasible", feasible ? "Yes" : "No"],
          ["Stops", number(used.flat().length - used.length)],
        );
      });
      details.load(async () => [violationList(await checking), routeList(instance, used)]);
    },
  };
}
