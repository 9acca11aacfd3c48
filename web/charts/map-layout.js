// Where the nodes of a map go, in pixels.
import { isDepot } from "../core/problems.js";
import { extent } from "./frame.js";

/** @typedef {{x: number, y: number, radius: number}} Spot */

const PADDING = 24;
const PHONE_WIDTH = 520;
const TALLEST = { upright: 560, turned: 760 };
const RADIUS = { least: 2.5, most: 14, labelled: 10.5 }; // of the heaviest node
const LIGHTEST_SHARE = 0.62; // of that radius
const UNLABELLED_SHARE = 0.75; // a node with no number in it needs less room
const SEPARATION = { rounds: 12, mostNodes: 300 };

/**
 * Nodes that have only distances are set on a circle.
 * @param {Api.Site[]} sites
 */
function coordinates(sites) {
  return sites.map(({ x, y }, index) => {
    const angle = (2 * Math.PI * index) / sites.length;
    return { x: x ?? Math.sin(angle), y: y ?? Math.cos(angle) };
  });
}

/**
 * @param {{x: number, y: number}[]} points
 */
function boxOf(points) {
  const [left, right] = extent(points.map((point) => point.x));
  const [bottom, top] = extent(points.map((point) => point.y));
  return { left, top, wide: right - left || 1e-9, tall: top - bottom || 1e-9 };
}

/**
 * Moves overlapping spots just far enough apart that each can be read and clicked.
 * @param {Spot[]} spots
 */
function separate(spots) {
  for (let round = 0; round < SEPARATION.rounds; round++) {
    spots.forEach((a, index) => {
      for (const b of spots.slice(index + 1)) {
        const overlap = a.radius + b.radius - Math.hypot(b.x - a.x, b.y - a.y);
        if (overlap <= 0) continue;
        const angle = Math.atan2(b.y - a.y, b.x - a.x);
        const [dx, dy] = [(Math.cos(angle) * overlap) / 2, (Math.sin(angle) * overlap) / 2];
        [a.x, a.y, b.x, b.y] = [a.x - dx, a.y - dy, b.x + dx, b.y + dy];
      }
    });
  }
}

/**
 * @param {Api.Instance} instance
 * @param {number} width
 */
export function layOut(instance, width) {
  const upright = coordinates(instance.nodes);
  // A phone has more room for a wide instance that is turned on its side.
  const turned = width < PHONE_WIDTH && boxOf(upright).wide > 2 * boxOf(upright).tall;
  const points = turned ? upright.map(({ x, y }) => ({ x: y, y: -x })) : upright;
  const { left, top, wide, tall } = boxOf(points);
  const scale = Math.min(
    (width - 2 * PADDING) / wide,
    (turned ? TALLEST.turned : TALLEST.upright) / tall,
  );
  const spacing = Math.sqrt(((scale * wide + PADDING) * (scale * tall + PADDING)) / points.length);
  const room = Math.min(RADIUS.most, spacing / 4.5);
  const labelled = room >= RADIUS.labelled;
  const largest = labelled ? room : Math.max(RADIUS.least, UNLABELLED_SHARE * room);
  const weights = instance.nodes.map((site) => Math.max(0, site.prize ?? site.demand ?? 1));
  const heaviest = extent(weights)[1] || 1;

  /** @type {Map<number, Spot>} */
  const spots = new Map();
  instance.nodes.forEach(({ node }, index) => {
    const share = LIGHTEST_SHARE + (1 - LIGHTEST_SHARE) * Math.sqrt(weights[index] / heaviest);
    spots.set(node, {
      x: (width - scale * wide) / 2 + scale * (points[index].x - left),
      y: PADDING + scale * (top - points[index].y),
      radius: isDepot(instance, node) ? Math.max(7, 0.85 * largest) : share * largest,
    });
  });
  if (spots.size <= SEPARATION.mostNodes) separate([...spots.values()]);
  return { spots, labelled, height: scale * tall + 2 * PADDING };
}
