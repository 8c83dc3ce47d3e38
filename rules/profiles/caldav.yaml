version: 1
about: One resource of a CalDAV calendar collection, or one file of a vdir.
spec: RFC 4791

constraints:
  - {in: [VCALENDAR], when: {METHOD: [PUBLISH, REQUEST]}, forbid: [METHOD], context: in a CalDAV resource, removal: unsafe, section: "4.1"}
  # Without its METHOD, a cancellation or a reply would pass for the event itself.
  - in: [VCALENDAR]
    forbid: [METHOD]
    context: in a CalDAV resource
    help: apply this message to the stored entry, and store that without METHOD
    section: "4.1"
  - {in: [VCALENDAR], exclusive: [VEVENT, VTODO, VJOURNAL, VFREEBUSY, VAVAILABILITY], rule: mixed-components, section: "4.1"}
  - {in: [VCALENDAR], same: UID, rule: mixed-uids, section: "4.1"}
