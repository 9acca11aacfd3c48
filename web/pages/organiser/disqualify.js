import { refresh } from "../../core/address.js";
import { call } from "../../core/api.js";
import { h } from "../../core/dom.js";
import { ask, button, field, input } from "../../ui/forms.js";

/**
 * The button that disqualifies a team or a submission, or reinstates it.
 * @param {string} route
 * @param {Child} name
 * @param {boolean} disqualified
 */
export function disqualifyButton(route, name, disqualified) {
  const set = (/** @type {object} */ change) => call("PATCH", route, change).then(refresh);
  if (disqualified) return button("Reinstate", () => set({ disqualified: false }), "small quiet");
  const confirm = () =>
    ask(
      {
        title: ["Disqualify ", name, "?"],
        submit: "Disqualify",
        kind: "danger",
        action: ({ reason }) => set({ disqualified: true, reason: reason || undefined }),
      },
      h("p", {}, "It leaves the ranking. Nothing is deleted, and you can reinstate it."),
      field("Reason", input("reason")),
    );
  return button("Disqualify", confirm, "small quiet");
}
