// The pane beside the editor: the program in the other language, or the picture of its types.
import { EditorState } from "@codemirror/state";
import { EditorView } from "@codemirror/view";

import type { Report, Tab } from "../../generated/engine.js";
import { byId, element, onClick } from "../dom.ts";
import { analyse, coalesced } from "../engine/analyst.ts";
import { sample } from "../project/choice.ts";
import type { Desk } from "../project/desk.ts";
import { newProject } from "../project/project.ts";
import { download } from "../project/tabs.ts";
import { listing } from "./editor.ts";
import { colour } from "./marks.ts";

/** The pause in the typing that a translation waits for, so that it never holds up the messages. */
const PAUSE_MILLISECONDS = 150;

export class TranslationPane {
  private readonly view = new EditorView({
    parent: byId("translation"),
    extensions: [listing("Translation"), EditorState.readOnly.of(true)],
  });
  private result?: Tab;
  /** The project and the file that the text on show is a translation of. */
  private source = "";
  private cycle?: Report;
  private wantsTypes = false;

  constructor(private readonly desk: Desk) {
    const update = coalesced(() => this.update());
    let timer = 0;
    desk.listen((news) => {
      if (news === "project") this.wantsTypes = false;
      clearTimeout(timer);
      timer = window.setTimeout(update, news === "text" ? PAUSE_MILLISECONDS : 0);
    });
    update();

    for (const [id, wantsTypes] of [
      ["show-translation", false],
      ["show-types", true],
    ] as const) {
      onClick(id, () => {
        this.wantsTypes = wantsTypes;
        update();
      });
    }
    onClick("show-knot", () => desk.open(sample("knot.rat")));
    onClick("save-translation", () => this.result && download(this.result));
    onClick("edit-translation", () => this.result && desk.open(newProject([this.result])));
  }

  private async update(): Promise<void> {
    const { smallTabs, candidates, project } = this.desk;
    const translation = await analyse((api) => api.translate(smallTabs, candidates));
    if (!translation || project.id !== this.desk.project.id) return;
    const { main, result, reports } = translation;
    this.desk.main = main;
    this.result = result;
    this.cycle = reports.find(({ code }) => code === "cycle" || code === "import-cycle");

    // While a line is half typed, the last translation stays.
    if (result || this.source !== project.id + main) await this.showText(result);
    this.source = project.id + main;
    const showsPicture = this.wantsTypes || this.cycle !== undefined;
    if (showsPicture) await this.showPicture(smallTabs, main);
    this.showRemarks(main, showsPicture ? [] : reports);

    byId("show-translation").textContent = /\.(rat|cln)$|^$/i.test(main) ? "As Pascal" : "As Ratpas";
    byId("show-translation").ariaPressed = String(!showsPicture);
    byId("show-types").ariaPressed = String(showsPicture);
    byId("translation").hidden = showsPicture;
    byId("types").hidden = !showsPicture;
    for (const id of ["save-translation", "edit-translation"]) byId(id, HTMLButtonElement).disabled = !result;
  }

  private async showText(tab?: Tab): Promise<void> {
    const [old, text] = [this.view.state.doc.toString(), tab?.text ?? ""];
    if (old === text) return;
    const tokens = (tab && (await analyse((api) => api.highlight(tab)))) ?? [];

    // Replacing only what differs keeps the reader's place, and shows what the typing has changed.
    let [from, kept] = [0, 0];
    while (from < old.length && old[from] === text[from]) from++;
    while (kept < Math.min(old.length, text.length) - from && old.at(-1 - kept) === text.at(-1 - kept)) kept++;
    this.view.dispatch({ changes: { from, to: old.length - kept, insert: text.slice(from, text.length - kept) } });
    this.view.dispatch({ effects: colour(this.view.state.doc, tokens) });
    const [{ top, bottom }, scroller] = [this.view.lineBlockAt(from), this.view.scrollDOM];
    if (top < scroller.scrollTop || bottom > scroller.scrollTop + scroller.clientHeight) {
      scroller.scrollTop = top - scroller.clientHeight / 3;
    }
  }

  private async showPicture(tabs: Tab[], main: string): Promise<void> {
    const onlyTypes = this.cycle?.text.startsWith("the type") ?? true;
    const svg = await analyse((api) => api.picture(tabs, main, onlyTypes));
    const hasNodes = svg?.includes('class="node"') ?? false;
    const sound = hasNodes ? "No type contains itself." : "The program declares no types.";
    const caption = this.cycle?.text.replaceAll("`", "").replaceAll("->", "→") ?? sound;
    byId("caption").textContent = svg === undefined ? "There are too many declarations to draw." : caption;
    byId("show-knot").hidden = this.cycle !== undefined;

    const picture = element("img", "");
    picture.alt = "The declarations, each with arrows to those that it needs";
    picture.src = `data:image/svg+xml,${encodeURIComponent(svg ?? "")}`;
    byId("picture").replaceChildren(hasNodes ? picture : "");
  }

  private showRemarks(main: string, reports: Report[]): void {
    const isRefusal = ({ code }: Report): boolean => this.result !== undefined || code === "not-convertible";
    const remarks = reports.filter(isRefusal).map(({ line, text }) => `Line ${line}: ${text.replaceAll("`", "")}`);
    if (reports.length > 0 && remarks.length === 0) remarks.push(`This follows again once ${main} has no errors.`);
    if (main === "") remarks.push("A program's name ends in .rat or .pas.");
    byId("remarks").replaceChildren(...remarks.map((remark) => element("p", "", remark)));
    byId("remarks").hidden = remarks.length === 0;
  }
}
