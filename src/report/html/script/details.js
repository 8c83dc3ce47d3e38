// The dialog, and all that it tells of an entry.

import { badgesOf } from "./chip.js";
import { button, element, icon, link, present, withLinks } from "./dom.js";
import { hasZone, when } from "./time.js";

/** @import { CalendarData, CalendarEvent, Entry, Fault } from "./types.js" */
/** @import { Child } from "./dom.js" */

export class Sheet {
  element = element("dialog", { class: "sheet", "aria-labelledby": "sheet-title" });

  constructor() {
    this.element.addEventListener("click", (event) => {
      if (event.target === this.element) this.close();
    });
  }

  /**
   * @param {string} title
   * @param {Child[]} content
   */
  open(title, ...content) {
    const close = button(
      { class: "control square", "aria-label": "Close" },
      () => this.close(),
      icon("close"),
    );
    const heading = element("h2", { id: "sheet-title" }, element("bdi", {}, title));
    const head = element("div", { class: "sheet-head" }, heading, close);
    this.element.replaceChildren(element("div", { class: "sheet-body" }, head, ...content));
    if (!this.element.open) this.element.showModal();
    close.focus();
  }

  close() {
    this.element.close();
  }
}

/**
 * @param {CalendarData} calendar
 * @param {Entry} entry
 * @param {(fault: Fault) => void} showFault
 */
export function detailsOf(calendar, entry, showFault) {
  const { event, occurrence } = entry;
  const badges = badgesOf({ ...entry, severity: undefined });
  const faults = (event.faults ?? []).flatMap((index) => calendar.faults[index] ?? []);
  const before = calendar.events[occurrence.was?.event ?? -1];
  const isFloating = !entry.isAllDay && !hasZone(occurrence.start);
  return [
    element("p", { class: "when" }, when(entry)),
    badges.length > 0 && element("p", { class: "badges" }, ...badges),
    faults.length > 0 &&
      element("ul", { class: "fault-links" }, ...faults.map((fault) => faultLink(fault, showFault))),
    element(
      "dl",
      {},
      ...field("Repeats", event.repeats),
      ...field("Where", ...withLinks(event.location ?? "")),
      ...field("Link", link(event.url ?? "")),
      ...field("Notes", ...withLinks(event.description ?? "")),
      ...(before ? formerFields(before, event) : []),
      ...field("Time zone", isFloating && "None: it is at this time on every subscriber’s clock"),
      ...field("Start", element("code", {}, occurrence.start)),
      ...field("UID", event.uid !== undefined && element("code", {}, event.uid)),
    ),
  ];
}

/**
 * Nothing if there is no content.
 * @param {string} name
 * @param {Child[]} content
 */
function field(name, ...content) {
  const shown = present(content).filter((piece) => piece !== "");
  return shown.length === 0 ? [] : [element("dt", {}, name), element("dd", { dir: "auto" }, ...shown)];
}

/**
 * @param {CalendarEvent} before
 * @param {CalendarEvent} now
 */
function formerFields(before, now) {
  /** @type {["title" | "location" | "url" | "description" | "status", string][]} */
  const names = [
    ["title", "Title"],
    ["location", "Place"],
    ["url", "Link"],
    ["description", "Notes"],
    ["status", "Status"],
  ];
  const changed = names.filter(([key]) => before[key] !== now[key]);
  return changed.flatMap(([key, name]) =>
    field(`${name} before`, before[key] ? element("del", {}, before[key]) : "None"),
  );
}

/**
 * @param {Fault} fault
 * @param {(fault: Fault) => void} showFault
 */
function faultLink(fault, showFault) {
  const message = element(
    "span",
    {},
    element("span", { class: "unseen" }, `${fault.severity}: `),
    fault.message,
  );
  const made = button(
    { class: fault.severity },
    () => showFault(fault),
    icon(fault.severity),
    message,
    icon("next"),
  );
  return element("li", {}, made);
}
