// The extension in the real editor. test/run installs what this needs, and starts it.

import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import * as path from "node:path";
import { test, type TestContext } from "node:test";

import { eventually, given, Workbench, type Setup } from "./workbench";

const CALINT = given("CALINT");

function calendar(...lines: string[]): string {
  const head = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//Example//Team//EN"];
  return [...head, ...lines, "END:VCALENDAR", ""].join("\r\n");
}

function event(uid: string, ...lines: string[]): string {
  return ["BEGIN:VEVENT", `UID:${uid}@example.com`, "DTSTAMP:20260101T000000Z", ...lines, "END:VEVENT"].join("\r\n");
}

const TEAM = calendar(
  event(
    "stand-up",
    "SUMMARY:Stand-up",
    "DTSTART:20260105T090000Z",
    "DTEND:20260105T091500Z",
    "RRULE:FREQ=WEEKLY;BYDAY=MO,TH;COUNT=6",
    "LOCATION:Room 4, east wing",
    "DESCRIPTION:What is done and what is ",
    " in the way",
  ),
  event("retreat", "SUMMARY:Retreat", "DTSTART;VALUE=DATE:20260211", "DTEND;VALUE=DATE:20260214", "STATUS:CANCELED"),
);
const SLIPS = calendar(event("a", "SUMMARY:🎉, then lunch", "DTSTART:20260105T090000Z", "DESCRIPTON:A guess"));
const BACKWARDS = calendar(event("b", "SUMMARY:Review", "DTSTART:20260105T090000Z", "DTEND:20260105T080000Z"));

function converted(format: string): string {
  return spawnSync(CALINT, ["convert", "--to", format, "-"], { input: BACKWARDS, encoding: "utf8" }).stdout;
}

async function start(t: TestContext, setup: Setup): Promise<Workbench> {
  const bench = await Workbench.start(setup);
  t.after(() => bench.stop());
  await bench.load();
  return bench;
}

test("in a trusted workspace, with calint on PATH", async (t) => {
  const bench = await start(t, {
    files: {
      "team.ics": TEAM,
      "slips.ics": SLIPS.replaceAll("\r", ""),
      "review.ics": BACKWARDS,
      "review.xcs": converted("xcal"),
      "review.jcal": converted("jcal"),
      "new.ics": "",
      "again.ics": SLIPS.replaceAll("\r", ""),
      "unix.ics": TEAM.replaceAll("\r", ""),
    },
    settings: { "security.workspace.trust.enabled": false, "files.trimTrailingWhitespace": true },
    searchPath: `${path.dirname(CALINT)}:/usr/bin:/bin`,
  });
  const { page } = bench;

  await bench.step(t, "findings are in Problems, and hints in the text", async () => {
    await bench.open("team.ics");
    await bench.run("Problems: Focus on Problems View");
    await bench.problem("unescaped-delimiter").waitFor();
    await bench.shows(/last day Friday 2026-02-13, lasts 3 days/);
    await bench.shows(/every week on Monday and Thursday, 6 times/);
    if (process.env.SCREENSHOT) {
      await page.locator(".squiggly-error").waitFor();
      await bench.run("Notifications: Clear All Notifications");
      await page.screenshot({ path: process.env.SCREENSHOT });
    }
  });

  await bench.step(t, "a quick fix changes only its bytes on disk", async () => {
    await bench.quickFix("unescaped-delimiter", "Escape it");
    await bench.problem("unescaped-delimiter").waitFor({ state: "detached" });
    await bench.save();
    assert.equal(bench.onDisk("team.ics"), TEAM.replace("4,", "4\\,"));
  });

  await bench.step(t, "occurrences follow the unsaved text", async () => {
    await bench.run("calint: Show Occurrences");
    await bench.shows(/Thu 2026-01-22T09:00:00Z/);
    await page.locator(".view-line", { hasText: "RRULE" }).click({ position: { x: 5, y: 5 } });
    await page.keyboard.press("End");
    await page.keyboard.type("0");
    await bench.shows(/Mon 2026-01-26T09:00:00Z/);
    await bench.run("File: Revert File");
  });

  await bench.step(t, "a finding links to its rule", async () => {
    await bench.open("review.ics");
    await bench.problem("end-not-after-start").locator("a.monaco-link").click();
    await page.frameLocator("iframe.webview").frameLocator("#active-frame").getByText("Why it matters").waitFor();
  });

  await bench.step(t, "a waiver makes the finding go", async () => {
    await bench.open("review.ics");
    await bench.quickFix("end-not-after-start", "for this file");
    await bench.problem("end-not-after-start").waitFor({ state: "detached" });
    assert.match(bench.onDisk("calint.yaml"), /files: \[\/review\.ics\]\n +ignore: \[end-not-after-start\]/);
  });

  await bench.step(t, "xCal and jCal are checked and highlighted", async () => {
    for (const name of ["review.xcs", "review.jcal"]) {
      await bench.open(name);
      await page.locator(".markers-panel .monaco-list-row", { hasText: name }).first().waitFor();
      await eventually(async () => {
        assert.ok((await page.locator(".view-line span[class^=mtk]:not(.mtk1):not([class*=bracket])").count()) > 10);
      });
    }
  });

  await bench.step(t, "completion writes a calendar with CRLF, a rule and a zone", async () => {
    await bench.open("new.ics");
    await page.keyboard.press("Control+Space");
    await bench.suggestion("BEGIN:VCALENDAR");
    await bench.shows(/END:VCALENDAR/);
    await page.keyboard.press("Tab");
    await page.keyboard.type("Launch");
    await page.keyboard.press("Tab");
    await page.keyboard.press("Backspace");
    await page.keyboard.press("Backspace");
    await page.keyboard.type(";TZID=Europe/Osl");
    await bench.suggestion("Europe/Oslo");
    await bench.shows(/BEGIN:VTIMEZONE/);
    await page.keyboard.type(":20270104T100000\nRRULE:");
    await bench.suggestion("FREQ");
    await bench.suggestion("WEEKLY");
    await bench.save();
    const saved = bench.onDisk("new.ics");
    assert.match(saved, /SUMMARY:Launch\r\nDTSTART;TZID=Europe\/Oslo:20270104T100000\r\nRRULE:FREQ=WEEKLY\r\n/);
    execFileSync(CALINT, ["check", "--isolated", "--deny-warnings", "-"], { input: saved, stdio: "pipe" });
  });

  await bench.step(t, "the quick fix for line endings switches the editor to CRLF", async () => {
    await bench.open("unix.ics");
    await bench.quickFix("line-ending", "CRLF");
    await bench.problem("line-ending").waitFor({ state: "detached" });
    await bench.save();
    assert.equal(bench.onDisk("unix.ics"), TEAM);
  });

  for (const [name, settings] of [
    ["slips.ics", { "calint.fixOnSave": true }],
    ["again.ics", { "editor.codeActionsOnSave": { "source.fixAll.calint": "explicit" } }],
  ] as const) {
    await bench.step(t, `${Object.keys(settings).join()} makes the safe fixes, and no guess`, async () => {
      bench.addFile(".vscode/settings.json", JSON.stringify(settings));
      await bench.open(name);
      await eventually(async () => {
        await page.keyboard.press("Control+s");
        assert.equal(bench.onDisk(name), SLIPS.replace("🎉,", "🎉\\,"));
      });
    });
  }
});

test("in a workspace that names its own binary", async (t) => {
  const bench = await start(t, {
    files: { "review.ics": BACKWARDS, "own-calint": `#!/bin/sh\n: > "$0.ran"\nexec '${CALINT}' "$@"\n` },
    settings: {},
    searchPath: "/nowhere",
    workspaceSettings: (folder) => ({ "calint.path": path.join(folder, "own-calint") }),
  });
  const { page } = bench;
  const hasRun = (): boolean => existsSync(path.join(bench.folder, "own-calint.ran"));

  await bench.step(t, "untrusted, it is not run, and the lack of a binary is explained", async () => {
    await bench.open("review.ics");
    await page.locator(".notification-toast", { hasText: "calint is not on PATH" }).waitFor();
    assert.ok(!hasRun());
  });

  await bench.step(t, "once trusted, it is run", async () => {
    await page.locator(".statusbar-item", { hasText: "Restricted Mode" }).click();
    await page.locator(".workspace-trust-editor .monaco-button", { hasText: /^Trust(?! Parent)/ }).click();
    await eventually(() => {
      assert.ok(hasRun());
    });
    await bench.open("review.ics");
    await bench.run("Problems: Focus on Problems View");
    await bench.problem("end-not-after-start").waitFor();
  });
});
