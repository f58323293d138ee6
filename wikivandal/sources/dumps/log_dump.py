"""Blocks, deletions and hidden revisions from the log items of a dump."""

import re
from collections.abc import Iterator

from wikivandal.records import Deletion, LogEntry, as_mediawiki_spells, editor_named
from wikivandal.sources.dumps.piece_parser import Element
from wikivandal.sources.files.times import parse_time
from wikivandal.sources.log_entries import (
    PAGE_ACTIONS,
    block_entry,
    is_forever,
    redactions_of,
    within_limit,
    without_quotation,
)

# Parameters are lines in old entries and a serialized PHP array in new ones.
_DURATION = re.compile(r'duration";s:\d+:"([^"]*)"')
_BLOCK_ID = re.compile(r'blockId";i:([0-9]{1,18});')
_HIDDEN_IN_LINES = re.compile(r"revision\n(?P<ids>[\d,]+)\nofield=\d+\nnfield=(?P<bits>\d+)")
_HIDDEN_IN_ARRAY = re.compile(r'"revision";s:6:"5::ids";a:\d+:\{(?P<ids>[^}]*)\}.*nfield";(?:i:|s:\d+:")(?P<bits>\d+)')
_ARRAY_VALUE = re.compile(r'i:\d+;(?:i:|s:\d+:")(\d+)')


def log_entries(element: Element) -> Iterator[LogEntry]:
    fields = {child.tag: child.text or "" for child in element}
    kind, action, parameters = (fields.get(name, "") for name in ("type", "action", "params"))
    if kind == "block":
        duration = found[1] if (found := _DURATION.search(parameters)) else parameters.partition("\n")[0]
        if block := block_entry(
            parse_time(fields.get("timestamp", "")),
            action,
            fields.get("logtitle", "").partition(":")[2],
            fields.get("comment", ""),
            is_indefinite=is_forever(duration),
            is_partial='"sitewide";b:0' in parameters,
            block_id=int(found[1]) if (found := _BLOCK_ID.search(parameters)) else None,
            administrator=element.findtext("contributor/username"),
        ):
            yield block
    elif kind == "delete" and action in PAGE_ACTIONS and (title := as_mediawiki_spells(fields.get("logtitle", ""))):
        deleter = element.findtext("contributor/username")
        logged_at, reason = parse_time(fields.get("timestamp", "")), without_quotation(fields.get("comment", ""))
        log_id = int(number) if re.fullmatch(r"[0-9]{1,18}", number := fields.get("id", "").strip()) else 0
        editor = editor_named(deleter) if deleter else None
        yield Deletion(within_limit("title", title), logged_at, action, log_id, None, editor, reason)
    elif (kind, action) == ("delete", "revision"):
        if found := _HIDDEN_IN_LINES.match(parameters):
            yield from redactions_of(map(int, re.findall(r"\d+", found["ids"])), int(found["bits"]))
        elif found := _HIDDEN_IN_ARRAY.search(parameters):
            yield from redactions_of(map(int, _ARRAY_VALUE.findall(found["ids"])), int(found["bits"]))
