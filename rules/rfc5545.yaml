# Cardinalities and value types follow the RELAX NG appendix of RFC 6321, except where RFC 5545 and its
# verified errata say otherwise. schema/appendix-differences.yaml lists each such place.
version: 1
about: The core of iCalendar.
spec: RFC 5545

types:
  BINARY: {section: 3.3.1, about: Bytes written in base64.}
  BOOLEAN: {section: 3.3.2, about: TRUE or FALSE.}
  CAL-ADDRESS: {section: 3.3.3, about: "A URI that names a person or resource, usually mailto:."}
  DATE: {section: 3.3.4, about: "A day, such as 20260105."}
  DATE-TIME: {section: 3.3.5, about: "A day and a time: floating, in UTC (Z) or in a zone (TZID)."}
  DURATION: {section: 3.3.6, about: "A length of time, such as PT1H30M or P2W."}
  FLOAT: {section: 3.3.7, about: A decimal number without an exponent.}
  INTEGER: {section: 3.3.8, about: A whole number that fits 32 bits.}
  PERIOD: {section: 3.3.9, about: "A start, a slash, and an end or a duration."}
  RECUR: {section: 3.3.10, about: "A recurrence rule, such as FREQ=WEEKLY;BYDAY=MO."}
  TEXT: {section: 3.3.11, about: "Text in which backslash, comma, semicolon and line break are escaped."}
  TIME: {section: 3.3.12, about: "A time of day, such as 103000."}
  URI: {section: 3.3.13, about: "An absolute URI, with its scheme."}
  UTC-OFFSET: {section: 3.3.14, about: "A signed distance from UTC, such as +0100."}

parameters:
  ALTREP: {section: 3.2.1, about: Where to find the same text in another form., type: URI}
  CN: {section: 3.2.2, about: The name to show for the address.}
  CUTYPE:
    section: 3.2.3
    about: What kind of participant the address stands for.
    values: [INDIVIDUAL, GROUP, RESOURCE, ROOM, UNKNOWN]
    open: true
  DELEGATED-FROM: {section: 3.2.4, about: Who handed the invitation to this attendee., type: CAL-ADDRESS, list: true}
  DELEGATED-TO: {section: 3.2.5, about: Whom this attendee handed the invitation to., type: CAL-ADDRESS, list: true}
  DIR: {section: 3.2.6, about: The participant's entry in a directory., type: URI}
  ENCODING: {section: 3.2.7, about: How the value is encoded., values: [8BIT, BASE64], anywhere: true}
  FMTTYPE: {section: 3.2.8, about: The media type of the attached or linked data., format: media-type}
  FBTYPE:
    section: 3.2.9
    about: Whether the periods are free or busy.
    values: [FREE, BUSY, BUSY-UNAVAILABLE, BUSY-TENTATIVE]
    open: true
  LANGUAGE: {section: 3.2.10, about: "The text's language, such as en-GB.", format: language-tag}
  MEMBER: {section: 3.2.11, about: Groups that the attendee belongs to., type: CAL-ADDRESS, list: true}
  PARTSTAT:
    section: 3.2.12
    about: The attendee's answer or progress.
    values: [NEEDS-ACTION, ACCEPTED, DECLINED, TENTATIVE, DELEGATED, COMPLETED, IN-PROCESS]
    open: true
  RANGE: {section: 3.2.13, about: Extends an override to all later occurrences., values: [THISANDFUTURE]}
  RELATED: {section: 3.2.14, about: Whether the trigger counts from the start or the end., values: [START, END]}
  RELTYPE:
    section: 3.2.15
    about: How the other component is related to this one.
    values: [PARENT, CHILD, SIBLING]
    open: true
  ROLE:
    section: 3.2.16
    about: The part that the attendee plays.
    values: [CHAIR, REQ-PARTICIPANT, OPT-PARTICIPANT, NON-PARTICIPANT]
    open: true
  RSVP: {section: 3.2.17, about: Whether an answer is expected., type: BOOLEAN}
  SENT-BY: {section: 3.2.18, about: Who acts for this participant., type: CAL-ADDRESS}
  TZID: {section: 3.2.19, about: The VTIMEZONE in which the time is read.}
  VALUE: {section: 3.2.20, about: "The value's type, where it is not the default.", anywhere: true}

properties:
  CALSCALE: {section: 3.7.1, about: The calendar system of all dates., values: [GREGORIAN]}
  METHOD: {section: 3.7.2, about: What the calendar asks of its recipient., open: true, values: [PUBLISH]}
  PRODID: {section: 3.7.3, about: The program that wrote the calendar., placeholder: -//Unknown//Unknown//EN}
  VERSION:
    section: 3.7.4
    about: "The version of iCalendar: 2.0, or a lowest and a highest version."
    placeholder: "2.0"
    parts:
      - {name: text, values: ["2.0"]}
      - {name: text, optional: true, pattern: '[0-9]+\.[0-9]+'}

  ATTACH: {section: 3.8.1.1, about: "A document, linked or inline.", types: [URI, BINARY], parameters: [FMTTYPE, ENCODING]}
  CATEGORIES: {section: 3.8.1.2, about: Labels to group and search by., list: true, parameters: [LANGUAGE]}
  CLASS: {section: 3.8.1.3, about: Who is meant to see the entry., values: [PUBLIC, PRIVATE, CONFIDENTIAL], open: true}
  COMMENT: {section: 3.8.1.4, about: A remark for the reader., parameters: [ALTREP, LANGUAGE]}
  DESCRIPTION: {section: 3.8.1.5, about: The long text., parameters: [ALTREP, LANGUAGE]}
  GEO:
    section: 3.8.1.6
    about: Latitude and longitude in degrees.
    types: [FLOAT]
    parts:
      - {name: latitude, min: -90, max: 90}
      - {name: longitude, min: -180, max: 180}
  LOCATION: {section: 3.8.1.7, about: Where it takes place., parameters: [ALTREP, LANGUAGE]}
  PERCENT-COMPLETE: {section: 3.8.1.8, about: How much of the task is done., types: [INTEGER], min: 0, max: 100}
  PRIORITY: {section: 3.8.1.9, about: "1 is highest, 9 lowest, 0 unset.", types: [INTEGER], min: 0, max: 9}
  RESOURCES: {section: 3.8.1.10, about: Equipment that is needed., list: true, parameters: [ALTREP, LANGUAGE]}
  # Its tokens depend on the component: see the constraints.
  STATUS: {section: 3.8.1.11, about: How far the entry is settled or done.}
  SUMMARY: {section: 3.8.1.12, about: The title., parameters: [ALTREP, LANGUAGE]}

  COMPLETED: {section: 3.8.2.1, about: When the task was finished., types: [DATE-TIME], form: utc}
  DTEND: {section: 3.8.2.2, about: The first moment after the end., types: [DATE-TIME, DATE], parameters: [TZID]}
  DUE: {section: 3.8.2.3, about: The task's deadline., types: [DATE-TIME, DATE], parameters: [TZID]}
  DTSTART: {section: 3.8.2.4, about: The start; in a series the first one., types: [DATE-TIME, DATE], parameters: [TZID]}
  DURATION: {section: 3.8.2.5, about: How long it lasts; in an alarm the pause between repeats., types: [DURATION]}
  FREEBUSY: {section: 3.8.2.6, about: Free or busy periods., types: [PERIOD], list: true, form: utc, parameters: [FBTYPE]}
  TRANSP: {section: 3.8.2.7, about: Whether the event blocks time., values: [OPAQUE, TRANSPARENT]}

  TZID: {section: 3.8.3.1, about: The name by which times refer to this zone.}
  TZNAME: {section: 3.8.3.2, about: "The name to show, such as CET.", parameters: [LANGUAGE]}
  TZOFFSETFROM: {section: 3.8.3.3, about: The offset before the clocks change., types: [UTC-OFFSET]}
  TZOFFSETTO: {section: 3.8.3.4, about: The offset after the clocks change., types: [UTC-OFFSET]}
  TZURL: {section: 3.8.3.5, about: Where to fetch the current rules of this zone., types: [URI]}

  ATTENDEE:
    section: 3.8.4.1
    about: A participant; in an alarm a recipient of the mail.
    types: [CAL-ADDRESS]
    parameters: [CUTYPE, MEMBER, ROLE, PARTSTAT, RSVP, DELEGATED-TO, DELEGATED-FROM, SENT-BY, CN, DIR, LANGUAGE]
  CONTACT: {section: 3.8.4.2, about: Whom to ask., parameters: [ALTREP, LANGUAGE]}
  ORGANIZER:
    section: 3.8.4.3
    about: Who invites and receives the answers.
    types: [CAL-ADDRESS]
    parameters: [CN, DIR, SENT-BY, LANGUAGE]
  RECURRENCE-ID:
    section: 3.8.4.4
    about: The original start of the occurrence that this component replaces.
    types: [DATE-TIME, DATE]
    parameters: [TZID, RANGE]
  RELATED-TO: {section: 3.8.4.5, about: The UID of a related component., parameters: [RELTYPE]}
  URL: {section: 3.8.4.6, about: A page about the entry., types: [URI]}
  UID: {section: 3.8.4.7, about: The entry's lasting and globally unique identity.}

  EXDATE: {section: 3.8.5.1, about: Starts that the series leaves out., types: [DATE-TIME, DATE], list: true, parameters: [TZID]}
  RDATE: {section: 3.8.5.2, about: Further starts of the series., types: [DATE-TIME, DATE, PERIOD], list: true, parameters: [TZID]}
  RRULE: {section: 3.8.5.3, about: The pattern by which it repeats., types: [RECUR]}

  ACTION: {section: 3.8.6.1, about: What the alarm does., values: [AUDIO, DISPLAY, EMAIL], open: true}
  REPEAT: {section: 3.8.6.2, about: How many more times the alarm goes off., types: [INTEGER], min: 0}
  TRIGGER:
    section: 3.8.6.3
    about: "When the alarm goes off: relative to the start or end, or at a time in UTC."
    types: [DURATION, DATE-TIME]
    form: utc
    parameters: [RELATED, TZID]

  CREATED: {section: 3.8.7.1, about: When the entry was first stored., types: [DATE-TIME], form: utc}
  DTSTAMP: {section: 3.8.7.2, about: When this message or revision was made., types: [DATE-TIME], form: utc}
  LAST-MODIFIED: {section: 3.8.7.3, about: When the entry last changed., types: [DATE-TIME], form: utc}
  SEQUENCE: {section: 3.8.7.4, about: "The revision number, from 0.", types: [INTEGER], min: 0}

  REQUEST-STATUS:
    section: 3.8.8.3
    about: The outcome of a scheduling request.
    parameters: [LANGUAGE]
    parts:
      - {name: code, pattern: '[0-9]+(\.[0-9]+){1,2}'}
      - {name: description}
      - {name: data, optional: true}

components:
  VCALENDAR:
    section: "3.6"
    about: A calendar.
    required: [PRODID, VERSION]
    optional: [CALSCALE, METHOD]
    components: [VEVENT, VTODO, VJOURNAL, VFREEBUSY, VTIMEZONE]
    extensible: true
  VEVENT:
    section: 3.6.1
    about: An event.
    required: [DTSTAMP, UID]
    optional: [DTSTART, CLASS, CREATED, DESCRIPTION, GEO, LAST-MODIFIED, LOCATION, ORGANIZER, PRIORITY, SEQUENCE,
      STATUS, SUMMARY, TRANSP, URL, RECURRENCE-ID, DTEND, DURATION]
    repeatable: [RRULE, ATTACH, ATTENDEE, CATEGORIES, COMMENT, CONTACT, EXDATE, REQUEST-STATUS, RELATED-TO, RESOURCES, RDATE]
    components: [VALARM]
  VTODO:
    section: 3.6.2
    about: A task.
    required: [DTSTAMP, UID]
    optional: [CLASS, COMPLETED, CREATED, DESCRIPTION, DTSTART, GEO, LAST-MODIFIED, LOCATION, ORGANIZER,
      PERCENT-COMPLETE, PRIORITY, RECURRENCE-ID, SEQUENCE, STATUS, SUMMARY, URL, DUE, DURATION]
    repeatable: [RRULE, ATTACH, ATTENDEE, CATEGORIES, COMMENT, CONTACT, EXDATE, REQUEST-STATUS, RELATED-TO, RESOURCES, RDATE]
    components: [VALARM]
  VJOURNAL:
    section: 3.6.3
    about: A dated note.
    required: [DTSTAMP, UID]
    optional: [CLASS, CREATED, DTSTART, LAST-MODIFIED, ORGANIZER, RECURRENCE-ID, SEQUENCE, STATUS, SUMMARY, URL]
    repeatable: [RRULE, ATTACH, ATTENDEE, CATEGORIES, COMMENT, CONTACT, DESCRIPTION, EXDATE, RELATED-TO, RDATE, REQUEST-STATUS]
  VFREEBUSY:
    section: 3.6.4
    about: "Free and busy time, asked for or given."
    required: [DTSTAMP, UID]
    optional: [CONTACT, DTSTART, DTEND, ORGANIZER, URL]
    repeatable: [ATTENDEE, COMMENT, FREEBUSY, REQUEST-STATUS]
  VTIMEZONE:
    section: 3.6.5
    about: The rules of a time zone.
    required: [TZID]
    optional: [LAST-MODIFIED, TZURL]
    components: [STANDARD, DAYLIGHT]
    any-order: true
  # The grammar of 3.6.5 has no EXDATE, but 3.8.5.1 allows it in both observances.
  STANDARD:
    section: 3.6.5
    about: When a zone is on standard time.
    required: [DTSTART, TZOFFSETTO, TZOFFSETFROM]
    repeatable: [RRULE, COMMENT, RDATE, EXDATE, TZNAME]
  DAYLIGHT:
    section: 3.6.5
    about: When a zone is on summer time.
    required: [DTSTART, TZOFFSETTO, TZOFFSETFROM]
    repeatable: [RRULE, COMMENT, RDATE, EXDATE, TZNAME]
  VALARM:
    section: 3.6.6
    about: A reminder.
    required: [ACTION, TRIGGER]
    optional: [DURATION, REPEAT, DESCRIPTION, SUMMARY]
    repeatable: [ATTACH, ATTENDEE]

constraints:
  # Calendars and zones
  - {in: [VCALENDAR], require-any: ["*"], rule: empty-calendar, message: the calendar holds no component, section: "3.6"}
  - {in: [VTIMEZONE], require-any: [STANDARD, DAYLIGHT], section: 3.6.5}
  - {in: [STANDARD, DAYLIGHT], property: [DTSTART, RDATE], types: [DATE-TIME], form: local, section: 3.6.5}
  - in: [VTIMEZONE]
    property: TZURL
    not-pattern: (?is)file:.*
    rule: local-zone-url
    message: "TZURL names a local file, which no recipient can fetch"

  # Start, end and recurrence
  - {in: [VEVENT], when: {calendar.METHOD: absent}, require: [DTSTART], section: 3.6.1}
  - {in: [VEVENT, VTODO, VJOURNAL], when: {RRULE: present}, require: [DTSTART], context: for RRULE to count from, section: 3.8.2.4}
  - in: [VEVENT]
    when: {calendar.METHOD: [PUBLISH]}
    require: [DTSTART]
    rule: event-without-start
    message: the published event has no DTSTART
  - {in: [VEVENT], exclusive: [DTEND, DURATION], section: 3.6.1}
  - {in: [VTODO], exclusive: [DUE, DURATION], section: 3.6.2}
  - {in: [VTODO], when: {DURATION: present, DUE: absent}, require: [DTSTART], context: for DURATION to count from, section: 3.6.2}
  - in: [VEVENT, VTODO, VALARM]
    property: DURATION
    min: 0
    rule: negative-duration
    message: "the duration {value} is negative"
  - in: [VEVENT, VTODO, VJOURNAL, STANDARD, DAYLIGHT]
    at-most-once: [RRULE]
    rule: repeated-rrule
    message: RRULE should appear only once
    section: 3.8.5.3

  # Free and busy time
  - {in: [VFREEBUSY], property: [DTSTART, DTEND], types: [DATE-TIME], form: utc, section: 3.8.2.4}
  - {in: [VFREEBUSY], forbid: [RRULE, RDATE, EXDATE], help: list each period in FREEBUSY instead, section: 3.6.4}
  - {in: [VFREEBUSY], when: {calendar.METHOD: [PUBLISH]}, require: [ORGANIZER], context: in published busy time, section: 3.8.4.3}

  # Tokens that depend on the component
  - in: [VEVENT]
    property: STATUS
    values: [TENTATIVE, CONFIRMED, CANCELLED]
    misspellings: {CANCELED: CANCELLED}
    context: in a VEVENT
    section: 3.8.1.11
  - in: [VTODO]
    property: STATUS
    values: [NEEDS-ACTION, COMPLETED, IN-PROCESS, CANCELLED, PENDING, FAILED]  # the last two are IANA's additions
    misspellings: {CANCELED: CANCELLED, NEEDS ACTION: NEEDS-ACTION, NEEDS_ACTION: NEEDS-ACTION, IN-PROGRESS: IN-PROCESS}
    context: in a VTODO
    section: 3.8.1.11
  - in: [VJOURNAL]
    property: STATUS
    values: [DRAFT, FINAL, CANCELLED]
    misspellings: {CANCELED: CANCELLED}
    context: in a VJOURNAL
    section: 3.8.1.11
  - {in: [VEVENT], property: ATTENDEE, parameter: PARTSTAT, not-values: [COMPLETED, IN-PROCESS], context: in a VEVENT, section: 3.2.12}
  - in: [VJOURNAL]
    property: ATTENDEE
    parameter: PARTSTAT
    not-values: [TENTATIVE, DELEGATED, COMPLETED, IN-PROCESS]
    context: in a VJOURNAL
    section: 3.2.12

  # A task's progress. In a series, some clients keep COMPLETED from the last instance.
  - in: [VTODO]
    when: {COMPLETED: present, RRULE: absent}
    property: STATUS
    not-values: [NEEDS-ACTION, IN-PROCESS]
    rule: conflicting-progress
    message: "the task has a COMPLETED time, but its STATUS is {value}"
    help: write STATUS:COMPLETED if it is done, or remove COMPLETED if it is open again
  - in: [VTODO]
    when: {PERCENT-COMPLETE: ["100"], COMPLETED: absent, RRULE: absent}
    property: STATUS
    not-values: [NEEDS-ACTION]
    rule: conflicting-progress
    message: "the task is 100% complete, but its STATUS is {value}"
    help: write STATUS:COMPLETED if it is done, or lower PERCENT-COMPLETE

  # Identity and people
  - {property: UID, not-values: [""], rule: empty-uid, message: the UID is empty}
  - parameter: SENT-BY
    pattern: (?is)mailto:.*
    message: "SENT-BY must be a mailto: address, not {value}"
    help: 'write SENT-BY="mailto:name@example.com"'
    section: 3.2.18
  - in: [VFREEBUSY, VALARM]
    property: ATTENDEE
    forbid: [CN, ROLE, PARTSTAT, RSVP, CUTYPE, MEMBER, DELEGATED-TO, DELEGATED-FROM, SENT-BY, DIR]
    context: in a VALARM or VFREEBUSY
    removal: unsafe
    section: 3.8.4.1
  # With one of iTIP's methods, its tables decide about both.
  - in: [VEVENT, VTODO, VJOURNAL]
    when: {ATTENDEE: present}
    unless: {calendar.METHOD: [PUBLISH, REQUEST, REPLY, ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER]}
    require: [ORGANIZER]
    rule: attendee-without-organizer
    message: there are attendees but no ORGANIZER
  - in: [VEVENT, VTODO, VJOURNAL, VFREEBUSY]
    when: {calendar.METHOD: [PUBLISH]}
    forbid: [ATTENDEE]
    rule: attendee-in-published-feed
    message: "a calendar with METHOD:PUBLISH must not list attendees"

  # Inline and linked data
  - parameter: ALTREP
    when: {value: [""]}
    reject: true
    rule: altrep-without-text
    message: ALTREP points to another form of a text that is empty
  - parameter: VALUE
    when: {parameter.VALUE: [BINARY]}
    require: [ENCODING]
    context: for its BINARY value
    help: add ;ENCODING=BASE64
    section: 3.2.7
  - {parameter: ENCODING, when: {value: {type: BINARY}}, values: [BASE64], context: for a BINARY value, section: 3.2.7}
  - property: ATTACH
    when: {value: {type: BINARY}, parameter.ENCODING: [BASE64]}
    require: [FMTTYPE]
    rule: binary-without-media-type
    message: the inline attachment does not say its media type

  # Alarms
  - {in: [VALARM], when: {REPEAT: present}, require: [DURATION], context: to go with REPEAT, section: 3.6.6}
  - {in: [VALARM], when: {DURATION: present}, require: [REPEAT], context: to go with DURATION, section: 3.6.6}
  - {in: [VALARM], when: {ACTION: [DISPLAY]}, require: [DESCRIPTION], placeholder: Reminder, context: for ACTION:DISPLAY, section: 3.6.6}
  - {in: [VALARM], when: {ACTION: [EMAIL]}, require: [DESCRIPTION], placeholder: Reminder, context: for ACTION:EMAIL, section: 3.6.6}
  - {in: [VALARM], when: {ACTION: [EMAIL]}, require: [SUMMARY, ATTENDEE], context: for ACTION:EMAIL, section: 3.6.6}
  - {in: [VALARM], when: {ACTION: [AUDIO]}, at-most-once: [ATTACH], context: for ACTION:AUDIO, section: 3.6.6}
  - in: [VALARM]
    when: {ACTION: [AUDIO]}
    forbid: [DESCRIPTION, SUMMARY, ATTENDEE]
    rule: misplaced-property
    message: "an alarm with ACTION:AUDIO has no use for {name}"
    section: 3.6.6
  - in: [VALARM]
    when: {ACTION: [DISPLAY]}
    forbid: [SUMMARY, ATTENDEE, ATTACH]
    rule: misplaced-property
    message: "an alarm with ACTION:DISPLAY has no use for {name}"
    section: 3.6.6
  - in: [VALARM]
    when: {ACTION: [AUDIO]}
    property: ATTACH
    parameter: FMTTYPE
    not-pattern: (?i)(text|image|font|model)/.*
    message: "an alarm with ACTION:AUDIO needs a sound, not {value}"
    help: attach a sound or remove ATTACH
    section: 3.6.6
  - in: [VALARM]
    property: TRIGGER
    when: {value: {type: DATE-TIME}}
    forbid: [RELATED]
    context: when it is a DATE-TIME
    removal: safe
    section: 3.8.6.3
  # An event lacks DTSTART without another error only under some methods; a task only if it needs none.
  - in: [VALARM]
    property: TRIGGER
    when: {parent.DTSTART: absent, value: {type: DURATION}, parent: [VEVENT], parent.RRULE: absent, calendar.METHOD: {not: [REQUEST, ADD, COUNTER]}}
    unless: {parameter.RELATED: [END]}
    reject: true
    rule: trigger-without-anchor
    message: "the alarm counts from the start, but the event has no DTSTART"
  - in: [VALARM]
    property: TRIGGER
    when: {parent.DTSTART: absent, value: {type: DURATION}, parent: [VTODO], parent.RRULE: absent, parent.DURATION: absent}
    unless: {parameter.RELATED: [END]}
    reject: true
    rule: trigger-without-anchor
    message: "the alarm counts from the start, but the task has no DTSTART"
    help: add DTSTART to the task, or write TRIGGER;RELATED=END to count from DUE
  - in: [VALARM]
    property: TRIGGER
    when: {parameter.RELATED: [END], value: {type: DURATION}, parent: [VEVENT], parent.DTEND: absent, parent.DURATION: absent}
    reject: true
    rule: trigger-without-anchor
    message: "the alarm counts from the end, but the event has neither DTEND nor DURATION"
  - in: [VALARM]
    property: TRIGGER
    when: {parameter.RELATED: [END], value: {type: DURATION}, parent: [VEVENT], parent.DTEND: absent, parent.DTSTART: absent,
      parent.RRULE: absent, calendar.METHOD: {not: [REQUEST, ADD, COUNTER]}}
    reject: true
    rule: trigger-without-anchor
    message: "the alarm counts from the end, but the event has no DTSTART for its DURATION to count from"
  - in: [VALARM]
    property: TRIGGER
    when: {parameter.RELATED: [END], value: {type: DURATION}, parent: [VTODO], parent.DUE: absent, parent.DURATION: absent}
    reject: true
    rule: trigger-without-anchor
    message: "the alarm counts from the end, but the task has neither DUE nor DURATION"
