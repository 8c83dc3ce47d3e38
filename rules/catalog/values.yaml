invalid-date:
  severity: error
  finds: A DATE that is malformed or does not exist.
  why: Clients drop the event or move it to another day.
  help: write the year, month and day of a real date
  reference: RFC 5545 3.3.4
  fix: Safe for separators, white space and another script's digits. Unsafe for a time of day, and for an end past its month, such as 32 January.
  example:
    bad: DTSTART;VALUE=DATE:20260230
    good: DTSTART;VALUE=DATE:20260228

invalid-date-time:
  severity: error
  finds: A DATE-TIME that is malformed or does not exist.
  why: Lenient clients silently land on the wrong date, and strict ones stop updating.
  help: write a real date and time, in UTC or with a TZID
  reference: RFC 5545 3.3.5
  fix: Safe for separators, white space and another script's digits. Unsafe for offsets, fractions, missing seconds, and an end past its day or month, such as hour 24.
  example:
    bad: DTSTART:2026-01-05T10:00:00Z
    good: DTSTART:20260105T100000Z

invalid-time:
  severity: error
  finds: A malformed TIME.
  why: Readers cannot use the value.
  help: write hours, minutes and seconds as two digits each
  reference: RFC 5545 3.3.12
  example:
    bad: X-DOORS;VALUE=TIME:9:30
    good: X-DOORS;VALUE=TIME:093000

invalid-duration:
  severity: error
  finds: A malformed DURATION. The grammar is narrower than that of ISO 8601.
  why: Several clients fail on the whole calendar.
  help: write it as P1W, P2D or PT1H30M
  reference: RFC 5545 3.3.6
  fix: Safe where the value can mean only one thing, such as `P1W2D`, `P1H` or `PT-15M`. Unsafe for one without a number.
  example:
    bad: DURATION:P1W2D
    good: DURATION:P9D

invalid-period:
  severity: error
  finds: A PERIOD that is malformed, or does not end after it starts.
  why: Clients drop the occurrence or the busy time.
  help: write a start, a `/`, and a later end or a positive duration
  reference: RFC 5545 3.3.9
  example:
    bad: RDATE;VALUE=PERIOD:20260106T100000Z/20260106T090000Z
    good: RDATE;VALUE=PERIOD:20260106T100000Z/PT1H

invalid-utc-offset:
  severity: error
  finds: A malformed UTC-OFFSET, or `-0000`.
  why: Readers throw, or put every event of the zone at the wrong hour.
  help: write a sign, hours and minutes, as in +0100
  reference: RFC 5545 3.3.14
  fix: Safe for colons and `-0000`. Unsafe for a missing sign, missing hours or a number of seconds.
  example:
    bad: X-OFFSET;VALUE=UTC-OFFSET:+01:00
    good: X-OFFSET;VALUE=UTC-OFFSET:+0100

invalid-integer:
  severity: error
  finds: An INTEGER that is no number, or does not fit in 32 bits.
  why: Imports fail. A time stamp used as a SEQUENCE is the usual cause of overflow.
  help: write a whole number
  reference: RFC 5545 3.3.8
  fix: Safe for white space and another script's digits.
  example:
    bad: SEQUENCE:1776000000000
    good: SEQUENCE:2

invalid-float:
  severity: error
  finds: A malformed FLOAT.
  why: Readers cannot use the value.
  help: write digits, with a point before any fraction
  reference: RFC 5545 3.3.7
  fix: Safe for white space and another script's digits.
  example:
    bad: GEO:48,1;11,5
    good: GEO:48.1;11.5

invalid-boolean:
  severity: error
  finds: A BOOLEAN that is neither TRUE nor FALSE.
  why: Readers refuse it, or take it as FALSE.
  help: write TRUE or FALSE
  reference: RFC 5545 3.3.2
  fix: Safe for white space.
  example:
    bad: X-FULL;VALUE=BOOLEAN:YES
    good: X-FULL;VALUE=BOOLEAN:TRUE

invalid-uri:
  severity: error
  finds: A URI that breaks the generic syntax of RFC 3986.
  why: Strict readers throw, and others show a link that does not work.
  help: write an absolute URI, and percent-encode spaces and non-ASCII characters
  reference: RFC 5545 3.3.13
  fix: Safe for white space around it. Unsafe for a missing scheme, backslash escapes, and percent-encoding in what is plainly one link.
  example:
    bad: URL:https://example.com/my page
    good: URL:https://example.com/my%20page

invalid-address:
  severity: error
  finds: A CAL-ADDRESS that is not a URI.
  why: Replies cannot reach the person, and some readers throw.
  help: write a URI such as mailto:desk@example.com
  reference: RFC 5545 3.3.3
  fix: Safe for a bare mail address, which gets `mailto:`, and for white space around an address. Unsafe where a name stands beside the address or has changed places with it.
  example:
    bad: ORGANIZER:desk@example.com
    good: ORGANIZER:mailto:desk@example.com

invalid-binary:
  severity: error
  finds: BINARY data that is not padded base64.
  why: The attachment cannot be decoded.
  help: encode it as base64, with padding and without white space
  reference: RFC 5545 3.3.1
  fix: 'Unsafe: padding is added.'
  example:
    bad: ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY:aGVsbG8
    good: ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY:aGVsbG8=

invalid-escape:
  severity: error
  finds: A backslash in text that starts no escape.
  why: Some servers refuse the calendar, and clients disagree on the text.
  help: write a backslash as \\
  reference: RFC 5545 3.3.11
  fix: 'Unsafe: an escape of another language, such as `\/`, `\r\n` or `\u00e9`, becomes what it stands for. Other backslashes, as in a Windows path, are doubled.'
  example:
    bad: DESCRIPTION:Starts at 10\:30
    good: DESCRIPTION:Starts at 10:30

unescaped-delimiter:
  severity: warning
  finds: A bare `,` or `;` in text, where it separates nothing.
  why: Some clients show the text only up to that character.
  help: put a backslash before it
  reference: RFC 5545 3.3.11
  fix: Safe. Unsafe in a list, and where the text seems to be escaped twice.
  example:
    bad: LOCATION:Main Street 4, Springfield
    good: LOCATION:Main Street 4\, Springfield

empty-value:
  severity: error
  finds: An empty value or list item of a type that has no empty form.
  why: Imports fail on it.
  help: give it a value, or leave it out
  reference: RFC 5545 3.3
  fix: 'Safe: it is removed, unless a component depends on it.'
  example:
    bad: 'RDATE:'
    good: RDATE:20260106T100000Z

wrong-parts:
  severity: error
  finds: A structured value with too few or too many parts.
  why: Readers cannot tell which part is which.
  help: separate the parts with an unescaped `;`
  reference: RFC 5545 3.1.1
  fix: Safe where the separator is plainly escaped or a comma.
  example:
    bad: GEO:48.1,11.5
    good: GEO:48.1;11.5

tzid-on-utc:
  severity: error
  finds: A TZID on a time that ends in Z.
  why: Clients disagree on which of the two counts.
  help: remove the Z if this is the zone's time, or the TZID if it is UTC
  reference: RFC 5545 3.2.19
  fix: The TZID is removed, safely if it names UTC. A start, end or listed date in another zone has no fix, as either may be meant.
  example:
    bad: DTSTART;TZID=Europe/Berlin:20260105T100000Z
    good: DTSTART;TZID=Europe/Berlin:20260105T100000

tzid-on-date:
  severity: error
  finds: A TZID on a date.
  why: A date is the same in every zone, and some clients shift it all the same.
  help: remove the TZID
  reference: RFC 5545 3.2.19
  fix: Safe.
  example:
    bad: DTSTART;TZID=Europe/Berlin;VALUE=DATE:20260105
    good: DTSTART;VALUE=DATE:20260105

false-leap-second:
  severity: error
  finds: Second 60 at a time when there can be no leap second.
  why: It is usually a rounding fault, and readers refuse it or move the time.
  help: write second 59, or 00 of the next minute
  reference: RFC 5545 3.3.5
  example:
    bad: DTSTART:20260105T095960Z
    good: DTSTART:20260105T100000Z

end-not-after-start:
  severity: error
  finds: A DTEND or DUE that is not later than DTSTART. Times in different zones are compared as instants.
  why: Readers must guess how long the event is, and they guess differently.
  help: move the end after the start
  reference: RFC 5545 3.8.2.2
  fix: 'Unsafe, for an event that ends as it starts: an all-day one ends a day later, and a timed one loses its DTEND.'
  example:
    bad: DTEND:20260105T090000Z
    good: DTEND:20260105T110000Z

end-form-differs:
  severity: error
  finds: An end that is a date, or floating, when the start is not, or the other way round.
  why: The length of the event is undefined, and several servers refuse it.
  help: give the start and the end the same form
  reference: RFC 5545 3.8.2.2
  fix: 'Unsafe: the end takes the form of the start.'
  example:
    bad: |
      DTSTART;VALUE=DATE:20260105
      DTEND:20260105T235959Z
    good: |
      DTSTART;VALUE=DATE:20260105
      DTEND;VALUE=DATE:20260106

duration-not-whole-days:
  severity: error
  finds: A DURATION with hours, minutes or seconds on something that starts on a date.
  why: An all-day event has no time of day to count from.
  help: give it in days or weeks
  reference: RFC 5545 3.8.2.5
  fix: 'Safe for a whole number of days. Otherwise unsafe: it is rounded up.'
  example:
    bad: |
      DTSTART;VALUE=DATE:20260105
      DURATION:PT24H
    good: |
      DTSTART;VALUE=DATE:20260105
      DURATION:P1D

duplicate-uid:
  severity: error
  finds: Two components with the same UID and no RECURRENCE-ID.
  why: Clients key on the UID, so one event overwrites the other.
  help: give each component its own UID, or mark a changed instance with RECURRENCE-ID
  reference: RFC 5545 3.8.4.7
  fix: Safe for an exact copy, which is removed.
  example:
    frame: calendar
    bad: |
      {EVENT}
      {EVENT}
    good: '{EVENT}'

lower-case-time:
  severity: warning
  finds: A time or a duration with letters in lower case. It is reported once for a file.
  why: The grammar allows them, but many readers look only for capitals and refuse or misread the value.
  help: write T, Z, P and the units in upper case
  reference: RFC 5545 3.3.5
  fix: Safe.
  example:
    bad: DTSTART:20260105t100000z
    good: DTSTART:20260105T100000Z

alarm-sound-name:
  severity: warning
  finds: An audio alarm that attaches the name of a sound, as Apple Calendar writes it. It is reported once for a file, and is an error in the profile `strict`.
  why: A name is no URI. Other clients play their own sound, and strict readers may refuse it.
  help: give the URI of a sound, or remove ATTACH for the client's own
  reference: RFC 5545 3.8.1.1
  example:
    bad: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT15M
      ATTACH;VALUE=URI:Chord
      END:VALARM
    good: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT15M
      END:VALARM
