import assert from "node:assert/strict";
import { TOURS } from "./entries.js";
import { pageTest, server } from "./fixture.js";
import { ORGANISER } from "./server.js";

const HOSTILE = "<img src=x onerror=alert(1)>";

pageTest("a hostile name is text on every page, which also fits a phone", async (tab, page) => {
  const references = [{ name: HOSTILE, score: 1, source: HOSTILE }];
  await server.competition("hostile", {
    title: HOSTILE,
    event: HOSTILE,
    description: HOSTILE,
    references,
  });
  const team = await server.team(HOSTILE);
  const { id } = await server.submit("hostile", team, TOURS.good);
  const other = await server.submit("hostile", await server.team("W".repeat(64)), TOURS.fair);
  await page.setViewportSize({ width: 360, height: 740 });

  async function check(address) {
    await tab.open(address);
    await page.locator("[aria-busy], .chart:empty").first().waitFor({ state: "detached" });
    assert((await page.locator("main").textContent()).includes(HOSTILE), address);
    assert.equal(await page.locator("main img").count(), 0, address);
    const overflow = await page.evaluate(() => document.documentElement.scrollWidth - innerWidth);
    assert(overflow <= 0, `${address} is ${overflow} pixels too wide`);
  }

  await tab.signIn(team.token);
  await check("#/");
  for (const part of ["", "/rules", "/instances", "/submissions"])
    await check(`#/competitions/hostile${part}`);
  await check(`#/submissions/${id}`);
  await check(`#/submissions/${other.id}`);
  await check(`#/compare?a=${id}&b=${other.id}`);
  await check("#/team?competition=hostile");
  await tab.signOut();
  await tab.signIn(ORGANISER);
  for (const part of ["", "/competitions/hostile", "/records"]) await check(`#/organiser${part}`);
  await tab.open("#/organiser/teams");
  const row = await tab.findRow("Teams", "<img");
  assert.equal(await row.locator(".name").textContent(), HOSTILE);
});

pageTest("the browser refuses to parse a string as markup", async (tab, page) => {
  await tab.open("#/");
  await assert.rejects(
    page.evaluate(() => (document.body.innerHTML = "<b>")),
    /TrustedHTML/,
  );
  assert.match(tab.faults.splice(0).join(), /TrustedHTML/);
});

pageTest("the API reference describes every operation", async (tab, page) => {
  const { paths } = await server.call("GET", "/openapi.json");
  const count = Object.values(paths)
    .flatMap(Object.values)
    .filter((part) => part.operationId).length;
  await tab.open("#/api");
  await page.locator(".operation").evaluateAll((all) => all.forEach((each) => (each.open = true)));
  await page
    .locator(".operation > .stack")
    .nth(count - 1)
    .waitFor();
  assert.doesNotMatch(await page.locator("main").textContent(), /undefined|\[object/);

  await page.getByLabel("Find a route").fill("check_solution");
  assert.match(await page.locator(".operation").textContent(), /samplesinteger = 1/);
});

pageTest("a missing page and a lost connection are explained", async (tab, page) => {
  await tab.open("#/competitions/nowhere");
  assert.match(await page.getByRole("alert").textContent(), /nowhere/);
  tab.expectRefusals(404);

  await page.route("**/v1/competitions", (route) => route.abort(), { times: 1 });
  await tab.open("#/");
  await tab.sees("The server cannot be reached");
  assert.match(tab.faults.splice(0).join(), /ERR_FAILED/);
  await tab.press("Try again");
  await tab.sees("AI4TSP 2021");
});

pageTest("the theme follows the system until it is switched", async (tab, page) => {
  const background = () =>
    page.evaluate(() => getComputedStyle(document.documentElement).backgroundColor);
  await tab.open("#/");
  const light = await background();
  await page.emulateMedia({ colorScheme: "dark" });
  assert.notEqual(await background(), light);
  await tab.press("Switch between light and dark");
  await page.reload();
  assert.equal(await background(), light);
});
