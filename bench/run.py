#!/usr/bin/env python3
"""Measure calint beside libical and xmllint, and print the table of docs/performance.md.

Needs Debian's libical-dev, libxml2-utils, pkg-config and time, or the same from elsewhere.
"""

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


def feed(events: int, suffix: str) -> Path:
    path = WORK / f"feed-{events}.{suffix}"
    if not path.exists():
        command: Command = [sys.executable, ROOT / "bench" / "genfeed.py", str(events), suffix]
        path.write_bytes(subprocess.run(command, check=True, capture_output=True).stdout)
    return path


def faulty_feed() -> Path:
    path = WORK / "faulty.ics"
    path.write_bytes(feed(EVENTS, "ics").read_bytes().replace(b"\r\nSEQUENCE:", b"\r\nSEQUENCE:x"))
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
    turns = [timings(1, command, status=status)[0] + timings(1, base_command)[0] for _ in range(7)]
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


def main() -> None:
    calint, peer = dist_binary(), libical()
    check: Command = [calint, "check", "--isolated", "--deny-warnings"]
    ics, xcs, one = feed(EVENTS, "ics"), feed(EVENTS, "xcs"), feed(1, "ics")
    faulty, small, tenth = faulty_feed(), small_files(), feed(EVENTS // 10, "ics")
    print("| Work | calint | Compared with | Ratio |\n|---|---|---|---|")
    race(f".ics, {ics.stat().st_size / 1e6:.0f} MB", 5, [*check, ics], "libical", [peer, ics])
    xmllint: Command = ["xmllint", "--noout", "--stream", xcs]
    race(f".xcs, {xcs.stat().st_size / 1e6:.0f} MB", 15, [*check, xcs], "`xmllint --noout --stream`", xmllint)
    race("One event", 301, [*check, one], "libical", [peer, one])
    for work, path in ((".ics", ics), (".xcs", xcs), (f"{SMALL_FILES:,} small files", small)):
        race(f"Two threads, {work}", THREAD_TURNS, [*check, "-j2", path], "one thread", [*check, "-j1", path])
    second_core([*check, "-j1", small])
    for path in (ics, xcs):
        peak, size = run([*check, path]).peak_bytes, path.stat().st_size
        row(
            f"Peak memory, {path.suffix}",
            f"{peak / 1e6:.0f} MB",
            f"the input: {size / 1e6:.0f} MB",
            f"{peak / size:.2f}",
        )
    growth("Ten times the events", [*check, ics], f"{EVENTS // 10:,} events", [*check, tenth])
    overlaps(check)
    for output in ("full", "json"):
        faults: Command = [*check, "--output-format", output, faulty]
        growth(f"A fault in every event, `{output}`", faults, "no fault", [*check, ics], status=1)
    for suffix in ("ics", "xcs"):
        median, slow = editor.latency(calint, feed(1000, suffix))
        row(f"Edit to diagnostics, 1,000 events, .{suffix}", shown(median), f"95th percentile: {shown(slow)}", "")


if __name__ == "__main__":
    main()
