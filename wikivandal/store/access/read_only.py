"""Run one query that a user typed, and change nothing."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import psycopg2

from wikivandal.errors import WikivandalError
from wikivandal.store.access.database import Database

# The driver would run "COMMIT; DELETE ..." as it stands. A PL/pgSQL cursor takes a single statement only.
_OPEN_CURSOR = """
DO $$ DECLARE result refcursor := 'result';
BEGIN OPEN result NO SCROLL FOR EXECUTE current_setting('wikivandal.query'); END $$
"""
_FETCH = "FETCH 5000 FROM result"
_NO_RIGHT = "42501"
_NOT_ONE_QUERY = ("42P11", "25006")


@contextmanager
def read_only_query(
    database: Database, query: str, role: str | None = None
) -> Iterator[tuple[list[str], Iterator[tuple[Any, ...]]]]:
    """Column names, and rows that stream."""
    with database.cursor() as cursor:
        cursor.connection.readonly = True

        def rows() -> Iterator[tuple[Any, ...]]:
            while batch := cursor.fetchall():
                yield from batch
                cursor.execute(_FETCH)

        try:
            if role:
                cursor.execute("SELECT set_config('role', %s, true)", [role])
            cursor.execute("SET search_path = analytics; SELECT set_config('wikivandal.query', %s, true)", [query])
            cursor.execute(_OPEN_CURSOR)
            cursor.execute(_FETCH)
            yield [column.name for column in cursor.description or ()], rows()
        except psycopg2.Error as error:
            problem = error.diag.message_primary or str(error).strip()
            hint = "Give one read-only query." if error.pgcode in _NOT_ONE_QUERY else error.diag.message_hint
            if error.pgcode == _NO_RIGHT:
                hint = "Queries see the views in the schema analytics only."
            raise WikivandalError(f"The query failed: {problem}. {hint or ''}".strip()) from error
