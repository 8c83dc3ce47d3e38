// Starts the calendar of a page that `calint` has written.

import { Calendar } from "./calendar.js";

/** @import { CalendarData } from "./types.js" */

/** @param {HTMLElement} root */
function start(root) {
  const calendar = new Calendar(root);
  const picker = document.querySelector("select#file");
  let shown = "";

  /** @param {string} number */
  function showFile(number) {
    if (number === shown) return;
    shown = number;
    if (picker instanceof HTMLSelectElement) picker.value = number;
    /** @type {unknown} */
    const data = JSON.parse(document.getElementById(`calendar-${number}`)?.textContent ?? "");
    calendar.show(/** @type {CalendarData} */ (data));
  }

  if (picker instanceof HTMLSelectElement) picker.addEventListener("change", () => showFile(picker.value));
  for (const control of document.querySelectorAll("button[data-fault]")) {
    control.addEventListener("click", () => {
      showFile(control.getAttribute("data-calendar") ?? "0");
      calendar.reveal(Number(control.getAttribute("data-fault")));
    });
  }
  showFile("0");
  document.documentElement.classList.add("scripted");
}

const calendarRoot = document.getElementById("calendar");
if (calendarRoot) start(calendarRoot);
