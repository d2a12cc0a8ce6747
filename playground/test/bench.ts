// Times the page beside the command line: bench.ts RATPAS
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";

import type { Page } from "playwright-core";

import { PAGE, PROJECTOR, User, launch } from "./support.ts";

const PROGRAMS = "../benches/programs";
const [ratpas, only = ""] = process.argv.slice(2);

function median(times: number[]) {
  return times.sort((a, b) => a - b)[times.length >> 1].toFixed(0);
}

/** The milliseconds from the next event of a kind until an element's text matches. */
function stopwatch(page: Page, event: string, selector: string, pattern: RegExp): Promise<number> {
  return page.evaluate(`new Promise((resolve) => addEventListener("${event}", ({ timeStamp }) => {
    const watched = document.querySelector("${selector}");
    new MutationObserver(() => ${pattern}.test(watched.textContent) && resolve(performance.now() - timeStamp))
      .observe(watched, { subtree: true, childList: true, characterData: true });
  }, { once: true, capture: true }))`);
}

async function visit() {
  const page = await browser.newPage({ viewport: PROJECTOR });
  await page.goto(PAGE);
  return new User(page);
}

async function running() {
  const ratios = [];
  for (const name of readdirSync(PROGRAMS).filter((name) => /\.(pas|rat)$/.test(name) && name.includes(only))) {
    const user = await visit();
    await user.open({ [name]: readFileSync(`${PROGRAMS}/${name}`) });
    const [inPage, onCommandLine] = [[] as number[], [] as number[]];
    for (let round = 0; round < 3; round++) {
      await user.page.waitForTimeout(500);
      const start = performance.now();
      execFileSync(ratpas, ["run", "--no-native", `${PROGRAMS}/${name}`], { stdio: "ignore" });
      onCommandLine.push(performance.now() - start);
      const [time] = await Promise.all([stopwatch(user.page, "click", "#status", /Finished/), user.press("Run")]);
      inPage.push(time);
    }
    const [first, best, native] = [inPage[0], Math.min(...inPage), Math.min(...onCommandLine)];
    ratios.push(best / native);
    console.log(
      `| ${name} | ${(best / 1000).toFixed(2)} s | ${(best / native).toFixed(2)} | ${(first / native).toFixed(2)} |`,
    );
    await user.page.close();
  }
  console.log(
    "geometric mean",
    Math.exp(ratios.reduce((sum, ratio) => sum + Math.log(ratio), 0) / ratios.length).toFixed(2),
  );
}

async function opening() {
  const times = [];
  for (let round = 0; round < 5; round++) {
    const { page } = await visit();
    await page.keyboard.press("Control+Enter");
    await page.waitForFunction(`document.querySelector(".xterm-rows").textContent.includes("Hello")`);
    times.push(await page.evaluate<number>("performance.now()"));
    await page.close();
  }
  console.log(`from opening to the first output: ${median(times)} ms`);
}

async function typing() {
  const user = await visit();
  const routine = (n: number) =>
    `step${n} (k = val integer) =\n{\n   total := total + k * ${n}\n   step${n + 1} (k + 1)\n}\n`;
  const routines = Array.from({ length: 199 }, (_, n) => routine(n)).join("");
  await user.open({
    "long.rat": `total := 0\nstep0 (1)\n\ntotal = var integer\n${routines}step199 (k = val integer) = { writeln (k) }`,
  });
  await user.editor.focus();
  const times = [];
  for (let round = 0; round < 21; round++) {
    await user.page.waitForTimeout(600);
    const [key, verdict] = round % 2 === 0 ? ["q", /1 message/] : ["Backspace", /No messages/];
    const watch = stopwatch(user.page, "keydown", "#verdict", verdict);
    await user.page.waitForTimeout(50);
    await user.page.keyboard.press(key);
    times.push(await watch);
  }
  console.log(`from a key to its messages in 1,000 lines: ${median(times)} ms`);
}

async function stopping() {
  for (const program of ["while true skip", "while true writeln ('y')", "writeln (1:maxint)"]) {
    const [user, times] = [await visit(), [] as number[]];
    for (let round = 0; round < 5; round++) {
      await user.run(program);
      await user.page.waitForTimeout(500);
      const [time] = await Promise.all([stopwatch(user.page, "click", "#status", /Stopped/), user.press("Stop")]);
      times.push(time);
    }
    console.log(`stopping \`${program}\`: at most ${Math.max(...times).toFixed(0)} ms`);
    await user.page.close();
  }
}

const browser = await launch();
await running();
if (!only) for (const part of [opening, typing, stopping]) await part();
await browser.close();
