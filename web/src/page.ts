// The fixed parts of index.html: messages, menus, and the ways in and out for files.

import { element } from "../../src/report/html/script/dom.js";
import type { Bytes } from "./protocol.js";

export function byId(id: string): HTMLElement {
  const found = document.getElementById(id);
  if (!found) throw new Error(`index.html has no #${id}`);
  return found;
}

export function say(message: string): void {
  byId("message").textContent = message;
  byId("failure").textContent = "";
}

/** Shows why a task fails, if it does. */
export function attempt(task: Promise<void>): void {
  task.catch((error: unknown) => {
    say("");
    byId("failure").textContent = error instanceof Error ? error.message : String(error);
  });
}

export function onClick(target: Element, task: () => Promise<void>): void {
  target.addEventListener("click", () => {
    attempt(task());
  });
}

export function download(name: string, bytes: Bytes): void {
  const address = URL.createObjectURL(new Blob([bytes], { type: "application/octet-stream" }));
  element("a", { href: address, download: name }).click();
  setTimeout(() => {
    URL.revokeObjectURL(address);
  }, 60_000);
}

/** A menu closes on Escape, on a choice, and when the pointer or the focus goes elsewhere. */
export function setUpMenus(): void {
  for (const menu of document.querySelectorAll<HTMLDetailsElement>("details.menu")) {
    const close = () => {
      menu.open = false;
      menu.querySelector("summary")?.focus();
    };
    menu.addEventListener("keydown", ({ key }) => {
      if (key === "Escape") close();
    });
    menu.addEventListener("click", ({ target }) => {
      if (target instanceof Element && target.closest("button")) close();
    });
    for (const type of ["pointerdown", "focusin"]) {
      document.addEventListener(type, (event) => {
        if (!event.composedPath().includes(menu)) menu.open = false;
      });
    }
  }
}

/** Files come from the file dialog, by drop, and by paste outside the editor. */
export function receiveFiles(open: (file: File, others: number) => void): void {
  const receive = (files: FileList | null | undefined) => {
    if (files?.[0]) open(files[0], files.length - 1);
  };
  const input = byId("file") as HTMLInputElement;
  for (const id of ["open", "choose"]) {
    byId(id).addEventListener("click", () => {
      input.value = "";
      input.click();
    });
  }
  input.addEventListener("change", () => {
    receive(input.files);
  });
  for (const type of ["dragover", "dragleave", "drop"] as const) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dropping", type === "dragover");
      if (type === "drop") receive(event.dataTransfer.files);
    });
  }
  document.addEventListener("paste", (event) => {
    const text = event.clipboardData?.getData("text/plain");
    if (event.clipboardData?.files.length) receive(event.clipboardData.files);
    else if (text && event.target !== byId("editor")) open(pastedFile(text), 0);
  });
}

export function pastedFile(text: string): File {
  const extension = { "<": "xcs", "[": "jcal" }[text.trimStart().charAt(0)] ?? "ics";
  return new File([text], `calendar.${extension}`);
}
