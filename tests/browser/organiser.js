import assert from "node:assert/strict";
import { TOURS } from "./entries.js";
import { pageTest, server } from "./fixture.js";
import { ORGANISER } from "./server.js";

async function create(tab, page) {
  await tab.open("#/organiser");
  await page.getByLabel("Organiser's token").fill(ORGANISER);
  await tab.press("Sign in");
  await tab.follow("New competition");
  await page.getByLabel("Id", { exact: true }).fill("spring cup");
  await page.getByLabel("Title").fill("Spring cup");
  await page.getByLabel("Closes").fill("2099-03-02T01:30");
  await tab.press("Create the competition");
  assert.match(await page.getByRole("alert").textContent(), /^id: /);
  tab.expectRefusals(422);
  await page.getByLabel("Id", { exact: true }).fill("spring");
  await tab.press("Create the competition");

  await tab.choose("north.csv", await server.call("GET", "/generate?n_nodes=20&seed=1&format=csv"));
  assert.deepEqual(await tab.column("Instances", "name"), ["north"]);
  const { closes_at } = await server.call("GET", "/competitions/spring");
  assert.equal(Date.parse(closes_at), Date.parse("2099-03-01T20:00:00Z"));
}

async function invite(tab, page, name) {
  await tab.open("#/organiser/teams");
  await page.getByLabel("New team").fill(name);
  await tab.press("Add the team");
  const token = await page.getByRole("dialog").locator("code").textContent();
  await tab.confirm("I have saved it");
  return { token };
}

async function publicBoard() {
  const { entries } = await server.call("GET", "/competitions/spring/leaderboard?public=true");
  return entries.map((entry) => entry.team);
}

pageTest("the organiser creates, invites, freezes, disqualifies and exports", async (tab, page) => {
  await create(tab, page);
  await server.submit("spring", await invite(tab, page, "Early"), TOURS.fair);

  await tab.open("#/organiser/competitions/spring");
  await tab.press("Freeze the board");
  await tab.button("Lift the freeze").waitFor();
  await server.submit("spring", await server.team("Late"), TOURS.good);
  assert.deepEqual(await publicBoard(), ["Early"]);
  await tab.press("Lift the freeze");
  await tab.confirm("Lift the freeze");
  assert.deepEqual(await publicBoard(), ["Late", "Early"]);

  await tab.press("Disqualify", tab.rows("Submissions").filter({ hasText: "Late" }));
  await page.getByLabel("Reason").fill("Copied");
  await tab.confirm("Disqualify");
  assert.deepEqual(await publicBoard(), ["Early"]);
  await tab.press("Reinstate");
  await tab.button("Reinstate").waitFor({ state: "detached" });

  await tab.open("#/organiser/teams");
  await tab.press("Disqualify", await tab.findRow("Teams", "Early"));
  await tab.confirm("Disqualify");
  assert.deepEqual(await publicBoard(), ["Late"]);

  await tab.open("#/organiser/competitions/spring");
  const bundle = await tab.download("Export the bundle");
  assert.equal(bundle.name, "spring-bundle.zip");
  assert.match(bundle.content, /^PK.*north/s);
  assert.deepEqual(await page.evaluate(() => Object.keys(localStorage)), []);
});

pageTest("saving the rules changes only what was edited", async (tab, page) => {
  await server.competition("edited", {
    closes_at: "2099-03-01T20:00:42Z",
    total_quota: 9,
    description: "Two\nlines",
  });
  const before = await server.call("GET", "/competitions/edited");
  await tab.signIn(ORGANISER);
  await tab.open("#/organiser/competitions/edited");
  await page.getByLabel("Daily quota").fill("5");
  await page.getByLabel("Total quota").clear();
  await tab.press("Save the rules");
  await tab.sees("The rules are saved.");
  assert.deepEqual(await server.call("GET", "/competitions/edited"), {
    ...before,
    daily_quota: 5,
    total_quota: null,
  });
});
