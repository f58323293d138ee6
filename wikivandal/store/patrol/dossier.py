"""All that is known of one editor, from one snapshot."""

import ipaddress
from dataclasses import dataclass

from sqlalchemy import Connection

from wikivandal.errors import InputError
from wikivandal.records import editor_named, spellings
from wikivandal.store.access.rows import Row, read_rows, use_one_snapshot


@dataclass(frozen=True)
class Dossier:
    verdict: Row
    warnings: list[Row]
    votes: list[Row]
    edits: list[Row]
    blocks: list[Row]
    decisions: list[Row]


def read_dossier(connection: Connection, name: str, most: int) -> Dossier:
    """At most `most` edits, the most suspect first, and as many votes."""
    use_one_snapshot(connection)
    for spelling in spellings(name):
        editor = editor_named(spelling.replace("\0", "").encode(errors="replace").decode()).name
        if dossier := dossier_of(connection, editor, most):
            return dossier
    raise InputError(f"{name} has no verdict. Check the spelling, or load their edits and run classify.")


def dossier_of(connection: Connection, editor: str, most: int) -> Dossier | None:
    """By the name as it is stored."""

    def rows(part: str) -> list[Row]:
        return read_rows(connection, f"store/dossier/{part}", editor=editor, targets=_targets(editor), most=most)

    if not (verdicts := rows("verdict")):
        return None
    return Dossier(verdicts[0], *map(rows, ("warnings", "votes", "edits", "blocks", "decisions")))


def _targets(editor: str) -> list[str]:
    """The editor, and each range that holds the address, as MediaWiki spells it."""
    try:
        address = ipaddress.ip_address(editor)
    except ValueError:
        return [editor]
    ranges = (ipaddress.ip_network((address, bits), strict=False) for bits in range(address.max_prefixlen + 1))
    return [editor, *(f"{editor_named(str(each.network_address)).name}/{each.prefixlen}" for each in ranges)]
