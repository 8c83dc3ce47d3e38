// The text editor.

import { defaultKeymap, history, historyKeymap, isolateHistory } from "@codemirror/commands";
import { type Diagnostic, lintKeymap, setDiagnostics } from "@codemirror/lint";
import { searchKeymap } from "@codemirror/search";
import { EditorState } from "@codemirror/state";
import {
  EditorView,
  highlightActiveLine,
  highlightSpecialChars,
  keymap,
  lineNumbers,
  placeholder,
} from "@codemirror/view";
import { fileOf, fileTracking, isSameFile, replacement } from "./file.js";
import type { Bytes, EditedFile, Mark } from "./protocol.js";
import { syntax } from "./syntax.js";

const underline = (colour: string) => ({
  backgroundImage: "none",
  backgroundColor: `var(--${colour}-soft)`,
  paddingBottom: "0",
  borderBottom: `2px solid var(--${colour})`,
});

const theme = EditorView.theme({
  "&": { height: "100%", fontSize: "0.78rem" },
  "&.cm-focused": { outline: "none" },
  ".cm-scroller": { fontFamily: "var(--mono)", lineHeight: "1.6" },
  ".cm-content": { caretColor: "var(--text)" },
  ".cm-placeholder": { color: "var(--muted)" },
  ".cm-gutters": { border: "none", backgroundColor: "var(--sunken)", color: "var(--muted)" },
  ".cm-lineNumbers .cm-gutterElement": { minWidth: "2.6rem", padding: "0 0.6rem" },
  ".cm-activeLine": { backgroundColor: "transparent" },
  "&.cm-focused .cm-activeLine": { backgroundColor: "#8080901a" },
  ".cm-specialChar": { color: "var(--red)" },
  ".cm-lintRange-error": underline("red"),
  ".cm-lintRange-warning": underline("amber"),
  ".cm-lintRange-info": underline("blue"),
  ".cm-tooltip, .cm-panels": {
    border: "1px solid var(--edge)",
    backgroundColor: "var(--surface)",
    color: "var(--text)",
  },
  ".cm-tooltip": { maxWidth: "min(28rem, 90vw)", borderRadius: "8px", overflow: "hidden" },
  ".cm-diagnostic": { padding: "0.5rem 0.7rem" },
  ".cm-diagnosticAction": {
    display: "block",
    margin: "0.4rem 0",
    backgroundColor: "var(--accent)",
    color: "var(--on-accent)",
  },
  ".cm-button, .cm-textfield": {
    backgroundImage: "none",
    backgroundColor: "var(--surface)",
    color: "var(--text)",
  },
});

export interface EditorEvents {
  changed(): void;
  /** Text that takes the place of the whole file, with its own line endings. */
  pastedWhole(text: string): void;
}

export class Editor {
  readonly #view: EditorView;

  constructor(host: HTMLElement, events: EditorEvents) {
    // In a shadow root, CodeMirror's styles need no exception from the content security policy.
    const root = host.attachShadow({ mode: "open" });
    const extensions = [
      // A stray CR stays in its line, as it does for calint.
      EditorState.lineSeparator.of("\n"),
      EditorView.clipboardInputFilter.of((text) => text.replace(/\r\n?/g, "\n")),
      EditorView.contentAttributes.of({ "aria-label": "The calendar’s source", tabindex: "0" }),
      EditorView.lineWrapping,
      EditorView.updateListener.of(({ state, startState }) => {
        if (!isSameFile(state, startState)) events.changed();
      }),
      EditorView.domEventHandlers({
        paste({ clipboardData }, { state }) {
          const text = clipboardData?.getData("text/plain");
          const isWhole = state.selection.main.to - state.selection.main.from === state.doc.length;
          if (text && isWhole) events.pastedWhole(text);
          return isWhole;
        },
        // The page opens a dropped file.
        drop: ({ dataTransfer }) => Boolean(dataTransfer?.files.length),
      }),
      keymap.of([...defaultKeymap, ...historyKeymap, ...searchKeymap, ...lintKeymap]),
      placeholder("BEGIN:VCALENDAR"),
      [fileTracking, history(), lineNumbers(), highlightActiveLine(), highlightSpecialChars(), syntax, theme],
    ];
    this.#view = new EditorView({ root, parent: root, extensions });
  }

  get file(): EditedFile {
    return fileOf(this.#view.state);
  }

  /** Returns a test of whether the file is still as it is now. */
  watch(): () => boolean {
    const then = this.#view.state;
    return () => isSameFile(then, this.#view.state);
  }

  /** It can be undone. */
  replace(name: string, bytes: Bytes, text: string): void {
    const change = replacement(this.#view.state, name, bytes, text);
    this.#view.dispatch(change, { annotations: isolateHistory.of("full") });
  }

  mark(marks: Mark[]): void {
    const isCurrent = this.watch();
    const { length } = this.#view.state.doc;
    const diagnostics = marks.map(({ from, to, severity, rule, message, fix }): Diagnostic => {
      const apply = () => {
        const changes = fix?.edits.map((edit) => ({ ...edit, insert: edit.text }));
        if (isCurrent()) this.#view.dispatch({ changes });
      };
      const actions = fix ? [{ name: fix.title, apply }] : [];
      return {
        from: Math.min(from, length),
        to: Math.min(to, length),
        severity,
        source: rule,
        message,
        actions,
      };
    });
    this.#view.dispatch(setDiagnostics(this.#view.state, diagnostics));
  }

  /** Lines and columns count from 1, columns in Unicode characters. */
  scrollTo(lineNumber: number, column: number): void {
    const { doc } = this.#view.state;
    const line = doc.line(Math.min(lineNumber, doc.lines));
    const anchor =
      line.from +
      Array.from(line.text)
        .slice(0, column - 1)
        .join("").length;
    this.#view.dispatch({
      selection: { anchor },
      effects: EditorView.scrollIntoView(anchor, { y: "center" }),
    });
  }

  focus(): void {
    this.#view.focus();
  }
}
