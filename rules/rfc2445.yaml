version: 1
about: What the first iCalendar standard had and RFC 5545 dropped.
spec: RFC 2445

parameters:
  RANGE: {values: [THISANDPRIOR]}

properties:
  EXRULE:
    section: 4.8.5.2
    about: A pattern of starts that the series leaves out.
    types: [RECUR]
    deprecated: list the starts in EXDATE, or narrow the RRULE
  ACTION: {values: [PROCEDURE]}

components:
  VEVENT: {repeatable: [EXRULE]}
  VTODO: {repeatable: [EXRULE]}
  VJOURNAL: {repeatable: [EXRULE]}

constraints:
  - property: RECURRENCE-ID
    parameter: RANGE
    not-values: [THISANDPRIOR]
    rule: deprecated-feature
    message: RANGE=THISANDPRIOR is no longer part of iCalendar
    help: split the series in two, or override each occurrence
    section: RFC 5545 A.3
  - in: [VALARM]
    property: ACTION
    not-values: [PROCEDURE]
    rule: deprecated-feature
    message: ACTION:PROCEDURE is no longer part of iCalendar
    help: use AUDIO, DISPLAY or EMAIL
    section: RFC 5545 A.3
