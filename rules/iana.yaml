# These names are taken from IANA's iCalendar registries. Their documents are not checked in full, so
# the entries say little and lean towards accepting.
version: 1
about: Registered names whose specifications have no file of their own.

parameters:
  SCHEDULE-AGENT: {section: RFC 6638 7.1, about: Who sends the scheduling messages., values: [SERVER, CLIENT, NONE], open: true}
  SCHEDULE-FORCE-SEND: {section: RFC 6638 7.2, about: Asks the server to send a message again., values: [REQUEST, REPLY], open: true}
  SCHEDULE-STATUS: {section: RFC 6638 7.3, about: How the last scheduling message fared., list: true}
  SIZE: {section: RFC 8607 4.1, about: The attachment's size in bytes.}
  FILENAME: {section: RFC 8607 4.2, about: The attachment's file name.}
  MANAGED-ID: {section: RFC 8607 4.3, about: The server's identifier for the attachment.}
  PARTSTAT: {values: [FAILED]}

properties:
  ATTENDEE: {parameters: [SCHEDULE-AGENT, SCHEDULE-FORCE-SEND, SCHEDULE-STATUS]}
  ORGANIZER: {parameters: [SCHEDULE-AGENT, SCHEDULE-FORCE-SEND, SCHEDULE-STATUS]}
  ATTACH: {parameters: [SIZE, FILENAME, MANAGED-ID]}
  TZUNTIL: {section: RFC 7808 7.1, about: The time up to which the zone's rules are given., types: [DATE-TIME], form: utc}
  TZID-ALIAS-OF: {section: RFC 7808 7.2, about: The zone for which this TZID is another name.}
  ESTIMATED-DURATION: {section: draft-ietf-calext-ical-tasks, about: How long the task is expected to take., types: [DURATION], anywhere: true}
  REASON: {section: draft-ietf-calext-ical-tasks, about: Why the status changed., types: [URI, TEXT], anywhere: true}
  SUBSTATE: {section: draft-ietf-calext-ical-tasks, about: A finer status., values: [OK, ERROR, SUSPENDED], open: true, anywhere: true}
  TASK-MODE:
    section: draft-ietf-calext-ical-tasks
    about: Who or what changes the task's status.
    list: true
    values: [AUTOMATIC-COMPLETION, AUTOMATIC-FAILURE, AUTOMATIC, CLIENT, SERVER]
    open: true
    anywhere: true

components:
  VTIMEZONE: {optional: [TZUNTIL], repeatable: [TZID-ALIAS-OF]}
  VSTATUS:
    section: draft-ietf-calext-ical-tasks
    about: One step in the history of a status.
    any-property: true
  VEVENT: {components: [VSTATUS]}
  VTODO: {components: [VSTATUS]}
  VJOURNAL: {components: [VSTATUS]}
  VFREEBUSY: {components: [VSTATUS]}
  PARTICIPANT: {components: [VSTATUS]}
