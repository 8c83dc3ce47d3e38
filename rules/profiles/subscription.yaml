version: 1
about: For a live feed that must work in every client. Warns of serving that is legal, but known to break some.

severity:
  feed-moved: warning
  feed-without-tls: warning
  large-feed: warning
  no-cache-validator: warning
  several-calendars: warning
  unrequested-compression: warning
  url-without-extension: warning
