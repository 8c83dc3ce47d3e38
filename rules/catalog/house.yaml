length-out-of-range:
  severity: error
  finds: An instance that is shorter or longer than a rule file's `length` allows.
  why: It does not fit the slots that the organisers have set.
  help: change the end or the duration
  reference: ""
  example:
    constraint: '{in: VEVENT, length: {max: PT90M}}'
    bad: DTEND:20260105T120000Z
    good: DTEND:20260105T113000Z

outside-weekdays:
  severity: error
  finds: An instance that touches a day which is not among a rule file's `weekdays`.
  why: Subscribers are sent somewhere on a day when nothing takes place.
  help: move it to an allowed day, or leave that day out of the series
  reference: ""
  example:
    constraint: '{in: VEVENT, instances: {weekdays: [MO, TU, WE, TH, FR]}}'
    bad: RRULE:FREQ=DAILY;COUNT=10
    good: RRULE:FREQ=WEEKLY;BYDAY=MO,TU,WE,TH,FR;COUNT=10

outside-hours:
  severity: error
  finds: An instance that starts or ends outside a rule file's `hours`.
  why: Subscribers find the doors closed. A series in UTC often gets there when the clocks change.
  help: move it into the hours; give a series a TZID, so that it follows the clock
  reference: ""
  example:
    constraint: "{in: VEVENT, instances: {hours: ['08:00', '18:00'], zone: Europe/Berlin}}"
    bad: |
      DTSTART:20260105T160000Z
      DURATION:PT1H
      RRULE:FREQ=WEEKLY;COUNT=20
    good: |
      DTSTART;TZID=Europe/Berlin:20260105T170000
      DURATION:PT1H
      RRULE:FREQ=WEEKLY;COUNT=20

outside-dates:
  severity: error
  finds: An instance before a rule file's `from` day, or after its `to` day.
  why: A series goes on after the term is over, or an event has the wrong month or year.
  help: correct the date, or end the series sooner with UNTIL or COUNT
  reference: ""
  example:
    constraint: '{in: VEVENT, instances: {from: 2026-01-05, to: 2026-06-30}}'
    bad: RRULE:FREQ=WEEKLY
    good: RRULE:FREQ=WEEKLY;UNTIL=20260630T100000Z

too-many-instances:
  severity: error
  finds: A series with more instances than a rule file's `max-count`.
  why: The series goes on for longer, or repeats more often, than was planned.
  help: end the series sooner with UNTIL or COUNT
  reference: ""
  example:
    constraint: '{in: VEVENT, instances: {max-count: 12}}'
    bad: RRULE:FREQ=WEEKLY;COUNT=20
    good: RRULE:FREQ=WEEKLY;COUNT=12

overlapping-events:
  severity: error
  finds: Two events that book one room, person or thing at the same time, against a rule file's `no-overlap`.
  why: Only one of them can take place as announced.
  help: move one of them, or give it TRANSP:TRANSPARENT if it blocks nothing
  reference: ""
  example:
    frame: calendar
    constraint: '{in: VEVENT, no-overlap: LOCATION}'
    bad: |
      BEGIN:VEVENT
      {ID}
      SUMMARY:Keynote
      DTSTART:20260105T090000Z
      DTEND:20260105T103000Z
      LOCATION:Hall A
      END:VEVENT
      BEGIN:VEVENT
      UID:b@example.com
      DTSTAMP:20260101T000000Z
      SUMMARY:Review
      DTSTART:20260105T100000Z
      DTEND:20260105T110000Z
      LOCATION:Hall A
      END:VEVENT
    good: |
      BEGIN:VEVENT
      {ID}
      SUMMARY:Keynote
      DTSTART:20260105T090000Z
      DTEND:20260105T100000Z
      LOCATION:Hall A
      END:VEVENT
      BEGIN:VEVENT
      UID:b@example.com
      DTSTAMP:20260101T000000Z
      SUMMARY:Review
      DTSTART:20260105T100000Z
      DTEND:20260105T110000Z
      LOCATION:Hall A
      END:VEVENT

value-too-long:
  severity: error
  finds: A value with more characters than a rule file's `max-length`.
  why: It is cut short where it is shown or stored.
  help: shorten it
  reference: ""
  example:
    constraint: '{property: SUMMARY, max-length: 20}'
    bad: SUMMARY:Review of the plans for next year
    good: SUMMARY:Review of the plans
