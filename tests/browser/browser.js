// Chromium, and the little that tests need on top of Playwright.
import assert from "node:assert/strict";
import { text } from "node:stream/consumers";
import { chromium } from "playwright-core";

const PATIENCE_MS = 60_000; // only a failing test waits this long

export async function startBrowser() {
  const browser = await chromium.launch({
    executablePath: process.env.CHROMIUM,
    args: ["--disable-gpu", "--disable-quic", "--disable-background-networking"],
  });
  const context = await browser.newContext({ locale: "en-GB", timezoneId: "Asia/Kolkata" });
  context.setDefaultTimeout(PATIENCE_MS);
  return { browser, context };
}

// One reader's tab, which records everything that should not happen in it.
export class Tab {
  faults = [];

  constructor(page, origin) {
    this.page = page;
    this.origin = origin;
    page.on("pageerror", (error) => this.faults.push(error.stack));
    page.on("dialog", (dialog) =>
      dialog.dismiss().then(() => this.faults.push("a script's dialog")),
    );
    page.on("console", (message) => {
      if (["error", "warning"].includes(message.type())) this.faults.push(message.text());
    });
    page.on("request", (request) => {
      if (new URL(request.url()).origin !== origin) this.faults.push(`fetched ${request.url()}`);
    });
  }

  // Chromium logs every refused request. The statuses named are the only faults allowed so far.
  expectRefusals(...statuses) {
    const found = this.faults
      .splice(0)
      .map((fault) => Number(/status of (\d+)/.exec(fault)?.[1]) || fault);
    assert.deepEqual(found, statuses);
  }

  async open(address) {
    if (this.page.url().startsWith(this.origin)) {
      await this.page.evaluate((hash) => {
        history.pushState(null, "", hash);
        dispatchEvent(new HashChangeEvent("hashchange"));
      }, address);
    } else {
      await this.page.goto(`${this.origin}/${address}`);
    }
    await this.page.locator("main:not([aria-busy]) h1").waitFor();
  }

  async signIn(token) {
    await this.open("#/team");
    await this.page.getByLabel("Team token").fill(token);
    await this.press("Sign in");
    await this.button("Sign out").waitFor();
  }

  async signOut() {
    await this.press("Sign out");
    await this.button("Sign out").waitFor({ state: "detached" });
  }

  button(name, within = this.page) {
    return within.getByRole("button", { name, exact: true });
  }

  press(name, within) {
    return this.button(name, within).click();
  }

  follow(name) {
    return this.page.locator("main").getByRole("link", { name, exact: true }).click();
  }

  // Presses the button of a dialog, and waits for it to close.
  async confirm(name) {
    const dialog = this.page.getByRole("dialog");
    await this.press(name, dialog);
    await dialog.waitFor({ state: "detached" });
  }

  sees(wanted) {
    return this.page.getByText(wanted).first().waitFor();
  }

  // Waits until the figure under `label` is `value`.
  seesTile(label, value) {
    return this.page.waitForFunction(
      ([name, figure]) =>
        [...document.querySelectorAll("dt")].some(
          (term) => term.textContent === name && term.nextSibling.firstChild.textContent === figure,
        ),
      [label, value],
    );
  }

  rows(table) {
    return this.page.locator(`table[aria-label="${table}"] tbody tr`);
  }

  // Only a long table has a search box.
  async findRow(table, hasText) {
    const search = this.page.getByRole("searchbox");
    if (await search.isVisible()) await search.fill(hasText);
    return this.rows(table).filter({ hasText });
  }

  async column(table, kind) {
    await this.rows(table).first().waitFor();
    return this.rows(table).locator(`td.${kind} > :first-child`).allTextContents();
  }

  choose(name, content) {
    const file = { name, mimeType: "application/octet-stream", buffer: Buffer.from(content) };
    return this.page.locator("input[type=file]").setInputFiles(file);
  }

  async drop(name, content) {
    const dataTransfer = await this.page.evaluateHandle(
      ([fileName, body]) => {
        const transfer = new DataTransfer();
        transfer.items.add(new File([body], fileName));
        return transfer;
      },
      [name, content],
    );
    await this.page.locator(".dropzone").dispatchEvent("drop", { dataTransfer });
  }

  async download(name) {
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.press(name)]);
    return {
      name: download.suggestedFilename(),
      content: await text(await download.createReadStream()),
    };
  }

  // Makes a page that follows the server ask now, as it does when its tab is shown again.
  nudge() {
    return this.page.evaluate(() => document.dispatchEvent(new Event("visibilitychange")));
  }
}
