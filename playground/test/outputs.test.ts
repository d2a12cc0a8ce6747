// The samples, the library's tests and any shared cases print the same in WebAssembly.
import assert from "node:assert/strict";
import { existsSync, readFileSync, readdirSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";

import type * as Engine from "../generated/engine.js";

const module = new WebAssembly.Module(readFileSync("generated/engine_bg.wasm"));
const SOURCE = /\.(rat|pas|cln)$/;
const shared = process.env.SHARED_CASES?.split(" ").filter(Boolean) ?? [];

/** Each run needs an instance of its own, and so a copy of the bindings. */
async function run(path: string) {
  const engine: typeof Engine = await import(`../generated/engine.js?${path}`);
  engine.initSync({ module });
  const tabOf = (file: string) => engine.decode(basename(file), readFileSync(file));
  const neighbours = readdirSync(dirname(path), { recursive: true, encoding: "utf8" });
  const sources = neighbours.filter((name) => SOURCE.test(name) || name.endsWith(".inc"));
  const tabs = [path, ...sources.map((name) => join(dirname(path), name))].slice(0, 99).map(tabOf);
  const input = path.replace(SOURCE, ".in");

  const started = engine.Run.start(tabs, [basename(path)], false);
  const slices = [started.resume(existsSync(input) ? { file: tabOf(input) } : { endsInput: true })];
  for (let { state } = slices[0]; state.kind === "running" || state.kind === "sleeps"; { state } = slices[0]) {
    if (state.kind === "sleeps") await setTimeout(state.milliseconds + 1);
    slices.unshift(started.resume({}));
  }
  const output = Buffer.concat(slices.map(({ output }) => output).reverse()).toString("latin1");
  return { output, error: slices[0].reports.find(({ isError }) => isError) };
}

for (const folder of ["../samples", "../samples/maze", "../tests/library", ...shared]) {
  for (const path of readdirSync(folder).map((name) => join(folder, name))) {
    const [text, output] = [SOURCE.test(path) ? readFileSync(path, "latin1") : "", path.replace(SOURCE, ".out")];
    const faultyLines = text.split("\n").flatMap((line, at) => (/\(\* (error|trap):/.test(line) ? at + 1 : []));
    // The page has no flags.
    if (!text || text.includes("(* flags:") || !(existsSync(output) || faultyLines.length > 0)) continue;
    test(path, async () => {
      const found = await run(path);
      assert.equal(found.output, existsSync(output) ? readFileSync(output, "latin1") : "");
      assert.ok(found.error ? faultyLines.includes(found.error.line) : faultyLines.length === 0, found.error?.text);
    });
  }
}
