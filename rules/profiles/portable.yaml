version: 1
about: Warns of whatever is legal, but is refused or misread by a measured reader.

# Shows every form that harms a reader, and makes warnings of the other infos that harm one.
options: [portable]

severity:
  across-clock-change: warning
  lower-case-keyword: warning
  unportable-exdate: warning
  unportable-override: warning
  unportable-property: warning
  unportable-rdate: warning
  unportable-rule: warning
  unportable-time: warning
  unportable-zone: warning
  viewer-clock-change: info
