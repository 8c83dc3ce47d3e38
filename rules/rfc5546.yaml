# The restriction tables, less what RFC 5545 demands anyway. Those of PUBLISH are in the profile itip,
# because most feeds say METHOD:PUBLISH without being scheduling messages.
version: 1
about: iTIP, the rules for scheduling messages.
spec: RFC 5546

properties:
  METHOD: {values: [REQUEST, REPLY, ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER]}

constraints:
  # Every message
  - in: [VCALENDAR]
    when: {METHOD: [REQUEST, REPLY, ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER]}
    exclusive: [VEVENT, VTODO, VJOURNAL, VFREEBUSY]
    rule: mixed-components
    section: "3"
  - in: [VCALENDAR]
    when: {METHOD: [REQUEST, REPLY, ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER]}
    property: VERSION
    not-pattern: .*;.*
    message: VERSION must be exactly 2.0 in a scheduling message
    help: write VERSION:2.0
    section: 3.1.1
  - in: [STANDARD, DAYLIGHT]
    when: {calendar.METHOD: [REQUEST, REPLY, ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER]}
    at-most-once: [RRULE]
    exclusive: [RRULE, RDATE]  # for DAYLIGHT by erratum 3932
    help: give each rule, and the listed dates, a STANDARD or DAYLIGHT of their own
    context: in a scheduling message
    section: 3.1.2
  - in: [VEVENT, VTODO, VJOURNAL]
    when: {calendar.METHOD: [REQUEST, REPLY, ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER]}
    at-most-once: [RRULE]
    context: in a scheduling message
    section: "3"
  - in: [VCALENDAR]
    when: {METHOD: [REQUEST, REPLY, ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER], VTIMEZONE: present}
    require-any: [VEVENT, VTODO, VJOURNAL, VFREEBUSY, VAVAILABILITY]
    context: in a scheduling message
    section: "3"
  - in: [VJOURNAL]
    when: {calendar.METHOD: [REQUEST, REPLY, REFRESH, COUNTER, DECLINECOUNTER]}
    reject: true
    rule: method-not-for-component
    message: a VJOURNAL can be sent only with PUBLISH, ADD or CANCEL
  - in: [VFREEBUSY]
    when: {calendar.METHOD: [ADD, CANCEL, REFRESH, COUNTER, DECLINECOUNTER]}
    reject: true
    rule: method-not-for-component
    message: a VFREEBUSY can be sent only with PUBLISH, REQUEST or REPLY

  # How many components a message holds. Some tables allow one VTIMEZONE, yet demand each that is used.
  - {in: [VCALENDAR], when: {METHOD: [ADD]}, at-most-once: [VEVENT, VTODO, VJOURNAL], context: with METHOD:ADD, section: "3"}
  - {in: [VCALENDAR], when: {METHOD: [REFRESH]}, at-most-once: [VEVENT, VTODO], context: with METHOD:REFRESH, section: "3"}
  - {in: [VCALENDAR], when: {METHOD: [COUNTER]}, at-most-once: [VEVENT, VTODO], context: with METHOD:COUNTER, section: "3"}
  - {in: [VCALENDAR], when: {METHOD: [DECLINECOUNTER]}, at-most-once: [VTODO], context: with METHOD:DECLINECOUNTER, section: 3.4.8}
  - {in: [VCALENDAR], when: {METHOD: [REQUEST, REPLY]}, at-most-once: [VFREEBUSY], context: in a request or reply, section: "3.3"}
  - {in: [VCALENDAR], when: {METHOD: [REQUEST, REPLY], VFREEBUSY: present}, forbid: [VTIMEZONE], context: beside a VFREEBUSY, section: "3.3"}
  - {in: [VCALENDAR], when: {METHOD: [REQUEST, REPLY, CANCEL, DECLINECOUNTER]}, same: UID, rule: mixed-uids}

  # Events
  - in: [VEVENT]
    when: {calendar.METHOD: [REQUEST]}
    require: [ATTENDEE]
    context: with METHOD:REQUEST
    help: add an ATTENDEE for each person to invite; for a download that invites nobody, write METHOD:PUBLISH
    section: 3.2.2
  - in: [VEVENT]
    when: {calendar.METHOD: [REQUEST]}
    require: [DTSTART, ORGANIZER, SUMMARY]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:REQUEST
    section: 3.2.2
  - in: [VEVENT]
    when: {calendar.METHOD: [REQUEST]}
    property: STATUS
    not-values: [CANCELLED]
    context: with METHOD:REQUEST
    help: to cancel it, send it on its own with METHOD:CANCEL and a higher SEQUENCE; if it is still on, remove STATUS
    section: 3.2.2
  - in: [VEVENT]
    when: {calendar.METHOD: [REPLY]}
    require: [ATTENDEE, ORGANIZER]
    forbid: [VALARM]
    removal: unsafe
    context: with METHOD:REPLY
    section: 3.2.3
  - in: [VEVENT]
    when: {calendar.METHOD: [ADD]}
    require: [DTSTART, ORGANIZER, SEQUENCE, SUMMARY]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:ADD
    section: 3.2.4
  - in: [VEVENT]
    when: {calendar.METHOD: [ADD]}
    property: STATUS
    not-values: [CANCELLED]
    context: with METHOD:ADD
    help: to cancel it, send it on its own with METHOD:CANCEL and a higher SEQUENCE; if it is still on, remove STATUS
    section: 3.2.4
  - in: [VEVENT]
    when: {calendar.METHOD: [ADD]}
    forbid: [EXDATE, RECURRENCE-ID, RDATE, RRULE]
    context: with METHOD:ADD
    help: send a series or a changed instance with METHOD:REQUEST, or each new instance in an ADD of its own
    section: 3.2.4
  - {in: [VEVENT], when: {calendar.METHOD: [ADD]}, property: SEQUENCE, min: 1, context: with METHOD:ADD, section: 3.2.4}
  - in: [VEVENT]
    when: {calendar.METHOD: [CANCEL]}
    require: [ORGANIZER, SEQUENCE]
    forbid: [REQUEST-STATUS, VALARM]
    removal: unsafe
    context: with METHOD:CANCEL
    section: 3.2.5
  - in: [VEVENT]
    when: {calendar.METHOD: [CANCEL]}
    property: STATUS
    values: [CANCELLED]
    context: with METHOD:CANCEL
    help: write STATUS:CANCELLED to cancel it for all, or remove STATUS to uninvite only the listed attendees
    section: 3.2.5
  - in: [VEVENT]
    when: {calendar.METHOD: [REFRESH]}
    require: [ATTENDEE, ORGANIZER]
    at-most-once: [ATTENDEE]
    forbid: [ATTACH, CATEGORIES, CLASS, CONTACT, CREATED, DESCRIPTION, DTEND, DTSTART, DURATION, EXDATE, GEO,
      LAST-MODIFIED, LOCATION, PRIORITY, RDATE, RELATED-TO, REQUEST-STATUS, RESOURCES, RRULE, SEQUENCE, STATUS, SUMMARY,
      TRANSP, URL, VALARM]
    removal: unsafe
    context: with METHOD:REFRESH
    section: 3.2.6
  - in: [VEVENT]
    when: {calendar.METHOD: [COUNTER]}
    require: [DTSTART, ORGANIZER, SUMMARY]
    context: with METHOD:COUNTER
    section: 3.2.7
  - {in: [VEVENT], when: {calendar.METHOD: [COUNTER]}, require: [SEQUENCE], rule: counter-without-sequence}
  - in: [VEVENT]
    when: {calendar.METHOD: [DECLINECOUNTER]}
    require: [ATTENDEE, ORGANIZER, SEQUENCE]
    forbid: [VALARM]
    removal: unsafe
    context: with METHOD:DECLINECOUNTER
    section: 3.2.8
  - in: [VEVENT]
    when: {calendar.METHOD: [DECLINECOUNTER]}
    property: STATUS
    not-values: [CANCELLED]
    context: with METHOD:DECLINECOUNTER
    help: to cancel it, send METHOD:CANCEL with a higher SEQUENCE; to decline the proposal alone, remove STATUS
    section: 3.2.8

  # Busy time
  - in: [VFREEBUSY]
    when: {calendar.METHOD: [REQUEST]}
    require: [ATTENDEE, DTEND, DTSTART, ORGANIZER]
    forbid: [REQUEST-STATUS, URL]
    removal: unsafe
    context: with METHOD:REQUEST
    section: 3.3.2
  - in: [VFREEBUSY]
    when: {calendar.METHOD: [REQUEST]}
    forbid: [FREEBUSY]
    context: with METHOD:REQUEST
    help: to give busy time, write METHOD:REPLY or METHOD:PUBLISH; to ask for it, remove FREEBUSY
    section: 3.3.2
  - {in: [VFREEBUSY], when: {calendar.METHOD: [REQUEST]}, forbid: [DURATION], context: with METHOD:REQUEST, help: give the end in DTEND instead, section: 3.3.2}
  - in: [VFREEBUSY]
    when: {calendar.METHOD: [REPLY]}
    require: [ATTENDEE, DTEND, DTSTART, ORGANIZER]
    at-most-once: [ATTENDEE]
    forbid: [SEQUENCE]
    removal: unsafe
    context: with METHOD:REPLY
    section: 3.3.3
  - {in: [VFREEBUSY], when: {calendar.METHOD: [REPLY]}, forbid: [DURATION], context: with METHOD:REPLY, help: give the end in DTEND instead, section: 3.3.3}
  - in: [VFREEBUSY]
    when: {calendar.METHOD: [REPLY]}
    property: FREEBUSY
    parameter: FBTYPE
    not-values: [FREE]
    context: with METHOD:REPLY
    help: remove this FREEBUSY; time that is not listed is free
    section: 3.3.3

  # Tasks. REFRESH requires ORGANIZER by erratum 2097.
  - in: [VTODO]
    when: {calendar.METHOD: [REQUEST]}
    require: [ATTENDEE, DTSTART, ORGANIZER, PRIORITY, SUMMARY]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:REQUEST
    section: 3.4.2
  - in: [VTODO]
    when: {calendar.METHOD: [REQUEST]}
    property: STATUS
    not-values: [CANCELLED]
    context: with METHOD:REQUEST
    help: to cancel it, send it on its own with METHOD:CANCEL and a higher SEQUENCE; if it is still on, remove STATUS
    section: 3.4.2
  - in: [VTODO]
    when: {calendar.METHOD: [REPLY]}
    require: [ATTENDEE, ORGANIZER]
    forbid: [VALARM]
    removal: unsafe
    context: with METHOD:REPLY
    section: 3.4.3
  - in: [VTODO]
    when: {calendar.METHOD: [ADD]}
    require: [ORGANIZER, PRIORITY, SEQUENCE, SUMMARY]
    forbid: [REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:ADD
    section: 3.4.4
  - in: [VTODO]
    when: {calendar.METHOD: [ADD]}
    property: STATUS
    not-values: [CANCELLED]
    context: with METHOD:ADD
    help: to cancel it, send it on its own with METHOD:CANCEL and a higher SEQUENCE; if it is still on, remove STATUS
    section: 3.4.4
  - in: [VTODO]
    when: {calendar.METHOD: [ADD]}
    forbid: [EXDATE, RECURRENCE-ID, RDATE, RRULE]
    context: with METHOD:ADD
    help: send a series or a changed instance with METHOD:REQUEST, or each new instance in an ADD of its own
    section: 3.4.4
  - {in: [VTODO], when: {calendar.METHOD: [ADD]}, property: SEQUENCE, min: 1, context: with METHOD:ADD, section: 3.4.4}
  - in: [VTODO]
    when: {calendar.METHOD: [CANCEL]}
    require: [ORGANIZER, SEQUENCE]
    forbid: [REQUEST-STATUS, VALARM]
    removal: unsafe
    context: with METHOD:CANCEL
    section: 3.4.5
  - in: [VTODO]
    when: {calendar.METHOD: [CANCEL]}
    property: STATUS
    values: [CANCELLED]
    context: with METHOD:CANCEL
    help: write STATUS:CANCELLED to cancel it for all, or remove STATUS to uninvite only the listed attendees
    section: 3.4.5
  - in: [VTODO]
    when: {calendar.METHOD: [REFRESH]}
    require: [ATTENDEE, ORGANIZER]
    at-most-once: [ATTENDEE]
    forbid: [ATTACH, CATEGORIES, CLASS, COMMENT, COMPLETED, CONTACT, CREATED, DESCRIPTION, DTSTART, DUE, DURATION,
      EXDATE, GEO, LAST-MODIFIED, LOCATION, PERCENT-COMPLETE, PRIORITY, RDATE, RELATED-TO, REQUEST-STATUS, RESOURCES,
      RRULE, SEQUENCE, STATUS, URL, VALARM]
    removal: unsafe
    context: with METHOD:REFRESH
    section: 3.4.6
  - in: [VTODO]
    when: {calendar.METHOD: [COUNTER]}
    require: [ATTENDEE, ORGANIZER, PRIORITY, SUMMARY]
    context: with METHOD:COUNTER
    section: 3.4.7
  - in: [VTODO]
    when: {calendar.METHOD: [DECLINECOUNTER]}
    require: [ATTENDEE, ORGANIZER, SEQUENCE]
    forbid: [VALARM]
    removal: unsafe
    context: with METHOD:DECLINECOUNTER
    section: 3.4.8
  - in: [VTODO]
    when: {calendar.METHOD: [DECLINECOUNTER]}
    property: STATUS
    not-values: [CANCELLED]
    context: with METHOD:DECLINECOUNTER
    help: to cancel it, send METHOD:CANCEL with a higher SEQUENCE; to decline the proposal alone, remove STATUS
    section: 3.4.8

  # Journal entries
  - in: [VJOURNAL]
    when: {calendar.METHOD: [ADD]}
    require: [DESCRIPTION, DTSTART, ORGANIZER, SEQUENCE]
    at-most-once: [DESCRIPTION]
    forbid: [ATTENDEE, REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:ADD
    section: 3.5.2
  - in: [VJOURNAL]
    when: {calendar.METHOD: [ADD]}
    forbid: [EXDATE, RECURRENCE-ID, RDATE, RRULE]
    context: with METHOD:ADD
    help: send a series or a changed instance with METHOD:PUBLISH, or each new instance in an ADD of its own
    section: 3.5.2
  - {in: [VJOURNAL], when: {calendar.METHOD: [ADD]}, property: SEQUENCE, min: 1, context: with METHOD:ADD, section: 3.5.2}
  - in: [VJOURNAL]
    when: {calendar.METHOD: [CANCEL]}
    require: [ORGANIZER, SEQUENCE]
    at-most-once: [DESCRIPTION]
    forbid: [ATTENDEE, REQUEST-STATUS]
    removal: unsafe
    context: with METHOD:CANCEL
    section: 3.5.3
  - {in: [VJOURNAL], when: {calendar.METHOD: [CANCEL]}, property: STATUS, values: [CANCELLED], context: with METHOD:CANCEL, section: 3.5.3}

  # The tables' comments, and the text around them
  - in: [VEVENT, VTODO]
    when: {calendar.METHOD: [CANCEL], ATTENDEE: absent}
    require: [STATUS]
    rule: cancel-without-status
    message: the cancellation has neither STATUS:CANCELLED nor attendees to remove
  # The tables allow one ATTENDEE in a reply, but 3.2.2.3 demands that a delegate stand beside it.
  - in: [VEVENT, VTODO]
    when: {calendar.METHOD: [REPLY], parameter.DELEGATED-FROM: absent}
    property: ATTENDEE
    once: true
    rule: reply-for-several
    message: a reply speaks for one ATTENDEE, and for any further one only as its delegate
  - in: [VEVENT, VTODO]
    when: {calendar.METHOD: [REPLY], parameter.PARTSTAT: [DELEGATED]}
    property: ATTENDEE
    require: [DELEGATED-TO]
    context: in a reply that delegates
    section: 3.2.2.3
  - in: [VEVENT, VTODO, VFREEBUSY]
    when: {calendar.METHOD: [REPLY, COUNTER, DECLINECOUNTER], REQUEST-STATUS: {matches: '(?s)2\..*'}}
    property: REQUEST-STATUS
    pattern: '(?s)2\..*'
    rule: mixed-status-classes
    message: the first REQUEST-STATUS of this component is of class 2, and this one is not
  - in: [VEVENT, VTODO, VFREEBUSY]
    when: {calendar.METHOD: [REPLY, COUNTER, DECLINECOUNTER], REQUEST-STATUS: {matches: '(?s)3\..*'}}
    property: REQUEST-STATUS
    pattern: '(?s)3\..*'
    rule: mixed-status-classes
    message: the first REQUEST-STATUS of this component is of class 3, and this one is not
  - in: [VEVENT, VTODO, VFREEBUSY]
    when: {calendar.METHOD: [REPLY, COUNTER, DECLINECOUNTER], REQUEST-STATUS: {matches: '(?s)4\..*'}}
    property: REQUEST-STATUS
    pattern: '(?s)4\..*'
    rule: mixed-status-classes
    message: the first REQUEST-STATUS of this component is of class 4, and this one is not
  - in: [VEVENT, VTODO, VFREEBUSY]
    when: {calendar.METHOD: [REPLY, COUNTER, DECLINECOUNTER], REQUEST-STATUS: {matches: '(?s)5\..*'}}
    property: REQUEST-STATUS
    pattern: '(?s)5\..*'
    rule: mixed-status-classes
    message: the first REQUEST-STATUS of this component is of class 5, and this one is not
