// A page's address is the fragment, as in #/playground?seed=3. The server thus needs no route for
// each page, and the pages work below any prefix that a proxy gives them.

/** @typedef {Record<string, string | number | boolean | null | undefined>} Query */

/**
 * A template tag that escapes each value as one segment of a path.
 * @param {TemplateStringsArray} texts
 * @param {(string | number)[]} values
 */
export function path(texts, ...values) {
  return String.raw({ raw: texts }, ...values.map(encodeURIComponent));
}

/**
 * Adds the parameters that have a value.
 * @param {string} base
 * @param {Query} query
 */
export function withQuery(base, query) {
  const given = Object.entries(query).filter(([, value]) => value || value === 0);
  const text = String(new URLSearchParams(given.map(([name, value]) => [name, String(value)])));
  return text ? `${base}?${text}` : base;
}

export function currentAddress() {
  const [place, ...rest] = location.hash.slice(1).split("?");
  return { path: place || "/", query: new URLSearchParams(rest.join("?")) };
}

/**
 * Records a change of the current page's state in the address, without rendering it again.
 * @param {Query} changes
 */
export function remember(changes) {
  const address = currentAddress();
  const query = { ...Object.fromEntries(address.query), ...changes };
  history.replaceState(null, "", withQuery(`#${address.path}`, query));
}

/** Renders the current page afresh. */
export function refresh() {
  dispatchEvent(new HashChangeEvent("hashchange"));
}

/** @param {string} address */
export function go(address) {
  if (address === location.hash) refresh();
  else location.hash = address;
}

/** The address to give to the tourney command. */
export function serverUrl() {
  return new URL(".", location.href).href.replace(/\/$/, "");
}
