// What the page asks of the WebAssembly module. src/web in the library is the other side.

import type { Severity } from "../../src/report/html/script/types.js";

export type Bytes = Uint8Array<ArrayBuffer>;
export type Format = "ics" | "xcal" | "jcal";

/** Offsets are the editor's: UTF-16 units, with one for each line ending. */
export interface Edit {
  from: number;
  to: number;
  text: string;
}

/** A file as it was opened, and what has been typed since. */
export interface EditedFile {
  name: string;
  bytes: Bytes;
  edits: Edit[];
}

export interface Mark {
  from: number;
  to: number;
  severity: Severity;
  rule: string;
  message: string;
  fix?: { title: string; edits: Edit[] };
}

/** Its bytes are the JSON of the calendar. */
export interface Checked {
  verdict: string;
  tone: string;
  /** HTML, from the same templates as the command's report. */
  faults: string;
  marks: Mark[];
  fixable: number;
  fixableUnsafe: number;
  /** The encoding and the line endings. */
  facts: string;
}

/** Each action, with its options and its answer. */
export interface Actions {
  about: [object, { version: string; profiles: { name: string; about: string }[] }];
  open: [object, { text: string }];
  check: [{ profiles: string[] }, Checked];
  fix: [{ profiles: string[]; unsafeFixes: boolean }, { text: string; applied: number; withheld: string[] }];
  convert: [{ to: Format }, { text: string }];
  report: [{ profiles: string[] }, object];
  save: [object, object];
}

export interface Request {
  id: number;
  head: object;
  bytes: Bytes;
}

export type Reply = { id: number; head: object; bytes: Bytes } | { id: number; error: string };
