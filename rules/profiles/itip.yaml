version: 1
about: Treats METHOD:PUBLISH as a scheduling message too. Always on for calendars in mail.
spec: RFC 5546

severity:
  attendee-in-published-feed: error
  event-without-start: error

constraints:
  - in: [VCALENDAR]
    when: {METHOD: [PUBLISH]}
    exclusive: [VEVENT, VTODO, VJOURNAL, VFREEBUSY]
    rule: mixed-components
    section: "3"
  - in: [VCALENDAR]
    when: {METHOD: [PUBLISH]}
    property: VERSION
    not-pattern: .*;.*
    message: VERSION must be exactly 2.0 in a scheduling message
    help: write VERSION:2.0
    section: 3.1.1
  - in: [STANDARD, DAYLIGHT]
    when: {calendar.METHOD: [PUBLISH]}
    at-most-once: [RRULE]
    exclusive: [RRULE, RDATE]  # for DAYLIGHT by erratum 3932
    help: give each rule, and the listed dates, a STANDARD or DAYLIGHT of their own
    context: in a scheduling message
    section: 3.1.2
  - in: [VEVENT, VTODO, VJOURNAL]
    when: {calendar.METHOD: [PUBLISH]}
    at-most-once: [RRULE]
    context: in a scheduling message
    section: "3"
  - {in: [VCALENDAR], when: {METHOD: [PUBLISH], VFREEBUSY: present}, forbid: [VTIMEZONE], context: beside a VFREEBUSY, section: 3.3.1}
  - in: [VEVENT]
    when: {calendar.METHOD: [PUBLISH]}
    require: [ORGANIZER, SUMMARY]
    at-most-once: [CONTACT]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:PUBLISH
    section: 3.2.1
  - in: [VFREEBUSY]
    when: {calendar.METHOD: [PUBLISH]}
    require: [DTSTART, DTEND]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:PUBLISH
    section: 3.3.1
  - {in: [VFREEBUSY], when: {calendar.METHOD: [PUBLISH]}, forbid: [DURATION], context: with METHOD:PUBLISH, help: give the end in DTEND instead, section: 3.3.1}
  - in: [VFREEBUSY]
    when: {calendar.METHOD: [PUBLISH]}
    property: FREEBUSY
    parameter: FBTYPE
    not-values: [FREE]
    context: with METHOD:PUBLISH
    help: remove this FREEBUSY; time that is not listed is free
    section: 3.3.1
  - in: [VTODO]
    when: {calendar.METHOD: [PUBLISH]}
    require: [DTSTART, ORGANIZER, PRIORITY, SUMMARY]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:PUBLISH
    section: 3.4.1
  - in: [VJOURNAL]
    when: {calendar.METHOD: [PUBLISH]}
    require: [DESCRIPTION, DTSTART, ORGANIZER]
    at-most-once: [DESCRIPTION]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:PUBLISH
    section: 3.5.1
