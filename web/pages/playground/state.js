// The playground's state as the address holds it:
//   problem, nodes, seed   a generated instance; or instance=COMPETITION/NAME
//   tour                   routes without their return, as in 0-4-7_0-2
//   noise                  the seed of the episode, if one is being played
import { withQuery } from "../../core/address.js";
import { isDepot, PROBLEMS, readRoute, siteOf } from "../../core/problems.js";

const DEFAULTS = { problem: "opswtw", nodes: 20, seed: 1 };

/**
 * @typedef {object} Playing what the builder and the episode are given
 * @property {Api.InstanceReference} reference
 * @property {Api.Instance} instance
 * @property {Route[]} routes
 * @property {AbortSignal} signal
 */

/**
 * @param {URLSearchParams} query
 * @param {string} name
 * @param {number} otherwise
 */
export function wholeNumber(query, name, otherwise) {
  const text = query.get(name);
  if (text !== null && !/^\d{1,15}$/.test(text))
    throw new Error(`The address has ${name}=${text}, which is not a whole number.`);
  return text === null ? otherwise : Number(text);
}

/**
 * @param {URLSearchParams} query
 * @returns {Api.InstanceReference}
 */
export function referenceIn(query) {
  return (
    query.get("instance") || {
      problem: query.get("problem") ?? DEFAULTS.problem,
      n_nodes: wholeNumber(query, "nodes", DEFAULTS.nodes),
      seed: wholeNumber(query, "seed", DEFAULTS.seed),
    }
  );
}

/**
 * Reads routes from the address, or as people type and paste them.
 * @param {Api.Instance} instance
 * @param {string} text
 * @returns {Route[]} at least one
 */
export function parseRoutes(instance, text) {
  const written = text.split(/[_;|\]]/).map((part) => (part.match(/\d+/g) ?? []).map(Number));
  const routes = written
    .filter((nodes) => nodes.length > 0)
    .map((nodes) => readRoute(instance, nodes));
  const seen = new Set();
  for (const [depot, ...stops] of routes) {
    if (!isDepot(instance, depot)) throw new Error("Each route must start at a depot.");
    for (const node of stops) {
      if (!siteOf(instance, node)) throw new Error(`This instance has no node ${node}.`);
      if (isDepot(instance, node))
        throw new Error(`Node ${node} is a depot, and can only start a route.`);
      if (seen.has(node)) throw new Error(`Node ${node} is listed twice.`);
      seen.add(node);
    }
  }
  if (routes.length > 1 && !PROBLEMS[instance.problem].manyRoutes)
    throw new Error("This problem has only one route.");
  return routes.length ? routes : [emptyRoute(instance)];
}

/**
 * @param {Api.Instance} instance
 * @returns {Route}
 */
export function emptyRoute(instance) {
  return instance.nodes
    .filter((site) => isDepot(instance, site.node))
    .slice(0, 1)
    .map((site) => site.node);
}

/** @param {Route[]} routes */
export function tourText(routes) {
  return routes
    .filter((route) => route.length > 1)
    .map((route) => route.join("-"))
    .join("_");
}

/**
 * @param {Api.InstanceReference} reference
 * @param {Route[]} routes
 * @param {number} [noise]
 */
export function playgroundAddress(reference, routes = [], noise) {
  const place =
    typeof reference === "string"
      ? { instance: reference }
      : { problem: reference.problem, nodes: reference.n_nodes, seed: reference.seed };
  return withQuery("#/playground", { ...place, noise, tour: tourText(routes) });
}

export function randomSeed() {
  return Math.floor(Math.random() * 1e6);
}
