// Everything that the organiser can do to one competition.
import { go, path, refresh } from "../../core/address.js";
import { call, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { toast } from "../../ui/feedback.js";
import { ask, button, form, linkButton, valuesOf } from "../../ui/forms.js";
import { card, pageHead } from "../../ui/parts.js";
import { addressOf, exportButton, scoringOf, stateBadges } from "../competition/common.js";
import { submissionTable } from "../competition/submissions.js";
import { disqualifyButton } from "./disqualify.js";
import { instanceCards } from "./instances.js";
import { changedRules, editableFields } from "./rules-form.js";

/**
 * A button for what is hard to take back.
 * @param {string} label
 * @param {string} consequence
 * @param {() => Promise<unknown>} action
 */
function guarded(label, consequence, action) {
  return button(label, () =>
    ask({ title: `${label}?`, submit: label, kind: "danger", action }, h("p", {}, consequence)),
  );
}

/**
 * @param {Api.Competition} competition
 * @param {boolean} entered
 */
function controls(competition, entered) {
  const { id, state, frozen } = competition;
  const route = path`/competitions/${id}`;
  const edit = (/** @type {object} */ change) => call("PATCH", route, change).then(refresh);
  return [
    linkButton("Leaderboard", addressOf(id)),
    state === "upcoming" &&
      guarded("Open now", "Everybody can then download the instances and enter.", () =>
        edit({ opens_at: "now" }),
      ),
    state === "open" && !frozen && button("Freeze the board", () => edit({ frozen_at: "now" })),
    frozen &&
      guarded("Lift the freeze", "Everybody then sees the results that it hid.", () =>
        edit({ frozen_at: null }),
      ),
    state === "open" &&
      guarded(
        "Close now",
        "Entries stop, and all solutions become public. So does any secret, after which it cannot reopen.",
        () => edit({ closes_at: "now" }),
      ),
    exportButton(competition),
    !entered &&
      guarded("Delete", "The competition and its list of instances are removed.", () =>
        call("DELETE", route).then(() => go("#/organiser")),
      ),
  ];
}

/** @param {Api.Competition} competition */
function rulesEditor(competition) {
  const editor = form({ submit: "Save the rules", action: save }, editableFields(competition));
  const before = valuesOf(editor);
  /** @param {import("../../ui/forms.js").Values} values */
  async function save(values) {
    await call("PATCH", path`/competitions/${competition.id}`, changedRules(values, before));
    toast("The rules are saved.");
    refresh();
  }
  return card({ title: "Rules" }, editor);
}

/**
 * @param {string} id
 * @param {AbortSignal} signal
 */
export async function management(id, signal) {
  /** @type {[Api.Competition, {submissions: unknown[]}]} */
  const [competition, { submissions }] = await Promise.all([
    get(path`/competitions/${id}`, signal),
    get(path`/competitions/${id}/submissions?limit=1`, signal),
  ]);
  const entered = submissions.length > 0;
  const action = (/** @type {Api.SubmissionSummary} */ row) =>
    disqualifyButton(`/submissions/${row.id}`, `submission #${row.id}`, row.disqualified);
  return [
    pageHead({
      above: h("a", { href: "#/organiser" }, "Organiser"),
      title: competition.title,
      below: [stateBadges(competition), h("code", {}, id), scoringOf(competition)],
      actions: controls(competition, entered),
    }),
    entered && card({ title: "Submissions" }, await submissionTable(competition, { action })),
    instanceCards(competition, entered, signal),
    rulesEditor(competition),
  ];
}
