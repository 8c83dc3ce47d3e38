version: 1
about: What is legal or tolerated, but reported to break Google Calendar. It rests on public reports, not on measurement.

severity:
  lower-case-name: warning
  many-exdates: warning
  override-sequence-behind: warning
  large-file: warning
  # The same fault, for live feeds only.
  large-feed: off
  counter-uid: warning
  unescaped-delimiter: error
  split-character: error
