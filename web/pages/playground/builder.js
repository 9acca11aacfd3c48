// Builds a solution by clicking nodes. The server scores it after every change.
import { routeMap } from "../../charts/map.js";
import { remember } from "../../core/address.js";
import { h } from "../../core/dom.js";
import { describeInstance, fullRoute, isDepot, PROBLEMS } from "../../core/problems.js";
import { button, field, form, input } from "../../ui/forms.js";
import { card } from "../../ui/parts.js";
import { mapLegend, RISK_KEYS } from "../submission/views.js";
import { MISSED_KEY } from "./candidates.js";
import { checkedScore, expectedScore } from "./scoring.js";
import { emptyRoute, parseRoutes, tourText } from "./state.js";

/** @import {Marks} from "./scoring.js" */
/** @import {Playing} from "./state.js" */

/**
 * A click takes a node off its route, or adds it to the last one. A depot starts another route.
 * @param {Api.Instance} instance
 * @param {Route[]} routes
 * @param {number} node
 * @returns {Route[]}
 */
function afterClick(instance, routes, node) {
  if (isDepot(instance, node)) {
    return PROBLEMS[instance.problem].manyRoutes
      ? [...routes.filter((route) => route.length > 1), [node]]
      : routes;
  }
  const last = routes.length - 1;
  if (!routes.flat().includes(node)) return routes.with(last, [...routes[last], node]);
  return routes
    .map((route) => route.filter((each) => each !== node))
    .filter((route, index) => route.length > 1 || index === last);
}

/** @param {Playing} playing */
export function builder(playing) {
  const { reference, instance } = playing;
  const { stochastic, manyRoutes } = PROBLEMS[instance.problem];
  let { routes } = playing;
  /** @type {Route[][]} */
  const earlier = [];
  /** @type {Marks} */
  let marks = {};
  const pick = (/** @type {number} */ node) => change(afterClick(instance, routes, node));
  const map = routeMap(instance, pick);
  const typed = input("tour");
  const scorer = stochastic ? expectedScore(playing, pick) : checkedScore(playing);

  /** @param {Route[]} next */
  function show(next) {
    routes = next;
    const paths = routes.map((route) => fullRoute(instance, route));
    remember({ tour: tourText(routes) });
    typed.value = paths.map((nodes) => nodes.join(", ")).join("; ");
    map.show({ ...marks, paths }); // the old marks stay until the score is in, so nothing flickers
    scorer.score(routes, (fresh) => {
      marks = fresh;
      map.show({ ...marks, paths });
    });
  }

  /** @param {Route[]} next */
  function change(next) {
    if (tourText(next) !== tourText(routes)) earlier.push(routes);
    show(next);
  }

  show(routes);
  const undo = button("Undo", () => show(earlier.pop() ?? routes), "small");
  const clear = button("Clear", () => change([emptyRoute(instance)]), "small");
  const apply = (/** @type {string} */ text) => change(parseRoutes(instance, text));
  const editor = form(
    { submit: "Apply", kind: "", inline: true, action: ({ tour }) => apply(tour) },
    field(manyRoutes ? "Routes" : "Tour", typed),
  );
  const howTo = `Click a node to add or remove it${manyRoutes ? ", and a depot to start a route" : ""}.`;
  return scorer.around(
    card(
      {
        title: typeof reference === "string" ? reference : "Map",
        note: `${describeInstance(instance)}. ${howTo}`,
        actions: [undo, clear],
      },
      map.element,
      mapLegend(instance, ...(stochastic ? [...RISK_KEYS, MISSED_KEY] : [])),
      h("div", { class: "typed" }, editor),
    ),
  );
}
