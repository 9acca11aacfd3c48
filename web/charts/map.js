// An instance of any problem, to scale, with routes on it. Nodes are laid out once for each width;
// showing other routes only restyles them.
import { fill, h, svg } from "../core/dom.js";
import { number } from "../core/format.js";
import { isDepot } from "../core/problems.js";
import { responsive, seriesClass, text } from "./frame.js";
import { layOut } from "./map-layout.js";

/** @import {Spot} from "./map-layout.js" */

/**
 * @typedef {object} Drawing
 * @property {number[][]} paths the nodes of each, in the order driven
 * @property {Map<number, string>} [states] classes for nodes, such as "late"
 * @property {string} [caption] kept in view on a phone, where the map fills the screen
 */

/**
 * @param {Api.Instance} instance
 * @param {Api.Site} site
 */
function describeSite(instance, { node, prize, demand, opens, closes }) {
  const clusters = instance.clusters?.filter((cluster) => cluster.nodes.includes(node)) ?? [];
  return [
    `${isDepot(instance, node) ? "Depot" : "Node"} ${node}`,
    prize && `prize ${number(prize)}`,
    demand && `demand ${number(demand)}`,
    closes !== undefined && `open from ${number(opens)} to ${number(closes)}`,
    ...clusters.map((each) => `cluster ${each.cluster} (prize ${number(each.prize)})`),
  ]
    .filter(Boolean)
    .join(", ");
}

/**
 * @param {Api.Instance} instance
 * @param {Api.Site} site
 * @param {Spot} spot
 * @param {boolean} labelled
 */
function drawSite(instance, site, { x, y, radius }, labelled) {
  const shape = isDepot(instance, site.node)
    ? svg("rect", {
        class: "shape",
        x: x - radius,
        y: y - radius,
        width: 2 * radius,
        height: 2 * radius,
        rx: 3,
      })
    : svg("circle", { class: "shape", cx: x, cy: y, r: radius });
  return svg(
    "g",
    {},
    svg("title", {}, describeSite(instance, site)),
    shape,
    labelled && text("", x, y, site.node),
  );
}

/**
 * A line through the spots, with an arrowhead on each leg that has room for one.
 * @param {Spot[]} spots
 * @param {number} index of the route
 */
function drawPath(spots, index) {
  const arrows = spots.slice(1).map((to, leg) => {
    const from = spots[leg];
    const [dx, dy] = [to.x - from.x, to.y - from.y];
    const length = Math.hypot(dx, dy);
    if (length < from.radius + to.radius + 18) return "";
    const [ux, uy] = [(4 * dx) / length, (4 * dy) / length];
    const [x, y] = [from.x + 0.55 * dx, from.y + 0.55 * dy];
    return `M${x + ux} ${y + uy}L${x - ux - uy} ${y - uy + ux}L${x - ux + uy} ${y - uy - ux}z`;
  });
  return svg(
    "g",
    { class: `route ${seriesClass(index)}` },
    svg("polyline", { points: spots.map(({ x, y }) => `${x},${y}`).join(" ") }),
    svg("path", { d: arrows.join("") }),
  );
}

/**
 * Makes nodes buttons. They share one tab stop, and the arrow keys move between them.
 * @param {Map<number, SVGGElement>} marks
 * @param {(node: number) => void} onPick
 */
function makePickable(marks, onPick) {
  /** @type {Record<string, number>} */
  const moves = { ArrowRight: 1, ArrowDown: 1, ArrowLeft: -1, ArrowUp: -1 };
  [...marks].forEach(([node, mark], index) => {
    mark.role = "button";
    mark.tabIndex = index === 0 ? 0 : -1;
    mark.addEventListener("click", () => onPick(node));
    mark.addEventListener("keydown", (event) => {
      const next = marks.get(node + moves[event.key]);
      if (next) {
        [mark.tabIndex, next.tabIndex] = [-1, 0];
        next.focus();
      } else if (event.key === "Enter" || event.key === " ") onPick(node);
      else return;
      event.preventDefault();
    });
  });
}

/**
 * Pointing at a node shows the others of its clusters.
 * @param {Map<number, SVGGElement>} marks
 * @param {{nodes: number[]}[]} clusters
 */
function linkClusters(marks, clusters) {
  for (const [node, mark] of marks) {
    const light = (/** @type {boolean} */ on) => () => {
      const kin = clusters.flatMap(({ nodes }) => (nodes.includes(node) ? nodes : []));
      kin.forEach((other) => marks.get(other)?.toggleAttribute("data-kin", on));
    };
    mark.addEventListener("pointerenter", light(true));
    mark.addEventListener("pointerleave", light(false));
  }
}

/**
 * @param {Api.Instance} instance
 * @param {(node: number) => void} [onPick]
 */
export function routeMap(instance, onPick) {
  /** @type {Drawing} */
  let drawing = { paths: [] };
  /** @type {Map<number, Spot>} */
  let spots = new Map();
  /** @type {Map<number, SVGGElement>} */
  const marks = new Map();
  const routes = svg("g");
  const caption = h("span", { class: "caption", "aria-hidden": "true" });

  function restyle() {
    const { paths, states } = drawing;
    fill(
      routes,
      paths.map((nodes, index) =>
        drawPath(
          nodes.flatMap((node) => spots.get(node) ?? []),
          index,
        ),
      ),
    );
    const routeOf = new Map(paths.flatMap((nodes, index) => nodes.map((node) => [node, index])));
    for (const [node, mark] of marks) {
      const route = routeOf.get(node);
      const visited = route === undefined ? "" : `visited ${seriesClass(route)}`;
      mark.setAttribute(
        "class",
        `site ${isDepot(instance, node) ? "depot" : ""} ${visited} ${states?.get(node) ?? ""}`,
      );
      if (onPick) mark.ariaPressed = String(route !== undefined);
    }
  }

  const { element } = responsive(onPick ? "map pickable" : "map", (width) => {
    const layout = layOut(instance, width);
    spots = layout.spots;
    for (const site of instance.nodes) {
      marks.set(
        site.node,
        drawSite(instance, site, /** @type {Spot} */ (spots.get(site.node)), layout.labelled),
      );
    }
    if (onPick) makePickable(marks, onPick);
    if (instance.clusters) linkClusters(marks, instance.clusters);
    restyle();
    const frame = {
      width,
      height: layout.height,
      role: onPick ? "group" : "img",
      "aria-label": "Map of the instance",
    };
    return svg("svg", frame, routes, [...marks.values()]);
  });

  return {
    element: h("div", { class: "captioned" }, caption, element),
    /** @param {Drawing} next */
    show(next) {
      drawing = next;
      fill(caption, next.caption);
      restyle();
    },
  };
}
