// Adding and removing a competition's instances.
import { path, refresh, withQuery } from "../../core/address.js";
import { call } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { count } from "../../core/format.js";
import { instanceRoute } from "../../core/problems.js";
import { dropzone } from "../../ui/dropzone.js";
import { notice, Region } from "../../ui/feedback.js";
import { ask, button, field, form, input, select, valuesOf } from "../../ui/forms.js";
import { card } from "../../ui/parts.js";
import { fetchMembers, memberTable } from "../competition/instances.js";

const ARCHIVE = /\.(zip|tar|tgz|tar\.\w+)$/i;

/**
 * What a problem's files may lack, as [parameter, label].
 * @type {Partial<Record<Api.ProblemName, [string, string][]>>}
 */
const PARAMETERS = {
  optw: [["decimals", "Decimals of a distance"]],
  ctop: [
    ["vehicles", "Vehicles"],
    ["capacity", "Capacity"],
    ["max_duration", "Longest route"],
  ],
  llrp: [
    ["vehicles", "Vehicles"],
    ["max_depots", "Most depots"],
    ["capacity", "Capacity"],
  ],
};

/**
 * @param {Api.Competition} competition
 * @param {() => void} onAdded
 */
function uploader({ id, problem }, onAdded) {
  const numbers = [["best_known", "Best known score"], ...(PARAMETERS[problem] ?? [])];
  const parameters = h(
    "form",
    { class: "fields", onsubmit: (event) => event.preventDefault() },
    numbers.map(([name, label]) => field(label, input(name, { type: "number", step: "any" }))),
    problem === "ctop" &&
      field(
        "Service counts as time",
        select("service_counts", [
          ["", "The default"],
          ["true", "Yes"],
          ["false", "No"],
        ]),
      ),
  );
  const stem = (/** @type {string} */ name) => name.replace(/\.gz$/i, "").replace(/\.[^.]*$/, "");
  return [
    dropzone({
      prompt: "Drop instance files, or an archive of them",
      hint: "Each instance is named after its file.",
      multiple: true,
      route: (file) =>
        withQuery(path`/competitions/${id}/instances`, {
          name: !ARCHIVE.test(file.name) && stem(file.name),
          ...valuesOf(parameters),
        }),
      async accepted({ instances }, file) {
        onAdded();
        return notice("good", `Added ${count(instances.length, "instance")} from ${file.name}.`);
      },
    }),
    h("details", {}, h("summary", {}, "Values that the files lack"), parameters),
  ];
}

/**
 * @param {Api.Competition} competition
 * @param {() => void} onAdded
 */
function generator({ id }, onAdded) {
  /** @param {import("../../ui/forms.js").Values} values */
  async function generate({ sizes, each, seed }) {
    const n_nodes = sizes.split(/[ ,]+/).filter(Boolean).map(Number);
    await call("POST", path`/competitions/${id}/generate`, {
      n_nodes,
      count: Number(each),
      seed: seed ? Number(seed) : undefined,
    });
    onAdded();
  }
  return form(
    { submit: "Generate", kind: "", inline: true, action: generate },
    field(
      "Or generate sizes",
      input("sizes", { required: true, pattern: "[0-9, ]+", placeholder: "20, 50, 100", size: 12 }),
    ),
    field("Of each", input("each", { type: "number", min: 1, value: 1, required: true })),
    field("First seed", input("seed", { type: "number", min: 0, placeholder: "Any" })),
  );
}

/**
 * @param {Api.Competition} competition
 * @param {boolean} entered whether it has a submission, which fixes its instances
 * @param {AbortSignal} signal
 */
export function instanceCards(competition, entered, signal) {
  const list = new Region(signal);
  const removal = (/** @type {Api.Member} */ { name }) =>
    button(
      "Remove",
      () =>
        ask({
          title: `Remove ${name}?`,
          submit: "Remove",
          kind: "danger",
          action: () => call("DELETE", instanceRoute(competition.id, name)).then(refresh),
        }),
      "small quiet",
    );
  const update = () =>
    list.load(async (loading) =>
      memberTable(
        competition,
        await fetchMembers(competition.id, loading),
        entered ? undefined : removal,
      ),
    );
  return h(
    "div",
    { class: "columns" },
    !entered &&
      card(
        { title: "Add instances" },
        uploader(competition, update),
        generator(competition, update),
      ),
    card(
      { title: "Instances", note: entered && "They are fixed, now that there is an entry." },
      update(),
    ),
  );
}
