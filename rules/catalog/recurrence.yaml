invalid-rule-part:
  severity: error
  finds: A value in a recurrence rule that is malformed or out of range, by the limits of the rule's calendar.
  why: Clients drop the rule and show one occurrence, or refuse the calendar.
  help: correct the value
  reference: RFC 5545 3.3.10
  fix: Safe for white space, backslashes and leading zeros. Unsafe for a misspelt word.
  example:
    bad: RRULE:FREQ=WEEKLY;BYDAY=MO,TUE
    good: RRULE:FREQ=WEEKLY;BYDAY=MO,TU

unknown-rule-part:
  severity: error
  finds: A part that recurrence rules do not have. Unlike RFC 2445, RFC 5545 admits no `X-` parts.
  why: Some clients ignore the part and others the whole rule.
  help: remove the part
  reference: RFC 5545 3.3.10
  fix: Unsafe. It corrects a misspelt name, and removes TZID and `X-` parts.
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
