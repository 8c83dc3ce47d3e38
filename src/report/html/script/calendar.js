// The calendar with its controls. It holds the state, and the views draw it.

import { agendaView, dayList } from "./agenda.js";
import { titleOf } from "./chip.js";
import { Sheet, detailsOf } from "./details.js";
import { button, element, icon, present } from "./dom.js";
import { during, entriesOf, entryAtFault, inMonth, openingDay } from "./entries.js";
import { hoursView } from "./hours.js";
import { monthView } from "./month.js";
import { changeBar, emptyNotice, footnotes } from "./remarks.js";
import { Clock, DAY, FORMATS, dayOf, firstDayOf, monthOf, weekStart } from "./time.js";
import { yearStrip } from "./year.js";
import { viewerZone, zoneOptions } from "./zones.js";

/** @import { CalendarData, Entry, Fault, Scene } from "./types.js" */
/** @typedef {{ days(day: number): [number, number], title(first: number, last: number): string, draw(scene: Scene): HTMLElement }} View */

/** @type {Omit<View, "draw">} */
const MONTHLY = {
  days: (day) => [firstDayOf(monthOf(day)), firstDayOf(monthOf(day) + 1) - 1],
  title: (first) => FORMATS.month.format(first * DAY),
};

/** @satisfies {Record<string, View>} */
const VIEWS = {
  Month: { ...MONTHLY, draw: monthView },
  Week: {
    days: (day) => [weekStart(day), weekStart(day) + 6],
    title: (first, last) => FORMATS.plainDate.formatRange(first * DAY, last * DAY),
    draw: (scene) => hoursView(scene, weekStart(scene.day), 7),
  },
  Day: {
    days: (day) => [day, day],
    title: (first) => FORMATS.date.format(first * DAY),
    draw: (scene) => hoursView(scene, scene.day, 1),
  },
  Agenda: { ...MONTHLY, draw: agendaView },
};

export class Calendar {
  #root;
  /** @type {CalendarData} */
  #data = { zones: [], events: [], occurrences: [], faults: [], isCompared: false, notes: [] };
  #clock = new Clock(viewerZone());
  /** @type {Entry[]} */
  #entries = [];
  /** @type {Entry | undefined} */
  #chosen;
  /** @type {View} */
  #view = VIEWS.Month;
  #day = 0;

  #sheet = new Sheet();
  #title = element("h2", { "aria-live": "polite", tabindex: "-1" });
  #zones = element("select", { class: "control zone", "aria-label": "Time zone" });
  #body = element("div");
  #footnotes = element("div", { class: "footnotes" });
  #tabs = Object.entries(VIEWS).map(([name, view]) => ({
    view,
    tab: button({}, () => this.#go(this.#busyDay(), view), name),
  }));

  /** @param {HTMLElement} root */
  constructor(root) {
    this.#root = root;
    this.#zones.addEventListener("change", () => {
      this.#clock = new Clock(this.#zones.value);
      this.show(this.#data, { keepsPlace: true });
    });
    const toolbar = element(
      "div",
      { class: "toolbar" },
      this.#title,
      element(
        "div",
        { class: "joined turns" },
        button(
          { "aria-label": "Previous" },
          () => this.#go(this.#view.days(this.#days()[0] - 1)[0]),
          icon("previous"),
        ),
        button({}, () => this.#go(this.#today()), "Today"),
        button({ "aria-label": "Next" }, () => this.#go(this.#days()[1] + 1), icon("next")),
      ),
      element(
        "div",
        { class: "joined tabs", role: "group", "aria-label": "View" },
        ...this.#tabs.map(({ tab }) => tab),
      ),
      this.#zones,
    );
    root.replaceChildren(toolbar, this.#body, this.#footnotes, this.#sheet.element);
  }

  /** @param {CalendarData} data */
  show(data, { keepsPlace = false } = {}) {
    const hadEntries = this.#entries.length > 0;
    if (data !== this.#data) {
      this.#zones.replaceChildren(...zoneOptions(data.zones, this.#zones.value || viewerZone()));
      this.#footnotes.replaceChildren(...present(footnotes(data)));
    }
    this.#data = data;
    this.#entries = entriesOf(data, this.#clock);
    this.#root.classList.toggle("compared", data.isCompared);
    this.#go(keepsPlace && hadEntries ? this.#day : openingDay(data, this.#entries, this.#today()));
  }

  /**
   * Leads to the event that has a fault.
   * @param {number} fault
   */
  reveal(fault) {
    const entry = entryAtFault(this.#data, this.#entries, fault, this.#today());
    if (!entry) return;
    this.#go(entry.firstDay, this.#view, entry);
    const chip = this.#body.querySelector(".chosen");
    if (chip instanceof HTMLElement) chip.focus();
    else this.#openEntry(entry);
  }

  #today() {
    return dayOf(this.#clock.at(Date.now()));
  }

  #days() {
    return this.#view.days(this.#day);
  }

  /** A narrower view opens where there is something to see. */
  #busyDay() {
    const [first, last] = this.#days();
    const entry = during(this.#entries, this.#day, last)[0] ?? during(this.#entries, first, last).at(-1);
    return entry ? Math.max(first, entry.firstDay, Math.min(this.#day, entry.lastDay)) : this.#day;
  }

  /**
   * @param {number} day
   * @param {View} view
   * @param {Entry} [chosen]
   */
  #go(day, view = this.#view, chosen) {
    this.#day = Math.min(Math.max(day, firstDayOf(0)), firstDayOf(10_000 * 12) - 1);
    this.#view = view;
    this.#chosen = chosen;
    const focused = document.activeElement;
    const hadFocus = this.#body.contains(focused);
    this.#draw();
    if (hadFocus) this.#focus(`[data-focus="${focused?.getAttribute("data-focus") ?? ""}"]`);
  }

  /** @param {string} selector */
  #focus(selector) {
    const target = this.#body.querySelector(selector);
    (target instanceof HTMLElement ? target : this.#title).focus();
  }

  #draw() {
    const [scene, days] = [this.#scene(), this.#days()];
    this.#title.textContent = this.#view.title(...days);
    for (const { view, tab } of this.#tabs) tab.setAttribute("aria-pressed", String(view === this.#view));
    const parts = [
      yearStrip(this.#entries, monthOf(this.#day), (month) => {
        this.#go(Math.max(firstDayOf(month), inMonth(this.#entries, month)[0]?.firstDay ?? -Infinity));
      }),
      this.#data.isCompared && changeBar(scene, (entry) => this.#go(entry.firstDay, this.#view, entry)),
      during(this.#entries, ...days).length === 0 && emptyNotice(scene, days, (day) => this.#go(day)),
      this.#view.draw(scene),
    ];
    this.#body.replaceChildren(...present(parts));
  }

  /** @returns {Scene} */
  #scene() {
    const { from, until } = this.#data;
    const firstListed = from === undefined ? -Infinity : dayOf(this.#clock.read(from));
    const firstUnlisted = until === undefined ? Infinity : dayOf(this.#clock.read(until));
    return {
      entries: this.#entries,
      day: this.#day,
      today: this.#today(),
      chosen: this.#chosen,
      isListed: (day) => day >= firstListed && day < firstUnlisted,
      openEntry: (entry) => this.#openEntry(entry),
      listDay: (day) => this.#listDay(day),
      showDay: (day) => this.#go(day, VIEWS.Day),
      focusDay: (day) => {
        this.#go(day);
        this.#focus('.date[tabindex="0"]');
      },
    };
  }

  /** @param {number} day */
  #listDay(day) {
    const [scene, entries] = [this.#scene(), during(this.#entries, day, day)];
    const none =
      entries.length === 0 &&
      element("p", { class: "when" }, scene.isListed(day) ? "No events." : "Not listed.");
    this.#sheet.open(FORMATS.longDate.format(day * DAY), none, dayList(scene, entries, day));
  }

  /** @param {Entry} entry */
  #openEntry(entry) {
    this.#sheet.open(titleOf(entry), ...detailsOf(this.#data, entry, (fault) => this.#showFault(fault)));
  }

  /** @param {Fault} fault */
  #showFault({ anchor }) {
    this.#sheet.close();
    const finding = document.getElementById(anchor);
    finding?.closest("details")?.setAttribute("open", "");
    finding?.focus({ preventScroll: true });
    finding?.scrollIntoView({ block: "center" });
  }
}
