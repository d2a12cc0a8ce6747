// One run. The page asks for each slice, so a program is never further ahead than the terminal.
import type { Changes, Request, Slice, Tab } from "../../generated/engine.js";
import type { Engine } from "../engine/client.ts";
import { LineEditor, pcBytes, splitKeys } from "./keys.ts";
import type { Screen } from "./screen.ts";

/** How long a program has to say where it stopped, before its worker is ended. */
const PATIENCE_MILLISECONDS = 100;
/** `setTimeout` takes a longer time for none. */
const MAX_TIMEOUT = 2 ** 31 - 1;

export interface Observer {
  waits(isWaiting: boolean): void;
  changes(changes: Changes): void;
}

export class Session {
  isStopped = false;
  private request: Request = {};
  /** Typed, and not yet read. */
  private keys: string[] = [];
  private readonly line: LineEditor;
  private wake = (): void => undefined;

  constructor(
    private readonly engine: Engine,
    private readonly screen: Screen,
    private readonly observer: Observer,
  ) {
    this.line = new LineEditor((text) => void screen.write(text));
  }

  type(data: string): void {
    this.keys = this.keys.concat(splitKeys(data));
    this.wake();
  }

  /** Makes a file the rest of the input. `crt` reads only keys, so it is typed as well. */
  readFrom(file: Tab, usesCrt: boolean): void {
    if (usesCrt) return this.type((file.text ?? "").replaceAll("\n", "\r"));
    this.request.file = file;
    this.wake();
  }

  stop(): void {
    this.isStopped = this.request.stops = true;
    this.wake();
    setTimeout(() => this.engine.end(), PATIENCE_MILLISECONDS);
  }

  /** Gives the last slice. It throws if the worker fails or is ended. */
  async run(tabs: Tab[], candidates: string[]): Promise<Slice> {
    await this.engine.call((api) => api.start(tabs, candidates));
    let drawing = Promise.resolve();
    for (;;) {
      const request = this.request;
      this.request = {};
      const slice = await this.engine.call((api) => api.resume(request));
      await drawing;
      this.screen.useCrt(slice.usesCrt);
      drawing = this.screen.write(slice.output);
      this.observer.changes(slice.changes);

      const { state, usesCrt } = slice;
      if (state.kind === "needsInput") await this.awaitInput(usesCrt);
      else if (state.kind === "sleeps") await this.sleep(state.milliseconds);
      else if (state.kind !== "running") return slice;
      if (usesCrt) this.request.keys = this.keys.splice(0).map(pcBytes);
    }
  }

  private async awaitInput(usesCrt: boolean): Promise<void> {
    const isReady = (): boolean =>
      this.isStopped || this.request.file !== undefined || (usesCrt ? this.keys.length > 0 : this.takeLine());
    while (!isReady()) {
      this.observer.waits(true);
      await new Promise<void>((resolve) => (this.wake = resolve));
    }
    this.observer.waits(false);
  }

  /** Keys are echoed only while the program reads, so what was typed ahead follows its prompt. */
  private takeLine(): boolean {
    for (let key = this.keys.shift(); key !== undefined; key = this.keys.shift()) {
      const line = this.line.press(key);
      if (line === undefined) continue;
      Object.assign(this.request, { lines: line, endsInput: line === "" } satisfies Request);
      return true;
    }
    return false;
  }

  private async sleep(milliseconds: number): Promise<void> {
    if (this.isStopped) return;
    await new Promise<void>((resolve) => {
      setTimeout(resolve, Math.min(milliseconds, MAX_TIMEOUT));
      this.wake = () => this.isStopped && resolve();
    });
  }
}
