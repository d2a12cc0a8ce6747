// The one worker that answers questions about text. Runs have workers of their own.
import type { Remote } from "comlink";

import { notify } from "../dom.ts";
import { Engine } from "./client.ts";
import type { Api } from "./worker.ts";

const engine = new Engine();

/** Gives nothing if the engine fails, and tells the user. */
export async function analyse<T>(question: (api: Remote<Api>) => Promise<T>): Promise<T | undefined> {
  try {
    return await engine.call(question);
  } catch (error) {
    notify(`The engine failed (${String(error)}) and has been restarted. Your text is kept.`);
    return undefined;
  }
}

/** Makes a task run one at a time. However often it is asked for meanwhile, it runs once more. */
export function coalesced(task: () => Promise<void>): () => void {
  let [isRunning, isWanted] = [false, false];
  const start = (): void => {
    isWanted = isRunning;
    if (isRunning) return;
    isRunning = true;
    void task().finally(() => {
      isRunning = false;
      if (isWanted) start();
    });
  };
  return start;
}
