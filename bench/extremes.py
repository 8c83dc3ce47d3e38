#!/usr/bin/env python3
"""Run calint on extreme inputs under a cap of 2 GiB and 5 s, and print what each cost.

Arguments narrow the run to the inputs whose names contain one of them.
"""

import sys
from collections.abc import Callable
from datetime import datetime, timedelta

from measure import WORK, Command, dist_binary, run

HALF_MILLION = 500_000
# Half a million diagnostics are allowed, and one takes up to 600 bytes of JSON.
MOST_OUTPUT = 300_000_000
COMMANDS = {
    "check": "check --isolated",
    "json": "check --isolated --output-format json",
    "fix": "check --isolated --diff --unsafe-fixes",
    "compare": "check --isolated --previous extreme",
    "convert": "convert --to jcal",
    "to xcal": "convert --to xcal",
    "to ics": "convert --to ics",
    "expand": "expand --isolated",
    "report": "check --isolated --output-format html",
    "page": "expand --isolated --output-format html",
    "window": "expand --isolated --output-format json --from 2026-06-01 --to 2026-06-30",
    "sarif": "check --isolated --output-format sarif",
    "junit": "check --isolated --output-format junit",
    "github": "check --isolated --output-format github",
    "gitlab": "check --isolated --output-format gitlab",
    "count": "check --isolated --statistics",
    "record": "check --isolated --write-baseline baseline.json",
    "strict": "check --isolated --profile strict,caldav,portable",
}
RULE_COMMANDS = {"check": "check --isolated plain.ics --rules", "schema": "schema --isolated --rules"}
TIME_COMMANDS = {"time": "check --isolated --output-format json --rules time.yaml"}
TIME_RULES = """version: 1
constraints:
  - {in: VEVENT, no-overlap: [LOCATION, RESOURCES], length: {max: P1D}}
  - {in: VEVENT, instances: {hours: ['08:00', '18:00'], zone: Europe/Berlin, to: 9000-01-01, max-count: 1000000000}}
  - {property: '*', max-length: 1000000, when: {CATEGORIES: [Talk]}}
"""
BOOKED = "DURATION:PT1H\nLOCATION:Hall\n"
NAMES = 9000
JCAL = '["vcalendar",[],[{}]]'
JCAL_IN_CASABLANCA = '["vevent",[["dtstart",{"tzid":"Africa/Casablanca"},"date-time","1970-01-05T10:00:00"]],[]]'
REFUSALS = ("limit", "not converted", "no calendar")
MAIL = "From a@example.com\nFrom: a@example.com\nContent-Type: text/calendar\n\n{}\n"
LONG_TZID = "TZID=" + "z" * HALF_MILLION
DEFAULTS = "".join(f' a{n} CDATA "v"' for n in range(100_000))
SHORT_SERIES = "RRULE:FREQ=DAILY;COUNT=4\n"
SLOW_SEARCH = "RRULE:FREQ=SECONDLY;BYSECOND=0,2,4;COUNT=2000000000\nEXDATE:20900105T100000Z\n"
XCAL = '<icalendar xmlns="urn:ietf:params:xml:ns:icalendar-2.0"><vcalendar>{}</vcalendar></icalendar>'


def calendar(body: str) -> str:
    return f"BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//Example//Extremes//EN\n{body}END:VCALENDAR\n".replace("\n", "\r\n")


def event(lines: str, uid: object = "a", start: str = ":20260105T100000Z") -> str:
    return f"BEGIN:VEVENT\nUID:event-{uid}@example.com\nDTSTAMP:20260101T000000Z\nDTSTART{start}\n{lines}END:VEVENT\n"


def alone(lines: str) -> str:
    return calendar(event(lines))


def each(count: int, make: Callable[[int], str]) -> str:
    return "".join(map(make, range(count)))


def later(hours: int) -> str:
    return f"{datetime(2026, 1, 5, 10) + timedelta(hours=hours):%Y%m%dT%H%M%S}Z"


def zone(number: int, rule: str = "FREQ=YEARLY;BYMONTH=3;BYDAY=-1SU") -> str:
    observance = f"DTSTART:16010325T020000\nRRULE:{rule}\nTZOFFSETFROM:+0100\nTZOFFSETTO:+0100\n"
    definition = f"BEGIN:VTIMEZONE\nTZID:Zone {number}\nBEGIN:STANDARD\n{observance}END:STANDARD\nEND:VTIMEZONE\n"
    return definition + event("RRULE:FREQ=DAILY\n", number, f";TZID=Zone {number}:90260105T100000")


def with_entities(declarations: str, text: str) -> str:
    return f"<!DOCTYPE icalendar [{declarations}]>" + XCAL.format(
        f"<properties><prodid><text>{text}</text></prodid></properties>"
    )


def overrides(rule: str) -> str:
    return calendar(event(f"RRULE:{rule}\n") + each(100_000, lambda n: event(f"RECURRENCE-ID:{later(n)}\n")))


def listed(stem: str) -> str:
    return f"[{', '.join(f'{stem}{n}' for n in range(NAMES))}]"


def constraints(count: int, make: Callable[[int], str]) -> str:
    properties = each(NAMES, lambda n: f"  X-P{n}: {{types: [TEXT]}}\n")
    return f"version: 1\nproperties:\n{properties}constraints:\n" + each(count, lambda n: f"- {{{make(n)}}}\n")


INPUTS: dict[str, Callable[[], str]] = {
    "nested X- components": lambda: calendar("BEGIN:X-A\n" * HALF_MILLION + "END:X-A\n" * HALF_MILLION),
    "nested events": lambda: calendar("BEGIN:VEVENT\n" * HALF_MILLION + "END:VEVENT\n" * HALF_MILLION),
    "nested alarms": lambda: alone("BEGIN:VALARM\n" * HALF_MILLION + "END:VALARM\n" * HALF_MILLION),
    "nested calendars": lambda: calendar("BEGIN:VCALENDAR\n" * HALF_MILLION),
    "nested elements": lambda: XCAL.format("<a>" * HALF_MILLION + "</a>" * HALF_MILLION),
    "nested elements in XML:": lambda: alone('XML:<a xmlns="x:y">' + "<a>" * HALF_MILLION + "\n"),
    "nested arrays": lambda: '["vcalendar",' + "[" * HALF_MILLION + "]" * HALF_MILLION + "]",
    "nested mail": lambda: "From: a@example.com\nContent-Type: message/rfc822\n\n" * HALF_MILLION,
    "50 MB line": lambda: alone(f"DESCRIPTION:{'a' * 50_000_000}\n"),
    "50 MB line of commas": lambda: alone(f"DESCRIPTION:{',' * 50_000_000}\n"),
    "50 MB line of categories": lambda: alone(f"CATEGORIES:{'a,' * 25_000_000}a\n"),
    "50 MB line of dates": lambda: alone(f"RRULE:FREQ=DAILY\nEXDATE:{'20260106T100000Z,' * 3_000_000}x\n"),
    "50 MB line of rule parts": lambda: alone(f"RRULE:FREQ=DAILY{';BYDAY=MO' * 5_500_000}\n"),
    "50 MB parameter": lambda: alone(f"COMMENT;X-A={'a,' * 25_000_000}:a\n"),
    "50 MB of quotes": lambda: alone("COMMENT;X-A=a" + '"' * 50_000_000 + ":a\n"),
    "50 MB of blank lines": lambda: alone("\n" * 25_000_000),
    "50 MB of folds": lambda: alone("COMMENT:a\n" + " \n" * 16_000_000),
    "50 MB of short lines": lambda: alone("X-A:\n" * 8_000_000),
    "50 MB of a legacy code page": lambda: alone("COMMENT:" + "\udce9" * 50_000_000 + "\n"),
    "50 MB of XML text": lambda: with_entities("", "a," * 25_000_000),
    "half a million parameters": lambda: alone(f"COMMENT{each(HALF_MILLION, lambda n: f';X-P{n}=a')}:a\n"),
    "half a million attributes": lambda: XCAL.format("<properties" + each(HALF_MILLION, lambda n: f' a{n}=""') + "/>"),
    "300,000 summaries": lambda: alone("SUMMARY:a\n" * 300_000),
    "300,000 attendees": lambda: alone(each(300_000, lambda n: f"ATTENDEE;ROLE=CHAIR:mailto:{n}@example.com\n")),
    "300,000 rules": lambda: alone("RRULE:FREQ=DAILY\n" * 300_000),
    "300,000 names": lambda: calendar(each(300_000, lambda n: f"NAME;LANGUAGE=x-{n}:a\n") + event("")),
    "300,000 unknown names": lambda: alone(each(300_000, lambda n: f"DESCRIPT{n}:a\n")),
    "a 4 MB UID with 500 faults": lambda: calendar(event("COMMENT:a,b\nFOO:x\nGEO:x\nbad\n" * 125, "u" * 4_000_000)),
    "entities that open elements": lambda: with_entities('<!ENTITY o "<t>">', "&o;" * HALF_MILLION),
    "300,000 entity declarations": lambda: with_entities('<!ENTITY a "x">' * 300_000, "&a;" * 300_000),
    "5,000 mails with a long search": lambda: each(5000, lambda n: MAIL.format(calendar(event(SLOW_SEARCH, n)))),
    "100,000 calendars": lambda: alone("") * 100_000,
    "100,000 events with one UID": lambda: calendar(event("") * 100_000),
    "100,000 overrides": lambda: overrides("FREQ=HOURLY"),
    "100,000 overrides that miss": lambda: overrides("FREQ=MONTHLY;BYDAY=MO,TU;BYSETPOS=1;COUNT=90000"),
    "100,000 rules that never occur": lambda: calendar(
        each(100_000, lambda n: event("RRULE:FREQ=SECONDLY;BYMONTH=2;BYMONTHDAY=30\n", n))
    ),
    "EXDATEs on a SECONDLY rule": lambda: alone(
        "RRULE:FREQ=SECONDLY;BYDAY=MO,WE;COUNT=2000000000\n" + each(20_000, lambda n: f"EXDATE:{later(n * 999)}\n")
    ),
    "10,000 time zones": lambda: calendar(each(10_000, zone)),
    "10,000 restless time zones": lambda: calendar(each(10_000, lambda n: zone(n, "FREQ=SECONDLY"))),
    "50,000 undefined time zones": lambda: calendar(
        each(5000, zone) + each(50_000, lambda n: event("", f"u{n}", f";TZID=Zone x{n}:20260105T100000"))
    ),
    "a URL that ends in spaces": lambda: alone(f"URL:http://a/{'a' * HALF_MILLION}{' ' * HALF_MILLION}\n"),
    "a rule of stray words": lambda: alone(f"RRULE:{'a;' * HALF_MILLION}\n"),
    "a long TZID and many EXDATEs": lambda: calendar(
        event("RRULE:FREQ=DAILY\n" + "EXDATE;VALUE=DATE:20260106\n" * 50_000, start=f";{LONG_TZID}:20260105T100000")
    ),
    "a long TZID on leap seconds": lambda: alone(f"RDATE;{LONG_TZID}:{'20260106T100060,' * 50_000}x\n"),
    "a long TZID on busy times": lambda: calendar(
        f"BEGIN:VFREEBUSY\nFREEBUSY;{LONG_TZID}:{','.join(['20260106T100000/PT1H'] * 50_000)}\nEND:VFREEBUSY\n"
    ),
    "900 encodings": lambda: alone(f"X-A{';ENCODING=QUOTED-PRINTABLE' * 900}:{'=41' * HALF_MILLION}\n"),
    "50 MB of commas in 500 events": lambda: calendar(each(500, lambda n: event(f"COMMENT:{',' * 99_000}\n", n))),
    "3 million blank lines": lambda: calendar(each(100_000, lambda n: event("X-A:1\n\n" * 30, n))),
    "50,000 mails with a series": lambda: each(50_000, lambda n: MAIL.format(calendar(event(SHORT_SERIES, n)))),
    "a million exponents": lambda: '["vcalendar",[["x-a",{},"float"' + ",1e400" * 1_000_000 + "]],[]]",
    "100,000 attribute defaults": lambda: (
        f"<!DOCTYPE iCalendar [<!ATTLIST {'e' * HALF_MILLION}{DEFAULTS}><!ATTLIST categories{DEFAULTS}>]><iCalendar>"
        f"<vcalendar><vevent><categories>{'<item>a</item>' * 100_000}</categories></vevent></vcalendar></iCalendar>"
    ),
    "a long prefix in scope": lambda: XCAL.format(
        f'<properties xmlns:a="u:a" xmlns:{"p" * HALF_MILLION}="u:b">{"<a:b/>" * 200_000}</properties>'
    ),
    "jCal without a space": lambda: JCAL.format(",".join(['["vevent",[],[]]'] * 50_000)),
    "a deep indentation": lambda: JCAL.format("\n" + " " * 2_000_000 + JCAL_IN_CASABLANCA),
    "a long first line": lambda: f"X-A:{'a' * 10_000_000}\r\n" + calendar("BEGIN:VEVENT\nEND:VEVENT\n" * 50_000),
    "200,000 empty time zones": lambda: calendar("BEGIN:VTIMEZONE\nTZID:Africa/Casablanca\nEND:VTIMEZONE\n" * 200_000),
    "100,000 calendars without zone": lambda: calendar(event("", start=";TZID=Asia/Gaza:19700105T100000")) * 100_000,
    "8,000 misspelt zones": lambda: alone(each(100, lambda n: f"RDATE;TZID=America/Q{n:07}:20260105T100000\n")) * 80,
    "nested entities": lambda: with_entities(
        '<!ENTITY e0 "aaaaaaaaaa">' + each(9, lambda n: f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">'), "&e9;"
    ),
    "flat entities": lambda: with_entities(f'<!ENTITY e "{"a" * 100_000}">', "&e;" * 100_000),
}

RULE_FILES: dict[str, Callable[[], str]] = {
    "rules: 4,000 conditions": lambda: constraints(
        4000, lambda n: f"when: {{X-P{n}: present}}, require: X-P{n + 4000}"
    ),
    "rules: 9,000 requirements": lambda: constraints(NAMES, lambda n: f"require: X-P{n}"),
    "rules: long lists of names": lambda: constraints(20, lambda n: f"property: {listed('X-P')}, not-values: [a{n}]"),
    "rules: 9,000 alternatives": lambda: constraints(1, lambda _: f"exclusive: {listed('X-P')}"),
    "rules: 9,000 methods": lambda: constraints(1, lambda _: f"when: {{calendar.METHOD: {listed('M')}}}, require: URL"),
    "rules: 9,000 nested components": lambda: (
        f"version: 1\ncomponents:\n  X-C{NAMES}: {{}}\n  VEVENT: {{components: [X-C0]}}\n"
        + each(NAMES, lambda n: f"  X-C{n}: {{components: [X-C{n + 1}]}}\n")
    ),
}

TIME_INPUTS: dict[str, Callable[[], str]] = {
    "time: 100,000 events at once": lambda: calendar(each(100_000, lambda n: event(BOOKED, n))),
    "time: every second": lambda: alone(f"{BOOKED}RRULE:FREQ=SECONDLY\n"),
    "time: 20,000 endless series": lambda: calendar(each(20_000, lambda n: event(f"{BOOKED}RRULE:FREQ=DAILY\n", n))),
    "time: series and far events": lambda: calendar(
        each(5000, lambda n: event(f"{BOOKED}RRULE:FREQ=YEARLY\n", n))
        + each(50_000, lambda n: event(BOOKED, f"far{n}", f":{later(n * 1200)}"))
    ),
    "time: 100,000 resources, hourly": lambda: alone(
        f"{BOOKED}RRULE:FREQ=HOURLY;COUNT=100000\n" + each(100_000, lambda n: f"RESOURCES:r{n}\n")
    ),
    "time: 20,000 later stretches": lambda: calendar(
        event(f"{BOOKED}RRULE:FREQ=HOURLY\n")
        + each(20_000, lambda n: event(f"{BOOKED}RECURRENCE-ID;RANGE=THISANDFUTURE:{later(n * 9)}\n"))
    ),
    "time: 200,000 categories": lambda: alone(each(200_000, lambda n: f"CATEGORIES:c{n}\n")),
    "time: 20,000 calendars": lambda: alone(f"{BOOKED}RRULE:FREQ=MINUTELY\n") * 20_000,
}


def holds(name: str, job: str, command: Command) -> bool:
    cost = run(["prlimit", f"--as={2 << 30}", "timeout", "5", *command])
    is_refused = cost.status == 2 and any(cause in cost.complaint for cause in REFUSALS)
    is_fine = (cost.status in (0, 1) or is_refused) and cost.output_bytes <= MOST_OUTPUT
    print(
        f"{'ok' if is_fine else 'FAILED':6} {name:32} {job:7} exit {cost.status:3} {cost.seconds:5.2f} s "
        f"{cost.peak_bytes / 1e6:5.0f} MB, {cost.output_bytes:>9} bytes out  {cost.complaint[-70:]!r}",
        flush=True,
    )
    return is_fine


def main(wanted: list[str]) -> int:
    calint, path, failures = dist_binary(), WORK / "extreme", 0
    (WORK / "plain.ics").write_bytes(alone("").encode())
    (WORK / "time.yaml").write_text(TIME_RULES)
    for inputs, commands in ((INPUTS, COMMANDS), (RULE_FILES, RULE_COMMANDS), (TIME_INPUTS, TIME_COMMANDS)):
        for name, make in inputs.items():
            if wanted and not any(word in name for word in wanted):
                continue
            path.write_bytes(make().encode(errors="surrogateescape"))
            for job, arguments in commands.items():
                failures += not holds(name, job, [calint, *arguments.split(), path.name])
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
