// The choice of time zone.

import { element } from "./dom.js";
import { isKnownZone } from "./time.js";

export function viewerZone() {
  const zone = new Intl.DateTimeFormat().resolvedOptions().timeZone;
  return isKnownZone(zone) ? zone : "UTC";
}

/**
 * @param {string[]} named The zones that the calendar names.
 * @param {string} chosen
 */
export function zoneOptions(named, chosen) {
  const listed = new Set();
  /** @type {[string, string[]][]} */
  const groups = [
    ["Your time zone", [viewerZone()]],
    ["In this calendar", named.filter(isKnownZone)],
    ["Others", ["UTC", chosen, ...Intl.supportedValuesOf("timeZone")]],
  ];
  return groups.flatMap(([label, zones]) => {
    const fresh = zones.filter((zone) => !listed.has(zone) && listed.add(zone));
    const options = fresh.map((zone) => new Option(zone.replaceAll("_", " "), zone, false, zone === chosen));
    return options.length > 0 ? [element("optgroup", { label }, ...options)] : [];
  });
}
