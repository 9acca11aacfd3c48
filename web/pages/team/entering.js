// A team in one competition: its standing and quota, the way to enter, and its history.
import { path, refresh, withQuery } from "../../core/address.js";
import { call, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { count, fromNow, instant, margin, number } from "../../core/format.js";
import { PROBLEMS } from "../../core/problems.js";
import { isMine } from "../../core/session.js";
import { dropzone } from "../../ui/dropzone.js";
import { emptyState, notice, Region } from "../../ui/feedback.js";
import { ask, button, field, select } from "../../ui/forms.js";
import { card, tiles } from "../../ui/parts.js";
import { submissionLink } from "../competition/common.js";
import { fetchMembers } from "../competition/instances.js";
import { entrySteps, stepList } from "../competition/rules.js";
import { submissionTable } from "../competition/submissions.js";

/**
 * @param {Api.Competition} competition
 * @param {AbortSignal} signal
 */
async function standing({ id, precision, counts }, signal) {
  /** @type {[Api.Quota, Api.Leaderboard]} */
  const [quota, { entries, frozen }] = await Promise.all([
    get(path`/competitions/${id}/quota`, signal),
    get(path`/competitions/${id}/leaderboard`, signal),
  ]);
  const mine = entries.find(isMine);
  const left = (/** @type {number | null} */ amount, /** @type {number | null} */ limit) =>
    limit === null ? "No limit" : `${number(amount)} of ${number(limit)}`;
  return tiles(
    [
      "Your rank",
      mine ? `${number(mine.rank)} of ${number(entries.length)}` : "None yet",
      frozen ? "On the frozen board" : "On the leaderboard",
    ],
    [
      "Your score",
      mine ? number(mine.score, precision) : "None yet",
      `Your ${counts} entry counts`,
    ],
    [
      "Entries left today",
      left(quota.daily_left, quota.daily_quota),
      quota.daily_quota
        ? `Resets ${instant(quota.resets_at)}`
        : `${number(quota.daily_used)} sent today`,
    ],
    [
      "Entries left in all",
      left(quota.total_left, quota.total_quota),
      `${number(quota.total_used)} sent`,
    ],
  );
}

/**
 * @param {Api.Competition} competition
 * @param {Api.Submission} submission
 */
function receipt({ precision, instance_count }, { id, score, stderr, covered }) {
  return notice(
    "good",
    h("strong", {}, `Accepted, with a score of ${number(score, precision)} ${margin(stderr)}`),
    h(
      "p",
      {},
      covered < instance_count &&
        `It covers ${number(covered)} of ${count(instance_count, "instance")}. `,
      submissionLink(id, "See why it scores that"),
    ),
  );
}

/**
 * @param {Api.Competition} competition
 * @param {() => void} onEntered
 * @param {AbortSignal} signal
 */
async function fileEntry(competition, onEntered, signal) {
  const { id, mode, problem } = competition;
  const members =
    mode === "tour" && competition.instance_count > 1 ? await fetchMembers(id, signal) : [];
  const instance = select("instance", [
    ["", "Solutions by instance name"],
    ...members.map(
      ({ name }) => /** @type {[string, string]} */ ([name, `One solution, for ${name}`]),
    ),
  ]);
  const dryRun = h("input", { type: "checkbox" });
  const solutions = `A solution such as ${PROBLEMS[problem].example}, a JSON object of them by instance name, or an archive.`;
  return [
    members.length > 0 && field("The file holds", instance),
    h("label", { class: "row" }, dryRun, "Only check the file: no score, and no quota used"),
    dropzone({
      prompt: "Drop your file here",
      hint: mode === "tour" ? solutions : "A Track 2 file, plain or packed.",
      route: () =>
        withQuery(path`/competitions/${id}/submissions`, {
          instance: instance.value,
          dry_run: dryRun.checked,
        }),
      async accepted(reply) {
        if (reply.dry_run)
          return notice(
            "info",
            `The file is valid, and covers ${count(reply.covered, "instance")}. It was not entered.`,
          );
        onEntered();
        return receipt(competition, reply);
      },
    }),
  ];
}

/** @param {Api.Attempt} attempt */
function openAttempt({ id, expires_at }) {
  const finish = () =>
    ask(
      {
        title: "Finish the attempt?",
        submit: "Finish it",
        action: () => call("POST", path`/attempts/${id}/finish`).then(refresh),
      },
      h("p", {}, "Unfinished episodes go straight to the depot, and unopened instances count 0."),
    );
  return notice(
    "info",
    h(
      "p",
      {},
      `An attempt is open, and expires ${fromNow(expires_at)}. `,
      button("Finish it now", finish, "plain link"),
    ),
  );
}

/**
 * @param {Api.Competition} competition
 * @param {() => void} onEntered
 * @param {AbortSignal} signal
 */
async function wayToEnter(competition, onEntered, signal) {
  const { id, state, mode, opens_at, closes_at } = competition;
  if (state === "upcoming")
    return emptyState("Not open yet", `It opens ${instant(opens_at ?? "")}.`);
  if (state === "closed")
    return emptyState("Closed", `The deadline was ${instant(closes_at ?? "")}.`);
  if (mode !== "live") return fileEntry(competition, onEntered, signal);
  /** @type {{attempts: Api.Attempt[]}} */
  const { attempts } = await get(path`/competitions/${id}/attempts`, signal);
  return [
    attempts.filter((attempt) => attempt.state === "open").map(openAttempt),
    stepList(entrySteps(competition)),
  ];
}

/**
 * @param {Api.Competition} competition
 * @param {Api.Team} team
 * @param {AbortSignal} signal
 */
export async function entering(competition, team, signal) {
  const [summary, history] = [new Region(signal), new Region(signal)];
  function update() {
    summary.load((loading) => standing(competition, loading));
    history.load(() => submissionTable(competition, { team: team.id }));
  }
  update();
  return [
    summary.element,
    h(
      "div",
      { class: "columns" },
      card({ title: "Enter" }, await wayToEnter(competition, update, signal)),
      card({ title: "Your submissions" }, history.element),
    ),
  ];
}
