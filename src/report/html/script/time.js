// Times on a wall clock are held as if they were in UTC, so that every day has 24 hours.

/** @import { Times } from "./types.js" */

export const HOUR = 3_600_000;
export const DAY = 24 * HOUR;

/** @param {number} time */
export function dayOf(time) {
  return Math.floor(time / DAY);
}

/**
 * Months are counted from January of the year 0.
 * @param {number} day
 */
export function monthOf(day) {
  const date = new Date(day * DAY);
  return date.getUTCFullYear() * 12 + date.getUTCMonth();
}

/** @param {number} month */
export function firstDayOf(month) {
  return dayOf(new Date(0).setUTCFullYear(0, month, 1));
}

/** @param {number} day */
export function isWeekend(day) {
  return new Date(day * DAY).getUTCDay() % 6 === 0;
}

/** @type {{ getWeekInfo?: () => { firstDay: number } } & Intl.Locale} */
const viewerLocale = new Intl.Locale(localeName());
const firstWeekday = viewerLocale.getWeekInfo?.().firstDay ?? 1;

function localeName() {
  return new Intl.DateTimeFormat().resolvedOptions().locale;
}

/** @param {number} day */
export function weekStart(day) {
  return day - ((new Date(day * DAY).getUTCDay() - firstWeekday + 7) % 7);
}

/**
 * @param {number} first
 * @param {number} count
 */
export function sequence(first, count) {
  return Array.from({ length: count }, (_, index) => first + index);
}

/**
 * The milliseconds of `+01:00` at the end of a text.
 * @param {string} text
 */
function offsetIn(text) {
  const [, sign, hours = 0, minutes = 0, seconds = 0] = /([-+−])(\d\d):(\d\d)(?::(\d\d))?$/.exec(text) ?? [];
  return (sign === "+" ? 1000 : -1000) * (Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds));
}

/** Puts times on the wall clock of one time zone. */
export class Clock {
  #format;
  /** @type {Map<number, number>} */
  #weeklyOffsets = new Map();

  /** @param {string} zone */
  constructor(zone) {
    this.#format = new Intl.DateTimeFormat("en", { timeZone: zone, timeZoneName: "longOffset" });
  }

  /** @param {number} instant */
  at(instant) {
    // Asking the browser is slow, and few weeks have a change of the clocks.
    const week = Math.floor(instant / (7 * DAY));
    const offset = this.#offsetInWeek(week);
    return (
      instant + (offset === this.#offsetInWeek(week + 1) ? offset : offsetIn(this.#format.format(instant)))
    );
  }

  /** @param {number} week */
  #offsetInWeek(week) {
    const offset = this.#weeklyOffsets.get(week) ?? offsetIn(this.#format.format(week * 7 * DAY));
    this.#weeklyOffsets.set(week, offset);
    return offset;
  }

  /**
   * Dates and floating times are the same in every zone.
   * @param {string} text
   */
  read(text) {
    const [year = 0, month = 1, day = 1, hour = 0, minute = 0, second = 0] = text.split(/\D/, 6).map(Number);
    const written =
      new Date(0).setUTCFullYear(year, month - 1, day) + ((hour * 60 + minute) * 60 + second) * 1000;
    return hasZone(text) ? this.at(written - offsetIn(text)) : written;
  }

  /**
   * @param {{ start: string, end?: string }} occurrence
   * @returns {Times}
   */
  place(occurrence) {
    const start = this.read(occurrence.start);
    const end = Math.max(start, occurrence.end === undefined ? start : this.read(occurrence.end));
    const isAllDay = !occurrence.start.includes("T");
    return { start, end, firstDay: dayOf(start), lastDay: dayOf(Math.max(start, end - 1)), isAllDay };
  }
}

/** @param {string} text */
export function hasZone(text) {
  return /T.*[-+Z]/.test(text);
}

/** @param {string} zone */
export function isKnownZone(zone) {
  try {
    new Clock(zone);
    return true;
  } catch {
    return false;
  }
}

/** @param {Intl.DateTimeFormatOptions} options */
function wallFormat(options) {
  // The page is in English, in the viewer's own kind of it if they have one.
  const locale = viewerLocale.language === "en" ? viewerLocale : "en-GB";
  return new Intl.DateTimeFormat(locale, { ...options, timeZone: "UTC" });
}

export const FORMATS = {
  time: wallFormat({ timeStyle: "short" }),
  weekday: wallFormat({ weekday: "short" }),
  dayNumber: wallFormat({ day: "numeric" }),
  dayAndMonth: wallFormat({ day: "numeric", month: "short" }),
  date: wallFormat({ weekday: "short", day: "numeric", month: "short", year: "numeric" }),
  plainDate: wallFormat({ day: "numeric", month: "short", year: "numeric" }),
  longDate: wallFormat({ dateStyle: "full" }),
  shortMonth: wallFormat({ month: "short" }),
  month: wallFormat({ month: "long", year: "numeric" }),
};

/**
 * "09:30", or "9am" where that is the custom.
 * @param {number} time
 */
export function shortTime(time) {
  return FORMATS.time
    .format(time)
    .replace(/(?::00)?\s([ap]m)$/i, "$1")
    .toLowerCase();
}

/** @param {Times} times */
export function timeRange({ start, end }) {
  return start === end ? shortTime(start) : `${shortTime(start)} – ${shortTime(end)}`;
}

/**
 * The days and times in full.
 * @param {Times} times
 */
export function when(times) {
  const [first, last] = [FORMATS.date.format(times.start), FORMATS.date.format(times.lastDay * DAY)];
  if (times.isAllDay) return first === last ? first : `${first} – ${last}`;
  if (first === last) return `${first}, ${timeRange(times)}`;
  return `${first}, ${shortTime(times.start)} – ${FORMATS.date.format(times.end)}, ${shortTime(times.end)}`;
}
