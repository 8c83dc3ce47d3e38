// The strip of a year's months, which shows where the events and the marks are.

import { abbreviated, button, classes, counted, element, icon, styled } from "./dom.js";
import { inMonth, strongestMark } from "./entries.js";
import { DAY, FORMATS, firstDayOf, sequence } from "./time.js";

/** @import { Entry } from "./types.js" */

/**
 * @param {Entry[]} entries
 * @param {number} current The month that is shown.
 * @param {(month: number) => void} showMonth
 */
export function yearStrip(entries, current, showMonth) {
  const months = sequence(current - (current % 12), 12).map((month) => ({
    month,
    own: inMonth(entries, month),
  }));
  const most = Math.max(1, ...months.map(({ own }) => own.length));
  const buttons = months.map(({ month, own }) => {
    const time = firstDayOf(month) * DAY;
    const name = FORMATS.shortMonth.format(time).slice(0, 3);
    const label = `${FORMATS.month.format(time)}: ${counted(own.length, "event")}`;
    const attributes = {
      class: classes("year-month", strongestMark(own), own.length === 0 && "empty"),
      "aria-current": month === current ? "true" : undefined,
      "data-focus": `month-${month % 12}`,
      title: label,
    };
    const bar = styled(element("span", { class: "amount" }), { "--share": own.length / most });
    const text = abbreviated(label, name.slice(0, 1), element("span", { class: "wide" }, name.slice(1)));
    return button(attributes, () => showMonth(month), bar, ...text);
  });
  /** @type {(direction: "previous" | "next", label: string, step: number) => HTMLElement} */
  const turn = (direction, label, step) =>
    button(
      { class: "year-turn", "aria-label": label, title: label, "data-focus": label },
      () => showMonth(current + step),
      icon(direction),
    );
  const parts = [turn("previous", "Previous year", -12), ...buttons, turn("next", "Next year", 12)];
  return element("div", { class: "year", role: "group", "aria-label": "Months of the year" }, ...parts);
}
