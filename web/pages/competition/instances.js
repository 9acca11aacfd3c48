// A competition's instances.
import { path, withQuery } from "../../core/address.js";
import { download, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { aligned, count, instant, number } from "../../core/format.js";
import { instanceRoute } from "../../core/problems.js";
import { seesInstances } from "../../core/session.js";
import { emptyState } from "../../ui/feedback.js";
import { button } from "../../ui/forms.js";
import { card } from "../../ui/parts.js";
import { Table } from "../../ui/table.js";
import { instancesButton } from "./common.js";

/** @import {Column} from "../../ui/table.js" */

/**
 * @param {string} id
 * @param {AbortSignal} [signal]
 * @returns {Promise<Api.Member[]>}
 */
export async function fetchMembers(id, signal) {
  return (await get(path`/competitions/${id}/instances`, signal)).instances;
}

/**
 * @param {Api.Competition} competition
 * @param {Api.Member[]} members
 * @param {(member: Api.Member) => Child} [action] one more for each row
 */
export function memberTable({ id, precision }, members, action) {
  /** @type {(title: string, key: "best_known" | "bound") => Column<Api.Member> | false} */
  const figure = (title, key) => {
    const format = aligned(
      members.map((member) => member[key]),
      precision,
    );
    return (
      members.some((member) => member[key] !== null) && {
        title,
        kind: "number",
        cell: (member) => format(member[key]),
        sort: (member) => member[key],
      }
    );
  };
  const save = (/** @type {string} */ name) =>
    download(`${instanceRoute(id, name)}?format=file`, name);
  return new Table({
    label: "Instances",
    rows: members,
    pageSize: 25,
    search: { label: "Find an instance", text: (member) => member.name },
    empty: emptyState("No instances yet", "They appear here once they are added."),
    columns: [
      {
        title: "Name",
        kind: "name",
        sort: ({ name }) => name,
        cell: ({ name }) =>
          h("a", { href: withQuery("#/playground", { instance: `${id}/${name}` }) }, name),
      },
      {
        title: "Nodes",
        kind: "number",
        sort: (member) => member.n_nodes,
        cell: (member) => number(member.n_nodes),
      },
      figure("Best known", "best_known"),
      figure("Bound", "bound"),
      {
        title: "Actions",
        kind: "actions",
        cell: (member) => [
          button("Download", () => save(member.name), "small quiet"),
          action?.(member),
        ],
      },
    ],
  }).element;
}

/**
 * @param {Api.Competition} competition
 * @param {Visit} visit
 */
export async function instancesTab(competition, { signal }) {
  if (!seesInstances(competition)) {
    return card(
      { title: "Instances" },
      emptyState(
        "Not published yet",
        `They appear at the opening, ${instant(competition.opens_at ?? "")}.`,
      ),
    );
  }
  const members = await fetchMembers(competition.id, signal);
  return card(
    {
      title: count(members.length, "instance"),
      note: "Each opens in the playground.",
      actions: instancesButton(competition, "Download all"),
    },
    memberTable(competition, members),
  );
}
