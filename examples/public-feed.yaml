# calint check --rules examples/public-feed.yaml events.ics
version: 1
about: A feed that anybody may read.
rules:
  leaked-attendee: {severity: error, finds: An attendee in a public feed., help: remove it before publishing}
  leaked-password: {severity: error, finds: A meeting password in a public feed., help: remove it and set a new one}
constraints:
  - {forbid: [ATTENDEE, PARTICIPANT], rule: leaked-attendee, removal: unsafe}
  - {property: CLASS, values: [PUBLIC]}
  - property: '*'
    # `?pwd=…` in a link, `Passcode: …` in a text, and the code at the end of a dial-in number.
    not-pattern: '(?i).*(\b(pwd|pass(word|code)|pin|kenncode|access code)\s*([:=]\s*\S|%3D|\d{4})|,,\*\d+#).*'
    rule: leaked-password
    message: '{name} gives away a password'
