// A team's own page: registering, signing in, entering, and what it has entered.
import { go, path, refresh, withQuery } from "../../core/address.js";
import { call, get } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { me, signIn } from "../../core/session.js";
import { load, save } from "../../core/storage.js";
import { showToken } from "../../ui/copy.js";
import { emptyState, notice } from "../../ui/feedback.js";
import { ask, button, field, form, input, linkButton, select } from "../../ui/forms.js";
import { card, pageHead, teamName } from "../../ui/parts.js";
import { signInForm } from "../../ui/sign-in.js";
import { addressOf, stateBadges } from "../competition/common.js";
import { entering } from "./entering.js";

/** @param {{name: string, token: string}} team as the server has just issued it */
async function adopt(team) {
  showToken(team); // first, because it can never be shown again
  await signIn(team.token);
  refresh();
}

function welcome() {
  const { role, registration } = me();
  const register = form(
    {
      submit: "Register",
      action: async ({ name }) => adopt(await call("POST", "/teams", { name })),
    },
    field("Team name", input("name", { required: true })),
  );
  return [
    pageHead({
      title: "Team",
      below: "A team is a name and a token. There is no account to set up.",
    }),
    role === "organiser" &&
      notice(
        "info",
        "You are signed in as the organiser, who cannot enter. Sign in as a team to submit.",
      ),
    h(
      "div",
      { class: "columns even" },
      card(
        { title: "Sign in", note: "The token is kept in this browser until you sign out." },
        signInForm("Team token"),
      ),
      registration === "open"
        ? card(
            { title: "Register a team", note: "The name appears on the leaderboards." },
            register,
          )
        : card(
            { title: "Register a team" },
            emptyState("Registration is by invitation", "Ask the organiser for a token."),
          ),
    ),
  ];
}

/** @param {Api.Team} team */
function replaceToken({ id }) {
  ask(
    {
      title: "Replace the token?",
      submit: "Replace it",
      kind: "danger",
      action: async () => adopt(await call("POST", path`/teams/${id}/token`)),
    },
    h("p", {}, "The old one stops working at once, for your teammates and scripts too."),
  );
}

/**
 * The competition that was last looked at here, or else one that is open.
 * @param {Api.Competition[]} competitions
 */
function likeliest(competitions) {
  const last = load("localStorage", "competition");
  return (
    competitions.find(({ id }) => id === last) ??
    competitions.find(({ state }) => state === "open") ??
    competitions.at(0)
  );
}

/** @param {Visit} visit */
export async function render({ query, signal }) {
  const { team } = me();
  if (!team) return welcome();
  /** @type {{competitions: Api.Competition[]}} */
  const { competitions } = await get("/competitions", signal);
  const wanted = query.get("competition");
  const competition = wanted
    ? competitions.find((each) => each.id === wanted)
    : likeliest(competitions);
  if (competition) save("localStorage", "competition", competition.id);
  /** @type {[string, string][]} */
  const options = competitions.map(({ id, event, title }) => [
    id,
    event ? `${event}: ${title}` : title,
  ]);
  const picker = select(
    "competition",
    competition ? options : [["", "Choose one"], ...options],
    competition?.id,
    (id) => go(withQuery("#/team", { competition: id })),
  );
  return [
    pageHead({
      above: "Team",
      title: teamName(team.name),
      actions: button("Replace the token", () => replaceToken(team)),
    }),
    team.disqualified &&
      notice(
        "warn",
        h("strong", {}, "This team is disqualified"),
        team.reason && h("p", {}, team.reason),
      ),
    h(
      "div",
      { class: "toolbar" },
      field("Competition", picker),
      competition &&
        h(
          "div",
          { class: "row" },
          linkButton("Leaderboard", addressOf(competition.id)),
          linkButton("Rules", addressOf(competition.id, "rules")),
          stateBadges(competition),
        ),
    ),
    competition
      ? await entering(competition, team, signal)
      : emptyState(wanted ? `There is no competition ${wanted}` : "There are no competitions yet"),
  ];
}
