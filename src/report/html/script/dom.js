// Building elements. A calendar's text only ever becomes text nodes and attribute values.

/** @typedef {Node | string | false | undefined} Child */

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | undefined>} attributes
 * @param {Child[]} children
 */
export function element(tag, attributes = {}, ...children) {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined) made.setAttribute(name, value);
  }
  made.append(...present(children));
  return made;
}

/** @param {Child[]} children */
export function present(children) {
  return children.filter((child) => child !== false && child !== undefined);
}

/**
 * @param {Record<string, string | undefined>} attributes
 * @param {() => void} action
 * @param {Child[]} children
 */
export function button(attributes, action, ...children) {
  const made = element("button", { type: "button", ...attributes }, ...children);
  made.addEventListener("click", action);
  return made;
}

/**
 * Something short for the eye, and its meaning in full for a screen reader.
 * @param {string} spoken
 * @param {Child[]} seen
 */
export function abbreviated(spoken, ...seen) {
  return [
    element("span", { class: "seen", "aria-hidden": "true" }, ...seen),
    element("span", { class: "unseen" }, spoken),
  ];
}

/** @param {(string | false | undefined)[]} names */
export function classes(...names) {
  return names.filter(Boolean).join(" ");
}

/**
 * The content security policy forbids `style` attributes, but not this.
 * @template {HTMLElement} Styled
 * @param {Styled} target
 * @param {Record<string, string | number>} properties
 */
export function styled(target, properties) {
  for (const [name, value] of Object.entries(properties)) target.style.setProperty(name, String(value));
  return target;
}

const ICON_PATHS = {
  previous: "M10 3 5 8l5 5",
  next: "m6 3 5 5-5 5",
  close: "m4 4 8 8m0-8-8 8",
  added: "M8 3v10M3 8h10",
  removed: "M3 8h10",
  moved: "M2.5 8h10M9 4l4 4-4 4",
  changed: "m3 13 .7-3.2L11 2.5 13.5 5l-7.3 7.3z",
  task: "M8 2a6 6 0 1 0 0 12A6 6 0 0 0 8 2M5.5 8.2l1.8 1.8 3.2-3.6",
  error: "M8 1.7a6.3 6.3 0 1 0 0 12.6A6.3 6.3 0 0 0 8 1.7M8 4.8v3.6M8 11v.1",
  warning: "M8 2 1.5 13.5h13zM8 6.8v2.4M8 11.4v.1",
  info: "M8 1.7a6.3 6.3 0 1 0 0 12.6A6.3 6.3 0 0 0 8 1.7M8 7.6v3.6M8 5v.1",
};

/** @param {keyof typeof ICON_PATHS} name */
export function icon(name) {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 16 16");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", ICON_PATHS[name]);
  return svg;
}

/**
 * A link for an http, https or mailto address, and plain text for anything else.
 * @param {string} address
 */
export function link(address) {
  if (!/^(https?:\/\/|mailto:)\S+$/i.test(address) || !URL.canParse(address)) return address;
  return element("a", { href: address, rel: "noopener noreferrer", target: "_blank" }, address);
}

/** @param {string} text */
export function withLinks(text) {
  const pieces = text.split(/\b((?:https?:\/\/|mailto:)[^\s<>"]*[^\s<>"'.,;:!?)\]])/i);
  return pieces.map((piece, index) => (index % 2 ? link(piece) : piece));
}

/**
 * @param {number} count
 * @param {string} noun
 */
export function counted(count, noun) {
  return `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
}
