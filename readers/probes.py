"""Reads readers/probes/*.txt, and writes each probe out as a calendar. readers/README.md has the notation."""

import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from pathlib import Path

from ics import HEAD, STAMP, ZONES, component, encode, fold, timezone

FOLDER = Path(__file__).resolve().parent / "probes"
DEFAULTS = ["UID:probe@example.com", STAMP, "SUMMARY:Review", "DTSTART:20260105T100000Z"]
PATTERNS = ("in", "line", "next", "text", "says", "with", "without")
FLAGS = ("named", "unclear", "literal")


@dataclass
class Probe:
    source: str
    # The same calendar after following the advice.
    rewrite: str | None = None


@dataclass
class Form:
    rule: str
    name: str
    about: str
    # The stem of the file that it is in.
    file: str
    patterns: dict[str, str] = field(default_factory=dict)
    flags: set[str] = field(default_factory=set)
    probes: list[Probe] = field(default_factory=list)


def name_of(line: str) -> str:
    return re.split("[;:]", line)[0].upper()


def default_end(lines: list[str]) -> list[str]:
    """An hour after the start, or the day after a date."""
    start = next((line for line in lines if name_of(line) == "DTSTART"), "")
    if match := re.fullmatch(r"(?i)DTSTART(.*:)(\d{8})(T\d{6})?(Z?)", start):
        head, day, time, zone = match.groups()
        with suppress(ValueError):
            end = datetime.fromisoformat(day + (time or "")) + timedelta(hours=1 if time else 24)
            return [f"DTEND{head}{end.year:04}{end:%m%d}{f'T{end:%H%M%S}' if time else ''}{zone}"]
    return ["DURATION:PT1H"] if start else []


def event(lines: list[str], dropped: set[str]) -> list[str]:
    own = next((lines[:at] for at, line in enumerate(lines) if name_of(line) == "BEGIN"), lines)
    named = {name_of(line) for line in own} | dropped
    added = [line for line in DEFAULTS if name_of(line) not in named]
    end = [] if named & {"DTEND", "DURATION"} else default_end(added + own)
    return component("VEVENT", added + own + end + lines[len(own) :])


def calendar(source: str) -> bytes:
    for zone in ZONES:
        source = source.replace(f"@{zone.partition('/')[2]}", f";TZID={zone}")
    items = source.split(" | ")
    dropped = {item[1:] for item in items if item.startswith("-")}
    before, after = ([item[1:] for item in items if item.startswith(mark)] for mark in "^$")
    events: list[list[str]] = [[]]
    for item in (item for item in items if not item.startswith(("-", "^", "$", "s~"))):
        if item == "+":
            events.append([])
        else:
            events[-1].append(item)
    body = [] if "VEVENT" in dropped else [line for lines in events for line in event(lines, dropped)]
    used = [name for name in ZONES if f"TZID={name}" in source and "VTIMEZONE" not in dropped]
    zones = [line for name in used for line in timezone(name)]
    head = [line for line in HEAD if name_of(line) not in dropped]
    text = "\n".join([*head, *before, *zones, *body, *after, "END:VCALENDAR", ""])
    for item in (item for item in items if item.startswith("s~")):
        _, pattern, replacement, _ = item.split("~")
        text, count = re.subn(pattern, replacement, text)
        if not count:
            raise RuntimeError(f"{item} changes nothing in: {source}")
    lines = (line if "{" in line else fold(line) for line in text.split("\n"))
    data = encode(lines).removesuffix(b"\r\n").replace(b"{}", b"")
    return re.sub(rb"\{0x(..)\}", lambda match: bytes([int(match[1], 16)]), data.replace(b"{LF}\r", b""))


def parse(file: Path) -> Iterator[Form]:
    preamble, *blocks = re.split(r"(?m)^== ", file.read_text())
    for block in blocks:
        header, *lines = block.splitlines()
        key, about = header.split(" ", 1)
        rule, name = key.split("/")
        form = Form(rule, name, about, file.stem)
        for line in (line for line in preamble.splitlines() + lines if line and not line.startswith("#")):
            word, _, rest = line.partition(" ")
            if word.startswith("?") and word[1:] in FLAGS:
                form.flags.add(word[1:])
            elif word.startswith("?") and word[1:] in PATTERNS:
                form.patterns[word[1:]] = rest
            elif word.startswith("?"):
                raise RuntimeError(f"{key}: unknown {word}")
            elif word == "=>":
                form.probes[-1].rewrite = rest
            else:
                form.probes.append(Probe(line))
        yield form


def forms() -> list[Form]:
    return [form for file in sorted(FOLDER.glob("*.txt")) for form in parse(file)]
