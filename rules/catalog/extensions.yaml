unknown-color:
  severity: warning
  finds: A COLOR that is not one of the colour names of CSS3.
  why: Clients that follow the standard ignore a hexadecimal or invented colour.
  help: use a CSS3 name, such as steelblue
  reference: RFC 7986 5.9
  fix: "Unsafe: writes the name that was likely meant."
  example:
    bad: COLOR:#ff0000
    good: COLOR:red

host-in-uid:
  severity: off
  finds: A UID that ends in a host or domain name. Info under `strict`.
  why: It tells where the entry was made. RFC 5545 recommended that form and RFC 7986 forbids it.
  help: give new entries a random UUID; never change the UID of a published one
  reference: RFC 7986 5.3
  example:
    frame: calendar
    profile: strict
    bad: |-
      BEGIN:VTODO
      UID:17@build.example.com
      DTSTAMP:20260101T000000Z
      SUMMARY:File report
      END:VTODO
    good: |-
      BEGIN:VTODO
      UID:6f1c0b52-6a57-4c1e-9d0e-3b8a51c7e210
      DTSTAMP:20260101T000000Z
      SUMMARY:File report
      END:VTODO

draft-parameter:
  severity: warning
  finds: A parameter or display type of draft-daboo-icalendar-extensions-02 that RFC 7986 replaced. Off under `extensions-draft`.
  why: Clients know only the final spelling, and show no image for an unknown display type.
  help: use the spelling of RFC 7986
  reference: RFC 7986 6
  example:
    bad: CONFERENCE;VALUE=URI;INFO=Call:https://example.com/c
    good: CONFERENCE;VALUE=URI;LABEL=Call:https://example.com/c

available-without-stamp:
  severity: warning
  finds: An AVAILABLE component without DTSTAMP. An error under `strict`.
  why: The grammar requires it. The RFC's own examples leave it out, so readers mostly cope.
  help: add DTSTAMP
  reference: RFC 7953 3.1
  fix: "Unsafe: adds a DTSTAMP."
  example:
    frame: calendar
    bad: |-
      BEGIN:VAVAILABILITY
      {ID}
      BEGIN:AVAILABLE
      UID:office-hours
      DTSTART:20260105T100000Z
      DURATION:PT8H
      END:AVAILABLE
      END:VAVAILABILITY
    good: |-
      BEGIN:VAVAILABILITY
      {ID}
      BEGIN:AVAILABLE
      UID:office-hours
      DTSTAMP:20260101T000000Z
      DTSTART:20260105T100000Z
      DURATION:PT8H
      END:AVAILABLE
      END:VAVAILABILITY

repeated-language:
  severity: error
  finds: Two names or descriptions of a calendar in the same language, or both without one.
  why: They are meant as translations, and clients cannot choose between them.
  help: keep one, or give each its own LANGUAGE
  reference: RFC 7986 5.1
  fix: "Safe: removes a repeat that is identical to the first."
  example:
    frame: calendar
    bad: |-
      NAME:Team
      NAME:Gruppe
      {EVENT}
    good: |-
      NAME:Team
      NAME;LANGUAGE=de:Gruppe
      {EVENT}

several-styled-originals:
  severity: error
  finds: More than one STYLED-DESCRIPTION without DERIVED=TRUE.
  why: An editor cannot tell which to change and which to generate.
  help: add DERIVED=TRUE to the copies
  reference: RFC 9073 6.5
  fix: "Safe: removes a repeat that is identical to the first."
  example:
    bad: |-
      STYLED-DESCRIPTION;VALUE=TEXT:<b>Agenda</b>
      STYLED-DESCRIPTION;VALUE=URI:https://example.com/a
    good: |-
      STYLED-DESCRIPTION;VALUE=TEXT:<b>Agenda</b>
      STYLED-DESCRIPTION;VALUE=URI;DERIVED=TRUE:https://example.com/a

no-styled-original:
  severity: error
  finds: Several STYLED-DESCRIPTION properties that all have DERIVED=TRUE.
  why: An editor cannot tell which to change and which to generate.
  help: remove DERIVED=TRUE from the one that the others are made from
  reference: RFC 9073 6.5
  example:
    bad: |-
      STYLED-DESCRIPTION;VALUE=TEXT;DERIVED=TRUE:<b>Agenda</b>
      STYLED-DESCRIPTION;VALUE=URI;DERIVED=TRUE:https://example.com/a
    good: |-
      STYLED-DESCRIPTION;VALUE=TEXT:<b>Agenda</b>
      STYLED-DESCRIPTION;VALUE=URI;DERIVED=TRUE:https://example.com/a

alarm-without-place:
  severity: warning
  finds: An alarm on arriving or departing whose VLOCATION has no URL with a `geo:` URI.
  why: Clients take the place from that URI alone, so the alarm never goes off.
  help: give the coordinates in the form URL:geo:LATITUDE,LONGITUDE
  reference: RFC 9074 8
  example:
    bad: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER;VALUE=DATE-TIME:19760401T005545Z
      PROXIMITY:ARRIVE
      BEGIN:VLOCATION
      UID:shop@example.com
      NAME:Shop
      END:VLOCATION
      END:VALARM
    good: |-
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER;VALUE=DATE-TIME:19760401T005545Z
      PROXIMITY:ARRIVE
      BEGIN:VLOCATION
      UID:shop@example.com
      NAME:Shop
      URL:geo:48.2,16.37
      END:VLOCATION
      END:VALARM
