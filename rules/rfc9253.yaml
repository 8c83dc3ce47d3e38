version: 1
about: Links, dependencies and formal categories.
spec: RFC 9253

types:
  UID: {section: "7", about: The UID of a component.}
  XML-REFERENCE: {section: "7", about: A URI with an XPointer into an XML document.}

parameters:
  LINKREL:
    section: "6.1"
    about: "What the link leads to: a registered relation, or a URI."
    pattern: '[A-Za-z0-9.-]+|[A-Za-z][A-Za-z0-9+.-]*:[^ ]*'
    repeatable: true
  GAP: {section: "6.2", about: "The wait between the two components, or if negative their overlap.", type: DURATION}
  RELTYPE:
    values: [FINISHTOSTART, FINISHTOFINISH, STARTTOFINISH, STARTTOSTART, FIRST, NEXT, DEPENDS-ON, REFID, CONCEPT]

properties:
  CONCEPT: {section: "8.1", about: A category from a published vocabulary., types: [URI], anywhere: true}
  LINK:
    section: "8.2"
    about: A typed link to further information.
    types: [URI, UID, XML-REFERENCE]
    explicit-type: true
    parameters: [LINKREL, FMTTYPE, LABEL, LANGUAGE]
    anywhere: true
  REFID: {section: "8.3", about: A key shared by components that belong together., anywhere: true}
  RELATED-TO: {types: [UID, URI], parameters: [GAP], anywhere: true}

constraints:
  - {property: LINK, require: [LINKREL], section: "6.1"}
  - {property: RELATED-TO, when: {parameter.RELTYPE: [PARENT, CHILD, SIBLING]}, types: [TEXT, UID], context: "for a parent, child or sibling", section: "9.1"}
  - {property: RELATED-TO, when: {parameter.RELTYPE: absent}, types: [TEXT, UID], context: for a parent (the default RELTYPE), section: "9.1"}
