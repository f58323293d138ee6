"""Tie together editors who push the same domain or contact, or nearly the same text."""

import heapq
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from scipy.cluster.hierarchy import DisjointSet

from wikivandal.policy import POLICY

_MOST_ACCEPTED = 2
_NEAR_IDENTICAL = 0.6
_DOMAINS_SHOWN = 3
_PEERS_SHOWN = 3
_MOST_TEXTS_A_BAND = 50
_FEWEST_TERMS_TO_REPEAT = 10


class Use(NamedTuple):
    mark: str
    """A domain, a contact, or a band that similar texts share."""
    domain: str | None
    """Or contact, in its stored form."""
    editor_id: int
    rev_id: int
    score: float
    is_proven: bool
    is_benign: bool
    terms: list[int] | None
    is_confirmed: bool = False
    """A patroller has called this very use spam, or it was deleted as that."""

    @property
    def is_seed(self) -> bool:
        """A campaign needs one such member."""
        return self.is_proven or self.score >= POLICY.campaign_seed


class Member(NamedTuple):
    editor_id: int
    campaign_id: int
    shared: str
    peer_score: float
    has_proven_peer: bool
    peer_ids: list[int]
    """The most suspect few of those tied to the editor directly."""
    size: int
    repeats_spam: bool = False
    """The editor used a contact or a text after a use of it that is confirmed as spam."""


def find_members(uses: Iterable[Use]) -> list[Member]:
    """Each editor is once in `uses` for a mark."""
    by_mark: dict[str, list[Use]] = defaultdict(list)
    for use in uses:
        by_mark[use.mark].append(use)
    campaigns = DisjointSet()
    own: dict[int, list[Use]] = defaultdict(list)
    peers: dict[int, list[Use]] = defaultdict(list)
    repeaters: set[int] = set()
    for sharing in filter(_is_telling, by_mark.values()):
        for group in _ties(sharing):
            leaders = heapq.nlargest(_PEERS_SHOWN + 1, group, key=_suspicion)
            repeaters.update(_repeaters(group))
            for use in group:
                campaigns.add(use.editor_id)
                campaigns.merge(group[0].editor_id, use.editor_id)
                own[use.editor_id].append(use)
                peers[use.editor_id] += [each for each in leaders if each is not use]
    members = []
    for editor_ids in campaigns.subsets():
        campaign_id = min(use.rev_id for editor_id in editor_ids for use in own[editor_id])
        for editor_id in editor_ids:
            tied = sorted(peers[editor_id], key=_suspicion, reverse=True)
            score, shown = max(each.score for each in tied), list(dict.fromkeys(each.editor_id for each in tied))
            ties = (_shared(own[editor_id]), score, tied[0].is_proven, shown[:_PEERS_SHOWN], len(editor_ids))
            members.append(Member(editor_id, campaign_id, *ties, editor_id in repeaters))
    return sorted(members)


def _is_telling(sharing: list[Use]) -> bool:
    """What several accepted newcomers share is popular here, whoever else uses it."""
    seeds = sum([use.is_seed for use in sharing])
    accepted = sum([use.is_benign and not use.is_seed for use in sharing])
    return len(sharing) > 1 and seeds > 0 and accepted <= max(_MOST_ACCEPTED, seeds)


def _repeaters(group: list[Use]) -> Iterator[int]:
    """Whoever came first may be a spammer's victim, copied or named. And a site may be cited as cover."""
    first = min((use for use in group if use.is_confirmed), key=lambda use: use.rev_id, default=None)
    if first and (":" in first.domain if first.domain else len(first.terms or ()) >= _FEWEST_TERMS_TO_REPEAT):
        yield from (use.editor_id for use in group if use.rev_id > first.rev_id and not use.is_benign)


def _suspicion(use: Use) -> tuple[bool, float, int]:
    return use.is_proven, use.score, use.editor_id


def _ties(sharing: list[Use]) -> Iterator[list[Use]]:
    """A shared band only suggests likeness, so texts are compared with the most suspect of them."""
    if sharing[0].domain:
        yield sharing
        return
    waiting = sorted(sharing, key=_suspicion, reverse=True)
    for _ in range(_MOST_TEXTS_A_BAND):
        if len(waiting) < 2 or not waiting[0].is_seed:
            return
        terms = set(waiting[0].terms or ())
        is_alike = [_likeness(terms, use.terms or ()) >= _NEAR_IDENTICAL for use in waiting]
        if sum(is_alike) > 1:
            yield [use for use, alike in zip(waiting, is_alike, strict=True) if alike]
        waiting = [use for use, alike in zip(waiting, is_alike, strict=True) if not alike]


def _likeness(terms: set[int], others: Sequence[int]) -> float:
    return len(terms.intersection(others)) / len(terms.union(others))


def _shared(uses: list[Use]) -> str:
    domains = sorted({use.domain.partition(":")[2] or use.domain for use in uses if use.domain})
    parts = domains[:_DOMAINS_SHOWN]
    if len(domains) > _DOMAINS_SHOWN:
        parts.append(f"{len(domains) - _DOMAINS_SHOWN} more")
    if any(use.domain is None for use in uses):
        parts.append("nearly the same text")
    return ", ".join(parts)
