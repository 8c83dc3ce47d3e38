version: 1
about: The draft that became RFC 7986. The profile extensions-draft allows its forms of IMAGE and CONFERENCE.
spec: draft-daboo-icalendar-extensions-02

parameters:
  DISPLAY: {values: [BACKGROUND, OVERLAY, BANNER]}
  INFO: {section: "6.2", about: A caption for the conference address. RFC 7986 calls it LABEL.}

properties:
  CALENDAR-NAME: {section: "4.1", about: The calendar's name., parameters: [ALTREP, LANGUAGE], replaced-by: NAME}
  CALENDAR-DESCRIPTION:
    section: "4.2"
    about: What the calendar holds.
    parameters: [ALTREP, LANGUAGE]
    replaced-by: DESCRIPTION
  CALENDAR-UID: {section: "4.3", about: The calendar's lasting identity., replaced-by: UID}
  CALENDAR-URL: {section: "4.4", about: Where to fetch the calendar again., types: [URI], replaced-by: SOURCE}
  CALENDAR-TZID: {section: "4.5", about: The zone of floating times and dates., format: zone-reference}
  CALENDAR-REFRESH-INTERVAL:
    section: "4.6"
    about: How long subscribers should wait between fetches.
    types: [DURATION]
    min: 1
    replaced-by: REFRESH-INTERVAL
  CALENDAR-COLOR:
    section: "4.7"
    about: "A colour to show the calendar in, as red;green;blue."
    types: [INTEGER]
    parts:
      - {name: red, min: 0, max: 255}
      - {name: green, min: 0, max: 255}
      - {name: blue, min: 0, max: 255}
    replaced-by: COLOR
  CALENDAR-IMAGE:
    section: "4.8"
    about: "A picture for the calendar, linked or inline."
    types: [URI, BINARY]
    parameters: [FMTTYPE, DISPLAY, ENCODING]
    replaced-by: IMAGE
  CONFERENCE: {parameters: [INFO]}

components:
  VCALENDAR:
    optional: [CALENDAR-UID, CALENDAR-URL, CALENDAR-TZID, CALENDAR-REFRESH-INTERVAL, CALENDAR-COLOR]
    repeatable: [CALENDAR-NAME, CALENDAR-DESCRIPTION, CALENDAR-IMAGE]

constraints:
  - {in: [VCALENDAR], property: CALENDAR-NAME, unique-by: LANGUAGE, rule: repeated-language, section: "4.1"}
  - {in: [VCALENDAR], property: CALENDAR-DESCRIPTION, unique-by: LANGUAGE, rule: repeated-language, section: "4.2"}
  - {in: [VCALENDAR], property: CALENDAR-UID, not-values: [""], rule: empty-uid, message: the UID is empty, section: "4.3"}
  - in: [VCALENDAR]
    property: CALENDAR-TZID
    reject: true
    rule: draft-name
    message: CALENDAR-TZID is from a draft and has no successor in RFC 7986
    help: give each time a TZID parameter instead
    section: "4.5"
  - in: [VCALENDAR]
    property: CALENDAR-IMAGE
    parameter: FMTTYPE
    pattern: (?i)image/.*
    message: "CALENDAR-IMAGE must be a picture, not {value}"
    help: use an image/ media type
    section: "4.8"
  - in: [VCALENDAR]
    property: CALENDAR-IMAGE
    when: {value: {type: BINARY}, parameter.ENCODING: [BASE64]}
    require: [FMTTYPE]
    rule: binary-without-media-type
    message: the inline image does not say its media type
    section: "4.8"
  - property: IMAGE
    parameter: DISPLAY
    not-values: [BACKGROUND, OVERLAY, BANNER]
    rule: draft-parameter
    message: "the display type {value} is from a draft, and clients that follow RFC 7986 show no image for it"
    help: use BADGE, GRAPHIC, FULLSIZE or THUMBNAIL
    section: RFC 7986 6.1
  - property: CONFERENCE
    forbid: [INFO]
    rule: draft-parameter
    message: INFO is from a draft; RFC 7986 calls it LABEL
    help: write LABEL
    section: RFC 7986 6.4
