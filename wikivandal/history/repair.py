"""The text that a page would have if some of its edits had never been made.

The honest edits are replayed on the last clean text. Word ownership then checks that none of their words is lost.
"""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate
from typing import NamedTuple

from wikivandal.history.addresses import addresses
from wikivandal.history.diff import common_runs, hunks_between
from wikivandal.history.ownership import LineOwners, Ownership
from wikivandal.history.words import split_words

_PIECE = re.compile(r"(?:\w+:)?//[^\s\[\]<>\"|]+|\w+|.", re.DOTALL)
_LINE = re.compile(r"[^\n]*\n")
# Two texts share a space or a short word by chance.
_SHARED_PIECES = 4
_DISTINCTIVE_CHARACTERS = 20
_HONEST, _OFFENDER = 1, 2
_PAIRS = (("<!--", "-->"), ("{{", "}}"), ("[[", "]]"), ("{|", "\n|}"), ("<nowiki>", "</nowiki>"), ("<div", "</div>"))


class Version(NamedTuple):
    text: str
    is_bad: bool


class UnclearError(Exception):
    """Only a person can tell what the page should say."""


class _Splice(NamedTuple):
    start: int
    end: int
    text: str


class _Clean(NamedTuple):
    text: str
    is_tangled: bool = False


def repaired(start: str, versions: Sequence[Version]) -> str:
    """`start` is the text before the first of the versions, and empty if that one made the page."""
    actual, clean = start, _Clean(start)
    earlier, bad_lines, bad_links = {start: clean}, set[str](), set[str]()
    for text, is_bad in versions:
        if is_bad:
            bad_links |= addresses(text) - addresses(actual) - addresses(clean.text)
            bad_lines |= _own_lines(text, clean.text)
        elif text in earlier:
            # A revert, even one to a damaged text, is a return to what was clean then.
            clean = earlier[text]
        elif text == clean.text:
            # This edit is itself the repair.
            clean = _Clean(text)
        else:
            replayed = _Clean(text) if clean.text == actual else _replayed(actual, clean, text)
            kept = "\n".join(line for line in replayed.text.split("\n") if line not in bad_lines).rstrip()
            kept = kept if text.startswith("\n") else kept.lstrip("\n")
            clean = _Clean(kept, replayed.is_tangled and kept != text)
        actual, earlier[text] = text, clean
    if not _words(clean.text) and not start:
        raise UnclearError("nothing would be left of the page")
    if clean.text != start:
        if clean.is_tangled:
            raise UnclearError("another editor has written inside the offender's text")
        if bad_links & addresses(clean.text):
            raise UnclearError("another editor has added or rewritten one of the offender's links")
        if _honest_words(start, versions) - _words(clean.text):
            raise UnclearError("the offender's words cannot be told from those of other editors")
        _check_soundness(clean.text, start, actual)
    return clean.text


def _check_soundness(result: str, start: str, latest: str) -> None:
    """Markup belongs to nobody, so the words can all be right in a page that is broken."""
    for opening, closing in _PAIRS:
        left_open, *before = (each.count(opening) - each.count(closing) for each in (result, start, latest))
        if left_open not in before:
            raise UnclearError("another editor has put markup around the offender's text")
    old, new = _lines(start), _lines(latest)
    if any(count > max(old[line], new[line]) > 0 and _words(line) for line, count in _lines(result).items()):
        raise UnclearError("another editor has already brought back a part of what was removed")


def undo_gives(wanted: str, before: str, after: str, latest: str) -> bool:
    """Whether MediaWiki's undo of the change from `before` to `after` would turn `latest` into `wanted`."""
    if _lines(wanted) + _lines(after) != _lines(latest) + _lines(before):
        return False
    lines = after.split("\n")
    undone, later = (
        hunks_between(common_runs(lines, other), len(lines), len(other))
        for other in (before.split("\n"), latest.split("\n"))
    )
    # It refuses if a later edit came next to those lines.
    return not any(one.old.start <= two.old.stop and two.old.start <= one.old.stop for one in undone for two in later)


def _replayed(actual: str, clean: _Clean, edited: str) -> _Clean:
    """The edit from `actual` to `edited`, made to the clean text instead."""
    actual, edited = f"{actual}\n", f"{edited}\n"
    edits, is_tangled = list(_splices(actual, edited)), clean.is_tangled or not _words(actual)
    added, cuts = _words(edited) - _words(actual), []
    for cut in _splices(actual, f"{clean.text}\n"):
        if cut in edits:
            continue
        touching = [each for each in edits if each.start < cut.end and cut.start < each.end]
        removed = sum(min(each.end, cut.end) - max(each.start, cut.start) for each in touching)
        is_dealt_with = 2 * removed > cut.end - cut.start
        for each in touching:
            if cut.start <= each.start and each.end <= cut.end and not _words(each.text):
                edits[edits.index(each)] = each._replace(text="")
            elif not is_dealt_with and _words(each.text) and not _is_whole_lines(actual, each):
                is_tangled = True
        lost = _words(cut.text)
        has_returned = bool(lost) and 2 * (lost & added).total() > lost.total()
        is_rewritten = is_dealt_with and any(_words(each.text) for each in touching)
        cuts.append(cut._replace(text="") if has_returned or is_rewritten else cut)
    return _Clean(_spliced(actual, [*cuts, *edits]), is_tangled)


def _splices(old: str, new: str) -> Iterator[_Splice]:
    """Lines are compared first, and then the words of the lines that differ."""
    for lines in _differences(_LINE.findall(old), _LINE.findall(new), 1):
        pieces = _PIECE.findall(old, lines.start, lines.end), _PIECE.findall(lines.text)
        for words in _differences(*pieces, _SHARED_PIECES):
            yield _Splice(lines.start + words.start, lines.start + words.end, words.text)


def _differences(old: list[str], new: list[str], shortest_run: int) -> Iterator[_Splice]:
    runs = [
        run
        for run in common_runs(old, new)
        if run.size >= shortest_run or run.old == run.new == 0 or len(old) - run.old == len(new) - run.new == run.size
    ]
    offsets = [0, *accumulate(map(len, old))]
    for hunk in hunks_between(runs, len(old), len(new)):
        yield _Splice(offsets[hunk.old.start], offsets[hunk.old.stop], "".join(new[hunk.new.start : hunk.new.stop]))


def _spliced(text: str, splices: Iterable[_Splice]) -> str:
    """They may overlap: all that any of them removes goes, and all that they add comes."""
    parts, position = [], 0
    for start, end, addition in sorted(splices, key=lambda each: each.start):
        parts += [text[position:start], addition]
        position = max(position, end)
    return "".join([*parts, text[position:]])


def _is_whole_lines(text: str, splice: _Splice) -> bool:
    return splice.text.endswith("\n") and (splice.start == 0 or text[splice.start - 1] == "\n")


def _own_lines(damaged: str, clean: str) -> set[str]:
    """The lines that are the offender's alone. They are known again if an honest editor moves them."""
    damaged, known, own = f"{damaged}\n", set(clean.split("\n")), set()
    for start, end, _ in _splices(damaged, f"{clean}\n"):
        first, *rest = damaged[start:end].split("\n")
        lines = [first, *rest] if start == 0 or damaged[start - 1] == "\n" else rest
        own.update(lines if damaged[end : end + 1] == "\n" else lines[:-1])
    return {line for line in own - known if len(line) >= _DISTINCTIVE_CHARACTERS}


def _honest_words(start: str, versions: Sequence[Version]) -> Counter[str]:
    ownership, earlier = Ownership(), dict[str, list[LineOwners]]()
    for text, is_bad in (Version(start, False), *versions):
        if text in earlier:
            ownership.restore(text.encode(), earlier[text])
        else:
            ownership.edit(text.encode(), _OFFENDER if is_bad else _HONEST)
        earlier[text] = ownership.owners
    return Counter(word for word, owner in ownership.words() if owner == _HONEST)


def _lines(text: str) -> Counter[str]:
    return Counter(text.split("\n"))


def _words(text: str) -> Counter[str]:
    return Counter(split_words(text.encode()))
