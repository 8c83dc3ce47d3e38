#!/usr/bin/env python3
"""Runs the probes, and writes what each reader does with them to rules/readers/measured.json and a page.

For a reader that is not asked, the stored results are kept, as long as the probes' calendars are the same.
"""

import argparse
import json
import re
from pathlib import Path

from adapter import READERS
from calint import Calint, Json
from compare import Harm, compare
from occurrences import VIEWER
from panel import Panel, Question, parser, run
from probes import Form, calendar, forms
from support_page import page

ROOT = Path(__file__).resolve().parent.parent
DATA = ROOT / "rules/readers/measured.json"
PAGE = ROOT / "docs/reader-support.md"
# The worst first.
EFFECTS = ("refuses", "hangs", "loses", "moves", "adds", "resizes")
FORMAT_VERSION = 1
# By a probe's calendar and then by reader, the effects.
Results = dict[str, dict[str, list[str]]]


def as_text(data: bytes) -> str:
    """A byte that is not UTF-8 becomes `{0xE9}`."""
    text = data.decode(errors="surrogateescape")
    return re.sub("[\udc80-\udcff]", lambda match: f"{{0x{ord(match[0]) & 0xFF:02X}}}", text)


def stored_results(stored: Json) -> Results:
    probes = [probe for form in stored.get("forms", ()) for probe in form["probes"]]
    probes += [probe["rewrite"] for probe in probes if "rewrite" in probe]
    return {probe["calendar"]: probe["effects"] for probe in probes}


def verdicts(form: Form, probes: list[Json]) -> dict[str, list[str]]:
    """For each reader on which the probes agree, the effects that all of them show."""
    agreed = {}
    for reader in READERS:
        seen = [set(probe["effects"].get(reader, ())) for probe in probes]
        common = [effect for effect in EFFECTS if all(effect in effects for effects in seen)]
        if "unclear" in form.flags:
            common = [effect for effect in common if effect in ("refuses", "hangs")]
        if common or not (any(seen) or "unclear" in form.flags):
            agreed[reader] = common
    return agreed


class Measurement:
    def __init__(self, asked: dict[bytes, Harm], panel: Panel, stored: Results) -> None:
        self.asked, self.panel, self.stored = asked, panel, stored

    def effects(self, data: bytes, reader: str) -> list[str]:
        if reader in self.panel.members:
            return sorted(self.asked[data].get(reader, ()))
        if as_text(data) not in self.stored:
            raise RuntimeError(f"{reader} must be asked, as this probe is new:\n{as_text(data)}")
        return self.stored[as_text(data)].get(reader, [])

    def probe(self, source: str) -> Json:
        data = calendar(source)
        effects = {reader: found for reader in READERS if (found := self.effects(data, reader))}
        return {"effects": effects, "calendar": as_text(data)}

    def form(self, form: Form) -> Json:
        probes = []
        for probe in form.probes:
            probes.append(self.probe(probe.source) | ({"rewrite": self.probe(probe.rewrite)} if probe.rewrite else {}))
        names: Json = {"rule": form.rule, "form": form.name, "about": form.about, "file": form.file}
        flags = dict.fromkeys(sorted(form.flags), True)
        patterns = {"patterns": form.patterns} if form.patterns else {}
        return names | flags | patterns | {"verdicts": verdicts(form, probes), "probes": probes}


def readers(panel: Panel, calint: Calint, stored: Json) -> list[Json]:
    versions = {reader["name"]: reader["version"] for reader in stored.get("readers", ())}
    plain = calendar("SUMMARY:Review")
    versions |= {name: answer.version for name, answer in panel.ask([Question(plain, calint.window(plain))])[0].items()}
    return [{"name": name, "title": reader.title, "version": versions[name]} for name, reader in READERS.items()]


def written(data: Json) -> str:
    """One line for each reader, form and probe, so that a difference is easy to read."""

    def line(value: object) -> str:
        return json.dumps(value, ensure_ascii=False)

    def form(entry: Json) -> str:
        head = line({key: value for key, value in entry.items() if key != "probes"})[:-1]
        return head + ', "probes": [\n  ' + ",\n  ".join(map(line, entry["probes"])) + "]}"

    head = line({key: value for key, value in data.items() if key not in ("readers", "forms")})[:-1]
    lists = [",\n".join(map(line, data["readers"])), ",\n".join(map(form, data["forms"]))]
    return f'{head},\n"readers": [\n{lists[0]}],\n"forms": [\n{lists[1]}]}}\n'


def differences(old: Json, new: Json) -> list[str]:
    before = stored_results(old)
    found = [f"now {reader}" for reader in new["readers"] if reader not in old.get("readers", ())]
    for form in new["forms"]:
        for text, effects in stored_results({"forms": [form]}).items():
            if before.get(text) != effects:
                found.append(f"{form['rule']}/{form['form']}: {effects}, and not {before.get(text)}")
    return found


def main(args: argparse.Namespace, panel: Panel) -> bool:
    calint, all_forms = Calint(args.bin), forms()
    old = json.loads(DATA.read_text()) if DATA.exists() else {}
    sources = [text for form in all_forms for probe in form.probes for text in (probe.source, probe.rewrite) if text]
    calendars = list(dict.fromkeys(map(calendar, sources))) if panel.members else []
    asked = dict(zip(calendars, compare(calendars, calint, panel), strict=True))
    measurement = Measurement(asked, panel, stored_results(old))
    new = {
        "version": FORMAT_VERSION,
        "about": "Written by readers/measure.py. Do not edit it.",
        "viewer": VIEWER.key,
        "readers": readers(panel, calint, old),
        "forms": [measurement.form(form) for form in all_forms],
    }
    for file, text in ((DATA, written(new)), (PAGE, page(new))):
        if not args.check:
            file.write_text(text)
        elif file.read_text() != text:
            print(*differences(old, new), f"{file.name} is out of date: run readers/measure.py", sep="\n")
            return False
    print(f"{len(all_forms)} forms, {len(calendars)} calendars, {len(panel.members)} readers asked")
    return True


if __name__ == "__main__":
    flags = parser(__doc__)
    flags.add_argument("--check", action="store_true", help="write nothing, and fail if the file would change")
    run(flags.parse_args(), main)
