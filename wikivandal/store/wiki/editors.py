"""Editors, with the kind that their names have on this wiki."""

from collections.abc import Iterable
from dataclasses import replace

from sqlalchemy import Connection, func, insert, select, update

from wikivandal.records import Editor, EditorKind, editor_named
from wikivandal.store.access.bulk import stage_rows
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import editors, temporary_names
from wikivandal.store.wiki.changes import Reader, note_everything

_PATTERNS_LOCK = func.hashtext("wikivandal temporary names")


def editor_on_wiki(connection: Connection, name: str) -> Editor:
    """Whether or not the name has a stored edit."""
    editor = editor_named(name)
    if editor.kind is EditorKind.ACCOUNT and connection.scalar(select(func.store.is_temporary_name(editor.name))):
        return replace(editor, kind=EditorKind.TEMPORARY)
    return editor


def store_editors(connection: Connection, found: Iterable[Editor]) -> None:
    if rows := [(editor.id, editor.name, editor.kind.value) for editor in found]:
        # A pattern that is added meanwhile would miss these rows, which it cannot see yet.
        connection.execute(select(func.pg_advisory_xact_lock_shared(_PATTERNS_LOCK)))
        stage_rows(connection, editors, rows)
        run_sql(connection, "load/merge_editors")


def add_temporary_names(connection: Connection, patterns: Iterable[tuple[str, str]]) -> None:
    """Each is a prefix and a suffix. They apply to the editors already stored too, and are never dropped."""

    def unknown() -> list[tuple[str, str]]:
        return sorted(wanted.difference(map(tuple, connection.execute(select(temporary_names)))))

    wanted = set(patterns)
    if not unknown():
        return
    connection.execute(select(func.pg_advisory_xact_lock(_PATTERNS_LOCK)))
    if new := unknown():
        connection.execute(insert(temporary_names).values(new))
    is_misjudged = (editors.c.kind == EditorKind.ACCOUNT.value) & func.store.is_temporary_name(editors.c.name)
    if connection.execute(update(editors).where(is_misjudged).values(kind=EditorKind.TEMPORARY.value)).rowcount:
        for reader in (Reader.EDIT_RECORDS, Reader.FIRST_EDITS):
            note_everything(connection, reader)
