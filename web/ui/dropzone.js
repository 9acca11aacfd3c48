// Takes files by drop or by choice, and shows how their upload goes.
import { get, Refusal, upload } from "../core/api.js";
import { fill, h } from "../core/dom.js";
import { bytes } from "../core/format.js";
import { messageOf, notice } from "./feedback.js";
import { button } from "./forms.js";

/**
 * @typedef {object} DropOptions
 * @property {string} prompt
 * @property {string} hint
 * @property {boolean} [multiple] files are sent in turn, up to the first that fails
 * @property {(file: File) => string} route where to post it
 * @property {(reply: any, file: File) => Promise<Child>} accepted what to say then
 */

/**
 * @param {File} file
 * @param {DropOptions} options
 * @param {HTMLElement} outcome
 */
async function send(file, options, outcome) {
  const bar = h("progress", { value: 0, "aria-label": "Upload" });
  const caption = h("p", { class: "note" }, `Sending ${file.name}`);
  fill(outcome, bar, caption);
  const { file_body_bytes: limit } = await get("/limits");
  if (file.size > limit)
    throw new Error(
      `It has ${bytes(file.size)}, and the limit is ${bytes(limit)}. Pack it with gzip or zip.`,
    );
  const reply = await upload(options.route(file), file, (fraction) => {
    if (fraction < 1) bar.value = fraction;
    else bar.removeAttribute("value");
    caption.textContent =
      fraction < 1
        ? `Sending ${file.name}: ${Math.floor(100 * fraction)}% of ${bytes(file.size)}`
        : `The server is reading ${file.name}`;
  });
  // The file is in, whatever becomes of the requests that describe it.
  fill(
    outcome,
    await options.accepted(reply, file).catch(() => notice("good", `${file.name} was accepted.`)),
  );
}

/** @param {DropOptions} options */
export function dropzone(options) {
  const picker = h("input", { type: "file", multiple: options.multiple, hidden: true });
  const outcome = h("div", { class: "outcome", "aria-live": "polite" });
  const choose = button("Choose a file", () => picker.click());
  const zone = h(
    "div",
    { class: "dropzone" },
    h("strong", {}, options.prompt),
    h("p", { class: "note" }, options.hint),
    choose,
    picker,
  );

  /** @param {File[]} files */
  async function take(files) {
    if (zone.ariaBusy) return;
    if (files.length > 1 && !options.multiple) {
      fill(outcome, notice("bad", "Drop one file. Pack several into a zip archive."));
      return;
    }
    zone.ariaBusy = "true";
    for (const file of files) {
      try {
        await send(file, options, outcome);
      } catch (error) {
        const fate = error instanceof Refusal ? "was not accepted" : "could not be sent";
        fill(
          outcome,
          notice("bad", h("strong", {}, `${file.name} ${fate}`), h("p", {}, messageOf(error))),
        );
        break;
      }
    }
    zone.ariaBusy = null;
    picker.value = ""; // or choosing the same file again, once mended, would do nothing
  }

  picker.addEventListener("change", () => take([...(picker.files ?? [])]));
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    zone.addEventListener(type, (event) => {
      event.preventDefault();
      zone.classList.toggle("over", type === "dragover");
      if (type === "drop") take([...(event.dataTransfer?.files ?? [])]);
    });
  }
  return h("div", { class: "stack" }, zone, outcome);
}
