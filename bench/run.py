#!/usr/bin/env python3
"""Measure calint beside libical and xmllint, and print the table of docs/performance.md.

Needs Debian's libical-dev, libxml2-utils, pkg-config and time, or the same from elsewhere.
CALINT names a binary to measure in place of a fresh build, and CALINT_EARLIER one to compare it with.
"""

import os
import shutil
import statistics
import subprocess
import sys
import time
from datetime import datetime, timedelta
from pathlib import Path

import editor
import genfeed
from measure import ROOT, WORK, Command, dist_binary, run

EVENTS = 100_000
SMALL_FILES = 10_000
# The speeds of two virtual cores drift apart, so these ratios need many.
THREAD_TURNS = 101
TURNS = 21
# libical takes 10 s or more for each, and the ratio swings by a third between them.
LIBICAL_TURNS = 51
UNTIDY_TURNS = 11


def feed(events: int, suffix: str) -> Path:
    path = WORK / f"feed-{events}.{suffix}"
    if not path.exists():
        command: Command = [sys.executable, ROOT / "bench" / "genfeed.py", str(events), suffix]
        path.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    return path


def altered_feed(name: str, old: bytes, new: bytes) -> Path:
    path = WORK / name
    path.write_bytes(feed(EVENTS, "ics").read_bytes().replace(old, new))
    return path


def bookings(events: int, hours_apart: int) -> Path:
    """Events of an hour in 50 rooms, every tenth a weekly series. At no hours apart, all in a room overlap."""

    def event(number: int) -> str:
        is_series = number % 10 == 0
        start = datetime(2026, 1, 5) + timedelta(hours=hours_apart * (number // 50) * (4 * 7 * 24 if is_series else 1))
        rule = "RRULE:FREQ=WEEKLY;COUNT=4\n" if is_series else ""
        return (
            f"BEGIN:VEVENT\nUID:booking-{number}@example.com\nDTSTAMP:20260101T000000Z\nSUMMARY:Booking {number}\n"
            f"DTSTART:{start:%Y%m%dT%H%M%S}Z\nDURATION:PT1H\nLOCATION:Room {number % 50}\n{rule}END:VEVENT\n"
        )

    path = WORK / f"bookings-{events}-{hours_apart}.ics"
    body = "".join(map(event, range(events)))
    text = f"BEGIN:VCALENDAR\nVERSION:2.0\nPRODID:-//Example//Bookings//EN\n{body}END:VCALENDAR\n"
    path.write_text(text, newline="\r\n")
    return path


def small_files() -> Path:
    """One event each, with the two time zones."""
    folder = WORK / "small"
    if not folder.exists():
        folder.mkdir()
        for seed in range(SMALL_FILES):
            calendar = genfeed.ics_component("VCALENDAR", genfeed.CALENDAR, list(genfeed.components(1, seed)))
            (folder / f"{seed}.ics").write_bytes(calendar)
    return folder


def libical() -> Path:
    flags = subprocess.check_output(["pkg-config", "--cflags", "--libs", "libical"], text=True).split()
    subprocess.run(["cc", "-O2", ROOT / "bench" / "libical_check.c", *flags, "-o", WORK / "libical"], check=True)
    return WORK / "libical"


def timings(runs: int, *commands: Command, status: int = 0) -> list[list[float]]:
    """The commands take turns, so that a slow spell of the machine hits them alike."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(runs):
        for command, own in zip(commands, times, strict=True):
            start = time.perf_counter()
            done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
            own.append(time.perf_counter() - start)
            if done.returncode != status:
                raise SystemExit(f"exit status {done.returncode} from {command}")
    return times


def ratio(above: list[float], below: list[float]) -> float:
    """Taken turn by turn, as the machine's speed drifts between turns."""
    return statistics.median(one / other for one, other in zip(above, below, strict=True))


def shown(*times: float) -> str:
    seconds = statistics.median(times)
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def row(work: str, ours: str, theirs: str, ratio: str) -> None:
    print(f"| {work} | {ours} | {theirs} | {ratio} |", flush=True)


def megabytes(path: Path) -> str:
    return f"{path.stat().st_size / 1e6:.0f} MB"


def memory(work: str, command: Command, path: Path) -> None:
    peak = statistics.median(run(command).peak_bytes for _ in range(3))
    row(
        f"Peak memory, {work}",
        f"{peak / 1e6:.0f} MB",
        f"the input: {megabytes(path)}",
        f"{peak / path.stat().st_size:.2f}",
    )


def race(work: str, runs: int, command: Command, peer: str, peer_command: Command) -> None:
    ours, theirs = timings(runs, command, peer_command)
    row(work, shown(*ours), f"{peer}: {shown(*theirs)}", f"{ratio(theirs, ours):.3g} times as fast")


def second_core(command: Command) -> None:
    """Two processes that share nothing show what the machine's second core is worth."""
    both: Command = ["sh", "-c", '"$@" & "$@"; wait', "sh", *command]
    together, alone = timings(THREAD_TURNS, both, command)
    worth = f"{2 * ratio(alone, together):.3g} times the throughput"
    row("Control: two one-thread processes, small files", shown(*together), f"one process: {shown(*alone)}", worth)


def growth(work: str, command: Command, base: str, base_command: Command, status: int = 0) -> None:
    turns = [timings(1, command, status=status)[0] + timings(1, base_command)[0] for _ in range(TURNS)]
    ours, bases = [turn[0] for turn in turns], [turn[1] for turn in turns]
    row(work, shown(*ours), f"{base}: {shown(*bases)}", f"{ratio(ours, bases):.1f} times the time")


def overlaps(check: Command) -> None:
    rules = WORK / "rooms.yaml"
    rules.write_text("version: 1\nconstraints: [{in: VEVENT, no-overlap: LOCATION}]\n")
    command: Command = [*check, "--output-format", "concise", "--rules", rules]
    for work, hours_apart, status in (("none overlaps", 1, 0), ("all overlap", 0, 1)):
        many, few = bookings(EVENTS, hours_apart), bookings(EVENTS // 10, hours_apart)
        ours, bases = timings(7, [*command, many], [*command, few], status=status)
        base = f"{EVENTS // 10:,} events: {shown(*bases)}"
        times = f"{ratio(ours, bases):.1f} times the time"
        row(f"`no-overlap`, ten times the events, {work}", shown(*ours), base, times)


def fixing(work: str, check: Command, faulty: Path, base: Path) -> None:
    """Each turn fixes a fresh copy, which is made while the clock is stopped."""
    copy, ours, bases = WORK / "fixed.ics", [], []
    for _ in range(TURNS):
        shutil.copyfile(faulty, copy)
        [fixed], [checked] = timings(1, [*check, "--fix", copy], [*check, base])
        ours.append(fixed)
        bases.append(checked)
    if copy.read_bytes() == faulty.read_bytes():
        raise SystemExit(f"nothing was fixed in {faulty}")
    row(work, shown(*ours), f"`check`: {shown(*bases)}", f"{ratio(ours, bases):.1f} times the time")


def other_commands(calint: Path, ics: Path, xcs: Path, untidy: Path) -> None:
    """Each against a plain `check` of the same file."""
    check: Command = [calint, "check", "--isolated"]
    # In the previous version, some events were a year earlier.
    previous = altered_feed("previous.ics", b"\nDTSTART;VALUE=DATE:202401", b"\nDTSTART;VALUE=DATE:202301")
    commands: list[tuple[str, Command, Path]] = [
        ("`convert --to ics`", [calint, "convert", "--to", "ics"], ics),
        ("`convert --to xcal`", [calint, "convert", "--to", "xcal"], ics),
        ("`convert --to jcal`", [calint, "convert", "--to", "jcal"], ics),
        ("`convert --to ics`, from .xcs", [calint, "convert", "--to", "ics"], xcs),
        ("`expand`", [calint, "expand", "--isolated"], ics),
        ("`expand`, one year", [calint, "expand", "--isolated", "--from", "2026-01-01", "--to", "2026-12-31"], ics),
        ("`check --previous`", [*check, "--previous", previous], ics),
    ]
    for work, command, path in commands:
        growth(work, [*command, path], "`check`", [*check, path])
        memory(work, [*command, path], path)
    growth("`check --profile portable`", [*check, "--profile", "portable", ics], "`check`", [*check, ics])
    fixable = altered_feed("fixable.ics", b"\nSUMMARY:", b"\nSUMMARY:Note, ")
    fixing("`check --fix`, a fault in every event, against none", check, fixable, ics)
    fixing("`check --fix`, untidy .ics", check, untidy, untidy)


def main() -> None:
    calint, peer = dist_binary(), libical()
    check: Command = [calint, "check", "--isolated", "--deny-warnings"]
    ics, xcs, one = feed(EVENTS, "ics"), feed(EVENTS, "xcs"), feed(1, "ics")
    faulty, small, tenth = (
        altered_feed("faulty.ics", b"\nSEQUENCE:", b"\nSEQUENCE:x"),
        small_files(),
        feed(EVENTS // 10, "ics"),
    )
    print("| Work | calint | Compared with | Ratio |\n|---|---|---|---|")
    race(f".ics, {megabytes(ics)}", LIBICAL_TURNS, [*check, ics], "libical", [peer, ics])
    xmllint: Command = ["xmllint", "--noout", "--stream", xcs]
    race(f".xcs, {megabytes(xcs)}", TURNS, [*check, xcs], "`xmllint --noout --stream`", xmllint)
    untidy = feed(EVENTS, "untidy")
    race(
        f"Untidy .ics, {megabytes(untidy)}",
        UNTIDY_TURNS,
        [calint, "check", "--isolated", untidy],
        "libical",
        [peer, untidy],
    )
    race("One event", 301, [*check, one], "libical", [peer, one])
    for work, path in ((".ics", ics), (".xcs", xcs), (f"{SMALL_FILES:,} small files", small)):
        race(f"Two threads, {work}", THREAD_TURNS, [*check, "-j2", path], "one thread", [*check, "-j1", path])
    second_core([*check, "-j1", small])
    for path in (ics, xcs):
        memory(path.suffix, [*check, path], path)
    growth("Ten times the events", [*check, ics], f"{EVENTS // 10:,} events", [*check, tenth])
    overlaps(check)
    for output in ("full", "json"):
        faults: Command = [*check, "--output-format", output, faulty]
        growth(f"A fault in every event, `{output}`", faults, "no fault", [*check, ics], status=1)
    other_commands(calint, ics, xcs, untidy)
    if earlier := os.environ.get("CALINT_EARLIER"):
        for work, path in ((".ics", ics), (".xcs", xcs), ("untidy .ics", untidy), ("small files", small)):
            arguments: Command = ["check", "--isolated", path]
            growth(f"Against an earlier binary, {work}", [calint, *arguments], "that binary", [earlier, *arguments])
    for suffix in ("ics", "xcs"):
        median, slow = editor.latency(calint, feed(1000, suffix))
        row(f"Edit to diagnostics, 1,000 events, .{suffix}", shown(median), f"95th percentile: {shown(slow)}", "")


if __name__ == "__main__":
    main()
