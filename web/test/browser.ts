// What the tests share: Chromium, the command, and the checks that every page must pass.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { after, afterEach } from "node:test";
import { fileURLToPath, pathToFileURL } from "node:url";
import axe from "axe-core";
import { type BrowserContextOptions, type Page, chromium } from "playwright-core";

export const ROOT = fileURLToPath(new URL("../..", import.meta.url));
export const ARTS_CENTRE = join(ROOT, "web/examples/arts-centre.ics");
export const PHONE = { width: 375, height: 740 };
export const DESKTOP = { width: 1400, height: 900 };

const onPath = (process.env.PATH ?? "").split(delimiter).map((folder) => join(folder, "chromium"));
const browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? onPath.find(existsSync) });
const scratch = mkdtempSync(join(tmpdir(), "calint-web-"));
let complaints: string[] = [];
let files = 0;

afterEach(async () => {
  await Promise.all(browser.contexts().map((context) => context.close()));
  const seen = complaints;
  complaints = [];
  assert.deepEqual(seen, []);
});

after(async () => {
  await browser.close();
  rmSync(scratch, { recursive: true });
});

export function calint(...args: string[]): Buffer {
  const binary = process.env.CALINT ?? join(ROOT, "target/debug/calint");
  const { stdout, stderr, status, error } = spawnSync(binary, args, { cwd: scratch, maxBuffer: 2 ** 30 });
  assert.ok(status === 0 || status === 1, String(error ?? stderr));
  return stdout;
}

export function saved(content: string | Buffer, name = `${++files}.ics`): string {
  writeFileSync(join(scratch, name), content);
  return join(scratch, name);
}

/** A calendar of events, each given as its lines. One without a UID gets its own. */
export function calendar(...events: string[]): string {
  const whole = events.map((lines, index) => {
    const uid = lines.includes("UID:") ? "" : `UID:${index}@example.com\n`;
    return `BEGIN:VEVENT\n${uid}DTSTAMP:20260101T000000Z\n${lines}\nEND:VEVENT\n`;
  });
  const text = `BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//Example//Tests//EN\n${whole.join("")}END:VCALENDAR\n`;
  return text.replaceAll("\n", "\r\n");
}

/** Today is 10 June 2026. An error, a breach of the policy or a request elsewhere fails the test. */
export async function visit(address: string, options: BrowserContextOptions = {}): Promise<Page> {
  const context = await browser.newContext({
    viewport: DESKTOP,
    locale: "en-GB",
    timezoneId: "UTC",
    ...options,
  });
  context.setDefaultTimeout(120_000);
  await context.clock.setFixedTime("2026-06-10T12:00:00Z");
  context.on("request", (request) => {
    const isOwn = request.url().startsWith(address) || request.url().startsWith("blob:");
    if (!isOwn || request.method() !== "GET") complaints.push(`request for ${request.url()}`);
  });
  const page = await context.newPage();
  page.on("pageerror", (error) => complaints.push(error.message));
  page.on("console", (message) => {
    if (message.text().includes("Content Security Policy")) complaints.push(message.text());
  });
  await page.goto(address);
  return page;
}

/** Opens the page that a command writes. */
export function visitOutput(args: string[], options?: BrowserContextOptions): Promise<Page> {
  const html = calint(...args, "--isolated", "--output-format", "html");
  return visit(pathToFileURL(saved(html, `${++files}.html`)).href, options);
}

export function control(page: Page, name: string | RegExp) {
  return page.getByRole("button", { name, exact: true }).first();
}

export function heading(page: Page): Promise<string | null> {
  return page.locator(".toolbar h2").textContent();
}

/** Passes axe-core in both themes, and needs no scrolling sideways. */
export async function assertAccessible(page: Page): Promise<void> {
  if (await page.evaluate("typeof axe === 'undefined'")) await page.evaluate(axe.source);
  for (const colorScheme of ["light", "dark"] as const) {
    await page.emulateMedia({ colorScheme });
    const { violations } = await page.evaluate<axe.AxeResults>("axe.run({ preload: false })");
    const found = violations.map(
      ({ id, nodes }) => `${id}: ${nodes[0]?.html ?? ""} ${nodes[0]?.failureSummary ?? ""}`,
    );
    assert.deepEqual(found, [], colorScheme);
  }
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth), "too wide");
}
