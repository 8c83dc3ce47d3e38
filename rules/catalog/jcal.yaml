invalid-json:
  severity: error
  finds: A jCal file that is not JSON, such as one with a comment, a trailing comma or half a surrogate pair.
  why: A JSON parser stops at the first such fault, so no client sees any of the calendar.
  help: fix the JSON; nothing else can be checked until then
  reference: RFC 8259
  example:
    frame: file
    bad: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"],], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"]
      ], []]]]
    good: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"]
      ], []]]]

malformed-jcal:
  severity: error
  finds: An array that lacks the items that jCal gives a component, a property or a period, or has too many.
  why: Readers find everything by its position in the array, and fail or drop what is out of place.
  help: write a component as ["name", [properties], [components]] and a property as ["name", {}, "type", value]
  reference: RFC 7265 3
  fix: "Safe: adds a component's missing empty list."
  example:
    frame: file
    bad: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["summary", "Lunch"]
      ], []]]]
    good: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["summary", {}, "text", "Lunch"]
      ], []]]]

upper-case-name:
  severity: error
  finds: A jCal or xCal name of a component, property, parameter, type or rule part that is not in lower case.
  why: JSON and XML are case-sensitive, so readers do not find the name that they look for.
  help: write the name in lower case
  reference: RFC 7265 3.4
  fix: "Safe: writes the names in lower case."
  example:
    frame: file
    bad: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["SUMMARY", {}, "text", "Lunch"]
      ], []]]]
    good: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["summary", {}, "text", "Lunch"]
      ], []]]]

wrong-json-type:
  severity: error
  finds: A jCal value of another JSON type than its value type has, such as an integer in quotes.
  why: Typed readers refuse it, and others compare a string with a number.
  help: write numbers and booleans bare, rules as objects, periods and structured values as arrays, and all else as strings
  reference: RFC 7265 3.6
  fix: "Safe: adds or removes the quotes, where that is all that is wrong."
  example:
    frame: file
    bad: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["priority", {}, "integer", "1"]
      ], []]]]
    good: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["priority", {}, "integer", 1]
      ], []]]]

period-as-string:
  severity: warning
  finds: A jCal period written as one string with a slash.
  why: >-
    RFC 7265 defines a period as an array of two strings, and readers that follow the definition fail on
    anything else. It is only a warning because an example in the same RFC has this form.
  help: write an array of the start and the end or duration
  reference: RFC 7265 3.6.9
  fix: "Safe: splits the string."
  example:
    frame: file
    bad: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["rdate", {}, "period", "2026-01-06T10:00:00Z/PT2H"]
      ], []]]]
    good: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["rdate", {}, "period", ["2026-01-06T10:00:00Z", "PT2H"]]
      ], []]]]

repeated-member:
  severity: warning
  finds: A jCal parameter object with two members of the same name.
  why: Most JSON parsers keep only one of them, and not all keep the same one.
  help: give the values in one array
  reference: RFC 8259 4
  example:
    frame: file
    bad: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["summary", {"x-tag": "a", "x-tag": "b"}, "text", "Lunch"]
      ], []]]]
    good: |-
      ["vcalendar", [["version", {}, "text", "2.0"], ["prodid", {}, "text", "-//A//B//EN"]], [["vevent", [
        ["uid", {}, "text", "a@example.com"], ["dtstamp", {}, "date-time", "2026-01-01T00:00:00Z"],
        ["dtstart", {}, "date-time", "2026-01-05T10:00:00Z"],
        ["summary", {"x-tag": ["a", "b"]}, "text", "Lunch"]
      ], []]]]

unconvertible:
  severity: error
  finds: >-
    Something that the format asked of `calint convert` cannot carry, such as a control character in XML.
    `calint check` never reports it.
  why: Converting would lose or change data, so nothing is written.
  help: fix it and convert again; `calint check --fix` may do so
  reference: ""
  example:
    frame: text
    bad: X-SEATS;VALUE=INTEGER:many
    good: X-SEATS;VALUE=INTEGER:40
