"""The time from an edit to its diagnostics, through the language server protocol."""

import json
import statistics
import subprocess
import time
from pathlib import Path
from typing import IO, Any

EDITS = 200


def send(stream: IO[bytes], **message: object) -> None:
    body = json.dumps({"jsonrpc": "2.0", **message}).encode()
    stream.write(b"Content-Length: %d\r\n\r\n%b" % (len(body), body))
    stream.flush()


def receive(stream: IO[bytes]) -> Any:
    length = int(stream.readline().split(b":")[1])
    return json.loads(stream.read(length + 2))


def latency(calint: Path, feed: Path) -> tuple[float, float]:
    """The median and the 95th percentile in seconds. Edits make and fix a fault in turn."""
    text = feed.read_bytes().decode()
    before = text[: text.index("SEQUENCE", len(text) // 2)] if "SEQUENCE" in text else text[: text.index("<integer>")]
    line, character = before.count("\n"), len(before.rsplit("\n")[-1]) + len("SEQUENCE:")
    digit = {"start": {"line": line, "character": character}, "end": {"line": line, "character": character + 1}}
    times = []
    with subprocess.Popen([calint, "lsp"], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        assert server.stdin and server.stdout
        send(server.stdin, id=1, method="initialize", params={"capabilities": {}})
        receive(server.stdout)
        item = {"uri": feed.as_uri(), "languageId": "icalendar", "version": 0, "text": text}
        send(server.stdin, method="textDocument/didOpen", params={"textDocument": item})
        receive(server.stdout)
        for version in range(1, EDITS + 1):
            edit = {
                "textDocument": {"uri": feed.as_uri(), "version": version},
                "contentChanges": [{"range": digit, "text": "x" if version % 2 else "0"}],
            }
            start = time.perf_counter()
            send(server.stdin, method="textDocument/didChange", params=edit)
            found = receive(server.stdout)["params"]["diagnostics"]
            times.append(time.perf_counter() - start)
            if any(one["code"] == "invalid-integer" for one in found) != bool(version % 2):
                raise SystemExit(f"edit {version} got the wrong diagnostics: {found}")
    return statistics.median(times), statistics.quantiles(times, n=20)[-1]
