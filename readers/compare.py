#!/usr/bin/env python3
"""Tells for each file how real readers differ from `calint expand`."""

import argparse
import json
from collections.abc import Sequence
from pathlib import Path

from calint import Calint
from occurrences import Effects
from panel import Panel, Question, parser, run

# The effects of each reader that differs.
Harm = dict[str, Effects]


def compare(calendars: Sequence[bytes], calint: Calint, panel: Panel) -> list[Harm]:
    expansions = [calint.expand(calendar) for calendar in calendars]
    answers = panel.ask([Question(c, meant.window) for c, meant in zip(calendars, expansions, strict=True)])
    return [
        {name: effects for name, answer in row.items() if (effects := answer.effects(meant.occurrences))}
        for meant, row in zip(expansions, answers, strict=True)
    ]


def describe(title: object, harm: Harm) -> str:
    lines = [f"{title}:" if harm else f"{title}: all show it alike"]
    for name, effects in harm.items():
        for effect, instances in effects.items():
            count = "" if effect in ("refuses", "hangs") else f" {len(instances)}"
            lines.append(f"  {name} {effect}{count}: {instances[0][:140]}")
    return "\n".join(lines)


def calendar_files(paths: Sequence[Path]) -> list[Path]:
    return [file for path in paths for file in (sorted(path.rglob("*.ics")) if path.is_dir() else [path])]


def main(args: argparse.Namespace, panel: Panel) -> bool:
    files = calendar_files(args.paths)
    results = compare([file.read_bytes() for file in files], Calint(args.bin), panel)
    for file, harm in zip(files, results, strict=True):
        print(json.dumps({"file": str(file), "readers": harm}) if args.json else describe(file, harm))
    return not any(results)


if __name__ == "__main__":
    flags = parser(__doc__)
    flags.add_argument("--json", action="store_true", help="one JSON line for each file, with every instance")
    flags.add_argument("paths", metavar="PATH", type=Path, nargs="+", help="a file, or a folder of .ics files")
    run(flags.parse_args(), main)
