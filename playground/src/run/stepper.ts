// Step: the page of `ratpas trace` in a frame. It is recorded as far as the input reaches, and
// again from the start when the user has typed more.
import type { Recording, Report, Tab } from "../../generated/engine.js";
import { byId, notify, onClick } from "../dom.ts";
import { Ended, Engine } from "../engine/client.ts";
import type { Desk } from "../project/desk.ts";

/** All that decides a recording. */
interface Take {
  tabs: Tab[];
  candidates: string[];
  started: number;
  input: string;
  hasInputEnded: boolean;
}

export class Stepper {
  private readonly engine = new Engine();
  private readonly frame = byId("trace", HTMLIFrameElement);
  private readonly form = byId("step-input", HTMLFormElement);
  private readonly field = byId("step-line", HTMLInputElement);
  private take?: Take;
  private needsInput = false;
  /** The step that is shown, counted from 0. */
  private step = 0;

  constructor(
    private readonly desk: Desk,
    private readonly refuse: (reports: Report[]) => void,
  ) {
    addEventListener("message", ({ source, data }: MessageEvent<{ step: number; isLast: boolean }>) => {
      if (source !== this.frame.contentWindow) return;
      this.step = data.step;
      this.ask(this.needsInput && data.isLast);
    });
    this.form.addEventListener("submit", (event) => {
      event.preventDefault();
      if (this.take)
        void this.record({ ...this.take, input: `${this.take.input}${this.field.value}\n` }, this.step + 1);
    });
    onClick("step-end-input", () => this.take && this.record({ ...this.take, hasInputEnded: true }, this.step + 1));
    onClick("close-step", () => {
      this.close();
      byId("step").focus();
    });
    desk.listen((news) => news === "project" && this.close());
  }

  async start(): Promise<void> {
    const { tabs, candidates } = this.desk;
    this.close();
    document.body.classList.add("stepping");
    await this.record({ tabs, candidates, started: Date.now(), input: "", hasInputEnded: false }, 0);
  }

  close(): void {
    this.engine.end();
    this.ask(false);
    this.take = undefined;
    this.frame.removeAttribute("srcdoc");
    document.body.classList.remove("stepping");
  }

  private ask(isAsking: boolean): void {
    const isNew = isAsking && this.form.hidden;
    this.form.hidden = !isAsking;
    if (isNew) this.field.focus();
  }

  private async record(take: Take, step: number): Promise<void> {
    this.take = take;
    this.ask(false);
    this.field.value = "";
    byId("step-status").textContent = "Recording…";

    let recording: Recording;
    try {
      recording = await this.engine.call((api) =>
        api.record(take.tabs, take.candidates, take.input, take.hasInputEnded, take.started),
      );
    } catch (error) {
      if (error instanceof Ended) return;
      notify(`The engine failed (${String(error)}) and has been restarted. Your text is kept.`);
      return this.close();
    }
    this.engine.end();
    if (recording.page === undefined) {
      this.close();
      return this.refuse(recording.reports);
    }

    this.needsInput = recording.needsInput;
    this.frame.onload = () => {
      this.frame.focus();
      this.frame.contentWindow?.postMessage({ step }, "*");
      byId("step-status").textContent = "";
    };
    this.frame.srcdoc = recording.page;
  }
}
