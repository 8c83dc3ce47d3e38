// A calendar's occurrences in one time zone, and which of them matter most.

import { DAY, firstDayOf, monthOf } from "./time.js";

/** @import { CalendarData, Entry, Times } from "./types.js" */
/** @import { Clock } from "./time.js" */

/**
 * In time order, with all-day entries first in their day.
 * @param {CalendarData} calendar
 * @param {Clock} clock
 */
export function entriesOf(calendar, clock) {
  /** @type {Entry[]} */
  const entries = [];
  for (const occurrence of calendar.occurrences) {
    const event = calendar.events[occurrence.event];
    if (!event) continue;
    const times = clock.place(occurrence);
    const severity = calendar.faults[event.faults?.[0] ?? -1]?.severity;
    const { change, was, movedFrom } = occurrence;
    if (change === "moved" && was) {
      const other = clock.place(was);
      entries.push({ ...times, event, occurrence, severity, change, other });
      if (other.firstDay !== times.firstDay) {
        entries.push({ ...other, event, occurrence, change: "vacated", other: times });
      }
    } else {
      const moved = movedFrom === undefined ? undefined : clock.place({ start: movedFrom });
      entries.push({ ...times, event, occurrence, severity, change, other: moved });
    }
  }
  return entries.sort(
    (a, b) => a.start - b.start || Number(b.isAllDay) - Number(a.isAllDay) || b.end - a.end,
  );
}

/**
 * Whether it is drawn as a bar across its days. One that only runs into the night is not.
 * @param {Times} times
 */
export function isBar(times) {
  return times.isAllDay || times.end - times.start >= DAY;
}

/**
 * @param {Entry[]} entries
 * @param {number} firstDay
 * @param {number} lastDay
 */
export function during(entries, firstDay, lastDay) {
  return entries.filter((entry) => entry.firstDay <= lastDay && entry.lastDay >= firstDay);
}

/**
 * @param {Entry[]} entries
 * @param {number} month
 */
export function inMonth(entries, month) {
  return during(entries, firstDayOf(month), firstDayOf(month + 1) - 1);
}

/** @param {Entry} entry */
export function isChange(entry) {
  return entry.change !== undefined && entry.change !== "vacated";
}

/**
 * The colour that stands for several entries.
 * @param {Entry[]} entries
 */
export function strongestMark(entries) {
  const severity = ["error", "warning"].find((name) => entries.some((entry) => entry.severity === name));
  return severity ?? (entries.some((entry) => entry.change) ? "moved" : undefined);
}

/**
 * @param {Entry[]} entries
 * @param {number} day
 */
function nearest(entries, day) {
  const later = entries.find((entry) => entry.firstDay >= day);
  const earlier = entries.findLast((entry) => entry.firstDay < day);
  return later && (!earlier || later.firstDay - day <= day - earlier.firstDay) ? later : earlier;
}

/**
 * The occurrence that shows a fault best: at the date in question, or the next to come, or the first.
 * @param {CalendarData} calendar
 * @param {Entry[]} entries
 * @param {number} fault
 * @param {number} today
 */
export function entryAtFault(calendar, entries, fault, today) {
  const own = entries.filter((entry) => entry.severity && entry.event.faults?.includes(fault));
  const near = calendar.faults[fault]?.near;
  if (near !== undefined) return nearest(own, Date.parse(near) / DAY);
  return own.find((entry) => entry.lastDay >= today) ?? own[0];
}

/**
 * The day of the first change, or of the first fault, or with events and as near today as can be.
 * @param {CalendarData} calendar
 * @param {Entry[]} entries
 * @param {number} today
 */
export function openingDay(calendar, entries, today) {
  const hasFault = calendar.faults[0] !== undefined && calendar.faults[0].severity !== "info";
  const marked = entries.find(isChange) ?? (hasFault ? entryAtFault(calendar, entries, 0, today) : undefined);
  if (marked) return marked.firstDay;
  if (inMonth(entries, monthOf(today)).length > 0) return today;
  const coming = entries.find((entry) => entry.firstDay > today && entry.firstDay < today + 366);
  const month = monthOf((coming ?? nearest(entries, today))?.firstDay ?? today);
  return entries.find((entry) => monthOf(entry.firstDay) === month)?.firstDay ?? today;
}
