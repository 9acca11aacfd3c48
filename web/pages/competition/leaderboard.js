// The leaderboard, which keeps itself up to date. Ranks and ties are the server's.
import { historyChart } from "../../charts/history.js";
import { path, refresh, withQuery } from "../../core/address.js";
import { download, get } from "../../core/api.js";
import { fill, h, refill } from "../../core/dom.js";
import { count, fromNow, instant, number } from "../../core/format.js";
import { poll } from "../../core/poll.js";
import { isMine } from "../../core/session.js";
import { emptyState, notice, Region } from "../../ui/feedback.js";
import { button, linkButton } from "../../ui/forms.js";
import { card, teamName, tiles } from "../../ui/parts.js";
import { Table } from "../../ui/table.js";
import { entryLayout, referenceColumns } from "./board-columns.js";
import { addressOf, scoringOf } from "./common.js";

/** @import {Fact} from "../../ui/parts.js" */

const POLL_MS = 5000;

/**
 * @param {Api.Competition} competition
 * @returns {Fact}
 */
function deadline({ state, opens_at, closes_at }) {
  if (state === "upcoming" && opens_at) return ["Opens", fromNow(opens_at), instant(opens_at)];
  if (!closes_at) return ["Deadline", "None", "It stays open"];
  return [state === "closed" ? "Closed" : "Closes", fromNow(closes_at), instant(closes_at)];
}

/**
 * @param {Api.Competition} competition
 * @param {Api.Leaderboard} board
 * @param {() => void} showMine
 */
function headlines(competition, { entries, bound, best_known, precision, minimised }, showMine) {
  const [leader] = entries;
  const mine = entries.find(isMine);
  const sharing = entries.filter((entry) => entry.rank === 1).length;
  const sent = entries.reduce((sum, entry) => sum + entry.submissions, 0);
  return tiles(
    entries.length > 0 && [
      "Leading score",
      number(leader.score, precision),
      sharing > 1 ? `Shared by ${sharing} teams` : teamName(leader.team),
    ],
    bound !== null && [
      "Bound",
      number(bound, precision),
      `No expected score is ${minimised ? "lower" : "higher"}`,
    ],
    best_known !== null && [
      "Best known",
      number(best_known, precision),
      "The mean of the published records",
    ],
    mine
      ? [
          "Your rank",
          `${number(mine.rank)} of ${number(entries.length)}`,
          button("Show my row", showMine, "plain link"),
        ]
      : ["Teams", number(entries.length), count(sent, "submission")],
    deadline(competition),
  );
}

/**
 * @param {Api.Competition} competition
 * @param {Api.Leaderboard} board
 */
function freezeNotice({ frozen, frozen_at }, board) {
  const effect = board.frozen
    ? "Later results are hidden until the organiser lifts the freeze."
    : "As the organiser, you see the later results too.";
  return (
    frozen &&
    frozen_at &&
    notice("warn", `The board was frozen at ${instant(frozen_at)}. ${effect}`)
  );
}

/** @param {Api.Competition} competition */
function howItIsRanked(competition) {
  const { minimised, counts, exact } = competition;
  return [
    `${scoringOf(competition)}${exact ? "" : ", with its 95% interval"}. `,
    `${minimised ? "Lower" : "Higher"} is better, and a team's ${counts} entry counts.`,
  ];
}

/** @param {Api.Leaderboard} board */
function publishedResults(board) {
  const sources = new Set(board.references.flatMap((reference) => reference.source ?? []));
  return (
    board.references.length > 0 &&
    card(
      {
        title: "Published results",
        note: "For reference: they are not entries, and have no rank.",
      },
      new Table({
        label: "Published results",
        columns: referenceColumns(board),
        rows: board.references,
      }).element,
      sources.size > 0 && h("p", { class: "note" }, `From ${[...sources].join("; ")}.`),
    )
  );
}

/**
 * @param {string} id
 * @param {Api.Entry[]} entries
 * @param {AbortSignal} signal
 */
async function progress(id, entries, signal) {
  /** @type {{teams: Api.TeamHistory[]}} */
  const { teams } = await get(path`/competitions/${id}/history`, signal);
  const byId = new Map(teams.map((team) => [team.team_id, team]));
  const ranked = entries.flatMap((entry) => byId.get(entry.team_id) ?? []);
  return ranked.length
    ? historyChart(ranked)
    : emptyState("Nothing to plot yet", "The first entry starts the plot.");
}

/**
 * Tick boxes that choose two entries, and the link that compares them.
 * @param {() => void} onChange
 */
function comparisonPicker(onChange) {
  /** @type {number[]} */
  let picked = [];
  const element = h("span", { class: "note", "aria-live": "polite" });
  /** @param {number} id */
  function toggle(id) {
    picked = picked.includes(id)
      ? picked.filter((other) => other !== id)
      : [...picked.slice(-1), id];
    const [a, b] = picked;
    fill(
      element,
      b
        ? linkButton("Compare the two", withQuery("#/compare", { a, b }), "primary small")
        : a && "Tick one more to compare",
    );
    onChange();
  }
  const box = (/** @type {Api.Entry} */ { submission, team }) =>
    h("input", {
      type: "checkbox",
      checked: picked.includes(submission),
      "aria-label": `Compare ${team}`,
      onchange: () => toggle(submission),
    });
  return { element, box };
}

/**
 * Gives `show` each later board. If the competition opens, closes or freezes, the whole page is
 * rendered again.
 * @param {Api.Competition} competition
 * @param {(board: Api.Leaderboard) => void} show
 * @param {AbortSignal} signal
 */
function follow({ id, state, frozen }, show, signal) {
  const status = h("span", { class: "pulse" }, "Updates by itself");
  async function update() {
    const replies = await Promise.all([
      get(path`/competitions/${id}`, signal),
      get(path`/competitions/${id}/leaderboard`, signal),
    ]).catch(() => null);
    status.classList.toggle("stalled", !replies);
    status.textContent = replies ? "Updates by itself" : "Out of date: trying again";
    if (!replies) return;
    if (replies[0].state === state && replies[0].frozen === frozen) show(replies[1]);
    else refresh();
  }
  poll(update, POLL_MS, signal);
  return status;
}

/**
 * @param {Api.Competition} competition
 * @param {Visit} visit
 */
export async function leaderboardTab(competition, { signal }) {
  const { id } = competition;
  const [summary, published, history] = [
    h("div"),
    h("div", { class: "contents" }),
    new Region(signal),
  ];
  const table = new Table({
    label: "Leaderboard",
    columns: [],
    rows: /** @type {Api.Entry[]} */ ([]),
    search: { label: "Find a team", text: (entry) => entry.team },
    empty: emptyState(
      "No entries yet",
      h("a", { href: addressOf(id, "rules") }, "See how to enter"),
    ),
  });
  const picker = comparisonPicker(() => table.update());
  let shown = { board: "", minute: 0 };

  function showMine() {
    table.reveal(isMine);
    table.element.querySelector(".chosen")?.scrollIntoView({ block: "center" });
  }

  /** @param {Api.Leaderboard} board */
  function show(board) {
    const next = { board: JSON.stringify(board), minute: Math.floor(Date.now() / 60e3) };
    if (next.board !== shown.board) {
      fill(published, publishedResults(board));
      history.load((loading) => progress(id, board.entries, loading));
    } else if (next.minute === shown.minute) return; // not even "5 minutes ago" has changed
    shown = next;
    refill(summary, headlines(competition, board, showMine));
    table.update({ rows: board.entries, ...entryLayout(board, picker.box) });
  }

  /** @type {Api.Leaderboard} */
  const first = await get(path`/competitions/${id}/leaderboard`, signal);
  show(first);
  const saveCsv = () => download(path`/competitions/${id}/leaderboard?format=csv`, `${id}.csv`);
  return [
    freezeNotice(competition, first),
    summary,
    card(
      {
        title: "Leaderboard",
        note: howItIsRanked(competition),
        actions: [
          picker.element,
          follow(competition, show, signal),
          button("Download CSV", saveCsv, "small"),
        ],
      },
      table.element,
    ),
    h(
      "div",
      { class: "columns" },
      card({ title: "Best score over time" }, history.element),
      published,
    ),
  ];
}
