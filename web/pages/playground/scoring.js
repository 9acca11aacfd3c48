// What the builder shows about its solution: the expectation of a stochastic one, or the checker's
// verdict on any other.
import { timeline } from "../../charts/timeline.js";
import { call } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { number, signed } from "../../core/format.js";
import { fullRoute, siteOf } from "../../core/problems.js";
import { expectation } from "../../core/simulation.js";
import { emptyState, Region } from "../../ui/feedback.js";
import { card, tiles } from "../../ui/parts.js";
import { besideRoutes, routeList, violationList } from "../submission/routes.js";
import {
  expectationTiles,
  expectedStops,
  expectedTimelineCard,
  scoreSpread,
  spreadCard,
  statesOf,
} from "../submission/views.js";
import { candidateTable, prospects } from "./candidates.js";

/** @import {Playing} from "./state.js" */

/** @typedef {Omit<import("../../charts/map.js").Drawing, "paths">} Marks */

/**
 * @typedef {object} Scorer
 * @property {(map: Child) => Child} around lays out its views and the map
 * @property {(routes: Route[], mark: (marks: Marks) => void) => void} score
 */

const SETTLE_MS = 250; // the dearer views wait for a pause in the clicking
const MOST_CANDIDATES = 60;

/** @param {AbortSignal} signal */
async function settled(signal) {
  await new Promise((resolve) => setTimeout(resolve, SETTLE_MS));
  signal.throwIfAborted();
}

/**
 * @param {Api.Instance} instance
 * @param {Route} route
 * @param {Api.Expectation} expected
 */
function prospectsAfter(instance, route, expected) {
  const last = expected.nodes.at(-2);
  const leaves = last
    ? Math.max(last.earliest_arrival, siteOf(instance, last.node)?.opens ?? 0)
    : 0;
  return prospects(instance, route, (site) => (site.closes ?? 0) < leaves);
}

/**
 * What adding a node at the end would gain, for the open windows that close soonest.
 * @param {Playing} playing
 * @param {Route} route
 * @param {(node: number) => void} pick
 * @param {AbortSignal} signal
 */
async function nextNodes({ reference, instance }, route, pick, signal) {
  const expected = await expectation(reference, route, signal);
  const sites = prospectsAfter(instance, route, expected).open.slice(0, MOST_CANDIDATES);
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
  const rows = sites.map((site, index) => ({
    site,
    figure: results[index].score - expected.score,
  }));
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
    around: (map) => [
      summary.element,
      map,
      h(
        "div",
        { class: "columns lopsided" },
        h(
          "div",
          { class: "stack" },
          expectedTimelineCard(times.element),
          spreadCard(spread.element),
        ),
        card(
          { title: "Next node", note: "What each would add to the expected score." },
          candidates.element,
        ),
      ),
    ],
    score([route], mark) {
      summary.load(async (loading) => {
        const expected = await expectation(reference, route, loading);
        const stops = expectedStops(expected.nodes);
        times.show(stops, true);
        const { states } = prospectsAfter(instance, route, expected);
        mark({
          states: new Map([...states, ...statesOf(stops)]),
          caption: `Expected ${number(expected.score, 3)}`,
        });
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
    around: (map) => [summary.element, besideRoutes(instance, map, details.element)],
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
        const faulty = used.flat().filter((node) => violations.some((each) => each.node === node));
        mark({
          states: new Map(faulty.map((node) => [node, "late"])),
          caption: `Score ${number(score)}${feasible ? "" : ", not feasible"}`,
        });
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
