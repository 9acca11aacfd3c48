// A table of instances, and a close look at the one that is chosen. The address remembers which.
import { remember } from "../../core/address.js";
import { h } from "../../core/dom.js";
import { Region } from "../../ui/feedback.js";
import { button } from "../../ui/forms.js";
import { card } from "../../ui/parts.js";
import { Table } from "../../ui/table.js";

/** @import {Column} from "../../ui/table.js" */

/**
 * @template {{name: string}} Row
 * @param {object} options
 * @param {Row[]} options.rows
 * @param {(Column<Row> | false)[]} options.columns those after the name
 * @param {((name: string, signal: AbortSignal) => Promise<Child>) | false} options.look
 * @param {Visit} visit
 */
export function explorer({ rows, columns, look }, { query, signal }) {
  let chosen = (rows.find((row) => row.name === query.get("instance")) ?? rows.at(0))?.name;
  const heading = h("h2");
  const region = new Region(signal);

  function load() {
    const name = chosen;
    if (!look || name === undefined) return;
    heading.textContent = name;
    region.load((loading) => look(name, loading));
  }

  /** @param {string} name */
  function choose(name) {
    chosen = name;
    remember({ instance: name, episode: null });
    table.update();
    load();
  }

  /** @param {string} name */
  function jumpTo(name) {
    choose(name);
    heading.scrollIntoView();
  }

  /** @param {number} step */
  function move(step) {
    const place = rows.findIndex((row) => row.name === chosen);
    choose(rows[(place + step + rows.length) % rows.length].name);
  }

  const table = new Table({
    label: "Scores by instance",
    rows,
    pageSize: 10,
    search: { label: "Find an instance", text: (row) => row.name },
    rowClass: (row) => (look && row.name === chosen ? "chosen" : ""),
    columns: [
      {
        title: "Instance",
        kind: "name",
        sort: (row) => row.name,
        cell: ({ name }) => (look ? button(name, () => jumpTo(name), "plain link") : name),
      },
      ...columns,
    ],
  });
  table.reveal((row) => row.name === chosen);
  load();
  const turners = rows.length > 1 && [
    button("←", () => move(-1), "", { "aria-label": "Previous instance" }),
    button("→", () => move(1), "", { "aria-label": "Next instance" }),
  ];
  return {
    list:
      rows.length > 1 &&
      card(
        { title: "Scores by instance", note: look && "Choose one to see it below." },
        table.element,
      ),
    detail:
      look &&
      rows.length > 0 &&
      h(
        "section",
        { class: "stack closeup" },
        h("header", { class: "row" }, heading, turners),
        region.element,
      ),
  };
}
