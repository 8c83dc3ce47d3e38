noncharacter:
  severity: warning
  finds: U+FFFE or U+FFFF in the text.
  why: XML cannot carry them, so one such event breaks a CalDAV response.
  help: remove it
  reference: ""
  fix: "Unsafe: it is removed."
  example:
    bad: SUMMARY:Review{0xEF}{0xBF}{0xBE}
    good: SUMMARY:Review

character-lost-at-fold:
  severity: warning
  finds: A replacement character, U+FFFD, on both sides of a fold.
  why: The writer folded in the middle of a character, often an emoji, and destroyed it.
  help: fold between characters, and export again
  reference: RFC 5545 3.1
  example:
    bad: |-
      SUMMARY:Party {0xEF}{0xBF}{0xBD}
       {0xEF}{0xBF}{0xBD}
    good: |-
      SUMMARY:Party
        time

double-escaping:
  severity: info
  finds: A summary, location or description that was escaped twice.
  why: Readers see backslashes before commas, and `\n` in place of line breaks.
  help: escape the text once
  reference: RFC 5545 3.3.11
  fix: "Unsafe: one level of escaping is removed."
  example:
    bad: LOCATION:Hall\\\, Springfield
    good: LOCATION:Hall\, Springfield

html-in-text:
  severity: warning
  finds: An HTML entity or tag in a summary or location.
  why: These are plain text, so readers see the markup.
  help: write plain text
  reference: RFC 5545 3.3.11
  fix: "Unsafe: an entity becomes its character."
  example:
    bad: SUMMARY:Q&amp\;A
    good: SUMMARY:Q&A

html-in-description:
  severity: info
  finds: An HTML entity or tag in a description. It is reported once for a file.
  why: Some clients render it, and the others show the markup.
  help: write plain text here, and HTML in STYLED-DESCRIPTION or X-ALT-DESC
  reference: RFC 5545 3.8.1.5
  example:
    bad: DESCRIPTION:Bring<br>a laptop
    good: DESCRIPTION:Bring\na laptop

escaped-list-separator:
  severity: info
  finds: A CATEGORIES whose only commas are escaped. It is reported once for a file.
  why: What was meant as a list is one category.
  help: leave the commas between categories bare
  reference: RFC 5545 3.8.1.2
  example:
    bad: CATEGORIES:Music\,Outdoors
    good: CATEGORIES:Music,Outdoors

year-zero:
  severity: warning
  finds: A start or a time stamp in the year 0000.
  why: It stands for an unknown date, and many date libraries refuse it. Nextcloud is reported to skip the event.
  help: give the real time, or leave the property out
  reference: ""
  fix: "Unsafe: CREATED and LAST-MODIFIED are removed."
  example:
    bad: CREATED:00001231T000000Z
    good: CREATED:20251231T000000Z

all-day-as-times:
  severity: info
  finds: An event from midnight to midnight, or to 23:59. It is reported once for a file.
  why: It is not shown as an all-day event, and in other zones it spills into a second day.
  help: write the start and the end as dates
  reference: RFC 5545 3.6.1
  example:
    bad: |-
      DTSTART;TZID=Europe/Berlin:20260105T000000
      DTEND;TZID=Europe/Berlin:20260105T235959
    good: |-
      DTSTART;VALUE=DATE:20260105
      DTEND;VALUE=DATE:20260106

unmarked-cancellation:
  severity: info
  finds: A summary that starts with "Cancelled:" or the like, without STATUS:CANCELLED.
  why: Clients still ring its alarms and count the time as busy.
  help: add STATUS:CANCELLED
  reference: RFC 5545 3.8.1.11
  example:
    bad: "SUMMARY:Cancelled: Review"
    good: |-
      SUMMARY:Cancelled: Review
      STATUS:CANCELLED

counter-uid:
  severity: off
  finds: A UID of up to four digits, alone or before `@default` or `@localhost`. It is reported once for a file. On in the profile `google`.
  why: Other files count in the same way, and an import then overwrites their events.
  help: use a UUID that stays with the event
  reference: RFC 5545 3.8.4.7
  example:
    frame: calendar
    profile: google
    bad: |-
      BEGIN:VEVENT
      UID:0@default
      DTSTAMP:20260101T000000Z
      DTSTART:20260105T100000Z
      END:VEVENT
    good: |-
      BEGIN:VEVENT
      UID:7d1c5a52-3b0e-4c1f-9a57-0e6f2b8d4c13
      DTSTAMP:20260101T000000Z
      DTSTART:20260105T100000Z
      END:VEVENT

awkward-uid:
  severity: info
  finds: A UID with a slash, or longer than 100 bytes. It is reported once for a file.
  why: Servers that make a path or a database key of it are reported to lose or repeat the event.
  help: use a UUID for new events; changing a published UID makes a duplicate
  reference: ""
  example:
    frame: calendar
    bad: |-
      BEGIN:VEVENT
      UID:https://example.com/events/7
      DTSTAMP:20260101T000000Z
      DTSTART:20260105T100000Z
      END:VEVENT
    good: |-
      BEGIN:VEVENT
      UID:7d1c5a52-3b0e-4c1f-9a57-0e6f2b8d4c13
      DTSTAMP:20260101T000000Z
      DTSTART:20260105T100000Z
      END:VEVENT

text-encoded-twice:
  severity: warning
  finds: Text whose UTF-8 was read as Windows-1252 or Latin-1 and encoded again. It is reported once for a file.
  why: Readers see two or three odd characters for each accented letter.
  help: have the program that writes the calendar read its source as UTF-8
  reference: ""
  fix: "Unsafe: the text is decoded once more, unless some of its bytes were lost."
  example:
    bad: SUMMARY:CafÃ© evening
    good: SUMMARY:Café evening

replacement-character:
  severity: warning
  finds: The replacement character, U+FFFD, in a text or a name. It is reported once for a file.
  why: It marks where a conversion lost a character, and readers see a question mark in a diamond.
  help: restore the character from the source, and read that in its true encoding
  reference: ""
  example:
    bad: SUMMARY:Caf{0xEF}{0xBF}{0xBD} evening
    good: SUMMARY:Café evening

escaped-name:
  severity: warning
  finds: A name in CN or LABEL with an escape of text or of a programming language, such as `\,` or `\u00e9`. It is reported once for a file.
  why: A parameter has no backslash escapes, so the backslash is part of the name.
  help: remove the backslash; the quotes are enough
  reference: RFC 5545 3.2
  fix: "Unsafe: writes what the escape stands for."
  example:
    bad: ORGANIZER;CN="Choir\, North":mailto:choir@example.com
    good: ORGANIZER;CN="Choir, North":mailto:choir@example.com

percent-encoded-text:
  severity: warning
  finds: Prose that is encoded as if for a URL, with `%20` for a space or `%0A` for a line break. It is reported once for a file.
  why: Readers do not decode it.
  help: write the text itself
  reference: RFC 5545 3.3.11
  fix: "Unsafe: the text is decoded."
  example:
    bad: DESCRIPTION:Bring%20the%20agenda
    good: DESCRIPTION:Bring the agenda

printed-placeholder:
  severity: warning
  finds: What a program prints for a missing value, such as `undefined`, `None`, `[object Object]`, `%s` or `{name}`, in a text, name, UID, link or address. It is reported once for each property name.
  why: Subscribers see the placeholder, and events that have it as their UID overwrite one another.
  help: have the program that writes the calendar fill in the value, or leave it out
  reference: ""
  example:
    bad: LOCATION:undefined
    good: LOCATION:Main hall

empty-title:
  severity: info
  finds: A SUMMARY that is empty. It is reported once for a file.
  why: Clients show a blank entry, or "No title".
  help: give it a title
  reference: RFC 5545 3.8.1.12
  example:
    bad: "SUMMARY:"
    good: SUMMARY:Review

local-link:
  severity: warning
  finds: A link to localhost, to a loopback address or to a local file. It is reported once for each host.
  why: It comes from a build on the author's machine, and opens nothing for a subscriber.
  help: link to the public address, and build the feed with the site's public base URL
  reference: ""
  example:
    bad: URL:http://localhost:4000/talks/1
    good: URL:https://example.com/talks/1

repeated-scheme:
  severity: warning
  finds: A link or an address that starts with its scheme twice. It is reported once for a file.
  why: The link does not open, and replies do not arrive.
  help: write the scheme once
  reference: ""
  fix: "Unsafe: only the last is kept."
  example:
    bad: ORGANIZER:mailto:mailto:desk@example.com
    good: ORGANIZER:mailto:desk@example.com

unreachable-address:
  severity: warning
  finds: A `mailto:` that is empty, has no domain, or holds a space, a stray mark or several addresses, or a misspelt `mailto:`. Each cause is reported once for a file.
  why: Invitations and replies do not arrive.
  help: write mailto:name@example.com with one whole address, or leave the property out
  reference: RFC 5545 3.3.3
  fix: Unsafe, where the value or its CN holds the address.
  example:
    bad: ORGANIZER:mailto:desk
    good: ORGANIZER:mailto:desk@example.com
