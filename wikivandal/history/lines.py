"""What counts as a line, and splitting each revision of a page at the cost of what it changes."""

from bisect import bisect_left, bisect_right
from itertools import accumulate

import numpy as np

# Below this, splitting the whole text is faster.
_LONG_TEXT = 12_000


class LineSplitter:
    """Empty lines are dropped: they would match each other and pull a diff out of line."""

    __slots__ = ("_lines", "_sizes", "_text")

    def __init__(self) -> None:
        self._text = b""
        self._lines = [b""]
        self._sizes = [1]

    def split(self, text: bytes) -> list[bytes]:
        """Lines that the last long text had too are the same objects, which compare and hash at once."""
        if len(text) < _LONG_TEXT:
            return list(filter(None, text.split(b"\n")))
        head, tail = shared_ends(self._text, text)
        starts = [0, *accumulate(self._sizes)]
        first, after = bisect_right(starts, head) - 1, bisect_left(starts, len(self._text) - tail + 1)
        changed = text[starts[first] : starts[after] - 1 + len(text) - len(self._text)].split(b"\n")
        self._lines[first:after] = changed
        self._sizes[first:after] = [len(line) + 1 for line in changed]
        self._text = text
        return list(filter(None, self._lines))


def shared_ends(old: bytes, new: bytes) -> tuple[int, int]:
    """The number of bytes that both start with, and of the rest, that both end with."""
    size = min(len(old), len(new))
    old_codes, new_codes = np.frombuffer(old, np.uint8), np.frombuffer(new, np.uint8)
    head = (old_codes[:size] != new_codes[:size]).tobytes().find(1)
    if head < 0:
        return size, 0
    rest = size - head
    return head, rest - 1 - (old_codes[-rest:] != new_codes[-rest:]).tobytes().rfind(1)
