version: 1
about: Makes errors of the MUSTs that readers tolerate.

severity:
  line-ending: error
  byte-order-mark: error
  blank-line: error
  missing-final-line-ending: error
  unescaped-delimiter: error
  alarm-sound-name: error
  quoted-tzid: error
  freq-not-first: error
  property-after-component: error
  attendee-without-organizer: error
  attendee-in-published-feed: error
  available-without-stamp: error
  binary-without-media-type: warning
  host-in-uid: info
