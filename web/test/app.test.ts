// The web page.

import assert from "node:assert/strict";
import { readFileSync, readdirSync } from "node:fs";
import { readFile } from "node:fs/promises";
import { join } from "node:path";
import { test } from "node:test";
import type { Page } from "playwright-core";
import {
  ARTS_CENTRE,
  DESKTOP,
  PHONE,
  ROOT,
  assertAccessible,
  calendar,
  calint,
  control,
  heading,
  saved,
  visit,
} from "./browser.js";
import { checked, open, site, start } from "./site.js";

const verdict = (page: Page) => page.locator("#verdict").innerText();

async function choose(page: Page, menu: string, item: RegExp): Promise<void> {
  await page.locator("summary", { hasText: menu }).click();
  await page.locator(".menu[open]").locator("button, label").filter({ hasText: item }).click();
}

async function downloaded(page: Page, item = /The calendar/): Promise<Buffer> {
  const [download] = await Promise.all([page.waitForEvent("download"), choose(page, "Download", item)]);
  return readFile(await download.path());
}

interface Diagnostic {
  rule: string;
  severity: string;
  message: string;
  start: { line: number; column: number };
}

async function assertSameFindings(page: Page, path: string, ...flags: string[]): Promise<void> {
  const json = calint("check", "--isolated", "--output-format", "json", ...flags, path).toString();
  const { diagnostics } = JSON.parse(json) as { diagnostics: Diagnostic[] };
  const expected = diagnostics.map((it) =>
    [it.start.line, it.start.column, it.severity, it.rule, it.message].join(" "),
  );
  const shown = await page.locator(".finding").evaluateAll((findings) =>
    findings.map((it) => {
      const kind = Array.from(
        it.closest(".kind")?.querySelectorAll(".kind-head :is(.badge, code)") ?? [],
        (part) => part.textContent,
      );
      return [it.dataset.line, it.dataset.column, ...kind, it.querySelector("h3")?.textContent].join(" ");
    }),
  );
  // The page sets what is quoted as code, and starts a message with a capital.
  const plain = (lines: string[]) => lines.map((line) => line.toLowerCase().replace(/[^ -_a-~]/g, "")).sort();
  assert.deepEqual(plain(shown), plain(expected), path);
}

test("the findings on the corpus equal the command line's", async () => {
  const page = await start();
  const paths = ["clean", "faulty"].flatMap((folder) =>
    readdirSync(join(ROOT, "corpus", folder)).map((name) => join(ROOT, "corpus", folder, name)),
  );
  const calendars = paths.filter((path) => !path.endsWith(".expected"));
  assert.ok(calendars.length > 10);
  for (const path of calendars) {
    await open(page, path);
    await assertSameFindings(page, path);
    assert.deepEqual(await downloaded(page), readFileSync(path));
  }
});

test("typing changes only what is typed, whatever the encoding and the line endings", async () => {
  const page = await start();
  const text = calendar("DTSTART:20260610T100000Z\nLOCATION:Köln\nSUMMARY:Café");
  const forms: ((text: string) => Buffer)[] = [
    (it) => Buffer.from(`\uFEFF${it.replace("2.0\r\n", "2.0\n").replace("Köln", "😀")}`),
    (it) => Buffer.from(`\uFEFF${it}`, "utf16le"),
    (it) => Buffer.from(it.replaceAll("\r\n", "\n"), "latin1"),
    (it) => Buffer.from(it.replaceAll("\r\n", "\r")),
  ];
  for (const form of forms) {
    await open(page, saved(form(text)));
    await page.locator(".cm-line", { hasText: "SUMMARY" }).click();
    await page.keyboard.press("End");
    await page.keyboard.press("Enter");
    await checked(page, () => page.keyboard.insertText("STATUS:DONE"));
    const expected = form(text.replace("Café", "Café\r\nSTATUS:DONE"));
    assert.deepEqual(await downloaded(page), expected);
    await assertSameFindings(page, saved(expected));
    assert.equal(await page.locator(".cm-lintRange-error").last().innerText(), "DONE");
  }
});

test("fixes give the command line's bytes, and can be undone", async () => {
  const page = await start();
  const original = readFileSync(ARTS_CENTRE, "utf8").replaceAll("\r\n", "\n");
  await open(page, saved(original));
  for (const [id, flags] of [
    ["#fix", []],
    ["#fix-unsafe", ["--unsafe-fixes"]],
  ] as const) {
    await checked(page, () => page.locator(id).click());
    const copy = saved(original);
    calint("check", "--isolated", "--fix", ...flags, copy);
    assert.deepEqual(await downloaded(page), readFileSync(copy));
    await checked(page, () => page.locator(".cm-content").press("ControlOrMeta+z"));
    assert.equal((await downloaded(page)).toString(), original);
  }
});

test("profiles add rules, and converting gives the command line's bytes", async () => {
  const page = await start();
  const path = saved(calendar("DTSTART:20260610T100000Z").replaceAll("\r\n", "\n"));
  await open(page, path);
  assert.match(await verdict(page), /^Passed/);
  await checked(page, () => choose(page, "Profiles", /^strict/));
  assert.match(await verdict(page), /^Failed/);
  await assertSameFindings(page, path, "--profile", "strict");
  await checked(page, () => choose(page, "Convert", /xCal/));
  assert.deepEqual(await downloaded(page), calint("convert", "--to", "xcal", path));
  assert.match((await downloaded(page, /The report/)).toString(), /^<!DOCTYPE html>.*Passed/s);
  await open(page, saved("no calendar"));
  await choose(page, "Convert", /jCal/);
  await page.getByRole("alert").getByText("Not converted").waitFor();
});

test("a file can be dropped or pasted", async () => {
  const page = await start();
  const text = readFileSync(ARTS_CENTRE, "utf8");
  const send = (type: string, selector: string) =>
    page.locator(selector).evaluate(
      (target, [kind = "", content = ""]) => {
        const data = new DataTransfer();
        if (kind === "drop") data.items.add(new File([content], "dropped.ics"));
        else data.setData("text/plain", content);
        const options = {
          bubbles: true,
          composed: true,
          cancelable: true,
          dataTransfer: data,
          clipboardData: data,
        };
        target.dispatchEvent(
          kind === "drop" ? new DragEvent(kind, options) : new ClipboardEvent(kind, options),
        );
      },
      [type, text],
    );
  for (const [type, selector] of [
    ["paste", ".cm-content"],
    ["drop", ".cm-content"],
    ["paste", "h1"],
  ] as const) {
    await checked(page, () => send(type, selector));
    assert.equal((await downloaded(page)).toString(), text);
    assert.equal(await heading(page), "March 2027");
  }
});

test("each example opens, and the page passes axe-core", async () => {
  for (const viewport of [DESKTOP, PHONE]) {
    const page = await start(viewport);
    await assertAccessible(page);
    for (const example of [/conference/, /jCal/, /mailed/, /arts centre/]) {
      await checked(page, () => choose(page, "Examples", example));
      assert.ok((await page.locator(".entry").count()) > 0, String(example));
    }
    await page.locator("summary", { hasText: "Profiles" }).click();
    await assertAccessible(page);
    await page.keyboard.press("Escape");
    await control(page, /^Go to line/).click();
    assert.match(await page.locator(".cm-focused .cm-activeLine").innerText(), /^DTEND/);
    await assertAccessible(page);
  }
});

test("a long list of faults covers no button", async () => {
  const page = await start({ width: 1100, height: 700 });
  const faulty = "DTSTART:20260105T100000Z\nSUMMARY:Tea, cake\nRRULE:FREQ=DAILY;UNTIL=20260109\nFOO:1";
  await open(page, saved(calendar(...Array<string>(60).fill(faulty))));
  const button = await page.locator("#fix-unsafe").boundingBox();
  const faults = await page.locator("#faults").boundingBox();
  assert.ok(button && faults && button.y + button.height <= faults.y);
});

test("it says so if the WebAssembly does not load", async () => {
  const page = await visit(`${site}/broken/`);
  await page
    .getByRole("alert")
    .getByText(/could not start.*404/)
    .waitFor();
});
