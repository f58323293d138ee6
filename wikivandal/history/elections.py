"""Votes on an adminship page."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from wikivandal.history.links import WIKILINK
from wikivandal.history.markup import STRUCK, without_inert_text
from wikivandal.history.signatures import TIME_STAMP, linked_users, signer
from wikivandal.history.titles import normalize_title, without_namespace
from wikivandal.profiles.profile import Community, any_of

_HEADING = re.compile(r"(={1,6})(.{1,500})\1\s*|;(.+)|'''([^']{1,60})''':?\s*(?:\(.{0,80}\))?\s*")
_LIST_ITEM = re.compile(r"[#*](?![#*:;])")
_MARKUP = re.compile(r"<[^<>]*>|[\W\d_]")
_ORDINAL = re.compile(r"\s*(\d+|\(\d\w*( nomination)?\))$")


@dataclass
class Election:
    heading: str = ""
    nomination: list[str] = field(default_factory=list)
    votes: dict[str, int] = field(default_factory=dict)
    """By voter. Of two votes that are not struck, the one further down counts."""


def read_votes(
    subpage: str, wikitext: str, customs: Community, user_prefixes: Collection[str]
) -> Iterator[tuple[str, str, int]]:
    """Voter, candidate and sign; 0 is neutral. `subpage` is the title after the profile's prefix."""
    for election in _elections(wikitext, customs, user_prefixes):
        if not election.votes:
            continue
        if customs.candidate_in == "title":
            candidate: str | None = _candidate_in_title(subpage, linked_users(wikitext, user_prefixes))
        else:
            candidate = _candidate_in_section(election, user_prefixes)
        for voter, sign in election.votes.items():
            if candidate and voter != candidate:
                yield voter, candidate, sign


def _elections(wikitext: str, customs: Community, user_prefixes: Collection[str]) -> list[Election]:
    words = {1: any_of(customs.support), -1: any_of(customs.oppose), 0: any_of(customs.neutral)}
    elections = [Election()]
    sign: int | None = None
    for line in without_inert_text(wikitext).split("\n"):
        if heading := _HEADING.fullmatch(line):
            title = heading[2] or heading[3] or heading[4]
            sign = next((each for each, pattern in words.items() if pattern.fullmatch(_bare(title))), None)
            if sign is None and customs.candidate_in == "section" and len(heading[1] or "===") <= 2:
                elections.append(Election(title))
        elif sign is None:
            elections[-1].nomination.append(line)
        elif _is_vote(line, words[sign], customs) and (voter := signer(line, user_prefixes)):
            elections[-1].votes[voter] = sign
    return elections


def _is_vote(line: str, vote_word: re.Pattern[str], customs: Community) -> bool:
    """An archive lists elections under the same headings, with a link to each and no time stamp."""
    is_listing = not TIME_STAMP.search(line) and any(
        without_namespace(normalize_title(target)).startswith(tuple(customs.election_pages))
        for target in WIKILINK.findall(line)
    )
    return bool(_LIST_ITEM.match(line)) and not is_listing and not _is_withdrawn(line, vote_word)


def _is_withdrawn(line: str, vote_word: re.Pattern[str]) -> bool:
    """A vote that opens with struck text counts only if the vote's word follows: "<s>Weak</s> support"."""
    before, struck, after = line.partition(STRUCK)
    if not struck or _bare(before):
        return False
    return not any(vote_word.fullmatch(word) for word in _bare(after).split()[:2])


def _bare(wikitext: str) -> str:
    return " ".join(_MARKUP.sub(" ", wikitext).split())


def _candidate_in_title(subpage: str, linked: list[str]) -> str:
    """A second attempt is "Name 2", but a name may end in a number too."""
    name = subpage.partition("/")[0]
    return name if name in linked else _ORDINAL.sub("", name)


def _candidate_in_section(election: Election, user_prefixes: Collection[str]) -> str | None:
    if linked := linked_users(election.heading, user_prefixes):
        return linked[0]
    nomination = "\n".join(election.nomination)
    named = [user for user in linked_users(nomination, user_prefixes) if user in election.heading]
    return max(named, key=len) if named else signer(nomination, user_prefixes)
