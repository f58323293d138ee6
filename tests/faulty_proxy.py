"""A loopback proxy that misbehaves as a busy wiki does, and notes when each request arrives."""

import json
import re
import threading
import time
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from typing import NamedTuple
from urllib.parse import unquote

import requests

JSON = {"Content-Type": "application/json"}
CANNED = {
    "429": (429, {"Retry-After": "1"}, "Too many requests"),
    "429 as JSON": (429, {"Retry-After": "0", **JSON}, json.dumps({"batchcomplete": True})),
    "429 with a text error": (429, {"Retry-After": "0", **JSON}, json.dumps({"error": "slow down"})),
    "503": (503, {"Retry-After": "0"}, "<html>Our servers are under maintenance</html>"),
    "500": (500, {"Retry-After": "0"}, "<html>Fatal error</html>"),
    "maxlag": (200, {"Retry-After": "1", **JSON}, json.dumps({"error": {"code": "maxlag", "info": "9 s lagged"}})),
    "redirect": (301, {"Location": "http://127.0.0.1/new/api.php?action=query"}, ""),
    "web page": (200, {"Content-Type": "text/html"}, "<html>Welcome</html>"),
}
REWRITES = {
    "byte-order mark": lambda text: "\ufeff" + text,
    "notices": lambda text: f"<br />\n<b>Warning</b>: a {{ in <b>Foo.php</b><br />\n{text}\nDeprecated: x",
    "no version": lambda text: re.sub(r'"generator":"[^"]*"', '"generator":"MediaWiki"', text),
    "large": lambda text: re.sub(r'"edits":\d+', '"edits":1000000', text),
    "temporary names": lambda text: text.replace(
        '"general":', '"autocreatetempuser":{"enabled":true,"matchPatterns":["Help$1 bot","C$1","$1"]},"general":'
    ),
}
STALL_SECONDS = 3


class Seen(NamedTuple):
    at: float
    fault: str | None
    headers: dict


@contextmanager
def faulty_proxy(wiki_url, choose_fault):
    """From a request's number and text, `choose_fault` gives a key of CANNED or REWRITES, "cut", "stall", "drop",
    None, or a function to call once the wiki has answered.
    """
    seen, lock = [], threading.Lock()

    class Handler(BaseHTTPRequestHandler):
        cookies = ()

        def do_GET(self):
            arrived = time.monotonic()
            body = self.rfile.read(int(self.headers.get("Content-Length", 0)))
            with lock:
                fault = choose_fault(len(seen), unquote(self.path + body.decode()))
                seen.append(Seen(arrived, fault, dict(self.headers)))
            if fault == "stall":
                time.sleep(STALL_SECONDS)
                return
            if fault == "drop":
                return
            status, headers, text = CANNED.get(fault) or self._forward(body)
            if callable(fault):
                fault()
            content = REWRITES.get(fault, str)(text).encode()
            self.send_response(status)
            for name, value in {**headers, "Content-Length": len(content)}.items():
                self.send_header(name, value)
            for cookie in self.cookies:
                self.send_header("Set-Cookie", cookie)
            self.end_headers()
            self.wfile.write(content[: len(content) // 2] if fault == "cut" else content)

        do_POST = do_GET

        def _forward(self, body):
            headers = {name: self.headers[name] for name in ("Content-Type", "Cookie") if name in self.headers}
            url = f"{wiki_url}?{self.path.partition('?')[2]}"
            reply = requests.request(self.command, url, data=body, headers=headers)
            self.cookies = reply.raw.headers.getlist("Set-Cookie")
            return reply.status_code, JSON, reply.text

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.05}, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}/w/api.php", seen
        finally:
            server.shutdown()
