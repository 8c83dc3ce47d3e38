<icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar><properties>
<prodid><text>-//Example//Centre//EN</text></prodid><version><text>2.0</text></version>
</properties><components>
<vevent><properties><uid><text>talk-1@example.com</text></uid><summary><text>Talk 1</text></summary>
<dtstart><date-time>20260101T100000Z</date-time></dtstart><location><text>Hall</text></location>
<description><text>All are welcome</text></description></properties></vevent>
<vevent><properties><uid><text>talk-2@example.com</text></uid><summary><text>Talk 2</text></summary>
<dtstart><date-time>20260102T100000Z</date-time></dtstart><location><text>Hall</text></location>
<description><text>All are welcome</text></description></properties></vevent>
<vevent><properties><uid><text>talk-3@example.com</text></uid><summary><text>Talk 3</text></summary>
<dtstart><date-time>20260103T100000Z</date-time></dtstart><location><text>Hall</text></location>
<description><text>All are welcome</text></description></properties></vevent>
<vevent><properties><uid><text>talk-4@example.com</text></uid><summary><text>Talk 4</text></summary>
<dtstart><date-time>20260104T100000Z</date-time></dtstart><location><text>Hall</text></location>
<description><text>All are welcome</text></description></properties></vevent>
<vevent><properties><uid><text>talk-5@example.com</text></uid><summary><text>Talk 5</text></summary>
<dtstart><date-time>20260105T100000Z</date-time></dtstart><location><text>Hall</text></location>
<description><text>All are welcome</text></description></properties></vevent>
<vevent><properties><uid><text>talk-6@example.com</text></uid><summary><text>Talk 6</text></summary>
<dtstart><date-time>20260106T100000Z</date-time></dtstart><location><text>Hall</text></location>
<description><text>All are welcome</text></description></properties></vevent>
<vevent><properties><uid><text>talk-7@example.com</text></uid><summary><text>Talk 7</text></summary>
<dtstart><date-time>20260107T100000Z</date-time></dtstart><location><text>Hall</text></location>
<description><text>All are welcome</text></description></properties></vevent>
</components></vcalendar></icalendar>
