"""An edit as a patroller reads it: the changed passages, with what was removed and added marked."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from wikivandal.history.diff import common_runs, hunks_between

_PIECE = re.compile(r"\w+|\s+|.")
_CONTEXT_CHARACTERS = 160
_CHANGE_CHARACTERS = 1200
_MOST_PASSAGES = 8
_MOST_SPANS = 120


class Span(NamedTuple):
    kind: Literal["same", "del", "ins", "note"]
    text: str


def marked_passages(old: bytes, new: bytes) -> list[list[Span]]:
    old_lines, new_lines = (text.decode(errors="replace").splitlines() for text in (old, new))
    hunks = hunks_between(common_runs(old_lines, new_lines), len(old_lines), len(new_lines))
    passages = []
    for hunk in hunks[:_MOST_PASSAGES]:
        before, after = old_lines[hunk.old.start : hunk.old.stop], new_lines[hunk.new.start : hunk.new.stop]
        spans = list(_spans(_PIECE.findall(" ¶ ".join(before)), _PIECE.findall(" ¶ ".join(after))))
        if len(spans) > _MOST_SPANS:
            spans[_MOST_SPANS:] = [Span("note", "more changes in this passage")]
        passages.append(spans or [Span("note", "only an empty line")])
    if len(hunks) > _MOST_PASSAGES:
        passages.append([Span("note", f"{len(hunks) - _MOST_PASSAGES:,} more changed passages")])
    return passages


def _spans(old: list[str], new: list[str]) -> Iterator[Span]:
    # A lone shared space or word between two changes would shred them.
    runs = [run for run in common_runs(old, new) if run.size > 3 or run.old == 0 or run.old + run.size == len(old)]
    position = 0
    for hunk in hunks_between(runs, len(old), len(new)):
        yield from _shortened("same", old[position : hunk.old.start], _CONTEXT_CHARACTERS)
        yield from _shortened("del", old[hunk.old.start : hunk.old.stop], _CHANGE_CHARACTERS // 2)
        yield from _shortened("ins", new[hunk.new.start : hunk.new.stop], _CHANGE_CHARACTERS)
        position = hunk.old.stop
    yield from _shortened("same", old[position:], _CONTEXT_CHARACTERS)


def _shortened(kind: Literal["same", "del", "ins"], pieces: list[str], limit: int) -> Iterator[Span]:
    text = "".join(pieces).replace("\t", " ")
    if len(text) > 1.5 * limit:
        yield Span(kind, text[: limit // 2])
        yield Span("note", "…" if kind == "same" else f"{len(text) - limit:,} more characters")
        yield Span(kind, text[-limit // 2 :])
    elif text:
        yield Span(kind, text)
