missing-property:
  severity: error
  finds: A component without a property that it must have.
  why: Strict clients refuse the whole calendar; others drop the entry or import it twice.
  help: add the property
  reference: RFC 5545 3.6
  fix: "Unsafe: adds a missing UID or DTSTAMP, or a property that has a placeholder, such as PRODID."
  example:
    bad: |-
      BEGIN:VALARM
      ACTION:DISPLAY
      TRIGGER:-PT15M
      END:VALARM
    good: |-
      BEGIN:VALARM
      ACTION:DISPLAY
      DESCRIPTION:Soon
      TRIGGER:-PT15M
      END:VALARM

missing-component:
  severity: error
  finds: A component without a subcomponent that it must have.
  why: A time zone without an observance defines no offset, so its times are guessed.
  help: add the component
  reference: RFC 5545 3.6
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Office
      END:VTIMEZONE
      {EVENT}
    good: |-
      BEGIN:VTIMEZONE
      TZID:Office
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      {EVENT}

missing-parameter:
  severity: error
  finds: A property without a parameter that it must have.
  why: Readers cannot tell how to take the value.
  help: add the parameter
  reference: RFC 5545 3.2
  example:
    bad: ATTACH;FMTTYPE=text/plain;VALUE=BINARY:aGVsbG8=
    good: ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY:aGVsbG8=

repeated-property:
  severity: error
  finds: A second occurrence of a property that is allowed once.
  why: Some clients take the first, some the last, and some refuse the calendar.
  help: keep only one
  reference: RFC 5545 3.6
  fix: "Safe: removes a repeat that is identical to the first."
  example:
    bad: |-
      LOCATION:Hall
      LOCATION:Room 4
    good: LOCATION:Room 4

repeated-component:
  severity: error
  finds: A second component where only one is allowed.
  why: The recipient acts on one and loses the other.
  help: keep only one, or send each in a calendar of its own
  reference: RFC 5546 3
  example:
    frame: calendar
    bad: |-
      METHOD:REFRESH
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      RECURRENCE-ID:20260105T100000Z
      END:VEVENT
    good: |-
      METHOD:REFRESH
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT

repeated-parameter:
  severity: error
  finds: A parameter given twice on one property.
  why: Clients disagree on which one counts.
  help: keep only one
  reference: RFC 5545 3.2
  fix: "Safe: removes a repeat that is identical to the first."
  example:
    bad: LOCATION;LANGUAGE=en;LANGUAGE=de:Hall
    good: LOCATION;LANGUAGE=en:Hall

forbidden-property:
  severity: error
  finds: A property that a specification or profile rules out in this place.
  why: Servers that enforce the restriction refuse the calendar.
  help: remove the property
  reference: ""
  fix: Removes the property where the rule file allows it, safely or unsafely as it says.
  example:
    frame: calendar
    bad: |-
      BEGIN:VFREEBUSY
      {ID}
      RRULE:FREQ=DAILY
      END:VFREEBUSY
    good: |-
      BEGIN:VFREEBUSY
      {ID}
      FREEBUSY:20260105T100000Z/PT1H
      END:VFREEBUSY

forbidden-parameter:
  severity: error
  finds: A parameter that a specification or profile rules out in this place.
  why: It has no meaning there, and strict clients refuse it.
  help: remove the parameter
  reference: RFC 5545 3.2
  fix: "Safe: removes RELATED from an absolute trigger. Unsafe: removes a parameter that holds information."
  example:
    bad: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER;VALUE=DATE-TIME;RELATED=END:20260105T090000Z
      END:VALARM
    good: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER;VALUE=DATE-TIME:20260105T090000Z
      END:VALARM

misplaced-component:
  severity: error
  finds: A component inside one that cannot hold it.
  why: Clients ignore it or refuse the calendar.
  help: move the component to where it belongs
  reference: RFC 5545 3.6
  fix: "Unsafe: removes an alarm that a scheduling message must not have."
  example:
    frame: calendar
    bad: |-
      {EVENT}
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT5M
      END:VALARM
    good: |-
      BEGIN:VEVENT
      {ID}
      SUMMARY:Review
      DTSTART:20260105T100000Z
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT5M
      END:VALARM
      END:VEVENT

conflicting-properties:
  severity: error
  finds: Properties that exclude each other, or that must agree and do not.
  why: Clients disagree on which one counts.
  help: keep only one of them
  reference: RFC 5545 3.6
  fix: "Safe: removes the later of two properties that give the same end."
  example:
    bad: |-
      DTEND:20260105T110000Z
      DURATION:PT1H
    good: DTEND:20260105T110000Z

invalid-token:
  severity: error
  finds: A word that is not among those allowed in this place.
  why: Clients ignore it, so a cancelled event still shows as taking place.
  help: use one of the allowed words
  reference: RFC 5545 3.8
  fix: "Safe: fixes a known misspelling. Unsafe: writes the word that was likely meant."
  example:
    bad: STATUS:CANCELED
    good: STATUS:CANCELLED

value-out-of-range:
  severity: error
  finds: A number or duration outside its stated range.
  why: Clients clamp it, ignore it or refuse the calendar.
  help: use a value inside the range
  reference: RFC 5545 3.8
  example:
    bad: PRIORITY:10
    good: PRIORITY:9

pattern-mismatch:
  severity: error
  finds: A value that does not have the shape that its definition asks for.
  why: Programs that read the value cannot interpret it.
  help: change the value to fit
  reference: ""
  example:
    bad: REQUEST-STATUS:200;Success
    good: REQUEST-STATUS:2.0;Success

invalid-format:
  severity: error
  finds: A malformed language tag, media type or embedded XML element.
  why: Readers cannot tell the language or the kind of data, and strict ones refuse it.
  help: write the value in its standard form
  reference: RFC 5545 3.2
  example:
    bad: LOCATION;LANGUAGE=en_GB:Hall
    good: LOCATION;LANGUAGE=en-GB:Hall

time-not-utc:
  severity: error
  finds: A floating or zoned time where only UTC is allowed.
  why: Revisions are ordered by these times, and a local one is hours off.
  help: convert the time to UTC and end it with Z
  reference: RFC 5545 3.3.5
  fix: "Safe: converts a time whose zone is known. Unsafe: adds Z to a floating time."
  example:
    bad: CREATED:20260101T090000
    good: CREATED:20260101T080000Z

time-not-local:
  severity: error
  finds: A time in UTC or with a TZID where only a plain local time is allowed.
  why: The clock change is placed at the wrong hour, or the zone is refused.
  help: write the time that clocks show just before the change, without Z or TZID
  reference: RFC 5545 3.6.5
  fix: "Unsafe: removes the Z or the TZID and keeps the digits."
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Office
      BEGIN:STANDARD
      DTSTART:19700101T000000Z
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      {EVENT}
    good: |-
      BEGIN:VTIMEZONE
      TZID:Office
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      {EVENT}

wrong-value-type:
  severity: error
  finds: A value of a type that the property does not take.
  why: Readers parse the value as another type and fail.
  help: use one of the allowed types
  reference: RFC 5545 3.2.20
  fix: "Unsafe: writes the type that the value evidently has."
  example:
    bad: CREATED;VALUE=DATE:20260101
    good: CREATED:20260101T080000Z

missing-value-type:
  severity: error
  finds: A value that needs a VALUE parameter and has none.
  why: Strict clients read the value as the default type and refuse the calendar.
  help: add the VALUE parameter
  reference: RFC 5545 3.2.20
  fix: "Safe: adds the VALUE parameter."
  example:
    bad: DTSTART:20260105
    good: DTSTART;VALUE=DATE:20260105

misplaced-property:
  severity: warning
  finds: A known property in a component that does not list it.
  why: The grammar admits any registered name, but clients ignore it there.
  help: move the property to where it belongs, or remove it
  reference: RFC 5545 3.6
  example:
    bad: DUE:20260105T110000Z
    good: DTEND:20260105T110000Z

misplaced-parameter:
  severity: warning
  finds: A known parameter on a property that does not list it.
  why: The grammar admits any registered name, but clients ignore it there.
  help: remove the parameter
  reference: RFC 5545 3.2
  example:
    bad: LOCATION;CN=Hall:Room 4
    good: LOCATION:Room 4

misplaced-extension:
  severity: warning
  finds: An X- component anywhere but directly in a calendar.
  why: The grammar has no room for it there, and strict clients refuse it.
  help: move the component into the VCALENDAR, or use X- properties
  reference: RFC 5545 3.6
  example:
    bad: |-
      BEGIN:X-ROOM
      X-FLOOR:2
      END:X-ROOM
    good: X-ROOM-FLOOR:2

unknown-property:
  severity: warning
  finds: A property name that is neither registered nor starts with X-.
  why: It is usually misspelt, and clients ignore what it says.
  help: correct the name, or start it with X-
  reference: RFC 5545 3.8.8
  fix: "Unsafe: writes the name that was likely meant."
  example:
    bad: DESCRIPTON:Agenda
    good: DESCRIPTION:Agenda

unknown-parameter:
  severity: warning
  finds: A parameter name that is neither registered nor starts with X-.
  why: It is usually misspelt, and clients ignore what it says.
  help: correct the name, or start it with X-
  reference: RFC 5545 3.2
  fix: "Unsafe: writes the name that was likely meant, if the value suits it."
  example:
    bad: LOCATION;LANGAUGE=en:Hall
    good: LOCATION;LANGUAGE=en:Hall

unknown-component:
  severity: warning
  finds: A component name that is neither registered nor starts with X-.
  why: Clients skip the component with all that it holds.
  help: correct the name, or start it with X-
  reference: RFC 5545 3.6
  example:
    frame: calendar
    bad: |-
      {EVENT}
      BEGIN:VTASK
      {ID}
      END:VTASK
    good: |-
      {EVENT}
      BEGIN:VTODO
      {ID}
      SUMMARY:File report
      END:VTODO

unknown-token:
  severity: warning
  finds: An unregistered word without X- where the list of words is open.
  why: "Clients fall back on a default: an unknown CLASS is private, and an alarm with an unknown ACTION stays silent."
  help: use a registered word, or start it with X-
  reference: RFC 5545 8.3
  fix: "Unsafe: writes the word that was likely meant."
  example:
    bad: CLASS:PUBLC
    good: CLASS:PUBLIC

unknown-value-type:
  severity: warning
  finds: A VALUE parameter that names an unregistered type without X-.
  why: Clients keep the value but cannot interpret it.
  help: use a registered type, or start it with X-
  reference: RFC 5545 3.2.20
  example:
    bad: X-FLOOR;VALUE=NUMBER:2
    good: X-FLOOR;VALUE=INTEGER:2

deprecated-feature:
  severity: warning
  finds: A name or word of RFC 2445 that RFC 5545 dropped, or one that a rule file marks as deprecated.
  why: Current clients ignore it.
  help: use its replacement
  reference: RFC 5545 A.3
  example:
    bad: |-
      RRULE:FREQ=DAILY;COUNT=9
      EXRULE:FREQ=WEEKLY;BYDAY=SA
    good: |-
      RRULE:FREQ=DAILY;COUNT=9
      EXDATE:20260110T100000Z

draft-name:
  severity: warning
  finds: A property of a draft that the final standard spells differently.
  why: Clients know only the final name.
  help: use the name of the final standard
  reference: RFC 7986 5
  fix: "Unsafe: renames the property if its value fits the new one."
  example:
    frame: calendar
    bad: |-
      CALENDAR-NAME:Team
      {EVENT}
    good: |-
      NAME:Team
      {EVENT}

empty-calendar:
  severity: error
  finds: A calendar without any component.
  why: The grammar asks for at least one, and some clients report a failed download.
  help: add a component; a feed with no events can hold a VTIMEZONE
  reference: RFC 5545 3.6
  example:
    frame: calendar
    bad: CALSCALE:GREGORIAN
    good: |-
      CALSCALE:GREGORIAN
      {EVENT}

empty-uid:
  severity: error
  finds: A UID with no text.
  why: It cannot be unique, so importers merge or drop the entries that have it.
  help: give the entry a UUID, and keep it across versions
  reference: RFC 5545 3.8.4.7
  example:
    frame: calendar
    bad: |-
      BEGIN:VTODO
      UID:
      DTSTAMP:20260101T000000Z
      SUMMARY:File report
      END:VTODO
    good: |-
      BEGIN:VTODO
      UID:6f1c0b52-6a57-4c1e-9d0e-3b8a51c7e210
      DTSTAMP:20260101T000000Z
      SUMMARY:File report
      END:VTODO

event-without-start:
  severity: warning
  finds: An event without DTSTART in a calendar with METHOD:PUBLISH.
  why: No client can show it. RFC 5545 lets it pass only because METHOD is present, and iTIP forbids it.
  help: add DTSTART
  reference: RFC 5546 3.2.1
  example:
    frame: calendar
    bad: |-
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      SUMMARY:Review
      END:VEVENT
    good: |-
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      SUMMARY:Review
      DTSTART:20260105T100000Z
      END:VEVENT

negative-duration:
  severity: error
  finds: A DURATION property below zero.
  why: The entry ends before it starts, and clients drop it or stop syncing.
  help: remove the minus sign; only TRIGGER counts backwards
  reference: RFC 5545 3.8.2.5
  example:
    bad: DURATION:-PT1H
    good: DURATION:PT1H

repeated-rrule:
  severity: warning
  finds: More than one RRULE in a component.
  why: The set of occurrences is then undefined, and most clients use only one rule.
  help: merge the rules, or give each a component with its own UID
  reference: RFC 5545 3.8.5.3
  fix: "Safe: removes a repeat that is identical to the first."
  example:
    bad: |-
      RRULE:FREQ=WEEKLY;COUNT=4
      RRULE:FREQ=MONTHLY;COUNT=4
    good: RRULE:FREQ=WEEKLY;COUNT=4

trigger-without-anchor:
  severity: error
  finds: An alarm that counts from a start or an end which its event or task lacks.
  why: The alarm never goes off.
  help: add the missing time, or trigger at a fixed time with VALUE=DATE-TIME
  reference: RFC 5545 3.8.6.3
  example:
    bad: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER;RELATED=END:-PT5M
      END:VALARM
    good: |-
      DTEND:20260105T110000Z
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER;RELATED=END:-PT5M
      END:VALARM

attendee-without-organizer:
  severity: warning
  finds: Attendees in a component that has no ORGANIZER. An error under `strict`.
  why: Answers have nowhere to go, and CalDAV servers may refuse the entry.
  help: add ORGANIZER, or remove the attendees
  reference: RFC 5545 3.8.4.3
  example:
    bad: ATTENDEE:mailto:a@example.com
    good: |-
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com

attendee-in-published-feed:
  severity: warning
  finds: An ATTENDEE in a calendar with METHOD:PUBLISH. An error under `strict` and `itip`.
  why: It discloses people's addresses, and some clients treat the entry as an invitation.
  help: remove the attendees from a feed; to invite them, send each event on its own with METHOD:REQUEST
  reference: RFC 5545 3.8.4.1
  example:
    frame: calendar
    bad: |-
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      SUMMARY:Review
      DTSTART:20260105T100000Z
      ATTENDEE:mailto:a@example.com
      END:VEVENT
    good: |-
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      SUMMARY:Review
      DTSTART:20260105T100000Z
      END:VEVENT

binary-without-media-type:
  severity: info
  finds: An inline attachment or image without FMTTYPE. A warning under `strict`.
  why: It has no file name either, so clients must guess what it is.
  help: add FMTTYPE with the media type
  reference: RFC 5545 3.8.1.1
  example:
    bad: ATTACH;ENCODING=BASE64;VALUE=BINARY:aGVsbG8=
    good: ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY:aGVsbG8=

local-zone-url:
  severity: warning
  finds: A TZURL with the file scheme.
  why: Recipients cannot fetch it.
  help: use a public URL, or remove TZURL
  reference: RFC 5545 3.6.5
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Office
      TZURL:file:///zones/office.ics
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      {EVENT}
    good: |-
      BEGIN:VTIMEZONE
      TZID:Office
      TZURL:https://example.com/zones/office.ics
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      {EVENT}

altrep-without-text:
  severity: warning
  finds: A property with ALTREP and no text of its own.
  why: Clients that do not follow the link show nothing.
  help: give the plain text as the value
  reference: RFC 5545 3.2.1
  example:
    bad: "DESCRIPTION;ALTREP=\"https://example.com/agenda\":"
    good: DESCRIPTION;ALTREP="https://example.com/agenda":Figures and plans

unsorted-free-busy:
  severity: warning
  finds: FREEBUSY properties that are not in time order, or that come before DTSTART or DTEND.
  why: Readers that merge the periods in one pass may miss some.
  help: sort the FREEBUSY properties by their start
  reference: RFC 5545 3.8.2.6
  example:
    frame: calendar
    bad: |-
      BEGIN:VFREEBUSY
      {ID}
      FREEBUSY:20260105T140000Z/PT1H
      FREEBUSY:20260105T100000Z/PT1H
      END:VFREEBUSY
    good: |-
      BEGIN:VFREEBUSY
      {ID}
      FREEBUSY:20260105T100000Z/PT1H
      FREEBUSY:20260105T140000Z/PT1H
      END:VFREEBUSY

conflicting-progress:
  severity: info
  finds: A task that does not repeat, is done by its COMPLETED or PERCENT-COMPLETE, and is open by its STATUS.
  why: Some clients show it as done, and others as still to do. An example in RFC 5545 does the same.
  help: make STATUS, COMPLETED and PERCENT-COMPLETE agree
  reference: RFC 5545 3.8.1.11
  example:
    frame: calendar
    bad: |-
      BEGIN:VTODO
      {ID}
      SUMMARY:File report
      STATUS:NEEDS-ACTION
      COMPLETED:20260105T100000Z
      END:VTODO
    good: |-
      BEGIN:VTODO
      {ID}
      SUMMARY:File report
      STATUS:COMPLETED
      COMPLETED:20260105T100000Z
      END:VTODO

duplicate-event:
  severity: info
  finds: >-
    Two entries with different UIDs and the same title, start, place, description, rule and first attendee.
    Cancelled ones do not count. It is reported once for a file.
  why: Subscribers see it twice. The usual cause is an import or an export that ran twice.
  help: remove the later copy; if two events are meant, tell them apart by title or place
  reference: RFC 5545 3.8.4.7
  example:
    frame: calendar
    bad: |-
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T120000Z
      SUMMARY:Lunch
      END:VEVENT
      BEGIN:VEVENT
      UID:b@example.com
      DTSTAMP:20260101T000000Z
      DTSTART:20260105T120000Z
      SUMMARY:Lunch
      END:VEVENT
    good: |-
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T120000Z
      SUMMARY:Lunch
      END:VEVENT

repeated-alarm:
  severity: warning
  finds: Two alarms of one entry that differ at most in their ids. It is reported once for a file.
  why: They all go off at once. Some clients add a copy with each sync.
  help: keep only one, or give each its own time
  reference: RFC 5545 3.6.6
  fix: "Unsafe: removes the later alarm, unless the entry has a snoozed one."
  example:
    bad: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT1H
      END:VALARM
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT60M
      END:VALARM
    good: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT1H
      END:VALARM

fixed-alarm-in-series:
  severity: info
  finds: A series with one alarm at a fixed time, other than a snoozed or dismissed one. It is reported once for a file.
  why: It goes off once, so the other instances have no reminder.
  help: give TRIGGER as a duration before the start for a reminder of every instance; leave it if one reminder is meant
  reference: RFC 5545 3.8.6.3
  example:
    bad: |-
      RRULE:FREQ=WEEKLY;COUNT=9
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER;VALUE=DATE-TIME:20260105T094500Z
      END:VALARM
    good: |-
      RRULE:FREQ=WEEKLY;COUNT=9
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT15M
      END:VALARM

alarm-after-end:
  severity: info
  finds: An event's alarm that goes off after its end, and does not say so with RELATED=END. It is reported once for a file.
  why: The reminder comes too late. Usually the minus sign is missing.
  help: put a minus sign before the duration for a reminder, or count from the end for a follow-up
  reference: RFC 5545 3.8.6.3
  example:
    bad: |-
      DURATION:PT1H
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:P1D
      END:VALARM
    good: |-
      DURATION:PT1H
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-P1D
      END:VALARM
