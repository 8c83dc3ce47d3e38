version: 1
about: When someone can be booked.
spec: RFC 7953

properties:
  BUSYTYPE:
    section: "3.2"
    about: How the time outside AVAILABLE counts.
    values: [BUSY, BUSY-UNAVAILABLE, BUSY-TENTATIVE]
    open: true

components:
  VCALENDAR: {components: [VAVAILABILITY]}
  VAVAILABILITY:
    section: "3.1"
    about: A span of time that is busy except where its AVAILABLE components say.
    required: [DTSTAMP, UID]
    optional: [BUSYTYPE, CLASS, CREATED, DESCRIPTION, DTSTART, LAST-MODIFIED, LOCATION, ORGANIZER, PRIORITY, SEQUENCE,
      SUMMARY, URL, DTEND, DURATION]
    repeatable: [CATEGORIES, COMMENT, CONTACT]
    components: [AVAILABLE]
    any-property: true
  AVAILABLE:
    section: "3.1"
    about: Time that is free to be booked.
    required: [DTSTART, UID]
    optional: [DTSTAMP, DTEND, DURATION, CREATED, DESCRIPTION, LAST-MODIFIED, LOCATION, RECURRENCE-ID, RRULE, SUMMARY]
    repeatable: [CATEGORIES, COMMENT, CONTACT, EXDATE, RDATE]
    any-property: true

constraints:
  - {in: [AVAILABLE], require: [DTSTAMP], rule: available-without-stamp}
  - {in: [VAVAILABILITY, AVAILABLE], exclusive: [DTEND, DURATION], section: "3.1"}
  - {in: [VAVAILABILITY], when: {DURATION: present}, require: [DTSTART], context: for DURATION to count from, section: "3.1"}
  - {in: [VAVAILABILITY, AVAILABLE], property: [DTSTART, DTEND], types: [DATE-TIME], section: "3.1"}
  - in: [VAVAILABILITY, AVAILABLE]
    property: [DTSTART, DTEND]
    when: {parameter.TZID: absent}
    form: utc
    message: "{name} must be in UTC or have a TZID in availability"
    help: add a TZID, or convert the time to UTC and end it with Z
    section: "3.1"
  - {in: [VAVAILABILITY, AVAILABLE], property: DURATION, min: 0, rule: negative-duration, message: "the duration {value} is negative"}
