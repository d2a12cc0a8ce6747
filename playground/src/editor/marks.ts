// Colours, and the line at which a run has failed. Both move with the text until they are replaced.
import { type Range, StateEffect, StateField, type Text } from "@codemirror/state";
import { Decoration, type DecorationSet, EditorView } from "@codemirror/view";

import type { Token } from "../engine/language.ts";
import { offsetOf } from "./positions.ts";

function layer(): {
  field: StateField<DecorationSet>;
  set: (marks: Range<Decoration>[]) => StateEffect<DecorationSet>;
} {
  const effect = StateEffect.define<DecorationSet>();
  const field = StateField.define<DecorationSet>({
    create: () => Decoration.none,
    update: (marks, { effects, changes }) => effects.find((given) => given.is(effect))?.value ?? marks.map(changes),
    provide: (own) => EditorView.decorations.from(own),
  });
  return { field, set: (marks) => effect.of(Decoration.set(marks)) };
}

const [colours, failure] = [layer(), layer()];

export const marks = [colours.field, failure.field];

export function colour(text: Text, tokens: Token[]): StateEffect<DecorationSet> {
  const ranges = tokens.flatMap((token) => {
    const from = offsetOf(text, token);
    const to = Math.min(from + token.length, text.length);
    return from < to ? Decoration.mark({ class: `token-${token.type}` }).range(from, to) : [];
  });
  return colours.set(ranges);
}

/** With no offset, the mark goes. */
export function markFailure(lineStart?: number): StateEffect<DecorationSet> {
  return failure.set(lineStart === undefined ? [] : [Decoration.line({ class: "failed-line" }).range(lineStart)]);
}
