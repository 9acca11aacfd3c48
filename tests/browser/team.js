import assert from "node:assert/strict";
import { TOURS } from "./entries.js";
import { expectationOf, pageTest, server, shown } from "./fixture.js";

pageTest("a team registers, drops a file and sees its rank", async (tab, page) => {
  await server.call("PATCH", "/settings", { registration: "open" });
  await server.competition("first-steps", { daily_quota: 3 });
  await server.submit("first-steps", await server.team("The leader"), TOURS.good);
  const { score } = await expectationOf("first-steps/instance0001", TOURS.fair);

  await tab.open("#/competitions/first-steps");
  await tab.follow("Submit a file");
  await page.getByLabel("Team name").fill("Newcomers");
  await tab.press("Register");
  const token = await page.getByRole("dialog").locator("code").textContent();
  assert.equal((await server.call("GET", "/me", undefined, token)).team.name, "Newcomers");
  await tab.confirm("I have saved it");

  await tab.drop("tour.out", TOURS.fair.join("\r\n"));
  await tab.sees(`Accepted, with a score of ${shown(score, 5)}`);
  await tab.seesTile("Your rank", "2 of 2");
  await tab.seesTile("Entries left today", "2 of 3");
  await tab.rows("Submissions").getByText(shown(score, 5)).waitFor();

  await tab.follow("Leaderboard");
  await page.reload();
  assert.deepEqual(await tab.column("Leaderboard", "name"), ["The leader", "Newcomers"]);
  assert.match(await tab.rows("Leaderboard").last().textContent(), /NewcomersYou/);
});

pageTest(
  "a refused file shows its cause, and neither it nor a check costs quota",
  async (tab, page) => {
    await server.competition("refusals", { total_quota: 1 });
    await tab.signIn((await server.team("Careless")).token);
    await tab.open("#/team?competition=refusals");

    await tab.choose("tour.out", "1\n3\n99\n1\n");
    assert.match(
      await page.getByRole("alert").textContent(),
      /tour.out was not accepted.*unknown node 99/,
    );
    tab.expectRefusals(422);

    await page.getByLabel("Only check the file").check();
    await tab.choose("tour.out", "1\n3\n1\n");
    await tab.sees("The file is valid");

    await page.getByLabel("Only check the file").uncheck();
    await tab.choose("tour.out", "1\n3\n1\n");
    await tab.seesTile("Entries left in all", "0 of 1");
  },
);

pageTest(
  "a wrong token is explained, and a replaced one signs the reader out",
  async (tab, page) => {
    await tab.open("#/team");
    await page.getByLabel("Team token").fill("not-a-token");
    await tab.press("Sign in");
    assert.match(await page.getByRole("alert").textContent(), /token/);
    tab.expectRefusals(401);

    const team = await server.team("Rotated");
    await tab.signIn(team.token);
    await tab.sees("Entries left today");
    await tab.open("#/api");
    await server.call("POST", `/teams/${team.id}/token`);
    await tab.open("#/team");
    await page.getByLabel("Team token").waitFor();
    tab.expectRefusals(401);
  },
);
