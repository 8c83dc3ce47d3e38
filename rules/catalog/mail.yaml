missing-mail-method:
  severity: error
  finds: A text/calendar part whose calendar has a METHOD that its Content-Type does not give.
  why: Mail clients show such a part as a plain attachment, without the buttons to accept or decline.
  help: add the `method` parameter
  reference: RFC 6047 2.4
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: text/calendar

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR

mail-method-differs:
  severity: error
  finds: A `method` parameter that is not the calendar's METHOD.
  why: Clients trust one or the other, so a cancellation may be shown as an invitation.
  help: make them the same
  reference: RFC 6047 2.4
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: text/calendar; method=REQUEST

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR

mail-component-differs:
  severity: error
  finds: A `component` parameter that names what the calendar lacks, or leaves out a kind of component that it has.
  why: Clients use it to decide how to show the part without opening it.
  help: name each kind of component, or remove the parameter
  reference: RFC 5545 8.1
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH; component=VTODO

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH; component=VEVENT

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR

wrong-mail-charset:
  severity: error
  finds: A calendar in UTF-8 whose part names another charset, or an iMIP part that needs one and names none.
  why: The default in mail is US-ASCII, so accented letters arrive garbled.
  help: write charset=UTF-8
  reference: RFC 6047 2.4
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH; charset=ISO-8859-1

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Café
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH; charset=UTF-8

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Café
      END:VEVENT
      END:VCALENDAR

wrong-transfer-encoding:
  severity: warning
  finds: A part declared as 7bit whose calendar has other characters than ASCII.
  why: A relay may damage those bytes, or refuse the mail.
  help: encode the part as quoted-printable or base64
  reference: RFC 6047 2.5
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH; charset=UTF-8
      Content-Transfer-Encoding: 7bit

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Café
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH; charset=UTF-8
      Content-Transfer-Encoding: 8bit

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Café
      END:VEVENT
      END:VCALENDAR

malformed-mail:
  severity: error
  finds: A mail part that cannot be read, for a missing boundary, damaged base64 or an unknown transfer encoding.
  why: No client can get at a calendar in it.
  help: save or send the mail again
  reference: RFC 2045 6, RFC 2046 5.1.1
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH
      Content-Transfer-Encoding: uuencode

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH
      Content-Transfer-Encoding: 7bit

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR

xcal-without-alternative:
  severity: warning
  finds: An application/calendar+xml part that is not in a multipart/alternative with a text/calendar part.
  why: Scheduling by mail is defined for text/calendar only, and the xCal drafts demand that form beside the XML.
  help: send both forms in one multipart/alternative
  reference: draft-ietf-calsch-many-xcal-02 2.12
  example:
    frame: text
    bad: |-
      From: ann@example.com
      Content-Type: application/calendar+xml; method=PUBLISH

      <icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0">…</icalendar>
    good: |-
      From: ann@example.com
      Content-Type: multipart/alternative; boundary=b

      --b
      Content-Type: text/calendar; method=PUBLISH
      …
      --b
      Content-Type: application/calendar+xml; method=PUBLISH
      …
      --b--

invitation-only-attached:
  severity: warning
  finds: An invitation, reply or cancellation that is in no text/calendar part, but only in one of another type, such as application/ics.
  why: Scheduling by mail is defined for text/calendar only. A client need not offer to accept it, or update the calendar.
  help: send it in a part of type text/calendar, with the `method` parameter
  reference: RFC 6047 2.4
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: application/ics; name="invite.ics"

      {HEAD}
      METHOD:REQUEST
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      ATTENDEE:mailto:bob@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=REQUEST

      {HEAD}
      METHOD:REQUEST
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      ATTENDEE:mailto:bob@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR

mail-alternatives-differ:
  severity: error
  finds: Calendars in one multipart/alternative that differ in their events, times, people, status or texts. Spelling does not count.
  why: Each client shows one of them, so recipients get different meetings. The xCal drafts demand an equivalent iCalendar part.
  help: correct the one that is wrong, or write all from one source; if they are different events, use multipart/mixed
  reference: RFC 6047 2.4, draft-ietf-calsch-many-xcal-02 2.3.2
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: multipart/alternative; boundary=b

      --b
      Content-Type: text/calendar; method=REQUEST

      {HEAD}
      METHOD:REQUEST
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      ATTENDEE:mailto:bob@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
      --b
      Content-Type: text/calendar; method=REQUEST

      {HEAD}
      METHOD:REQUEST
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T110000Z
      ORGANIZER:mailto:ann@example.com
      ATTENDEE:mailto:bob@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
      --b--
    good: |-
      From: ann@example.com
      Content-Type: multipart/alternative; boundary=b

      --b
      Content-Type: text/calendar; method=REQUEST

      {HEAD}
      METHOD:REQUEST
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      ATTENDEE:mailto:bob@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
      --b
      Content-Type: text/calendar; method=REQUEST

      {HEAD}
      METHOD:REQUEST
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      ATTENDEE:mailto:bob@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
      --b--

address-not-mailto:
  severity: error
  finds: "An ORGANIZER or ATTENDEE that is not a mailto: address, in a scheduling message sent by mail."
  why: Replies and updates go by mail, and cannot reach any other kind of address.
  help: "write a mailto: address"
  reference: RFC 6047 2.3
  example:
    frame: file
    bad: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:https://example.com/ann
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
    good: |-
      From: ann@example.com
      Content-Type: text/calendar; method=PUBLISH

      {HEAD}
      METHOD:PUBLISH
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      ORGANIZER:mailto:ann@example.com
      SUMMARY:Lunch
      END:VEVENT
      END:VCALENDAR
