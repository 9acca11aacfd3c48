// The columns of a leaderboard and of its published results. One that would say nothing is left out.
import { extent, line, linear, padded } from "../../charts/frame.js";
import { h, svg } from "../../core/dom.js";
import { aligned, gap, number, Z_95 } from "../../core/format.js";
import { isMine } from "../../core/session.js";
import { badge, marginColumn, teamName, when } from "../../ui/parts.js";
import { submissionLink } from "./common.js";

/** @import {Column} from "../../ui/table.js" */

const PLOT = { width: 130, height: 16 };
const MOST_SIZES = 6; // a benchmark may have a size for each instance; the CSV has them all
const SIZE_DECIMALS = 3;

/**
 * Draws scores on one scale, with their intervals and the bound or best known score.
 * @param {Api.Leaderboard} board
 * @returns {(score: number, stderr: number | null, kind: string) => Child}
 */
function scorePlot({ entries, references, bound, best_known, minimised }) {
  const target = bound ?? best_known;
  const [low, high] = extent([
    ...entries.flatMap(({ score, stderr }) => [
      score - Z_95 * (stderr ?? 0),
      score + Z_95 * (stderr ?? 0),
    ]),
    ...references.map((reference) => reference.score),
    ...(target === null ? [] : [target]),
  ]);
  // One disastrous entry must not squeeze the others together: it is drawn at the edge.
  const floor = high > 0 && !minimised ? Math.max(low, 0) : low;
  const scale = linear(padded([floor, high], 0.05), [0, PLOT.width]);
  const x = (/** @type {number} */ score) => scale(Math.max(score, floor));
  const y = PLOT.height / 2;
  return (score, stderr, kind) =>
    svg(
      "svg",
      { class: `score-plot ${kind}`, ...PLOT, "aria-hidden": "true" },
      line("grid", 0, y, PLOT.width, y),
      target !== null && line("marker", x(target), 0, x(target), PLOT.height),
      stderr !== null && line("spread", x(score - Z_95 * stderr), y, x(score + Z_95 * stderr), y),
      svg("circle", { cx: x(score), cy: y, r: 3.5 }),
    );
}

/**
 * @param {{by_size?: Api.SizeScore[]}[]} rows
 * @param {number} precision
 * @returns {Column<{by_size?: Api.SizeScore[]}>[]}
 */
function sizeColumns(rows, precision) {
  const parts = rows.flatMap((row) => row.by_size ?? []);
  const sizes = [...new Set(parts.map((part) => part.n_nodes))].sort((a, b) => a - b);
  if (sizes.length < 2 || sizes.length > MOST_SIZES) return [];
  const format = aligned(
    parts.map((part) => part.score),
    Math.min(precision, SIZE_DECIMALS),
  );
  return sizes.map((size) => {
    const score = (/** @type {typeof rows[0]} */ row) =>
      row.by_size?.find((part) => part.n_nodes === size)?.score ?? null;
    return {
      title: `n = ${size}`,
      hint: `The score on instances of ${size} nodes`,
      kind: "number muted",
      sort: score,
      cell: (row) => format(score(row)),
    };
  });
}

/**
 * @param {Api.Leaderboard} board
 * @returns {(Column<Api.Entry> | false)[]}
 */
function gapColumns({ entries, bound, best_known, precision }) {
  const format = aligned(
    entries.map((entry) => entry.bound_gap),
    precision,
  );
  const beyond = () => badge("Beyond", "warn", "Too far beyond the bound to be chance");
  return [
    bound !== null && {
      title: "To bound",
      hint: "How far the score is from the bound",
      kind: "number",
      cell: (entry) => [entry.beyond_bound && beyond(), format(entry.bound_gap)],
    },
    best_known !== null && {
      title: "Gap",
      hint: "How much worse than the best known score",
      kind: "number",
      cell: (entry) => gap(entry.gap_percent),
    },
  ];
}

/**
 * The entries that cannot be told from the one above or the one below.
 * @param {Api.Entry[]} entries
 */
function tiesOf(entries) {
  const above = new Set(entries.filter((_, index) => entries[index - 1]?.tied_with_next));
  return (/** @type {Api.Entry} */ entry) =>
    [above.has(entry) && "tied-above", entry.tied_with_next && "tied-below"]
      .filter(Boolean)
      .join(" ");
}

/**
 * @param {Api.Leaderboard} board
 * @param {(entry: Api.Entry) => Child} picker the control that chooses an entry to compare
 * @returns {{columns: (Column<Api.Entry> | false)[], rowClass: (entry: Api.Entry) => string}}
 */
export function entryLayout(board, picker) {
  const { entries, precision, instance_count } = board;
  const format = aligned(
    entries.map((entry) => entry.score),
    precision,
  );
  const plot = scorePlot(board);
  const ties = tiesOf(entries);
  const places = new Map(entries.map((entry, place) => [entry, place]));
  const name = (/** @type {Api.Entry} */ entry) => [
    submissionLink(entry.submission, teamName(entry.team)),
    isMine(entry) && badge("You", "info"),
    ties(entry) && badge("Tie", "", "It cannot be told from its neighbour at 95%"),
  ];
  return {
    rowClass: (entry) => `${ties(entry)} ${isMine(entry) ? "chosen" : ""}`,
    columns: [
      {
        title: "Rank",
        kind: "rank",
        sort: (entry) => places.get(entry) ?? null,
        cell: ({ rank }) => h("span", { class: `place place-${rank}` }, rank),
      },
      { title: "Team", kind: "name", sort: (entry) => entry.team, cell: name },
      {
        title: "Score",
        kind: "number score",
        cell: ({ score }) => format(score),
      },
      marginColumn(entries),
      {
        title: "On one scale",
        kind: "plot wide",
        cell: ({ score, stderr }) => plot(score, stderr, ""),
      },
      ...gapColumns(board),
      ...sizeColumns(entries, precision),
      entries.some((entry) => entry.covered < instance_count) && {
        title: "Covered",
        hint: "How many instances were entered",
        kind: "number muted",
        cell: (entry) => `${number(entry.covered)} of ${number(instance_count)}`,
      },
      {
        title: "Entries",
        kind: "number muted wide",
        sort: (entry) => entry.submissions,
        cell: (entry) => number(entry.submissions),
      },
      {
        title: "Sent",
        kind: "number muted wide",
        sort: (entry) => Date.parse(entry.submitted_at),
        cell: (entry) => when(entry.submitted_at),
      },
      entries.length > 1 && { title: "Compare", kind: "actions", cell: picker },
    ],
  };
}

/**
 * @param {Api.Leaderboard} board
 * @returns {Column<Api.Reference>[]}
 */
export function referenceColumns(board) {
  const { references, precision } = board;
  const format = aligned(
    references.map((reference) => reference.score),
    precision,
  );
  const plot = scorePlot(board);
  return [
    {
      title: "Method",
      kind: "name",
      cell: ({ name, source }) => h("span", { title: source }, name),
    },
    { title: "Score", kind: "number score", cell: ({ score }) => format(score) },
    {
      title: "On one scale",
      kind: "plot wide",
      cell: ({ score }) => plot(score, null, "published"),
    },
    ...sizeColumns(references, precision),
  ];
}
