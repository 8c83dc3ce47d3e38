#!/usr/bin/env python3
"""seeds.py CALINT DIR: cut corpus/ into calendars of one component, in each format. Small inputs fuzz faster."""

import re
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

CORPUS = Path(__file__).resolve().parent.parent / "corpus"
HEAD = b"BEGIN:VCALENDAR\r\nVERSION:2.0\r\nPRODID:-//A//B//EN\r\n"
MAIL = b"From: a@example.com\r\nContent-Type: text/calendar; method=PUBLISH\r\n\r\n"
COMPONENT = re.compile(rb"^BEGIN:(?!VCALENDAR)(\S+)\r?\n.*?^END:\1\r?\n", re.DOTALL | re.MULTILINE)


def small_calendars() -> Iterator[bytes]:
    for path in sorted(CORPUS.glob("*/*.ics")):
        for component in COMPONENT.finditer(path.read_bytes()):
            yield HEAD + component[0] + b"END:VCALENDAR\r\n"


def converted(calint: str, calendars: list[bytes], to: str) -> list[bytes]:
    command = [calint, "convert", "--to", to, "-"]
    outputs = (subprocess.run(command, input=it, capture_output=True, check=False).stdout for it in calendars)
    return [re.sub(rb"\n *", b"", output) for output in outputs if output]


def whole(suffix: str) -> list[bytes]:
    return [path.read_bytes() for path in sorted(CORPUS.glob(f"*/*.{suffix}"))]


def main(calint: str, folder: Path) -> None:
    ics = list(small_calendars())
    xml, jcal = converted(calint, ics, "xcal"), converted(calint, ics, "jcal")
    seeds = {
        "ics": ics + whole("ics"),
        "xml": xml + whole("xcs"),
        "jcal": jcal + whole("jcal"),
        "mail": [MAIL + calendar for calendar in ics] + whole("eml"),
        "fix": ics + xml + jcal,
        "recurrence": ics[:1],
    }
    for target, inputs in seeds.items():
        (folder / target).mkdir(parents=True, exist_ok=True)
        for number, content in enumerate(inputs):
            (folder / target / f"seed-{number}").write_bytes(content)


if __name__ == "__main__":
    main(sys.argv[1], Path(sys.argv[2]))
