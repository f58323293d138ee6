"""A block log as CSV."""

import re
from collections.abc import Iterator

from wikivandal.errors import InputError
from wikivandal.records import Block, capitalised
from wikivandal.sources.files.compression import Decompressed, Source
from wikivandal.sources.files.tabular import (
    HEADER_SEARCH_LINES,
    MissingHeaderError,
    Row,
    find_header,
    parse_flag,
    read_table,
)
from wikivandal.sources.files.times import parse_time
from wikivandal.sources.log_entries import BLOCK_ACTIONS, block_entry, is_forever

_REQUIRED = {
    "timestamp": ["time", "date", "log_timestamp"],
    "target": ["user", "username", "title", "log_title"],
    "reason": ["comment", "log_comment"],
}
_OPTIONAL = {"action": ["log_action"], "indefinite": ["is_indefinite"], "administrator": ["admin", "performer"]}


def may_be_block_table(content: Decompressed) -> bool:
    """Whether its first lines hold the header. Nothing is read."""
    lines = content.peek().replace(b"\0", b"").decode("ascii", "ignore").splitlines()[:HEADER_SEARCH_LINES]
    return find_header(content, enumerate(lines, 1), _REQUIRED, {}) is not None


def read_block_table(path: Source, encoding: str | None = None) -> Iterator[Block]:
    for line, row in _rows(path, encoding):
        try:
            if block := _block(row):
                yield block
        except InputError as error:
            raise InputError(f"{path}: line {line}: {error}") from error


def _rows(path: Source, encoding: str | None) -> Iterator[Row]:
    try:
        yield from read_table(path, _REQUIRED, _OPTIONAL, encoding)
    except MissingHeaderError as error:
        raise MissingHeaderError(f"{error}. It is neither a MediaWiki XML dump nor a block log.") from error


def _block(row: dict[str, str]) -> Block | None:
    action = row.get("action", "block").lower()
    if action not in (*BLOCK_ACTIONS, "materialize"):
        raise InputError(f"the action {action[:40]!r} is not one of {', '.join(BLOCK_ACTIONS)}")
    indefinite = row.get("indefinite", "")
    return block_entry(
        parse_time(row["timestamp"]),
        action,
        capitalised(re.sub(r"(?i)^user *: *", "", row["target"])),
        row["reason"],
        is_indefinite=is_forever(indefinite) or parse_flag(indefinite),
        administrator=capitalised(row.get("administrator", "")),
    )
