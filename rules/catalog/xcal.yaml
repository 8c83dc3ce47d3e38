ill-formed-xml:
  severity: error
  finds: XML that is not well-formed. Only the first such fault is reported, and nothing else is checked.
  why: Every XML parser refuses the whole file.
  help: write the file with an XML library, which escapes text and closes elements
  reference: XML 1.0 2.1
  example:
    frame: xcal-event
    bad: <location><text>Q&A room</text></location>
    good: <location><text>Q&amp;A room</text></location>

wrong-xml-namespace:
  severity: error
  finds: xCal elements in no namespace, or in another than xCal's.
  why: Readers look elements up by namespace, and find no calendar.
  help: write xmlns="urn:ietf:params:xml:ns:icalendar-2.0" on the root element
  reference: RFC 6321 3.2
  example:
    frame: file
    bad: |
      <icalendar><vcalendar><properties>
      <version><text>2.0</text></version><prodid><text>-//Example//Planner//EN</text></prodid>
      </properties><components><vtodo><properties>
      <uid><text>a@example.com</text></uid><dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>
      </properties></vtodo></components></vcalendar></icalendar>
    good: |
      <icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar><properties>
      <version><text>2.0</text></version><prodid><text>-//Example//Planner//EN</text></prodid>
      </properties><components><vtodo><properties>
      <uid><text>a@example.com</text></uid><dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>
      </properties></vtodo></components></vcalendar></icalendar>

missing-wrapper:
  severity: error
  finds: A property outside `<properties>`, a component outside `<components>`, or a root `<vcalendar>`. Reported once for each kind, with a count.
  why: Readers look only inside the wrappers, so they miss it.
  help: move it into its wrapper
  reference: RFC 6321 3.2
  example:
    frame: file
    bad: |
      <icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar><properties>
      <version><text>2.0</text></version><prodid><text>-//Example//Planner//EN</text></prodid>
      </properties><vtodo><properties>
      <uid><text>a@example.com</text></uid><dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>
      </properties></vtodo></vcalendar></icalendar>
    good: |
      <icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar><properties>
      <version><text>2.0</text></version><prodid><text>-//Example//Planner//EN</text></prodid>
      </properties><components><vtodo><properties>
      <uid><text>a@example.com</text></uid><dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>
      </properties></vtodo></components></vcalendar></icalendar>

misplaced-element:
  severity: error
  finds: An element where xCal has no place for it, such as markup inside a text, or a second `<properties>`.
  why: Readers drop it, or refuse the calendar.
  help: remove it, or move it to where it belongs
  reference: RFC 6321 3.2
  example:
    frame: xcal-event
    bad: <description><text>Bring <b>two</b> pens</text></description>
    good: <description><text>Bring two pens</text></description>

element-out-of-order:
  severity: warning
  finds: Parameters after the value, properties after the components, or the parts of a value in another order.
  why: The RFC's schema fixes the order, and readers that follow it may refuse the calendar or swap the parts.
  help: move it up
  reference: RFC 6321 Appendix A
  example:
    frame: xcal-event
    bad: <geo><longitude>11.5</longitude><latitude>48.1</latitude></geo>
    good: <geo><latitude>48.1</latitude><longitude>11.5</longitude></geo>

stray-xml-text:
  severity: error
  finds: Text in an element that holds only other elements.
  why: Readers drop it.
  help: remove it, or move it into a value element
  reference: RFC 6321 3.2
  example:
    frame: xcal-event
    bad: <location>Main <text>Hall</text></location>
    good: <location><text>Main Hall</text></location>

unexpected-attribute:
  severity: error
  finds: An attribute on a calendar element that has none of that name. RFC 6321 has no attributes at all.
  why: Readers drop it. If it was meant as a parameter such as TZID, the value changes its meaning.
  help: write it as an element inside <parameters> if it is a parameter, or else remove it
  reference: RFC 6321 3.5
  example:
    frame: xcal-event
    bad: <location language="en"><text>Hall</text></location>
    good: <location><parameters><language><text>en</text></language></parameters><text>Hall</text></location>

ignored-xml:
  severity: warning
  finds: A foreign element that is not among properties, or a foreign attribute on a calendar element.
  why: Readers and converters ignore it, so what it says is lost.
  help: make it an element directly inside <properties>
  reference: RFC 6321 4.1
  example:
    frame: xcal-event
    bad: <location><floor xmlns="https://example.com/ns">2</floor><text>Hall</text></location>
    good: <location><text>Hall</text></location><floor xmlns="https://example.com/ns">2</floor>

missing-value-element:
  severity: error
  finds: A property or parameter without the element that holds its value and names its type.
  why: Readers find no value.
  help: put the value inside an element named after its type
  reference: RFC 6321 3.4
  fix: Safe where only one type is possible.
  example:
    frame: xcal-event
    bad: <location>Hall</location>
    good: <location><text>Hall</text></location>

extra-value-element:
  severity: error
  finds: A second value in a property that takes one, or a list whose values differ in type.
  why: iCalendar has no way to say it, and readers keep only one of them.
  help: join the values into one or, if the property may repeat, give each a property of its own
  reference: RFC 6321 3.4.1.1
  example:
    frame: xcal-event
    bad: <location><text>Hall</text><text>Foyer</text></location>
    good: <location><text>Hall and foyer</text></location>

value-parameter-in-xcal:
  severity: error
  finds: A VALUE parameter in xCal.
  why: The value element names the type; converters write VALUE twice.
  help: remove it
  reference: RFC 6321 3.5.1
  fix: 'Unsafe: removes it, if it agrees with the value element.'
  example:
    frame: xcal-event
    bad: <location><parameters><value><text>TEXT</text></value></parameters><text>Hall</text></location>
    good: <location><text>Hall</text></location>

encoded-xcal-value:
  severity: error
  finds: ENCODING=BASE64 on a value that is not binary, in a file of RFC 6321.
  why: xCal readers do not decode it, and show the encoded text.
  help: decode the value, and remove the parameter
  reference: RFC 6321 3.1
  example:
    frame: xcal-event
    bad: <location><parameters><encoding><text>BASE64</text></encoding></parameters><text>SGFsbA==</text></location>
    good: <location><text>Hall</text></location>

malformed-recur-element:
  severity: error
  finds: A recurrence rule in iCalendar's spelling inside `<recur>`, or several values in one of its elements.
  why: Readers take each element for one value.
  help: give each rule part, and each item of a list, an element of its own
  reference: RFC 6321 3.6.10
  example:
    frame: xcal-event
    bad: <rrule><recur><freq>WEEKLY</freq><byday>MO,TU</byday></recur></rrule>
    good: <rrule><recur><freq>WEEKLY</freq><byday>MO</byday><byday>TU</byday></recur></rrule>

padded-xcal-value:
  severity: warning
  finds: White space around a date, time, duration or offset. Reported once, with a count.
  why: The RFC's schema allows none there, and many readers do not trim it.
  help: remove the white space
  reference: RFC 6321 Appendix A
  fix: 'Safe: removes it.'
  example:
    frame: xcal-event
    bad: <duration><duration> PT1H </duration></duration>
    good: <duration><duration>PT1H</duration></duration>

empty-xcal-element:
  severity: warning
  finds: An empty `<parameters>`, or an empty `<data>` in a request status. Reported once, with a count.
  why: The RFC says to leave it out.
  help: remove it
  reference: RFC 6321 3.5
  fix: 'Safe: removes it.'
  example:
    frame: xcal-event
    bad: <location><parameters/><text>Hall</text></location>
    good: <location><text>Hall</text></location>

old-xcal-dialect:
  severity: warning
  finds: A calendar in one of the drafts that came before RFC 6321. It is then checked by that draft.
  why: Readers of RFC 6321 do not understand it.
  help: '`calint convert --to xcal` writes RFC 6321'
  reference: RFC 6321
  example:
    frame: file
    bad: |
      <icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar><properties>
      <version><text>2.0</text></version><prodid><text>-//Example//Planner//EN</text></prodid>
      </properties><components><vtodo><properties>
      <uid><text>a@example.com</text></uid><dtstamp><date-time>20260101T000000Z</date-time></dtstamp>
      </properties></vtodo></components></vcalendar></icalendar>
    good: |
      <icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar><properties>
      <version><text>2.0</text></version><prodid><text>-//Example//Planner//EN</text></prodid>
      </properties><components><vtodo><properties>
      <uid><text>a@example.com</text></uid><dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>
      </properties></vtodo></components></vcalendar></icalendar>

mixed-xcal-dialects:
  severity: error
  finds: A spelling of draft-daboo-et-al-icalendar-in-xml-07 in a file that otherwise follows RFC 6321, or the reverse.
  why: The two share a namespace, and a reader understands only one of them.
  help: use one spelling throughout
  reference: RFC 6321 3.6
  fix: 'Safe: respells dates, booleans and parameters in a file that follows the RFC.'
  example:
    frame: xcal-event
    bad: <dtend><date-time>20260105T110000Z</date-time></dtend>
    good: <dtend><date-time>2026-01-05T11:00:00Z</date-time></dtend>

loose-calendar-elements:
  severity: info
  finds: Calendar properties or components in a document of another kind, outside any calendar.
  why: Their values are checked, but not what a whole calendar would need.
  help: put them inside <icalendar> and <vcalendar> to have everything checked
  reference: RFC 6321 3.2
  example:
    frame: file
    bad: |
      <booking><dtstart xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><date>2026-01-05</date></dtstart></booking>
    good: |
      <booking>
      <icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar><properties>
      <version><text>2.0</text></version><prodid><text>-//Example//Planner//EN</text></prodid>
      </properties><components><vtodo><properties>
      <uid><text>a@example.com</text></uid><dtstamp><date-time>2026-01-01T00:00:00Z</date-time></dtstamp>
      </properties></vtodo></components></vcalendar></icalendar>
      </booking>

undeclared-entity:
  severity: error
  finds: In the DTD of 2002, a `uri`, `altrep` or `dir` that names no NDATA entity.
  why: These attributes hold the name of an entity, not a URI.
  help: declare <!ENTITY name SYSTEM "uri" NDATA format> in the DOCTYPE, and write that name here
  reference: draft-ietf-calsch-many-xcal-02 2.5
  example:
    frame: file
    bad: |
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <url uri="https://example.com/plan.pdf"/>
      </vtodo></vcalendar></iCalendar>
    good: |
      <!DOCTYPE iCalendar [
      <!NOTATION PDF SYSTEM "application/pdf">
      <!ENTITY plan SYSTEM "https://example.com/plan.pdf" NDATA PDF>
      ]>
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <url uri="plan"/>
      </vtodo></vcalendar></iCalendar>

undeclared-notation:
  severity: error
  finds: In the DTD of 2002, an entity whose format has no NOTATION.
  why: Validating parsers refuse the document.
  help: declare <!NOTATION name SYSTEM "what it is"> in the DOCTYPE
  reference: draft-ietf-calsch-many-xcal-02 2.5
  example:
    frame: file
    bad: |
      <!DOCTYPE iCalendar [
      <!ENTITY plan SYSTEM "https://example.com/plan.pdf" NDATA PDF>
      ]>
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <url uri="plan"/>
      </vtodo></vcalendar></iCalendar>
    good: |
      <!DOCTYPE iCalendar [
      <!NOTATION PDF SYSTEM "application/pdf">
      <!ENTITY plan SYSTEM "https://example.com/plan.pdf" NDATA PDF>
      ]>
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <url uri="plan"/>
      </vtodo></vcalendar></iCalendar>

undeclared-extension:
  severity: error
  finds: In the DTD of 2002, an `x-` element or attribute that the internal subset does not declare.
  why: Validating parsers refuse the document.
  help: declare it in the DOCTYPE
  reference: draft-ietf-calsch-many-xcal-02 2.8
  example:
    frame: file
    bad: |
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <x-room>4</x-room>
      </vtodo></vcalendar></iCalendar>
    good: |
      <!DOCTYPE iCalendar [
      <!ELEMENT x-room (#PCDATA)>
      ]>
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <x-room>4</x-room>
      </vtodo></vcalendar></iCalendar>

text-in-place-of-elements:
  severity: error
  finds: In the DTD of 2002, text in `<geo>` or `<categories>`, which hold elements. Reported once for each, with a count.
  why: Validating parsers refuse the document, and other readers find no value.
  help: write <lat> and <lon>, or an <item> for each category
  reference: draft-ietf-calsch-many-xcal-02 4
  example:
    frame: file
    bad: |
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <geo>48.1;11.5</geo>
      </vtodo></vcalendar></iCalendar>
    good: |
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <geo><lat>48.1</lat><lon>11.5</lon></geo>
      </vtodo></vcalendar></iCalendar>

foreign-namespace:
  severity: error
  finds: In the DTD of 2002, another namespace in an `iCalendar` document.
  why: The draft forbids it.
  help: remove it, and use declared x- elements instead
  reference: draft-ietf-calsch-many-xcal-02 2.8
  example:
    frame: file
    bad: |
      <iCalendar xmlns:p="https://example.com/ns"><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <summary>Plan</summary>
      </vtodo></vcalendar></iCalendar>
    good: |
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <summary>Plan</summary>
      </vtodo></vcalendar></iCalendar>

wrong-public-identifier:
  severity: warning
  finds: In the DTD of 2002, a DOCTYPE that names the DTD without the draft's public identifier. The draft demands it, but its own examples misspell it or leave it out.
  why: A parser that finds the DTD by that identifier does not find it.
  help: write PUBLIC "-//IETF//DTD XCAL//iCalendar XML//EN"
  reference: draft-ietf-calsch-many-xcal-02 2.2
  example:
    frame: file
    bad: |
      <!DOCTYPE iCalendar SYSTEM "xcal.dtd">
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <summary>Plan</summary>
      </vtodo></vcalendar></iCalendar>
    good: |
      <!DOCTYPE iCalendar PUBLIC "-//IETF//DTD XCAL//iCalendar XML//EN" "xcal.dtd">
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <summary>Plan</summary>
      </vtodo></vcalendar></iCalendar>

markup-in-cdata:
  severity: error
  finds: In the drafts of 2002 and 2005, tags inside a CDATA section.
  why: A value is plain text, so the tags are shown as they are, or run by a careless reader.
  help: write plain text, and refer to a formatted version with `altrep`
  reference: draft-ietf-calsch-many-xcal-02 2.9
  example:
    frame: file
    bad: |
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <description><![CDATA[Bring <b>two</b> pens]]></description>
      </vtodo></vcalendar></iCalendar>
    good: |
      <iCalendar><vcalendar version="2.0" prodid="-//Example//Planner//EN"><vtodo>
      <uid>a@example.com</uid><dtstamp>20260101T000000Z</dtstamp>
      <description><![CDATA[Bring two pens]]></description>
      </vtodo></vcalendar></iCalendar>
