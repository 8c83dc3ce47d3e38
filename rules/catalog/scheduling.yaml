mixed-components:
  severity: error
  finds: Components of different kinds in one scheduling message or CalDAV resource.
  why: The recipient or server refuses it, or acts on one kind only.
  help: put each kind in a calendar of its own
  reference: RFC 5546 3
  example:
    frame: calendar
    bad: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT
      BEGIN:VTODO
      UID:other@example.com
      DTSTAMP:20260101T000000Z
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      SUMMARY:File report
      END:VTODO
    good: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT

mixed-uids:
  severity: error
  finds: Components with different UIDs in one scheduling message or CalDAV resource.
  why: A message or resource is about one entry and its overrides; the others are refused or lost.
  help: put each UID in a calendar of its own; a feed should say METHOD:PUBLISH or nothing
  reference: RFC 5546 3
  example:
    frame: calendar
    bad: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT
      BEGIN:VEVENT
      UID:other@example.com
      DTSTAMP:20260101T000000Z
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT
    good: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT

method-not-for-component:
  severity: error
  finds: A METHOD that iTIP does not define for this kind of component.
  why: The recipient has no way to process it.
  help: use a method that the component has
  reference: RFC 5546 3
  example:
    frame: calendar
    bad: |-
      METHOD:REFRESH
      BEGIN:VJOURNAL
      {ID}
      ORGANIZER:mailto:desk@example.com
      SEQUENCE:1
      STATUS:CANCELLED
      END:VJOURNAL
    good: |-
      METHOD:CANCEL
      BEGIN:VJOURNAL
      {ID}
      ORGANIZER:mailto:desk@example.com
      SEQUENCE:1
      STATUS:CANCELLED
      END:VJOURNAL

cancel-without-status:
  severity: warning
  finds: A CANCEL with neither STATUS:CANCELLED nor an ATTENDEE.
  why: It says neither that the entry is off nor who is uninvited. The table asks for one of them, though an example of the RFC has none.
  help: add STATUS:CANCELLED, or list the attendees to remove
  reference: RFC 5546 3.2.5
  example:
    frame: calendar
    bad: |-
      METHOD:CANCEL
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      SEQUENCE:1
      END:VEVENT
    good: |-
      METHOD:CANCEL
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      SEQUENCE:1
      STATUS:CANCELLED
      END:VEVENT

counter-without-sequence:
  severity: warning
  finds: A COUNTER to an event that has no SEQUENCE.
  why: The table requires it, while its comment lets 0 be left out. Recipients that go by the table refuse the proposal.
  help: repeat the invitation's SEQUENCE, even if it is 0
  reference: RFC 5546 3.2.7
  example:
    frame: calendar
    bad: |-
      METHOD:COUNTER
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      DTSTART:20260105T100000Z
      SUMMARY:Review
      END:VEVENT
    good: |-
      METHOD:COUNTER
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      DTSTART:20260105T100000Z
      SUMMARY:Review
      SEQUENCE:0
      END:VEVENT

mixed-status-classes:
  severity: error
  finds: REQUEST-STATUS codes of different classes in one component of a scheduling message.
  why: The recipient cannot tell whether the request succeeded.
  help: keep the codes of one class
  reference: RFC 5546 3.6
  example:
    frame: calendar
    bad: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      REQUEST-STATUS:2.0;Success
      REQUEST-STATUS:3.1;Invalid property value
      END:VEVENT
    good: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      REQUEST-STATUS:2.0;Success
      END:VEVENT

reply-for-several:
  severity: error
  finds: A REPLY with a second ATTENDEE who is not a delegate.
  why: The organizer cannot tell who is answering.
  help: keep only the attendee who replies
  reference: RFC 5546 3.2.3
  fix: "Safe: removes a repeat that is identical to the first."
  example:
    frame: calendar
    bad: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE;PARTSTAT=ACCEPTED:mailto:a@example.com
      ATTENDEE:mailto:b@example.com
      END:VEVENT
    good: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE;PARTSTAT=ACCEPTED:mailto:a@example.com
      END:VEVENT

feed-sent-as-request:
  severity: error
  finds: >-
    METHOD:REQUEST or METHOD:ADD on a calendar that is no invitation: it names no organizer and no attendee, or it
    holds several UIDs, mostly without attendees. It stands for all that iTIP's tables would miss in each entry.
  why: Clients take it for one invitation, and import only its first event or refuse it.
  help: write METHOD:PUBLISH for a feed or a download
  reference: RFC 5546 3.2
  fix: "Unsafe: writes METHOD:PUBLISH, if no entry has an attendee."
  example:
    frame: calendar
    bad: |-
      METHOD:REQUEST
      {EVENT}
    good: |-
      METHOD:PUBLISH
      {EVENT}

reply-without-answer:
  severity: warning
  finds: A REPLY whose only ATTENDEE has no PARTSTAT, or still has NEEDS-ACTION, and that reports no failure or progress.
  why: The organizer goes on seeing the attendee as not having answered.
  help: give the answer in PARTSTAT, such as PARTSTAT=ACCEPTED or PARTSTAT=DECLINED
  reference: RFC 5546 3.2.3
  example:
    frame: calendar
    bad: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE:mailto:a@example.com
      END:VEVENT
    good: |-
      METHOD:REPLY
      BEGIN:VEVENT
      {ID}
      ORGANIZER:mailto:desk@example.com
      ATTENDEE;PARTSTAT=ACCEPTED:mailto:a@example.com
      END:VEVENT

repeated-attendee:
  severity: warning
  finds: Two ATTENDEE properties of one component with the same address, in any letter case.
  why: Clients list the person twice, and a reply updates only one of the two.
  help: keep the one that is up to date; if two people are meant, give each an address of their own
  reference: RFC 5545 3.8.4.1
  fix: "Safe: removes a repeat that is identical to the first."
  example:
    bad: |-
      ORGANIZER:mailto:desk@example.com
      ATTENDEE;PARTSTAT=NEEDS-ACTION:mailto:a@example.com
      ATTENDEE;PARTSTAT=DECLINED:mailto:a@example.com
    good: |-
      ORGANIZER:mailto:desk@example.com
      ATTENDEE;PARTSTAT=DECLINED:mailto:a@example.com

override-organizer-differs:
  severity: warning
  finds: An override whose ORGANIZER has another address than that of its series.
  why: CalDAV servers that do scheduling refuse the whole series.
  help: give it the organizer of the series; name whoever leads this instance as an ATTENDEE with ROLE=CHAIR
  reference: RFC 6638 3.2.4.2
  example:
    frame: calendar
    bad: |-
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY;COUNT=3
      ORGANIZER:mailto:desk@example.com
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T120000Z
      ORGANIZER:mailto:lead@example.com
      END:VEVENT
    good: |-
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY;COUNT=3
      ORGANIZER:mailto:desk@example.com
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T120000Z
      ORGANIZER:mailto:desk@example.com
      ATTENDEE;ROLE=CHAIR:mailto:lead@example.com
      END:VEVENT
