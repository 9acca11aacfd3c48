// The API reference, rendered from the server's own OpenAPI document.
import { remember, serverUrl } from "../../core/address.js";
import { get } from "../../core/api.js";
import { fill, h } from "../../core/dom.js";
import { copyable } from "../../ui/copy.js";
import { emptyState } from "../../ui/feedback.js";
import { button, linkButton } from "../../ui/forms.js";
import { badge, pageHead } from "../../ui/parts.js";
import { prose, Schemas } from "./schema.js";

/** @typedef {{method: string, route: string, parameters: OpenApi.Parameter[]}} Placement */
/** @typedef {OpenApi.Operation & Placement} Endpoint */

/** @type {Record<string, string | undefined>} */
const ACCESS = { token: "Any token", team: "Team", organiser: "Organiser" };

/**
 * @param {OpenApi.Document} document
 * @param {Schemas} schemas
 * @returns {Endpoint[]}
 */
function endpointsOf({ paths }, schemas) {
  return Object.entries(paths).flatMap(([route, { parameters: shared = [], ...methods }]) =>
    Object.entries(methods).map(([method, operation]) => ({
      ...operation,
      route,
      method: method.toUpperCase(),
      parameters: [...shared, ...(operation.parameters ?? [])].map((each) => schemas.resolve(each)),
    })),
  );
}

/** @param {Endpoint} endpoint */
function curlFor({ method, route, parameters, requestBody, "x-access": access }) {
  const query = parameters
    .filter((each) => each.in === "query" && each.required)
    .map(({ name }) => `${name}=${name.toUpperCase()}`);
  const url =
    serverUrl() +
    route.replace(/\{(\w+)\}/g, (_, name) => name.toUpperCase()) +
    (query.length ? `?${query.join("&")}` : "");
  return [
    "curl",
    method !== "GET" && `-X ${method}`,
    `'${url}'`,
    access !== "anyone" && `-H "Authorization: Bearer $TOURNEY_TOKEN"`,
    requestBody &&
      `--data-binary @${requestBody.content?.["application/json"] ? "request.json" : "FILE"}`,
  ]
    .filter(Boolean)
    .join(" ");
}

/**
 * @param {Endpoint} endpoint
 * @param {Schemas} schemas
 */
function describe(endpoint, schemas) {
  const { description, parameters, requestBody, responses } = endpoint;
  /** @type {(title: string, body: OpenApi.Body) => Child} */
  const section = (title, { content = {} }) => [
    h("h3", {}, title, h("span", { class: "note" }, Object.keys(content).join(", "))),
    Object.values(content).map(({ schema }) => schema && schemas.fields(schema)),
  ];
  const reply = (/** @type {[string, OpenApi.Body]} */ [status, written]) => {
    const body = schemas.resolve(written);
    return status === "default"
      ? h(
          "details",
          {},
          h("summary", {}, prose(body.description)),
          section("Any other status", body),
        )
      : section(`${status} ${body.description}`, body);
  };
  const parameter = (
    /** @type {OpenApi.Parameter} */ { name, schema, required, in: place, description: text },
  ) =>
    schemas.field(
      name,
      { ...schema, description: `In the ${place}. ${text ?? ""}` },
      Boolean(required),
    );
  return h(
    "div",
    { class: "stack" },
    description && h("p", {}, prose(description)),
    copyable(curlFor(endpoint)),
    parameters.length > 0 && [
      h("h3", {}, "Parameters"),
      h("ul", { class: "schema" }, parameters.map(parameter)),
    ],
    requestBody && section("Request body", requestBody),
    Object.entries(responses).map(reply),
  );
}

/**
 * @param {Endpoint} endpoint
 * @param {Schemas} schemas
 * @param {boolean} open
 */
function entry(endpoint, schemas, open) {
  const { method, route, summary, operationId } = endpoint;
  const access = ACCESS[endpoint["x-access"]];
  const element = h(
    "details",
    { class: "operation", open },
    h(
      "summary",
      {},
      h("span", { class: `method ${method.toLowerCase()}` }, method),
      h("code", {}, route),
      h("span", { class: "note" }, prose(summary)),
      access && badge(access),
    ),
  );
  element.addEventListener("toggle", () => {
    if (!element.open) return;
    if (element.children.length === 1) element.append(describe(endpoint, schemas));
    remember({ operation: operationId });
  });
  return element;
}

/** @param {Visit} visit */
export async function render({ query, signal }) {
  /** @type {OpenApi.Document} */
  const specification = await get("/openapi.json", signal);
  const schemas = new Schemas(specification);
  const entries = endpointsOf(specification, schemas).map((endpoint) => ({
    tag: endpoint.tags[0],
    text: `${endpoint.method} ${endpoint.route} ${endpoint.summary} ${endpoint.tags}`.toLowerCase(),
    element: entry(endpoint, schemas, endpoint.operationId === query.get("operation")),
  }));
  const [index, list] = [
    h("nav", { class: "index", "aria-label": "Resources" }),
    h("div", { class: "stack" }),
  ];

  /** @param {string} wanted */
  function show(wanted) {
    const byTag = Map.groupBy(
      entries.filter(({ text }) => text.includes(wanted)),
      ({ tag }) => tag,
    );
    const sections = specification.tags
      .filter(({ name }) => byTag.has(name))
      .map(({ name }) => ({
        name,
        element: h(
          "section",
          { class: "card" },
          h("h2", {}, name),
          h(
            "div",
            {},
            byTag.get(name)?.map(({ element }) => element),
          ),
        ),
      }));
    fill(
      index,
      sections.map(({ name, element }) => button(name, () => element.scrollIntoView(), "quiet")),
    );
    fill(
      list,
      sections.length
        ? sections.map(({ element }) => element)
        : emptyState("Nothing matches", "Try a shorter search."),
    );
  }

  show("");
  const search = h("input", {
    type: "search",
    placeholder: "Find a route",
    "aria-label": "Find a route",
  });
  search.addEventListener("input", () => show(search.value.trim().toLowerCase()));
  // By the next frame, the page is in the document.
  requestAnimationFrame(() => list.querySelector("[open]")?.scrollIntoView({ block: "start" }));
  return [
    pageHead({
      title: "API reference",
      below: h("p", {}, prose(specification.info.description)),
      actions: linkButton("OpenAPI document", "v1/openapi.json"),
    }),
    h("div", { class: "reference" }, h("aside", { class: "stack" }, search, index), list),
  ];
}
