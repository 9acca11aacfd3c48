// A table that sorts, searches and pages. Only one page of rows is ever in the document, which is
// what keeps a thousand of them smooth.
import { fill, h, refill } from "../core/dom.js";
import { number } from "../core/format.js";
import { emptyState } from "./feedback.js";
import { button } from "./forms.js";

/**
 * @template Row
 * @typedef {object} Column
 * @property {string} title
 * @property {(row: Row) => Child} cell
 * @property {(row: Row) => number | string | null} [sort] the key, where the column can be sorted
 * @property {string} [kind] classes of styles/tables.css
 * @property {string} [hint]
 */

/**
 * @template Row
 * @typedef {object} TableOptions
 * @property {string} label
 * @property {(Column<Row> | false)[]} columns
 * @property {Row[]} rows
 * @property {Child} [empty] shown in place of a table with no rows
 * @property {{label: string, text: (row: Row) => string}} [search]
 * @property {(row: Row) => string} [rowClass]
 * @property {number} [pageSize]
 */

const SEARCH_FROM_ROWS = 12;
const collator = new Intl.Collator(undefined, { numeric: true });

/** @template Row */
export class Table {
  #options;
  #page = 0;
  /** @type {{title: string, direction: 1 | -1} | null} */
  #order = null;
  #search = h("input", { type: "search", oninput: () => this.#turnTo(0) });
  #content = h("div");
  #pager = h("div", { class: "pager" });
  element = h("div", { class: "table" }, this.#search, this.#content, this.#pager);

  /** @param {TableOptions<Row>} options */
  constructor(options) {
    this.#options = options;
    this.#search.placeholder = this.#search.ariaLabel = options.search?.label ?? "";
    this.#draw();
  }

  /**
   * Keeps the page, the order, the search and the focus.
   * @param {Partial<TableOptions<Row>>} changes
   */
  update(changes = {}) {
    this.#options = { ...this.#options, ...changes };
    this.#draw();
  }

  /** @param {(row: Row) => boolean} wanted the row whose page to turn to */
  reveal(wanted) {
    this.#search.value = "";
    this.#turnTo(Math.floor(Math.max(0, this.#matches().findIndex(wanted)) / this.#pageSize));
  }

  get #pageSize() {
    return this.#options.pageSize ?? 50;
  }

  get #columns() {
    return this.#options.columns.filter((column) => column !== false);
  }

  /** @param {number} page */
  #turnTo(page) {
    this.#page = page;
    this.#draw();
  }

  #matches() {
    const { rows, search } = this.#options;
    const wanted = this.#search.value.trim().toLowerCase();
    const found = rows.filter((row) => !search || search.text(row).toLowerCase().includes(wanted));
    const { title, direction = 1 } = this.#order ?? {};
    const key = this.#columns.find((column) => column.title === title)?.sort;
    if (!key) return found;
    return found.sort((first, second) => {
      const [a, b] = [key(first), key(second)];
      if (a === null || b === null) return Number(a === null) - Number(b === null);
      return direction * (typeof a === "string" ? collator.compare(a, String(b)) : a - Number(b));
    });
  }

  /** @param {Column<Row>} column */
  #heading({ title, sort, kind, hint }) {
    const direction = this.#order?.title === title ? this.#order.direction : 0;
    const toggle = () => {
      this.#order = { title, direction: direction === 1 ? -1 : 1 };
      this.#turnTo(0);
    };
    const sorted = direction !== 0 && (direction > 0 ? "ascending" : "descending");
    return h(
      "th",
      { scope: "col", class: kind, title: hint, "aria-sort": sorted },
      sort ? button(title, toggle, "plain") : h("span", {}, title),
    );
  }

  /** @param {Row[]} rows */
  #grid(rows) {
    const { label, rowClass } = this.#options;
    const columns = this.#columns;
    const line = (/** @type {Row} */ row) =>
      h(
        "tr",
        { class: rowClass?.(row) },
        columns.map(({ cell, kind }) => h("td", { class: kind }, cell(row))),
      );
    return h(
      "table",
      { "aria-label": label },
      h(
        "thead",
        {},
        h(
          "tr",
          {},
          columns.map((column) => this.#heading(column)),
        ),
      ),
      h("tbody", {}, rows.map(line)),
    );
  }

  #draw() {
    const { rows, search, empty } = this.#options;
    const matches = this.#matches();
    const pages = Math.ceil(matches.length / this.#pageSize);
    this.#page = Math.max(0, Math.min(this.#page, pages - 1));
    const first = this.#page * this.#pageSize;
    const shown = matches.slice(first, first + this.#pageSize);
    this.#search.hidden = !search || (rows.length < SEARCH_FROM_ROWS && !this.#search.value);
    if (shown.length) refill(this.#content, this.#grid(shown));
    else
      fill(
        this.#content,
        rows.length ? emptyState("Nothing matches", "Try a shorter search.") : empty,
      );

    /** @type {(label: string, page: number) => Child} */
    const turn = (label, page) =>
      button(label, () => this.#turnTo(page), "small", {
        "aria-disabled": String(page < 0 || page >= pages),
      });
    refill(
      this.#pager,
      pages > 1 && [
        h(
          "span",
          {},
          `${number(first + 1)}–${number(first + shown.length)} of ${number(matches.length)}`,
        ),
        turn("Previous", this.#page - 1),
        turn("Next", this.#page + 1),
      ],
    );
  }
}

/**
 * A table whose rows the server gives newest first, a batch at a time.
 * @template {{id: number}} Row
 * @param {Omit<TableOptions<Row>, "rows">} options
 * @param {(query: {limit: number, before?: number}) => Promise<Row[]>} fetchRows
 */
export async function olderOnRequest(options, fetchRows) {
  const limit = 500;
  const rows = await fetchRows({ limit });
  const table = new Table({ pageSize: 25, ...options, rows });
  const more = button("Load older ones", async () => {
    const older = await fetchRows({ limit, before: rows.at(-1)?.id });
    rows.push(...older);
    table.update();
    if (older.length < limit) more.remove();
  });
  return [table.element, rows.length === limit && h("div", { class: "row" }, more)];
}
