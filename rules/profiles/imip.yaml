version: 1
about: A scheduling message sent by mail, which adds to `itip` that addresses are `mailto:`. Always on for calendars in mail.
spec: RFC 6047
extends: [itip]

constraints:
  - in: [VEVENT, VTODO]
    when: {calendar.METHOD: present}
    property: [ORGANIZER, ATTENDEE]
    pattern: '[Mm][Aa][Ii][Ll][Tt][Oo]:.*'
    rule: address-not-mailto
    message: "{name} must be a mailto: address in a message sent by mail"
    section: "2.3"
