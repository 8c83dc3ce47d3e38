// Connects the editor, the worker and the controls.

import { counted, element } from "../../src/report/html/script/dom.js";
import { ask } from "./calint.js";
import { Editor } from "./editor.js";
import { exampleButtons, fetchExample } from "./examples.js";
import { attempt, byId, download, onClick, pastedFile, receiveFiles, say, setUpMenus } from "./page.js";
import type { Format } from "./protocol.js";
import { Results } from "./results.js";

const TYPING_PAUSE_MS = 120;
/** The module has 4 GiB at most, and needs many times a file's size. */
const MOST_MEGABYTES = 128;
const EXTENSIONS: Record<Format, string> = { ics: "ics", xcal: "xcs", jcal: "jcal" };
const UNDO = "Undo in the editor takes it back.";

const editor = new Editor(byId("editor"), {
  changed: scheduleCheck,
  pastedWhole(text) {
    attempt(open(pastedFile(text)));
  },
});
const results = new Results(editor);
let timer: ReturnType<typeof setTimeout> | undefined;
let isChecking = false;

function profiles(): string[] {
  return Array.from(byId("profiles").querySelectorAll<HTMLInputElement>(":checked"), (box) => box.value);
}

function scheduleCheck(): void {
  byId("welcome").hidden = true;
  for (const part of document.querySelectorAll<HTMLElement>("[data-needs-file]")) part.hidden = false;
  byId("name").textContent = editor.file.name;
  byId("faults").ariaBusy = "true";
  say("");
  clearTimeout(timer);
  timer = setTimeout(() => {
    if (!isChecking) attempt(check());
  }, TYPING_PAUSE_MS);
}

/** One check runs at a time, and is made again if its file or profiles have changed meanwhile. */
async function check(): Promise<void> {
  const [isCurrent, chosen] = [editor.watch(), profiles()];
  clearTimeout(timer);
  isChecking = true;
  const [outcome] = await Promise.allSettled([ask("check", { profiles: chosen }, editor.file)]);
  isChecking = false;
  if (!isCurrent() || String(chosen) !== String(profiles())) return check();
  byId("faults").ariaBusy = "false";
  if (outcome.status === "rejected") {
    results.showFailure();
    throw outcome.reason;
  }
  results.show(outcome.value);
}

async function open(file: File, others = 0): Promise<void> {
  if (file.size > MOST_MEGABYTES * 2 ** 20) {
    throw new Error(
      `${file.name} is larger than ${String(MOST_MEGABYTES)} MiB. Check it with the calint command.`,
    );
  }
  const bytes = new Uint8Array(await file.arrayBuffer());
  const { text } = await ask("open", {}, { name: file.name, bytes, edits: [] });
  if (/^(https?|webcal):\S+$/i.test(text.trim())) {
    throw new Error(
      "That is an address, and this page connects to no other site. Download the feed, and drop it here.",
    );
  }
  results.expectNewFile();
  editor.replace(file.name, bytes, text);
  if (others > 0) say(`This page takes one file at a time, and has skipped ${counted(others, "other")}.`);
}

async function fix(unsafeFixes: boolean): Promise<void> {
  const [isCurrent, file] = [editor.watch(), editor.file];
  const { bytes, text, applied, withheld } = await ask("fix", { profiles: profiles(), unsafeFixes }, file);
  if (!isCurrent()) throw new Error("Nothing was fixed, as the text has changed meanwhile.");
  if (applied > 0) editor.replace(file.name, bytes, text);
  const made =
    applied > 0
      ? `Made ${String(applied)} ${applied === 1 ? "fix" : "fixes"}. ${UNDO}`
      : "Nothing was fixed.";
  say([made, ...withheld.map((reason) => `${reason}.`)].join(" "));
}

async function convert(to: Format): Promise<void> {
  const [isCurrent, file] = [editor.watch(), editor.file];
  const { bytes, text } = await ask("convert", { to }, file);
  if (!isCurrent()) throw new Error("Nothing was converted, as the text has changed meanwhile.");
  const name = withExtension(file.name, EXTENSIONS[to]);
  results.expectNewFile();
  editor.replace(name, bytes, text);
  say(`Converted to ${name}. ${UNDO}`);
}

function withExtension(name: string, extension: string): string {
  return `${name.replace(/\.\w+$/, "")}.${extension}`;
}

async function listProfiles(): Promise<void> {
  const about = await ask("about", {}).finally(() => {
    byId("version").textContent = "";
  });
  byId("version").textContent = `calint ${about.version}, running in your browser as WebAssembly`;
  for (const { name, about: purpose } of about.profiles) {
    const box = element("input", { type: "checkbox", value: name });
    byId("profiles").append(
      element("label", {}, box, element("span", {}, element("b", {}, name), " ", purpose)),
    );
  }
}

setUpMenus();
receiveFiles((file, others) => {
  attempt(open(file, others));
});
for (const id of ["example-menu", "example-cards"]) {
  const buttons = exampleButtons((name) => {
    attempt(fetchExample(name).then(open));
  });
  byId(id).append(...buttons);
}
byId("profiles").addEventListener("change", () => {
  const { length } = profiles();
  byId("profile-count").textContent = length > 0 ? ` (${String(length)})` : "";
  if (byId("welcome").hidden) scheduleCheck();
});
onClick(byId("fix"), () => fix(false));
onClick(byId("fix-unsafe"), () => fix(true));
for (const control of document.querySelectorAll<HTMLElement>("[data-convert]")) {
  onClick(control, () => convert(control.dataset.convert as Format));
}
onClick(byId("download"), async () => {
  const { file } = editor;
  download(file.name, (await ask("save", {}, file)).bytes);
});
onClick(byId("download-report"), async () => {
  const { file } = editor;
  download(withExtension(file.name, "html"), (await ask("report", { profiles: profiles() }, file)).bytes);
});
attempt(listProfiles());
