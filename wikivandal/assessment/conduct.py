"""What an editor's edits held and what became of them, summed up edit by edit."""

import zlib
from dataclasses import dataclass, fields
from operator import attrgetter
from typing import NamedTuple

import msgpack

from wikivandal.policy import POLICY

YEAR = 31_557_600


class Fact(NamedTuple):
    """One edit, with all that is known of it now. The defaults are those of an edit that has just been saved."""

    rev_id: int
    time: int
    title: str
    namespace: int
    size: int | None
    size_change: int | None
    score: float | None
    has_links: bool
    """Or contacts, or markup that hides what it adds."""
    has_content: bool
    is_revert: bool
    is_seen: bool = False
    """A regular wrote it, or has edited the page since."""
    is_wiped: bool = False
    is_undone: bool = False
    is_reverted: bool = False
    is_rejected: bool = False
    revert_cause: str | None = None
    deletion_cause: str | None = None
    is_dismissed: bool = False


class Tallying(NamedTuple):
    """What the sums depend on, beside the edits."""

    sandboxes: frozenset[str]
    """In lower case."""
    first_edits: int
    edit_threshold: float | None

    def is_sandbox(self, title: str) -> bool:
        return title.rpartition(":")[2].rpartition("/")[2].lower() in self.sandboxes


def gravity(in_sandbox: bool, namespace: int, size_change: int) -> float:
    """How much an edit's score counts: tests belong in a sandbox, and chat on a talk page."""
    is_chat = namespace % 2 == 1 and size_change > 0
    return POLICY.sandbox_gravity if in_sandbox else POLICY.talk_gravity if is_chat else 1


@dataclass(slots=True)
class Conduct:
    edits: int = 0
    first_at: int | None = None
    last_at: int | None = None

    standing: int = 0
    accepted: int = 0
    wiped: int = 0
    rejected: int = 0
    reverted_as_spam: int = 0
    reverted_as_vandalism: int = 0
    reverted_with_reason: int = 0
    deleted_as_spam: int = 0
    deleted_as_vandalism: int = 0

    destructive: int = 0
    scored: int = 0
    flagged: int = 0
    top_score: float | None = None
    worst_id: int | None = None
    worst_score: float = 0
    worst_link_id: int | None = None
    worst_link_score: float = 0

    # The latest run of blatant adverts.
    adverts: int = 0
    advert_page: int = 0
    edits_since_advert: int = 0
    turned_at: int | None = None
    edits_before_turn: int = 0

    # An IP address passes to other people, so in these sums its edits count half for each year before its last one.
    weight: float = 0
    charged_weight: float = 0
    scored_weight: float = 0
    weighted_scores: float = 0

    # The same of the first edits alone, for the editor's label.
    early_edits: int = 0
    early_written: int = 0
    early_accepted: int = 0
    early_undone: int = 0
    early_rejected: int = 0
    early_reverted_as_spam: int = 0
    early_reverted_as_vandalism: int = 0
    early_deleted_as_spam: int = 0
    early_deleted_as_vandalism: int = 0

    @property
    def charged_share(self) -> float:
        return round(self.charged_weight / self.weight, 6) if self.weight else 0

    @property
    def mean_score(self) -> float | None:
        if self.scored:
            return round(self.weighted_scores / self.scored_weight, 6)
        # A rejected edit without a score, such as a move, is as likely bad as not.
        return self.charged_share / 2 if self.edits else None

    @property
    def has_turned(self) -> bool:
        return self.turned_at is not None and self.adverts >= POLICY.adverts_to_turn

    def add(self, fact: Fact, is_address: bool, tallying: Tallying) -> None:
        """Edits come in order of time."""
        if self.last_at is None:
            self.first_at = fact.time
        elif is_address:
            self._fade(0.5 ** ((fact.time - self.last_at) / YEAR))
        self.edits += 1
        self.weight += 1
        self.last_at = fact.time
        in_sandbox = tallying.is_sandbox(fact.title)
        if fact.is_undone:
            self._add_setback(fact, in_sandbox)
        elif fact.is_wiped:
            self.wiped += 1
        else:
            self.standing += 1
            self.accepted += fact.is_seen
        if not is_address:
            self._follow_adverts(fact, in_sandbox)
        if not fact.is_dismissed:
            self._add_change(fact, in_sandbox, tallying.edit_threshold)
        if self.early_edits < tallying.first_edits:
            self._add_early(fact)

    def _fade(self, factor: float) -> None:
        self.weight *= factor
        self.charged_weight *= factor
        self.scored_weight *= factor
        self.weighted_scores *= factor

    def _follow_adverts(self, fact: Fact, in_sandbox: bool) -> None:
        is_blatant = (fact.score or 0) >= POLICY.blatant_advert and not (fact.is_dismissed or in_sandbox)
        if not (is_blatant and fact.has_links and not fact.is_revert):
            self.edits_since_advert += self.adverts > 0
            if self.edits_since_advert >= POLICY.edits_to_recover:
                self.adverts, self.advert_page, self.edits_since_advert, self.turned_at = 0, 0, 0, None
            return
        was_ordinary = self.scored >= POLICY.edits_before_a_turn and (self.mean_score or 0) < POLICY.ordinary_edit
        if not self.adverts and was_ordinary:
            self.turned_at, self.edits_before_turn = fact.time, self.edits - 1
        page = zlib.crc32(fact.title.encode())
        self.adverts += page != self.advert_page
        self.advert_page, self.edits_since_advert = page, 0

    def _add_setback(self, fact: Fact, in_sandbox: bool) -> None:
        self.rejected += fact.is_rejected
        self.reverted_with_reason += fact.revert_cause == "explained"
        if fact.is_dismissed:
            return
        self.reverted_as_spam += fact.revert_cause == "spam"
        self.reverted_as_vandalism += fact.revert_cause == "vandalism"
        self.deleted_as_spam += fact.deletion_cause == "spam"
        self.deleted_as_vandalism += fact.deletion_cause == "vandalism"
        # A page that was deleted as outdated, say, is no charge against those who wrote on it.
        is_charge = fact.is_reverted if fact.deletion_cause is None else fact.deletion_cause != "other"
        self.charged_weight += fact.is_rejected and is_charge and not in_sandbox

    def _add_change(self, fact: Fact, in_sandbox: bool, threshold: float | None) -> None:
        score, change = fact.score or 0, fact.size_change or 0
        self.destructive += fact.size is not None and change < -200 - 3 * fact.size and not in_sandbox
        if fact.score is not None:
            self.scored += 1
            self.scored_weight += 1
            self.weighted_scores += score * gravity(in_sandbox, fact.namespace, change)
            self.flagged += threshold is not None and score >= threshold
            self.top_score = max(score, self.top_score or 0)
        if fact.has_content and score >= self.worst_score:
            self.worst_id, self.worst_score = fact.rev_id, score
        if fact.has_content and fact.has_links and score >= self.worst_link_score:
            self.worst_link_id, self.worst_link_score = fact.rev_id, score

    def _add_early(self, fact: Fact) -> None:
        self.early_edits += 1
        self.early_written += fact.has_content and not fact.is_revert
        self.early_accepted += fact.is_seen and not (fact.is_undone or fact.is_wiped)
        self.early_undone += fact.is_undone
        self.early_rejected += fact.is_rejected
        self.early_reverted_as_spam += fact.revert_cause == "spam"
        self.early_reverted_as_vandalism += fact.revert_cause == "vandalism"
        self.early_deleted_as_spam += fact.deletion_cause == "spam"
        self.early_deleted_as_vandalism += fact.deletion_cause == "vandalism"


_NAMES = [field.name for field in fields(Conduct)]
_values = attrgetter(*_NAMES)
# Raised when the same edits give other sums.
_VERSION = 1
LAYOUT = zlib.crc32(" ".join(_NAMES).encode(), _VERSION)


def pack(conduct: Conduct) -> bytes:
    packed: bytes = msgpack.packb([LAYOUT, *_values(conduct)])
    return packed


def unpack(data: bytes | None) -> Conduct:
    """What another version packed counts as nothing, and is summed up again from the history."""
    layout, *values = msgpack.unpackb(data) if data else [None]
    return Conduct(*values) if layout == LAYOUT else Conduct()
