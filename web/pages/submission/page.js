// One submission: its scores and, for those who may see them, its solutions.
import { canvas, extent, linear, responsive, text } from "../../charts/frame.js";
import { histogram, mean } from "../../charts/histogram.js";
import { go, path, withQuery } from "../../core/address.js";
import { download, get } from "../../core/api.js";
import { h, svg } from "../../core/dom.js";
import { aligned, gap, instant, margin, number } from "../../core/format.js";
import { seesSolutions } from "../../core/session.js";
import { emptyState, notice } from "../../ui/feedback.js";
import { ask, button, field, select } from "../../ui/forms.js";
import { card, marginColumn, pageHead, teamName, tiles } from "../../ui/parts.js";
import { addressOf, scoringOf } from "../competition/common.js";
import { explorer } from "./explorer.js";
import { solutionView } from "./solution.js";

const SIZE_ROW = 30;
const MOST_SIZES = 14;
const HISTOGRAM_FROM = 8;

/**
 * Offers the team's other submissions, and then those on the board.
 * @param {Api.Submission} submission
 * @param {Api.Leaderboard} board
 */
async function askForRival({ id, competition, team_id }, { entries, precision }) {
  /** @type {{submissions: Api.SubmissionSummary[]}} */
  const { submissions } = await get(
    withQuery(path`/competitions/${competition}/submissions`, { team_id }),
  );
  const ranked = entries
    .filter((entry) => entry.team_id !== team_id)
    .map((entry) => ({ ...entry, id: entry.submission }));
  const rivals = [...submissions.filter((other) => other.id !== id), ...ranked];
  if (rivals.length === 0) throw new Error("There is no other submission to compare it with.");
  ask(
    {
      title: `Compare #${id}`,
      submit: "Compare",
      action: ({ b }) => go(withQuery("#/compare", { a: id, b })),
    },
    field(
      "With",
      select(
        "b",
        rivals.map((rival) => [
          String(rival.id),
          `#${rival.id} ${rival.team}: ${number(rival.score, precision)}`,
        ]),
      ),
    ),
  );
}

/** @param {Api.SizeScore[]} sizes */
function sizeBars(sizes) {
  const format = aligned(
    sizes.map((size) => size.score),
    3,
  );
  const chart = responsive("sizes", (width) => {
    const x = linear(extent([0, ...sizes.map((size) => size.score ?? 0)]), [72, width - 72]);
    const bars = sizes.map(({ n_nodes, score }, index) => {
      const y = (index + 0.5) * SIZE_ROW;
      const [from, to] = extent([x(0), x(score ?? 0)]);
      return [
        text("start", 0, y, `${n_nodes} nodes`),
        svg("rect", { class: "bar", x: from, y: y - 8, width: to - from, height: 16, rx: 3 }),
        text("end strong", width, y, format(score)),
      ];
    });
    return canvas(
      width,
      sizes.length * SIZE_ROW,
      sizes.map((size) => `${size.n_nodes} nodes: ${format(size.score)}`).join("; "),
      bars,
    );
  });
  return card({ title: "Scores by size" }, chart.element);
}

/** @param {Api.Submission} submission */
function overview({ by_size, instances }) {
  const scores = instances.map((instance) => instance.score);
  const average = mean(scores);
  const spread = () =>
    histogram(scores, {
      label: "Histogram of instances",
      unit: "instance",
      marker: () => [average, `mean ${number(average, 4)}`],
    });
  const cards = [
    by_size.length > 1 && by_size.length <= MOST_SIZES && sizeBars(by_size),
    scores.length >= HISTOGRAM_FROM && card({ title: "Spread over instances" }, spread().element),
  ];
  return cards.some(Boolean) && h("div", { class: "stack" }, cards);
}

/**
 * @param {Api.Submission} submission
 * @param {Api.Competition} competition
 * @param {Api.Leaderboard} board
 */
function headlines({ id, score, stderr, covered }, competition, { entries }) {
  const entry = entries.find((each) => each.submission === id);
  const interval = margin(stderr);
  return tiles(
    [
      "Score",
      number(score, competition.precision),
      interval ? `${interval} at 95%` : scoringOf(competition),
    ],
    entry
      ? ["Rank", number(entry.rank), `of ${number(entries.length)}`]
      : ["Rank", "None", "It is not on the board"],
    ["Instances entered", number(covered), `of ${number(competition.instance_count)}`],
    entry?.gap_percent != null && ["Gap", gap(entry.gap_percent), "To the best known score"],
    entry?.bound_gap != null && [
      "To bound",
      number(entry.bound_gap, competition.precision),
      "The most that is left to gain",
    ],
  );
}

/**
 * @param {Api.Submission} submission
 * @param {Api.Competition} competition
 * @param {Visit} visit
 */
function byInstance(submission, competition, visit) {
  const rows = submission.instances;
  const format = aligned(
    rows.flatMap((row) => [row.score, row.best_known]),
    competition.precision,
  );
  const known = rows.some((row) => row.best_known !== null);
  return explorer(
    {
      rows,
      look:
        seesSolutions(competition, submission) &&
        ((name, signal) => solutionView(submission, name, signal)),
      columns: [
        {
          title: "Nodes",
          kind: "number muted",
          sort: (row) => row.n_nodes,
          cell: (row) => number(row.n_nodes),
        },
        {
          title: "Score",
          kind: "number score",
          sort: (row) => row.score,
          cell: (row) => format(row.score),
        },
        marginColumn(rows),
        known && {
          title: "Best known",
          kind: "number muted wide",
          cell: (row) => format(row.best_known),
        },
        known && {
          title: "Gap",
          kind: "number",
          sort: (row) => row.gap_percent,
          cell: (row) => gap(row.gap_percent),
        },
      ],
    },
    visit,
  );
}

/** @param {Visit} visit */
export async function render(visit) {
  const { params, signal } = visit;
  /** @type {Api.Submission} */
  const submission = await get(path`/submissions/${params[0]}`, signal);
  const { id, team, disqualified, reason } = submission;
  /** @type {[Api.Competition, Api.Leaderboard]} */
  const [competition, board] = await Promise.all([
    get(path`/competitions/${submission.competition}`, signal),
    get(path`/competitions/${submission.competition}/leaderboard`, signal),
  ]);
  const visible = seesSolutions(competition, submission);
  const { list, detail } = byInstance(submission, competition, visit);
  return [
    pageHead({
      above: h("a", { href: addressOf(competition.id) }, competition.title),
      title: [`Submission #${id} by `, teamName(team)],
      below: `Sent ${instant(submission.submitted_at)}`,
      actions: [
        button("Compare with…", () => askForRival(submission, board)),
        visible &&
          button("Download the file", () =>
            download(`/submissions/${id}/file`, `submission-${id}`),
          ),
      ],
    }),
    disqualified && notice("warn", h("strong", {}, "Disqualified"), reason && h("p", {}, reason)),
    headlines(submission, competition, board),
    list && h("div", { class: "columns lopsided" }, list, overview(submission)),
    detail,
    !visible &&
      h(
        "div",
        { class: "card" },
        emptyState(
          "The solutions are private until the close",
          "Until then only the team and the organiser see them. ",
          h("a", { href: "#/team" }, "Sign in"),
          " if they are yours.",
        ),
      ),
  ];
}
