import { refresh } from "../core/address.js";
import { signIn } from "../core/session.js";
import { field, form, input } from "./forms.js";

/** @param {string} label */
export function signInForm(label) {
  return form(
    { submit: "Sign in", action: ({ token }) => signIn(token).then(refresh) },
    field(label, input("token", { type: "password", required: true })),
  );
}
