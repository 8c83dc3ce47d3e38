"""Starts a reader behind its adapter, sends it files, and tells an answer from a hang."""

import json
import os
import queue
import signal
import subprocess
import tempfile
import threading
from contextlib import suppress
from datetime import datetime, time, timedelta
from pathlib import Path
from typing import Any, NamedTuple

from occurrences import MOST_COMPARED, VIEWER, Window

ADAPTERS = Path(__file__).resolve().parent / "adapters"
# A hang is measured in processor time, which a busy machine does not stretch.
HANG_SECONDS = 10.0
START_SECONDS = 120.0
# A reader that neither runs nor waits for a processor this long is stuck.
IDLE_SECONDS = 60.0
POLL_SECONDS = 0.5
# A desktop reader gets no network but a loopback of its own, and all that it starts ends with it.
ISOLATED = ["unshare", "--map-root-user", "--net", "--pid", "--mount-proc", "--kill-child"]
ISOLATED += ["sh", "-c", 'ip link set lo up && exec "$@"', "sh"]
Message = dict[str, Any]


class Reader(NamedTuple):
    title: str
    # It runs in the folder that setup filled.
    command: list[str]
    # The adapter's files. The first is the command's last argument, unless setup compiles it.
    sources: list[str]
    # From npm or pip at a fixed version, and not from Debian.
    pinned: bool = True


PYTHON = ["venv/bin/python"]
READERS = {
    "thunderbird": Reader("Thunderbird", ISOLATED + PYTHON, ["thunderbird.py", "thunderbird.js"], pinned=False),
    "libecal": Reader(
        "GNOME's libecal",
        [*ISOLATED, "dbus-run-session", "/usr/bin/python3"],
        ["libecal.py", "protocol.py"],
        pinned=False,
    ),
    "kcalendarcore": Reader("KDE's KCalendarCore", [*ISOLATED, "./kcalendarcore"], ["kcalendarcore.cpp"], pinned=False),
    "ical.js": Reader("ical.js", ["./node"], ["icaljs.mjs", "protocol.mjs"]),
    "node-ical": Reader("node-ical", ["./node"], ["node_ical.mjs", "protocol.mjs"]),
    "ical": Reader("Python's ical", PYTHON, ["python_ical.py", "protocol.py"]),
    "icalendar": Reader("Python's icalendar", PYTHON, ["python_icalendar.py", "protocol.py"]),
    "vobject": Reader("Python's vobject", PYTHON, ["python_vobject.py", "protocol.py"]),
}


class Usage(NamedTuple):
    seconds: float
    running: bool


def usage(root: int) -> Usage:
    """The processor time of a process and all below it, those that have ended included."""
    stats = {}
    for folder in filter(str.isdigit, os.listdir("/proc")):
        with suppress(OSError):
            stats[int(folder)] = Path("/proc", folder, "stat").read_bytes().rpartition(b")")[2].split()
    family = [root] if stats.get(root) else []
    for parent in family:
        family.extend(pid for pid, fields in stats.items() if fields and int(fields[1]) == parent)
    ticks = sum(int(field) for pid in family for field in stats[pid][11:15])
    return Usage(ticks / os.sysconf("SC_CLK_TCK"), any(stats[pid][0] in b"RD" for pid in family))


class Adapter:
    """One running reader. It speaks the protocol of adapters/protocol.py."""

    def __init__(self, name: str, home: Path) -> None:
        reader = READERS[name]
        self.scratch = tempfile.TemporaryDirectory(ignore_cleanup_errors=True)
        self.lines: queue.Queue[bytes] = queue.Queue()
        self.files = 0
        log = Path(self.scratch.name, "stderr")
        environment = dict.fromkeys(("HOME", "TMPDIR", "XDG_RUNTIME_DIR"), self.scratch.name)
        environment |= {"PATH": "/usr/sbin:/usr/bin:/sbin:/bin", "LANG": "C.UTF-8", "TZ": VIEWER.key}
        environment |= {"PYTHONDONTWRITEBYTECODE": "1", "PYTHONHASHSEED": "0", "GSETTINGS_BACKEND": "memory"}
        script = [] if reader.sources[0].endswith(".cpp") else [str(ADAPTERS / reader.sources[0])]
        with log.open("wb") as stderr:
            self.process = subprocess.Popen(
                reader.command + script,
                cwd=home,
                env=environment,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                process_group=0,
            )
        threading.Thread(target=self.listen, daemon=True).start()
        self.version = self.receive(START_SECONDS).get("version")
        if not self.version:
            said = log.read_text(errors="replace")[-2000:]
            self.stop()
            raise RuntimeError(f"{name} does not start; has setup filled {home}?\n{said}")

    def listen(self) -> None:
        for line in self.process.stdout or ():
            if line.startswith(b'{"'):
                self.lines.put(line)
        self.lines.put(b'{"error": "crashed", "gone": true}')

    def receive(self, limit: float) -> Message:
        """The next message, with the processor time that it took beyond the first moment."""
        first: Usage | None = None
        spent = idle = 0.0
        while spent <= limit and idle <= IDLE_SECONDS:
            with suppress(queue.Empty):
                return {**json.loads(self.lines.get(timeout=POLL_SECONDS)), "seconds": spent}
            now = usage(self.process.pid)
            first = first or now
            idle = 0.0 if now.running or now.seconds - first.seconds > spent else idle + POLL_SECONDS
            spent = now.seconds - first.seconds
        return {"error": "no answer", "hang": True, "gone": True}

    def request(self, calendar: bytes, window: Window) -> Message:
        assert self.process.stdin
        self.files += 1
        file = Path(self.scratch.name, f"{self.files}.ics")
        file.write_bytes(calendar)
        # The margin keeps each reader's idea of a range's edges out of the result.
        days = {"from": window.first - timedelta(1), "to": window.last + timedelta(2)}
        bounds = {key: int(datetime.combine(day, time(), VIEWER).timestamp()) for key, day in days.items()}
        message = {"file": str(file), **bounds, "cap": 10 * MOST_COMPARED}
        with suppress(BrokenPipeError):
            os.write(self.process.stdin.fileno(), json.dumps(message).encode() + b"\n")
        return self.receive(HANG_SECONDS)

    def stop(self) -> None:
        with suppress(ProcessLookupError):
            os.killpg(self.process.pid, signal.SIGKILL)
        self.process.wait()
        self.scratch.cleanup()
