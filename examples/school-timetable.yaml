# calint check --rules examples/school-timetable.yaml timetable.ics
version: 1
about: The lessons of one term. Holidays and trips are all-day entries, and transparent.
constraints:
  - in: VEVENT
    unless: {DTSTART: {type: DATE}}
    require: [SUMMARY, LOCATION]
    length: {min: PT45M, max: PT90M}
    instances:
      weekdays: [MO, TU, WE, TH, FR]
      hours: ['08:00', '16:00']
      zone: Europe/Berlin
      from: 2027-01-11
      to: 2027-06-30
  # Teachers are attendees, and each class is a category.
  - {in: VEVENT, no-overlap: [LOCATION, ATTENDEE, CATEGORIES, RESOURCES]}
