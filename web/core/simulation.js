// What the pages ask of the simulator about a tour of the stochastic problem.
import { path } from "./address.js";
import { call } from "./api.js";

export const OVER_TIME_LIMIT = 2; // a step's `violation`

/**
 * @param {Api.InstanceReference} instance
 * @param {Route} route
 * @param {AbortSignal} signal
 * @returns {Promise<Api.Expectation>}
 */
export function expectation(instance, route, signal) {
  const tour = [...route, route[0]];
  return call("POST", "/check_solution", { instance, tour, exact: true, samples: 0 }, signal);
}

/**
 * A step's penalty is 1 for a missed window plus n past the time limit, which alone shows in
 * `violation` when both apply.
 * @param {{penalty: number, violation: number}} step
 * @param {number} nodeCount
 */
export function wasLate({ penalty, violation }, nodeCount) {
  return penalty + (violation === OVER_TIME_LIMIT ? nodeCount : 0) < 0;
}

/** @param {Api.Step[]} steps */
export function scoreOf(steps) {
  return steps.reduce((sum, step) => sum + step.reward + step.penalty, 0);
}

/** @param {string} id */
export function dropEpisodes(id) {
  // If this fails, the server drops them once they are idle.
  call("DELETE", path`/episodes/${id}`).catch(() => {});
}

/**
 * The scores of `runs` runs of a tour: those of `check_solution` with seed 0, one by one.
 * Episodes pay for the time limit at every step past it and a tour only once, so the scores are
 * added up here.
 * @param {Api.InstanceReference} instance
 * @param {number} nodeCount
 * @param {Route} route
 * @param {number} runs
 * @param {AbortSignal} signal
 */
export async function sampleScores(instance, nodeCount, route, runs, signal) {
  const { id } = await call("POST", "/episodes", { instance, count: runs, seed: 0 });
  const scores = Array.from({ length: runs }, () => 0);
  try {
    for (const node of [...route.slice(1), route[0]]) {
      const request = { nodes: Array(runs).fill(node), fields: ["reward", "penalty", "violation"] };
      /** @type {Record<string, number[]>} */
      const { reward, penalty, violation } = await call(
        "POST",
        path`/episodes/${id}/step`,
        request,
        signal,
      );
      for (let run = 0; run < runs; run++) {
        const refunded = node !== route[0] && violation[run] === OVER_TIME_LIMIT;
        scores[run] += reward[run] + penalty[run] + (refunded ? nodeCount : 0);
      }
    }
  } finally {
    dropEpisodes(id);
  }
  return scores;
}
