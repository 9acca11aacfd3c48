// How values are spread.
import { svg } from "../core/dom.js";
import { chance, count, number } from "../core/format.js";
import {
  canvas,
  extent,
  line,
  linear,
  padded,
  responsive,
  roundStep,
  text,
  ticks,
  valueAxis,
} from "./frame.js";

const HEIGHT = 210;
const MARGIN = { left: 44, right: 16, top: 26, bottom: 26 };
const FINEST_BIN = 0.01; // prizes are whole hundredths, so finer bins would leave gaps

/** @param {number[]} values at least one */
export function mean(values) {
  return values.reduce((sum, value) => sum + value) / values.length;
}

/**
 * Bins are centred on multiples of their width, so that round values fall in the middle of one.
 * @param {number[]} values
 * @param {number} most
 */
function binned(values, most) {
  const [low, high] = extent(values);
  const width = roundStep(Math.max((high - low) / most, FINEST_BIN));
  const groups = Map.groupBy(values, (value) => Math.round(value / width + 1e-9));
  return {
    width,
    bins: [...groups].map(([index, members]) => ({ middle: index * width, size: members.length })),
  };
}

/**
 * @param {number[]} values at least one
 * @param {{label: string, unit: string, marker: () => [value: number, label: string]}} options
 */
export function histogram(values, { label, unit, marker }) {
  return responsive("histogram", (width) => {
    const [left, right, base] = [MARGIN.left, width - MARGIN.right, HEIGHT - MARGIN.bottom];
    const { width: step, bins } = binned(values, (right - left) / 12);
    const [marked, markedAs] = marker();
    const [low, high] = extent([marked, ...bins.map((bin) => bin.middle)]);
    const room = Math.max(step, (12 * step - (high - low)) / 2);
    const domain = padded([low - room, high + room], 0.01);
    const tallest = extent(bins.map((bin) => bin.size / values.length))[1];
    const x = linear(domain, [left, right]);
    const y = linear([0, tallest], [base, MARGIN.top]);

    const bars = bins.map(({ middle, size }) => {
      const share = size / values.length;
      const height = Math.max(2, base - y(share)); // one bad run in a thousand must show
      return svg(
        "rect",
        {
          class: "bar",
          x: x(middle - step / 2) + 0.5,
          y: base - height,
          width: x(step) - x(0) - 1,
          height,
          rx: 1.5,
        },
        svg("title", {}, `About ${number(middle, 4)}: ${count(size, unit)} (${chance(share)})`),
      );
    });
    return canvas(
      width,
      HEIGHT,
      label,
      valueAxis(ticks([0, tallest], 5), y, [left, right], chance),
      ticks(domain, (right - left) / 70).map((value) =>
        text("", x(value), base + 15, number(value, 4)),
      ),
      bars,
      line("marker", x(marked), MARGIN.top - 8, x(marked), base),
      text(`strong ${x(marked) > width / 2 ? "end" : "start"}`, x(marked), 8, markedAs),
    );
  });
}
