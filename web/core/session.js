// Who is reading. A team's token is kept in the browser; the organiser's only while its tab is open.
import { refresh } from "./address.js";
import { ownerOf, Refusal, useToken } from "./api.js";
import { load, save } from "./storage.js";

let token = load("sessionStorage", "token") ?? load("localStorage", "token");

/** @type {Api.Me} */
let identity = { role: "nobody", team: null, registration: "invited" };

export function me() {
  return identity;
}

/**
 * @param {string | null} value
 * @param {Api.Me["role"]} role whose it is
 */
function keep(value, role) {
  token = value;
  useToken(value);
  save(role === "organiser" ? "sessionStorage" : "localStorage", "token", value);
  if (role !== "organiser") save("sessionStorage", "token", null);
}

/** Brings `me` up to date. A token that has been replaced is dropped. */
export async function identify() {
  useToken(token);
  try {
    identity = await ownerOf(token);
  } catch (error) {
    if (!(error instanceof Refusal && error.status === 401)) throw error;
    forget();
    identity = await ownerOf(null);
  }
}

/** @param {string} candidate */
export async function signIn(candidate) {
  if (!/^[ -~]+$/.test(candidate))
    throw new Error("That is not a token: it has characters that no token has.");
  identity = await ownerOf(candidate);
  keep(candidate, identity.role);
}

function forget() {
  // Another tab may have signed in since, and its token stays.
  if (load("localStorage", "token") === token) save("localStorage", "token", null);
  save("sessionStorage", "token", null);
  token = null;
  useToken(null);
}

export function signOut() {
  forget();
  refresh();
}

/** @param {{team_id: number}} owned */
export function isMine(owned) {
  return identity.team?.id === owned.team_id;
}

/**
 * The server enforces this and the next. The pages only avoid offering what it would refuse.
 * @param {Api.Competition} competition
 * @param {Api.SubmissionSummary} submission
 */
export function seesSolutions(competition, submission) {
  return identity.role === "organiser" || competition.state === "closed" || isMine(submission);
}

/** @param {Api.Competition} competition */
export function seesInstances(competition) {
  return identity.role === "organiser" || competition.state !== "upcoming";
}
