version: 1
about: Accepts draft-daboo-icalendar-extensions-02 as it stands, without pointing to RFC 7986.
spec: draft-daboo-icalendar-extensions-02

severity:
  draft-name: "off"
  draft-parameter: "off"

properties:
  IMAGE: {explicit-type: false}
  CONFERENCE: {explicit-type: false}
