version: 1
about: Alarms that are acknowledged, snoozed or set off by a place.
spec: RFC 9074

parameters:
  RELTYPE: {values: [SNOOZE]}

properties:
  # Not registered, but it is how Apple Calendar and CalDAV servers write "no alarm".
  ACTION: {values: [NONE]}
  ACKNOWLEDGED: {section: "6.1", about: When the alarm was last dismissed or sent., types: [DATE-TIME], form: utc}
  PROXIMITY:
    section: "8.1"
    about: The movement that sets the alarm off.
    values: [ARRIVE, DEPART, CONNECT, DISCONNECT]
    open: true

components:
  VALARM:
    optional: [UID, ACKNOWLEDGED, PROXIMITY]
    repeatable: [RELATED-TO]
    components: [VLOCATION]
    extensible: true

constraints:
  - {in: [VALARM], when: {PROXIMITY: absent}, forbid: [VLOCATION], context: in an alarm without PROXIMITY, section: "8"}
  - {in: [VALARM], when: {PROXIMITY: [ARRIVE, DEPART]}, require: [VLOCATION], context: to say where it goes off, section: "8.1"}
  - in: [VLOCATION]
    when: {parent.PROXIMITY: [ARRIVE, DEPART]}
    require: [URL]
    rule: alarm-without-place
    message: "the alarm's VLOCATION has no URL with its coordinates"
    help: add URL:geo:LATITUDE,LONGITUDE with the place's coordinates
  - in: [VLOCATION]
    when: {parent.PROXIMITY: [ARRIVE, DEPART]}
    property: URL
    pattern: (?is)geo:.*
    rule: alarm-without-place
    message: "the URL of the alarm's VLOCATION is no geo: URI"
