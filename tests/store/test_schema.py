import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext

from tests.wikis import rows
from wikivandal.errors import WikivandalError
from wikivandal.store.schema.tables import metadata
from wikivandal.store.schema.upgrade import ensure_schema


def test_migrations_build_exactly_the_declared_tables(workspace):
    options = {"include_schemas": True, "version_table_schema": "store", "compare_server_default": True}
    with workspace.database.transaction() as connection:
        assert compare_metadata(MigrationContext.configure(connection, opts=options), metadata) == []


def test_every_column_of_every_table_and_view_has_a_comment(workspace):
    query = """
        SELECT table_name, column_name, col_description((table_schema || '.' || table_name)::regclass, ordinal_position)
        FROM information_schema.columns
        WHERE table_schema IN ('store', 'analytics') AND table_name <> 'alembic_version'
    """
    columns = rows(workspace, query)
    assert len(columns) > 100
    assert [column for column in columns if not column[2]] == []


def test_a_database_newer_than_the_code_is_refused(workspace):
    with workspace.database.transaction() as connection:
        connection.exec_driver_sql(
            "UPDATE store.alembic_version SET version_num = '9999'; UPDATE store.installation SET fingerprint = 'x'"
        )
    with pytest.raises(WikivandalError, match=r"newer than this wikivandal.*Upgrade wikivandal"):
        ensure_schema(workspace.database)
