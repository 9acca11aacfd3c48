// The front page: every competition, grouped by event.
import { get } from "../core/api.js";
import { h } from "../core/dom.js";
import { count, fromNow, instant } from "../core/format.js";
import { MODES, PROBLEMS } from "../core/problems.js";
import { emptyState } from "../ui/feedback.js";
import { linkButton } from "../ui/forms.js";
import { pageHead } from "../ui/parts.js";
import { addressOf, instancesButton, stateBadges } from "./competition/common.js";

/** @param {Api.Competition} competition */
function deadline({ state, opens_at, closes_at }) {
  if (state === "upcoming" && opens_at) return `Opens ${fromNow(opens_at)}: ${instant(opens_at)}`;
  if (!closes_at) return "No deadline";
  return state === "closed"
    ? `Closed ${instant(closes_at)}`
    : `Closes ${fromNow(closes_at)}: ${instant(closes_at)}`;
}

/** @param {Api.Competition} competition */
function summary(competition) {
  const { id, title, description, problem, mode, instance_count } = competition;
  return h(
    "article",
    { class: "card summary" },
    h(
      "header",
      {},
      h("h3", {}, h("a", { href: addressOf(id) }, title)),
      h("div", { class: "row" }, stateBadges(competition)),
    ),
    h("p", { class: "excerpt" }, description ?? `${PROBLEMS[problem].title}. ${MODES[mode].entry}`),
    h(
      "p",
      { class: "note" },
      h("abbr", { title: PROBLEMS[problem].title }, problem.toUpperCase()),
      ` · ${MODES[mode].title} · ${count(instance_count, "instance")}`,
      h("br"),
      deadline(competition),
    ),
    h(
      "footer",
      { class: "row" },
      linkButton("Leaderboard", addressOf(id), "small"),
      linkButton("How to enter", addressOf(id, "rules"), "small"),
      instancesButton(competition, "Instances ↓", "small quiet"),
    ),
  );
}

/**
 * What has a date ahead comes before what stays open, and that before what has closed.
 * @param {Api.Competition} competition
 */
function urgency({ state, closes_at }) {
  if (state === "closed") return 0;
  return state === "upcoming" || closes_at ? 2 : 1;
}

/** @param {Visit} visit */
export async function render({ signal }) {
  /** @type {{competitions: Api.Competition[]}} */
  const { competitions } = await get("/competitions", signal);
  const events = Map.groupBy(
    competitions.toSorted((a, b) => urgency(b) - urgency(a)),
    (competition) => competition.event ?? "Other competitions",
  );
  return [
    pageHead({
      title: "Competitions",
      below: "Routing under uncertainty, with scores that anyone can reproduce.",
      actions: linkButton("Try the playground", "#/playground"),
    }),
    events.size === 0 &&
      emptyState("There are no competitions yet", h("a", { href: "#/organiser" }, "Create one")),
    [...events].map(([event, members]) =>
      h(
        "section",
        { class: "stack" },
        h("h2", { class: "event" }, event),
        h("div", { class: "cards" }, members.map(summary)),
      ),
    ),
  ];
}
