// The fields of a competition's rules, for creating it and for editing it.
import { h } from "../../core/dom.js";
import { MODES, PROBLEMS } from "../../core/problems.js";
import { field, input, select } from "../../ui/forms.js";

/** @import {Values} from "../../ui/forms.js" */

const NUMBERS = ["samples", "seed", "daily_quota", "total_quota", "precision", "attempt_seconds"];
const TIMES = ["opens_at", "closes_at", "frozen_at"];

/** @param {string | null | undefined} time as a datetime-local input holds it */
function localTime(time) {
  if (!time) return "";
  const date = new Date(time);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60e3)
    .toISOString()
    .slice(0, "YYYY-MM-DDTHH:MM".length);
}

/**
 * The request for what differs from `before`. A field that was left alone is not sent, so saving
 * can never move a deadline by its seconds or by a time zone.
 * @param {Values} values
 * @param {Values} before
 */
export function changedRules(values, before = {}) {
  /** @type {(name: string, value: string) => string | number | null} */
  const typed = (name, value) => {
    if (value === "") return null;
    if (TIMES.includes(name)) return new Date(value).toISOString();
    return NUMBERS.includes(name) ? Number(value) : value;
  };
  const changed = Object.entries(values).filter(([name, value]) => value !== (before[name] ?? ""));
  return Object.fromEntries(changed.map(([name, value]) => [name, typed(name, value)]));
}

/**
 * @param {string} legend
 * @param {Child[]} fields
 */
function group(legend, ...fields) {
  return h("fieldset", {}, h("legend", {}, legend), h("div", { class: "fields" }, fields));
}

/** What can never change, and the noise, which only rescoring can. */
export function foundingFields() {
  const problem = select(
    "problem",
    Object.entries(PROBLEMS).map(([name, { title }]) => [name, title]),
    null,
    adapt,
  );
  const mode = select(
    "mode",
    Object.entries(MODES).map(([name, { title }]) => [name, title]),
    null,
    adapt,
  );
  const samples = input("samples", { type: "number", min: 1 });
  const seed = input("seed", {
    type: "number",
    min: 0,
    max: Number.MAX_SAFE_INTEGER,
    placeholder: "Picked at random",
  });
  function adapt() {
    const noisy = Boolean(PROBLEMS[/** @type {Api.ProblemName} */ (problem.value)].stochastic);
    for (const option of mode.options) option.disabled = !noisy && option.value !== "tour";
    if (!noisy) mode.value = "tour";
    samples.disabled = !noisy;
    samples.placeholder = mode.value === "tour" ? "None: score exactly" : "100";
    seed.disabled = !noisy || mode.value === "live";
  }
  adapt();
  return group(
    "Problem and scoring",
    field(
      "Id",
      input("id", { required: true, maxlength: 64 }),
      "For addresses and commands: letters, digits, dots and hyphens.",
    ),
    field("Problem", problem),
    field("Mode", mode),
    field("Samples", samples, "Runs or episodes for each instance."),
    field("Seed", seed),
  );
}

/** @param {Partial<Api.Competition>} rules */
export function editableFields(rules) {
  /** @type {(name: "opens_at" | "closes_at" | "frozen_at") => HTMLElement} */
  const time = (name) =>
    input(name, { type: "datetime-local", max: "9999-01-01T00:00", value: localTime(rules[name]) });
  /** @type {(name: "daily_quota" | "total_quota" | "attempt_seconds", placeholder: string) => HTMLElement} */
  const limit = (name, placeholder) =>
    input(name, { type: "number", min: 1, value: rules[name], placeholder });
  return [
    group(
      "Presentation",
      field("Title", input("title", { value: rules.title })),
      field(
        "Event",
        input("event", { value: rules.event }),
        "Competitions of one event are listed together.",
      ),
    ),
    field("Description", h("textarea", { name: "description", rows: 3 }, rules.description)),
    group(
      `Dates, in your time zone (${Intl.DateTimeFormat().resolvedOptions().timeZone})`,
      field("Opens", time("opens_at"), "Empty: at once."),
      field("Freezes", time("frozen_at"), "Later results are hidden from other teams."),
      field("Closes", time("closes_at"), "Empty: never."),
    ),
    group(
      "Entries",
      field("Daily quota", limit("daily_quota", "No limit")),
      field("Total quota", limit("total_quota", "No limit")),
      field(
        "Which entry counts",
        select(
          "counts",
          [
            ["", "The mode's default"],
            ["best", "The best"],
            ["last", "The last"],
          ],
          rules.counts,
        ),
      ),
      field(
        "Decimals ranked",
        input("precision", {
          type: "number",
          min: 0,
          max: 12,
          value: rules.precision,
          placeholder: "5",
        }),
      ),
      rules.mode === "live" && field("Seconds an attempt", limit("attempt_seconds", "7200")),
    ),
  ];
}
