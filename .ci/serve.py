"""Serves a folder on the loopback address, prints the port, and logs each request's headers.

Usage: serve.py FOLDER LOG
"""

import sys
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler


class Handler(SimpleHTTPRequestHandler):
    def log_message(self, format: str, *args: object) -> None:
        with open(sys.argv[2], "a", encoding="utf-8") as log:
            log.write(str(self.headers))


with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=sys.argv[1])) as server:
    print(server.server_port)
    server.serve_forever()
