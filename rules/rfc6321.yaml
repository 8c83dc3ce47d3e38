version: 1
about: The property that carries foreign elements of xCal.
spec: RFC 6321

properties:
  XML:
    section: "4.2"
    about: One XML element from another namespace than xCal's.
    types: [TEXT, BINARY]
    parameters: [ENCODING]
    format: xml-element
    anywhere: true
