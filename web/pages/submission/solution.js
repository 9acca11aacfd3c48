// Why one instance of a submission scored what it did.
import { routeMap } from "../../charts/map.js";
import { timeline } from "../../charts/timeline.js";
import { path } from "../../core/address.js";
import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import {
  describeInstance,
  fullRoute,
  instanceRoute,
  PROBLEMS,
  readRoute,
} from "../../core/problems.js";
import { expectation } from "../../core/simulation.js";
import { failure, Region } from "../../ui/feedback.js";
import { linkButton } from "../../ui/forms.js";
import { card } from "../../ui/parts.js";
import { playgroundAddress } from "../playground/state.js";
import { replay } from "./replay.js";
import { besideRoutes, routeList } from "./routes.js";
import {
  expectationTiles,
  expectedStops,
  expectedTimelineCard,
  mapLegend,
  RISK_KEYS,
  scoreSpread,
  spreadCard,
  statesOf,
} from "./views.js";

/**
 * @param {Api.SubmissionSummary} submission
 * @param {string} name
 * @param {AbortSignal} signal
 */
export async function fetchSolution({ id, competition }, name, signal) {
  /** @type {[Api.Instance, Api.Solution]} */
  const [instance, { routes = [], episodes }] = await Promise.all([
    get(instanceRoute(competition, name), signal),
    get(path`/submissions/${id}/instances/${name}`, signal),
  ]);
  return { instance, episodes, routes: routes.map((route) => readRoute(instance, route)) };
}

/**
 * @param {Api.SubmissionSummary} submission
 * @param {string} name
 * @param {AbortSignal} signal
 */
export async function solutionView(submission, name, signal) {
  const { instance, episodes, routes } = await fetchSolution(submission, name, signal);
  if (episodes) return replay(instance, episodes, signal);

  const reference = `${submission.competition}/${name}`;
  const paths = routes.map((route) => fullRoute(instance, route));
  const map = routeMap(instance);
  map.show({ paths });
  const head = {
    title: "Map",
    note: describeInstance(instance),
    actions: linkButton("Edit in the playground", playgroundAddress(reference, routes), "small"),
  };
  const plainMap = () =>
    besideRoutes(
      instance,
      card(head, map.element, mapLegend(instance)),
      routeList(instance, routes),
    );
  if (!PROBLEMS[instance.problem].stochastic) return plainMap();

  let expected;
  try {
    expected = await expectation(reference, routes[0], signal);
  } catch (error) {
    return [plainMap(), failure(error)]; // the tour may be past the limits of exact scoring
  }
  const stops = expectedStops(expected.nodes);
  const times = timeline(instance);
  map.show({ paths, states: statesOf(stops) });
  times.show(stops);
  const spread = new Region(signal).load((loading) =>
    scoreSpread(reference, instance, routes[0], loading),
  );
  return [
    card(head, map.element, mapLegend(instance, ...RISK_KEYS)),
    h(
      "div",
      { class: "columns lopsided" },
      expectedTimelineCard(times.element),
      h("div", { class: "stack" }, expectationTiles(expected), spreadCard(spread)),
    ),
  ];
}
