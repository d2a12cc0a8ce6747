// The messages about the shown tab, in the editor and in a list below it, and those of the last run.
import { type Action, type Diagnostic as Underline, setDiagnostics } from "@codemirror/lint";
import type { Text } from "@codemirror/state";
import type { CodeAction, Diagnostic, Position } from "vscode-languageserver-types";

import type { Report } from "../../generated/engine.js";
import { button, byId, element, showDialog } from "../dom.ts";
import { analyse, coalesced } from "../engine/analyst.ts";
import type { Review } from "../engine/language.ts";
import { manualText } from "../manual/markdown.ts";
import type { Desk } from "../project/desk.ts";
import { isSource } from "../project/project.ts";
import type { Editor } from "./editor.ts";
import { colour } from "./marks.ts";
import { changesOf, offsetOf, spanOf } from "./positions.ts";

const MAX_LISTED = 50;
const NO_REVIEW: Review = { diagnostics: [], fixes: [], tokens: [] };

interface Offer {
  name: string;
  apply: () => void;
}

function explanation(code: string): Offer {
  const explain = async (): Promise<void> => {
    showDialog(code, manualText((await analyse((api) => api.explain(code))) ?? ""));
  };
  return { name: "Explain", apply: () => void explain() };
}

function textOf({ message }: Diagnostic): string {
  return typeof message === "string" ? message : message.value;
}

export class Messages {
  private ofText: HTMLElement[] = [];
  private ofRun: HTMLElement[] = [];

  constructor(
    private readonly desk: Desk,
    private readonly editor: Editor,
  ) {
    const review = coalesced(() => this.review());
    desk.listen((news) => {
      // The editor takes no change while it is telling of one.
      if (news !== "tabs" && this.ofRun.length > 0) queueMicrotask(() => this.showRun([]));
      review();
    });
    review();
  }

  /** Lists the messages of a run, and marks the line of its error. */
  showRun(reports: Report[]): void {
    this.editor.clearFailure();
    const error = reports.find(({ isError }) => isError);
    if (error) this.editor.markFailure(error.file, error.line);
    this.ofRun = reports.map(({ isError, file, line, text, code }) =>
      this.row(isError, file, { line: line - 1, character: 0 }, text, [explanation(code)]),
    );
    this.draw();
  }

  private async review(): Promise<void> {
    const [{ smallTabs, shown }, { view }] = [this.desk, this.editor];
    const { doc } = view.state;
    const answer = isSource(shown.name) ? await analyse((api) => api.review(smallTabs, shown)) : undefined;
    if (view.state.doc !== doc) return;

    const { diagnostics, fixes, tokens } = answer ?? NO_REVIEW;
    const found = diagnostics.map((diagnostic) => ({
      isError: diagnostic.severity === 1,
      range: diagnostic.range,
      text: textOf(diagnostic),
      offers: [...this.fixesOf(diagnostic, fixes, doc), explanation(String(diagnostic.code))],
    }));
    const underlines = found.map(({ isError, range, text, offers }): Underline => ({
      ...spanOf(doc, range),
      severity: isError ? "error" : "warning",
      message: text,
      actions: offers satisfies Action[],
    }));
    view.dispatch(setDiagnostics(view.state, underlines), { effects: colour(doc, tokens) });

    const listed = found.sort((a, b) => Number(b.isError) - Number(a.isError)).slice(0, MAX_LISTED);
    this.ofText = listed.map(({ isError, range, text, offers }) =>
      this.row(isError, shown.name, range.start, text, offers),
    );
    this.draw();
  }

  /** A fix holds only for the text that it was made for. */
  private fixesOf(diagnostic: Diagnostic, fixes: CodeAction[], doc: Text): Offer[] {
    const { view } = this.editor;
    const isSame = ({ message, range: { start } }: Diagnostic): boolean =>
      message === diagnostic.message && offsetOf(doc, start) === offsetOf(doc, diagnostic.range.start);
    const own = fixes.filter(({ diagnostics }) => diagnostics?.some(isSame));
    return own.map(({ title, edit }) => ({
      name: `Fix: ${title}`,
      apply: () => {
        if (view.state.doc !== doc) return;
        view.dispatch({ changes: changesOf(doc, Object.values(edit?.changes ?? {}).flat()) });
        view.focus();
      },
    }));
  }

  private row(isError: boolean, name: string, at: Position, text: string, offers: Offer[]): HTMLElement {
    const place = button(
      `${isError ? "Error" : "Warning"}, line ${at.line + 1}`,
      () => {
        this.editor.goTo(name, at);
        this.editor.view.focus();
      },
      "place",
    );
    // Messages quote the source between backquotes.
    const words = text.split("`").map((part, index) => (index % 2 === 1 ? element("code", "", part) : part));
    const buttons = offers.map(({ name, apply }) => button(name.replaceAll("`", ""), apply));
    return element(
      "li",
      isError ? "error" : "warning",
      place,
      element("p", "", ...words),
      element("div", "row", ...buttons),
    );
  }

  private draw(): void {
    const rows = [...this.ofRun, ...this.ofText];
    byId("messages").replaceChildren(...rows);
    byId("verdict").textContent =
      rows.length === 0 ? "No messages" : `${rows.length} ${rows.length === 1 ? "message" : "messages"}`;
  }
}
