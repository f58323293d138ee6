"""Identity reverts: a revision whose text equals that of a recent earlier one."""

from collections.abc import Sequence

RADIUS = 15
"""The most revisions that one revert may undo, as in MediaWiki's own manual-revert tag."""


def count_undone(recent_hashes: Sequence[bytes | None], sha1: bytes | None) -> int | None:
    """How many revisions lie between this one and its latest twin: 0 for an unchanged text, None for no twin.

    `recent_hashes` runs from oldest to newest. An unknown hash matches nothing.
    """
    if sha1 is None or sha1 not in recent_hashes:
        return None
    for undone, earlier in zip(range(RADIUS + 1), reversed(recent_hashes), strict=False):
        if earlier == sha1:
            return undone
    return None
