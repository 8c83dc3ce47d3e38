#!/usr/bin/env python3
"""Measure calint beside libical and xmllint, and print the table of docs/performance.md.

Needs Debian's libical-dev, libxml2-utils, pkg-config and time, or the same from elsewhere.
"""

import statistics
import subprocess
import sys
import time
from pathlib import Path

import editor
import genfeed
from measure import ROOT, WORK, Command, release_binary, run

EVENTS = 100_000
SMALL_FILES = 10_000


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


def medians(runs: int, *commands: Command, status: int = 0) -> list[float]:
    """The commands take turns, so that a slow spell of the machine hits them alike."""
    times: list[list[float]] = [[] for _ in commands]
    for _ in range(runs):
        for command, own in zip(commands, times, strict=True):
            start = time.perf_counter()
            done = subprocess.run(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL, check=False)
            own.append(time.perf_counter() - start)
            if done.returncode != status:
                raise SystemExit(f"exit status {done.returncode} from {command}")
    return [statistics.median(own) for own in times]


def shown(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{seconds * 1000:.3g} ms"


def row(work: str, ours: str, theirs: str, ratio: str) -> None:
    print(f"| {work} | {ours} | {theirs} | {ratio} |", flush=True)


def race(work: str, ours: float, peer: str, theirs: float) -> None:
    row(work, shown(ours), f"{peer}: {shown(theirs)}", f"{theirs / ours:.3g} times as fast")


def main() -> None:
    calint, peer = release_binary(), libical()
    check: Command = [calint, "check", "--isolated", "--deny-warnings"]
    ics, xcs, one = feed(EVENTS, "ics"), feed(EVENTS, "xcs"), feed(1, "ics")
    faulty, small, tenth = faulty_feed(), small_files(), feed(EVENTS // 10, "ics")
    print("| Work | calint | Compared with | Ratio |\n|---|---|---|---|")
    whole, part = medians(21, [*check, ics], [*check, tenth])
    race(f".ics, {ics.stat().st_size / 1e6:.0f} MB", whole, "libical", medians(3, [peer, ics])[0])
    ours, theirs = medians(7, [*check, xcs], ["xmllint", "--noout", "--stream", xcs])
    race(f".xcs, {xcs.stat().st_size / 1e6:.0f} MB", ours, "`xmllint --noout --stream`", theirs)
    ours, theirs = medians(301, [*check, one], [peer, one])
    race("One event", ours, "libical", theirs)
    for work, path in ((".ics", ics), (".xcs", xcs), (f"{SMALL_FILES:,} small files", small)):
        two, single = medians(15, [*check, "--threads", "2", path], [*check, "--threads", "1", path])
        race(f"Two threads, {work}", two, "one thread", single)
    for path in (ics, xcs):
        peak, size = run([*check, path]).peak_bytes, path.stat().st_size
        row(
            f"Peak memory, {path.suffix}",
            f"{peak / 1e6:.0f} MB",
            f"the input: {size / 1e6:.0f} MB",
            f"{peak / size:.2f}",
        )
    row(
        "Ten times the events",
        shown(whole),
        f"{EVENTS // 10:,} events: {shown(part)}",
        f"{whole / part:.1f} times the time",
    )
    for output in ("full", "json"):
        (ours,) = medians(7, [*check, "--output-format", output, faulty], status=1)
        row(
            f"A fault in every event, `{output}`",
            shown(ours),
            f"no fault: {shown(whole)}",
            f"{ours / whole:.1f} times the time",
        )
    for suffix in ("ics", "xcs"):
        median, slow = editor.latency(calint, feed(1000, suffix))
        row(f"Edit to diagnostics, 1,000 events, .{suffix}", shown(median), f"95th percentile: {shown(slow)}", "")


if __name__ == "__main__":
    main()
