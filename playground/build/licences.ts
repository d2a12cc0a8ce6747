// The licences of all that the page holds, with each text only once.
import { readFileSync, readdirSync, statSync } from "node:fs";
import { dirname, join } from "node:path";

/** `crates` is the folder that `dist/licences` has filled, and `inputs` are the bundled scripts. */
export function gatherLicences(crates: string, inputs: string[]): string {
  const files = new Map([["../LICENSE", "ratpas"]]);
  for (const path of readdirSync(crates, { recursive: true, encoding: "utf8" })) {
    if (statSync(join(crates, path)).isFile()) files.set(join(crates, path), path.includes("/") ? dirname(path) : path);
  }
  for (const input of inputs) {
    const [folder, name] = /^node_modules\/((?:@[^/]+\/)?[^/]+)/.exec(input) ?? [];
    if (!folder) continue;
    for (const file of readdirSync(folder)) if (/^licen[cs]e/i.test(file)) files.set(join(folder, file), name);
  }

  const owners = new Map<string, string[]>();
  for (const [path, owner] of files) {
    const text = readFileSync(path, "utf8").trim();
    const plain = path.endsWith(".html") ? text.replace(/<[^>]*>/g, "").replace(/\n\s*\n/g, "\n\n") : text;
    owners.set(plain, [...(owners.get(plain) ?? []), owner]);
  }
  return [...owners].map(([text, names]) => `=== ${names.join(", ")} ===\n\n${text}\n`).join("\n");
}
