// Hover, completion, definitions and formatting. Each is a question to the language server.
import {
  type Completion,
  type CompletionContext,
  type CompletionResult,
  acceptCompletion,
  autocompletion,
  completionStatus,
  selectedCompletionIndex,
  setSelectedCompletion,
} from "@codemirror/autocomplete";
import { type Extension, Prec } from "@codemirror/state";
import { EditorView, type Tooltip, hoverTooltip, keymap } from "@codemirror/view";
import type { CompletionItem, Hover, Location, MarkupContent, Position, TextEdit } from "vscode-languageserver-types";

import { element, notify } from "../dom.ts";
import { analyse } from "../engine/analyst.ts";
import { nameOf } from "../engine/uris.ts";
import type { Desk } from "../project/desk.ts";
import { isSource } from "../project/project.ts";
import { changesOf, positionOf, spanOf } from "./positions.ts";

const WORD = /[\p{L}\p{N}_]*$/u;

/** Takes the completion that is selected, or else the first. */
function acceptFirst(view: EditorView): boolean {
  if (completionStatus(view.state) !== "active") return false;
  view.dispatch({ effects: setSelectedCompletion(selectedCompletionIndex(view.state) ?? 0) });
  return acceptCompletion(view);
}

export class Assistance {
  constructor(
    private readonly desk: Desk,
    private readonly goTo: (name: string, position: Position) => void,
  ) {}

  private async ask<T>(method: string, params: object): Promise<T | null> {
    const { smallTabs, shown } = this.desk;
    if (!isSource(shown.name)) return null;
    return ((await analyse((api) => api.ask(smallTabs, shown, method, params))) ?? null) as T | null;
  }

  private async hover({ state: { doc } }: EditorView, offset: number): Promise<Tooltip | null> {
    const hover = await this.ask<Hover>("hover", { position: positionOf(doc, offset) });
    if (!hover?.range) return null;
    const [heading, ...prose] = (hover.contents as MarkupContent).value.split("\n\n");
    const dom = element("div", "hover", element("code", "", heading), prose.join("\n\n"));
    const { from, to } = spanOf(doc, hover.range);
    return { pos: from, end: to, above: true, create: () => ({ dom }) };
  }

  private async complete(context: CompletionContext): Promise<CompletionResult | null> {
    const word = context.matchBefore(WORD)?.text ?? "";
    if (!context.explicit && !/^\D/.test(word) && !context.matchBefore(/[^\d.]\.$/)) return null;
    const position = positionOf(context.state.doc, context.pos);
    const items = (await this.ask<CompletionItem[]>("completion", { position })) ?? [];
    const option = ({ label, detail, documentation }: CompletionItem): Completion => ({
      label,
      detail,
      info: typeof documentation === "string" ? documentation : undefined,
    });
    return { from: context.pos - word.length, options: items.map(option), validFor: /^[\p{L}\p{N}_]*$/u };
  }

  private async goToDefinition({ state }: EditorView, offset = state.selection.main.head): Promise<void> {
    const found = await this.ask<Location>("definition", { position: positionOf(state.doc, offset) });
    if (found) this.goTo(nameOf(found.uri), found.range.start);
  }

  async format(view: EditorView): Promise<void> {
    const { doc } = view.state;
    const edits = await this.ask<TextEdit[]>("formatting", {});
    if (!edits) notify("Only Ratpas is formatted, and only when it has no syntax errors.");
    else if (view.state.doc === doc) view.dispatch({ changes: changesOf(doc, edits) });
  }

  extensions(): Extension {
    const handled = (work: Promise<void>): boolean => (void work, true);
    return [
      hoverTooltip((view, offset) => this.hover(view, offset), { hideOnChange: true }),
      // Enter is left to end the line: with no semicolons, a line often ends in the start of a longer name.
      autocompletion({ override: [(context) => this.complete(context)], icons: false, selectOnOpen: false }),
      Prec.high(
        keymap.of([
          { key: "Tab", run: acceptFirst },
          { key: "F12", run: (view) => handled(this.goToDefinition(view)) },
          { key: "Mod-b", run: (view) => handled(this.goToDefinition(view)) },
          { key: "Shift-Alt-f", run: (view) => handled(this.format(view)) },
        ]),
      ),
      EditorView.domEventHandlers({
        mousedown: (event, view) =>
          (event.ctrlKey || event.metaKey) && handled(this.goToDefinition(view, view.posAtCoords(event, false))),
      }),
    ];
  }
}
