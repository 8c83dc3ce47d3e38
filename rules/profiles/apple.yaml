version: 1
about: What is legal or tolerated, but reported to break Apple Calendar.

severity:
  lower-case-name: warning
  unescaped-delimiter: error
