// The page's end of a worker.
import { type Remote, wrap } from "comlink";

import { unpack } from "../bytes.ts";
import { byId } from "../dom.ts";
import type { Api } from "./worker.ts";

const script = URL.createObjectURL(new Blob([WORKER_SCRIPT], { type: "text/javascript" }));

/** Compiled once, for all workers. */
export const compiled = (async () => {
  const bytes = unpack(byId("module").textContent);
  return WebAssembly.compileStreaming(new Response(bytes, { headers: { "Content-Type": "application/wasm" } }));
})();

/** A call that `Engine.end` has cut short. */
export class Ended extends Error {}

/** A worker with an instance of the module. After a failure or `end`, the next call gets a new one. */
export class Engine {
  private worker?: Worker;
  private api?: Promise<{ remote: Remote<Api> }>;
  private readonly waiting = new Set<(reason: Error) => void>();

  /** Starts the worker ahead of its first call. */
  prepare(): Promise<{ remote: Remote<Api> }> {
    if (this.api) return this.api;
    this.worker = new Worker(script);
    this.worker.addEventListener("error", (event) => this.end(new Error(event.message)));
    const remote = wrap<Api>(this.worker);
    return (this.api = compiled.then((module) => remote.load(module)).then(() => ({ remote })));
  }

  call<T>(work: (api: Remote<Api>) => Promise<T>): Promise<T> {
    return new Promise((resolve, reject) => {
      this.waiting.add(reject);
      this.prepare()
        .then(({ remote }) => work(remote))
        // A trap may have left the instance's memory in any state.
        .then(resolve, (error: unknown) => this.end(error instanceof Error ? error : new Error(String(error))))
        .finally(() => this.waiting.delete(reject));
    });
  }

  end(reason: Error = new Ended()): void {
    this.worker?.terminate();
    this.worker = this.api = undefined;
    for (const reject of this.waiting) reject(reason);
    this.waiting.clear();
  }
}
