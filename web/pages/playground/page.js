// The playground: build a solution, or play an episode, on any instance.
import { call } from "../../core/api.js";
import { PROBLEMS } from "../../core/problems.js";
import { copyLinkButton } from "../../ui/copy.js";
import { failure } from "../../ui/feedback.js";
import { pageHead, tabs } from "../../ui/parts.js";
import { builder } from "./builder.js";
import { chooser } from "./chooser.js";
import { episode } from "./episode.js";
import { parseRoutes, playgroundAddress, randomSeed, referenceIn, wholeNumber } from "./state.js";

/**
 * @param {Api.InstanceReference} reference
 * @param {Visit} visit
 */
async function play(reference, { query, signal }) {
  /** @type {Api.Instance} */
  const instance = await call("POST", "/describe_instance", { instance: reference }, signal);
  const { stochastic, goal } = PROBLEMS[instance.problem];
  const playing = {
    reference,
    instance,
    signal,
    routes: parseRoutes(instance, query.get("tour") ?? ""),
  };
  const stepping = Boolean(stochastic) && query.has("noise");
  const modes = tabs([
    ["Build a tour", playgroundAddress(reference), !stepping],
    ["Play an episode", playgroundAddress(reference, [], randomSeed()), stepping],
  ]);
  return {
    goal,
    content: [
      stochastic && modes,
      stepping ? await episode(playing, wholeNumber(query, "noise", 0)) : builder(playing),
    ],
  };
}

/** @param {Visit} visit */
export async function render(visit) {
  const reference = referenceIn(visit.query);
  // The chooser stays, so that a refused size or seed can be mended where it was typed.
  const { goal, content } = await play(reference, visit).catch((error) => ({
    goal: "",
    content: failure(error),
  }));
  return [
    pageHead({ title: "Playground", below: goal, actions: copyLinkButton() }),
    chooser(reference, visit.query.has("noise"), visit.signal),
    content,
  ];
}
