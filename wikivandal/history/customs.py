"""Read one wiki's pages by its own names and customs."""

import hashlib
from collections.abc import Sequence
from typing import NamedTuple

from wikivandal.history import addresses
from wikivandal.history.barnstars import award_signers
from wikivandal.history.elections import read_votes
from wikivandal.history.links import AddedLinks, added_links
from wikivandal.history.page_history import Outcome
from wikivandal.history.titles import without_namespace
from wikivandal.profiles.profile import Community
from wikivandal.records import NOBODY, Namespace, Page, editor_named

COMMUNITY_NAMESPACES = (Namespace.USER, Namespace.USER_TALK, Namespace.PROJECT)
# Raised when the same page gives other ballots than it did.
_VERSION = 2


class Ballot(NamedTuple):
    source_id: int
    target_id: int
    sign: int
    names: tuple[str, ...]
    """Of those among the two who may have no loaded edit."""


class Customs:
    def __init__(
        self, community: Community, namespace_names: Sequence[tuple[int, str]], is_case_sensitive: bool = False
    ) -> None:
        def prefixes(*numbers: int) -> set[str]:
            return {name.lower() for number, name in namespace_names if number in numbers}

        self._community, self._is_case_sensitive = community, is_case_sensitive
        self._users = prefixes(Namespace.USER, Namespace.USER_TALK) | set(map(str.lower, community.user_namespaces))
        self._categories = prefixes(Namespace.CATEGORY) | {"category"}

    @property
    def digest(self) -> str:
        """Changes when the same pages could give other ballots or links."""
        parts = (_VERSION, addresses.VERSION, self._community.model_dump(), sorted(self._users))
        return hashlib.sha256(repr(parts).encode()).hexdigest()

    def links(self, outcome: Outcome, is_wikitext: bool) -> AddedLinks:
        """In Lua and JSON, double brackets are strings and lists."""
        links = added_links(outcome.added_lines, outcome.dropped_lines, self._categories, self._is_case_sensitive)
        return links if is_wikitext else AddedLinks([], [], links.domains)

    def votes(self, page: Page, lines: Sequence[bytes]) -> list[Ballot]:
        """From the page's latest text, in which changes of mind are struck."""
        if page.namespace != Namespace.PROJECT:
            return []
        title = without_namespace(page.title)
        prefix = next((prefix for prefix in self._community.election_pages if title.startswith(prefix)), None)
        if prefix is None:
            return []
        votes = read_votes(title.removeprefix(prefix), _joined(lines), self._community, self._users)
        return [
            Ballot(editor_named(voter).id, editor_named(candidate).id, sign, (voter, candidate))
            for voter, candidate, sign in votes
        ]

    def barnstars(self, page: Page, author_id: int, outcome: Outcome) -> list[Ballot]:
        """Anyone can type a signature, so the giver is the edit's author wherever that is known."""
        if page.namespace not in (Namespace.USER, Namespace.USER_TALK):
            return []
        owner = editor_named(without_namespace(page.title).partition("/")[0])
        givers: dict[int, tuple[str, ...]] = {}
        for name in award_signers(_joined(outcome.added_lines), self._community, self._users):
            if outcome.is_own_work and (name is None or editor_named(name).id == author_id):
                givers[author_id] = ()
            # An archive, or the start of a partial history, holds awards that were given elsewhere or earlier.
            elif name and outcome.position == 1 and not (outcome.is_own_work and author_id == owner.id):
                givers[editor_named(name).id] = (name,)
        return [
            Ballot(giver, owner.id, 1, (*names, owner.name))
            for giver, names in givers.items()
            if giver not in (NOBODY, owner.id)
        ]


def _joined(lines: Sequence[bytes]) -> str:
    return b"\n".join(lines).decode(errors="replace")
