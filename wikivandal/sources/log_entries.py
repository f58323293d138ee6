"""What the block log and the deletion log mean, whichever way they reach us."""

import re
from collections.abc import Iterable
from datetime import datetime

from wikivandal.errors import InputError
from wikivandal.records import Block, Redaction, editor_named

BLOCK_ACTIONS = ("block", "reblock", "unblock")
PAGE_ACTIONS = ("delete", "restore")
_LONGEST_REASON = 2000
_QUOTED = re.compile(r"""(?<!\w)["'„“«].{12,}["'“”»](?!\w)""", re.DOTALL)
_TEMPLATE = re.compile(r"\{\{[^{}]*\}\}")
_FOREVER = {"indefinite", "infinite", "infinity", "never"}


def within_limit(what: str, name: str, limit: int = 1000) -> str:
    """MediaWiki allows a name 255 bytes, and the database's indexes have room for a few times that."""
    if len(name) > limit // 4 and len(name.encode(errors="replace")) > limit:
        raise InputError(f"the {what} {name[:40]!r}... is longer than the limit of {limit:,} bytes")
    return name


def is_forever(duration: str) -> bool:
    return duration.strip().lower() in _FOREVER


def block_entry(
    logged_at: datetime,
    action: str,
    target: str,
    reason: str,
    *,
    is_indefinite: bool,
    is_partial: bool = False,
    block_id: int | None = None,
    administrator: str | None = None,
) -> Block | None:
    """None for what is not about a known editor: autoblocks, hidden targets, and actions that we do not know."""
    editor = editor_named(within_limit("target", target))
    if action not in BLOCK_ACTIONS or not editor.name or editor.name.startswith("#"):
        return None
    blocker = editor_named(within_limit("administrator", administrator)) if administrator else None
    return Block(
        editor, logged_at, action, reason, is_indefinite and action != "unblock", is_partial, block_id, blocker
    )


def without_quotation(reason: str) -> str:
    """MediaWiki quotes the page in the reason for deleting it. Of that, only a tag such as {{delete|spam}} is kept."""
    return _QUOTED.sub(lambda quoted: " ".join(["…", *_TEMPLATE.findall(quoted[0])]), reason[:_LONGEST_REASON])


def redactions_of(rev_ids: Iterable[int], bits: int) -> list[Redaction]:
    """From MediaWiki's mask of hidden parts."""
    parts = {"text": bool(bits & 1), "comment": bool(bits & 2), "editor": bool(bits & 4)}
    return [Redaction(rev_id, **parts) for rev_id in rev_ids] if any(parts.values()) else []
