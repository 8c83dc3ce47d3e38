"""Asks several readers about many calendars, and keeps their answers."""

import argparse
import hashlib
import json
import os
import sys
from collections.abc import Callable, Iterable, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, suppress
from pathlib import Path
from typing import NamedTuple

from adapter import ADAPTERS, READERS, Adapter, Message
from occurrences import Effects, Occurrence, Window, differences, listing

# Thunderbird keeps every calendar that it has opened, and slows down.
FILES_FOR_A_PROCESS = 500


class Question(NamedTuple):
    calendar: bytes
    window: Window


class Answer(NamedTuple):
    version: str
    # `refuses` or `hangs`, and what the reader said.
    failure: tuple[str, str] | None
    shown: list[Occurrence]
    seconds: float

    def effects(self, meant: list[Occurrence]) -> Effects:
        return {self.failure[0]: [self.failure[1]]} if self.failure else differences(meant, self.shown)


def answer_of(message: Message, window: Window) -> Answer:
    failure = None
    if "error" in message:
        failure = ("hangs" if "hang" in message else "refuses", " ".join(message["error"].split())[:300])
    return Answer(
        message["version"], failure, listing(message.get("occurrences", ()), window), message.get("seconds", 0)
    )


class Member:
    """One reader. It is started when the cache lacks an answer, and again after a hang or a crash."""

    def __init__(self, name: str, home: Path, cached: bool) -> None:
        self.name, self.home, self.cached = name, home, cached
        self.adapter: Adapter | None = None
        reader = READERS[name]
        versions = home / ("pinned.versions" if reader.pinned else "desktop.versions")
        if not versions.is_file():
            raise RuntimeError(f"{name} is not installed in {home}; run readers/setup")
        parts = [versions, *(ADAPTERS / source for source in reader.sources)]
        self.cache = home / "cache" / f"{name}-{digest(part.read_bytes() for part in parts)}"
        self.cache.mkdir(parents=True, exist_ok=True)

    def ask(self, question: Question) -> Answer:
        entry = self.cache / digest([question.calendar, "{}/{}".format(*question.window).encode()])
        if self.cached:
            with suppress(OSError, ValueError):
                return answer_of(json.loads(entry.read_bytes()), question.window)
        adapter = self.adapter = self.adapter or Adapter(self.name, self.home)
        message = {**adapter.request(*question), "version": adapter.version}
        if "gone" in message or adapter.files >= FILES_FOR_A_PROCESS:
            self.close()
        entry.write_text(json.dumps(message))
        return answer_of(message, question.window)

    def close(self) -> None:
        if self.adapter:
            self.adapter.stop()
        self.adapter = None


def digest(parts: Iterable[bytes]) -> str:
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:24]


class Panel:
    def __init__(self, home: Path, names: Iterable[str], cached: bool) -> None:
        self.members = {name: Member(name, home.resolve(), cached) for name in names}

    def ask(self, questions: Sequence[Question]) -> list[dict[str, Answer]]:
        """For each question, the answer of each reader."""
        distinct = dict.fromkeys(questions)
        with ThreadPoolExecutor(len(READERS)) as pool:
            columns = list(pool.map(lambda member: {q: member.ask(q) for q in distinct}, self.members.values()))
        return [{name: column[q] for name, column in zip(self.members, columns, strict=True)} for q in questions]

    def close(self) -> None:
        for member in self.members.values():
            member.close()


def reader_names(text: str) -> list[str]:
    if text in ("pinned", "none"):
        return [name for name, reader in READERS.items() if reader.pinned and text == "pinned"]
    if unknown := set(text.split(",")) - set(READERS):
        raise argparse.ArgumentTypeError(f"no reader {min(unknown)}")
    return text.split(",")


def parser(description: str | None) -> argparse.ArgumentParser:
    """The flags that every command has."""
    flags = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    home = os.environ.get("READERS", "target/readers")
    flags.add_argument(
        "--home", type=Path, default=home, help="what setup filled (default: $READERS, or target/readers)"
    )
    flags.add_argument("--bin", default=os.environ.get("CALINT", "calint"), help="default: $CALINT, or calint")
    flags.add_argument(
        "--readers", type=reader_names, default=list(READERS), help=f"pinned, none or some of {','.join(READERS)}"
    )
    flags.add_argument("--fresh", action="store_true", help="ask again, even where an answer is cached")
    return flags


def run(args: argparse.Namespace, command: Callable[[argparse.Namespace, Panel], bool]) -> None:
    """Exits with 0 or 1 as the command succeeds, or with 2 if it cannot do its job."""
    try:
        with closing(Panel(args.home, args.readers, not args.fresh)) as panel:
            sys.exit(0 if command(args, panel) else 1)
    except (RuntimeError, OSError) as error:
        print(f"error: {error}", file=sys.stderr)
        sys.exit(2)
