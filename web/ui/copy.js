// Text that is there to be copied.
import { h } from "../core/dom.js";
import { toast } from "./feedback.js";
import { ask, button } from "./forms.js";

/**
 * @param {string} text
 * @param {string} name what the text is, for the button's label
 */
export function copyable(text, name = "the command") {
  const code = h(
    "code",
    {},
    text.split(" ").map((word, index) => [index > 0 && " ", h("span", {}, word)]),
  );
  const copy = button(
    "Copy",
    async () => {
      getSelection()?.selectAllChildren(code);
      // Over plain HTTP there is no clipboard API, and only the older command.
      if (isSecureContext) await navigator.clipboard.writeText(text);
      else if (!document.execCommand("copy"))
        throw new Error("Copy the selected text with the keyboard.");
      copy.textContent = "Copied";
      setTimeout(() => (copy.textContent = "Copy"), 2000);
    },
    "small",
    { "aria-label": `Copy ${name}` },
  );
  return h("div", { class: "copyable" }, h("pre", {}, code), copy);
}

export function copyLinkButton() {
  const share = async () => {
    if (!isSecureContext)
      throw new Error("Copy the link from the address bar: it holds all that you see.");
    await navigator.clipboard.writeText(location.href);
    toast("The link is copied. It holds all that you see.");
  };
  return button("Copy link", share);
}

/** @param {{name: string, token: string}} team */
export function showToken({ name, token }) {
  ask(
    {
      title: ["The token of ", h("bdi", {}, name)],
      submit: "I have saved it",
      cancel: false,
      action: () => {},
    },
    h("p", {}, "It is shown only this once. Whoever has it can enter as the team."),
    copyable(token, "the token"),
  );
}
