#!/usr/bin/env python3
"""Checks that jing, with the generated grammar, agrees with calint.

Usage: .ci/jing.py [CALINT]    (default: target/release/calint; needs jing on the PATH)

Every calendar of corpus/ is judged by both as an xCal file of its own; iCalendar goes through
`calint convert` first. So is each clean calendar with one element taken out, or doubled. jing must
accept what has no error, and refuse what has one, unless the error is beyond a grammar.
"""

import copy
import json
import re
import subprocess
import sys
import tempfile
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
XCAL = "urn:ietf:params:xml:ns:icalendar-2.0"
# These compare values, look into another component, or parse a syntax of their own.
BEYOND_A_GRAMMAR = {
    "duplicate-override",
    "duplicate-tzid",
    "duplicate-uid",
    "end-form-differs",
    "end-not-after-start",
    "invalid-format",
    "mixed-status-classes",
    "mixed-uids",
    "override-form-differs",
    "repeated-language",
    "reply-for-several",
    "several-styled-originals",
    "trigger-without-anchor",
    "undefined-tzid",
    "until-form",
}
HOUSE_RULES = """
version: 1
properties:
  X-ROOM: {pattern: '[A-Z]-[0-9]{3}'}
components:
  VTODO: {required: [SUMMARY]}
constraints:
  - {in: VEVENT, require-any: [LOCATION, CONFERENCE], unless: {STATUS: [CANCELLED]}}
  - {property: CATEGORIES, values: [Work, Finance]}
"""


def run(command: list[str | Path], allowed: tuple[int, ...] = (0,)) -> str:
    result = subprocess.run(command, capture_output=True, encoding="utf-8", check=False)
    if result.returncode not in allowed:
        sys.exit(
            f"{command[0]} {command[1]} ended with status {result.returncode}:\n{result.stdout[:2000]}{result.stderr}"
        )
    return result.stdout


def mutants(calendar: ET.Element) -> Iterator[tuple[str, ET.Element]]:
    lists = {f"{{{XCAL}}}{name}" for name in ("properties", "components", "parameters")}
    for number, parent in enumerate(calendar.iter()):
        for index, child in enumerate(parent if parent.tag in lists else []):
            for change in ("without", "twice"):
                mutant = copy.deepcopy(calendar)
                twin = list(mutant.iter())[number]
                twin[index : index + 1] = [] if change == "without" else [twin[index], copy.deepcopy(child)]
                yield f"{change}-{child.tag.partition('}')[2]}-{number}.{index}", mutant


def write_cases(calint: Path, folder: Path) -> list[Path]:
    ET.register_namespace("", XCAL)
    paths = []
    for source in sorted([*ROOT.glob("corpus/*/*.ics"), *ROOT.glob("corpus/*/*.xcs")]):
        is_clean = source.parent.name == "clean"
        xml = (
            run([calint, "convert", "--to", "xcal", source], (0, 1))
            if source.suffix == ".ics"
            else source.read_text("utf-8")
        )
        for number, calendar in enumerate(ET.fromstring(xml), 1):
            for name, case in [("whole", calendar), *(mutants(calendar) if is_clean else [])]:
                root = ET.Element(f"{{{XCAL}}}icalendar")
                root.append(case)
                paths.append(folder / f"{source.parent.name}-{source.name}-{number}-{name}.xcs")
                ET.ElementTree(root).write(paths[-1], encoding="utf-8")
    return paths


def disagreements(calint: Path, options: list[str | Path], grammar: Path, cases: list[Path]) -> Iterator[str]:
    report = json.loads(run([calint, "check", "--output-format", "json", *options, *cases], (0, 1)))
    errors: dict[str, set[str]] = {case.name: set() for case in cases}
    for diagnostic in report["diagnostics"]:
        if diagnostic["severity"] == "error":
            errors[Path(diagnostic["path"]).name].add(diagnostic["rule"])
    run(["jing", "-c", grammar])
    complaints = re.findall(r"(?m)^(.*\.xcs):\d+:\d+: (.*)", run(["jing", "-c", grammar, *cases], (0, 1)))
    refused = {Path(path).name: complaint for path, complaint in reversed(complaints)}
    for name, rules in errors.items():
        if name in refused and not rules:
            yield f"{name}: only jing refuses it: {refused[name][:200]}"
        elif name not in refused and rules - BEYOND_A_GRAMMAR:
            yield f"{name}: only calint refuses it: {', '.join(sorted(rules))}"
        elif rules and not options and re.fullmatch(r"clean-.*-whole\.xcs", name):
            yield f"{name}: a clean calendar has errors as xCal: {', '.join(sorted(rules))}"
    beyond = sum(1 for name, rules in errors.items() if rules and name not in refused)
    print(f"{grammar.name}: {len(cases)} calendars, {len(refused)} refused by jing, {beyond} more by calint")


def main() -> int:
    calint = Path(sys.argv[1]).resolve() if len(sys.argv) > 1 else ROOT / "target/release/calint"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        cases = write_cases(calint, folder)
        faults = list(disagreements(calint, [], ROOT / "schema/xcal.rnc", cases))
        (folder / "house.yaml").write_text(HOUSE_RULES, encoding="utf-8")
        variants: dict[str, list[str | Path]] = {
            "strict-itip": ["--profile", "strict", "--profile", "itip"],
            "caldav": ["--profile", "caldav"],
            "house": ["--rules", folder / "house.yaml"],
        }
        for variant, options in variants.items():
            grammar = folder / f"{variant}.rnc"
            grammar.write_text(run([calint, "schema", "--format", "rnc", *options]), encoding="utf-8")
            faults += (f"{variant}: {fault}" for fault in disagreements(calint, options, grammar, cases))
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
