"""An editor whom the gate has held up, as the review page shows them."""

from typing import Any

from sqlalchemy import Connection

from wikivandal.records import EditorKind, editor_named
from wikivandal.store.access.rows import Row
from wikivandal.store.patrol.held_up import read_tries
from wikivandal.web.diffs import Diff, Offences, marked_diff

_TRIES_SHOWN = 20


def held_view(connection: Connection, key: str) -> dict[str, Any]:
    tries = read_tries(connection, key, _TRIES_SHOWN)
    is_address = bool(tries) and editor_named(tries[0]["editor"]).kind is EditorKind.IP
    return {"tries": [each | {"diff": _diff(each)} for each in tries], "is_address": is_address}


def _diff(held: Row) -> Diff | None:
    if held["added"] is None or held["moved_from"]:
        return None
    return marked_diff(held["removed"].encode(), held["added"].encode(), Offences(held["pointers"] or ()))
