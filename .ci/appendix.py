#!/usr/bin/env python3
"""Compares rules/ with what the specifications publish in machine-readable form.

Usage: .ci/appendix.py [SPECS]    (default: ../shared/specs; needs PyYAML)

1. The RELAX NG appendices of RFC 6321 and of its draft 07 against rules/rfc5545.yaml: nesting,
   cardinalities, value types and parameters. Each difference must stand, with its reason, in
   schema/appendix-differences.yaml, and nothing else may stand there.
2. Every name and token in IANA's iCalendar registries must be known to some file in rules/.
"""

import re
import sys
import xml.etree.ElementTree as ET
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import yaml

ROOT = Path(__file__).resolve().parent.parent
APPENDICES = {
    "rfc6321": "rfc6321.txt",
    "draft-07": "drafts/draft-daboo-et-al-icalendar-in-xml-07.txt",
}
# The appendices have one pattern for each kind of alarm.
ALARMS = {"AUDIO": "type-audioprop", "DISPLAY": "type-dispprop", "EMAIL": "type-emailprop"}
MANY = 2
COUNTS = {(0, 0): "none", (1, 1): "1", (0, 1): "0-1", (0, MANY): "0+", (1, MANY): "1+"}

Facts = dict[str, str]
Counts = dict[str, tuple[int, int]]
Yaml = dict[str, Any]


@dataclass
class Pattern:
    """`kind` is an operator, `element`, `name` or `data`."""

    kind: str
    name: str
    items: list["Pattern"]


class Parser:
    """Reads compact syntax leniently: neither appendix is valid as printed."""

    def __init__(self, tokens: list[str]) -> None:
        self.tokens = tokens[::-1]

    def peek(self) -> str:
        return self.tokens[-1] if self.tokens else "}"

    def joined(self, operators: str = ",&|") -> Pattern:
        if not operators:
            return self.repeated()
        items = [self.joined(operators[1:])]
        while self.peek() == operators[0]:
            self.tokens.pop()
            if self.peek() != "}":
                items.append(self.joined(operators[1:]))
        return items[0] if len(items) == 1 else Pattern(operators[0], "", items)

    def repeated(self) -> Pattern:
        pattern = self.primary()
        if self.peek() in ("?", "*", "+"):
            return Pattern(self.tokens.pop(), "", [pattern])
        return pattern

    def primary(self) -> Pattern:
        token = self.tokens.pop()
        if token == "(":
            pattern = self.joined()
        elif token == "element":
            name = self.tokens.pop()
            self.tokens.pop()
            pattern = Pattern("element", name.upper(), [self.joined()])
        elif token.startswith("xsd:") and self.peek() == "{":
            while self.peek() != "}":
                self.tokens.pop()
            pattern = Pattern("data", token, [])
        else:
            is_data = token.startswith(('"', "xsd:")) or token in ("text", "empty")
            return Pattern("data" if is_data else "name", token, [])
        self.tokens.pop()
        return pattern


class Appendix:
    def __init__(self, path: Path) -> None:
        text = path.read_text(encoding="utf-8")
        text = text[text.index("default namespace =") :]
        text = text[text.index("\n") : text.index("\nAppendix B.")]
        # Page headers and footers start in the first column; the grammar is indented.
        text = re.sub(r"(?m)^(\S.*|\s*#.*)$", "", text)
        pieces = re.split(r"(?m)^ *(?!pattern =)([a-z][\w-]*) =", text)
        self.patterns: dict[str, Pattern] = {}
        for name, body in zip(pieces[1::2], pieces[2::2], strict=True):
            # Of a name defined twice, the first definition counts.
            self.patterns.setdefault(name, Parser(re.findall(r'"[^"]*"|[\w:-]+|\S', body)).joined())

    def counts(self, pattern: Pattern) -> Counts:
        """How often each element, or each undefined name, can stand directly in a pattern."""
        if pattern.kind == "name" and pattern.name in self.patterns:
            return self.counts(self.patterns[pattern.name])
        if pattern.kind in ("element", "name"):
            return {pattern.name: (1, 1)}
        parts = [self.counts(item) for item in pattern.items]
        result: Counts = {}
        for name in {name for part in parts for name in part}:
            lows, highs = zip(*(part.get(name, (0, 0)) for part in parts), strict=True)
            low, high = (min(lows), max(highs)) if pattern.kind == "|" else (sum(lows), sum(highs))
            low = 0 if pattern.kind in "?*" else min(low, 1)
            result[name] = (low, MANY if pattern.kind in "*+" else min(high, MANY))
        return result

    def inside(self, pattern: Pattern, name: str) -> Counts:
        """The counts inside the elements called `name` that stand directly in a pattern."""
        if pattern.kind == "name":
            return self.inside(self.patterns[pattern.name], name) if pattern.name in self.patterns else {}
        if pattern.kind == "element":
            return self.counts(pattern.items[0]) if pattern.name == name else {}
        return {key: count for item in pattern.items for key, count in self.inside(item, name).items()}

    def facts(self) -> Facts:
        facts: Facts = {}
        for action, name in ALARMS.items():
            add_counts(facts, f"VALARM({action})", self.inside(self.patterns[name], "PROPERTIES"))
        for name, pattern in self.patterns.items():
            if pattern.kind != "element":
                continue
            content = pattern.items[0]
            if name == "vcalendar" or name.startswith("component-"):
                add_counts(facts, pattern.name, self.inside(content, "PROPERTIES"))
                facts[f"{pattern.name} components"] = listing(self.inside(content, "COMPONENTS"))
            elif name.startswith("property-"):
                facts[f"{pattern.name} parameters"] = listing(self.inside(content, "PARAMETERS"))
                values = self.counts(content)
                del values["PARAMETERS"]
                facts[f"{pattern.name} value"] = value_listing(values)
            elif name.endswith("param"):
                # The draft writes text parameters without a value element.
                facts[f"parameter {pattern.name}"] = value_listing(self.counts(content) or {"TEXT": (1, 1)})
        return facts


def listing(names: Counts | list[str]) -> str:
    return " ".join(sorted(names)) or "none"


def value_listing(counts: Counts) -> str:
    return listing([name + ("+" if high == MANY else "") for name, (_, high) in counts.items()])


def add_counts(facts: Facts, owner: str, counts: Counts) -> None:
    facts.update({f"{owner} {name}": COUNTS[count] for name, count in counts.items()})


def listed_counts(component: Yaml) -> Counts:
    lists = {"required": (1, 1), "optional": (0, 1), "repeatable": (0, MANY)}
    return {name: count for key, count in lists.items() for name in component.get(key, [])}


def alarm_counts(rules: Yaml, action: str) -> Counts:
    counts = listed_counts(rules["components"]["VALARM"])
    for constraint in rules["constraints"]:
        if constraint.get("when") == {"ACTION": [action]}:
            counts.update({name: (1, counts[name][1]) for name in constraint.get("require", [])})
            counts.update({name: (counts[name][0], 1) for name in constraint.get("at-most-once", [])})
            counts.update({name: (0, 0) for name in constraint.get("forbid", [])})
    return counts


def rule_facts(rules: Yaml) -> Facts:
    facts: Facts = {}
    for action in ALARMS:
        add_counts(facts, f"VALARM({action})", alarm_counts(rules, action))
    for name, component in rules["components"].items():
        if name != "VALARM":
            add_counts(facts, name, listed_counts(component))
        facts[f"{name} components"] = listing(component.get("components", []))
    for name, entry in rules["properties"].items():
        facts[f"{name} parameters"] = listing(entry.get("parameters", []))
        parts = [part["name"].upper() for part in entry.get("parts", [])]
        count = (1, MANY if entry.get("list") or len(set(parts)) < len(parts) else 1)
        facts[f"{name} value"] = value_listing(dict.fromkeys(parts or entry.get("types", ["TEXT"]), count))
    for name, entry in rules["parameters"].items():
        facts[f"parameter {name}"] = entry.get("type", "TEXT") + ("+" if entry.get("list") else "")
    return facts


def load(path: Path) -> Yaml:
    content: Yaml = yaml.safe_load(path.read_text(encoding="utf-8"))
    return content


def appendix_faults(specs: Path) -> Iterator[str]:
    ours = rule_facts(load(ROOT / "rules/rfc5545.yaml"))
    entries = load(ROOT / "schema/appendix-differences.yaml")["differences"]
    for source, file in APPENDICES.items():
        theirs = Appendix(specs / file).facts()
        subjects = ours.keys() | theirs.keys()
        pairs = {subject: (theirs.get(subject, "none"), ours.get(subject, "none")) for subject in subjects}
        found = {f"{subject} = {a} -> {b}" for subject, (a, b) in pairs.items() if a != b}
        listed = {item for entry in entries if source in entry["in"] and entry["reason"] for item in entry["items"]}
        yield from (f"{source}: not listed: {item}" for item in sorted(found - listed))
        yield from (f"{source}: listed, but no longer a difference: {item}" for item in sorted(listed - found))
        print(f"{source}: {len(subjects)} facts compared, {len(found)} differences")


# Where the tokens of each registry belong.
TOKEN_OWNERS = {
    "calendar-user-types": "CUTYPE",
    "free-busy-time-types": "FBTYPE",
    "participation-statuses": "PARTSTAT",
    "relationship-types": "RELTYPE",
    "participation-roles": "ROLE",
    "actions": "ACTION",
    "classifications": "CLASS",
    "methods": "METHOD",
    "schedule-agent-values": "SCHEDULE-AGENT",
    "schedule-force-send-values": "SCHEDULE-FORCE-SEND",
    "display-types": "DISPLAY",
    "feature-types": "FEATURE",
    "participant-types": "PARTICIPANT-TYPE",
    "resource-types": "RESOURCE-TYPE",
    "proximity-values": "PROXIMITY",
    "status-values": "STATUS",
    "substate-values": "SUBSTATE",
    "task-mode-values": "TASK-MODE",
    "location-type-registry-1": "LOCATION-TYPE",
}
SECTIONS = {
    "components": "components",
    "properties": "properties",
    "parameters": "parameters",
    "value-data-types": "types",
}


def is_known(files: list[Yaml], registry: str, name: str) -> bool:
    if registry in SECTIONS:
        # UNKNOWN is reserved for jCal and xCal, and must not be used in iCalendar.
        return name == "UNKNOWN" or any(name in file.get(SECTIONS[registry], {}) for file in files)
    if registry == "request-status":
        pattern = next(f for f in files if f.get("spec") == "RFC 5545")["properties"]["REQUEST-STATUS"]["parts"][0][
            "pattern"
        ]
        return re.fullmatch(pattern, name) is not None
    owner = TOKEN_OWNERS.get(registry)
    entries = [file.get(section, {}).get(owner, {}) for file in files for section in ("properties", "parameters")]
    entries += [c for file in files for c in file.get("constraints", []) if owner and c.get("property") == owner]
    return any(name in entry.get("values", []) for entry in entries)


def registry_faults(specs: Path) -> Iterator[str]:
    files = [load(path) for path in sorted(ROOT.glob("rules/*.yaml"))]
    iana = "{http://www.iana.org/assignments}"
    count = 0
    for file in ("iana-icalendar.xml", "iana-location-type-registry.xml"):
        for registry in ET.parse(specs / "data" / file).iter(f"{iana}registry"):
            for record in registry.findall(f"{iana}record"):
                count += 1
                if not is_known(files, registry.attrib["id"], record[0].text or ""):
                    yield f"IANA {registry.attrib['id']}: {record[0].text} is not known"
    if count == 0:
        yield "IANA: no entry was read"
    print(f"IANA: {count} entries looked up")


def main() -> int:
    specs = Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT.parent / "shared/specs"
    if not specs.is_dir():
        print(f"{specs} is not a folder; pass the one that holds rfc6321.txt", file=sys.stderr)
        return 2
    faults = [*appendix_faults(specs), *registry_faults(specs)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
