#!/usr/bin/env python3
"""Compares `calint expand` with the examples of RFC 5545 3.8.5.3 and with python-dateutil.

Usage: .ci/recurrence.py CALINT RFC5545.txt [RULES]    (3000 random rules by default)
Needs python-dateutil, and types-python-dateutil for mypy.

The random rules leave out what docs/recurrence.md lists as read differently by dateutil.
"""

import json
import random
import re
import subprocess
import sys
from collections import defaultdict
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from pathlib import Path

from dateutil.rrule import rrulestr

MONTHS = "January February March April May June July August September October November December"
WEEKDAYS = ["MO", "TU", "WE", "TH", "FR", "SA", "SU"]
# dateutil searches to the year 9999 for a rule that never occurs, so rules start near that.
DAYS_TO_RUN = {
    "YEARLY": 20000,
    "MONTHLY": 9000,
    "WEEKLY": 3000,
    "DAILY": 1500,
    "HOURLY": 400,
    "MINUTELY": 9,
    "SECONDLY": 1,
}


def expand(calint: str, events: list[str], limit: int) -> dict[int, list[str]]:
    """The starts of each event, by its place in the list."""
    body = "".join(f"BEGIN:VEVENT\nUID:{n}\n{lines}\nEND:VEVENT\n" for n, lines in enumerate(events))
    command = [calint, "expand", "-", "--output-format", "json", "--limit", str(limit)]
    text = f"BEGIN:VCALENDAR\n{body}END:VCALENDAR\n"
    # The calendar lacks properties that do not matter here, so the status is 1.
    done = subprocess.run(command, input=text, capture_output=True, text=True, check=False)
    starts: dict[int, list[str]] = defaultdict(list)
    for occurrence in json.loads(done.stdout)["occurrences"]:
        starts[int(occurrence["uid"])].append(occurrence["start"])
    return starts


def stated_starts(result: str) -> Iterator[str]:
    """Patterns for the starts that an example lists, with `...` where it leaves some out."""
    months = MONTHS.split()
    for heading, listing in re.findall(r"\(([^)]*E[DS]T)\)([^(]*)", result):
        year = int(re.findall(r"\d{4}", heading)[0])
        offset = "-04:00" if heading.endswith("EDT") else "-05:00"
        month = 0
        for word in re.findall(r"\.\.\.|[A-Z][a-z]+|\d+:\d+|\d+-\d+|\d+", listing):
            if word == "...":
                yield word
            elif word in months:
                month = months.index(word) + 1
            elif ":" in word:
                name, day = heading.replace(",", "").split()[:2]
                yield f"{date(year, months.index(name) + 1, int(day))}T{word:0>5}:00{offset}"
            elif word[0].isdigit():
                first, _, last = word.partition("-")
                for number in range(int(first), int(last or first) + 1):
                    yield f"{date(year, month, number)}T09:00:00{offset}"
            else:
                break


def check_examples(calint: str, rfc: str) -> int:
    section = rfc[rfc.index("\n3.8.5.3.  Rec") : rfc.index("\n3.8.6.  Alarm")]
    section = re.sub(r"\n(Desruisseaux|\f?RFC 5545 ).*", "", section)
    # Verified erratum 3883.
    section = section.replace("UNTIL=19970902T170000Z", "UNTIL=19970902T210000Z")
    compared = failed = 0
    for example in section.split("DTSTART;")[1:]:
        lines, result = re.sub(r"([;,])\n +(?=BY|\d)", r"\1", example).split("==>")
        start = "\n".join([f"DTSTART;{lines.split()[0]}", *re.findall(r"EXDATE\S+", lines)])
        listing = re.split(r"\n\s*\n {6}[A-Za-z]", result)[0]
        pattern = "".join(".*" if s == "..." else re.escape(s) + " " for s in stated_starts(listing))
        for rule in re.findall(r"RRULE:\S+", lines):
            starts = "".join(f"{s} " for s in expand(calint, [f"{start}\n{rule}"], 200)[0])
            compared += 1
            if not re.fullmatch(pattern, starts):
                failed += 1
                print(f"{rule}\n  RFC    {pattern:.300}\n  calint {starts:.300}")
    print(f"RFC 5545: {compared - failed} of {compared} example rules agree")
    return failed or int(compared == 0)


def random_rule(rng: random.Random, frequency: str) -> str:
    parts = {"FREQ": frequency}

    def maybe(name: str, chance: float, values: list[str]) -> None:
        if rng.random() < chance:
            most = rng.randint(1, 3) if name.startswith("BY") else 1
            parts[name] = ",".join(rng.sample(values, most))

    def numbers(least: int, most: int) -> list[str]:
        return [str(n) for n in range(least, most + 1) if n != 0 or least == 0]

    maybe("WKST", 0.4, WEEKDAYS)
    maybe("BYMONTH", 0.3, numbers(1, 12))
    if frequency == "YEARLY":
        maybe("BYWEEKNO", 0.25, numbers(-51, 51))
    if frequency not in ("DAILY", "WEEKLY", "MONTHLY"):
        maybe("BYYEARDAY", 0.15, numbers(-366, 366))
    if frequency != "WEEKLY" and (frequency != "YEARLY" or "BYMONTH" in parts):
        maybe("BYMONTHDAY", 0.3, numbers(-31, 31))
    if frequency in ("MONTHLY", "YEARLY") and "BYWEEKNO" not in parts:
        most = 52 if frequency == "YEARLY" and "BYMONTH" not in parts else 5
        maybe("BYDAY", 0.3, [n + day for n in numbers(-most, most) for day in WEEKDAYS])
    maybe("BYDAY", 1 if "BYWEEKNO" in parts else 0.35, WEEKDAYS)
    maybe("BYHOUR", 0.25, numbers(0, 23))
    maybe("BYMINUTE", 0.2, numbers(0, 59))
    maybe("BYSECOND", 0.2, numbers(0, 59))
    if "BYWEEKNO" not in parts:
        maybe("INTERVAL", 0.5, numbers(2, 5) * 8 + numbers(6, 40))
        if any(name.startswith("BY") for name in parts):
            maybe("BYSETPOS", 0.25, numbers(-3, 3))
    return ";".join(f"{name}={value}" for name, value in parts.items())


def check_dateutil(calint: str, total: int) -> int:
    rng, count = random.Random(5545), 25
    end = datetime.fromisoformat("9999-12-20")
    events, expected = [], []
    for _ in range(total):
        frequency = rng.choice([*DAYS_TO_RUN, "YEARLY", "YEARLY", "MONTHLY", "WEEKLY"])
        rule = random_rule(rng, frequency)
        last = end if DAYS_TO_RUN[frequency] > 9 else end + timedelta(days=11)
        start = last - timedelta(seconds=int(DAYS_TO_RUN[frequency] * 86400 * rng.uniform(0.5, 1)))
        if frequency == "WEEKLY" and "BYSETPOS" in rule:
            week_start = WEEKDAYS.index([*re.findall(r"WKST=(..)", rule), "MO"][0])
            start -= timedelta(days=(start.weekday() - week_start) % 7)
        times = [start]
        try:
            for time in rrulestr(rule, dtstart=start):
                if time > last or len(times) == count:
                    break
                if time > start:
                    times.append(time)
        except ValueError:
            pass  # dateutil's word for a rule that never occurs, or that runs past 9999
        events.append(f"DTSTART:{start:%Y%m%dT%H%M%S}\nRRULE:{rule};COUNT={count}")
        expected.append(([time.isoformat() for time in times], last.isoformat()))
    starts, failed = expand(calint, events, total * count), 0
    for number, (wanted, bound) in enumerate(expected):
        if (own := [time for time in starts[number] if time <= bound]) != wanted:
            failed += 1
            print(f"{events[number]}\n  dateutil {wanted[:6]}\n  calint   {own[:6]}")
    recurring = sum(len(wanted) > 1 for wanted, _ in expected)
    print(f"dateutil: {total - failed} of {total} random rules agree; {recurring} of them recur")
    return failed


def main() -> int:
    if len(sys.argv) not in (3, 4):
        print(__doc__, file=sys.stderr)
        return 2
    calint, rfc = sys.argv[1], Path(sys.argv[2]).read_text(encoding="utf-8")
    total = int(sys.argv[3]) if len(sys.argv) == 4 else 3000
    return int(check_examples(calint, rfc) + check_dateutil(calint, total) > 0)


if __name__ == "__main__":
    sys.exit(main())
