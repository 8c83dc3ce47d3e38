// The pages of `calint expand` and `calint check`.

import assert from "node:assert/strict";
import { test } from "node:test";
import type { Page } from "playwright-core";
import {
  ARTS_CENTRE,
  DESKTOP,
  PHONE,
  assertAccessible,
  calendar,
  control,
  heading,
  saved,
  visitOutput,
} from "./browser.js";

const expand = (...events: string[]) => visitOutput(["expand", saved(calendar(...events))]);
const focused = (page: Page) => page.locator(":focus");

async function box(page: Page, title: string, nth = 0) {
  const found = await page.locator(".entry", { hasText: title }).nth(nth).boundingBox();
  assert.ok(found);
  return found;
}

test("the viewer's zone moves timed events, but not all-day or floating ones", async () => {
  const page = await expand(
    "SUMMARY:Timed\nDTSTART:20260610T230000Z",
    "SUMMARY:Floating\nDTSTART:20260610T230000",
    "SUMMARY:Holiday\nDTSTART;VALUE=DATE:20260610",
  );
  for (const [zone, timed] of [
    ["Asia/Tokyo", /11 Jun 2026, 0?8:00/],
    ["America/St_Johns", /10 Jun 2026, 20:30/],
  ] as const) {
    await page.getByLabel("Time zone").selectOption(zone);
    assert.match(await control(page, /Timed/).innerText(), timed);
    assert.match(await control(page, /Floating/).innerText(), /10 Jun 2026, 23:00/);
    assert.match(await control(page, /Holiday/).innerText(), /10 Jun 2026$/);
  }
});

test("long events are bars, overlapping ones share the width, and a full day says how many more", async () => {
  const page = await expand(
    "SUMMARY:Fair\nDTSTART;VALUE=DATE:20260612\nDTEND;VALUE=DATE:20260617",
    "SUMMARY:Left\nDTSTART:20260609T100000Z\nDURATION:PT2H",
    "SUMMARY:Right\nDTSTART:20260609T110000Z\nDURATION:PT2H",
    ...[1, 2, 3, 4, 5, 6].map((hour) => `SUMMARY:Talk ${hour}\nDTSTART:20260624T1${hour}0000Z`),
  );
  const day = (await box(page, "Left")).width;
  assert.deepEqual(
    [await box(page, "Fair"), await box(page, "Fair", 1)].map(({ width }) => Math.round(width / day)),
    [3, 2],
  );
  await control(page, /^\+2 more/).click();
  assert.equal(await page.locator("dialog .entry").count(), 6);
  await page.keyboard.press("Escape");
  await control(page, "Week").click();
  const [left, right] = [await box(page, "Left"), await box(page, "Right")];
  assert.ok(left.x + left.width <= right.x && left.y < right.y && right.y < left.y + left.height);
});

test("a moved instance tells its old time, and a cancelled one is struck out", async () => {
  const page = await expand(
    "UID:a\nSUMMARY:Class\nDTSTART:20260601T100000Z\nRRULE:FREQ=WEEKLY;COUNT=3",
    "UID:a\nSUMMARY:Later\nRECURRENCE-ID:20260608T100000Z\nDTSTART:20260609T150000Z",
    "UID:a\nSUMMARY:Off\nRECURRENCE-ID:20260615T100000Z\nDTSTART:20260615T100000Z\nSTATUS:CANCELLED",
  );
  assert.equal(await page.locator(".entry").count(), 3);
  assert.match(await control(page, /Later/).innerText(), /Moved from Mon,? 8 Jun 2026, 10:00/);
  const decoration = await page
    .getByText("Off", { exact: true })
    .evaluate((title) => getComputedStyle(title).textDecorationLine);
  assert.equal(decoration, "line-through");
});

test("it opens on the month that matters", async () => {
  const on = (...days: string[]) => days.map((day) => `SUMMARY:${day}\nDTSTART;VALUE=DATE:${day}`);
  for (const [events, month] of [
    [["DTSTART:20160104T100000Z\nRRULE:FREQ=WEEKLY"], "June 2026"],
    [on("20150918", "20140101"), "September 2015"],
    [on("20260501", "20261103", "20300101"), "November 2026"],
  ] as const) {
    assert.equal(await heading(await expand(...events)), month);
  }
  const old = saved(calendar(...on("20260610", "20270203")));
  const changed = await visitOutput(["expand", saved(calendar(...on("20260610"))), "--previous", old]);
  assert.equal(await heading(changed), "February 2027");
  assert.match(await changed.locator(".entry.removed").innerText(), /Removed/);
  await assertAccessible(changed);
  assert.equal(await heading(await visitOutput(["check", ARTS_CENTRE])), "March 2027");
});

test("a click leads from a finding to its event and back, in any file of the report", async () => {
  const other = saved(calendar("SUMMARY:Backwards\nDTSTART:20240105T100000Z\nDTEND:20240105T090000Z"));
  const page = await visitOutput(["check", ARTS_CENTRE, other]);
  for (const [title, month] of [
    ["Choir", "March 2027"],
    ["Backwards", "January 2024"],
  ] as const) {
    const finding = page.locator(".finding", { has: page.locator(".event", { hasText: title }) });
    await finding.evaluate((it) => it.closest("details")?.setAttribute("open", ""));
    await finding.getByText("Show on calendar").click();
    assert.equal(await heading(page), month);
    assert.match(await focused(page).innerText(), new RegExp(title));
    await finding.evaluate((it) => it.closest("details")?.removeAttribute("open"));
    await page.keyboard.press("Enter");
    await page.locator(".fault-links button").click();
    assert.equal(await focused(page).getAttribute("id"), await finding.getAttribute("id"));
  }
});

test("the keyboard moves among the days, and a dialog gives the focus back", async () => {
  const page = await expand(
    "SUMMARY:Review\nDTSTART:20260701T100000Z\nRRULE:FREQ=MONTHLY;BYMONTH=7",
    "DTSTART:20260610T100000Z",
  );
  await page.locator('.date[tabindex="0"]').focus();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowDown", "Enter"]) await page.keyboard.press(key);
  assert.equal(await heading(page), "July 2026");
  assert.match(await page.locator("dialog").innerText(), /Review/);
  await page.keyboard.press("Escape");
  assert.match(await focused(page).innerText(), /1 July 2026/);
  await page.keyboard.press("Tab");
  assert.match(await focused(page).innerText(), /Review/);
});

test("every view passes axe-core, at both widths and in both themes", async () => {
  for (const viewport of [DESKTOP, PHONE]) {
    const page = await visitOutput(["check", ARTS_CENTRE], { viewport });
    for (const view of ["Month", "Week", "Agenda"]) {
      await control(page, view).click();
      await assertAccessible(page);
    }
    await control(page, /Jazz night/).click();
    await assertAccessible(page);
  }
});

test("without scripts, the report still has its verdict and its faults", async () => {
  const page = await visitOutput(["check", ARTS_CENTRE], { javaScriptEnabled: false });
  const text = await page.locator("body").innerText();
  for (const said of [
    "Failed: 3 errors, 1 warning",
    "ends 20 hours before it starts",
    "STATUS:CANCELED",
    "Pottery",
  ]) {
    assert.ok(text.includes(said), said);
  }
  assert.ok(!text.includes("Show on calendar"));
});

test("a calendar's text stays text, and only web and mail addresses become links", async () => {
  const markup = "</script><!--<img src=x onerror=alert(1)>";
  const event = [
    `UID:"'>${markup}\nSUMMARY:${markup}\u202Egpj\u0007\nDTSTART:20260610T100000Z\nSTATUS:${markup}`,
    "URL:javascript:alert(1)\nLOCATION:data:text/html\\,x",
    "DESCRIPTION:See https://example.com/a. Or mailto:a@example.com or file:///etc/hosts",
  ];
  const page = await visitOutput(["check", saved(calendar(event.join("\n")), "<b>&.ics")]);
  await page.locator(".entry").click();
  assert.equal(await page.locator("dialog h2").innerText(), `${markup}\uFFFDgpj␇`);
  const links = await page.locator("dialog a").evaluateAll((all) => all.map((it) => it.getAttribute("href")));
  assert.deepEqual(links, ["https://example.com/a", "mailto:a@example.com"]);
  assert.equal(await page.locator("img").count(), 0);
  assert.match(await page.title(), /<b>&\.ics$/);
  assert.doesNotMatch(await page.content(), /\u202E/);
});

test("100,000 events give a page that opens, and says what it leaves out", async () => {
  const day = (index: number) =>
    new Date(Date.UTC(2020, 0, 1 + (index % 4000))).toISOString().slice(0, 10).replaceAll("-", "");
  const events = Array.from(
    { length: 100_000 },
    (_, index) => `SUMMARY:Event ${index}\nDTSTART:${day(index)}T100000Z\nPRIORITY:10`,
  );
  const [head, tail] = calendar().split(/(?=END:VCALENDAR)/);
  const body = events.map(
    (lines, index) => `BEGIN:VEVENT\nUID:${index}\nDTSTAMP:20260101T000000Z\n${lines}\nEND:VEVENT\n`,
  );
  const page = await visitOutput([
    "check",
    saved([head, body.join("").replaceAll("\n", "\r\n"), tail].join("")),
  ]);
  assert.match(
    await page.locator(".footnotes").innerText(),
    /20,000 occurrences, from 20,000 of 100,000 events/,
  );
  assert.match((await page.locator(".left-out").first().textContent()) ?? "", /And 99,900 more/);
  assert.ok((await page.locator(".entry.error").count()) > 0);
  await control(page, "Agenda").click();
  await control(page, /^Show more/).click();
  assert.equal(await page.locator(".entry").count(), 400);
});
