version: 1
profiles: [subscription]
rules: [house.yaml]
severity:
  unknown-property: error
  long-line: off
ignore: [floating-time]
deny-warnings: true
supported-rscale: [GREGORIAN, HEBREW]
include: ['feeds/*.xml']
exclude: ['*.draft.ics']
overrides:
  - files: [feeds/archive.ics]
    profiles: [strict]
    severity: {line-ending: info}
    ignore: [house-category]
waivers:
  - rule: end-not-after-start
    uid: picnic@example.com
    reason: Subscribers already have it this way.
