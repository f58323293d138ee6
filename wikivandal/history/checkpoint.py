"""A page's walk as bytes, so that new revisions extend it without a replay."""

from collections import defaultdict
from itertools import count

import msgpack
import zstandard

from wikivandal.history.ownership import LineOwners, Ownership
from wikivandal.history.page_history import PageHistory, Recent

# A checkpoint is only a cache: one of another version is ignored, and the page is replayed.
_VERSION = 2


def pack(history: PageHistory) -> bytes:
    # Successive revisions share nearly all their lines, so each distinct value is written once.
    table: defaultdict[LineOwners, int] = defaultdict(count().__next__)

    def indexes(owners: list[LineOwners] | None) -> list[int] | None:
        return None if owners is None else list(map(table.__getitem__, owners))

    recent = [(*entry[:3], indexes(entry.owners)) for entry in history.recent]
    ownership = history.ownership
    current = indexes(ownership.owners)
    state = (history.length, recent, ownership.lines, current, list(ownership.removed.items()), list(table))
    record = (list(history.edits_by.items()), history.revert_marks)
    return bytes([_VERSION]) + zstandard.compress(msgpack.packb((*state, *record)))


def is_readable(data: bytes) -> bool:
    return data[0] == _VERSION


def unpack(data: bytes) -> PageHistory:
    state = msgpack.unpackb(zstandard.decompress(data[1:]), use_list=False)
    length, recent, lines, current, removed, table, edits_by, revert_marks = state
    return PageHistory(
        length,
        [
            Recent(rev_id, editor_id, sha1, None if owners is None else [table[index] for index in owners])
            for rev_id, editor_id, sha1, owners in recent
        ],
        Ownership(list(lines), [table[index] for index in current], dict(removed)),
        dict(edits_by),
        revert_marks,
    )
