// Buttons, fields, forms and dialogs. Each shows that it is busy, and why it failed.
import { fill, h } from "../core/dom.js";
import { failure, messageOf, toast } from "./feedback.js";

/** @typedef {import("../core/dom.js").Attributes} Attributes */
/** @typedef {Record<string, string>} Values the named controls of a form, trimmed */

/**
 * Runs `action` unless the last one is still running. Disabling the control would cost it the focus.
 * @param {HTMLElement} control
 * @param {() => unknown} action
 * @param {(error: unknown) => void} report
 */
async function whileBusy(control, action, report) {
  if (control.ariaBusy) return;
  control.ariaBusy = "true";
  try {
    await action();
  } catch (error) {
    report(error);
  } finally {
    control.ariaBusy = null;
  }
}

/**
 * @param {Child} label
 * @param {() => unknown} action
 * @param {string} kind classes of styles/controls.css
 * @param {Attributes} attributes
 */
export function button(label, action, kind = "", attributes = {}) {
  const element = h("button", { type: "button", class: kind, ...attributes }, label);
  const report = (/** @type {unknown} */ error) => toast(messageOf(error), "bad");
  element.addEventListener("click", () => whileBusy(element, action, report));
  return element;
}

/**
 * @param {string} label
 * @param {string} href
 */
export function linkButton(label, href, kind = "") {
  return h("a", { class: `button ${kind}`, href }, label);
}

let fieldCount = 0;

/**
 * @param {string} label
 * @param {HTMLElement} control
 * @param {string} [hint]
 */
export function field(label, control, hint) {
  const id = `field-${++fieldCount}`;
  control.id = id;
  if (hint) control.setAttribute("aria-describedby", `${id}-hint`);
  return h(
    "div",
    { class: "field" },
    h("label", { for: id }, label),
    control,
    hint && h("small", { id: `${id}-hint` }, hint),
  );
}

/**
 * @param {string} name
 * @param {Attributes} attributes
 */
export function input(name, attributes = {}) {
  return h("input", { name, autocomplete: "off", spellcheck: "false", ...attributes });
}

/**
 * @param {string} name
 * @param {[value: string, label: string][]} options
 * @param {string | null} [chosen]
 * @param {(value: string) => void} [onChange]
 */
export function select(name, options, chosen, onChange) {
  const element = h(
    "select",
    { name },
    options.map(([value, label]) => h("option", { value, selected: value === chosen }, label)),
  );
  element.addEventListener("change", () => onChange?.(element.value));
  return element;
}

/**
 * @param {HTMLFormElement} element
 * @returns {Values}
 */
export function valuesOf(element) {
  return Object.fromEntries(
    [...new FormData(element)].map(([name, value]) => [name, String(value).trim()]),
  );
}

/**
 * @typedef {object} FormOptions
 * @property {string} submit the button's label
 * @property {(values: Values) => unknown} action
 * @property {string} [kind] the button's class
 * @property {boolean} [inline] puts the button beside the fields
 * @property {Child} [beside] more buttons
 */

/**
 * A form that keeps what was typed when its action fails, and says why.
 * @param {FormOptions} options
 * @param {Child[]} fields
 */
export function form({ submit, action, kind = "primary", inline, beside }, ...fields) {
  const trigger = h("button", { class: kind }, submit);
  const outcome = h("div", { class: "outcome" });
  const element = h(
    "form",
    { class: inline ? "inline" : "stack" },
    fields,
    h("div", { class: "row" }, trigger, beside),
    outcome,
  );
  element.addEventListener("submit", (event) => {
    event.preventDefault();
    fill(outcome);
    whileBusy(
      trigger,
      () => action(valuesOf(element)),
      (error) => fill(outcome, failure(error)),
    );
  });
  return element;
}

/**
 * A modal form, which closes once its action succeeds.
 * @param {{title: Child, cancel?: false} & FormOptions} options
 * @param {Child[]} content
 */
export function ask({ title, cancel, action, ...options }, ...content) {
  const id = `dialog-${++fieldCount}`;
  const dialog = h("dialog", { "aria-labelledby": id });
  dialog.addEventListener("close", () => dialog.remove());
  const close = () => dialog.close();
  const act = async (/** @type {Values} */ values) => {
    await action(values);
    close();
  };
  const beside = cancel ?? button("Cancel", close);
  fill(dialog, h("h2", { id }, title), form({ ...options, action: act, beside }, content));
  document.body.append(dialog);
  dialog.showModal();
}
