// A solution in words: its routes, its clusters and its faults.
import { seriesClass } from "../../charts/frame.js";
import { h } from "../../core/dom.js";
import { count, number } from "../../core/format.js";
import { fullRoute, PROBLEMS, siteOf } from "../../core/problems.js";
import { notice } from "../../ui/feedback.js";
import { badge, card } from "../../ui/parts.js";
import { Table } from "../../ui/table.js";

/**
 * @param {NonNullable<Api.Instance["clusters"]>} clusters
 * @param {Route[]} routes
 */
function clusterTable(clusters, routes) {
  const visited = new Set(routes.flat());
  const rows = clusters.map(({ cluster, prize, nodes }) => ({
    cluster,
    prize,
    size: nodes.length,
    reached: nodes.filter((node) => visited.has(node)).length,
  }));
  return new Table({
    label: "Clusters",
    rows,
    pageSize: 12,
    columns: [
      {
        title: "Cluster",
        cell: (row) => [
          h("span", {}, row.cluster),
          row.reached === row.size && badge("Pays", "good"),
        ],
      },
      {
        title: "Prize",
        kind: "number",
        sort: (row) => row.prize,
        cell: (row) => number(row.prize),
      },
      {
        title: "Visited",
        kind: "number",
        sort: (row) => row.reached / row.size,
        cell: (row) => `${row.reached} of ${row.size}`,
      },
    ],
  }).element;
}

/** @param {Api.Verdict} verdict */
export function violationList({ violations }) {
  const shown = violations.slice(0, 5);
  const rest = violations.length - shown.length;
  return (
    shown.length > 0 &&
    notice(
      "warn",
      h("strong", {}, "Not feasible"),
      h(
        "ul",
        {},
        shown.map(({ message }) => h("li", {}, message)),
        rest > 0 && h("li", {}, `and ${number(rest)} more`),
      ),
    )
  );
}

/**
 * What each route carries, or which clusters pay.
 * @param {Api.Instance} instance
 * @param {Route[]} routes
 */
export function routeList(instance, routes) {
  const total = (/** @type {Route} */ route, /** @type {"prize" | "demand"} */ key) =>
    route.reduce((sum, node) => sum + (siteOf(instance, node)?.[key] ?? 0), 0);
  const describe = (/** @type {Route} */ route) => {
    const facts = [
      count(route.length - 1, "stop"),
      total(route, "prize") > 0 && `prizes ${number(total(route, "prize"))}`,
      instance.capacity && `load ${number(total(route, "demand"))} of ${number(instance.capacity)}`,
    ];
    return [
      h("strong", {}, facts.filter(Boolean).join(" · ")),
      h("span", { class: "muted" }, fullRoute(instance, route).join(" → ")),
    ];
  };
  const items = routes.map((route, index) =>
    h("li", { class: seriesClass(index) }, describe(route)),
  );
  return [
    h("ul", { class: "routes" }, items),
    instance.clusters && clusterTable(instance.clusters, routes),
  ];
}

/**
 * @param {Api.Instance} instance
 * @param {Child} map its card
 * @param {Child} routes
 */
export function besideRoutes(instance, map, routes) {
  const title = PROBLEMS[instance.problem].manyRoutes ? "Routes" : "Tour";
  return h("div", { class: "columns lopsided" }, map, card({ title }, routes));
}
