# A finding of these rules is shown only if its form harms a measured reader. Without the profile
# `portable`, the form must make Thunderbird or half the readers refuse the file or hang.

lower-case-keyword:
  severity: info
  finds: A keyword in lower case that a reader takes only in upper case. Each form is reported once for a file. A warning, and in all its forms, under `portable`.
  why: RFC 5545 allows any letter case in names and keywords, but many readers compare them exactly.
  help: write it in upper case
  reference: RFC 5545 2
  fix: "Safe: it is written in upper case."
  example:
    bad: RRULE:freq=weekly
    good: RRULE:FREQ=WEEKLY

unportable-rule:
  severity: info
  finds: A legal recurrence rule of a shape that a reader refuses or expands wrongly. A warning, and in all its forms, under `portable`.
  why: Readers implement the rules that calendar programs write, and little more. Subscribers get other dates, or none.
  help: write a plain rule that gives the same instances, or several events
  reference: RFC 5545 3.3.10
  fix: "Safe, if calint finds a rule that all readers take and that gives the same instances, for 29 years and 500 instances at least. Unsafe: an UNTIL at the end of the year 9999 is removed."
  example:
    bad: |-
      DTSTART:20260131T100000Z
      RRULE:FREQ=DAILY;BYMONTHDAY=-1
    good: |-
      DTSTART:20260131T100000Z
      RRULE:FREQ=MONTHLY;BYMONTHDAY=-1

unportable-rdate:
  severity: off
  finds: An RDATE in an event. On in the profile `portable`.
  why: One reader ignores RDATE, and others then leave out DTSTART, show an instance twice or cannot read a period.
  help: write each added instance as an event with a UID of its own
  reference: RFC 5545 3.8.5.2
  fix: "Unsafe: each added instance becomes a copy of the event, unless the series has overrides. Every occurrence stays, but the copies have new UIDs."
  example:
    profile: portable
    bad: RDATE:20260108T100000Z
    good: RRULE:FREQ=DAILY;INTERVAL=3;COUNT=2

unportable-exdate:
  severity: off
  finds: An EXDATE that comes right after one which removes nothing, or that is on an event which does not repeat. On in the profile `portable`.
  why: A reader then shows an excluded instance, or drops the event.
  help: correct or remove the EXDATE that removes nothing
  reference: RFC 5545 3.8.5.1
  example:
    profile: portable
    bad: |-
      RRULE:FREQ=WEEKLY
      EXDATE:20260106T100000Z,20260112T100000Z
    good: |-
      RRULE:FREQ=WEEKLY
      EXDATE:20260112T100000Z

unportable-override:
  severity: off
  finds: An override that a reader cannot match with its instance, or applies wrongly. On in the profile `portable`.
  why: Subscribers see the instance both where it was and where it is, or only where it was.
  help: write RECURRENCE-ID in the zone of the series, or exclude the instance and write an event of its own
  reference: RFC 5545 3.8.4.4
  fix: "Safe: a RECURRENCE-ID on another clock is written in the zone of its series."
  example:
    profile: portable
    bad: |-
      DTSTART;TZID=Europe/Berlin:20260105T100000
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T090000Z
      DTSTART;TZID=Europe/Berlin:20260112T140000
    good: |-
      DTSTART;TZID=Europe/Berlin:20260105T100000
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID;TZID=Europe/Berlin:20260112T100000
      DTSTART;TZID=Europe/Berlin:20260112T140000

across-clock-change:
  severity: off
  finds: An event, or an instance in the first five years of a series, during which the clocks of its zone change. On in the profile `portable`.
  why: Some readers add the length on the clock and others in elapsed time, so the event ends an hour early or late.
  help: write that event in UTC
  reference: RFC 5545 3.3.6
  fix: "Safe: an event that does not repeat gets its start and end in UTC."
  example:
    profile: portable
    bad: |-
      DTSTART;TZID=Europe/Berlin:20260328T220000
      DURATION:PT8H
    good: |-
      DTSTART:20260328T210000Z
      DTEND:20260329T050000Z

viewer-clock-change:
  severity: off
  finds: An event that a reader shows wrongly because the viewer's clocks change near it. The readers were measured for a viewer in America/Chicago. Each form is reported once for a file. Info under `portable`.
  why: The event is an hour or a day off for viewers in that zone. Viewers elsewhere may meet the same around their own changes, so this is no warning.
  help: write times in the zone that most subscribers are in, and all-day events with DTEND
  reference: ""
  fix: "Safe: the DURATION of an all-day event becomes a DTEND."
  example:
    profile: portable
    bad: |-
      DTSTART;VALUE=DATE:20261031
      DURATION:P3D
    good: |-
      DTSTART;VALUE=DATE:20261031
      DTEND;VALUE=DATE:20261103

unportable-time:
  severity: info
  finds: A start or length at the edge of what readers take, a DURATION in an all-day series, or a floating or UTC time to which a reader gives a zone of its own. A warning, and in all its forms, under `portable`.
  why: Subscribers see the event at another time, or not at all.
  help: give times a TZID, and keep them between 1970 and 2100
  reference: RFC 5545 3.3.5
  fix: "Safe: a leap second becomes second 59, an all-day event of no days lasts one, and the DURATION of an all-day series becomes a DTEND."
  example:
    profile: portable
    bad: |-
      DTSTART:20260105T100000
      RRULE:FREQ=WEEKLY
    good: |-
      DTSTART;TZID=Europe/Berlin:20260105T100000
      RRULE:FREQ=WEEKLY

unportable-zone:
  severity: off
  finds: A VTIMEZONE or X-WR-TIMEZONE that is legal, but written in a way that a reader cannot follow. On in the profile `portable`.
  why: The reader refuses the file, or shows the events of half the year an hour off.
  help: use IANA names, one onset in each RDATE, and no parameters in a VTIMEZONE
  reference: RFC 5545 3.6.5
  fix: "Safe: each onset gets an RDATE of its own, and parameters are removed. Unsafe: X-WR-TIMEZONE gets the IANA name of its zone."
  example:
    frame: calendar
    profile: portable
    bad: |-
      X-WR-TIMEZONE:W. Europe Standard Time
      {EVENT}
    good: |-
      X-WR-TIMEZONE:Europe/Berlin
      {EVENT}

unportable-property:
  severity: off
  finds: A legal but rare use of VERSION, REQUEST-STATUS, DESCRIPTION or Microsoft's all-day flag that a reader cannot take. On in the profile `portable`.
  why: The reader refuses the file, or moves the event.
  help: write the property in its usual form
  reference: ""
  fix: "Unsafe: a range in VERSION becomes 2.0."
  example:
    profile: portable
    bad: REQUEST-STATUS:3.1.1;Invalid property value
    good: REQUEST-STATUS:3.1;Invalid property value

several-calendars:
  severity: info
  finds: More than one VCALENDAR in a file. A warning under `portable` and `subscription`.
  why: It is legal, but some importers read only the first or refuse the file.
  help: put all the components in one VCALENDAR
  reference: RFC 5545 3.4
  fix: "Unsafe: the calendars are merged, if their properties and their zones of one name are written alike."
  example:
    frame: file
    bad: |-
      {HEAD}
      {EVENT}
      END:VCALENDAR
      {HEAD}
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      END:VEVENT
      END:VCALENDAR
    good: |-
      {HEAD}
      {EVENT}
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      END:VEVENT
      END:VCALENDAR
