undefined-tzid:
  severity: error
  finds: A TZID that no VTIMEZONE of the same calendar defines.
  why: Clients must guess the zone, and Outlook is reported to be an hour off.
  help: add a VTIMEZONE with this TZID
  reference: RFC 5545 3.2.19
  fix: 'Safe for an IANA name: the VTIMEZONE is generated.'
  example:
    bad: DTSTART;TZID=Europe/Lisbon:20260105T100000
    good: DTSTART;TZID=Europe/Berlin:20260105T100000
