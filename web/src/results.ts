// Shows what a check has found: the verdict, the faults and the calendar.

import { Calendar } from "../../src/report/html/script/calendar.js";
import type { CalendarData } from "../../src/report/html/script/types.js";
import type { Editor } from "./editor.js";
import { byId } from "./page.js";
import type { Bytes, Checked } from "./protocol.js";

export class Results {
  readonly #calendar = new Calendar(byId("calendar"));
  readonly #editor: Editor;
  #isNewFile = true;

  constructor(editor: Editor) {
    this.#editor = editor;
    byId("faults").addEventListener("click", ({ target }) => {
      const control = target instanceof Element ? target.closest("button") : null;
      if (control?.dataset.fault) {
        this.#calendar.reveal(Number(control.dataset.fault));
      } else if (control) {
        this.#scrollToFinding(control.closest(".finding"));
        editor.focus();
        byId("editor").scrollIntoView({ block: "nearest" });
      }
    });
  }

  /** The next results open at their first fault. */
  expectNewFile(): void {
    this.#isNewFile = true;
    this.#showVerdict("Checking…", "quiet");
  }

  show(checked: Checked & { bytes: Bytes }): void {
    this.#showVerdict(checked.verdict, checked.tone);
    byId("faults").innerHTML = checked.faults;
    byId("facts").textContent = checked.facts;
    const all = checked.fixable + checked.fixableUnsafe;
    offer("fix", checked.fixable > 0 && `Fix ${checked.fixable.toLocaleString("en")} safely`);
    offer("fix-unsafe", checked.fixableUnsafe > 0 && `Fix ${all.toLocaleString("en")}, with guesses`);
    this.#editor.mark(checked.marks);
    const calendar = JSON.parse(new TextDecoder().decode(checked.bytes)) as CalendarData;
    this.#calendar.show(calendar, { keepsPlace: !this.#isNewFile });
    byId("calendar").hidden = false;
    if (this.#isNewFile) this.#scrollToFinding(byId("faults").querySelector(".finding"));
    this.#isNewFile = false;
  }

  /** Old results must not pass for those of a file that could not be checked. */
  showFailure(): void {
    this.#showVerdict("Not checked", "error");
    for (const id of ["faults", "facts"]) byId(id).replaceChildren();
    for (const id of ["fix", "fix-unsafe", "calendar"]) byId(id).hidden = true;
    this.#editor.mark([]);
  }

  #showVerdict(text: string, tone: string): void {
    const verdict = byId("verdict");
    verdict.className = tone;
    // A screen reader would say it again after every key.
    if (verdict.textContent !== text) verdict.textContent = text;
  }

  #scrollToFinding(finding: HTMLElement | null): void {
    this.#editor.scrollTo(Number(finding?.dataset.line ?? 1), Number(finding?.dataset.column ?? 1));
  }
}

function offer(id: string, label: string | false): void {
  const control = byId(id);
  if (!label && control === document.activeElement) byId("verdict").focus();
  control.hidden = !label;
  control.textContent = label || "";
}
