# calint check --rules examples/conference.yaml schedule.ics
version: 1
about: A conference schedule without double bookings.
rules:
  double-booked-room: {severity: error, finds: Two sessions in one room at once., help: move one of them}
  double-booked-speaker: {severity: error, finds: One speaker in two sessions at once., help: move one of them}
  odd-session-time: {severity: warning, finds: A session of an odd length or at night.}
constraints:
  - {in: VEVENT, require: [SUMMARY, LOCATION], unless: {STATUS: [CANCELLED]}}
  - {in: VEVENT, no-overlap: LOCATION, rule: double-booked-room}
  - {in: VEVENT, no-overlap: ATTENDEE, rule: double-booked-speaker}
  - {in: VEVENT, length: {max: PT90M}, when: {CATEGORIES: [Talk]}}
  - {in: VEVENT, length: {min: PT5M, max: PT8H}, unless: {DTSTART: {type: DATE}}, rule: odd-session-time}
  # Add the venue's `zone` if the schedule is written in UTC.
  - {in: VEVENT, instances: {hours: ['08:00', '23:00']}, rule: odd-session-time}
  - {property: '*', not-pattern: '.*\b(TBD|TBA)\b.*', message: '{name} is still to be decided'}
