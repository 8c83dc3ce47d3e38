undefined-tzid:
  severity: error
  finds: A TZID that no VTIMEZONE of the same calendar defines.
  why: Clients must guess the zone, and Outlook is reported to be an hour off.
  help: add a VTIMEZONE with this TZID
  reference: RFC 5545 3.2.19
  fix: "Safe for an IANA name: the VTIMEZONE is generated. Unsafe for a Windows, prefixed or misspelt name. White space or quotes around a name are removed, safely unless that changes an offset."
  example:
    bad: DTSTART;TZID=Europe/Lisbon:20260105T100000
    good: DTSTART;TZID=Europe/Berlin:20260105T100000

duplicate-tzid:
  severity: error
  finds: Two VTIMEZONEs with the same TZID in one calendar.
  why: Clients take the first, take the last, or refuse the calendar.
  help: keep one definition
  reference: RFC 5545 3.8.3.1
  fix: Safe for an exact copy, which is removed.
  example:
    frame: calendar
    bad: |-
      {BERLIN}
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T100000
      END:VEVENT
    good: |-
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T100000
      END:VEVENT

tzid-case-differs:
  severity: warning
  finds: A TZID that matches its VTIMEZONE only if case is ignored.
  why: Parameter values are case-insensitive, but most clients compare zone names exactly.
  help: spell the name as the VTIMEZONE does
  reference: RFC 5545 3.2.19
  fix: Safe.
  example:
    frame: calendar
    bad: |-
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=europe/berlin:20260105T100000
      END:VEVENT
    good: |-
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T100000
      END:VEVENT

time-in-gap:
  severity: warning
  finds: A start, an end or an RDATE at a local time that the clocks skip.
  why: Clients move it forward, move it back, or drop it.
  help: choose a time outside the gap
  reference: RFC 5545 3.3.5
  example:
    bad: DTSTART;TZID=Europe/Berlin:20260329T023000
    good: DTSTART;TZID=Europe/Berlin:20260329T033000

ambiguous-time:
  severity: info
  finds: A start or an end at a local time that comes twice, as the clocks go back.
  why: It means the first of the two, but some clients take the second or refuse it.
  help: write it in UTC to leave no doubt, unless it starts a series, which would then ignore the change of clocks
  reference: RFC 5545 3.3.5
  example:
    bad: DTSTART;TZID=Europe/Berlin:20261025T023000
    good: DTSTART:20261025T003000Z

floating-time:
  severity: warning
  finds: A start or due time with neither a TZID nor a Z, in a calendar without CALENDAR-TZID. It is reported once for a file.
  why: It is a different instant for each reader, and some clients read it as UTC. That is seldom meant.
  help: add a TZID, or convert the time to UTC and end it with Z
  reference: RFC 5545 3.3.5
  example:
    bad: DTSTART:20260105T100000
    good: DTSTART;TZID=Europe/Berlin:20260105T100000

wrong-zone-rules:
  severity: warning
  finds: A VTIMEZONE that gives another offset than the IANA database, at a time that the calendar uses.
  why: The rules are stale or mistaken. Clients that trust the file show another hour than those that go by the name.
  help: replace the VTIMEZONE
  reference: RFC 5545 3.6.5
  fix: "Unsafe, if the IANA database knows the name: the VTIMEZONE is generated anew."
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Europe/Moscow
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0400
      TZOFFSETTO:+0400
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Moscow:20260105T100000
      END:VEVENT
    good: |-
      BEGIN:VTIMEZONE
      TZID:Europe/Moscow
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0300
      TZOFFSETTO:+0300
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Moscow:20260105T100000
      END:VEVENT

incomplete-zone:
  severity: warning
  finds: A time before its VTIMEZONE's first onset, or after its TZUNTIL.
  why: No observance applies, so clients guess the offset or read the time as UTC.
  help: extend the VTIMEZONE to all the times that use it
  reference: RFC 5545 3.6.5
  fix: "Unsafe, if the IANA database knows the name: the VTIMEZONE is generated anew."
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Asia/Tokyo
      BEGIN:STANDARD
      DTSTART:20270101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Asia/Tokyo:20260105T100000
      END:VEVENT
    good: |-
      BEGIN:VTIMEZONE
      TZID:Asia/Tokyo
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Asia/Tokyo:20260105T100000
      END:VEVENT

inconsistent-zone:
  severity: warning
  finds: A TZOFFSETFROM that is not the offset in force, in a year in use; or, in a zone that the IANA database does not know, a DAYLIGHT that puts the clocks back.
  why: The change comes at the wrong hour, or goes the wrong way.
  help: make each TZOFFSETFROM the TZOFFSETTO of the observance before
  reference: RFC 5545 3.8.3.3
  fix: "Unsafe: TZOFFSETFROM is corrected."
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Office
      BEGIN:STANDARD
      DTSTART:20251026T030000
      TZOFFSETFROM:+0200
      TZOFFSETTO:+0100
      END:STANDARD
      BEGIN:DAYLIGHT
      DTSTART:20260329T020000
      TZOFFSETFROM:+0200
      TZOFFSETTO:+0200
      END:DAYLIGHT
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Office:20260405T100000
      END:VEVENT
    good: |-
      BEGIN:VTIMEZONE
      TZID:Office
      BEGIN:STANDARD
      DTSTART:20251026T030000
      TZOFFSETFROM:+0200
      TZOFFSETTO:+0100
      END:STANDARD
      BEGIN:DAYLIGHT
      DTSTART:20260329T020000
      TZOFFSETFROM:+0100
      TZOFFSETTO:+0200
      END:DAYLIGHT
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Office:20260405T100000
      END:VEVENT

misleading-zone-name:
  severity: warning
  finds: A VTIMEZONE named by an abbreviation such as GMT or EST, with other offsets than the IANA zone of that name, at a time that the calendar uses.
  why: Clients that go by the name show another hour than those that read the rules.
  help: name the zone after its place, such as Europe/London
  reference: ""
  fix: "Unsafe: the zone is renamed, if a well-known one changes its clocks alike in the years in use."
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:GMT
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0100
      TZOFFSETTO:+0100
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=GMT:20260105T100000
      END:VEVENT
    good: |-
      BEGIN:VTIMEZONE
      TZID:Africa/Lagos
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0100
      TZOFFSETTO:+0100
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Africa/Lagos:20260105T100000
      END:VEVENT

unused-zone:
  severity: info
  finds: A VTIMEZONE that nothing refers to, in a calendar that holds other components too.
  why: It makes the file larger, and may mean that the times lack their TZID.
  help: remove it, or add the TZID to the times that are meant to be in it
  reference: ""
  fix: "Unsafe: the VTIMEZONE is removed, unless the calendar has times that are floating or in an unknown zone."
  example:
    frame: calendar
    bad: |-
      {BERLIN}
      {EVENT}
    good: |-
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T100000
      END:VEVENT

non-iana-tzid:
  severity: info
  finds: A VTIMEZONE in use whose name is not in the IANA database, such as a Windows name.
  why: Readers that ignore VTIMEZONEs refuse the feed or guess the zone.
  help: use the IANA name of its place, which has the form Area/City
  reference: ""
  fix: "Unsafe, for a Windows, prefixed or display name whose rules agree: the zone is renamed, as for `legacy-tzid`."
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Tokyo Standard Time
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Tokyo Standard Time:20260105T100000
      END:VEVENT
    good: |-
      BEGIN:VTIMEZONE
      TZID:Asia/Tokyo
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Asia/Tokyo:20260105T100000
      END:VEVENT

legacy-tzid:
  severity: info
  finds: A VTIMEZONE in use that is named by an old alias without a region, or under US/, Canada/ and the like.
  why: Systems that leave out the old names do not recognise the zone.
  help: use the zone's present name
  reference: ""
  fix: "Safe: the zone is renamed, unless CALENDAR-TZID or X-WR-TIMEZONE names it."
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Japan
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Japan:20260105T100000
      END:VEVENT
    good: |-
      BEGIN:VTIMEZONE
      TZID:Asia/Tokyo
      BEGIN:STANDARD
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Asia/Tokyo:20260105T100000
      END:VEVENT

series-in-utc:
  severity: info
  finds: A series in UTC that crosses a clock change of the zone that X-WR-TIMEZONE or CALENDAR-TZID names. It is reported once for a file.
  why: Its local time moves by an hour, which is seldom meant.
  help: give DTSTART in local time with a TZID
  reference: ""
  example:
    frame: calendar
    bad: |-
      X-WR-TIMEZONE:Europe/Berlin
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
    good: |-
      X-WR-TIMEZONE:Europe/Berlin
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T110000
      RRULE:FREQ=WEEKLY
      END:VEVENT

zone-not-verified:
  severity: info
  finds: A VTIMEZONE in use with so many onsets in a year, or rules so costly, that calint does not work it out.
  why: Times in that zone are then not compared with others, or with the IANA database.
  help: check the rules of its observances; a zone changes a few times a year at most
  reference: ""
  example:
    frame: calendar
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Asia/Tokyo
      BEGIN:STANDARD
      DTSTART:19700101T000000
      RRULE:FREQ=DAILY
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:STANDARD
      END:VTIMEZONE
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Asia/Tokyo:20260105T100000
      END:VEVENT
    good: |-
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T100000
      END:VEVENT
