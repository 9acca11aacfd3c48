import assert from "node:assert/strict";
import { longReplay, TOURS } from "./entries.js";
import { expectationOf, pageTest, server, shown } from "./fixture.js";

pageTest("a tour is private until the close, and then explained", async (tab, page) => {
  await server.competition("private");
  const { id } = await server.submit("private", await server.team("Secretive"), TOURS.reckless);
  await tab.open(`#/submissions/${id}`);
  await tab.sees("The solutions are private until the close");

  await server.call("PATCH", "/competitions/private", { closes_at: "now" });
  await tab.open(`#/submissions/${id}`);
  const instance = "private/instance0001";
  const { score, nodes } = await expectationOf(instance, TOURS.reckless);
  await tab.seesTile("Expected score", shown(score, 6));
  await page.locator(".timeline .stop").first().waitFor();
  assert.deepEqual(
    await page.locator(".timeline .risk").allTextContents(),
    nodes.map((node) => `${shown(100 * node.late_probability, 1)}%`),
  );

  // This tour passes the time limit early, where stepping and scoring it differ most.
  const sampled = await server.call("POST", "/check_solution", {
    instance,
    tour: TOURS.reckless,
    samples: 1000,
    seed: 0,
  });
  await tab.sees(`mean ${shown(sampled.score, 4)}`);
});

pageTest("any episode of 1,000 instances can be found and replayed", async (tab, page) => {
  const { id, team } = await longReplay(server, "replayed", 1000);
  const { episodes } = await server.call("GET", `/submissions/${id}/instances/instance0777`);

  await tab.signIn(team.token);
  await tab.open(`#/submissions/${id}`);
  await tab.sees("1–10 of 1,000");
  await page.getByLabel("Find an instance").fill("0777");
  await tab.press("instance0777");
  await page.locator(".closeup .region:not([aria-busy])").waitFor();
  await page.getByLabel("Episode", { exact: true }).selectOption({ index: 1 });
  await page.reload();
  const time = (step) => episodes[1].tour_time[step - 1].toFixed(2);
  await tab.sees(`Step 4 of 4 · time ${time(4)} · score ${episodes[1].score.toFixed(2)}`);
  await page.getByLabel("Step", { exact: true }).fill("2");
  await tab.sees(`Step 2 of 4 · time ${time(2)}`);
  await tab.press("Play");
  await tab.sees("Step 4 of 4");
});

pageTest("two entries ticked on the board are compared", async (tab, page) => {
  await server.competition("rivals", { samples: 100 }, { n_nodes: 20, count: 2, seed: 1 });
  const enter = async (name, tour) =>
    server.submit("rivals", await server.team(name), { instance0001: tour, instance0002: [1, 1] });
  const [weak, strong] = [await enter("Weak", TOURS.fair), await enter("Strong", TOURS.good)];
  await server.call("PATCH", "/competitions/rivals", { closes_at: "now" });

  await tab.open("#/competitions/rivals");
  await page.getByLabel("Compare Weak").check();
  await page.getByLabel("Compare Strong").check();
  await tab.follow("Compare the two");
  await tab.sees(`Strong #${strong.id} scores better, by ${shown(strong.score - weak.score, 5)}`);
  await tab.seesTile("Instances won, A : B", "0 : 1");
  await page.locator(".map .route").nth(1).waitFor();
});

pageTest("routes are drawn as driven, however the team wrote them", async (tab, page) => {
  const team = await server.team("Drivers");
  await tab.signIn(team.token);
  const cases = {
    optw: [[4], "0 → 4 → 0"],
    cop: [[1, 2], "1 → 2 → 1"],
    ctop: [[[3], [0, 5, 0]], "0 → 3 → 0|0 → 5 → 0"],
  };
  for (const [problem, [routes, driven]] of Object.entries(cases)) {
    await server.competition(`drawn-${problem}`, { problem }, { n_nodes: 101, seed: 1 });
    const { id } = await server.submit(`drawn-${problem}`, team, { instance0001: routes });
    await tab.open(`#/submissions/${id}`);
    await page.locator(".map .site").nth(100).waitFor();
    assert.equal((await page.locator(".routes li > .muted").allTextContents()).join("|"), driven);
  }
});
