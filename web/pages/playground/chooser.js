// Chooses the playground's instance: a generated one, or one of a competition.
import { go } from "../../core/address.js";
import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { PROBLEMS } from "../../core/problems.js";
import { seesInstances } from "../../core/session.js";
import { Region } from "../../ui/feedback.js";
import { ask, button, field, form, input, select } from "../../ui/forms.js";
import { fetchMembers } from "../competition/instances.js";
import { playgroundAddress, randomSeed } from "./state.js";

/** @param {AbortSignal} signal */
async function askForMember(signal) {
  /** @type {{competitions: Api.Competition[]}} */
  const { competitions } = await get("/competitions", signal);
  const offered = competitions.filter((each) => each.instance_count > 0 && seesInstances(each));
  if (offered.length === 0) throw new Error("No competition has published instances yet.");
  const members = new Region(signal);
  const list = (/** @type {string} */ id) =>
    members.load(async (loading) => {
      const found = await fetchMembers(id, loading);
      return field(
        "Instance",
        select(
          "instance",
          found.map(({ name, n_nodes }) => [`${id}/${name}`, `${name} (${n_nodes} nodes)`]),
        ),
      );
    });
  ask(
    {
      title: "Pick an instance",
      submit: "Open",
      action: ({ instance }) => instance && go(playgroundAddress(instance)),
    },
    field(
      "Competition",
      select(
        "competition",
        offered.map(({ id, title }) => [id, title]),
        null,
        list,
      ),
    ),
    list(offered[0].id),
  );
}

/**
 * @param {Api.InstanceReference | null} reference the current one
 * @param {boolean} playing whether an episode is being played
 * @param {AbortSignal} signal
 */
export function chooser(reference, playing, signal) {
  const current =
    reference && typeof reference === "object"
      ? reference
      : { problem: "opswtw", n_nodes: 20, seed: 1 };
  const seedInput = input("seed", {
    type: "number",
    min: 0,
    max: 2 ** 32 - 1,
    required: true,
    value: current.seed,
  });
  const surprise = () => {
    seedInput.value = String(randomSeed());
    seedInput.form?.requestSubmit();
  };
  /** @param {import("../../ui/forms.js").Values} values */
  const generate = ({ problem, nodes, seed }) =>
    go(
      playgroundAddress(
        { problem, n_nodes: Number(nodes), seed: Number(seed) },
        [],
        playing && problem === "opswtw" ? randomSeed() : undefined,
      ),
    );
  return h(
    "div",
    { class: "card" },
    form(
      {
        submit: "Generate",
        kind: "",
        inline: true,
        action: generate,
        beside: [
          button("Random", surprise),
          button("Pick from a competition…", () => askForMember(signal)),
        ],
      },
      field(
        "Problem",
        select(
          "problem",
          Object.entries(PROBLEMS).map(([name, { title }]) => [name, title]),
          current.problem,
        ),
      ),
      field(
        "Nodes",
        input("nodes", { type: "number", min: 2, required: true, value: current.n_nodes }),
      ),
      field("Seed", seedInput),
    ),
  );
}
