version: 1
about: Participants, places, resources, rich text and structured data for published events.
spec: RFC 9073

parameters:
  ORDER: {section: "5.1", about: "The rank among properties of one name, from 1.", type: INTEGER, min: 1, anywhere: true}
  SCHEMA: {section: "5.2", about: The vocabulary that the structured data uses., type: URI}
  DERIVED: {section: "5.3", about: Whether the value is generated from another property., type: BOOLEAN, anywhere: true}

properties:
  LOCATION-TYPE: {section: "6.1", about: What kinds of place it is., list: true}
  PARTICIPANT-TYPE:
    section: "6.2"
    about: The part that the participant plays.
    values: [ACTIVE, INACTIVE, SPONSOR, CONTACT, BOOKING-CONTACT, EMERGENCY-CONTACT, PUBLICITY-CONTACT, PLANNER-CONTACT,
      PERFORMER, SPEAKER]
    open: true
  RESOURCE-TYPE:
    section: "6.3"
    about: What kind of resource it is.
    values: [ROOM, PROJECTOR, REMOTE-CONFERENCE-AUDIO, REMOTE-CONFERENCE-VIDEO]
    open: true
  CALENDAR-ADDRESS: {section: "6.4", about: The participant's address for scheduling., types: [CAL-ADDRESS]}
  STYLED-DESCRIPTION:
    section: "6.5"
    about: "The description as rich text, inline or linked."
    types: [TEXT, URI]
    explicit-type: true
    parameters: [ALTREP, LANGUAGE, FMTTYPE, DERIVED]
  STRUCTURED-DATA:
    section: "6.6"
    about: "Data for programs, inline or linked."
    types: [TEXT, BINARY, URI]
    explicit-type: true
    parameters: [FMTTYPE, SCHEMA, ENCODING]
    anywhere: true

components:
  VEVENT: {repeatable: [STYLED-DESCRIPTION], components: [PARTICIPANT, VLOCATION, VRESOURCE]}
  VTODO: {repeatable: [STYLED-DESCRIPTION], components: [PARTICIPANT, VLOCATION, VRESOURCE]}
  VJOURNAL: {repeatable: [STYLED-DESCRIPTION], components: [PARTICIPANT, VLOCATION, VRESOURCE]}
  VFREEBUSY: {repeatable: [STYLED-DESCRIPTION], components: [PARTICIPANT, VLOCATION, VRESOURCE]}
  VALARM: {repeatable: [STYLED-DESCRIPTION]}
  PARTICIPANT:
    section: "7.1"
    about: A person or organisation that takes part.
    required: [PARTICIPANT-TYPE, UID]
    optional: [CALENDAR-ADDRESS, CREATED, DESCRIPTION, DTSTAMP, GEO, LAST-MODIFIED, PRIORITY, SEQUENCE, STATUS, SUMMARY, URL]
    repeatable: [ATTACH, CATEGORIES, COMMENT, CONTACT, LOCATION, REQUEST-STATUS, RELATED-TO, RESOURCES, STYLED-DESCRIPTION]
    components: [VLOCATION, VRESOURCE]
  VLOCATION:
    section: "7.2"
    about: A place.
    required: [UID]
    optional: [DESCRIPTION, GEO, LOCATION-TYPE, NAME, URL]  # URL by erratum 7381
  VRESOURCE:
    section: "7.3"
    about: A room or a piece of equipment.
    required: [UID]
    optional: [DESCRIPTION, GEO, NAME, RESOURCE-TYPE]

constraints:
  # PARTICIPANT-TYPE occurs once as well, but 5.1 and 6.2 give it as the parameter's very use.
  - property: [CLASS, COLOR, COMPLETED, CREATED, DTEND, DTSTAMP, DTSTART, DUE, DURATION, GEO, LAST-MODIFIED, ORGANIZER,
      PERCENT-COMPLETE, PRIORITY, RECURRENCE-ID, SEQUENCE, STATUS, SUMMARY, TRANSP, UID, URL, ACTION, REPEAT, TRIGGER,
      CALENDAR-ADDRESS, LOCATION-TYPE, RESOURCE-TYPE]
    parameter: ORDER
    reject: true
    message: ORDER is allowed only on a property that can be repeated
    removal: safe
    section: "5.1"
  - in: [VEVENT, VTODO]
    property: [DESCRIPTION, LOCATION]
    parameter: ORDER
    reject: true
    message: ORDER is allowed only on a property that can be repeated
    removal: safe
    section: "5.1"
  - property: STYLED-DESCRIPTION
    unless: {parameter.DERIVED: ["TRUE"]}
    once: true
    rule: several-styled-originals
    message: all STYLED-DESCRIPTION properties but one must have DERIVED=TRUE
  - {property: STRUCTURED-DATA, unless: {value: {type: URI}}, require: [FMTTYPE, SCHEMA], context: for inline data, section: "6.6"}
  - in: [PARTICIPANT]
    property: STATUS
    values: [TENTATIVE, CONFIRMED, CANCELLED, NEEDS-ACTION, COMPLETED, IN-PROCESS, DRAFT, FINAL, PENDING, FAILED]
    misspellings: {CANCELED: CANCELLED}
    section: RFC 5545 3.8.1.11
  - in: [VLOCATION]
    property: LOCATION-TYPE
    rule: unknown-token
    message: "{value} is not a registered location type"
    help: use a type from IANA's Location Types Registry, such as office, parking or theater
    section: "6.1"
    open: true
    values: [aircraft, airport, arena, automobile, bank, bar, bus, bicycle, bus-station, cafe, campground,
      care-facility, classroom, club, construction, convention-center, detached-unit, fire-station, government,
      hospital, hotel, industrial, landmark-address, library, motorcycle, municipal-garage, museum, office, other,
      outdoors, parking, phone-box, place-of-worship, post-office, prison, public, public-transport, residence,
      restaurant, school, shopping-area, stadium, store, street, theater, toll-booth, town-hall, train, train-station,
      truck, underway, unknown, utilitybox, warehouse, waste-transfer-facility, water, water-facility, watercraft,
      youth-camp]
