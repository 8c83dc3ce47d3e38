#!/usr/bin/env python3
"""Scores the effects that `calint check --profile portable` names against what the readers do.

Files with errors are left out. The status is 1 if a target is missed.
"""

import argparse
from pathlib import Path
from typing import NamedTuple

from calint import Calint, Json, has_errors
from compare import Harm, calendar_files, compare, describe
from panel import Panel, parser, run

QUIET_ARE_ALIKE = 0.99
ALIKE_ARE_QUIET = 0.90


class Result(NamedTuple):
    file: Path
    # The forms of the findings that have an effect, and the readers that they name.
    warned: list[str]
    named: set[str]
    harm: Harm


def result(file: Path, diagnostics: list[Json], harm: Harm, panel: Panel) -> Result:
    claims = [(found, effect["reader"]) for found in diagnostics for effect in found["effects"]]
    claims = [(found, reader) for found, reader in claims if reader in panel.members]
    warned = sorted({f"{found['rule']}/{found['form']}" for found, _ in claims})
    return Result(file, warned, {reader for _, reader in claims}, harm)


def meets(target: float, part: int, whole: int, words: str) -> bool:
    share = part / whole if whole else 1.0
    print(f"{part} of {whole} {words}: {share:.1%} (target {target:.0%})")
    return share >= target


def main(args: argparse.Namespace, panel: Panel) -> bool:
    calint = Calint(args.bin)
    files = calendar_files(args.paths)
    sound = [file for file in files if not has_errors(calint.diagnostics(file.read_bytes()))]
    calendars = [file.read_bytes() for file in sound]
    results = [
        result(file, calint.diagnostics(calendar, "--profile", args.profile), harm, panel)
        for file, calendar, harm in zip(sound, calendars, compare(calendars, calint, panel), strict=True)
    ]
    for file, warned, named, harm in results:
        if harm and not warned:
            print(describe(f"missed: {file}", harm))
        elif warned and not harm:
            print(f"needless: {file}: {', '.join(warned)}")
        elif unharmed := named - harm.keys():
            print(f"overstated: {file}: {', '.join(warned)}: {', '.join(sorted(unharmed))}")
    both = sum(not one.warned and not one.harm for one in results)
    quiet = sum(not one.warned for one in results)
    alike = sum(not one.harm for one in results)
    print(f"{len(sound)} of {len(files)} files have no errors")
    complete = meets(QUIET_ARE_ALIKE, both, quiet, "files without an effect are shown alike")
    narrow = meets(ALIKE_ARE_QUIET, both, alike, "files that are shown alike get no effect")
    confirmed = sum(len(one.named & one.harm.keys()) for one in results)
    print(f"{confirmed} of {sum(len(one.named) for one in results)} readers named for a file do differ on it")
    return complete and narrow


if __name__ == "__main__":
    flags = parser(__doc__)
    flags.add_argument("--profile", default="portable", help="default: %(default)s")
    flags.add_argument("paths", metavar="PATH", type=Path, nargs="+", help="a file, or a folder of .ics files")
    run(flags.parse_args(), main)
