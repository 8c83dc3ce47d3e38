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
