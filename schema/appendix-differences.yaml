# Where rules/rfc5545.yaml departs from the RELAX NG appendices of RFC 6321 and of its draft 07, and why.
# An item reads `SUBJECT = APPENDIX -> RULES`. `.ci/appendix.py` finds the differences anew, and fails on one
# that is missing here or that no longer exists.
version: 1
differences:
  - in: [rfc6321, draft-07]
    reason: A task ends at DUE (RFC 5545 3.6.2); the appendix has DTEND in its place.
    items:
      - VTODO DTEND = 0-1 -> none
      - VTODO DUE = none -> 0-1
  - in: [rfc6321, draft-07]
    reason: The appendix swaps DISPLAY and EMAIL alarms (RFC 5545 3.6.6; erratum 3042 to RFC 6321).
    items:
      - VALARM(DISPLAY) ATTACH = 0+ -> none
      - VALARM(DISPLAY) ATTENDEE = 1+ -> none
      - VALARM(DISPLAY) SUMMARY = 1 -> none
      - VALARM(EMAIL) ATTACH = none -> 0+
      - VALARM(EMAIL) ATTENDEE = none -> 1+
      - VALARM(EMAIL) SUMMARY = none -> 1
  - in: [rfc6321, draft-07]
    reason: DTSTART is required only without METHOD, or with RRULE (RFC 5545 3.6.1); constraints say so.
    items:
      - VEVENT DTSTART = 1 -> 0-1
  - in: [rfc6321, draft-07]
    reason: A second RRULE breaks only a SHOULD NOT (RFC 5545 3.8.5.3), and gets the warning repeated-rrule.
    items:
      - VEVENT RRULE = 0-1 -> 0+
      - VTODO RRULE = 0-1 -> 0+
      - VJOURNAL RRULE = 0-1 -> 0+
      - STANDARD RRULE = 0-1 -> 0+
      - DAYLIGHT RRULE = 0-1 -> 0+
  - in: [rfc6321, draft-07]
    reason: RFC 5545 3.8.5.1 allows EXDATE in observances, though the grammar of 3.6.5 omits it.
    items:
      - STANDARD EXDATE = none -> 0+
      - DAYLIGHT EXDATE = none -> 0+
  - in: [rfc6321, draft-07]
    reason: RFC 5545 took DURATION out of VFREEBUSY (A.1).
    items:
      - VFREEBUSY DURATION = 0-1 -> none
  - in: [rfc6321, draft-07]
    reason: A journal entry may have several descriptions (RFC 5545 3.6.3).
    items:
      - VJOURNAL DESCRIPTION = 0-1 -> 0+
  - in: [rfc6321, draft-07]
    reason: The appendix misspells its reference to TZURL.
    items:
      - VTIMEZONE TZURL = none -> 0-1
      - VTIMEZONE property-tzuurl = 0-1 -> none
  - in: [rfc6321, draft-07]
    reason: VERSION may give a lowest and a highest version (RFC 5545 3.7.4).
    items:
      - VERSION value = TEXT -> TEXT+
  - in: [rfc6321, draft-07]
    reason: xCal has no VALUE parameter; the value's element names the type (RFC 6321 3.5.1).
    items:
      - parameter VALUE = none -> TEXT
  - in: [rfc6321]
    reason: The text of RFC 5545 3.8.6.3 lists TZID for TRIGGER. It is still an error on a time in UTC.
    items:
      - TRIGGER parameters = RELATED -> RELATED TZID
  - in: [draft-07]
    reason: The draft defines REPEAT twice where it means TRIGGER, and so refers to a pattern that it lacks.
    items:
      - TRIGGER parameters = none -> RELATED TZID
      - TRIGGER value = none -> DATE-TIME DURATION
      - VALARM(AUDIO) TRIGGER = none -> 1
      - VALARM(AUDIO) property-trigger = 1 -> none
      - VALARM(DISPLAY) TRIGGER = none -> 1
      - VALARM(DISPLAY) property-trigger = 1 -> none
      - VALARM(EMAIL) TRIGGER = none -> 1
      - VALARM(EMAIL) property-trigger = 1 -> none
  - in: [draft-07]
    reason: The draft's own spelling, which RFC 6321 changed. The reader of that dialect takes it.
    items:
      - GEO value = VALUE -> LATITUDE LONGITUDE
      - REQUEST-STATUS value = VALUE -> CODE DATA DESCRIPTION
      - parameter RSVP = TEXT -> BOOLEAN
