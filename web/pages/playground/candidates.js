// The nodes that could come next, which is also the way to play without a pointer.
import { number } from "../../core/format.js";
import { emptyState } from "../../ui/feedback.js";
import { button } from "../../ui/forms.js";
import { Table } from "../../ui/table.js";

/**
 * @param {{site: Api.Site, figure: number}[]} rows
 * @param {{title: string, format: (figure: number) => Child, verb: string, pick: (node: number) => void}} options
 */
export function candidateTable(rows, { title, format, verb, pick }) {
  return new Table({
    label: "Next node",
    rows,
    pageSize: 10,
    empty: emptyState("No node is left", "The rest are visited, or their windows have closed."),
    columns: [
      {
        title: "Node",
        sort: ({ site }) => site.node,
        cell: ({ site }) => button(`${verb} ${site.node}`, () => pick(site.node), "small"),
      },
      {
        title: "Window",
        kind: "number muted",
        sort: ({ site }) => site.closes ?? null,
        cell: ({ site }) => `${number(site.opens)}–${number(site.closes)}`,
      },
      {
        title: "Prize",
        kind: "number",
        sort: ({ site }) => site.prize ?? null,
        cell: ({ site }) => number(site.prize, 2, 2),
      },
      { title, kind: "number", sort: ({ figure }) => figure, cell: ({ figure }) => format(figure) },
    ],
  }).element;
}
