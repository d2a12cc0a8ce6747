import assert from "node:assert/strict";

import { eventually, scenario } from "./support.ts";

scenario("a prompt shows before its answer is typed, and a line can be corrected", async (user, page) => {
  await user.run("write ('Name? ')  readln (s)  writeln ('Hi, ', s, '!')  writeln (eof)  s = var string");
  await user.seesInTerminal(/Name\?/);
  await user.sees("#status", /Waiting for input/);
  await page.keyboard.type("Zoxé");
  await page.keyboard.press("Backspace");
  await page.keyboard.press("Backspace");
  await page.keyboard.type("ë\n");
  await page.keyboard.press("Control+d");
  await user.seesInTerminal(/Name\? Zoë *\nHi, Zoë!\n true/);
  await user.sees("#status", /Finished/);
});

scenario("a crt program gets colours, places and keys", async (user, page) => {
  const game = `uses crt; var c: char;
    begin
      writeln('one'); write(wherey); clrscr; gotoxy(78, 25); textcolor(yellow); write('@');
      repeat delay(5) until keypressed;
      gotoxy(1, 1); c := readkey; write(ord(c), ' ', ord(readkey), ' ', readkey, ' ', screenwidth)
    end.`;
  await user.run(game, "game.pas");
  await user.seesInTerminal(/^ {77}@ *$/m);
  const colour = await page
    .locator(".xterm-rows span", { hasText: "@" })
    .evaluate((span) => getComputedStyle(span).color);
  assert.equal(colour, "rgb(255, 255, 85)");
  await page.keyboard.press("ArrowUp");
  await page.keyboard.press("q");
  await user.seesInTerminal(/^0 72 q 80/);

  await user.run("uses crt; begin writeln('one'); write('ab'); write(wherex, wherey) end.", "where.pas");
  await user.seesInTerminal(/ab32/);
});

for (const program of [
  "while true skip",
  "while true writeln ('y')",
  "writeln (1:maxint)",
  "sleep (1000000)",
  "readln",
]) {
  scenario(`\`${program}\` can be stopped, and the page goes on`, async (user, page) => {
    await user.run(program);
    await user.sees("#status", /Running|Waiting/);
    await page.waitForTimeout(300);
    await (program === "readln" ? page.keyboard.press("Control+c") : user.press("Stop"));
    await user.sees("#status", /Stopped/);
    await user.run("writeln ('again')");
    await user.seesInTerminal(/^again\s*$/);
  });
}

scenario("a run-time error marks its line in its file, and shows the post-mortem", async (user, page) => {
  await user.open({
    "main.rat": "import halves\nhalves.show (0)",
    "halves.rat": "module\n   show (n = val integer) =\n   {\n      write (1 div n)\n   }\nexport show",
  });
  await user.press("Run");
  await user.seesInTerminal(/error\[division-by-zero\][^]*in show, at halves.rat:4\s+n = 0/);
  await user.sees(".failed-line", /1 div n/);
  await user.editor.press("x");
  await page.locator(".failed-line").waitFor({ state: "detached" });
});

scenario("a program with errors does not start", async (user) => {
  await user.run("writeln (x)");
  await user.seesInTerminal(/error\[undeclared\]/);
  await user.sees("#status", /Not started/);
});

scenario("full memory, endless recursion and deep nesting get their messages", async (user) => {
  await user.run("while true new (p)  p = var ^array [1..1000] of integer");
  await user.sees("#messages", /memory/);
  await user.run("again  again = { again }");
  await user.sees("#messages", /recursion|deep/);
  const nestings = [
    ["n := ", "(", "1", ")"],
    ["n := ", "abs (", "1", ")"],
    ["n := ", "[", "1", "]"],
    ["(*$free*) ", "if true ", "skip", ""],
    ["", "p  p = { ", "skip", " }"],
    ["skip  t = ", "^", "char", ""],
    ["skip  t = ", "record a = ", "char", " end"],
  ];
  for (const [index, [start, open, core, close]] of nestings.entries()) {
    await user.open({ [`${index}.rat`]: start + `${open}\n`.repeat(5000) + core + `${close}\n`.repeat(5000) });
    await user.press("Run");
    await user.seesInTerminal(new RegExp(`nests more than 200 levels[^]*${index}.rat`));
  }
  await user.run(`write (${"abs (".repeat(190)}7${")".repeat(190)}:1)`);
  await user.seesInTerminal(/^7/);
});

scenario("files that a program writes become tabs, and it reads those that are there", async (user, page) => {
  const copy = `var f, g: text; s: string; t: file of longint;
    begin
      assign(f, 'INPUT.TXT'); reset(f); readln(f, s); assign(g, 'output.txt'); rewrite(g); writeln(g, s, s); close(g);
      assign(t, 'n.dat'); rewrite(t); write(t, 7); close(t)
    end.`;
  await user.open({ "copy.pas": copy, "input.txt": "ab\r\n" });
  await user.press("Run");
  await user.press("output.txt");
  await user.seesInEditor(/^abab\n/);
  await user.press("n.dat");
  await user.seesInEditor(/no text/);

  await page.reload();
  await user.run(
    "var t: file of longint; n: longint; begin assign(t, 'n.dat'); reset(t); read(t, n); write(n); close(t); erase(t) end.",
    "b.pas",
  );
  await user.seesInTerminal(/^7/);
  await user.sees("#tabs", /output.txt\s+b.pas$/);
});

scenario("a program can fill neither the page with files nor its own source", async (user) => {
  const start = "var f: text; i: longint; begin";
  await user.run(`${start} assign(f, 'a.pas'); rewrite(f) end.`, "a.pas");
  await user.sees("#messages", /source/);
  await user.run(`${start} assign(f, 'big'); rewrite(f); repeat writeln(f, 1:1000) until false end.`, "b.pas");
  await user.sees("#messages", /holds 100 files and 16 MiB/);
  await user.sees("#notice", /big is too large to be kept/);
});

scenario("after a trap the engine starts again, and the text is kept", async (user, page) => {
  await user.write("writeln ('kept')");
  await user.sees("#translation", /kept/);
  for (const worker of page.workers()) {
    await worker.evaluate(
      `TextDecoder.prototype.decode = () => { throw new WebAssembly.RuntimeError("unreachable") }; undefined`,
    );
  }
  await user.editor.press("Space");
  await user.sees("#notice", /has been restarted/);
  await user.press("Run");
  await user.seesInTerminal(/has been restarted/);
  await user.press("Run");
  await user.seesInTerminal(/^kept/);
  await user.editor.press("x");
  await user.sees("#verdict", /1 message/);
});

scenario("stepping goes both ways, and asks for input when it gets there", async (user, page) => {
  await user.write(
    "randomize\nr := random (1000000)\nnew (p)\nreadln (p^)\nwriteln (p^ * 2:1)\np = var ^integer\nr = var integer",
  );
  await user.press("Step");
  const frame = page.frameLocator("#trace");
  const shows = (selector: string, pattern: RegExp) => eventually(() => frame.locator(selector).innerText(), pattern);
  await shows("#counter", /Step 1 of 4/);
  assert.equal(await page.locator("#step-input").isVisible(), false);
  await frame.getByRole("button", { name: "Last" }).click();
  const before = await frame.locator("#frames").innerText();
  await page.getByLabel("Type a line of input").fill("21");
  await page.keyboard.press("Enter");

  await shows("#counter", /Step 5 of 6/);
  await shows("#heap", /21/);
  await page.keyboard.press("ArrowRight");
  await shows("#output", /42/);
  await page.keyboard.press("ArrowLeft");
  await page.keyboard.press("ArrowLeft");
  await shows("#heap", /\?/);
  assert.equal(await frame.locator("#frames").innerText(), before);
  await user.press("Back to the editor");
  await user.seesInEditor(/randomize/);
});

scenario("a run that ends takes neither the tab nor the cursor from the user", async (user, page) => {
  await user.open({
    "a.rat": "readln",
    "b.rat": "write ('B')\nsleep (700)\nn := 0\nn := 1 div n\nn = var integer\n// ",
  });
  await user.press("Run");
  await user.sees("#status", /Waiting/);
  await user.press("b.rat");
  await user.press("Run");
  await user.seesInTerminal(/^B/);
  await user.editor.press("Control+End");
  await user.sees(".failed-line", /div/);
  await page.keyboard.type("note");
  await user.seesInEditor(/\/\/ note$/);
});

scenario(
  "a closed file shows while the program runs on, and an edit that it would undo is kept",
  async (user, page) => {
    const program =
      "var f: text; begin readln; assign(f, 'd.txt'); append(f); write(f, 'new'); close(f); repeat until false end.";
    await user.open({ "a.pas": program, "d.txt": "old " });
    await user.press("Run");
    await user.press("d.txt");
    await user.write("mine");
    await page.getByLabel("Terminal input").press("Enter");
    await user.seesInEditor(/^old new$/);
    await user.press("my d.txt");
    await user.seesInEditor(/^mine$/);
  },
);

scenario("with a unit on show, its program runs", async (user) => {
  await user.open({
    "u.pas": "unit u; interface const c = 'U'; implementation end.",
    "g.pas": "uses u; begin write(c) end.",
  });
  await user.press("Run");
  await user.seesInTerminal(/^U/);
});
