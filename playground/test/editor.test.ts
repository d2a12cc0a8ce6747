import assert from "node:assert/strict";
import { readFileSync } from "node:fs";

import { scenario } from "./support.ts";

const TALLY = "module\n   (* How many there are. *)\n   count = 3\nexport count\n";

scenario("a mistake gets a message as it is typed, with a fix and an explanation", async (user, page) => {
  await user.write("writeln (totl)\ntotal = 1\n");
  await user.sees("#messages", /Error, line 1[^]*totl/);
  await user.sees(".cm-lintRange-error", /^totl$/);
  await user.press("Explain");
  await user.sees("dialog", /undeclared[^]*Wrong:[^]*Right:/);
  await user.press("Close");
  await page.getByRole("button", { name: /^Fix/ }).click();
  await user.seesInEditor(/writeln \(total\)/);
  await user.sees("#verdict", /No messages/);
});

scenario("colours follow the language of the file", async (user) => {
  await user.write("if true writeln ('a') // begin");
  await user.sees("#editor .token-comment", /^\/\/ begin$/);
  await user.sees("#editor .token-keyword", /^if$/);
  await user.open({ "a.pas": "begin { if } writeln($FF) end." });
  await user.sees("#editor .token-keyword", /^begin\nend$/);
  await user.sees("#editor .token-number", /^\$FF$/);
});

scenario("hover, completion and definition reach into an import", async (user, page) => {
  await user.open({ "main.rat": "import tally\nwriteln (tally", "tally.rat": TALLY });
  await user.editor.focus();
  await page.keyboard.press("Control+End");
  await page.keyboard.type(".c");
  await user.sees(".cm-tooltip-autocomplete", /count/);
  await page.getByRole("option", { name: /count/ }).click();
  await page.keyboard.type(")");
  await user.sees("#verdict", /No messages/);

  const line = await page
    .locator("#editor .cm-line")
    .nth(1)
    .evaluate((line) => {
      const range = document.createRange();
      range.selectNodeContents(line);
      return range.getBoundingClientRect().toJSON();
    });
  await page.mouse.move(line.right - 25, line.top + 8);
  await user.sees(".hover", /constant count[^]*How many there are/);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("F12");
  await user.sees("#tabs [aria-current]", /tally.rat/);
  await user.sees("#editor .cm-activeLineGutter", /^3$/);
});

scenario("Enter ends a line whatever completion offers, and Tab takes the offer", async (user, page) => {
  await user.write("");
  await page.keyboard.type("write");
  await user.sees(".cm-tooltip-autocomplete", /writeln/);
  await page.keyboard.type("\nskip");
  await user.seesInEditor(/^write\nskip$/);
  await page.keyboard.type("\nrandomiz");
  await user.sees(".cm-tooltip-autocomplete", /^randomize/);
  await page.waitForTimeout(200);
  await page.keyboard.press("Tab");
  await user.seesInEditor(/\nrandomize$/);
});

scenario("formatting can be undone", async (user, page) => {
  await user.write("writeln(n+1) n=2");
  await user.press("Format");
  await user.seesInEditor(/^writeln \(n \+ 1\)\n+n = 2/);
  await user.editor.press("Control+z");
  await page.waitForFunction(`!document.querySelector("#editor").textContent.includes("n = 2")`);
});

scenario("a reload keeps every tab, and the choice among them", async (user, page) => {
  await user.write("writeln ('mine')");
  await user.answer("New file", "data.txt");
  await user.write("1 2 3");
  await page.reload();
  await user.seesInEditor(/^1 2 3$/);
  await user.answer("Rename", "numbers.txt");
  await user.sees("#tabs", /^hello.rat\s+numbers.txt$/);
  await user.answer("Remove");
  await user.seesInEditor(/mine/);
});

scenario("a dropped file in a code page keeps its bytes through an edit", async (user, page) => {
  const saved = Buffer.from("{$codepage cp866}\r\nbegin write(length('\xa4\xa0')) end.", "latin1");
  const dataTransfer = await page.evaluateHandle(
    (bytes) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([new Uint8Array(bytes)], "old.pas"));
      return transfer;
    },
    [...saved],
  );
  await user.editor.dispatchEvent("drop", { dataTransfer });
  await user.seesInEditor(/'да'/);
  await user.editor.press("Control+End");
  await page.keyboard.insertText("{я}");
  await page.reload();
  await user.press("Run");
  await user.seesInTerminal(/^2/);

  const [download] = await Promise.all([page.waitForEvent("download"), user.press("Save")]);
  assert.equal(download.suggestedFilename(), "old.pas");
  assert.equal(readFileSync(await download.path(), "latin1"), saved.toString("latin1") + "{\xef}");
});

scenario("a file of the same name does not replace the user's", async (user) => {
  await user.write("writeln ('mine')");
  await user.open({ "hello.rat": "writeln ('theirs')" });
  await user.seesInEditor(/theirs/);
  await user.press("My work");
  await user.sees(".work", /theirs[^]*mine/);
});

scenario("the user is told when the browser will keep nothing", async (user, page) => {
  await page.evaluate(`Storage.prototype.setItem = () => { throw new Error("full") }; undefined`);
  await user.write("skip");
  await user.sees("#notice", /no room to keep this work/);
});

scenario("the translation follows the typing, in both directions", async (user) => {
  await user.write("show_it  show_it = { writeln (42) }");
  await user.sees("#translation", /procedure ShowIt;[^]*writeln\(42\)/);
  await user.write("show_it  show_it = { writeln (42 }");
  await user.sees("#remarks", /once hello.rat has no errors/);
  await user.open({ "a.pas": "program a(output); const n = 3; begin writeln(n) end." });
  await user.sees("#translation", /writeln \(n\)[^]*n = 3/);
  await user.sees("#show-translation", /As Ratpas/);
  await user.write("program a(output); label 1; begin 1: writeln; goto 1 end.");
  await user.sees("#remarks", /Line 1: .*goto/);
});

scenario("a cyclic type shows its picture until it is untied", async (user, page) => {
  await user.write("skip  a = array [1..2] of b  b = record next = a end");
  await user.sees("#caption", /a → b → a/);
  assert.match(decodeURIComponent((await page.locator("#picture img").getAttribute("src")) ?? ""), />cycle</);
  await user.write("skip  a = array [1..2] of b  b = record next = ^a end");
  await page.locator("#translation").waitFor();
  await user.press("Types and cycles");
  await user.sees("#caption", /No type contains itself/);
});
