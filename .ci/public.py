#!/usr/bin/env python3
"""Runs calint on other people's calendars.

Usage: .ci/public.py CALINT FOLDER

On every file, checking gives an answer, and safe fixes settle, add no error, and leave the
occurrences as they were unless a fix was about time.
"""

import json
import subprocess
import sys
from collections import Counter
from pathlib import Path
from typing import Any

SUFFIXES = {".ics", ".vcs", ".xcs", ".xcal", ".xml", ".jcal", ".json", ".eml"}
# Their fixes make a time readable, or give it a zone.
ABOUT_TIME = {"invalid-date", "invalid-date-time", "invalid-duration", "invalid-utc-offset", "undefined-tzid"}


def run(calint: str, data: bytes, *arguments: str) -> bytes:
    done = subprocess.run([calint, *arguments, "--isolated", "-"], input=data, capture_output=True, check=False)
    if done.returncode not in (0, 1, 2) or (done.returncode == 2 and arguments[0] == "check"):
        raise RuntimeError(f"calint {arguments[0]} gave status {done.returncode}: {done.stderr.decode()[-300:]}")
    return done.stdout


def diagnostics(calint: str, data: bytes) -> list[Any]:
    return list(json.loads(run(calint, data, "check", "--output-format", "json"))["diagnostics"])


def errors(found: list[Any]) -> Counter[str]:
    return Counter(one["rule"] for one in found if one["severity"] == "error")


def fault(calint: str, data: bytes) -> str | None:
    before, fixed = diagnostics(calint, data), run(calint, data, "check", "--fix")
    if fixed == data:
        return None
    if run(calint, fixed, "check", "--fix") != fixed:
        return "the fixes do not settle"
    after = diagnostics(calint, fixed)
    if gained := errors(after) - errors(before):
        return f"fixing added {dict(gained)}"
    gone = Counter(one["rule"] for one in before) - Counter(one["rule"] for one in after)
    old, new = (run(calint, text, "expand", "--output-format", "json", "--limit", "300") for text in (data, fixed))
    if old != new and not ABOUT_TIME & set(gone):
        return f"the occurrences changed, though only {sorted(gone)} were fixed"
    return None


def main(calint: str, folder: str) -> int:
    paths = sorted(path for path in Path(folder).rglob("*") if path.suffix in SUFFIXES)
    failed = 0
    for path in paths:
        if found := fault(calint, path.read_bytes()):
            print(f"{path}: {found}")
            failed += 1
    print(f"public: {len(paths) - failed} passed, {failed} failed")
    return 1 if failed or not paths else 0


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
