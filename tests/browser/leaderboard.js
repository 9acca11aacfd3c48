import assert from "node:assert/strict";
import { crowdedBoard, TOURS } from "./entries.js";
import { pageTest, server } from "./fixture.js";

pageTest("the board follows new entries, marks ties and keeps the focus", async (tab, page) => {
  const references = [{ name: "A published method", score: 4.5, source: "A paper" }];
  await server.competition("moving", { samples: 200, references }, { n_nodes: [20, 30], seed: 1 });
  await server.call("PATCH", "/competitions/moving/instances", {
    bounds: { instance0001: 9, instance0002: 11 },
  });
  const enter = async (name, tour) =>
    server.submit("moving", await server.team(name), { instance0001: tour });

  await tab.open("#/competitions/moving");
  await tab.sees("No entries yet");
  await enter("Reckless", TOURS.reckless);
  await enter("Twin one", TOURS.good);
  await tab.nudge();
  await tab.seesTile("Teams", "2");
  await tab.seesTile("Bound", "10");

  await tab.button("Entries").focus();
  await enter("Twin two", TOURS.good);
  await tab.seesTile("Teams", "3"); // with no nudge
  assert.equal(await page.locator(":focus").textContent(), "Entries");
  assert.deepEqual(await tab.column("Leaderboard", "rank"), ["1", "1", "3"]);
  assert.equal(await tab.rows("Leaderboard").getByText("Tie", { exact: true }).count(), 2);
  await tab.button("n = 20").waitFor();
  assert.deepEqual(await tab.column("Published results", "name"), ["A published method"]);
  await page.locator(".history .trace").nth(2).waitFor({ state: "attached" });

  const { content } = await tab.download("Download CSV");
  assert.equal(content, await server.call("GET", "/competitions/moving/leaderboard?format=csv"));
});

pageTest("a board of 1,000 teams holds one page of rows, and finds any team", async (tab, page) => {
  const last = await crowdedBoard(server, "crowded", 1000);
  await tab.signIn(last.token);
  await tab.open("#/competitions/crowded");
  await tab.sees("1–50 of 1,000");
  await tab.sees("992 more");
  assert((await page.locator("*").count()) < 2000);

  await tab.press("Show my row");
  assert.equal((await tab.column("Leaderboard", "name")).at(-1), "crowded 999");
  await page.getByLabel("Find a team").fill("CROWDED 512");
  assert.deepEqual(await tab.column("Leaderboard", "name"), ["crowded 512"]);
});

pageTest(
  "a deadline is in the reader's time zone, beside the commands to enter",
  async (tab, page) => {
    await server.competition("dated", { event: "An event", closes_at: "2099-03-01T20:00:00Z" });
    await tab.open("#/");
    const card = page.locator("section", { has: page.getByRole("heading", { name: "An event" }) });
    assert.match(await card.textContent(), /2 Mar 2099, 01:30/);
    await card.getByRole("link", { name: "How to enter" }).click();

    await page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await tab.button("Copy the command", page.locator("li", { hasText: "Send your file" })).click();
    await tab.sees("Copied");
    assert.equal(
      await page.evaluate(() => navigator.clipboard.readText()),
      "tourney submit entry.json --competition dated",
    );
    assert.match((await tab.download("Download the instances")).content, /^PK.*instance0001/s);
  },
);
