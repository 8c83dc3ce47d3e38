// The agenda view, and the list of one day.

import { badgesOf, entryButton, titleElement } from "./chip.js";
import { button, element } from "./dom.js";
import { inMonth, isBar } from "./entries.js";
import { DAY, FORMATS, firstDayOf, monthOf, shortTime, timeRange } from "./time.js";

/** @import { Entry, Scene } from "./types.js" */

const ROWS_AT_ONCE = 200;

/** @param {Scene} scene */
export function agendaView(scene) {
  const month = monthOf(scene.day);
  const view = element("div", { class: "agenda" });
  /** @type {Map<number, HTMLElement>} */
  const lists = new Map();
  appendInPortions(view, inMonth(scene.entries, month), (entry) => {
    const day = Math.max(entry.firstDay, firstDayOf(month));
    const list = lists.get(day) ?? element("ul", { class: "rows" });
    if (!lists.has(day)) view.append(element("div", { class: "agenda-day" }, dayHeading(scene, day), list));
    lists.set(day, list);
    return list.appendChild(agendaRow(scene, entry, day));
  });
  return view;
}

/**
 * @param {Scene} scene
 * @param {Entry[]} entries
 * @param {number} day
 */
export function dayList(scene, entries, day) {
  const list = element("ul", { class: "rows" });
  const view = element("div", {}, list);
  appendInPortions(view, entries, (entry) => list.appendChild(agendaRow(scene, entry, day)));
  return view;
}

/**
 * @param {HTMLElement} view
 * @param {Entry[]} entries
 * @param {(entry: Entry) => HTMLElement} append
 */
function appendInPortions(view, entries, append) {
  const [firstRow] = entries.slice(0, ROWS_AT_ONCE).map(append);
  const rest = entries.slice(ROWS_AT_ONCE);
  if (rest.length > 0) {
    const showMore = () => {
      more.remove();
      appendInPortions(view, rest, append)?.querySelector("button")?.focus();
    };
    const more = button(
      { class: "control rest" },
      showMore,
      `Show more (${rest.length.toLocaleString("en")} left)`,
    );
    view.append(more);
  }
  return firstRow;
}

/**
 * @param {Scene} scene
 * @param {number} day
 */
function dayHeading(scene, day) {
  const current = day === scene.today ? "date" : undefined;
  const number = element(
    "span",
    { class: "date", "aria-current": current },
    FORMATS.dayNumber.format(day * DAY),
  );
  return element("h3", {}, number, " ", FORMATS.weekday.format(day * DAY));
}

/**
 * @param {Scene} scene
 * @param {Entry} entry
 * @param {number} day
 */
function agendaRow(scene, entry, day) {
  const { location } = entry.event;
  const place = location !== undefined && element("bdi", { class: "place" }, location);
  const what = element("span", { class: "what" }, titleElement(entry), " ", ...badgesOf(entry), place);
  const time = element("span", { class: "time" }, rowTime(entry, day), " ");
  return element("li", {}, entryButton(scene, entry, "row", time, what));
}

/**
 * @param {Entry} entry
 * @param {number} day
 */
function rowTime(entry, day) {
  if (!isBar(entry)) return entry.firstDay === day ? timeRange(entry) : `Until ${shortTime(entry.end)}`;
  if (entry.firstDay === entry.lastDay) return "All day";
  const days = FORMATS.dayAndMonth.formatRange(entry.firstDay * DAY, entry.lastDay * DAY);
  return entry.isAllDay ? days : `${days}, from ${shortTime(entry.start)}`;
}
