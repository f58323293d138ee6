"""Votes on an adminship page."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

import mwparserfromhell
from mwparserfromhell.nodes import Comment, Tag

from wikivandal.history.signatures import linked_users, signer
from wikivandal.profiles.profile import Community, any_of

_STRUCK = "\x01"
_STRIKING_TAGS = {"s", "strike", "del"}
_LITERAL_TAGS = {"nowiki", "pre"}
_HEADING = re.compile(r"(={1,6})(.+)\1\s*|;(.+)|'''([^']{1,60})''':?\s*(?:\(.{0,80}\))?\s*")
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
    """Goes by lines, because a parser hides the headings of a page that is wrapped in a box."""
    words = {1: any_of(customs.support), -1: any_of(customs.oppose), 0: any_of(customs.neutral)}
    elections = [Election()]
    sign: int | None = None
    for line in _without_struck_text(wikitext).split("\n"):
        if heading := _HEADING.fullmatch(line):
            title = heading[2] or heading[3] or heading[4]
            sign = next((each for each, pattern in words.items() if pattern.fullmatch(_bare(title))), None)
            if sign is None and customs.candidate_in == "section" and len(heading[1] or "===") <= 2:
                elections.append(Election(title))
        elif sign is None:
            elections[-1].nomination.append(line)
        elif _LIST_ITEM.match(line) and not _is_withdrawn(line, words[sign]) and (voter := signer(line, user_prefixes)):
            elections[-1].votes[voter] = sign
    return elections


def _without_struck_text(wikitext: str) -> str:
    code = mwparserfromhell.parse(wikitext, skip_style_tags=True)
    for node in code.filter():
        if isinstance(node, Comment):
            node.contents = ""
        elif isinstance(node, Tag) and (name := str(node.tag).lower()) in _STRIKING_TAGS | _LITERAL_TAGS:
            mark = _STRUCK if name in _STRIKING_TAGS else ""
            node.contents = mark + "\n" * str(node.contents).count("\n")
    return str(code).replace("<!---->", "")


def _is_withdrawn(line: str, vote_word: re.Pattern[str]) -> bool:
    """A vote that opens with struck text counts only if the vote's word follows: "<s>Weak</s> support"."""
    before, struck, after = line.partition(_STRUCK)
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
