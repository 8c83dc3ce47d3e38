// Stacking entries in a row of days.

import { chip, titleElement } from "./chip.js";
import { classes, element, styled } from "./dom.js";
import { isBar } from "./entries.js";
import { shortTime } from "./time.js";

/** @import { Entry, Scene } from "./types.js" */
/** @typedef {{ chips: HTMLElement[], hidden: Entry[], taken: boolean[] }} Column */

/**
 * Puts each entry in the first lane that is free on all its days. Lane 0 is row 2 of the grid.
 * @param {Scene} scene
 * @param {Entry[]} entries
 * @param {{ firstDay: number, days: number, lanes: number, mostLines: number }} row
 */
export function stack(scene, entries, { firstDay, days, lanes, mostLines }) {
  /** @type {Column[]} */
  const columns = Array.from({ length: days }, () => ({ chips: [], hidden: [], taken: [] }));
  const bars = entries.filter(isBar);
  const timed = entries.filter((entry) => !isBar(entry) && entry.firstDay >= firstDay);
  const ordered = [...bars, ...timed];
  const isCrowded = ordered.filter((entry) => entry.firstDay === scene.chosen?.firstDay).length > lanes;
  if (isCrowded) ordered.sort((a, b) => Number(b === scene.chosen) - Number(a === scene.chosen));
  const placed = ordered.flatMap((entry) => {
    const first = Math.max(0, entry.firstDay - firstDay);
    const covered = columns.slice(first, isBar(entry) ? entry.lastDay - firstDay + 1 : first + 1);
    let lane = 0;
    while (covered.some((column) => column.taken[lane])) lane++;
    for (const column of covered) {
      if (lane < lanes) column.taken[lane] = true;
      else column.hidden.push(entry);
    }
    return lane < lanes ? [{ entry, first, covered, lane }] : [];
  });
  for (const { entry, first, covered, lane } of placed) {
    // The lowest entry of its days may run on into the room below it.
    const isLowest = covered.every(
      (column) => column.taken.length === lane + 1 && column.hidden.length === 0,
    );
    const lines = isLowest ? Math.max(1, mostLines - lane) : 1;
    const made = laneChip(scene, entry, firstDay, firstDay + days - 1);
    made.classList.toggle("one-line", lines === 1);
    const rows = lines === 1 ? lane + 2 : `${lane + 2} / -1`;
    const place = {
      "grid-row": rows,
      "grid-column": `${first + 1} / span ${covered.length}`,
      "--lines": lines,
    };
    covered[0]?.chips.push(styled(made, place));
  }
  return columns;
}

/**
 * @param {Scene} scene
 * @param {Entry} entry
 * @param {number} firstDay
 * @param {number} lastDay
 */
function laneChip(scene, entry, firstDay, lastDay) {
  const isContinued = entry.firstDay < firstDay;
  const shape = isBar(entry)
    ? classes("bar", isContinued && "continued", entry.lastDay > lastDay && "continues")
    : "timed";
  const time =
    !entry.isAllDay && !isContinued && element("span", { class: "time" }, shortTime(entry.start), " ");
  return chip(scene, entry, shape, time, titleElement(entry));
}
