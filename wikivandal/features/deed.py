"""What an edit did, in a few words that a patroller can check against the page."""

import re

from wikivandal.features.text_change import TextChange

_QUOTED_CHARACTERS = 60
_HEADING = re.compile(r"^={1,6}([^=\n]{1,200})={1,6} {0,9}$", re.MULTILINE)
_MOST_OF_THE_PAGE = 0.9


def describe(change: TextChange) -> str:
    added = _longest(change.new_lines, change.new_tokens, [hunk.new for hunk in change.hunks])
    removed = _longest(change.old_lines, change.old_tokens, [hunk.old for hunk in change.hunks])
    if not change.old_size:
        return f"writes a page that begins {_quote(change.new_lines)}" if added else "makes an empty page"
    if not change.new_size:
        return f"blanks the page of {change.old_size:,} bytes"
    if added and len(change.old_lines) >= _MOST_OF_THE_PAGE * change.old_size > 4 * change.new_size:
        return f"replaces the page with {_quote(change.new_lines)}"
    lost = lost_headings(change)
    if lost and change.new_size < change.old_size and len(change.removed) > 2 * len(change.inserted):
        others = f" and {len(lost) - 1} more" if len(lost) > 1 else ""
        return f"removes the section {_quote(lost[0])}{others}" + (f", and adds {added}" if added else "")
    elsewhere = f", among {len(change.hunks)} changes" if len(change.hunks) > 1 else ""
    if len(change.hunks) == 1 and added and removed:
        is_number = "".join(change.inserted).isdigit() and "".join(change.removed).isdigit()
        return f"changes {'the number ' * is_number}{removed} to {added}"
    if added and 4 * len(change.inserted) >= len(change.removed):
        return f"adds {added}{elsewhere}"
    return f"removes {removed}{elsewhere}" if removed else "changes only spaces or the order of lines"


def describe_move(old_title: str, new_title: str) -> str:
    return f'moves the page from "{old_title}" to "{new_title}"'


def lost_headings(change: TextChange) -> list[str]:
    if not (before := _HEADING.findall(change.old_lines)):
        return []
    kept = set(map(str.strip, _HEADING.findall(change.new_lines)))
    return [name for name in map(str.strip, before) if name not in kept]


def _longest(text: str, tokens: list[str], spans: list[range]) -> str:
    """The longest of the spans, as the text has it."""
    if not (span := max(spans, key=len, default=range(0))):
        return ""
    start = _skip(text, 0, tokens[: span.start])
    stop = _skip(text, start, tokens[span.start : min(span.stop, span.start + _QUOTED_CHARACTERS + 1)])
    return _quote(text[start:stop].lstrip())


def _skip(text: str, place: int, tokens: list[str]) -> int:
    """Where these tokens end. They hold all of the text but its spaces, so counting finds that without a search."""
    missing = len("".join(tokens))
    while missing and (part := text[place : place + missing]):
        place += len(part)
        missing -= len("".join(part.split()))
    return place


def _quote(text: str) -> str:
    shown = " ".join(text[: 10 * _QUOTED_CHARACTERS].split()).replace("\0", "\ufffd")
    return '"' + shown[:_QUOTED_CHARACTERS] + "…" * (len(shown) > _QUOTED_CHARACTERS) + '"'
