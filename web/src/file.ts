// The file behind the editor's text. The editor knows neither encodings nor line endings, so the
// bytes are kept as they were opened, with the edits since. What is not edited stays byte for byte.

import { invertedEffects } from "@codemirror/commands";
import {
  ChangeSet,
  type EditorState,
  StateEffect,
  StateField,
  type TransactionSpec,
} from "@codemirror/state";
import type { Bytes, Edit, EditedFile } from "./protocol.js";

interface Base {
  name: string;
  bytes: Bytes;
  changes: ChangeSet;
}

const setBase = StateEffect.define<Base>();

const base = StateField.define<Base>({
  create: () => ({ name: "calendar.ics", bytes: new Uint8Array(), changes: ChangeSet.empty(0) }),
  update(before, { effects, changes }) {
    const replaced = effects.findLast((effect) => effect.is(setBase));
    return (
      replaced?.value ?? (changes.empty ? before : { ...before, changes: before.changes.compose(changes) })
    );
  },
});

/** Undo brings back the very bytes that there were before. */
const undoing = invertedEffects.of((transaction) =>
  transaction.docChanged || transaction.effects.some((effect) => effect.is(setBase))
    ? [setBase.of(transaction.startState.field(base))]
    : [],
);

export const fileTracking = [base, undoing];

export function isSameFile(one: EditorState, other: EditorState): boolean {
  return one.field(base) === other.field(base);
}

export function fileOf(state: EditorState): EditedFile {
  const { name, bytes, changes } = state.field(base);
  const edits: Edit[] = [];
  changes.iterChanges((from, to, _from, _to, text) => edits.push({ from, to, text: text.toString() }));
  return { name, bytes, edits };
}

/** Changes only the text that differs, so that the editor stays where it is. */
export function replacement(state: EditorState, name: string, bytes: Bytes, text: string): TransactionSpec {
  const old = state.doc.toString();
  const shorter = Math.min(old.length, text.length);
  let [head, tail] = [0, 0];
  while (head < shorter && old[head] === text[head]) head++;
  while (head + tail < shorter && old.at(-1 - tail) === text.at(-1 - tail)) tail++;
  return {
    changes: { from: head, to: old.length - tail, insert: text.slice(head, text.length - tail) },
    effects: setBase.of({ name, bytes, changes: ChangeSet.empty(text.length) }),
  };
}
