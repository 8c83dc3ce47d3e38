- id: calint
  name: calint
  description: Check calendars (iCalendar, xCal and jCal).
  entry: calint check --force-exclude
  language: rust
  files: (?i)\.(ics|ical|icalendar|ifb|vcs|xcs|xcal|jcal)$
  # calint uses every core by itself.
  require_serial: true

- id: calint-fix
  name: calint --fix
  description: Make the safe fixes in calendars, and report what is left.
  entry: calint check --force-exclude --fix
  language: rust
  files: (?i)\.(ics|ical|icalendar|ifb|vcs|xcs|xcal|jcal)$
  require_serial: true

# These two compile nothing. They need calint's wheel in `additional_dependencies`: see docs/ci.md.
- id: calint-wheel
  name: calint
  description: Check calendars (iCalendar, xCal and jCal), with calint from a wheel.
  entry: calint check --force-exclude
  language: python
  files: (?i)\.(ics|ical|icalendar|ifb|vcs|xcs|xcal|jcal)$
  require_serial: true

- id: calint-wheel-fix
  name: calint --fix
  description: Make the safe fixes in calendars, and report what is left, with calint from a wheel.
  entry: calint check --force-exclude --fix
  language: python
  files: (?i)\.(ics|ical|icalendar|ifb|vcs|xcs|xcal|jcal)$
  require_serial: true
