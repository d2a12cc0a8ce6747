// The project that is open. Every change goes through here, and is stored at once.
import type { Changes, Tab } from "../../generated/engine.js";
import { notify } from "../dom.ts";
import { type Project, isSameName, isSource, newProject } from "./project.ts";
import * as store from "./store.ts";

/** Another project is open; the tabs or the choice among them have changed; or only a text has. */
export type News = "project" | "tabs" | "text";

/** A larger file that is no source is too slow to store, or to hand to the checker, at every key. */
const MAX_SMALL_LENGTH = 1 << 19;

function isSmall({ name, text, saved }: Tab): boolean {
  return isSource(name) || (text?.length ?? 0) + (saved?.length ?? 0) <= MAX_SMALL_LENGTH;
}

export class Desk {
  private readonly listeners: ((news: News) => void)[] = [];
  /** What a reload would lose, as the user was last told. */
  private risk = "";

  constructor(public project: Project) {
    store.watch((id) => {
      const newer = id === this.project.id ? store.load(id) : undefined;
      if (!newer) return;
      const unstored = this.tabs.filter((tab) => !isSmall(tab) && !newer.tabs.some(({ name }) => name === tab.name));
      this.project = { ...newer, tabs: [...newer.tabs, ...unstored], shown: this.project.shown, main: this.main };
      this.tell("tabs");
    });
    addEventListener("beforeunload", (event) => {
      if (this.risk) event.preventDefault();
    });
  }

  get main(): string {
    return this.project.main ?? "";
  }

  set main(name: string) {
    if (name === this.main) return;
    this.project.main = name;
    if (this.project.changed) this.store();
  }

  get tabs(): Tab[] {
    return this.project.tabs;
  }

  /** Those that the checker may need. */
  get smallTabs(): Tab[] {
    return this.tabs.filter(isSmall);
  }

  get shown(): Tab {
    return this.find(this.project.shown) ?? this.tabs[0];
  }

  /** Where to look for the program, in order. */
  get candidates(): string[] {
    const names = [this.shown.name, this.main, ...this.tabs.map(({ name }) => name)];
    return [...new Set(names)].filter((name) => this.find(name));
  }

  find(name: string): Tab | undefined {
    return this.tabs.find((tab) => isSameName(tab.name, name));
  }

  listen(listener: (news: News) => void): void {
    this.listeners.push(listener);
  }

  /** `fragment` is that of the link that the project came from. */
  open(project: Project, fragment = ""): void {
    if (this.risk && !confirm(`${this.risk} Leave this program all the same?`)) return;
    [this.project, this.risk] = [project, ""];
    this.remember(fragment);
    this.tell("project");
  }

  /** Notes the project in the window's history, where a reload finds it. */
  remember(fragment = ""): void {
    const { id, changed } = this.project;
    history.replaceState(changed ? { id } : this.project, "", location.href.split("#")[0] + fragment);
  }

  show(name: string): void {
    this.project.shown = this.find(name)?.name ?? this.project.shown;
    if (this.project.changed) this.store();
    this.tell("tabs");
  }

  edit(text: string): void {
    const shown = this.shown;
    this.change(
      this.tabs.map((tab) => (tab === shown ? { ...tab, text } : tab)),
      "text",
    );
  }

  /** A file that would replace another goes into a copy of the project. */
  add(tabs: Tab[]): void {
    if (tabs.some(({ name }) => this.find(name))) this.project = newProject(this.tabs);
    this.project.shown = (tabs.find(({ name }) => isSource(name)) ?? tabs[0]).name;
    this.apply({ removed: [], written: tabs });
  }

  rename(name: string): void {
    const shown = this.shown;
    this.project.shown = name;
    this.change(
      this.tabs.map((tab) => (tab === shown ? { ...tab, name } : tab)),
      "tabs",
    );
  }

  /** A tab that is not `known` to the run has been edited meanwhile, and is kept under another name. */
  applyRun({ removed, written }: Changes, known: WeakSet<Tab>): void {
    const touched = [...removed, ...written.map(({ name }) => name)].flatMap((name) => this.find(name) ?? []);
    const rescued = touched
      .filter((tab) => !known.has(tab))
      .map((tab) => ({ ...tab, name: this.unusedName(tab.name) }));
    for (const { name } of rescued)
      notify(`The program has changed a file that you were editing. Yours is now ${name}.`);
    for (const tab of written) known.add(tab);
    this.apply({ removed, written: [...written, ...rescued] });
  }

  private unusedName(name: string): string {
    return this.find(name) ? this.unusedName(`my ${name}`) : name;
  }

  apply({ removed, written }: Changes): void {
    if (removed.length + written.length === 0) return;
    const tabs = this.tabs.filter((tab) => !removed.some((name) => isSameName(name, tab.name)));
    for (const tab of written) {
      const at = tabs.findIndex(({ name }) => isSameName(name, tab.name));
      tabs[at < 0 ? tabs.length : at] = tab;
    }
    this.change(tabs, "tabs");
  }

  private change(tabs: Tab[], news: News): void {
    const isFirst = !this.project.changed;
    this.project = { ...this.project, tabs, changed: Date.now() };
    if (isFirst || location.hash) this.remember();
    this.store();
    this.tell(news);
  }

  private store(): void {
    const large = this.tabs.filter((tab) => !isSmall(tab)).map(({ name }) => name);
    let risk = large.length > 0 ? `${large.join(", ")} is too large to be kept in the browser.` : "";
    if (!store.save({ ...this.project, tabs: this.smallTabs })) risk = "The browser has no room to keep this work.";
    if (risk && risk !== this.risk) notify(`${risk} Save it as a file before you leave the page.`);
    this.risk = risk;
  }

  private tell(news: News): void {
    for (const listener of this.listeners) listener(news);
  }
}
