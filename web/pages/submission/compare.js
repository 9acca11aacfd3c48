// Two submissions side by side. The statistics are the server's.
import { histogram } from "../../charts/histogram.js";
import { routeMap } from "../../charts/map.js";
import { path, withQuery } from "../../core/address.js";
import { get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { aligned, count, margin, number, signed } from "../../core/format.js";
import { fullRoute } from "../../core/problems.js";
import { seesSolutions } from "../../core/session.js";
import { notice } from "../../ui/feedback.js";
import { linkButton } from "../../ui/forms.js";
import { card, pageHead, teamName, tiles } from "../../ui/parts.js";
import { addressOf, submissionLink } from "../competition/common.js";
import { explorer } from "./explorer.js";
import { fetchSolution } from "./solution.js";

const METHODS = {
  exact: "Both scores are exact.",
  paired: "Both met the same noise, so their runs are compared in pairs.",
  independent: "Each met noise of its own.",
};

/** @param {Api.SubmissionSummary} submission */
function nameOf({ team, id }) {
  return [teamName(team), ` #${id}`];
}

/**
 * @param {[number, number]} interval
 * @param {number} decimals
 */
function span([low, high], decimals) {
  return `${signed(low, decimals)} to ${signed(high, decimals)}`;
}

/**
 * @param {Api.Comparison} comparison
 * @param {Api.Competition} competition
 */
function verdict(
  { a, b, difference, significant, method, instance_interval },
  { minimised, precision },
) {
  const better = difference > 0 === minimised ? b : a;
  const unequal = minimised && a.covered !== b.covered;
  return notice(
    significant ? "good" : "info",
    h(
      "strong",
      {},
      significant
        ? [nameOf(better), ` scores better, by ${number(Math.abs(difference), precision)}`]
        : "The two cannot be told apart at 95%",
    ),
    h(
      "p",
      {},
      METHODS[method],
      unequal && " They cover different numbers of instances, and fuller coverage ranks first.",
      instance_interval &&
        ` On other instances like these, expect A − B to average ${span(instance_interval, precision)} (95%).`,
    ),
  );
}

/**
 * @param {Api.Comparison} comparison
 * @param {number} precision
 */
function headlines({ a, b, difference, interval, method, wins }, precision) {
  /** @type {(letter: string, side: Api.SubmissionSummary) => import("../../ui/parts.js").Fact} */
  const side = (letter, each) => [
    letter,
    number(each.score, precision),
    [submissionLink(each.id, nameOf(each)), ` ${margin(each.stderr)}`],
  ];
  return tiles(
    side("A", a),
    side("B", b),
    [
      "A − B",
      signed(difference, precision),
      method === "exact" ? "Exact" : interval && `${span(interval, precision)} at 95%`,
    ],
    ["Instances won, A : B", `${number(wins.a)} : ${number(wins.b)}`, count(wins.ties, "tie")],
  );
}

/**
 * @param {Api.Comparison} comparison
 * @param {string} name
 * @param {AbortSignal} signal
 */
async function bothMaps({ a, b }, name, signal) {
  const mapOf = async (
    /** @type {string} */ letter,
    /** @type {Api.SubmissionSummary} */ submission,
  ) => {
    const { instance, routes, episodes } = await fetchSolution(submission, name, signal);
    const map = routeMap(instance);
    map.show({
      paths: episodes ? [episodes[0].tour] : routes.map((route) => fullRoute(instance, route)),
    });
    const details = linkButton(
      "Details",
      withQuery(`#/submissions/${submission.id}`, { instance: name }),
      "small",
    );
    return card(
      {
        title: [`${letter}: `, nameOf(submission)],
        note: episodes && "Its first episode.",
        actions: details,
      },
      map.element,
    );
  };
  return h("div", { class: "columns" }, await Promise.all([mapOf("A", a), mapOf("B", b)]));
}

/** @param {Api.Comparison} comparison */
function differences({ instances, instance_difference }) {
  const mean = instance_difference ?? 0;
  const chart = histogram(
    instances.map((row) => row.difference),
    {
      label: "Histogram of differences",
      unit: "instance",
      marker: () => [mean, `mean ${signed(mean, 4)}`],
    },
  );
  return card(
    { title: "Spread of differences", note: "A − B on the instances that both entered." },
    chart.element,
  );
}

/** @param {Visit} visit */
export async function render(visit) {
  const { query, signal } = visit;
  /** @type {Api.Comparison} */
  const comparison = await get(
    withQuery("/compare", { a: query.get("a"), b: query.get("b") }),
    signal,
  );
  const { a, b, instances } = comparison;
  /** @type {Api.Competition[]} */
  const [competition, other] = await Promise.all(
    [a, b].map((side) => get(path`/competitions/${side.competition}`, signal)),
  );
  const { precision, minimised } = competition;
  const format = aligned(
    instances.flatMap((row) => [row.a, row.b]),
    precision,
  );
  const score = (/** @type {number} */ own, /** @type {number} */ rival) =>
    h(own !== rival && own < rival === minimised ? "strong" : "span", {}, format(own));
  const visible = seesSolutions(competition, a) && seesSolutions(other, b);
  const { list, detail } = explorer(
    {
      rows: instances,
      look: visible && ((name, loading) => bothMaps(comparison, name, loading)),
      columns: [
        { title: "A", kind: "number", sort: (row) => row.a, cell: (row) => score(row.a, row.b) },
        { title: "B", kind: "number", sort: (row) => row.b, cell: (row) => score(row.b, row.a) },
        {
          title: "A − B",
          kind: "number",
          sort: (row) => row.difference,
          cell: (row) => `${row.difference > 0 ? "+" : ""}${format(row.difference)}`,
        },
      ],
    },
    visit,
  );
  return [
    pageHead({
      above: h("a", { href: addressOf(competition.id) }, competition.title),
      title: [nameOf(a), " against ", nameOf(b)],
      actions: linkButton("Swap A and B", withQuery("#/compare", { a: b.id, b: a.id })),
    }),
    verdict(comparison, competition),
    headlines(comparison, precision),
    list && h("div", { class: "columns lopsided" }, list, differences(comparison)),
    detail,
    !visible && h("p", { class: "note" }, "The solutions themselves are private until the close."),
  ];
}
