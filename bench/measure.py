"""Running a whole process, and what it cost."""

import os
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
WORK = ROOT / "target" / "bench"
Command = Sequence[str | Path]


@dataclass
class Cost:
    seconds: float
    peak_bytes: int
    status: int
    output_bytes: int
    complaint: str


def dist_binary() -> Path:
    """The binary that CALINT names, or else a fresh `dist` build."""
    WORK.mkdir(parents=True, exist_ok=True)
    if "CALINT" in os.environ:
        return Path(os.environ["CALINT"]).resolve()
    subprocess.run(["cargo", "build", "--profile", "dist", "--locked"], cwd=ROOT, check=True)
    return ROOT / "target" / "dist" / "calint"


def run(command: Command) -> Cost:
    """GNU time reports the peak: a child of this script would inherit the script's own."""
    output, errors, peak = WORK / "stdout", WORK / "stderr", WORK / "peak"
    with output.open("wb") as stdout, errors.open("wb") as stderr:
        start = time.perf_counter()
        timed: Command = ["time", "--quiet", "-f", "%M", "-o", peak, *command]
        status = subprocess.run(timed, stdout=stdout, stderr=stderr, cwd=WORK, check=False).returncode
        seconds = time.perf_counter() - start
    complaint = errors.read_text(errors="replace").strip()
    return Cost(seconds, int(peak.read_text()) * 1024, status, output.stat().st_size, complaint)
