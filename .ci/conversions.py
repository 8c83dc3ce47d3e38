#!/usr/bin/env python3
"""Checks `calint convert` against conversions that others have published.

Usage: .ci/conversions.py CALINT [SHARED]    (default: ../shared)

1. The examples of RFC 6321 and RFC 7265, with their verified errata, convert in both directions.
2. So does every iCalendar and jCal pair in SHARED/public.

Each difference must stand in EXPECTED with its reason, and nothing else may stand there.
"""

from __future__ import annotations

import json
import re
import subprocess
import sys
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path

NO_VALUE_DATE = "The iCalendar lacks VALUE=DATE. It converts to the published jCal, and comes back with the parameter."
PERIOD_STRING = "The jCal has the period as one string, against section 3.6.9. It is read, and written as an array."
MISPRINT = "The two printed forms have different values."
INVENTED = "The value is not of its type. The published jCal invents 0 or false for it; calint refuses."
# By pair, then by the properties whose published forms differ. "refused" is a refusal to convert.
EXPECTED: dict[str, dict[str, str]] = {
    "rfc6321 B.2": {"description": "The XML is wrapped for the page, which puts line breaks in the text."},
    "rfc7265 B.1": {"dtstart": NO_VALUE_DATE},
    "rfc7265 B.2": {
        "rdate": PERIOD_STRING,
        "rrule": MISPRINT,
        "dtstart": MISPRINT,
        "summary": MISPRINT,
    },
    "rfc_7265_appendix_example_1_jcal.jcal": {"dtstart": NO_VALUE_DATE},
    "rfc_7265_appendix_example_2_jcal.jcal": {"rdate": PERIOD_STRING},
    "dates.json": {"rdate": NO_VALUE_DATE},
    "boolean.json": {"refused": INVENTED, "x-maybe": INVENTED},
    "float.json": {"refused": INVENTED, "x-invalid-float": INVENTED},
    "integer.json": {"refused": INVENTED, "x-invalid": INVENTED},
    "1.json": dict.fromkeys(
        ["description", "prodid", "uid", "version"],
        'The jCal says "string" for "text".',
    ),
}

# A path of component names, a property's name, and its content.
Entry = tuple[str, str, str]


@dataclass
class Pair:
    name: str
    ics: str
    other: str
    format: str


def convert(calint: str, text: str, to: str) -> str | None:
    done = subprocess.run(
        [calint, "convert", "--to", to, "-"],
        input=text.encode(),
        capture_output=True,
        check=False,
    )
    if done.returncode not in (0, 1, 2):
        sys.exit(f"calint crashed: {done.stderr.decode()}")
    return done.stdout.decode() or None


def jcal_entries(text: str) -> Iterator[Entry]:
    def walk(
        path: str,
        name: str,
        properties: list[list[object]],
        children: list[list[object]],
    ) -> Iterator[Entry]:
        yield path, name, ""
        for item in properties:
            yield f"{path}/{name}", str(item[0]), json.dumps(item[1:], sort_keys=True)
        for index, child in enumerate(children):
            yield from walk(f"{path}/{name}/{index}", *child)  # type: ignore[arg-type]

    document = json.loads(text)
    for index, calendar in enumerate([document] if isinstance(document[0], str) else document):
        yield from walk(str(index), *calendar)


def xcal_entries(text: str) -> Iterator[Entry]:
    def content(element: ET.Element) -> str:
        return f"{element.tag}({''.join(map(content, element)) if len(element) else element.text})"

    def walk(path: str, component: ET.Element) -> Iterator[Entry]:
        yield path, component.tag, ""
        for item in component.iterfind("{*}properties/*"):
            yield path, item.tag.partition("}")[2], content(item)
        for index, child in enumerate(component.iterfind("{*}components/*")):
            yield from walk(f"{path}/{index}", child)

    for index, calendar in enumerate(ET.fromstring(text.strip())):
        yield from walk(str(index), calendar)


def ics_entries(text: str) -> Iterator[Entry]:
    """The order of parameters and rule parts means nothing, nor do quotes or a zero that ends a fraction."""
    opened = 0
    for line in filter(None, re.sub(r"\r?\n[ \t]", "", text).splitlines()):
        head, value = re.findall(r'^((?:[^":]|"[^"]*")*):(.*)', line)[0]
        name, *parameters = re.findall(r'(?:[^";]|"[^"]*")+', head)
        opened += name == "BEGIN"
        if name == "RRULE":
            value = sorted(value.split(";"))
        elif name == "GEO":
            value = [float(part) for part in value.split(";")]
        yield (
            str(opened),
            name.lower(),
            f"{sorted(item.replace(chr(34), '') for item in parameters)}{value}",
        )


def differences(calint: str, pair: Pair) -> dict[str, str]:
    entries = {"ics": ics_entries, "jcal": jcal_entries, "xcal": xcal_entries}
    found: dict[str, str] = {}
    for source, published, to in [
        (pair.ics, pair.other, pair.format),
        (pair.other, pair.ics, "ics"),
    ]:
        ours = convert(calint, source, to)
        if ours is None:
            found["refused"] = f"to {to}"
            continue
        for path, name, content in sorted(set(entries[to](ours)) ^ set(entries[to](published))):
            found[name] = f"{found.get(name, '')}\n    to {to}, {path}: {content}"
    return found


def section(rfc: str, number: str) -> str:
    """The body of a section, without page breaks and the RFC's indentation."""
    body = re.split(rf"^{re.escape(number)}\. .*$", rfc, flags=re.MULTILINE)[1]
    lines = re.split(r"^(?:B\.\d|Authors' Addresses)", body, flags=re.MULTILINE)[0].splitlines()
    kept = [line for line in lines if line.strip() and not re.match(r"\f|RFC \d{4} |\S.*\[Page \d+\]", line)]
    margin = min(len(line) - len(line.lstrip()) for line in kept)
    return "".join(line[margin:] + "\n" for line in kept)


def rfc_pairs(specs: Path) -> Iterator[Pair]:
    for number, to in [("6321", "xcal"), ("7265", "jcal")]:
        rfc = (specs / f"rfc{number}.txt").read_text()
        errata = json.loads((specs / "errata" / f"rfc{number}.json").read_text())

        def corrected(name: str, rfc: str = rfc, errata: list[dict[str, str]] = errata) -> str:
            text = section(rfc, name)
            for erratum in errata:
                if erratum["errata_status_code"] == "Verified" and erratum["section"].rstrip(".") == name:
                    old, new = (
                        "\n".join(line.strip() for line in erratum[key].strip().splitlines())
                        for key in ("orig_text", "correct_text")
                    )
                    if old not in text:
                        sys.exit(f"erratum {erratum['errata_id']} does not apply")
                    text = text.replace(old, new)
            return text

        for example in ("B.1", "B.2"):
            # RFC 7265 shortens its lines with comments and joined strings, and says that they are not JSON.
            other = re.sub(r'^\s*//.*$|" \+\s*"', "", corrected(f"{example}.2"), flags=re.MULTILINE)
            yield Pair(f"rfc{number} {example}", corrected(f"{example}.1"), other, to)


def public_pairs(public: Path) -> Iterator[Pair]:
    for path in sorted([*public.rglob("*.json"), *public.rglob("*.jcal")]):
        ics = path.with_name(path.stem.replace("_jcal", "_ical") + ".ics")
        if ics.exists():
            yield Pair(path.name, ics.read_bytes().decode(), path.read_text(), "jcal")


def main() -> int:
    calint, shared = (
        sys.argv[1],
        Path(sys.argv[2] if len(sys.argv) > 2 else "../shared"),
    )
    pairs = [*rfc_pairs(shared / "specs"), *public_pairs(shared / "public")]
    problems = [f"{name}: no such pair" for name in EXPECTED.keys() - {pair.name for pair in pairs}]
    for pair in pairs:
        found, expected = differences(calint, pair), EXPECTED.get(pair.name, {})
        problems += [f"{pair.name}: {name} differs: {found[name]}" for name in found if name not in expected]
        problems += [f"{pair.name}: {name} no longer differs" for name in expected if name not in found]
    print(
        *problems,
        f"{len(pairs)} pairs, {len(EXPECTED)} with listed differences",
        sep="\n",
    )
    return 1 if problems else 0


if __name__ == "__main__":
    sys.exit(main())
