// Light or dark: the system's choice, until the reader makes another.
import { load, save } from "./storage.js";

/** @param {HTMLElement} toggle */
export function startTheme(toggle) {
  const { style } = document.documentElement;
  style.colorScheme = load("localStorage", "theme") ?? "";
  toggle.addEventListener("click", () => {
    const other = matchMedia("(prefers-color-scheme: dark)").matches ? "light" : "dark";
    style.colorScheme = style.colorScheme === other ? "" : other;
    save("localStorage", "theme", style.colorScheme || null);
  });
}
