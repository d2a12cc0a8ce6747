import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";

import axe from "axe-core";
import type { Frame, Page } from "playwright-core";

import { PHONE, PROJECTOR, type User, scenario } from "./support.ts";

/** `SCREENSHOTS=FOLDER npm test` keeps a picture of each state. */
const screenshots = process.env.SCREENSHOTS;

const STATES: Record<string, (user: User, page: Page) => Promise<unknown>> = {
  start: (user) => user.press("Run").then(() => user.sees("#status", /Finished/)),
  failure: async (user, page) => {
    await user.run("show (3)\n\nshow (n = val integer) =\n{\n   writeln (12 div (n - 3))\n}\n");
    await page.locator(".failed-line").waitFor();
  },
  mistake: (user) => user.write("writeln (totl)\ntotal = 1").then(() => user.sees("#remarks", /no errors/)),
  explanation: (user) => user.press("Explain").then(() => user.sees("dialog .token-keyword", /./)),
  work: (user) => user.press("Close").then(() => user.press("My work")),
  share: (user) =>
    user
      .press("Close")
      .then(() => user.press("Share"))
      .then(() => user.sees("dialog", /link holds/)),
  help: (user) => user.press("Close").then(() => user.press("Help")),
  cycle: async (user, page) => {
    await user.press("Close");
    await page.getByLabel("Samples").selectOption("knot.rat");
    await user.sees("#caption", /contains itself/);
  },
  step: async (user, page) => {
    await page.getByLabel("Samples").selectOption("list.rat");
    await user.press("Step");
    await page.frameLocator("#trace").getByRole("slider").fill("30");
  },
  tour: async (user) => {
    for (const name of ["Back to the editor", "Tour", "Next", "Try it"]) await user.press(name);
    await user.sees("#status", /Waiting/);
  },
};

async function violations(frame: Frame) {
  await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate<axe.AxeResults>("axe.run({ iframes: false })");
  return violations.map(({ id, nodes }) => `${id}: ${nodes.map(({ target }) => target).join(" ")}`);
}

for (const [device, viewport] of Object.entries({ projector: PROJECTOR, phone: PHONE })) {
  for (const colorScheme of ["light", "dark"] as const) {
    const steps = async (user: User, page: Page) => {
      const found = [];
      for (const [state, enter] of Object.entries(STATES)) {
        await enter(user, page);
        if (screenshots) mkdirSync(screenshots, { recursive: true });
        if (screenshots) await page.screenshot({ path: `${screenshots}/${device}-${colorScheme}-${state}.png` });
        for (const frame of state === "step" ? page.frames() : [page.mainFrame()]) {
          found.push(...(await violations(frame)).map((violation) => `${state}: ${violation}`));
        }
        assert.equal(await page.evaluate("document.documentElement.scrollWidth"), viewport.width, state);
      }
      assert.deepEqual(found, []);
    };
    scenario(`axe finds nothing on a ${colorScheme} ${device}`, steps, { viewport, colorScheme });
  }
}

scenario("Tab goes through the whole page, and Run moves the focus to the terminal", async (user, page) => {
  const focused = () => page.evaluate<string>("document.activeElement.ariaLabel ?? document.activeElement.id");
  await user.sees("#translation", /program/);
  const visited = [];
  for (let presses = 0; presses < 24; presses++) visited.push(await page.keyboard.press("Tab").then(focused));
  assert.match(visited.join(), /^run,step,.*,Program,.*,Translation,Terminal input,/);

  await user.write("readln");
  await page.getByRole("button", { name: "Run" }).press("Enter");
  await user.sees("#status", /Waiting/);
  assert.equal(await focused(), "Terminal input");
  await page.keyboard.press("Shift+Tab");
  assert.equal(await focused(), "end-input");
});
