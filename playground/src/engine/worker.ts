// What a worker offers the page.
import { expose } from "comlink";

import load, * as engine from "../../generated/engine.js";
import { ask, highlight, review } from "./language.ts";

let run: engine.Run;

const api = {
  async load(module: WebAssembly.Module): Promise<void> {
    await load({ module_or_path: module });
  },
  start(tabs: engine.Tab[], candidates: string[]): void {
    run = engine.Run.start(tabs, candidates, true);
  },
  resume: (request: engine.Request): engine.Slice => run.resume(request),
  record: engine.record,
  translate: engine.translate,
  picture: engine.picture,
  explain: engine.explain,
  decode: engine.decode,
  encode: engine.encode,
  ask,
  highlight,
  review,
};

export type Api = typeof api;

expose(api);
