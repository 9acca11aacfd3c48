// All tests share a server and a browser, because starting them costs more than the tests do. Each
// has competitions and teams of its own, and fails on any error in the console.
import { after, test } from "node:test";
import { startBrowser, Tab } from "./browser.js";
import { startServer } from "./server.js";

const { browser, context } = await startBrowser();
export const server = await startServer();

after(() => Promise.all([browser.close(), server.stop()]));

export function pageTest(name, body) {
  test(name, async () => {
    const page = await context.newPage();
    const tab = new Tab(page, server.url);
    try {
      await body(tab, page);
      tab.expectRefusals();
    } finally {
      await page.evaluate(() => location.host && localStorage.clear());
      await page.close();
    }
  });
}

// As the pages show a number.
export function shown(value, decimals) {
  return value.toLocaleString("en", { maximumFractionDigits: decimals }).replace(/^-0$/, "0");
}

export function expectationOf(instance, tour) {
  return server.call("POST", "/check_solution", { instance, tour, exact: true, samples: 0 });
}
