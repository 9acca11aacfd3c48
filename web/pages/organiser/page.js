// The organiser's pages.
import { h } from "../../core/dom.js";
import { me } from "../../core/session.js";
import { notice } from "../../ui/feedback.js";
import { card, pageHead, tabs } from "../../ui/parts.js";
import { signInForm } from "../../ui/sign-in.js";
import { competitionsTab, creation } from "./competitions.js";
import { management } from "./manage.js";
import { recordsTab } from "./records.js";
import { teamsTab } from "./teams.js";

/** @type {[key: string, title: string, render: (signal: AbortSignal) => Promise<Child>][]} */
const TABS = [
  ["competitions", "Competitions", competitionsTab],
  ["teams", "Teams", teamsTab],
  ["records", "Log and backup", recordsTab],
];

function locked() {
  return h(
    "div",
    { class: "stack narrow" },
    pageHead({ title: "Organiser", below: "Create competitions, add instances and manage teams." }),
    me().role === "team" &&
      notice("info", "You are signed in as a team. This page needs the organiser's token."),
    card(
      { title: "Sign in", note: "The token is kept only while this tab is open." },
      signInForm("Organiser's token"),
      h(
        "p",
        { class: "note" },
        "The server shows it on its first start, unless ",
        h("code", {}, "TOURNEY_ADMIN_TOKEN"),
        " sets it.",
      ),
    ),
  );
}

/** @param {Visit} visit */
export async function render({ params: [wanted, id], signal }) {
  if (me().role !== "organiser") return locked();
  if (wanted === "new") return creation();
  if (wanted === "competitions" && id) return management(id, signal);
  const [current, , renderTab] = TABS.find(([key]) => key === wanted) ?? TABS[0];
  return [
    pageHead({ title: "Organiser" }),
    tabs(TABS.map(([key, title]) => [title, `#/organiser/${key}`, key === current])),
    await renderTab(signal),
  ];
}
