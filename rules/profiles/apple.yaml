version: 1
about: What is legal or tolerated, but reported to break Apple Calendar. It rests on public reports, not on measurement.

severity:
  lower-case-name: warning
  unescaped-delimiter: error
