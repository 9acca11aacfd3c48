import assert from "node:assert/strict";
import { expectationOf, pageTest, server, shown } from "./fixture.js";

const instance = { n_nodes: 20, seed: 1 };

function site(page, node) {
  return page.locator(".map .site").filter({ has: page.locator(`text:text-is("${node}")`) });
}

async function seesScoreOf(tab, tour) {
  await tab.seesTile("Expected score", shown((await expectationOf(instance, tour)).score, 6));
}

pageTest("clicks and keys build a tour, whose address can be shared", async (tab, page) => {
  await tab.open("#/playground");
  for (const node of [3, 10, 11, 9]) await site(page, node).click();
  await seesScoreOf(tab, [1, 3, 10, 11, 9, 1]);
  await site(page, 10).click();
  await seesScoreOf(tab, [1, 3, 11, 9, 1]);
  await tab.press("Undo");

  await site(page, 1).focus();
  await page.keyboard.press("ArrowRight");
  await page.keyboard.press("Enter");
  await seesScoreOf(tab, [1, 3, 10, 11, 9, 2, 1]);
  assert.match(page.url(), /tour=1-3-10-11-9-2$/);

  await page.reload();
  await tab.button("Add 7").waitFor();
  assert.equal(await tab.button("Add 13").count(), 0); // it opens after the time limit
  await tab.press("Add 7");
  await seesScoreOf(tab, [1, 3, 10, 11, 9, 2, 7, 1]);

  await page.getByLabel("Tour", { exact: true }).fill("[1, 4, 4, 1]");
  await tab.press("Apply");
  await tab.sees("Node 4 is listed twice.");
});

pageTest("an episode is stepped on the server, and its link plays it again", async (tab, page) => {
  const { id } = await server.call("POST", "/episodes", { instance, seed: 0 });
  for (const node of [3, 9, 14, 1]) await server.call("POST", `/episodes/${id}/step`, { node });
  const end = await server.call("GET", `/episodes/${id}`);

  await tab.open("#/playground?noise=0");
  await tab.press("Go to 3");
  await site(page, 9).click();
  await site(page, 14).click();
  await tab.sees("Late at node 14");
  await tab.press("Return to the depot");
  await tab.seesTile("Time", shown(end.tour_time, 2));

  await page.reload();
  await tab.seesTile("Time", shown(end.tour_time, 2));
  await tab.seesTile("Final score", (end.reward + end.penalty).toFixed(2));
});

pageTest("a fleet's routes start at the depots that are clicked", async (tab, page) => {
  const reference = { problem: "llrp", n_nodes: 21, seed: 1 };
  const { nodes } = await server.call("GET", `/generate?${new URLSearchParams(reference)}`);
  const [first, second] = nodes.filter((node) => node.depot).map(({ node }) => node);
  const routes = [
    [first, 1, 2],
    [second, 3],
  ];
  const { score, violations } = await server.call("POST", "/check_solution", {
    instance: reference,
    routes,
  });

  await tab.open("#/playground?problem=llrp&nodes=21&seed=1");
  for (const node of routes.flat()) await site(page, node).click();
  await tab.seesTile("Score", shown(score, 4));
  await tab.sees(violations[0].message);
  assert.equal(await page.locator(".map .route").count(), 2);
});

pageTest("a refused size can be mended, or a competition's instance picked", async (tab, page) => {
  await tab.open("#/playground?nodes=99999");
  assert.match(await page.getByRole("alert").textContent(), /n_nodes/);
  tab.expectRefusals(422);

  await tab.press("Pick from a competition…");
  await page.getByLabel("Competition", { exact: true }).selectOption("ai4tsp-track1-test");
  await page.getByRole("option", { name: "65 nodes" }).waitFor({ state: "attached" });
  await tab.confirm("Open");
  await tab.sees("65 nodes · time limit 634");
});
