"""An edit as a patroller reads it: the changed passages, with what was removed, what was added, and what offends."""

import re
from collections.abc import Callable, Collection, Iterator, Sequence
from itertools import pairwise
from typing import Literal, NamedTuple

from wikivandal.features.contacts import stored_form
from wikivandal.features.domains import registered_domain
from wikivandal.history.addresses import read_links
from wikivandal.history.contacts import read_contacts
from wikivandal.history.diff import common_runs, hunks_between

_PIECE = re.compile(r"\w+|\s+|.")
_WORD = re.compile(r"\w+")
_KEPT_CHARACTERS = {"same": 120, "del": 400, "ins": 600}
_FIRST_PASSAGES = 4
_FIRST_SPANS = 30
_MOST_MARKS_KEPT = 8
_NAMED_IN_REASONS = 3
_MOST_READ = 200_000


class Span(NamedTuple):
    kind: Literal["same", "del", "ins", "note"]
    text: str
    offence: str | None = None
    """The domain, contact or word for which it is marked."""


class Diff(NamedTuple):
    passages: list[list[Span]]
    is_folded: bool


class Offences(NamedTuple):
    pointers: Sequence[str] = ()
    """The domains and contacts that the edit added, the most telling first."""
    is_rude: Callable[[str], bool] = lambda _: False


def marked_diff(old: bytes, new: bytes, offences: Offences, is_whole: bool = False) -> Diff:
    """Folding never hides what the reasons name."""
    old_lines, new_lines = (text.decode(errors="replace").splitlines() for text in (old, new))
    passages = []
    for hunk in hunks_between(common_runs(old_lines, new_lines), len(old_lines), len(new_lines)):
        before = "\n".join(old_lines[hunk.old.start : hunk.old.stop])
        after = "\n".join(new_lines[hunk.new.start : hunk.new.stop])
        if spans := list(_spans(_PIECE.findall(before), _PIECE.findall(after))):
            passages.append(list(_marked(spans, dict(_places(after[:_MOST_READ], offences)))))
    if is_whole:
        return Diff(passages, False)
    folded = _folded(passages, offences.pointers[:_NAMED_IN_REASONS])
    return Diff(folded, folded != passages)


def _spans(old: list[str], new: list[str]) -> Iterator[Span]:
    # A lone shared space or word between two changes would shred them.
    runs = [run for run in common_runs(old, new) if run.size > 3 or run.old == 0 or run.old + run.size == len(old)]
    position, spans = 0, []
    for hunk in hunks_between(runs, len(old), len(new)):
        spans.append(Span("same", "".join(old[position : hunk.old.start])))
        spans.append(Span("del", "".join(old[hunk.old.start : hunk.old.stop])))
        spans.append(Span("ins", "".join(new[hunk.new.start : hunk.new.stop])))
        position = hunk.old.stop
    return (span for span in [*spans, Span("same", "".join(old[position:]))] if span.text)


def _places(text: str, offences: Offences) -> Iterator[tuple[int, tuple[int, str]]]:
    """Where each offence starts in the new text; its end, and its name."""
    for word in _WORD.finditer(text):
        if offences.is_rude(word[0].lower()):
            yield word.start(), (word.end(), word[0])
    if not (pointers := set(offences.pointers)):
        return
    written = {link.address: name for link in read_links(text) if (name := registered_domain(link.host)) in pointers}
    written |= {each.written: name for each in read_contacts(text) if (name := stored_form(each)) in pointers}
    for spelling, name in written.items():
        for found in re.finditer(re.escape(spelling), text):
            yield found.start(), (found.end(), name)


def _marked(spans: list[Span], places: dict[int, tuple[int, str]]) -> Iterator[Span]:
    """A link may lie across several spans, as when only its host was swapped."""
    names: dict[int, str | None] = {}
    read_to = 0
    for start in sorted(places):
        if start >= read_to:
            read_to, names[start] = places[start]
            names[read_to] = None
    borders, position, offence = sorted(names, reverse=True), 0, None
    for span in spans:
        if span.kind == "del":
            yield span
            continue
        cuts, end = [position], position + len(span.text)
        while borders and borders[-1] < end:
            cuts.append(borders.pop())
        for start, stop in pairwise([*cuts, end]):
            offence = names.get(start, offence)
            if stop > start:
                # A rude word that was there before is not this edit's.
                is_old_word = span.kind == "same" and offence == span.text[start - position : stop - position]
                yield Span(span.kind, span.text[start - position : stop - position], None if is_old_word else offence)
        position = end


def _folded(passages: list[list[Span]], named: Collection[str]) -> list[list[Span]]:
    firsts: dict[str, tuple[int, int]] = {}
    for number, spans in enumerate(passages):
        for place, span in enumerate(spans):
            if span.offence and (span.offence in named or len(firsts) < _MOST_MARKS_KEPT):
                firsts.setdefault(span.offence, (number, place))
    shown = []
    for number, spans in enumerate(passages):
        kept = {place + step for each, place in firsts.values() if each == number for step in range(-2, 5)}
        kept.update(range(_FIRST_SPANS) if number < _FIRST_PASSAGES else ())
        if kept:
            shown.append(list(_kept_spans(spans, kept)))
    if more := len(passages) - len(shown):
        shown.append([Span("note", f"{more:,} more changed passage{'s' * (more > 1)}")])
    return shown


def _kept_spans(spans: list[Span], kept: Collection[int]) -> Iterator[Span]:
    for place, span in enumerate(spans):
        half = _KEPT_CHARACTERS[span.kind] // 2
        if place not in kept:
            if place == 0 or place - 1 in kept:
                yield Span("note", "…")
        elif len(span.text) > 3 * half:
            yield span._replace(text=span.text[:half])
            yield Span("note", "…" if span.kind == "same" else f"{len(span.text) - 2 * half:,} more characters")
            yield span._replace(text=span.text[-half:])
        else:
            yield span
