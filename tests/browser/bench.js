// What a page of 1,000 rows costs the browser's main thread, against the same page with 50.
import { startBrowser, Tab } from "./browser.js";
import { crowdedBoard, longReplay } from "./entries.js";
import { ORGANISER, startServer } from "./server.js";

const REPEATS = 9;

const server = await startServer();
const { browser, context } = await startBrowser();
const page = await context.newPage();
const tab = new Tab(page, server.url);
const devtools = await context.newCDPSession(page);
await devtools.send("Performance.enable", { timeDomain: "threadTicks" });

async function busyMilliseconds() {
  const { metrics } = await devtools.send("Performance.getMetrics");
  return 1000 * metrics.find((metric) => metric.name === "TaskDuration").value;
}

// Runs in the page, and ends once all is loaded and drawn.
async function act({ address, click }) {
  if (address) {
    history.pushState(null, "", address);
    dispatchEvent(new HashChangeEvent("hashchange"));
  }
  if (click) document.querySelector(click).click();
  while (document.querySelector("[aria-busy], .chart:empty"))
    await new Promise((resolve) => setTimeout(resolve, 50));
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
}

async function costOf(action) {
  const before = await busyMilliseconds();
  await page.evaluate(act, action);
  return (await busyMilliseconds()) - before;
}

async function actionsOn(size) {
  await crowdedBoard(server, `board-${size}`, size);
  const { id } = await longReplay(server, `replay-${size}`, size);
  return [
    { name: "open a leaderboard", address: `#/competitions/board-${size}` },
    { name: "sort it by team", click: "th.name button" },
    { name: "open a submission", address: `#/submissions/${id}` },
    { name: "sort it by score", click: "th.score button" },
  ].map((action) => ({ ...action, size, costs: [] }));
}

function median({ costs }) {
  return costs.toSorted((a, b) => a - b)[Math.floor(costs.length / 2)];
}

try {
  await tab.signIn(ORGANISER);
  const [small, large] = [await actionsOn(50), await actionsOn(1000)];
  // The sizes take turns, so that neither has the warmer compiler.
  for (let repeat = 0; repeat < REPEATS; repeat++) {
    for (const action of [...small, ...large]) action.costs.push(await costOf(action));
  }
  tab.expectRefusals();
  console.log(`Main-thread CPU time, the median of ${REPEATS}`);
  small.forEach((few, index) => {
    const many = large[index];
    const figures = [few, many].map(
      (each) => `${each.size} rows: ${median(each).toFixed(0).padStart(3)} ms`,
    );
    const ratio = (median(many) / median(few)).toFixed(1);
    console.log(`${few.name.padEnd(20)} ${figures.join("   ")}   ratio ${ratio}`);
  });
} finally {
  await Promise.all([browser.close(), server.stop()]);
}
