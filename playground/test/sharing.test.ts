import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import { PAGE, User, scenario } from "./support.ts";

function linkTo(project: object) {
  return `${PAGE}#files=${deflateSync(JSON.stringify(project)).toString("base64url")}`;
}

scenario("a link brings all the files, does not run, and leaves the reader's work alone", async (user, page) => {
  await user.open({ "main.rat": "import é\nwriteln (é.n:1)", "é.rat": "module n = 77 export n" });
  await user.press("Share");
  const link = await page.getByRole("textbox", { name: "Link" }).inputValue();
  await user.press("Close");
  await user.write("writeln ('mine')");

  const reader = new User(await page.context().newPage());
  await reader.page.goto(link);
  await reader.sees("#translation", /77/);
  assert.equal(await reader.text("#status"), "");
  await reader.press("Run");
  await reader.seesInTerminal(/^77/);
  await reader.write("writeln ('changed')");
  await reader.sees("#translation", /changed/);
  await reader.page.reload();
  await reader.seesInEditor(/changed/);

  await page.goto(link);
  await user.seesInEditor(/import/);
  await user.press("My work");
  await page.locator(".work li").nth(1).getByRole("button").first().click();
  await user.seesInEditor(/mine/);
});

scenario("what a link, a name or an output holds stays text", async (user, page) => {
  const markup = `<img src=x onerror=document.title=1>`;
  const text = `write ('${markup}', chr (27), ']8;;https://a.example', chr (7), 'link')\nk := 1 div (k - k)\n(* ${markup} *)\nk = var integer`;
  await page.goto(linkTo({ version: 1, files: [{ name: `${markup}\x1b.rat`, text }] }));
  await user.sees("#tabs", /^<img src=x onerror=document.title=1>_.rat$/);
  await user.press("Run");
  await user.seesInTerminal(/^<img src=x onerror=document.title=1>link\n+error/);
  await user.press("Step");
  await page.frameLocator("#trace").locator("#source", { hasText: markup }).waitFor();
  for (const frame of page.frames()) assert.equal(await frame.locator("img[src=x], a, .xterm-underline-5").count(), 0);
  assert.equal(await page.title(), "Ratpas playground");
});

scenario("a damaged link says so, and keeps the text", async (user, page) => {
  await user.write("writeln ('mine')");
  const files = [{ name: "a.rat", text: "skip" }];
  const links = [
    linkTo({ version: 1, files }).slice(0, -9),
    linkTo({ version: 1, files: [...files, ...files] }),
    linkTo({ version: 1, files: [null] }),
    linkTo({ version: 1, files: [{ name: "a.rat", text: " ".repeat(17 << 20) }] }),
  ];
  for (const link of links) {
    await page.goto(link);
    await user.sees("#notice", /link is damaged/);
    await user.seesInEditor(/mine/);
    await user.press("Dismiss");
  }
});

scenario("two windows on one program show the same text", async (user, page) => {
  await user.write("writeln (1)");
  const other = new User(await page.context().newPage());
  await other.page.goto(PAGE);
  await other.write("writeln (2)");
  await user.seesInEditor(/writeln \(2\)/);
});

scenario("every example of the tutorial is one click from running", async (user, page) => {
  const tutorial = readFileSync("../docs/tutorial.md", "utf8");
  let examples = 0;
  await user.press("Tour");
  for (const section of tutorial.split(/^## /m).slice(1)) {
    for (const [index, example] of section.split("```rat\n").slice(1).entries()) {
      await page.getByRole("button", { name: "Try it" }).nth(index).click();
      if (example.includes("```input")) await user.press("Read example.in");
      const [, kind, claim] = /```(output|message)\n(.*)/.exec(example) ?? [];
      const start = (claim ?? "")
        .trim()
        .slice(0, 30)
        .replace(/[^\w ]/g, "\\$&");
      await user.sees("#status", kind === "message" ? /Failed|Not started/ : /Finished/);
      await user.seesInTerminal(new RegExp(start));
      examples++;
    }
    await user.press("Next");
  }
  assert.equal(examples, tutorial.split("```rat\n").length - 1);
});

scenario("a sample comes with its imports and its input", async (user, page) => {
  await page.getByLabel("Samples").selectOption("maze");
  await user.press("grids.rat");
  await user.press("Run");
  await user.press("Read main.in");
  await user.sees("#status", /Finished/);
  const last = readFileSync("../samples/maze/main.out", "utf8").trim().split("\n").at(-1) ?? "?";
  assert.ok((await user.text(".xterm-rows")).includes(last));
});

scenario("Back leads from a link to the reader's own work", async (user, page) => {
  await user.write("writeln ('mine')");
  await user.sees("#translation", /mine/);
  await page.goto(linkTo({ version: 1, files: [{ name: "a.rat", text: "write ('theirs')" }] }));
  await user.seesInEditor(/theirs/);
  await page.goBack();
  await user.seesInEditor(/mine/);
});
