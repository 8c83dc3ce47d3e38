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
