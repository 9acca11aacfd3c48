// Loading, empty and error states.
import { byId, fill, h, refill } from "../core/dom.js";

const TOAST_MS = 5000;

/**
 * @param {"info" | "good" | "warn" | "bad"} tone
 * @param {Child[]} content
 */
export function notice(tone, ...content) {
  return h("div", { class: `notice ${tone}`, role: tone === "bad" && "alert" }, content);
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {unknown} error */
export function failure(error) {
  return notice("bad", messageOf(error));
}

/**
 * @param {string} title
 * @param {Child[]} advice
 */
export function emptyState(title, ...advice) {
  return h("div", { class: "empty" }, h("strong", {}, title), h("p", {}, advice));
}

/**
 * @param {string} text
 * @param {"good" | "bad"} tone
 */
export function toast(text, tone = "good") {
  const element = h("div", { class: `notice ${tone}` }, text);
  byId("toasts").append(element);
  setTimeout(() => element.remove(), tone === "bad" ? 3 * TOAST_MS : TOAST_MS);
}

/** A part of a page that loads by itself. Only the latest load is ever shown. */
export class Region {
  element = h("div", { class: "region stack" });
  #loading = new AbortController();
  #lifetime;

  /** @param {AbortSignal} lifetime */
  constructor(lifetime) {
    this.#lifetime = lifetime;
    fill(this.element, h("p", { class: "empty" }, "Loading…"));
  }

  /** @param {(signal: AbortSignal) => Promise<Child>} produce */
  load(produce) {
    this.#loading.abort();
    this.#loading = new AbortController();
    const signal = AbortSignal.any([this.#lifetime, this.#loading.signal]);
    this.element.ariaBusy = "true";
    produce(signal)
      .catch(failure)
      .then((content) => {
        if (signal.aborted) return;
        refill(this.element, content);
        this.element.ariaBusy = null;
      });
    return this.element;
  }
}
