blank-line:
  severity: warning
  finds: Empty lines.
  why: Some readers give up at the first one.
  help: remove the blank lines
  reference: RFC 5545 3.1
  fix: Safe.
  example:
    bad: |
      LOCATION:Hall

      CLASS:PUBLIC
    good: |
      LOCATION:Hall
      CLASS:PUBLIC

empty-continuation:
  severity: warning
  finds: A continuation line with nothing after its leading white space.
  why: It is legal, but some readers take it for a blank line.
  help: remove the line
  reference: RFC 5545 3.1
  fix: Safe.
  example:
    bad: |
      LOCATION:Hall
      {0x20}
      CLASS:PUBLIC
    good: |
      LOCATION:Hall
      CLASS:PUBLIC

indented-line:
  severity: error
  finds: Content lines that start with white space.
  why: White space at a line's start joins it to the line before. It usually comes from an indented template.
  help: remove the indentation
  reference: RFC 5545 3.1
  fix: Safe.
  example:
    frame: file
    bad: |
      {0x20}{HEAD}
      {EVENT}
      END:VCALENDAR
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

long-line:
  severity: warning
  finds: Lines of more than 75 octets.
  why: Mail systems may break them in the wrong place, and a strict reader may refuse them.
  help: 'fold it: break the line, and start the next with a space'
  reference: RFC 5545 3.1
  fix: Safe.
  example:
    bad: DESCRIPTION:This line runs on for a good while and ends well past the limit of octets
    good: |
      DESCRIPTION:This line runs on for a good while and ends well past the limi
       t of octets

control-character:
  severity: error
  finds: A control character other than the tab.
  why: One of them can stop a whole CalDAV sync, as XML cannot carry it.
  help: remove it
  reference: RFC 5545 3.1
  fix: 'Unsafe: the character is removed, or becomes a space if it breaks a line.'
  example:
    bad: LOCATION:Room{0x0B}4
    good: LOCATION:Room 4

malformed-line:
  severity: error
  finds: A line that does not have the form `NAME;PARAMETER=value:value`, or two lines that have run together.
  why: Strict readers drop the whole feed. The usual cause is a raw line break in text.
  help: write it as NAME:value
  reference: RFC 5545 3.1
  fix: 'Safe for a line break lost after an END line. Otherwise unsafe: the line is broken, gets its delimiters or its name RRULE, or is joined to the line before it.'
  example:
    bad: |
      DESCRIPTION:Bring a laptop
      and a charger
    good: DESCRIPTION:Bring a laptop\nand a charger

lost-line-break:
  severity: warning
  finds: >-
    A property glued to the end of a text or a link, where that is legal. A label with a space after its colon, or
    one that the component has as a property, is taken for prose. The search covers a file's first MiB, and all of
    it once a line is found damaged.
  why: Readers show the property as text, and the event lacks it.
  help: start a new line before the property
  reference: RFC 5545 3.1
  fix: Unsafe.
  example:
    bad: SUMMARY:ReviewDTEND:20260105T110000Z
    good: |
      SUMMARY:Review
      DTEND:20260105T110000Z

label-read-as-property:
  severity: warning
  finds: >-
    A line such as `Status: Cancelled` or `Location: Hall` right after a DESCRIPTION. It is most likely a line of that
    text, after a line break that was not written as `\n`. No fix changes the line.
  why: Names are read in any letter case, so the text is cut short, and the event gets a property that nobody meant.
  help: if it is text, join it to the line before it with \n; if it is a property, remove the space after the colon
  reference: RFC 5545 3.1
  example:
    bad: |
      DESCRIPTION:Bring shoes
      Location: second floor
    good: 'DESCRIPTION:Bring shoes\nLocation: second floor'

parameter-in-value:
  severity: warning
  finds: A legal line in which a parameter has slipped into the value or into another parameter.
  why: Readers show the parameter as text, or take half a name for the start of the address.
  help: write each parameter as ;NAME=value before the colon
  reference: RFC 5545 3.2
  fix: Unsafe.
  example:
    bad: LOCATION:LANGUAGE=en:Main hall
    good: LOCATION;LANGUAGE=en:Main hall

trailing-space:
  severity: error
  finds: Spaces or tabs at the end of most lines, from the first or second on.
  why: They are part of each value, so readers know no component, date or status.
  help: remove the white space from the end of each line
  reference: RFC 5545 3.1
  fix: Safe.
  example:
    frame: file
    bad: |
      BEGIN:VCALENDAR{0x20}
      VERSION:2.0{0x20}
      PRODID:-//Example//Rules//EN{0x20}
      END:VCALENDAR{0x20}
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

unbuilt-template:
  severity: error
  finds: >-
    The source of a site generator or a script: a file with front matter, or with a tag such as `{{ … }}`, `{% … %}`,
    `<% … %>` or `${…}` where no calendar can have one. Nothing else is reported in it and no fix changes it, even
    if this rule is off. A text that mentions a tag makes no template, nor does a tag in a few of many events.
  why: Subscribers get the file that is built from it, and only that can be judged. A fix would break the tags.
  help: check the built file, and exclude this one; if this is the built file, the generator did not process it
  reference: ''
  example:
    bad: 'DTSTART:{{ talk.start }}'
    good: 'SUMMARY:A talk on {{ mustache }} tags'

invalid-name:
  severity: error
  finds: A name with other characters than letters, digits and `-`.
  why: Servers refuse the calendar.
  help: use only letters, digits and `-`
  reference: RFC 5545 3.1
  fix: 'Safe if dropping white space gives a known name. Otherwise unsafe: `_` becomes `-`.'
  example:
    bad: X-ROOM_ID:4
    good: X-ROOM-ID:4

malformed-parameter:
  severity: error
  finds: A parameter with no value or too many, or whose `;`, `=`, `:` or quotes are swapped or lost.
  why: Readers disagree on where the property's value starts.
  help: write each parameter as ;NAME=value
  reference: RFC 5545 3.2
  fix: 'Safe for a stray `;` and for a `:` in place of the first `;`. Otherwise unsafe: all the delimiters of the line are restored.'
  example:
    bad: LOCATION;LANGUAGE:Hall
    good: LOCATION;LANGUAGE=en:Hall

unquoted-parameter:
  severity: error
  finds: A parameter value with a `,` or `:` and no quotes.
  why: The line is split in the wrong place, which gives a wrong name or address.
  help: put the value in double quotes
  reference: RFC 5545 3.2
  fix: Safe for a comma. Unsafe for a colon, and where a backslash or another kind of quotes is removed.
  example:
    bad: ORGANIZER;CN=Desk, front:mailto:desk@example.com
    good: ORGANIZER;CN="Desk, front":mailto:desk@example.com

quote-in-parameter:
  severity: error
  finds: A double quote inside a parameter value.
  why: Parameters have no backslash escapes, so readers end the value there or refuse the file.
  help: write the quote as ^' (RFC 6868)
  reference: RFC 5545 3.2
  fix: Unsafe.
  example:
    bad: ORGANIZER;CN="Team \"A\"":mailto:a@example.com
    good: ORGANIZER;CN=Team ^'A^':mailto:a@example.com

quoted-tzid:
  severity: warning
  finds: Needless quotes around a TZID parameter. A name with `,`, `;` or `:` needs them, and is let be.
  why: The parameter's grammar has none, so a strict reader may take them as part of the name.
  help: remove the quotes
  reference: RFC 5545 3.2.19
  fix: Safe.
  example:
    bad: DTSTART;TZID="Europe/Berlin":20260105T100000
    good: DTSTART;TZID=Europe/Berlin:20260105T100000

missing-end:
  severity: error
  finds: A component with no END line.
  why: Readers put what follows inside it, or refuse the feed.
  help: add the END line
  reference: RFC 5545 3.6
  fix: Unsafe.
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      {EVENT}
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      END:VEVENT
      {EVENT}

unmatched-end:
  severity: error
  finds: An END line that matches no open component.
  why: Readers refuse the feed, or end the wrong component.
  help: give each BEGIN line one END line with the same name
  reference: RFC 5545 3.6
  fix: 'Unsafe: the line or a misspelt BEGIN line is renamed, or it is removed, or gets its BEGIN line.'
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      END:VTODO
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      END:VEVENT

property-after-component:
  severity: warning
  finds: A property that follows a subcomponent.
  why: Outlook is reported to lose it silently.
  help: move it before the first subcomponent
  reference: RFC 5545 3.6
  fix: Safe.
  example:
    bad: |
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT5M
      END:VALARM
      LOCATION:Hall
    good: |
      LOCATION:Hall
      BEGIN:VALARM
      ACTION:AUDIO
      TRIGGER:-PT5M
      END:VALARM
