not-a-calendar:
  severity: error
  finds: A file that holds something else, such as nothing, an HTML page or a vCard.
  why: A sign-in page or a failed export was saved or served in the calendar's place.
  help: check what wrote or served this file
  reference: RFC 5545 3.4
  example:
    frame: file
    bad: <!DOCTYPE html><html><body>Sign in</body></html>
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

vcalendar-1:
  severity: error
  finds: A calendar in vCalendar 1.0. Nothing else is reported in it.
  why: It looks like iCalendar, but its rules, alarms and encodings differ, and most clients refuse it.
  help: export it as iCalendar 2.0; if it is that already, write VERSION:2.0
  reference: RFC 5545 3.7.4
  example:
    frame: file
    bad: |
      BEGIN:VCALENDAR
      VERSION:1.0
      {EVENT}
      END:VCALENDAR
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

wrong-encoding:
  severity: error
  finds: A calendar that is not UTF-8, or XML that is not in the encoding that it declares.
  why: Clients cut the text at the first accent, garble it, or refuse the file.
  help: save the file as UTF-8
  reference: RFC 5545 3.1.4
  fix: >-
    Safe for UTF-16, and for a code page that `--encoding` names. Unsafe for one that the text makes likely, or in a file that
    also has UTF-8, which is kept. None for a weak guess or a damaged character.
  example:
    bad: LOCATION:Caf{0xE9}
    good: LOCATION:Café

byte-order-mark:
  severity: warning
  finds: A byte-order mark before iCalendar or jCal.
  why: Some readers refuse the file, and show a first line that looks right.
  help: save the file as UTF-8 without a byte-order mark
  reference: RFC 5545 3.4
  fix: Safe.
  example:
    frame: file
    bad: |
      {0xEF}{0xBB}{0xBF}{HEAD}
      {EVENT}
      END:VCALENDAR
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

split-character:
  severity: warning
  finds: A fold between the bytes of one character.
  why: Readers that decode before they unfold show replacement characters.
  help: fold between characters, not between bytes
  reference: RFC 5545 3.1
  fix: Safe.
  example:
    bad: |
      LOCATION:Caf{0xC3}
       {0xA9}
    good: |
      LOCATION:Caf
       é

line-ending:
  severity: warning
  finds: Lines that end in LF, CR or CR CR LF.
  why: Strict readers refuse the file, and some take CR CR LF for a blank line after every line.
  help: end lines in CRLF; in a Git repository, add `*.ics -text` to .gitattributes so that they stay so
  reference: RFC 5545 3.1
  fix: Safe.
  example:
    bad: LOCATION:Hall{0x0A}CLASS:PUBLIC
    good: |
      LOCATION:Hall
      CLASS:PUBLIC

missing-final-line-ending:
  severity: warning
  finds: No line ending after the last END:VCALENDAR.
  why: Every content line ends in CRLF. A program that reads only whole lines would not see the calendar end.
  help: end the last line in CRLF
  reference: RFC 5545 3.4
  fix: Safe.
  example:
    frame: file
    bad: |
      {HEAD}
      {EVENT}
      END:VCALENDAR{EOF}
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

text-outside-calendar:
  severity: error
  finds: Text before BEGIN:VCALENDAR or after END:VCALENDAR.
  why: It is usually a notice or page output from the script that serves the feed, and most clients then refuse all of it.
  help: make the generator write nothing but the calendar
  reference: RFC 5545 3.4
  fix: 'Unsafe, for text before the calendar: it is removed.'
  example:
    frame: file
    bad: |
      Notice: undefined index in feed.php
      {HEAD}
      {EVENT}
      END:VCALENDAR
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

missing-calendar:
  severity: error
  finds: A component or property that is not inside a VCALENDAR.
  why: Clients refuse the file, or ignore what is outside.
  help: put it between BEGIN:VCALENDAR and END:VCALENDAR
  reference: RFC 5545 3.4
  example:
    frame: file
    bad: '{EVENT}'
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR

cut-off-file:
  severity: error
  finds: A file that ends inside a component.
  why: Events may have been lost, so no fix completes the file.
  help: generate or download the file again
  reference: RFC 5545 3.4
  example:
    frame: file
    bad: |
      {HEAD}
      BEGIN:VEVENT
      {ID}
    good: |
      {HEAD}
      {EVENT}
      END:VCALENDAR
