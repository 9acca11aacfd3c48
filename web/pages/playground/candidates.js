// The nodes that could come next, which is also the way to play without a pointer.
import { number } from "../../core/format.js";
import { emptyState } from "../../ui/feedback.js";
import { button } from "../../ui/forms.js";
import { Table } from "../../ui/table.js";

/**
 * Parts the unvisited nodes into those still in reach, in order of closing, and the rest. A window
 * that opens after the time limit is out of reach too: waiting for it costs more than any prize.
 * @param {Api.Instance} instance
 * @param {number[]} visited
 * @param {(site: Api.Site) => boolean} tooLate
 */
export function prospects({ nodes, time_limit = Infinity }, visited, tooLate) {
  const { open = [], lost = [] } = Object.groupBy(
    nodes.filter((site) => !visited.includes(site.node)),
    (site) => (tooLate(site) || (site.opens ?? 0) > time_limit ? "lost" : "open"),
  );
  return {
    open: open.sort((a, b) => (a.closes ?? 0) - (b.closes ?? 0)),
    states: new Map(lost.map((site) => [site.node, "missed"])),
  };
}

/** @type {[string, Child]} */
export const MISSED_KEY = ["site missed", "Out of reach in time"];

/**
 * @param {{site: Api.Site, figure: number}[]} rows
 * @param {object} options
 * @param {string} options.title of the figures' column
 * @param {(figure: number) => Child} options.format
 * @param {string} options.verb on each node's button
 * @param {(node: number) => void} options.pick
 */
export function candidateTable(rows, { title, format, verb, pick }) {
  return new Table({
    label: "Next node",
    rows,
    pageSize: 10,
    empty: emptyState("No node is left", "The rest cannot be reached in time."),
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
