// The month view.

import { moreButton } from "./chip.js";
import { abbreviated, button, classes, element, present, styled } from "./dom.js";
import { during } from "./entries.js";
import { stack } from "./lanes.js";
import { DAY, FORMATS, firstDayOf, isWeekend, monthOf, sequence, weekStart } from "./time.js";

/** @import { Scene } from "./types.js" */

const MONTH_LANES = 4;

/** @param {Scene} scene */
export function monthView(scene) {
  const month = monthOf(scene.day);
  const first = weekStart(firstDayOf(month));
  const weeks = Math.ceil((firstDayOf(month + 1) - first) / 7);
  const names = sequence(first, 7).map((day) => element("span", {}, FORMATS.weekday.format(day * DAY)));
  const view = element(
    "div",
    { class: "month" },
    element("div", { class: "weekdays", "aria-hidden": "true" }, ...names),
    ...sequence(0, weeks).map((week) => weekRow(scene, first + 7 * week)),
  );
  return styled(view, { "--weeks": weeks });
}

/**
 * @param {Scene} scene
 * @param {number} firstDay
 */
function weekRow(scene, firstDay) {
  const entries = during(scene.entries, firstDay, firstDay + 6);
  const columns = stack(scene, entries, { firstDay, days: 7, lanes: MONTH_LANES, mostLines: 3 });
  const cells = columns.flatMap(({ chips, hidden }, index) => {
    const day = firstDay + index;
    const more = hidden.length > 0 && moreButton(scene, day, hidden);
    return present([
      styled(dayCell(scene, day), { "grid-column": index + 1 }),
      ...chips,
      more && styled(more, { "grid-column": index + 1, "grid-row": MONTH_LANES + 2 }),
    ]);
  });
  return element("div", { class: "week" }, ...cells);
}

/**
 * One date is in the order of the Tab key, and the arrow keys lead to the others.
 * @param {Scene} scene
 * @param {number} day
 */
function dayCell(scene, day) {
  const isFirst = day === firstDayOf(monthOf(day));
  const attributes = {
    class: "date",
    tabindex: day === scene.day ? "0" : "-1",
    "aria-current": day === scene.today ? "date" : undefined,
  };
  const monthName = isFirst && element("span", { class: "wide" }, ` ${FORMATS.shortMonth.format(day * DAY)}`);
  const label = abbreviated(
    FORMATS.longDate.format(day * DAY),
    FORMATS.dayNumber.format(day * DAY),
    monthName,
  );
  const date = button(attributes, () => scene.listDay(day), ...label);
  date.addEventListener("keydown", (event) => {
    const target = dayAfterKey(day, event.key);
    if (target === undefined || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    scene.focusDay(target);
  });
  const isOutside = monthOf(day) !== monthOf(scene.day);
  const names = classes(
    "cell",
    isOutside && "outside",
    isWeekend(day) && "weekend",
    !scene.isListed(day) && "unlisted",
  );
  return element("div", { class: names }, date);
}

/**
 * @param {number} day
 * @param {string} key
 */
function dayAfterKey(day, key) {
  /** @type {Record<string, number>} */
  const targets = {
    ArrowLeft: day - 1,
    ArrowRight: day + 1,
    ArrowUp: day - 7,
    ArrowDown: day + 7,
    Home: weekStart(day),
    End: weekStart(day) + 6,
    PageUp: firstDayOf(monthOf(day) - 1),
    PageDown: firstDayOf(monthOf(day) + 1),
  };
  return targets[key];
}
