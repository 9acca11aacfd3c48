// The shell: shows the page that the address names.
import { currentAddress, refresh } from "./core/address.js";
import { byId, fill, h, refill } from "./core/dom.js";
import { identify, me, signOut } from "./core/session.js";
import { startTheme } from "./core/theme.js";
import { failure } from "./ui/feedback.js";
import { button } from "./ui/forms.js";

/** @typedef {{render: (visit: Visit) => Promise<Child>}} Page */

/** @type {[path: RegExp, section: string, load: () => Promise<Page>][]} */
const PAGES = [
  [/^\/$/, "competitions", () => import("./pages/competitions.js")],
  [
    /^\/competitions\/([^/]+)(?:\/(\w+))?$/,
    "competitions",
    () => import("./pages/competition/page.js"),
  ],
  [/^\/submissions\/(\d+)$/, "competitions", () => import("./pages/submission/page.js")],
  [/^\/compare$/, "competitions", () => import("./pages/submission/compare.js")],
  [/^\/playground$/, "playground", () => import("./pages/playground/page.js")],
  [/^\/team$/, "team", () => import("./pages/team/page.js")],
  [
    /^\/organiser(?:\/(\w+)(?:\/([^/]+))?)?$/,
    "organiser",
    () => import("./pages/organiser/page.js"),
  ],
  [/^\/api$/, "api", () => import("./pages/reference/page.js")],
];

const main = byId("page");
let leaving = new AbortController();
/** @type {string | undefined} */
let shownPath;

/** @param {AbortSignal} signal */
async function renderPage(signal) {
  const { path, query } = currentAddress();
  const row = PAGES.find(([pattern]) => pattern.test(path));
  if (!row) throw new Error(`There is no page ${path}`);
  const [pattern, section, load] = row;
  for (const link of document.querySelectorAll("[data-section]")) {
    link.ariaCurrent = link.getAttribute("data-section") === section ? "page" : null;
  }
  const [page] = await Promise.all([load(), identify()]);
  const params = (pattern.exec(path) ?? []).slice(1).map((part) => decodeURIComponent(part ?? ""));
  return page.render({ params, query, signal });
}

/** @param {unknown} error */
function errorPage(error) {
  return h(
    "div",
    { class: "stack narrow" },
    h("h1", {}, "This page cannot be shown"),
    failure(error),
    h(
      "div",
      { class: "row" },
      button("Try again", refresh),
      h("a", { href: "#/" }, "See the competitions"),
    ),
  );
}

function showAccount() {
  const { role, team } = me();
  fill(
    byId("account"),
    role !== "nobody" && [
      h("bdi", {}, team?.name ?? "Organiser"),
      button("Sign out", signOut, "quiet small"),
    ],
  );
}

// The old page stays until the new one is ready, so nothing flashes in between.
async function show() {
  leaving.abort();
  leaving = new AbortController();
  const { signal } = leaving;
  main.ariaBusy = "true";
  const content = await renderPage(signal).catch(errorPage);
  if (signal.aborted) return;
  refill(main, content);
  main.ariaBusy = null;
  showAccount();
  document.title = `${main.querySelector("h1")?.textContent} · Tourney`;
  const { path } = currentAddress();
  if (shownPath && path !== shownPath) {
    main.focus({ preventScroll: true });
    scrollTo(0, 0);
  }
  shownPath = path;
}

startTheme(byId("theme"));
byId("skip").addEventListener("click", () => main.focus());
addEventListener("hashchange", show);
show();
