version: 1
about: Alarms that are acknowledged, snoozed or set off by a place.
spec: RFC 9074

parameters:
  RELTYPE: {values: [SNOOZE]}

properties:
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
