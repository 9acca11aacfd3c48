// Plays one episode a step at a time. Its seed and its steps are in the address, so a link plays it
// again with the same travel times.
import { routeMap } from "../../charts/map.js";
import { timeline } from "../../charts/timeline.js";
import { currentAddress, go, path, remember } from "../../core/address.js";
import { call, Refusal } from "../../core/api.js";
import { fill, h, refill } from "../../core/dom.js";
import { chance, count, number, signed } from "../../core/format.js";
import { describeInstance } from "../../core/problems.js";
import { dropEpisodes, OVER_TIME_LIMIT, scoreOf, wasLate } from "../../core/simulation.js";
import { emptyState, messageOf, toast } from "../../ui/feedback.js";
import { button } from "../../ui/forms.js";
import { card, tiles } from "../../ui/parts.js";
import { mapLegend, playedStop, playedTimelineCard, statesOf } from "../submission/views.js";
import { candidateTable, MISSED_KEY, prospects } from "./candidates.js";
import { playgroundAddress, randomSeed } from "./state.js";

/** @import {Playing} from "./state.js" */
/** @typedef {Api.Step & {node: number, risk: number}} Taken */

const DEPOT = 1;

/** @param {Taken[]} taken */
function tourOf(taken) {
  return [DEPOT, ...taken.map((step) => step.node)];
}

/** @param {Taken[]} taken */
function hasReturned(taken) {
  return taken.at(-1)?.node === DEPOT;
}

/**
 * The chance of being late at `site`: a leg takes 1 to 100 hundredths of its distance.
 * @param {Api.Instance} instance
 * @param {Taken | undefined} last
 * @param {Api.Site} site
 */
function riskOf(instance, last, site) {
  const from = instance.nodes[(last?.node ?? DEPOT) - 1];
  const distance =
    instance.distances?.[from.node - 1][site.node - 1] ??
    Math.round(Math.hypot((from.x ?? 0) - (site.x ?? 0), (from.y ?? 0) - (site.y ?? 0)));
  const slack = Math.round(100 * ((site.closes ?? 0) - (last?.tour_time ?? 0)));
  if (slack < 0) return 1;
  return distance === 0 ? 0 : 1 - Math.min(100, Math.floor(slack / distance)) / 100;
}

/**
 * The episode on the server, which is opened on the first step and again if it has expired.
 * @param {Playing} playing
 * @param {number} seed
 */
function remoteEpisode({ reference, instance, signal }, seed) {
  /** @type {Taken[]} */
  const taken = [];
  let id = "";
  signal.addEventListener("abort", () => id && dropEpisodes(id));
  /** @type {(node: number, seq: number) => Promise<Api.Step>} */
  const send = (node, seq) => call("POST", path`/episodes/${id}/step`, { node, seq }, signal);

  async function open() {
    ({ id } = await call("POST", "/episodes", { instance: reference, seed }, signal));
    for (const [index, { node }] of taken.entries()) await send(node, index + 1);
  }

  /** @param {number} node */
  async function step(node) {
    if (!id) await open();
    const reply = await send(node, taken.length + 1).catch(async (error) => {
      if (!(error instanceof Refusal && error.status === 404)) throw error;
      await open();
      return send(node, taken.length + 1);
    });
    taken.push({ ...reply, node, risk: riskOf(instance, taken.at(-1), instance.nodes[node - 1]) });
  }
  return { taken, step };
}

/**
 * @param {Api.Instance} instance
 * @param {Taken[]} taken
 */
function headlines(instance, taken) {
  const last = taken.at(-1);
  const score = scoreOf(taken);
  const outcome =
    last &&
    `${wasLate(last, instance.n_nodes) ? "Late" : "On time"} at ${last.node === DEPOT ? "the depot" : `node ${last.node}`}${last.violation === OVER_TIME_LIMIT ? ", past the time limit" : ""}`;
  return tiles(
    [
      last?.node === DEPOT ? "Final score" : "Score so far",
      number(score, 2, 2),
      count(taken.length, "step"),
    ],
    ["Time", number(last?.tour_time ?? 0), `The limit is ${number(instance.time_limit)}`],
    [
      "Last step",
      last ? signed(last.reward + last.penalty, 2) : "None",
      outcome ?? "You are at the depot",
    ],
  );
}

/**
 * @param {Playing} playing
 * @param {(node: number) => void} pick
 */
function episodeView({ reference, instance }, pick) {
  const [summary, choices] = [h("div", { "aria-live": "polite" }), h("div")];
  const [map, times] = [routeMap(instance, pick), timeline(instance)];

  /** @param {Taken[]} taken */
  function show(taken) {
    const tour = tourOf(taken);
    const stops = taken.map((each) => playedStop(instance, each.node, each, each.risk));
    const risk = (/** @type {Api.Site} */ site) => riskOf(instance, taken.at(-1), site);
    const { open, states } = prospects(instance, tour, (site) => risk(site) === 1);
    const rows = open.map((site) => ({ site, figure: risk(site) }));
    map.show({
      paths: [tour],
      states: new Map([...states, ...statesOf(stops, tour.at(-1))]),
      caption: `Score ${number(scoreOf(taken))} at time ${number(taken.at(-1)?.tour_time ?? 0)}`,
    });
    times.show(stops, true);
    fill(summary, headlines(instance, taken));
    const href = playgroundAddress(reference, [tour.slice(0, -1)]);
    refill(
      choices,
      hasReturned(taken)
        ? emptyState("Back at the depot", h("a", { href }, "See what this tour scores on average"))
        : candidateTable(rows, { title: "Late", format: chance, verb: "Go to", pick }),
    );
  }

  const details = h(
    "div",
    { class: "columns lopsided" },
    playedTimelineCard(times.element, "Your visits, and the risk that each step ran."),
    card({ title: "Next node", note: "Those still in reach, in order of closing." }, choices),
  );
  return { summary, map: map.element, details, show };
}

/**
 * @param {Playing} playing
 * @param {number} seed
 */
export async function episode(playing, seed) {
  const { reference, instance, routes, signal } = playing;
  const { taken, step } = remoteEpisode(playing, seed);
  const view = episodeView(playing, pick);
  let queue = Promise.resolve(); // quick clicks become steps in their order

  /** @param {number} node */
  async function driveTo(node) {
    const allowed = node === DEPOT ? taken.length > 0 : !tourOf(taken).includes(node);
    if (!allowed || hasReturned(taken)) return;
    await step(node);
    remember({ tour: tourOf(taken).join("-") });
    view.show(taken);
  }

  /** @param {number} node */
  function pick(node) {
    queue = queue
      .then(() => driveTo(node))
      .catch((error) => {
        if (!signal.aborted) toast(messageOf(error), "bad");
      });
  }

  for (const node of routes[0].slice(1)) await step(node);
  if (taken.length && currentAddress().query.get("tour")?.endsWith(`-${DEPOT}`)) await step(DEPOT);
  view.show(taken);
  const restart = (/** @type {number} */ noise) => go(playgroundAddress(reference, [], noise));
  return [
    view.summary,
    card(
      {
        title: typeof reference === "string" ? reference : "Map",
        note: `${describeInstance(instance)}. Click a node to drive there.`,
        actions: [
          button("Return to the depot", () => pick(DEPOT), "small primary"),
          button("Start again", () => restart(seed), "small"),
          button("New noise", () => restart(randomSeed()), "small"),
        ],
      },
      view.map,
      mapLegend(instance, MISSED_KEY, ["site late", "Reached late"]),
    ),
    view.details,
  ];
}
