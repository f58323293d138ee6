"""A small wiki whose names, titles, summaries and texts try to be more than text."""

from dataclasses import replace

from tests.wikis import CRUDE, execute, history, load
from wikivandal.pipeline.classify import classify

# A real wiki refuses some of these characters in names; a dump may hold anything.
NAME = "=1+1 \"'<img src=x onerror=alert(1)\u202eשלום&amp; 50%"
TITLE = "</title><script>alert(2)</script>"
SUMMARY = "\x9b2J<b>bold</b>\u202e"
TEXT = f"Good words. {CRUDE} <script>alert(3)</script>\u202e مرحبا"


def load_hostile_wiki(workspace):
    steps = [
        ("Ann", "Good."),
        ("Bob", "Good words."),
        (NAME, TEXT, SUMMARY),
        ("Ann", "Good words.", "rv vandalism"),
        ("Bob", "Good words!"),
    ]
    load(workspace, [replace(edit, title=TITLE) for edit in history(*steps, page=900)], wiki="test")
    # XML cannot carry the escape character, but the API can.
    execute(workspace, r"UPDATE store.revisions SET comment = comment || E'\x1b[31m' WHERE rev_id = 900002")
    classify(workspace)
