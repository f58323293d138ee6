"""Bring a database up to date: migrations for the tables, then the views."""

import hashlib
from pathlib import Path

from wikivandal.errors import WikivandalError
from wikivandal.store.access.database import Database
from wikivandal.store.access.sql_files import read_sql, sql_names

_MIGRATIONS = Path(__file__).parents[1] / "migrations"


def ensure_schema(database: Database) -> None:
    with database.cursor() as cursor:
        cursor.execute(
            "SELECT has_schema_privilege(schemaname, 'USAGE') FROM pg_tables "
            "WHERE schemaname = 'store' AND tablename = 'installation'"
        )
        # An analyst cannot see the version, nor upgrade.
        if cursor.fetchall() == [(True,)]:
            cursor.execute("SELECT FROM store.installation WHERE fingerprint = %s", [_fingerprint()])
        if cursor.rowcount:
            return
    upgrade(database)


def upgrade(database: Database) -> str:
    """All in one transaction. Returns the migration that the database is now at."""
    from alembic import command
    from alembic.config import Config
    from alembic.migration import MigrationContext
    from alembic.script import ScriptDirectory

    config = Config()
    config.set_main_option("script_location", str(_MIGRATIONS).replace("%", "%%"))
    known = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
    with database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal schema'))")
        if (encoding := connection.exec_driver_sql("SHOW server_encoding").scalar()) != "UTF8":
            raise WikivandalError(f"The database's encoding is {encoding}. Create one with ENCODING 'UTF8'.")
        connection.exec_driver_sql("CREATE SCHEMA IF NOT EXISTS store; CREATE SCHEMA IF NOT EXISTS analytics")
        current = MigrationContext.configure(connection, opts={"version_table_schema": "store"})
        if (found := current.get_current_revision()) not in (None, *known):
            raise WikivandalError(
                f"The database is at migration {found}, which is newer than this wikivandal ({known[0]}). "
                "Upgrade wikivandal; the database was not changed."
            )
        config.attributes["connection"] = connection
        command.upgrade(config, "head")
        cursor = connection.connection.cursor()
        for name in sql_names("views"):
            cursor.execute(read_sql(name))
        cursor.execute("DELETE FROM store.installation; INSERT INTO store.installation VALUES (%s)", [_fingerprint()])
    return known[0]


def _fingerprint() -> str:
    migrations = sorted(path.name for path in (_MIGRATIONS / "versions").glob("*.py"))
    return hashlib.sha256("\n".join([*migrations, *map(read_sql, sql_names("views"))]).encode()).hexdigest()
