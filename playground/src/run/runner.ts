// The buttons that start and stop a run, and what the page says of it.
import type { Report, Slice, Tab } from "../../generated/engine.js";
import { byId, onClick } from "../dom.ts";
import type { Messages } from "../editor/messages.ts";
import { Ended, Engine } from "../engine/client.ts";
import type { Desk } from "../project/desk.ts";
import { Screen } from "./screen.ts";
import { Session } from "./session.ts";

const [CTRL_C, CTRL_D] = ["\x03", "\x04"];

const ENDINGS: Partial<Record<Slice["state"]["kind"], string>> = {
  finished: "Finished",
  aborted: "Aborted",
  failed: "Failed",
  refused: "Not started",
};

export class Runner {
  readonly screen = new Screen(
    (data) => (data === CTRL_C ? this.session?.stop() : this.session?.type(data)),
    () => this.session !== undefined,
  );
  private session?: Session;
  /** Settles when the last run has had its say. */
  private latest = Promise.resolve();
  /** The next run's, started ahead of time. A used one is thrown away, with all its memory. */
  private spare = new Engine();

  constructor(
    private readonly desk: Desk,
    private readonly messages: Messages,
  ) {
    this.spare.prepare().catch(() => undefined);
    onClick("stop", () => this.stop());
    onClick("end-input", () => {
      // The first passes on what has been typed of a line.
      this.session?.type(CTRL_D.repeat(2));
      this.screen.focus();
    });
    onClick("read-file", () => {
      const file = this.inputFile();
      if (file) this.session?.readFrom(file, document.body.classList.contains("crt"));
      this.screen.focus();
    });
    desk.listen((news) => news === "project" && this.after(() => this.reset("")));
  }

  start(): void {
    this.screen.focus();
    this.after(() => this.run());
  }

  stop(): void {
    this.session?.stop();
  }

  /** Shows why a program cannot start. */
  refuse(reports: Report[]): void {
    this.after(() => this.reset("Not started", reports));
  }

  /** Stops any run, and then does the next thing. */
  private after(next: () => void | Promise<void>): void {
    this.stop();
    const turn: Promise<void> = this.latest.then(() => (this.latest === turn ? next() : undefined));
    this.latest = turn;
  }

  private async reset(status: string, reports: Report[] = []): Promise<void> {
    this.screen.clear();
    this.messages.showRun([]);
    await this.conclude(status, reports);
  }

  private async run(): Promise<void> {
    const [{ tabs, candidates, project }, engine] = [this.desk, this.spare];
    const known = new WeakSet(tabs);
    const isOpen = (): boolean => this.desk.project.id === project.id;
    const session = (this.session = new Session(engine, this.screen, {
      waits: (isWaiting) => this.showState(isWaiting ? "Waiting for input" : "Running", isWaiting),
      changes: (changes) => isOpen() && this.desk.applyRun(changes, known),
    }));
    this.screen.clear();
    this.messages.showRun([]);
    this.showState("Running", false);

    try {
      const { state, reports } = await session.run(tabs, candidates);
      if (state.kind !== "refused" && !session.isStopped && isOpen()) this.messages.showRun(reports);
      await this.conclude(session.isStopped ? "Stopped" : (ENDINGS[state.kind] ?? ""), reports);
    } catch (error) {
      const failure = `The engine failed (${String(error)}) and has been restarted. Your text is kept.\n`;
      await this.screen.writeBelow(error instanceof Ended ? "" : failure);
      await this.conclude(error instanceof Ended ? "Stopped" : "Failed", []);
    }

    engine.end();
    this.spare = new Engine();
    this.spare.prepare().catch(() => undefined);
  }

  private async conclude(status: string, reports: Report[]): Promise<void> {
    const isUnexplained = status === "Not started" && reports.length === 0;
    const text = reports.map(({ drawn }) => `${drawn}\n`).join("\n");
    await this.screen.writeBelow(isUnexplained ? "There is no program. Its name must end in .rat or .pas.\n" : text);
    this.session = undefined;
    this.showState(status, false);
  }

  /** `grades.in` for `grades.rat`, as `ratpas test` has it. */
  private inputFile(): Tab | undefined {
    const { desk } = this;
    return desk.find((desk.main || desk.shown.name).replace(/\.[^.]*$/, ".in"));
  }

  private showState(status: string, isWaiting: boolean): void {
    const file = this.inputFile();
    byId("status").textContent = status;
    byId("stop", HTMLButtonElement).disabled = this.session === undefined;
    byId("end-input").hidden = !isWaiting;
    byId("read-file").hidden = !isWaiting || !file;
    byId("read-file").textContent = `Read ${file?.name ?? ""}`;
  }
}
