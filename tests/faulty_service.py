"""What may answer on loopback in place of `wikivandal serve`."""

import json
from contextlib import contextmanager, suppress
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from threading import Event, Thread

from tests.mediawiki import free_port

REFUSAL = {"action": "refuse", "spam": 1, "vandalism": 1}
RUBBISH = {
    "a page": (200, b"<html>It works!</html>"),
    "nothing": (200, b""),
    "a text": (200, b'"refuse"'),
    "an unknown action": (200, json.dumps(REFUSAL | {"action": "block"}).encode()),
    "an action that is a list": (200, json.dumps(REFUSAL | {"action": ["refuse"]}).encode()),
    "a score that is no probability": (200, json.dumps(REFUSAL | {"spam": "very"}).encode()),
    "megabytes": (200, b" " * 3_000_000 + json.dumps(REFUSAL).encode()),
    "an error": (500, json.dumps(REFUSAL).encode()),
    "a redirect": (302, b""),
}
FAULTS = ("stopped", "hanging", "dripping", *RUBBISH)


@contextmanager
def faulty_service(fault):
    """Gives its address, and the list of the requests that it has had. `fault` may also be a status and a body."""
    asked, is_over = [], Event()
    if fault == "stopped":
        yield f"http://127.0.0.1:{free_port()}", asked
        return

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            asked.append(json.loads(self.rfile.read(int(self.headers["Content-Length"]))))
            if fault == "hanging":
                is_over.wait()
                return
            status, body = (200, b" " * 10_000) if fault == "dripping" else RUBBISH.get(fault, fault)
            # The wiki is right to hang up.
            with suppress(ConnectionError):
                self.send_response(status)
                self.send_header("Content-Length", str(len(body)))
                self.send_header("Location", "/elsewhere")
                self.end_headers()
                while fault == "dripping" and not is_over.wait(0.05):
                    self.wfile.write(b" ")
                self.wfile.write(body)

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        (thread := Thread(target=server.serve_forever, args=(0.01,))).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}", asked
        finally:
            is_over.set()
            server.shutdown()
            thread.join()
