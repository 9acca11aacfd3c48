// Web storage, which a browser may refuse altogether. The pages then just forget on reload.

/** @typedef {"localStorage" | "sessionStorage"} Store */

const PREFIX = "tourney.v1.";

/**
 * @param {Store} store
 * @param {string} key
 */
export function load(store, key) {
  try {
    return window[store].getItem(PREFIX + key);
  } catch {
    return null;
  }
}

/**
 * @param {Store} store
 * @param {string} key
 * @param {string | null} value or null to remove it
 */
export function save(store, key, value) {
  try {
    if (value === null) window[store].removeItem(PREFIX + key);
    else window[store].setItem(PREFIX + key, value);
  } catch {
    // Nothing depends on it being kept.
  }
}
