"""What calint says of a calendar: its diagnostics, and the occurrences that readers are held against."""

import json
import re
import subprocess
from contextlib import suppress
from datetime import date, timedelta
from typing import Any, NamedTuple

from occurrences import MOST_COMPARED, Occurrence, Window, listing

EARLIEST, LATEST = date(1900, 1, 1), date(2099, 12, 31)
ENOUGH_OCCURRENCES = 400
Json = dict[str, Any]


class Expansion(NamedTuple):
    window: Window
    occurrences: list[Occurrence]


def components(calendar: bytes) -> list[dict[str, str]]:
    """A rough reading of the events, tasks and journal entries: the values by name, and the kind under BEGIN."""
    text = re.sub(rb"\r?\n[ \t]", b"", calendar).decode(errors="replace")
    found: list[dict[str, str]] = []
    stack: list[dict[str, str]] = []
    for name, value in re.findall(r'(?m)^([\w-]+)(?:;(?:"[^"\n]*"|[^":\n])*)?:([^\r\n]*)', text):
        name = name.upper()
        if name == "BEGIN":
            found.append({name: value.strip().upper()})
            stack.append(found[-1])
        elif name == "END":
            del stack[-1:]
        elif stack:
            value = re.sub(r"\\([,;\\])", r"\1", value)
            stack[-1][name] = f"{stack[-1][name]},{value}" if name in stack[-1] else value
    return [part for part in found if part["BEGIN"] in ("VEVENT", "VTODO", "VJOURNAL")]


def start_days(events: list[dict[str, str]]) -> list[date]:
    values = " ".join(event.get(name, "") for event in events for name in ("DTSTART", "RDATE", "RECURRENCE-ID"))
    days = []
    for digits in re.findall(r"(?<!\d)\d{8}", values):
        with suppress(ValueError):
            days.append(min(max(date.fromisoformat(digits), EARLIEST), LATEST))
    return days or [date(2026, 1, 1)]


class Calint(NamedTuple):
    binary: str

    def json(self, calendar: bytes, *arguments: object) -> Json:
        command = [self.binary, *map(str, arguments), "--isolated", "--output-format", "json", "-"]
        done = subprocess.run(command, input=calendar, capture_output=True, check=False)
        if not done.stdout and b"no calendar to expand" in done.stderr:
            return {"occurrences": []}
        if not done.stdout:
            raise RuntimeError(f"calint {arguments[0]} gave no report: {done.stderr.decode(errors='replace')[-300:]}")
        return dict(json.loads(done.stdout))

    def diagnostics(self, calendar: bytes, *arguments: str) -> list[Json]:
        return list(self.json(calendar, "check", *arguments)["diagnostics"])

    def rows(self, calendar: bytes, window: Window, limit: int) -> list[Json]:
        bounds = ("--from", window.first, "--to", window.last, "--limit", limit)
        return list(self.json(calendar, "expand", *bounds)["occurrences"])

    def window(self, calendar: bytes) -> Window:
        """From a week before the first date to two years after the last, or five with a yearly rule.

        It closes early, at the end of a day, if there are enough occurrences before then.
        """
        events = [part for part in components(calendar) if part["BEGIN"] == "VEVENT"]
        days = start_days(events)
        years = 5 if any("YEARLY" in event.get("RRULE", "").upper() for event in events) else 2
        window = Window(min(days) - timedelta(7), max(days) + timedelta(366 * years))
        rows = self.rows(calendar, window, ENOUGH_OCCURRENCES)
        if len(rows) < ENOUGH_OCCURRENCES:
            return window
        return Window(window.first, max(min(days), date.fromisoformat(rows[-1]["start"][:10])))

    def expand(self, calendar: bytes, window: Window | None = None) -> Expansion:
        """The events that `calint expand` lists, filtered as a reader's answer is."""
        window = window or self.window(calendar)
        parts = components(calendar)
        events = [part for part in parts if part["BEGIN"] == "VEVENT"]
        others = {part.get("UID", "") for part in parts} - {event.get("UID", "") for event in events}
        endless = {event.get("UID", "") for event in events if not {"DTEND", "DURATION"} & event.keys()}
        wider = Window(window.first - timedelta(2), window.last + timedelta(2))
        rows = self.rows(calendar, wider, 10 * MOST_COMPARED)
        rows = [row for row in rows if row["end"] and (row["uid"] or "") not in others]
        rows = [{**row, "end": None} if (row["uid"] or "") in endless else row for row in rows]
        return Expansion(window, listing(rows, window))


def has_errors(diagnostics: list[Json]) -> bool:
    return any(found["severity"] == "error" for found in diagnostics)
