// One competition: its heading, and the tab that the address names.
import { path, withQuery } from "../../core/address.js";
import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { MODES, PROBLEMS } from "../../core/problems.js";
import { me } from "../../core/session.js";
import { linkButton } from "../../ui/forms.js";
import { pageHead, tabs } from "../../ui/parts.js";
import { addressOf, stateBadges } from "./common.js";
import { instancesTab } from "./instances.js";
import { leaderboardTab } from "./leaderboard.js";
import { rulesTab } from "./rules.js";
import { submissionsTab } from "./submissions.js";

/** @typedef {(competition: Api.Competition, visit: Visit) => Child | Promise<Child>} Tab */

/** @type {[key: string, title: string, render: Tab][]} */
const TABS = [
  ["", "Leaderboard", leaderboardTab],
  ["rules", "Rules and entry", rulesTab],
  ["instances", "Instances", instancesTab],
  ["submissions", "Submissions", submissionsTab],
];

/** @param {Api.Competition} competition */
function mainAction({ id, state, mode }) {
  if (me().role === "organiser") return linkButton("Manage", path`#/organiser/competitions/${id}`);
  const label = mode === "live" ? "Enter" : "Submit a file";
  return state === "open" && linkButton(label, withQuery("#/team", { competition: id }), "primary");
}

/** @param {Visit} visit */
export async function render(visit) {
  const [id, wanted] = visit.params;
  /** @type {Api.Competition} */
  const competition = await get(path`/competitions/${id}`, visit.signal);
  const [current, , renderTab] = TABS.find(([key]) => key === wanted) ?? TABS[0];
  return [
    pageHead({
      above: [
        h("a", { href: "#/" }, "Competitions"),
        competition.event && ` / ${competition.event}`,
      ],
      title: competition.title,
      below: [
        stateBadges(competition),
        `${PROBLEMS[competition.problem].title} · ${MODES[competition.mode].title}`,
      ],
      actions: mainAction(competition),
    }),
    tabs(TABS.map(([key, title]) => [title, addressOf(id, key), key === current])),
    await renderTab(competition, visit),
  ];
}
