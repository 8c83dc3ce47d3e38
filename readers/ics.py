"""The pieces from which probes and generated calendars are written."""

from collections.abc import Iterable
from typing import NamedTuple

HEAD = ["BEGIN:VCALENDAR", "VERSION:2.0", "PRODID:-//calint//readers//EN"]
STAMP = "DTSTAMP:20260101T000000Z"


class Change(NamedTuple):
    """A yearly change of the clocks."""

    first: str
    rule: str


class Zone(NamedTuple):
    standard: str
    daylight: str | None = None
    changes: tuple[Change, ...] = ()


def european(hour: int) -> tuple[Change, Change]:
    spring = Change(f"19810329T0{hour}0000", "BYMONTH=3;BYDAY=-1SU")
    return spring, Change(f"19961027T0{hour + 1}0000", "BYMONTH=10;BYDAY=-1SU")


AMERICAN = (Change("20070311T020000", "BYMONTH=3;BYDAY=2SU"), Change("20071104T020000", "BYMONTH=11;BYDAY=1SU"))
AUSTRALIAN = (Change("20081005T020000", "BYMONTH=10;BYDAY=1SU"), Change("20080406T030000", "BYMONTH=4;BYDAY=1SU"))
ZONES = {
    "Europe/Berlin": Zone("+0100", "+0200", european(2)),
    "Europe/London": Zone("+0000", "+0100", european(1)),
    "America/New_York": Zone("-0500", "-0400", AMERICAN),
    "America/Chicago": Zone("-0600", "-0500", AMERICAN),
    "America/Los_Angeles": Zone("-0800", "-0700", AMERICAN),
    "Australia/Sydney": Zone("+1000", "+1100", AUSTRALIAN),
    "Asia/Tokyo": Zone("+0900"),
    "Asia/Kolkata": Zone("+0530"),
}


def component(name: str, lines: Iterable[str]) -> list[str]:
    return [f"BEGIN:{name}", *lines, f"END:{name}"]


def observance(kind: str, start: str, before: str, after: str, *more: str) -> list[str]:
    return component(kind, [f"DTSTART:{start}", *more, f"TZOFFSETFROM:{before}", f"TZOFFSETTO:{after}"])


def observances(name: str) -> list[str]:
    standard, daylight, changes = ZONES[name]
    if not daylight:
        return observance("STANDARD", "19700101T000000", standard, standard)
    spring, autumn = changes
    return [
        *observance("DAYLIGHT", spring.first, standard, daylight, f"RRULE:FREQ=YEARLY;{spring.rule}"),
        *observance("STANDARD", autumn.first, daylight, standard, f"RRULE:FREQ=YEARLY;{autumn.rule}"),
    ]


def timezone(name: str, tzid: str | None = None) -> list[str]:
    return component("VTIMEZONE", [f"TZID:{tzid or name}", *observances(name)])


def fold(line: str) -> str:
    folded, width = "", 0
    for character in line:
        size = len(character.encode(errors="surrogateescape"))
        if width + size > 75:
            folded, width = folded + "\r\n ", 1
        folded, width = folded + character, width + size
    return folded


def encode(lines: Iterable[str], ending: str = "\r\n") -> bytes:
    return "".join(line + ending for line in lines).encode(errors="surrogateescape")
