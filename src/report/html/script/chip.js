// What an entry looks like, in every view.

import { button, classes, element, icon } from "./dom.js";
import { strongestMark } from "./entries.js";
import { DAY, FORMATS, when } from "./time.js";

/** @import { Entry, Scene } from "./types.js" */
/** @import { Child } from "./dom.js" */

/** @param {Entry} entry */
export function titleOf(entry) {
  return entry.event.title || "(no title)";
}

/**
 * What is special about an entry, in words, each with the name of its colour.
 * @param {Entry} entry
 */
export function marksOf({ change, other, event, severity }) {
  /** @type {{ tone: string, text: string }[]} */
  const marks = [];
  if (severity) {
    marks.push({ tone: severity, text: { error: "Error", warning: "Warning", info: "Info" }[severity] });
  }
  if (change === "added" || change === "removed" || change === "changed") {
    marks.push({ tone: change, text: { added: "Added", removed: "Removed", changed: "Changed" }[change] });
  }
  if (other) {
    const direction = change === "vacated" ? "to" : "from";
    marks.push({ tone: change ? "moved" : "quiet", text: `Moved ${direction} ${when(other)}` });
  }
  if (event.status)
    marks.push({ tone: "quiet", text: event.status === "cancelled" ? "Cancelled" : "Tentative" });
  if (event.kind !== "event")
    marks.push({ tone: "quiet", text: event.kind === "task" ? "Task" : "Journal entry" });
  return marks;
}

/** @param {Entry} entry */
export function badgesOf(entry) {
  return marksOf(entry).map(({ tone, text }) => element("span", { class: `badge ${tone}` }, text));
}

/**
 * Colour is never the only sign.
 * @param {Entry} entry
 */
function signOf({ severity, change, other, event }) {
  if (severity && severity !== "info") return icon(severity);
  if (change) return icon(change === "vacated" ? "moved" : change);
  if (other) return icon("moved");
  return event.kind === "task" && icon("task");
}

/** @param {Entry} entry */
export function titleElement(entry) {
  return element("bdi", { class: "title" }, titleOf(entry));
}

/**
 * @param {Scene} scene
 * @param {Entry} entry
 * @param {string} shape
 * @param {Child[]} content
 */
export function entryButton(scene, entry, shape, ...content) {
  const tone = entry.severity === "info" ? undefined : entry.severity;
  const names = classes(
    "entry",
    shape,
    entry.event.status,
    entry.change,
    tone,
    entry === scene.chosen && "chosen",
  );
  return button({ class: names }, () => scene.openEntry(entry), ...content);
}

/**
 * An entry on a grid, where there is no room to say everything.
 * @param {Scene} scene
 * @param {Entry} entry
 * @param {string} shape
 * @param {Child[]} content
 */
export function chip(scene, entry, shape, ...content) {
  const rest = [when(entry), ...marksOf(entry).map((mark) => mark.text)].join(". ");
  const spoken = element("span", { class: "unseen" }, `. ${rest}`);
  const made = entryButton(
    scene,
    entry,
    shape,
    element("span", { class: "text" }, signOf(entry), ...content),
    spoken,
  );
  made.title = `${titleOf(entry)}\n${rest}`;
  return made;
}

/**
 * @param {Scene} scene
 * @param {number} day
 * @param {Entry[]} hidden
 */
export function moreButton(scene, day, hidden) {
  const date = element("span", { class: "unseen" }, ` on ${FORMATS.longDate.format(day * DAY)}`);
  const label = [`+${hidden.length.toLocaleString("en")}`, element("span", { class: "wide" }, " more"), date];
  return button({ class: classes("more", strongestMark(hidden)) }, () => scene.listDay(day), ...label);
}
