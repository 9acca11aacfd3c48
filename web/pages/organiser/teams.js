// Registration and the teams.
import { path, refresh } from "../../core/address.js";
import { call, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { count } from "../../core/format.js";
import { me } from "../../core/session.js";
import { showToken } from "../../ui/copy.js";
import { emptyState } from "../../ui/feedback.js";
import { ask, button, field, form, input } from "../../ui/forms.js";
import { badge, card, teamName, when } from "../../ui/parts.js";
import { Table } from "../../ui/table.js";
import { disqualifyButton } from "./disqualify.js";

/** @param {Api.Team} team */
function actions({ id, name, disqualified }) {
  const route = path`/teams/${id}`;
  const rename = () =>
    ask(
      {
        title: ["Rename ", teamName(name)],
        submit: "Rename",
        action: (values) => call("PATCH", route, values).then(refresh),
      },
      field("Name", input("name", { value: name, required: true })),
    );
  const replaceToken = () =>
    ask(
      {
        title: ["Replace the token of ", teamName(name), "?"],
        submit: "Replace it",
        kind: "danger",
        action: async () => showToken(await call("POST", `${route}/token`)),
      },
      h("p", {}, "The old one stops working at once."),
    );
  return [
    button("Rename", rename, "small quiet"),
    button("New token", replaceToken, "small quiet"),
    disqualifyButton(route, teamName(name), disqualified),
  ];
}

function registration() {
  const open = me().registration === "open";
  const toggle = () =>
    call("PATCH", "/settings", { registration: open ? "invited" : "open" }).then(refresh);
  /** @param {import("../../ui/forms.js").Values} values */
  async function add(values) {
    showToken(await call("POST", "/teams", values));
    refresh();
  }
  return card(
    {
      title: "Registration",
      note: open ? "Anyone can register a team." : "Only you can register teams.",
      actions: button(open ? "Close registration" : "Open registration", toggle),
    },
    form(
      { submit: "Add the team", inline: true, action: add },
      field("New team", input("name", { required: true })),
    ),
  );
}

/** @param {AbortSignal} signal */
export async function teamsTab(signal) {
  /** @type {{teams: Api.Team[]}} */
  const { teams } = await get("/teams", signal);
  const table = new Table({
    label: "Teams",
    rows: teams,
    pageSize: 25,
    search: { label: "Find a team", text: (team) => team.name },
    empty: emptyState("No teams yet", "Add one, or open registration."),
    columns: [
      {
        title: "Team",
        kind: "name",
        sort: (team) => team.name,
        cell: (team) => [
          teamName(team.name),
          team.disqualified && badge("Disqualified", "bad", team.reason ?? ""),
        ],
      },
      {
        title: "Registered",
        kind: "number muted wide",
        sort: (team) => team.id,
        cell: (team) => when(team.created_at),
      },
      { title: "Actions", kind: "actions", cell: actions },
    ],
  });
  return [registration(), card({ title: count(teams.length, "team") }, table.element)];
}
