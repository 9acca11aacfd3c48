// JSON Schema as nested lists of fields.
import { h } from "../../core/dom.js";

/**
 * Text in which `backticks` mark code.
 * @param {string | undefined} text
 */
export function prose(text = "") {
  return text.split("`").map((part, index) => (index % 2 ? h("code", {}, part) : part));
}

/** Describes the schemas of one document. */
export class Schemas {
  #document;

  /** @param {OpenApi.Document} document */
  constructor(document) {
    this.#document = document;
  }

  /**
   * Follows a reference, if the object is one.
   * @template {{$ref?: string}} Part
   * @param {Part} part
   * @returns {Part}
   */
  resolve({ $ref, ...own }) {
    const keys = $ref?.split("/").slice(1) ?? [];
    const target = keys.reduce((parent, key) => parent[key], /** @type {any} */ (this.#document));
    return { ...($ref && target), ...own };
  }

  /**
   * Resolves a schema, and merges its `allOf`.
   * @param {OpenApi.Schema} written
   * @returns {OpenApi.Schema}
   */
  #flatten(written) {
    const { allOf = [], ...schema } = this.resolve(written);
    return allOf
      .map((part) => this.#flatten(part))
      .reduce(
        (whole, part) => ({
          ...part,
          ...whole,
          properties: { ...whole.properties, ...part.properties },
          required: [...(whole.required ?? []), ...(part.required ?? [])],
        }),
        schema,
      );
  }

  /**
   * @param {OpenApi.Schema} written
   * @returns {string}
   */
  #typeOf(written) {
    const schema = this.#flatten(written);
    const item = schema.items && this.#typeOf(schema.items);
    const array = item?.includes(" | ") ? `(${item})[]` : `${item ?? "any"}[]`;
    const choices =
      schema.enum?.map((value) => JSON.stringify(value)) ??
      schema.oneOf?.map((choice) => this.#typeOf(choice)) ??
      [schema.type ?? "object"].flat().map((type) => (type === "array" ? array : type));
    return [...new Set(choices)].join(" | ");
  }

  /**
   * The fields of an object, of an array's items, or of each alternative.
   * @param {OpenApi.Schema} written
   * @returns {HTMLElement[]}
   */
  fields(written) {
    const { items, oneOf, properties, required } = this.#flatten(written);
    if (items) return this.fields(items);
    if (oneOf) {
      const choices = oneOf
        .map((choice) => this.fields(choice))
        .filter((choice) => choice.length > 0);
      return choices.flatMap((choice, index) =>
        index ? [h("p", { class: "note" }, "or"), ...choice] : choice,
      );
    }
    const rows = Object.entries(properties ?? {}).map(([name, schema]) =>
      this.field(name, schema, Boolean(required?.includes(name))),
    );
    return rows.length ? [h("ul", { class: "schema" }, rows)] : [];
  }

  /**
   * @param {string} name
   * @param {OpenApi.Schema} written
   * @param {boolean} required
   */
  field(name, written, required) {
    const schema = this.#flatten(written);
    const inner = this.fields(written);
    return h(
      "li",
      {},
      h(
        "div",
        {},
        h("code", { class: "field-name" }, name),
        required && h("span", { class: "required" }, "required"),
      ),
      h(
        "div",
        {},
        h(
          "code",
          { class: "type" },
          this.#typeOf(written),
          schema.default !== undefined && ` = ${JSON.stringify(schema.default)}`,
        ),
        schema.description && h("p", {}, prose(schema.description)),
      ),
      inner.length > 0 && h("details", {}, h("summary", {}, "Its fields"), inner),
    );
  }
}
