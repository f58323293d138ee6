"""Compare a new copy of revisions with the stored one: is it the same wiki, and what has changed its name or id?"""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from wikivandal.errors import InputError
from wikivandal.records import Editor
from wikivandal.store.wiki.revision_batch import Origin, PackedHistory, RevisionRow

# A flaw may spoil a few revisions of the right wiki.
_MOST_CONFLICTS_AN_AGREEMENT = 0.1
_FEWEST_CONFLICTS = 2


class OtherWikiError(InputError):
    def __init__(self, origin: Origin, has_conflicts: bool) -> None:
        super().__init__("the same ids hold other revisions than in the database")
        self.origin, self.has_conflicts = origin, has_conflicts


class PageClaim(NamedTuple):
    """A copy has these revisions on another page."""

    held_id: int
    claimed_id: int
    rev_ids: list[int]


class NameClaim(NamedTuple):
    """A copy has these revisions by another name."""

    origin: Origin
    held_id: int
    claimed: Editor
    rev_ids: list[int]


def agreement(held: RevisionRow, other: RevisionRow) -> int:
    """1 if they are surely one revision, -1 if surely two, and 0 if it cannot be told."""
    if held.saved_at != other.saved_at:
        return -1
    editors = {held.editor_id, other.editor_id}
    if held.sha1 and other.sha1:
        # A copy may have mended a character, or an account may have been renamed, but hardly both.
        return 1 if bytes(held.sha1) == bytes(other.sha1) else -int(None not in editors and len(editors) > 1)
    return int(len(editors) == 1)


def is_other_wiki(agreements: Mapping[int, int]) -> bool:
    return agreements[-1] >= _FEWEST_CONFLICTS and agreements[-1] > _MOST_CONFLICTS_AN_AGREEMENT * agreements[1]


@dataclass
class Comparison:
    conflicts: list[int] = field(default_factory=list)
    _agreements: defaultdict[Origin, Counter[int]] = field(default_factory=lambda: defaultdict(Counter))
    _pages: defaultdict[tuple[int, int], list[int]] = field(default_factory=lambda: defaultdict(list))
    _names: defaultdict[tuple[Origin, int, Editor], list[int]] = field(default_factory=lambda: defaultdict(list))

    def add(self, history: PackedHistory, known: Mapping[int, RevisionRow]) -> None:
        for rev_id in history.rows.keys() & known.keys():
            held, row = known[rev_id], history.rows[rev_id]
            self._agreements[history.origin][found := agreement(held, row)] += 1
            self.conflicts += [rev_id] * (found < 0)
            if found >= 0 and held.page_id != row.page_id:
                self._pages[held.page_id, row.page_id].append(rev_id)
            if found >= 0 and held.editor_id and row.editor_id and held.editor_id != row.editor_id:
                self._names[history.origin, held.editor_id, history.editors[row.editor_id]].append(rev_id)

    def require_same_wiki(self, origin: Origin) -> None:
        has_conflicts = is_other_wiki(agreements := self._agreements[origin])
        if not origin.is_vouched_for and (has_conflicts or (origin.needs_proof and not agreements[1])):
            raise OtherWikiError(origin, has_conflicts)

    @property
    def claims(self) -> list[PageClaim | NameClaim]:
        pages = [PageClaim(*ids, rev_ids) for ids, rev_ids in self._pages.items()]
        return [*pages, *(NameClaim(*names, rev_ids) for names, rev_ids in self._names.items())]
