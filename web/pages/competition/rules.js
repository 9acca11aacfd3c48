// The rules of a competition in words, and the commands that enter it.
import { serverUrl } from "../../core/address.js";
import { h } from "../../core/dom.js";
import { count, fromNow, instant, number } from "../../core/format.js";
import { MODES, PROBLEMS } from "../../core/problems.js";
import { me } from "../../core/session.js";
import { copyable } from "../../ui/copy.js";
import { card, factList } from "../../ui/parts.js";
import { exportButton, instancesButton, scoringOf } from "./common.js";

/** @param {Api.Competition} competition */
function quotaOf({ daily_quota, total_quota }) {
  const limits = [
    daily_quota && `${number(daily_quota)} a day (UTC)`,
    total_quota && `${number(total_quota)} in all`,
  ];
  return limits.filter(Boolean).join(", ") || "None";
}

/** @param {Api.Competition} competition */
function rules(competition) {
  const { mode, minimised, opens_at, closes_at, frozen_at, seed, commitment, secret } = competition;
  return factList(
    [
      "Entry",
      MODES[mode].entry,
      mode === "live" &&
        `It may last ${count(Math.floor(competition.attempt_seconds / 60), "minute")}.`,
    ],
    [
      "Score",
      scoringOf(competition),
      minimised
        ? "Lower is better. The mean is over the instances entered, and fuller coverage ranks first."
        : "Higher is better. The mean is over all instances, and a missing one counts 0.",
    ],
    [
      "Ranking",
      `Each team's ${competition.counts} submission, at ${count(competition.precision, "decimal")}`,
    ],
    ["Quota", quotaOf(competition), "A refused file costs none."],
    opens_at !== null && ["Opens", instant(opens_at), fromNow(opens_at)],
    frozen_at !== null && ["Freezes", instant(frozen_at), "Other teams' later results are hidden."],
    closes_at ? ["Closes", instant(closes_at), fromNow(closes_at)] : ["Closes", "No deadline"],
    seed !== null &&
      Number.isSafeInteger(seed) &&
      !competition.exact && ["Seed", h("code", {}, seed)],
    commitment !== null && [
      "Commitment",
      h("code", {}, commitment),
      "The SHA-256 of the secret behind the noise, which is published at the close.",
    ],
    secret !== null && ["Secret", h("code", {}, secret)],
  );
}

/**
 * The commands that enter, as [what it does, command].
 * @param {Api.Competition} competition
 * @returns {[Child, string][]}
 */
export function entrySteps({ id, mode, problem }) {
  if (mode === "live") {
    return [
      ["Play an attempt with a reference solver.", `tourney solve planner --competition ${id}`],
      [
        [
          "Or start one for your own code, and ",
          h("a", { href: "#/api?operation=startAttempt" }, "play it over the API"),
          ".",
        ],
        `curl -X POST -H "Authorization: Bearer $TOURNEY_TOKEN" ${serverUrl()}/v1/competitions/${id}/attempts`,
      ],
    ];
  }
  const content =
    mode === "tour"
      ? [
          "It maps each instance to a solution: ",
          h("code", {}, `{"NAME": ${PROBLEMS[problem].example}}`),
        ]
      : "It may be packed.";
  return [
    [["Send your file. ", content], `tourney submit entry.json --competition ${id}`],
    [
      "Or send it with nothing but curl.",
      `curl -H "Authorization: Bearer $TOURNEY_TOKEN" --data-binary @entry.json ${serverUrl()}/v1/competitions/${id}/submissions`,
    ],
  ];
}

/** @param {[Child, string][]} steps */
export function stepList(steps) {
  return h(
    "ul",
    { class: "steps" },
    steps.map(([text, command]) => h("li", {}, h("p", {}, text), copyable(command))),
  );
}

/** @param {Api.Competition} competition */
function howToEnter(competition) {
  const { role, registration } = me();
  return card(
    {
      title: "How to enter",
      actions: instancesButton(competition, "Download the instances", "small"),
    },
    stepList([
      registration === "open" && role !== "team"
        ? [
            "Register a team. Its token is saved for the later commands.",
            `tourney register "Team name" --server ${serverUrl()}`,
          ]
        : [
            "Log in with your team's token, which the organiser hands out.",
            `tourney login ${serverUrl()}`,
          ],
      ["Fetch the instances.", `tourney instances download ${competition.id}`],
      ...entrySteps(competition),
    ]),
  );
}

/** @param {Api.Competition} competition */
function howToVerify(competition) {
  const { id, frozen } = competition;
  return card(
    { title: "Check the results", actions: !frozen && exportButton(competition) },
    frozen
      ? h("p", {}, "The bundle of all entries is published when the organiser lifts the freeze.")
      : stepList([
          [
            "Fetch the bundle of all instances and entries.",
            `tourney export ${id} --server ${serverUrl()}`,
          ],
          ["Compute every score and rank again, with no server.", `tourney verify ${id}.zip`],
        ]),
  );
}

/** @param {Api.Competition} competition */
export function rulesTab(competition) {
  return h(
    "div",
    { class: "columns" },
    card(
      { title: "Rules" },
      competition.description && h("p", { class: "prose" }, competition.description),
      h("p", {}, PROBLEMS[competition.problem].goal),
      rules(competition),
    ),
    competition.state === "closed" ? howToVerify(competition) : howToEnter(competition),
  );
}
