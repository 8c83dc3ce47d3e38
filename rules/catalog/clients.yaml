lower-case-name:
  severity: off
  finds: A known property name that is not in upper case, in iCalendar. On in the profiles `google` and `apple`.
  why: Google Calendar is reported to refuse the file, and Apple Calendar to ignore the property.
  help: write names in upper case
  reference: ""
  fix: Safe.
  example:
    profile: google
    bad: location:Hall
    good: LOCATION:Hall

zone-after-use:
  severity: off
  finds: A VTIMEZONE that comes after a time that uses it. On in the profile `outlook`.
  why: Outlook and some servers are reported to ignore the zone.
  help: put the VTIMEZONEs first
  reference: ""
  fix: Safe, in iCalendar.
  example:
    frame: calendar
    profile: outlook
    bad: |-
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T100000
      END:VEVENT
      {BERLIN}
    good: |-
      {BERLIN}
      BEGIN:VEVENT
      {ID}
      DTSTART;TZID=Europe/Berlin:20260105T100000
      END:VEVENT

irregular-zone:
  severity: off
  finds: A VTIMEZONE with no STANDARD part, with a rule that lacks BYDAY, or with RDATEs and no rule. On in the profile `outlook`.
  why: Outlook is reported to show the wrong hour or pick another zone.
  help: give the zone a STANDARD part, and yearly rules with BYDAY
  reference: ""
  fix: "Unsafe, if the IANA database knows the name: the VTIMEZONE is generated anew."
  example:
    frame: calendar
    profile: outlook
    bad: |-
      BEGIN:VTIMEZONE
      TZID:Asia/Tokyo
      BEGIN:DAYLIGHT
      DTSTART:19700101T000000
      TZOFFSETFROM:+0900
      TZOFFSETTO:+0900
      END:DAYLIGHT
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

unsupported-recurrence:
  severity: off
  finds: A rule with several numbered weekdays or days of the month, or RDATE without a rule. On in the profile `outlook`.
  why: Older versions of Outlook are reported not to open such an invitation.
  help: split it into several events, each with its own UID, start and day
  reference: ""
  example:
    profile: outlook
    bad: RRULE:FREQ=MONTHLY;BYDAY=1MO,3MO
    good: RRULE:FREQ=MONTHLY;BYDAY=1MO

override-sequence-behind:
  severity: off
  finds: An override whose SEQUENCE is below that of its series. On in the profile `google`.
  why: Google Calendar is reported to miss the change.
  help: raise the override's SEQUENCE to that of the series
  reference: ""
  example:
    frame: calendar
    profile: google
    bad: |-
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      SEQUENCE:2
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T120000Z
      SEQUENCE:1
      END:VEVENT
    good: |-
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      SEQUENCE:2
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T120000Z
      SEQUENCE:2
      END:VEVENT

many-exdates:
  severity: off
  finds: A series that excludes more than 500 dates; the figure is calint's own. On in the profile `google`.
  why: Google Calendar's API is reported to refuse very long lists.
  help: end the series and start a new one, or use a rule that fits better
  reference: ""
  example:
    frame: text
    profile: google
    bad: |-
      RRULE:FREQ=DAILY
      EXDATE:20260106T100000Z,… (501 dates)
    good: RRULE:FREQ=WEEKLY

large-file:
  severity: off
  finds: A file of more than 1 MB. On in the profile `google`.
  why: Google Calendar is reported to lose events of larger feeds without a word. The size is not documented.
  help: leave out past events, or split the feed
  reference: ""
  example:
    frame: text
    profile: google
    bad: A feed of 3 MB with ten years of events
    good: A feed of 300 kB with those of the last year
