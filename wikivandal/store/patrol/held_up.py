"""The editors whom the gate has held up, and patrollers' decisions on them."""

import re

from sqlalchemy import Connection

from wikivandal.store.access.rows import Row, read_rows
from wikivandal.store.patrol.cases import StaleError
from wikivandal.store.patrol.review import Label, lock_decisions, record_batch
from wikivandal.store.wiki.editors import editor_on_wiki, store_editors

HELD_KEY_PATTERN = r"^g-?[0-9]{1,19}$"
"""The editor's id follows the letter."""


def is_held_key(key: str) -> bool:
    return re.fullmatch(HELD_KEY_PATTERN, key) is not None


def read_tries(connection: Connection, key: str, most: int) -> list[Row]:
    """The newest first. Each row also has the decision that holds on the editor."""
    editor_id = int(key[1:])
    return read_rows(connection, "gate/tries", editor_id=editor_id, most=most) if abs(editor_id) < 1 << 63 else []


def decide_held(connection: Connection, key: str, label: Label, patroller: str) -> None:
    """An ordinary decision on the editor. It covers none of their saved edits, which the patroller has not seen."""
    lock_decisions(connection)
    if not (tries := read_tries(connection, key, 1)):
        raise StaleError("Nothing was decided: the gate no longer has this editor's tries.")
    if tries[0]["decision"]:
        raise StaleError("Nothing was decided: another patroller has decided on this editor meanwhile.")
    store_editors(connection, [editor := editor_on_wiki(connection, tries[0]["editor"])])
    record_batch(connection, {editor.id: label}, {}, patroller)
