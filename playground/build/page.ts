// Puts the scripts, the engine, the tutorial and the samples into one file: page.ts LICENCES PAGE
import { readFileSync, readdirSync, writeFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

import { type BuildOptions, buildSync } from "esbuild";

import { gatherLicences } from "./licences.ts";

const MAX_PAGE_BYTES = 6_000_000;
const SOURCE = /\.(rat|pas|cln)$/;

function read(path: string): string {
  return readFileSync(path, "utf8");
}

/** Each source in `samples/` with its input, and each folder there with its files. */
function samples(): typeof SAMPLES {
  const entries = readdirSync("../samples", { withFileTypes: true });
  const filesIn = (folder: string, names: string[]): (typeof SAMPLES)[0]["files"] =>
    names.map((name) => ({ name, text: read(`${folder}/${name}`) }));
  return entries.flatMap((entry) => {
    const [title, folder] = [entry.name, `../samples/${entry.name}`];
    if (entry.isDirectory()) {
      const others = readdirSync(folder).filter((name) => name !== "main.rat" && !name.endsWith(".out"));
      return { title, files: filesIn(folder, ["main.rat", ...others]) };
    }
    const inputs = entries.map(({ name }) => name).filter((name) => name === title.replace(SOURCE, ".in"));
    return SOURCE.test(title) ? { title, files: filesIn("../samples", [title, ...inputs]) } : [];
  });
}

function bundle(entry: string, constants: Record<string, unknown>): { outputs: string[]; inputs: string[] } {
  const define = Object.fromEntries(Object.entries(constants).map(([name, value]) => [name, JSON.stringify(value)]));
  const options = {
    bundle: true,
    minify: true,
    legalComments: "none",
    outdir: "unused",
    target: "es2022",
  } satisfies BuildOptions;
  const { outputFiles, metafile } = buildSync({
    ...options,
    entryPoints: [entry],
    define,
    write: false,
    metafile: true,
  });
  return { outputs: outputFiles.map(({ text }) => text), inputs: Object.keys(metafile.inputs) };
}

function packed(id: string, content: Buffer | string): string {
  return `<script id="${id}" type="text/plain">${deflateSync(content, { level: 9 }).toString("base64")}</script>`;
}

const [crateLicences, output] = process.argv.slice(2);
const worker = bundle("src/engine/worker.ts", {});
const main = bundle("src/main.ts", {
  WORKER_SCRIPT: worker.outputs[0],
  TUTORIAL: read("../docs/tutorial.md"),
  SAMPLES: samples(),
});
const [script, style] = main.outputs;

const scripts = [
  packed("module", readFileSync("generated/engine_bg.wasm")),
  packed("licences", gatherLicences(crateLicences, [...worker.inputs, ...main.inputs])),
  // After the start of a comment, an HTML parser may pass over the script's end.
  `<script>${script.replace(/(?<!\(\?)<!--/g, "\\x3c!--")}</script>`,
];
const page = read("src/page.html")
  .replace("<!--style-->", () => `<style>${style}</style>`)
  .replace("<!--scripts-->", () => scripts.join("\n"));
if (Buffer.byteLength(page) > MAX_PAGE_BYTES) throw new Error(`the page has more than ${MAX_PAGE_BYTES} bytes`);
writeFileSync(output, page);
