version: 1
about: What is legal or tolerated, but reported to break Google Calendar.

severity:
  lower-case-name: warning
  many-exdates: warning
  override-sequence-behind: warning
  large-feed: warning
  counter-uid: warning
  unescaped-delimiter: error
  split-character: error
