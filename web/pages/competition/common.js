// What several pages say about a competition.
import { path } from "../../core/address.js";
import { download } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { count, number } from "../../core/format.js";
import { PROBLEMS } from "../../core/problems.js";
import { seesInstances } from "../../core/session.js";
import { button } from "../../ui/forms.js";
import { badge } from "../../ui/parts.js";

/**
 * @param {string} id
 * @param {string} [tab]
 */
export function addressOf(id, tab) {
  return tab ? path`#/competitions/${id}/${tab}` : path`#/competitions/${id}`;
}

/**
 * @param {number} id
 * @param {Child} label
 */
export function submissionLink(id, label = `#${id}`) {
  return h("a", { href: `#/submissions/${id}` }, label);
}

/** @param {Api.Competition} competition */
export function stateBadges({ state, frozen }) {
  const badges = {
    upcoming: badge("Upcoming", "info"),
    open: badge("Open", "good"),
    closed: badge("Closed"),
  };
  return [
    badges[state],
    frozen && badge("Frozen", "warn", "Other teams' newest results are hidden"),
  ];
}

/** @param {Api.Competition} competition */
export function scoringOf({ problem, mode, exact, samples, rng, skip }) {
  if (!PROBLEMS[problem].stochastic) return "Checked exactly";
  if (exact) return "The exact expectation";
  if (mode !== "tour") return `The mean of ${count(samples ?? 0, "episode")} an instance`;
  return `The mean of ${count(samples ?? 0, "run")} on ${rng} noise${skip ? `, after ${number(skip)} discarded` : ""}`;
}

/**
 * @param {Api.Competition} competition
 * @param {string} label
 */
export function instancesButton(competition, label, kind = "") {
  const { id, instance_count } = competition;
  const save = () =>
    download(path`/competitions/${id}/instances?format=zip`, `${id}-instances.zip`);
  return instance_count > 0 && seesInstances(competition) && button(label, save, kind);
}

/** @param {Api.Competition} competition */
export function exportButton({ id }) {
  return button("Export the bundle", () => download(path`/competitions/${id}/export`, `${id}.zip`));
}
