changed-uid:
  severity: warning
  finds: With `--previous`, a new UID on an event whose summary and start belonged to a UID that is now gone.
  why: Subscribers get a duplicate, or lose the alarms and notes that they added.
  help: derive the UID from something that lasts, such as a database key, and not from the clock or chance
  reference: RFC 5545 3.8.4.7
  example:
    frame: text
    bad: |
      previous: UID:5f1c@example.com
      now:      UID:93ab@example.com
    good: |
      previous: UID:5f1c@example.com
      now:      UID:5f1c@example.com

sequence-not-raised:
  severity: warning
  finds: >-
    With `--previous`, a change of start, end, rule, listed dates or cancellation under the same SEQUENCE.
    METHOD:CANCEL counts as a cancellation.
    Another spelling of the same times is no change.
  why: Clients that compare SEQUENCE keep the old time, or show both.
  help: raise SEQUENCE whenever the schedule changes
  reference: RFC 5546 2.1.4
  example:
    frame: text
    bad: |
      previous: DTSTART:20260105T100000Z  SEQUENCE:0
      now:      DTSTART:20260105T140000Z  SEQUENCE:0
    good: |
      previous: DTSTART:20260105T100000Z  SEQUENCE:0
      now:      DTSTART:20260105T140000Z  SEQUENCE:1

sequence-decreased:
  severity: warning
  finds: With `--previous`, a SEQUENCE that is lower than before.
  why: Clients take the event for an old copy, and ignore this change and the next ones.
  help: never lower or reset SEQUENCE
  reference: RFC 5545 3.8.7.4
  example:
    frame: text
    bad: |
      previous: SEQUENCE:3
      now:      SEQUENCE:0
    good: |
      previous: SEQUENCE:3
      now:      SEQUENCE:3

stale-last-modified:
  severity: warning
  finds: With `--previous`, a changed schedule, summary, location, description or status under the same LAST-MODIFIED.
  why: Consumers that go by the stamp keep the old data.
  help: set LAST-MODIFIED to the time of the change
  reference: RFC 5545 3.8.7.3
  example:
    frame: text
    bad: |
      previous: LOCATION:Room 4  LAST-MODIFIED:20260101T080000Z
      now:      LOCATION:Room 9  LAST-MODIFIED:20260101T080000Z
    good: |
      previous: LOCATION:Room 4  LAST-MODIFIED:20260101T080000Z
      now:      LOCATION:Room 9  LAST-MODIFIED:20260103T091500Z

most-events-lost:
  severity: warning
  finds: With `--previous`, a feed that has fewer than half as many UIDs as before.
  why: Subscribers' clients delete what is gone, and the usual cause is an export that failed part way.
  help: check the export; if the events were meant to go, allow this rule for this run
  reference: ""
  example:
    frame: text
    bad: |
      previous: 240 events
      now:      3 events
    good: |
      previous: 240 events
      now:      236 events
