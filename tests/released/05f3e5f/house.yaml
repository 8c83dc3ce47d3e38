version: 1
about: The rules of a community centre.
spec: House rules
extends: [apple]
rules:
  house-category: {severity: warning, finds: A category that the web site does not show., help: pick a listed one}
  house-internal: {severity: warning, finds: A note that is not for subscribers.}
severity: {unused-zone: off}
parameters:
  X-FLOOR: {type: INTEGER, min: 0, max: 4}
properties:
  X-ROOM: {types: [TEXT], pattern: '[A-Z]-[0-9]{3}', parameters: [X-FLOOR]}
  X-MOOD: {values: [CALM, LOUD], open: true, misspellings: {QUIET: CALM}}
  X-NOTE: {types: [TEXT]}
components:
  VEVENT: {required: [LOCATION], optional: [X-ROOM, X-MOOD]}
constraints:
  - {property: CATEGORIES, values: [Talk, Workshop], rule: house-category}
  - {in: VEVENT, require-any: [URL, DESCRIPTION], unless: {STATUS: [CANCELLED]}, section: '2'}
  - {in: VEVENT, property: DURATION, max: 28800, message: '{name} is over eight hours'}
  - {in: VEVENT, forbid: X-NOTE, removal: safe, rule: house-internal}
  - {in: VEVENT, exclusive: [GEO, X-ROOM]}
  - {property: ATTENDEE, when: {parameter.ROLE: [CHAIR]}, once: true, context: as chair}
