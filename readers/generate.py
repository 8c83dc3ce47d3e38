#!/usr/bin/env python3
"""Writes random calendars without errors: mostly what people publish, and some with rarer legal features."""

import argparse
import os
import re
from collections.abc import Callable
from datetime import date, datetime, timedelta
from pathlib import Path
from random import Random
from typing import NamedTuple
from zoneinfo import ZoneInfo

from calint import Calint, has_errors
from ics import HEAD, STAMP, ZONES, component, encode, fold, timezone
from occurrences import Window
from recurrence_rules import common_rule, rare_rule

DATE, FLOATING, IN_UTC = "date", "floating", "UTC"
OTHER_NAMES = {
    "Europe/Berlin": ["W. Europe Standard Time", "/example.org/Europe/Berlin", "Head office", "CET"],
    "Europe/London": ["GMT Standard Time", "GB"],
    "America/New_York": ["Eastern Standard Time", "US/Eastern", "US-Eastern", "Eastern Time", "Customized Time Zone"],
    "America/Chicago": ["Central Standard Time", "US/Central"],
    "America/Los_Angeles": ["Pacific Standard Time", "America/Los Angeles", "PST8PDT"],
    "Australia/Sydney": ["AUS Eastern Standard Time", "Sydney"],
    "Asia/Tokyo": ["Tokyo Standard Time", "Japan", "JST"],
    "Asia/Kolkata": ["India Standard Time", "Asia/Calcutta"],
}
COMMON_LINES = [
    "LOCATION:Town hall\\, room 4",
    "DESCRIPTION:Agenda:\\n1. Minutes\\n2. Café and other business\\, for as long as anybody cares to stay",
    "URL:https://example.com/events?id=7",
    "STATUS:CONFIRMED",
    "TRANSP:OPAQUE",
    "CLASS:PUBLIC",
    "CATEGORIES:Music,Outdoors",
    "CREATED:20251101T090000Z",
    "LAST-MODIFIED:20251201T090000Z",
    'ORGANIZER;CN="Desk, front":mailto:desk@example.com',
    "GEO:48.1;11.5",
    "X-MICROSOFT-CDO-BUSYSTATUS:BUSY",
]
RARE_LINES = [
    "CLASS:X-STAFF",
    "STATUS:tentative",
    "STATUS:CANCELLED",
    "TRANSP:transparent",
    "PRIORITY:+1",
    "location:Hall",
    "COLOR:teal",
    "COMMENT;LANGUAGE=de:Bitte pünktlich",
    "RESOURCES:Projector,Easel",
    "RELATED-TO;RELTYPE=SIBLING:other@example.com",
    "REQUEST-STATUS:2.0;Success",
    'CONTACT;ALTREP="https://example.com/desk":Desk',
    "ATTACH;FMTTYPE=text/plain;ENCODING=BASE64;VALUE=BINARY:QWdlbmRh",
    "ATTENDEE;ROLE=CHAIR;RSVP=TRUE;PARTSTAT=X-WAITING;CN=The ^'Boss^':mailto:a@example.com",
    'ATTENDEE;MEMBER="mailto:x@example.com","mailto:y@example.com":mailto:b@example.com',
    "CONFERENCE;VALUE=URI;FEATURE=AUDIO,VIDEO:https://example.com/call",
    "IMAGE;VALUE=URI;DISPLAY=BADGE:https://example.com/a.png",
    "STYLED-DESCRIPTION;VALUE=TEXT;FMTTYPE=text/html:<b>Agenda</b>",
    "X-DOORS;VALUE=TIME:093000",
    "X-FULL;VALUE=BOOLEAN:TRUE",
    "DESCRIPTION:",
]
ALARM = ["ACTION:DISPLAY", "DESCRIPTION:Soon", "TRIGGER:-PT10M"]
ID = ["UID:part@example.com", STAMP]
RARE_PARTS = [
    component("VALARM", ["ACTION:AUDIO", "TRIGGER;VALUE=DATE-TIME:20260105T094500Z", "REPEAT:2", "DURATION:PT5M"]),
    component("VALARM", ["UID:alarm@example.com", "ACKNOWLEDGED:20260101T000000Z", *ALARM]),
    component("VLOCATION", ["UID:hall@example.com", "NAME:Hall"]),
    component("PARTICIPANT", ["UID:host@example.com", "PARTICIPANT-TYPE:SPEAKER"]),
]
RARE_NEIGHBOURS = [
    component("VTODO", [*ID, "SUMMARY:File report", "DUE;VALUE=DATE:20260109"]),
    component("VJOURNAL", [*ID, "SUMMARY:Minutes", "DTSTART;VALUE=DATE:20260109"]),
    component("VFREEBUSY", [*ID, "FREEBUSY:20260105T100000Z/PT1H"]),
    component("X-NOTE", ["X-TEXT:Kept by the generator"]),
]
HEADERS = ["METHOD:PUBLISH", "CALSCALE:GREGORIAN", "X-WR-CALNAME:Club", "REFRESH-INTERVAL;VALUE=DURATION:P1D"]


class Clock(NamedTuple):
    """How a time is written: DATE, FLOATING, IN_UTC, or the name of a zone."""

    name: str

    def value(self, when: datetime) -> str:
        return f"{when:%Y%m%d}" if self.name == DATE else f"{when:%Y%m%dT%H%M%S}{'Z' * (self.name == IN_UTC)}"

    def line(self, name: str, *times: datetime) -> str:
        parameter = ";VALUE=DATE" if self.name == DATE else f";TZID={self.name}" if self.name in ZONES else ""
        return f"{name}{parameter}:{','.join(map(self.value, times))}"

    def line_in(self, other: str, name: str, when: datetime) -> str:
        """The same instant on another clock, if this one has instants."""
        if self.name in (DATE, FLOATING):
            return self.line(name, when)
        return Clock(other).line(name, when.replace(tzinfo=ZoneInfo(self.name)).astimezone(ZoneInfo(other)))

    def until(self, when: datetime) -> str:
        return self.line_in(IN_UTC, "UNTIL", when).rpartition(":")[2]


class Series(NamedTuple):
    uid: str
    clock: Clock
    length: timedelta


class Generator:
    """Writes one calendar. `rarity` is the chance of the rare choice wherever there is one."""

    def __init__(self, random: Random, calint: Calint, rarity: float) -> None:
        self.random, self.calint, self.rarity = random, calint, rarity
        self.zone = random.choice(list(ZONES))

    def chance(self, share: float) -> bool:
        return self.random.random() < share

    def rare(self, weight: float = 1) -> bool:
        return self.chance(self.rarity * weight)

    def start(self, clock: Clock) -> datetime:
        day = date(2026, 1, 1) + timedelta(self.random.randrange(365))
        hour = self.random.randrange(24) if self.rare(2) else self.random.randint(7, 21)
        if self.rare():
            edges = [(2026, 3, 7), (2026, 3, 28), (2026, 10, 24), (2026, 10, 31), (2026, 1, 31), (2024, 2, 29)]
            day, hour = date(*self.random.choice([*edges, (1965, 6, 1), (2037, 12, 1)])), self.random.randrange(24)
        minute = self.random.choice([0, 0, 15, 30])
        return datetime(day.year, day.month, day.day, *((0, 0) if clock.name == DATE else (hour, minute)))

    def times(self, series: Series, start: datetime) -> list[str]:
        clock, length = series.clock, series.length
        if self.rare():
            ends = [[], [clock.line_in(self.random.choice([IN_UTC, *ZONES]), "DTEND", start + length)]]
            end = self.random.choice([*ends, ["DURATION:P1D"], ["DURATION:P1W"], ["DURATION:+P2D"], ["DURATION:P0D"]])
        elif self.chance(0.15):
            end = [
                f"DURATION:P{length.days}D" if clock.name == DATE else f"DURATION:PT{length.total_seconds() // 60:.0f}M"
            ]
        else:
            end = [clock.line("DTEND", start + length)]
        return [clock.line("DTSTART", start), *end]

    def event(self, series: Series, lines: list[str]) -> list[str]:
        extras = self.random.sample(COMMON_LINES, self.random.randint(0, 4))
        if self.rare():
            extras.append(self.random.choice(RARE_LINES))
        if self.chance(0.15):
            extras += component("VALARM", ALARM)
        if self.rare(0.5):
            extras += self.random.choice(RARE_PARTS)
        return component("VEVENT", [f"UID:{series.uid}", STAMP, "SUMMARY:Review", *lines, *extras])

    def instances(self, clock: Clock, start: datetime, rule: str) -> list[datetime]:
        event = component("VEVENT", [*ID, clock.line("DTSTART", start), f"RRULE:{rule}"])
        window = Window(start.date() - timedelta(1), start.date() + timedelta(5 * 366))
        rows = self.calint.rows(encode([*HEAD, *event, "END:VCALENDAR"]), window, 30)
        return [datetime.fromisoformat(row["start"]).replace(tzinfo=None) for row in rows] or [start]

    def ending(self, clock: Clock, rule: str, instances: list[datetime]) -> str:
        if self.chance(0.4) or re.search("HOURLY|MINUTELY|SECONDLY", rule):
            return f";COUNT={len(instances)}"
        last = instances[-1] if self.chance(0.5) else instances[-1].replace(hour=23, minute=59, second=59)
        return f";UNTIL={clock.until(last)}" if self.chance(0.6) else ""

    def exceptions(self, clock: Clock, times: list[datetime]) -> list[str]:
        if self.rare():
            odd = [[clock.line_in(IN_UTC, "EXDATE", when) for when in times], [Clock(DATE).line("EXDATE", *times)]]
            return self.random.choice(odd)
        return [clock.line("EXDATE", *times)] if self.chance(0.5) else [clock.line("EXDATE", when) for when in times]

    def added_dates(self, clock: Clock, start: datetime) -> str:
        days = sorted(self.random.sample(range(-3, 60), self.random.randint(1, 3)))
        times = [start + timedelta(day) for day in days]
        if clock.name != DATE and self.chance(0.25):
            return clock.line("RDATE;VALUE=PERIOD", times[0]) + "/PT3H"
        return clock.line("RDATE", *times)

    def override(self, series: Series, instance: datetime) -> list[str]:
        clock = series.clock
        identity = clock.line("RECURRENCE-ID", instance)
        start = instance + timedelta(self.random.randint(-1, 2), hours=self.random.randint(0, 2) * (clock.name != DATE))
        if self.rare():
            ranged = clock.line("RECURRENCE-ID;RANGE=THISANDFUTURE", instance)
            identity = self.random.choice([ranged, clock.line_in(IN_UTC, "RECURRENCE-ID", instance)])
        if self.rare(0.5):
            series = Series(series.uid, Clock(self.random.choice([DATE, IN_UTC, *ZONES])), timedelta(1))
        return self.event(series, [identity, *self.times(series, start), *["SEQUENCE:1"] * self.chance(0.5)])

    def recurring(self, series: Series, start: datetime) -> list[list[str]]:
        clock = series.clock
        rule = rare_rule(self.random, start, clock.name != DATE) if self.rare(4) else common_rule(self.random, start)
        instances = self.instances(clock, start, rule)
        if len(instances) > 2 and "BYSETPOS" in rule:
            del instances[0]
        start = instances[0] - timedelta(self.rare(0.5))
        del instances[self.random.randint(3, 30) :]
        lines = [*self.times(series, start), f"RRULE:{rule}{self.ending(clock, rule, instances)}"]
        self.random.shuffle(instances)
        if len(instances) > 3 and self.chance(0.35):
            strays = [start + timedelta(self.random.randint(-3, 40))] * self.rare()
            lines += self.exceptions(
                clock, sorted(strays + [instances.pop() for _ in range(self.random.randint(1, 2))])
            )
        if self.rare():
            lines.append(self.added_dates(clock, start))
        if self.rare(0.3):
            lines.append(self.random.choice(["RRULE:FREQ=YEARLY;COUNT=2", "EXRULE:FREQ=WEEKLY;BYDAY=SA"]))
        moved = instances[: self.random.choice([0, 0, 0, 0, 1, 1, 2])]
        events = [self.event(series, lines), *(self.override(series, instance) for instance in moved)]
        if self.rare():
            return self.random.choice([events[::-1], events[1:] or events])
        return events

    def events(self, uid: str) -> list[list[str]]:
        clock = Clock(FLOATING if self.rare(1.5) else self.random.choice([DATE, IN_UTC, self.zone, self.zone]))
        minutes = self.random.choice([600, 1440, 1500, 4000]) if self.rare() else self.random.choice([30, 60, 90, 120])
        length = timedelta(self.random.choice([1, 1, 1, 3])) if clock.name == DATE else timedelta(minutes=minutes)
        series, start = Series(uid, clock, length), self.start(clock)
        if self.chance(0.5):
            return self.recurring(series, start)
        return [self.event(series, self.times(series, start) + [self.added_dates(clock, start)] * self.rare(0.5))]

    def calendar(self, number: int) -> list[str]:
        groups = [self.events(f"{number}-{index}@example.com") for index in range(self.random.randint(1, 4))]
        body = [line for events in groups for event in events for line in event]
        if self.rare():
            body += self.random.choice(RARE_NEIGHBOURS)
        used = [name for name in ZONES if any(f"TZID={name}" in line for line in body)]
        zones = [line for name in used for line in timezone(name)]
        lines = body + zones if self.rare() else zones + body
        if self.rare(2):
            other = self.random.choice(OTHER_NAMES[self.zone])
            lines = [line.replace(self.zone, other) for line in lines]
        header = self.random.sample(HEADERS, self.random.randint(0, 3))
        if self.rare(2):
            header.append(f"X-WR-TIMEZONE:{self.zone}")
        return [*HEAD, *header, *lines, "END:VCALENDAR"]

    def file(self) -> bytes:
        lines = self.calendar(1) + (self.calendar(2) if self.rare(0.3) else [])
        if self.rare():
            pattern = re.compile(self.random.choice(LOWERED))
            lines = [pattern.sub(lambda match: match[0].lower(), line) for line in lines]
        text = encode(map(fold, lines))
        return self.random.choice(LAYOUTS)(text) if self.rare() else text


LOWERED = [
    "^DTSTART",
    "^SUMMARY",
    "^RRULE",
    "FREQ=[A-Z]+",
    "BYDAY=[^;]+",
    "VALUE=DATE",
    "TZID=",
    "VEVENT",
    "^EXDATE",
    "CN=",
]
LAYOUTS: list[Callable[[bytes], bytes]] = [
    lambda text: text.replace(b"\r\n", b"\n"),
    lambda text: b"\xef\xbb\xbf" + text,
    lambda text: text.removesuffix(b"\r\n"),
    lambda text: text.replace(b"END:VEVENT\r\n", b"END:VEVENT\r\n\r\n"),
    lambda text: text.replace(b"\r\n ", b"\r\n\t"),
]


def generate(seed: int, index: int, calint: Calint, unusual: float) -> bytes:
    random = Random(f"{seed}/{index}")
    rarity = random.choice([0.04, 0.08, 0.15]) if random.random() < unusual else 0.0
    while True:
        calendar = Generator(random, calint, rarity).file()
        if not has_errors(calint.diagnostics(calendar)):
            return calendar


def main() -> None:
    flags = argparse.ArgumentParser(description=__doc__)
    flags.add_argument("--bin", default=os.environ.get("CALINT", "calint"), help="default: $CALINT, or calint")
    flags.add_argument("--seed", type=int, default=1)
    flags.add_argument("--count", type=int, default=200)
    flags.add_argument("--unusual", type=float, default=0.5, help="the share of files that may have rare features")
    flags.add_argument("folder", metavar="DIR", type=Path)
    args = flags.parse_args()
    args.folder.mkdir(parents=True, exist_ok=True)
    for index in range(args.count):
        calendar = generate(args.seed, index, Calint(args.bin), args.unusual)
        (args.folder / f"{args.seed}-{index:04}.ics").write_bytes(calendar)


if __name__ == "__main__":
    main()
