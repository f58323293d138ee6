"""Accounts with their first edits, from the tables."""

import sys
from collections.abc import Callable, Collection, Iterable, Sequence
from itertools import groupby
from operator import itemgetter

from sqlalchemy import Connection

from wikivandal.features.first_edits import Account, FirstEdit
from wikivandal.features.first_look import EDITS_LOOKED_AT
from wikivandal.features.link_graph import PageLinks
from wikivandal.features.word_lists import WordLists
from wikivandal.models.model import Model
from wikivandal.pipeline.steps.edit_features import stored_edits
from wikivandal.records import Editor, EditorKind, editor_id
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import look_up, run_sql

CLUEBOT_ID = editor_id("ClueBot NG")

History = tuple[Editor, list[FirstEdit]]


def read_first_edits(
    connection: Connection,
    editor_ids: Iterable[int],
    *,
    as_of_now: int | None = None,
    starter_id: int | None = None,
    with_values: bool = True,
    with_terms: bool = True,
) -> list[History]:
    """Those that the last classification kept; or, given their number in `as_of_now`, those of this moment."""
    choice = {"are_kept": as_of_now is None, "first_edits": as_of_now, "cluebot_id": CLUEBOT_ID}
    parts = {"starter_id": starter_id, "with_values": with_values, "with_terms": with_terms}
    rows = look_up(connection, "state/first_edits", editor_ids=id_array(editor_ids), **choice, **parts).all()
    return [
        (Editor(own_id, name, EditorKind(kind)), [FirstEdit(*row[3:]) for row in own])
        for (own_id, name, kind), own in groupby(rows, key=itemgetter(0, 1, 2))
    ]


def read_accounts(connection: Connection, editor_ids: Iterable[int], **parts: bool) -> list[Account]:
    return [Account.of(*each) for each in read_first_edits(connection, editor_ids, **parts)]


def with_first_look(
    connection: Connection, histories: Sequence[History], lists: WordLists, starter: Callable[[], Model]
) -> list[History]:
    """The starter scores only the edits that it has not scored before."""

    def looked_at(editor: Editor) -> int:
        return 0 if editor.kind is EditorKind.IP else EDITS_LOOKED_AT

    first = [edit for editor, edits in histories for edit in edits[: looked_at(editor)]]
    scores = {edit.rev_id: edit.edit_score for edit in first}
    missing = [edit.rev_id for edit in first if edit.edit_score is None]
    if missing and (found := stored_edits(connection, lists, missing)).rev_ids:
        scores |= dict(zip(found.rev_ids, starter().predict(found.rows).tolist(), strict=True))
    return [
        (editor, [edit._replace(edit_score=scores.get(edit.rev_id)) for edit in edits]) for editor, edits in histories
    ]


def page_links(connection: Connection, titles: Collection[str]) -> dict[str, PageLinks]:
    found: dict[str, tuple[dict[str, float], dict[str, float]]] = {}
    rows = run_sql(connection, "steps/account_features/page_links", titles=list(titles))
    for title, seconds, pages, categories in rows:
        links = found.setdefault(title, ({}, {}))
        links[0].update(dict.fromkeys(map(sys.intern, pages), seconds))
        links[1].update(dict.fromkeys(categories, seconds))
    return {title: PageLinks(*links) for title, links in found.items()}
