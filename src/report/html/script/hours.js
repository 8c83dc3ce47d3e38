// The week and day views: hours run down, and entries that overlap stand side by side.

import { chip, moreButton, titleElement } from "./chip.js";
import { button, classes, element, present, styled } from "./dom.js";
import { during, isBar } from "./entries.js";
import { stack } from "./lanes.js";
import { DAY, FORMATS, HOUR, isWeekend, sequence, shortTime, timeRange } from "./time.js";

/** @import { Entry, Scene } from "./types.js" */
/** @typedef {{ entry: Entry, from: number, to: number, track: number, tracks: number }} Block */

const ALL_DAY_LANES = 4;
const LINES_PER_HOUR = 3;
/** Shorter entries are drawn this long, so that their titles fit. */
const LEAST_HOURS = 0.5;

/**
 * @param {Scene} scene
 * @param {number} firstDay
 * @param {number} days
 */
export function hoursView(scene, firstDay, days) {
  const entries = during(scene.entries, firstDay, firstDay + days - 1);
  const columns = stack(scene, entries.filter(isBar), { firstDay, days, lanes: ALL_DAY_LANES, mostLines: 1 });
  const timed = entries.filter((entry) => !isBar(entry));
  const layouts = sequence(firstDay, days).map((day) => sideBySide(timed, day, days === 1 ? 8 : 3));
  const blocks = layouts.flatMap((layout) => layout.blocks);
  const firstHour = Math.floor(Math.min(8, ...blocks.map((block) => block.from)));
  const lastHour = Math.ceil(Math.max(18, ...blocks.map((block) => block.to)));

  const heads = columns.flatMap(({ chips, hidden }, index) => {
    const left = [...hidden, ...(layouts[index]?.hidden ?? [])];
    const more = left.length > 0 && moreButton(scene, firstDay + index, left);
    return present([
      styled(dayHead(scene, firstDay + index), { "grid-column": index + 1 }),
      ...chips,
      more && styled(more, { "grid-column": index + 1, "grid-row": ALL_DAY_LANES + 2 }),
    ]);
  });
  const labels = sequence(firstHour, lastHour - firstHour).map((hour) =>
    element("span", {}, shortTime(hour * HOUR)),
  );
  const tracks = layouts.map((layout, index) => {
    const names = classes(
      "track",
      isWeekend(firstDay + index) && "weekend",
      !scene.isListed(firstDay + index) && "unlisted",
    );
    return element(
      "div",
      { class: names },
      ...layout.blocks.map((block) => blockChip(scene, block, firstHour)),
    );
  });
  const view = element(
    "div",
    { class: classes("hours", days === 1 && "single") },
    element("div", { class: "all-day" }, ...heads),
    element("div", { class: "scale", "aria-hidden": "true" }, ...labels),
    element("div", { class: "tracks" }, ...tracks),
  );
  return styled(view, { "--days": days });
}

/**
 * @param {Scene} scene
 * @param {number} day
 */
function dayHead(scene, day) {
  const current = day === scene.today ? "date" : undefined;
  const number = element(
    "span",
    { class: "date", "aria-current": current },
    FORMATS.dayNumber.format(day * DAY),
  );
  return button(
    { class: "day-head" },
    () => scene.showDay(day),
    FORMATS.weekday.format(day * DAY),
    " ",
    number,
  );
}

/**
 * Gives each entry of a day the first free track. A run of overlapping entries shares the width.
 * @param {Entry[]} entries
 * @param {number} day
 * @param {number} mostTracks
 */
function sideBySide(entries, day, mostTracks) {
  /** @type {{ blocks: Block[], hidden: Entry[] }} */
  const layout = { blocks: [], hidden: [] };
  /** @type {Block[]} */
  let run = [];
  /** @type {number[]} */
  let ends = [];
  for (const entry of during(entries, day, day)) {
    const from = Math.min(24 - LEAST_HOURS, Math.max(0, (entry.start - day * DAY) / HOUR));
    const to = Math.min(24, Math.max(from + LEAST_HOURS, (entry.end - day * DAY) / HOUR));
    if (ends.every((end) => end <= from)) [run, ends] = [[], []];
    const free = ends.findIndex((end) => end <= from);
    const track = free < 0 ? ends.length : free;
    if (track >= mostTracks) {
      layout.hidden.push(entry);
      continue;
    }
    ends[track] = to;
    const block = { entry, from, to, track, tracks: 0 };
    run.push(block);
    layout.blocks.push(block);
    for (const member of run) member.tracks = ends.length;
  }
  return layout;
}

/**
 * @param {Scene} scene
 * @param {Block} block
 * @param {number} firstHour
 */
function blockChip(scene, { entry, from, to, track, tracks }, firstHour) {
  const time = element("span", { class: "time" }, " ", timeRange(entry));
  const lines = Math.max(1, Math.floor((to - from) * LINES_PER_HOUR - 0.4));
  const made = chip(scene, entry, classes("block", lines === 1 && "one-line"), titleElement(entry), time);
  return styled(made, {
    "--from": from - firstHour,
    "--length": to - from,
    "--track": track,
    "--tracks": tracks,
    "--lines": lines,
  });
}
