// What stands above and below the views: the changes, and what the calendar does not show.

import { button, counted, element, icon } from "./dom.js";
import { isChange } from "./entries.js";
import { DAY, FORMATS } from "./time.js";

/** @import { CalendarData, Change, Entry, Scene } from "./types.js" */

/**
 * Counts the changes since the previous version, and steps through them.
 * @param {Scene} scene
 * @param {(entry: Entry) => void} choose
 */
export function changeBar(scene, choose) {
  const changes = scene.entries.filter(isChange);
  if (changes.length === 0) return element("p", { class: "changes" }, "Nothing that is listed has changed.");
  /** @type {Change[]} */
  const kinds = ["added", "removed", "moved", "changed"];
  const counts = kinds.flatMap((kind) => {
    const count = changes.filter((entry) => entry.change === kind).length;
    return count > 0
      ? [element("span", { class: `badge ${kind}` }, icon(kind), `${count.toLocaleString("en")} ${kind}`)]
      : [];
  });
  const at = scene.chosen ? changes.indexOf(scene.chosen) : -1;
  const ahead = changes.findIndex((entry) => entry.firstDay >= scene.day);
  const next = at >= 0 ? at + 1 : Math.max(0, ahead);
  /** @type {(label: string, index: number) => HTMLElement} */
  const step = (label, index) =>
    button(
      { class: "control", "data-focus": label },
      () => {
        const entry = changes.at(index % changes.length);
        if (entry) choose(entry);
      },
      label,
    );
  const steps = [step("Previous change", (at >= 0 ? at : next) - 1), step("Next change", next)];
  return element("div", { class: "changes" }, ...counts, element("span", { class: "steps" }, ...steps));
}

/**
 * For days without entries: says why, and leads to the nearest that have some.
 * @param {Scene} scene
 * @param {[number, number]} days
 * @param {(day: number) => void} go
 */
export function emptyNotice(scene, [firstDay, lastDay], go) {
  const earlier = scene.entries.findLast((entry) => entry.lastDay < firstDay);
  const later = scene.entries.find((entry) => entry.firstDay > lastDay);
  /** @type {(word: string, day: number) => HTMLElement} */
  const jump = (word, day) =>
    button(
      { class: "control", "data-focus": word },
      () => go(day),
      `${word}: ${FORMATS.plainDate.format(day * DAY)}`,
    );
  const isListed = scene.isListed(firstDay) && scene.isListed(lastDay);
  const reason = !isListed
    ? "These days are beyond what this page lists."
    : earlier || later
      ? "No events on these days."
      : "There are no events to show.";
  const jumps = element(
    "span",
    { class: "steps" },
    earlier && jump("Earlier", earlier.firstDay),
    later && jump("Later", later.firstDay),
  );
  return element("p", { class: "notice" }, reason, jumps);
}

/** @param {CalendarData} calendar */
export function footnotes({ omission, notes }) {
  const list = element("ul", {}, ...notes.map((note) => element("li", {}, note)));
  const summary = element("summary", {}, `${counted(notes.length, "note")} on what is shown`);
  return [
    omission !== undefined && element("p", {}, omission),
    notes.length > 0 && element("details", {}, summary, list),
  ];
}
