// The organiser's list of competitions, and the form that creates one.
import { go, path } from "../../core/address.js";
import { call, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { instant, NOTHING, number } from "../../core/format.js";
import { MODES } from "../../core/problems.js";
import { emptyState } from "../../ui/feedback.js";
import { form, linkButton } from "../../ui/forms.js";
import { card, pageHead } from "../../ui/parts.js";
import { Table } from "../../ui/table.js";
import { stateBadges } from "../competition/common.js";
import { changedRules, editableFields, foundingFields } from "./rules-form.js";

/** @param {string} id */
function managementAddress(id) {
  return path`#/organiser/competitions/${id}`;
}

/** @param {AbortSignal} signal */
export async function competitionsTab(signal) {
  /** @type {{competitions: Api.Competition[]}} */
  const { competitions } = await get("/competitions", signal);
  const table = new Table({
    label: "Competitions",
    rows: competitions,
    search: {
      label: "Find a competition",
      text: ({ id, title, event }) => `${id} ${title} ${event ?? ""}`,
    },
    empty: emptyState("No competitions yet", "Create the first."),
    columns: [
      {
        title: "Title",
        kind: "name",
        sort: (row) => row.title,
        cell: (row) => h("a", { href: managementAddress(row.id) }, row.title),
      },
      {
        title: "Event",
        kind: "muted wide",
        sort: (row) => row.event,
        cell: (row) => row.event ?? NOTHING,
      },
      {
        title: "Kind",
        kind: "muted wide",
        cell: (row) => `${row.problem.toUpperCase()} · ${MODES[row.mode].title}`,
      },
      { title: "State", sort: (row) => row.state, cell: stateBadges },
      { title: "Instances", kind: "number wide", cell: (row) => number(row.instance_count) },
      {
        title: "Closes",
        kind: "number muted wide",
        sort: (row) => row.closes_at,
        cell: (row) => (row.closes_at ? instant(row.closes_at) : NOTHING),
      },
    ],
  });
  return card(
    { title: "Competitions", actions: linkButton("New competition", "#/organiser/new", "primary") },
    table.element,
  );
}

export function creation() {
  /** @param {import("../../ui/forms.js").Values} values */
  async function create(values) {
    const { id } = await call("POST", "/competitions", changedRules(values));
    go(managementAddress(id));
  }
  return [
    pageHead({
      above: h("a", { href: "#/organiser" }, "Organiser"),
      title: "New competition",
      below: "Only the id is required. Instances are added on the next page.",
    }),
    h(
      "div",
      { class: "card" },
      form(
        { submit: "Create the competition", action: create },
        foundingFields(),
        editableFields({}),
      ),
    ),
  ];
}
