version: 1
about: What is legal or tolerated, but reported to break Microsoft Outlook. It rests on public reports, not on measurement.

severity:
  zone-after-use: warning
  irregular-zone: warning
  unsupported-recurrence: warning
  property-after-component: error

constraints:
  - in: [VEVENT]
    when: {RRULE: absent}
    forbid: [RDATE]
    rule: unsupported-recurrence
    message: Outlook is reported not to take RDATE without an RRULE
  - in: [VEVENT]
    property: RRULE
    not-pattern: '(?i)(.*;)?BYDAY=[^;]*[0-9][^;]*,[^;]*[0-9].*'
    rule: unsupported-recurrence
    message: Outlook is reported to hold only one numbered weekday in a rule
  # With BYSETPOS or BYDAY, the list only says where to pick one day from, as in "the 30th, or else the last".
  - in: [VEVENT]
    property: RRULE
    unless: {value: {matches: '(?i)(.*;)?(BYSETPOS|BYDAY)=.*'}}
    not-pattern: '(?i)(.*;)?BYMONTHDAY=[^;]*,.*'
    rule: unsupported-recurrence
    message: Outlook is reported to hold only one day of the month in a rule
  - in: [VEVENT]
    property: RRULE
    not-pattern: '(?i)(.*;)?BYSETPOS=[^;]*,.*'
    rule: unsupported-recurrence
    message: Outlook is reported to hold only one numbered day in a rule
