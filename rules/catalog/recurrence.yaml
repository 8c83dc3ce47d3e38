invalid-rule-part:
  severity: error
  finds: A value in a recurrence rule that is malformed or out of range, by the limits of the rule's calendar.
  why: Clients drop the rule and show one occurrence, or refuse the calendar.
  help: correct the value
  reference: RFC 5545 3.3.10
  fix: Safe for white space, backslashes, quotes, brackets and leading zeros. Unsafe for a misspelt word, a wrong separator, a range of weekdays, or the escapes of a URL or HTML.
  example:
    bad: RRULE:FREQ=WEEKLY;BYDAY=MO,TUE
    good: RRULE:FREQ=WEEKLY;BYDAY=MO,TU

unknown-rule-part:
  severity: error
  finds: A part that recurrence rules do not have. Unlike RFC 2445, RFC 5545 admits no `X-` parts.
  why: Some clients ignore the part and others the whole rule.
  help: say it with the parts that rules have, such as UNTIL, COUNT, INTERVAL or BYDAY, or remove it
  reference: RFC 5545 3.3.10
  fix: Unsafe. It corrects a misspelt name or a wrong separator, removes TZID and `X-` parts, and takes a property such as DTSTART out of the rule.
  example:
    bad: RRULE:FREQ=WEEKLY;INTERVALL=2
    good: RRULE:FREQ=WEEKLY;INTERVAL=2

empty-rule-part:
  severity: error
  finds: A stray `;` or `,` in a recurrence rule, or a part without a value.
  why: Strict parsers drop the rule or throw.
  help: remove it
  reference: RFC 5545 3.3.10
  fix: Safe.
  example:
    bad: RRULE:FREQ=DAILY;COUNT=9;
    good: RRULE:FREQ=DAILY;COUNT=9

repeated-rule-part:
  severity: error
  finds: A part that appears twice in one recurrence rule.
  why: Clients keep the first, keep the last or refuse the rule.
  help: give the part once; a BYxxx part takes a list, as in BYDAY=MO,WE
  reference: RFC 5545 3.3.10
  fix: Safe, if both have the same value.
  example:
    bad: RRULE:FREQ=WEEKLY;BYDAY=MO;BYDAY=WE
    good: RRULE:FREQ=WEEKLY;BYDAY=MO,WE

conflicting-rule-part:
  severity: error
  finds: >-
    A part that the rest of its rule does not allow: BYWEEKNO, BYYEARDAY, BYMONTHDAY or a numbered weekday at
    the wrong frequency, BYSETPOS alone, or SKIP without RSCALE.
  why: The combination has no defined meaning, so clients differ.
  help: remove the part, or change the rule to suit it
  reference: RFC 5545 3.3.10
  fix: Unsafe, for SKIP. It adds RSCALE=GREGORIAN, which not every client knows.
  example:
    bad: RRULE:FREQ=WEEKLY;BYDAY=1MO
    good: RRULE:FREQ=MONTHLY;BYDAY=1MO

missing-freq:
  severity: error
  finds: A recurrence rule without FREQ, or an empty one.
  why: Nothing says how often the event repeats.
  help: start the rule with a frequency, such as FREQ=WEEKLY, or remove the property
  reference: RFC 5545 3.3.10
  fix: Safe for an empty rule, which is removed.
  example:
    bad: RRULE:COUNT=3
    good: RRULE:FREQ=DAILY;COUNT=3

freq-not-first:
  severity: warning
  finds: A recurrence rule in which a part other than RSCALE comes before FREQ.
  why: Readers written for RFC 2445 expect FREQ first.
  help: move FREQ to the front
  reference: RFC 5545 3.3.10
  fix: Safe.
  example:
    bad: RRULE:COUNT=3;FREQ=DAILY
    good: RRULE:FREQ=DAILY;COUNT=3

count-with-until:
  severity: error
  finds: A recurrence rule with both COUNT and UNTIL.
  why: Servers refuse it, and clients disagree on which one ends the series.
  help: keep one of them
  reference: RFC 5545 3.3.10
  fix: Safe, if both end the series at the same instance.
  example:
    bad: RRULE:FREQ=DAILY;COUNT=3;UNTIL=20260107T100000Z
    good: RRULE:FREQ=DAILY;COUNT=3

unknown-rscale:
  severity: warning
  finds: An RSCALE that is neither a calendar of CLDR nor an `X-` name.
  why: A client that does not know the calendar drops the event or shows it once.
  help: name a CLDR calendar, such as GREGORIAN, CHINESE, HEBREW or ISLAMIC-CIVIL
  reference: RFC 7529 5
  fix: Unsafe, for a misspelt name.
  example:
    bad: RRULE:RSCALE=HEBRW;FREQ=YEARLY
    good: RRULE:RSCALE=HEBREW;FREQ=YEARLY

deprecated-rscale:
  severity: warning
  finds: An RSCALE name that CLDR has deprecated.
  why: Clients need not keep old names.
  help: write ISLAMIC-CIVIL
  reference: RFC 7529 5
  fix: Safe.
  example:
    bad: RRULE:RSCALE=ISLAMICC;FREQ=YEARLY
    good: RRULE:RSCALE=ISLAMIC-CIVIL;FREQ=YEARLY

draft-skip:
  severity: error
  finds: SKIP=YES, from a draft of RFC 7529. The profile `rscale-draft` follows that draft.
  why: Clients that follow the RFC refuse the rule.
  help: write SKIP=OMIT
  reference: RFC 7529 4
  fix: Safe.
  example:
    bad: RRULE:RSCALE=GREGORIAN;FREQ=YEARLY;SKIP=YES
    good: RRULE:RSCALE=GREGORIAN;FREQ=YEARLY;SKIP=OMIT

unsupported-rscale:
  severity: error
  finds: A rule in a calendar that the server does not list in the document given to `--supported-rscale`.
  why: The server refuses to store the event.
  help: use a calendar that the server supports, or list the dates in RDATE
  reference: RFC 7529 10
  example:
    frame: text
    bad: RRULE:RSCALE=COPTIC;FREQ=YEARLY
    good: RRULE:RSCALE=GREGORIAN;FREQ=YEARLY

rscale-not-expandable:
  severity: info
  finds: A rule in a calendar whose dates cannot be calculated, which is ISLAMIC, ISLAMIC-RGSA or an `X-` name.
  why: Its instances are not checked, and clients may not agree on them.
  help: use a calendar with fixed arithmetic, or list the dates in RDATE
  reference: RFC 7529 5
  example:
    bad: RRULE:RSCALE=ISLAMIC;FREQ=YEARLY
    good: RRULE:RSCALE=ISLAMIC-UMALQURA;FREQ=YEARLY

until-form:
  severity: error
  finds: >-
    An UNTIL whose form does not suit DTSTART. A date needs a date, a floating time a floating time, and any
    other start, like every rule of a time zone, a time in UTC.
  why: A strict reader refuses the calendar, and the others disagree on the last instance.
  help: give UNTIL the form that DTSTART asks for
  reference: RFC 5545 3.3.10
  fix: >-
    Unsafe, as it can change the last instance. A date or a midnight becomes the end of that day in the zone of
    DTSTART. There is none if two last instances are equally likely. Safe in a time zone's rule whose last change is plain.
  example:
    bad: RRULE:FREQ=DAILY;UNTIL=20260110
    good: RRULE:FREQ=DAILY;UNTIL=20260110T235959Z

until-drops-last-day:
  severity: info
  finds: >-
    An UNTIL that names the day of an instance but comes before it: midnight, a local time with a Z, or an hour
    early as with the offset of the other season. It is reported once for a file.
  why: UNTIL is a moment, not a day, so the series is one instance shorter than it looks.
  help: move UNTIL to the end of that day, in the zone of DTSTART
  reference: RFC 5545 3.3.10
  example:
    bad: RRULE:FREQ=WEEKLY;UNTIL=20260126T000000Z
    good: RRULE:FREQ=WEEKLY;UNTIL=20260126T235959Z

overlapping-instances:
  severity: warning
  finds: A repeating event of more than a day whose first instance reaches the last, or is still on when the third starts.
  why: DTEND and DURATION are those of one instance. Given those of the series, clients show a pile of long events.
  help: give the end or length of one instance, and end the series with UNTIL or COUNT
  reference: RFC 5545 3.8.5.3
  example:
    bad: |
      DTEND:20260316T110000Z
      RRULE:FREQ=WEEKLY;UNTIL=20260316T110000Z
    good: |
      DTEND:20260105T110000Z
      RRULE:FREQ=WEEKLY;UNTIL=20260316T110000Z

zero-date:
  severity: warning
  finds: >-
    An event, task or journal entry that does not repeat, and starts where a program's count of time does:
    at the start of 1970 on some clock or the date that this gives, or at midnight on 0001-01-01, 1601-01-01, 1753-01-01, 1899-12-30 or
    1900-01-01. It is reported once for a file.
  why: The generator had no date and printed zero, so subscribers never see the entry.
  help: give the real date, or leave the entry out until it has one
  reference: ""
  example:
    bad: DTSTART:19700101T000000Z
    good: DTSTART:20260105T100000Z

very-long-event:
  severity: info
  finds: An event that does not repeat and lasts a year or more, or ten years if it is all-day. It is reported once for a file.
  why: It shows on every day in between. The usual cause is a mistyped year.
  help: check the years of the start and the end, or the units of DURATION
  reference: ""
  example:
    bad: DTEND:20620105T110000Z
    good: DTEND:20260105T110000Z

time-part-on-date:
  severity: error
  finds: BYHOUR, BYMINUTE or BYSECOND in the rule of an all-day series.
  why: Readers must ignore the part, but some repeat the event within the day.
  help: remove the part, or give DTSTART a time of day
  reference: RFC 5545 3.3.10
  fix: Safe, unless the rule has BYSETPOS.
  example:
    bad: |
      DTSTART;VALUE=DATE:20260105
      RRULE:FREQ=DAILY;BYHOUR=9
    good: |
      DTSTART;VALUE=DATE:20260105
      RRULE:FREQ=DAILY

sub-daily-rule-on-date:
  severity: warning
  finds: An all-day series that repeats by the hour, minute or second.
  why: Its instances cannot be written as dates, so clients show copies or drop the rule.
  help: write FREQ=DAILY with any INTERVAL in days, or give DTSTART a time of day
  reference: RFC 5545 3.3.10
  example:
    bad: |
      DTSTART;VALUE=DATE:20260105
      RRULE:FREQ=HOURLY
    good: |
      DTSTART;VALUE=DATE:20260105
      RRULE:FREQ=DAILY

zero-count:
  severity: warning
  finds: COUNT=0.
  why: Clients read it as never, once or for ever, and some servers refuse it.
  help: leave COUNT out for an endless series, or the rule for a single event
  reference: RFC 5545 3.3.10
  example:
    bad: RRULE:FREQ=YEARLY;COUNT=0
    good: RRULE:FREQ=YEARLY

until-before-start:
  severity: warning
  finds: A rule that ends before DTSTART.
  why: Clients show the event once or not at all, and some servers refuse it.
  help: move UNTIL to the last instance; remove it if the series has no end, or the rule if there is no series
  reference: RFC 5545 3.3.10
  example:
    bad: RRULE:FREQ=DAILY;UNTIL=20251231T100000Z
    good: RRULE:FREQ=DAILY;UNTIL=20261231T100000Z

rule-never-occurs:
  severity: warning
  finds: A rule that gives no instance at all.
  why: Clients show the event once or not at all, and some search until they time out.
  help: correct the parts that contradict one another, or remove the rule
  reference: RFC 5545 3.3.10
  fix: Unsafe, for a yearly rule that lacks only the BYMONTH of its start.
  example:
    bad: RRULE:FREQ=YEARLY;BYMONTH=2;BYMONTHDAY=30
    good: RRULE:FREQ=YEARLY;BYMONTH=1;BYMONTHDAY=5

start-off-rule:
  severity: warning
  finds: A DTSTART that its rule does not give. Time zones are exempt, as they often start on a round date.
  why: >-
    The set of instances is undefined: some clients show an extra first one, and COUNT is off by one. The
    usual cause is a weekday worked out in another time zone.
  help: move DTSTART to the first instance, or change the rule to include it
  reference: RFC 5545 3.8.5.3
  fix: Unsafe, for a yearly rule that lacks only the BYMONTH of its start.
  example:
    bad: RRULE:FREQ=WEEKLY;BYDAY=TU
    good: RRULE:FREQ=WEEKLY;BYDAY=MO

skipped-dates:
  severity: warning
  finds: A monthly or yearly rule on a day that some months or years lack, such as the 31st, with no SKIP to say so.
  why: Those instances are left out, although some clients move them instead.
  help: name a day that every month has, or say with RSCALE and SKIP what becomes of the others
  reference: RFC 5545 3.3.10
  example:
    bad: |
      DTSTART:20260131T100000Z
      RRULE:FREQ=MONTHLY
    good: |
      DTSTART:20260131T100000Z
      RRULE:FREQ=MONTHLY;BYMONTHDAY=-1

instance-in-gap:
  severity: warning
  finds: A daily or longer rule that gives a local time which the clocks skip, within 12 years of its start.
  why: The RFC moves that instance forward, but clients also drop it or move it back.
  help: choose a time outside the change of clocks; add an EXDATE only if that instance is not to take place
  reference: RFC 5545 3.3.10
  example:
    bad: |
      DTSTART;TZID=Europe/Berlin:20260105T023000
      RRULE:FREQ=DAILY
    good: |
      DTSTART;TZID=Europe/Berlin:20260105T033000
      RRULE:FREQ=DAILY

ambiguous-rule:
  severity: info
  finds: A yearly rule with BYMONTHDAY but no month, or with BYWEEKNO but no day.
  why: The RFC takes what is missing from DTSTART, but widely used libraries take every month or every day.
  help: add BYMONTH or BYDAY
  reference: RFC 5545 3.3.10
  example:
    bad: RRULE:FREQ=YEARLY;BYMONTHDAY=5
    good: RRULE:FREQ=YEARLY;BYMONTH=1;BYMONTHDAY=5

unmatched-exdate:
  severity: warning
  finds: An EXDATE that is not an instance of its series.
  why: It removes nothing, so the occurrence that was meant to be deleted is still shown.
  help: remove it, unless it is a slip for an instance that is not to take place; then give the exact start of that one
  reference: RFC 5545 3.8.5.1
  example:
    bad: |
      RRULE:FREQ=WEEKLY
      EXDATE:20260112T090000Z
    good: |
      RRULE:FREQ=WEEKLY
      EXDATE:20260112T100000Z

exdate-form-differs:
  severity: warning
  finds: An EXDATE that is a date, or is floating, when DTSTART is not, or the other way round.
  why: The instance is excluded in one client and shown in another.
  help: give it the form and parameters of DTSTART
  reference: RFC 5545 3.8.5.1
  fix: Unsafe, if each item stands for exactly one instance.
  example:
    bad: |
      RRULE:FREQ=WEEKLY
      EXDATE;VALUE=DATE:20260112
    good: |
      RRULE:FREQ=WEEKLY
      EXDATE:20260112T100000Z

rdate-form-differs:
  severity: info
  finds: An RDATE that is a date, or is floating, when DTSTART is not, or the other way round.
  why: Clients must guess the time of the added instance.
  help: give it the form and parameters of DTSTART
  reference: RFC 5545 3.8.5.2
  example:
    bad: RDATE;VALUE=DATE:20260112
    good: RDATE:20260112T100000Z

repeated-exdate:
  severity: info
  finds: An instance that is excluded more than once.
  why: A generator that appends on every save grows the event until servers refuse it.
  help: remove the repeat
  reference: RFC 5545 3.8.5.1
  fix: Safe.
  example:
    bad: |
      RRULE:FREQ=WEEKLY
      EXDATE:20260112T100000Z,20260112T100000Z
    good: |
      RRULE:FREQ=WEEKLY
      EXDATE:20260112T100000Z

all-instances-excluded:
  severity: warning
  finds: A series whose EXDATEs remove every instance.
  why: Nobody sees the event, and some servers refuse a series without instances.
  help: remove the component, or mark it STATUS:CANCELLED
  reference: RFC 5545 3.8.5.1
  example:
    bad: |
      RRULE:FREQ=WEEKLY;COUNT=2
      EXDATE:20260105T100000Z,20260112T100000Z
    good: |
      RRULE:FREQ=WEEKLY;COUNT=3
      EXDATE:20260105T100000Z,20260112T100000Z

unmatched-override:
  severity: warning
  finds: A RECURRENCE-ID that is not an instance of its series.
  why: The override replaces nothing, so it shows beside the original or not at all.
  help: give the original start of the instance, not its new one
  reference: RFC 5545 3.8.4.4
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T140000Z
      DTSTART:20260112T140000Z
      END:VEVENT
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT

override-form-differs:
  severity: error
  finds: A RECURRENCE-ID that is a date, or is floating, when the DTSTART of its series is not, or the other way round.
  why: Clients fail to match it, and show the instance twice.
  help: give it the form and parameters of the DTSTART of its series
  reference: RFC 5545 3.8.4.4
  fix: Unsafe, if it stands for exactly one instance.
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID;VALUE=DATE:20260112
      DTSTART:20260112T140000Z
      END:VEVENT
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT

duplicate-override:
  severity: error
  finds: Two components with the same UID whose RECURRENCE-IDs name the same instant.
  why: Clients show both or keep either, and servers refuse the upload.
  help: keep one of them
  reference: RFC 5545 3.8.4.4
  fix: Safe, if the two are identical.
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T160000Z
      END:VEVENT
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT

excluded-override:
  severity: warning
  finds: An instance that an EXDATE removes and an override, other than a cancellation, replaces.
  why: Some clients show it and others do not.
  help: remove the EXDATE to move the instance, or the override to delete it
  reference: RFC 5545 3.8.5.1
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      EXDATE:20260112T100000Z
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT

override-with-rule:
  severity: warning
  finds: An RRULE in a component that overrides a single instance.
  why: Some clients start a second series from it, and some imports abort.
  help: remove the rule if one instance is meant; for a series of its own, give it a new UID and no RECURRENCE-ID
  reference: RFC 5545 3.8.4.4
  fix: Unsafe.
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT

override-without-master:
  severity: info
  finds: Overrides whose series is not in the calendar, outside scheduling messages.
  why: It is legal, as for a guest of one instance, but some servers and clients fail on it.
  help: add the series, or drop RECURRENCE-ID and give each instance its own UID
  reference: RFC 4791 4.1
  example:
    frame: calendar
    bad: |
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT
    good: |
      BEGIN:VEVENT
      {ID}
      DTSTART:20260105T100000Z
      RRULE:FREQ=WEEKLY
      END:VEVENT
      BEGIN:VEVENT
      {ID}
      RECURRENCE-ID:20260112T100000Z
      DTSTART:20260112T140000Z
      END:VEVENT

recurrence-not-verified:
  severity: info
  finds: A question about a series that calint gave up on, because the work allowed for it ran out.
  why: The series may have faults that are not reported, and clients will find it as costly.
  help: simplify the rule; UNTIL is cheaper than a large COUNT
  reference: ""
  example:
    bad: |
      RRULE:FREQ=SECONDLY;BYSECOND=0,30;COUNT=2000000000
      EXDATE:25000101T100000Z
    good: |
      RRULE:FREQ=SECONDLY;BYSECOND=0,30
      EXDATE:25000101T100000Z
