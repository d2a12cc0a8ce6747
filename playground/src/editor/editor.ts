// The editor of the shown tab. Each tab keeps its own selection and its own undo.
import { defaultKeymap, history, historyKeymap, indentWithTab } from "@codemirror/commands";
import { bracketMatching, indentUnit } from "@codemirror/language";
import { lintKeymap } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { Annotation, EditorState, type Extension } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLineGutter,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import type { Position } from "vscode-languageserver-types";

import type { Tab } from "../../generated/engine.js";
import { byId, onClick } from "../dom.ts";
import type { Desk, News } from "../project/desk.ts";
import { Assistance } from "./assistance.ts";
import { markFailure, marks } from "./marks.ts";
import { offsetOf } from "./positions.ts";

/** On a change that a running program or another window has made. */
const fromDesk = Annotation.define<boolean>();

/** What the editor shares with the translation beside it. */
export function listing(label: string): Extension {
  return [
    lineNumbers(),
    highlightSpecialChars(),
    marks,
    EditorView.lineWrapping,
    EditorView.contentAttributes.of({ "aria-label": label, tabindex: "0" }),
  ];
}

/** Tab moves on through the page until the user has clicked or typed here, and after Escape. */
const tabIndents = [
  keymap.of([indentWithTab]),
  EditorView.domEventObservers({
    focus: (_, view) => view.setTabFocusMode(2 ** 30),
    mouseup: (_, view) => view.setTabFocusMode(false),
  }),
];

export class Editor {
  readonly view = new EditorView({ parent: byId("editor") });
  private readonly assistance: Assistance;
  private readonly states = new Map<string, EditorState>();
  private name = "";

  constructor(private readonly desk: Desk) {
    this.assistance = new Assistance(desk, (name, position) => {
      this.goTo(name, position);
      this.view.focus();
    });
    onClick("format", () => this.assistance.format(this.view));
    desk.listen((news) => this.follow(news));
    this.follow("project");
  }

  /** Shows a tab, with the cursor at a place in it. */
  goTo(name: string, position: Position): void {
    this.desk.show(name);
    const anchor = offsetOf(this.view.state.doc, position);
    this.view.dispatch({ selection: { anchor }, effects: EditorView.scrollIntoView(anchor, { yMargin: 60 }) });
  }

  /** Marks a line of a tab, counted from 1, and brings it into view unless the user is typing. */
  markFailure(name: string, line: number): void {
    const { view, desk } = this;
    if (!view.hasFocus) desk.show(name);
    if (desk.find(name) !== desk.shown) return;
    const start = offsetOf(view.state.doc, { line: line - 1, character: 0 });
    view.dispatch({
      effects: [markFailure(start), ...(view.hasFocus ? [] : [EditorView.scrollIntoView(start, { yMargin: 60 })])],
    });
  }

  clearFailure(): void {
    this.view.dispatch({ effects: markFailure() });
    for (const [name, state] of this.states) this.states.set(name, state.update({ effects: markFailure() }).state);
  }

  private follow(news: News): void {
    if (news === "text") return;
    const tab = this.desk.shown;
    const isRenamed = !this.desk.find(this.name) && tab.text === this.view.state.doc.toString();
    this.states.set(isRenamed ? tab.name : this.name, this.view.state);
    for (const name of this.states.keys()) if (news === "project" || !this.desk.find(name)) this.states.delete(name);

    const kept = this.states.get(tab.name);
    const state = kept?.readOnly === (tab.text === undefined) ? kept : this.newState(tab);
    if (state !== this.view.state) this.view.setState(state);
    this.name = tab.name;
    if (tab.text !== undefined && tab.text !== state.doc.toString()) {
      this.view.dispatch({
        changes: { from: 0, to: state.doc.length, insert: tab.text },
        annotations: fromDesk.of(true),
      });
    }
  }

  private newState({ text }: Tab): EditorState {
    const binary = [
      EditorState.readOnly.of(true),
      placeholder("This file is no text. A program can read it, and you can save it."),
    ];
    return EditorState.create({
      doc: text,
      extensions: [
        listing("Program"),
        text === undefined ? binary : [],
        history(),
        highlightActiveLineGutter(),
        bracketMatching(),
        indentUnit.of("   "),
        this.assistance.extensions(),
        keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
        tabIndents,
        EditorView.updateListener.of(({ docChanged, transactions, state }) => {
          if (docChanged && !transactions.some((change) => change.annotation(fromDesk)))
            this.desk.edit(state.doc.toString());
        }),
      ],
    });
  }
}
