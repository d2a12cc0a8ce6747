// Drives the built page in Chromium, as a user would.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { resolve } from "node:path";
import { after, test } from "node:test";
import { pathToFileURL } from "node:url";

import { type BrowserContextOptions, type Locator, type Page, chromium } from "playwright-core";

export const PAGE = pathToFileURL(resolve("../target/dist/ratpas.html")).href;
export const PROJECTOR = { width: 1366, height: 768 };
export const PHONE = { width: 390, height: 844 };

export function launch() {
  const executablePath = process.env.CHROMIUM ?? execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}

/** Waits until something that is read again and again matches. */
export async function eventually(read: () => Promise<string>, pattern: RegExp) {
  for (let tries = 0; tries < 600 && !pattern.test(await read()); tries++) {
    await new Promise((resolve) => setTimeout(resolve, 50));
  }
  assert.match(await read(), pattern);
}

export class User {
  readonly editor: Locator;

  constructor(readonly page: Page) {
    this.editor = page.getByRole("textbox", { name: "Program" });
  }

  press(name: string) {
    return this.page.getByRole("button", { name, exact: true }).first().click();
  }

  /** Presses a button, and answers the browser's question. */
  async answer(name: string, text?: string) {
    this.page.once("dialog", (dialog) => dialog.accept(text));
    await this.press(name);
  }

  async write(text: string) {
    await this.editor.focus();
    await this.page.keyboard.press("Control+a");
    await this.page.keyboard.insertText(text);
  }

  async open(files: Record<string, string | Buffer>) {
    const given = Object.entries(files).map(([name, content]) => ({
      name,
      mimeType: "text/plain",
      buffer: Buffer.from(content),
    }));
    await this.page.locator("#chooser").setInputFiles(given);
    await this.page.getByRole("button", { name: given[0].name, exact: true }).waitFor();
  }

  async run(text: string, name = "hello.rat") {
    await (name === "hello.rat" ? this.write(text) : this.open({ [name]: text }));
    await this.press("Run");
  }

  async text(selector: string) {
    return (await this.page.locator(selector).allInnerTexts()).join("\n").replaceAll("\u00a0", " ");
  }

  sees(selector: string, pattern: RegExp) {
    return eventually(() => this.text(selector), pattern);
  }

  seesInTerminal(pattern: RegExp) {
    return this.sees(".xterm-rows", pattern);
  }

  seesInEditor(pattern: RegExp) {
    return this.sees("#editor .cm-line", pattern);
  }
}

let browser: ReturnType<typeof launch> | undefined;

/** A test on a fresh page, which must throw nothing and ask for nothing outside itself. */
export function scenario(
  name: string,
  steps: (user: User, page: Page) => Promise<void>,
  options: BrowserContextOptions = {},
) {
  if (!browser) after(async () => (await browser)?.close());
  const launched = (browser ??= launch());
  test(name, async () => {
    const context = await (await launched).newContext({ viewport: PROJECTOR, ...options });
    const faults: string[] = [];
    context.on("weberror", (failure) => faults.push(failure.error().stack ?? ""));
    context.on("console", (message) => message.type() === "error" && faults.push(message.text()));
    context.on(
      "request",
      (request) => /^(blob:|data:|.*\/ratpas.html$)/.test(request.url()) || faults.push(request.url()),
    );
    try {
      const page = await context.newPage();
      await page.goto(PAGE);
      await steps(new User(page), page);
      assert.deepEqual(faults, []);
    } finally {
      await context.close();
    }
  });
}
