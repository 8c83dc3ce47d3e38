#!/usr/bin/env python3
"""Cuts each calendar on which a reader differs down to the lines that cause it, and prints what is left.

A step is kept if the calendar gets no error and the same reader still has the same effect.
"""

import argparse
import re
from collections.abc import Callable, Iterator
from pathlib import Path

from calint import Calint, has_errors
from compare import calendar_files, compare, describe
from ics import encode, fold
from panel import Member, Panel, Question, parser, run

Lines = list[str]
# No step tries these alone, as it would leave an error.
NEEDED = re.compile(r"(?i)(BEGIN|END|VERSION|PRODID|UID|DTSTAMP|DTSTART|TZID|TZOFFSET\w+)[;:]")


def unfolded(calendar: bytes) -> Lines:
    return re.sub(rb"\r?\n[ \t]", b"", calendar).decode(errors="surrogateescape").splitlines()


def written(lines: Lines) -> bytes:
    return encode(map(fold, lines))


def without_component(lines: Lines, at: int) -> Iterator[Lines]:
    if match := re.fullmatch(r"(?i)BEGIN:(?!STANDARD|DAYLIGHT)(.*)", lines[at]):
        ends = (end for end in range(at, len(lines)) if lines[end].upper() == f"END:{match[1].upper()}")
        yield lines[:at] + lines[next(ends, at) + 1 :]


def without_line(lines: Lines, at: int) -> Iterator[Lines]:
    if not NEEDED.match(lines[at]) and not in_zone(lines, at):
        yield lines[:at] + lines[at + 1 :]


def without_piece(lines: Lines, at: int) -> Iterator[Lines]:
    """Without one parameter, rule part or list item."""
    line = lines[at]
    if not in_zone(lines, at):
        for piece in re.finditer(r";(?!TZID|VALUE)[\w-]+=[^;:]*|,[^,;:]*|(?<=[=:])[^,;:=]*,", line):
            yield [*lines[:at], line[: piece.start()] + line[piece.end() :], *lines[at + 1 :]]


def in_zone(lines: Lines, at: int) -> bool:
    """An observance stays whole, as a cut one is just another fault."""
    marks = (line for line in reversed(lines[:at]) if line.startswith(("BEGIN:", "END:")))
    return next(marks, "") in ("BEGIN:STANDARD", "BEGIN:DAYLIGHT")


def shrink(lines: Lines, still_differs: Callable[[Lines], bool]) -> Lines:
    # Components come again at the end, for the zones that nothing uses any more.
    for step in (without_component, without_line, without_piece, without_component):
        at = len(lines) - 1
        while at > 0:
            smaller = next(filter(still_differs, step(lines, at)), None)
            if not smaller or step is not without_piece:
                at -= 1
            lines = smaller or lines
    return lines


def same_effect(member: Member, effect: str, calint: Calint) -> Callable[[Lines], bool]:
    def still_differs(lines: Lines) -> bool:
        calendar = written(lines)
        if has_errors(calint.diagnostics(calendar)):
            return False
        meant = calint.expand(calendar)
        return effect in member.ask(Question(calendar, meant.window)).effects(meant.occurrences)

    return still_differs


def main(args: argparse.Namespace, panel: Panel) -> bool:
    calint = Calint(args.bin)
    files = calendar_files(args.paths)
    for file, harm in zip(files, compare([file.read_bytes() for file in files], calint, panel), strict=True):
        while harm:
            # The pinned readers come last, and are the quickest.
            name, effects = harm.popitem()
            still_differs = same_effect(panel.members[name], next(iter(effects)), calint)
            lines = unfolded(file.read_bytes())
            if not still_differs(lines):
                print(describe(f"{file}, by its encoding, folds or line endings", {name: effects}), end="\n\n")
                continue
            lines = shrink(lines, still_differs)
            [explained] = compare([written(lines)], calint, panel)
            print(describe(file, explained), *lines, "", sep="\n", flush=True)
            harm = {other: effects for other, effects in harm.items() if other not in explained}
    return True


if __name__ == "__main__":
    flags = parser(__doc__)
    flags.add_argument("paths", metavar="PATH", type=Path, nargs="+", help="a file, or a folder of .ics files")
    run(flags.parse_args(), main)
