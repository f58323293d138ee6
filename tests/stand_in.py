"""A loopback stand-in for a wiki's API and for EventStreams, where a real one cannot be had or is too slow."""

import json
import threading
from bisect import bisect_left, bisect_right
from contextlib import contextmanager
from datetime import UTC, datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import parse_qsl


def stamp(time):
    return f"{time:%Y-%m-%dT%H:%M:%SZ}"


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        body = self.rfile.read(int(self.headers.get("Content-Length", 0))).decode()
        if self.path.startswith("/stream"):
            self._stream()
            return
        self.send_response(200)
        self.end_headers()
        self.wfile.write(json.dumps(self._answer(dict(parse_qsl(self.path.partition("?")[2] or body)))).encode())

    do_POST = do_GET

    def _stream(self):
        self.server.paths.append(self.path)
        answer = self.server.stream(self.headers.get("Last-Event-ID"))
        is_refusal = isinstance(answer, tuple)
        status, headers = answer if is_refusal else (200, {"Content-Type": "text/event-stream"})
        self.send_response(status)
        for name, value in headers.items():
            self.send_header(name, value)
        self.end_headers()
        self.wfile.write(b"" if is_refusal else answer)

    def _answer(self, asked):
        kind, now, server = asked.get("list") or asked.get("prop") or asked["meta"], datetime.now(UTC), self.server
        if kind == "siteinfo":
            general = {"sitename": "Stand-in", "wikiid": "enwiki", "lang": "en", "time": stamp(now)}
            return {"query": {"general": general, "namespaces": {}}}
        if kind == "revisions":
            wanted = list(map(int, asked["revids"].split("|")))
            found = [server.by_id[each] for each in wanted if each in server.by_id]
            if "content" not in asked["rvprop"]:
                return {"query": {"pages": [_page(each) for each in found if each.saved_at <= now]}}
            server.fetched += wanted
            return {"query": {"pages": [_page(each, True) for each in found]}}
        if kind not in ("recentchanges", "allrevisions"):
            return {"query": {kind: []}}
        if asked.get("arvlimit") == "1":
            start = datetime.fromisoformat(asked["arvstart"]) if "arvstart" in asked else now
            place = bisect_left(server.times, start) if "arvdir" in asked else bisect_right(server.times, start) - 1
            found = server.revisions[place : place + 1] if place >= 0 else []
            return {"query": {kind: [_page(each) for each in found if each.saved_at <= now]}}
        since = datetime.fromisoformat(asked.get("rcstart") or asked["arvstart"])
        start, end = int(asked.get("from", bisect_left(server.times, since))), bisect_right(server.times, now)
        rows = [
            _change(each) if kind == "recentchanges" else _page(each)
            for each in server.revisions[start : min(end, start + 500)]
        ]
        more = {"continue": {"from": start + 500}} if start + 500 < end else {}
        return {"query": {kind: rows}, "curtimestamp": stamp(now), **more}

    def log_message(self, *_):
        pass


def _change(revision):
    ids = {"rcid": revision.id, "revid": revision.id, "old_revid": revision.parent_id or 0}
    return {"type": "edit", "user": revision.editor.name, "timestamp": stamp(revision.saved_at), **ids}


def _page(revision, with_text=False):
    fields = _change(revision) | {"parentid": revision.parent_id or 0, "comment": revision.comment or ""}
    fields |= {"slots": {"main": {"content": revision.text.decode()}}} if with_text else {}
    page = revision.page
    return {"pageid": page.id, "ns": page.namespace, "title": page.title, "revisions": [fields]}


@contextmanager
def stand_in(revisions, stream=None):
    """A revision is listed from its time on.

    `stream` gets the id of the last event heard. It returns a whole body, or the status and headers of a refusal.
    """
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.revisions = sorted(revisions, key=lambda each: each.saved_at)
        server.times, server.by_id = [each.saved_at for each in server.revisions], {each.id: each for each in revisions}
        server.stream, server.fetched, server.url = stream, [], f"http://127.0.0.1:{server.server_port}"
        server.paths = []
        threading.Thread(target=server.serve_forever, kwargs={"poll_interval": 0.05}, daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
