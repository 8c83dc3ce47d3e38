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
    # `?pwd=…` or `/meet/…?p=…` in a link, `Passcode: …` in a text or in HTML, and the code at the end of a
    # dial-in number. A pattern knows only the ways of writing a password that it lists.
    not-pattern: &password '(?i).*(\b(pwd|pass(word|code)|pin|kenncode|access code)(\s|</?\w+>)*([:=]\s*\S|%3D|\d{4})|/meet/\d+\?p=|,,\*\d+(#|%23)).*'
    rule: leaked-password
    message: '{name} gives away a password'
  - {parameter: ALTREP, not-pattern: *password, rule: leaked-password, message: '{name} gives away a password'}
  - {parameter: LABEL, not-pattern: *password, rule: leaked-password, message: '{name} gives away a password'}
