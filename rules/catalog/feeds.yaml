wrong-media-type:
  severity: warning
  finds: A live feed that is not served as text/calendar, or as the media type of xCal or jCal.
  why: Some clients refuse to subscribe, and browsers show the text in place of opening a calendar.
  help: set the Content-Type header on the server
  reference: RFC 5545 8.1
  example:
    frame: text
    bad: 'Content-Type: text/plain'
    good: 'Content-Type: text/calendar; charset=utf-8'

wrong-charset:
  severity: warning
  finds: A live feed whose charset is missing, misspelt or not UTF-8.
  why: Google Calendar is reported to garble the text, or to drop events in silence.
  help: end the Content-Type header in `; charset=utf-8`
  reference: RFC 5545 3.1.4
  example:
    frame: text
    bad: 'Content-Type: text/calendar; charset=utf8'
    good: 'Content-Type: text/calendar; charset=utf-8'

feed-moved:
  severity: info
  finds: A feed's URL that redirects for good.
  why: Some clients do not follow redirects, and their subscriptions fail.
  help: publish the final URL
  reference: ''
  example:
    frame: text
    bad: HTTP/1.1 301 Moved Permanently
    good: HTTP/1.1 200 OK

feed-without-tls:
  severity: info
  finds: A webcal URL that answers over http only.
  why: Clients differ on whether webcal stands for http or https, and those that take https fail.
  help: serve the feed over https, and redirect http to it
  reference: ''
  example:
    frame: text
    bad: webcal://example.com/team.ics, served on port 80 only
    good: webcal://example.com/team.ics, served on port 443

unrequested-compression:
  severity: info
  finds: A feed that is compressed for a client that asked for it plain.
  why: Outlook is reported to fail on a subscription to a compressed feed.
  help: compress only when the request's Accept-Encoding allows it
  reference: ''
  example:
    frame: text
    bad: |
      > Accept-Encoding: identity
      < Content-Encoding: gzip
    good: |
      > Accept-Encoding: gzip
      < Content-Encoding: gzip

large-feed:
  severity: info
  finds: A live feed of more than 1 MB.
  why: Google Calendar is reported to lose events in silence beyond about that size, and other services to refuse the feed.
  help: leave out old events, or split the feed
  reference: ''
  example:
    frame: text
    bad: 'Content-Length: 4800000'
    good: 'Content-Length: 480000'

no-cache-validator:
  severity: off
  finds: A live feed with neither ETag nor Last-Modified.
  why: Every subscriber downloads all of it at every refresh.
  help: send an ETag that changes only when the feed does
  reference: ''
  example:
    frame: text
    profile: subscription
    bad: HTTP/1.1 200 OK
    good: |
      HTTP/1.1 200 OK
      ETag: "5f3a"

url-without-extension:
  severity: off
  finds: A feed's URL whose path does not end in .ics.
  why: Some services go by the extension, and refuse the URL or show only busy times.
  help: serve the feed under a path that ends in .ics
  reference: ''
  example:
    frame: text
    profile: subscription
    bad: https://example.com/feed?export=ical
    good: https://example.com/feed.ics
