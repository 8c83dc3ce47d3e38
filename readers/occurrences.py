"""Lists of occurrences in one form for calint and for every reader, and the differences between two lists."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable
from contextlib import suppress
from datetime import UTC, date, datetime
from typing import Any, NamedTuple
from zoneinfo import ZoneInfo

VIEWER = ZoneInfo("America/Chicago")
MOST_COMPARED = 2000
# The instances of each effect. It is empty for a reader that agrees.
Effects = dict[str, list[str]]


class Window(NamedTuple):
    """The first and last day on which a compared occurrence may start."""

    first: date
    last: date


class Occurrence(NamedTuple):
    uid: str
    start: str
    # None if the file does not state it.
    end: str | None


def instant(text: str) -> datetime:
    """A date or a floating time is on the viewer's clock."""
    moment = datetime.fromisoformat(text)
    return (moment if moment.tzinfo else moment.replace(tzinfo=VIEWER)).astimezone(UTC)


def normal(text: str) -> str:
    """Gives `2026-01-05` or `2026-01-05T09:00:00Z`. What is out of range or no time at all stays as it is."""
    with suppress(ValueError, OverflowError):
        if "T" in text:
            return instant(text).isoformat(timespec="seconds").replace("+00:00", "Z")
        return date.fromisoformat(text).isoformat()
    return text


def listing(rows: Iterable[dict[str, Any]], window: Window) -> list[Occurrence]:
    """What starts in the window and is not cancelled, in order. One more than MOST_COMPARED marks a cut."""
    kept = []
    for row in rows:
        with suppress(ValueError, OverflowError):
            if window.first <= instant(row["start"]).astimezone(VIEWER).date() <= window.last and not row.get(
                "cancelled"
            ):
                kept.append(
                    Occurrence(str(row.get("uid") or ""), normal(row["start"]), row["end"] and normal(row["end"]))
                )
    kept.sort(key=lambda one: (instant(one.start), one.uid))
    return kept[: MOST_COMPARED + 1]


class Unpaired:
    """What is left of two lists, as ever looser likenesses pair their occurrences off."""

    def __init__(self, meant: list[Occurrence], shown: list[Occurrence]) -> None:
        self.meant, self.shown = meant, shown

    def pair(self, key: Callable[[Occurrence], Hashable]) -> list[tuple[Occurrence, Occurrence]]:
        waiting = defaultdict(list)
        for index in reversed(range(len(self.shown))):
            waiting[key(self.shown[index])].append(index)
        pairs, left = [], []
        for one in self.meant:
            if indices := waiting[key(one)]:
                pairs.append((one, self.shown[indices.pop()]))
            else:
                left.append(one)
        self.meant = left
        self.shown = [self.shown[index] for index in sorted(i for indices in waiting.values() for i in indices)]
        return pairs


def differences(meant: list[Occurrence], shown: list[Occurrence]) -> Effects:
    """What a reader loses, adds, moves (the start) and resizes (the end alone)."""
    if cuts := [instant(side[MOST_COMPARED - 1].start) for side in (meant, shown) if len(side) > MOST_COMPARED]:
        meant, shown = ([one for one in side if instant(one.start) < min(cuts)] for side in (meant, shown))
    # Readers invent a UID that is missing, and unescape one differently, so an unknown UID matches by its times.
    shared = {one.uid for one in meant} & {one.uid for one in shown}

    def series(one: Occurrence) -> str:
        return one.uid if one.uid in shared else ""

    left = Unpaired(meant, shown)
    left.pair(lambda one: (series(one), one.start, one.end))
    resized = left.pair(lambda one: (series(one), one.start))
    moved = left.pair(lambda one: (series(one), one.start[:10])) + left.pair(series)
    effects = {
        "loses": [one.start for one in left.meant],
        "adds": [one.start for one in left.shown],
        "moves": [f"{a.start} to {b.start}" for a, b in moved],
        "resizes": [f"{a.start} ends {b.end}, not {a.end}" for a, b in resized if a.end],
    }
    return {effect: instances for effect, instances in effects.items() if instances}
