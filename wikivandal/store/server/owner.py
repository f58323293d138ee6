"""The role that owns the embedded server's databases. It can neither run programs nor read the server's files."""

from psycopg2.extensions import cursor as Cursor
from psycopg2.sql import SQL, Identifier

from wikivandal.store.access.database import Database
from wikivandal.store.access.sql_files import read_sql

OWNER = "wikivandal_owner"


def create_owned_database(server: Database, name: str) -> None:
    """As the superuser. Makes the role and the database, if they are missing."""
    with server.cursor(autocommit=True) as cursor:
        cursor.execute("SELECT pg_advisory_lock(hashtext('create database'))")
        if not _finds(cursor, "SELECT FROM pg_roles WHERE rolname = %s", OWNER):
            # It makes the analyst's role, and empty databases to restore backups into.
            cursor.execute(SQL("CREATE ROLE {} LOGIN CREATEROLE CREATEDB").format(Identifier(OWNER)))
        if not _finds(cursor, "SELECT FROM pg_database WHERE datname = %s", name):
            statement = SQL("CREATE DATABASE {} OWNER {} TEMPLATE template0")
            cursor.execute(statement.format(Identifier(name), Identifier(OWNER)))


def hand_over(database: Database, name: str) -> None:
    """As the superuser. Gives the owner whatever an older version, or a restore, has made as the superuser.

    REASSIGN OWNED refuses the first superuser, so each object is named. It is all one transaction.
    """
    owner, analyst = Identifier(OWNER), f"{name}_analyst"
    with database.cursor() as cursor:
        # The owner can set the database's search path, and must not choose which functions a superuser calls.
        cursor.execute("SET search_path = pg_catalog, pg_temp")
        is_owned = _finds(cursor, "SELECT FROM pg_database WHERE datname = %s AND datdba = to_regrole(%s)", name, OWNER)
        if is_owned and not _strays(cursor):
            return
        cursor.execute("SELECT pg_advisory_xact_lock(hashtext('wikivandal schema'))")
        for kind, identity in _strays(cursor):
            # PostgreSQL has quoted the identity.
            cursor.execute(SQL("ALTER {} {} OWNER TO {}").format(SQL(kind), SQL(identity), owner))
        cursor.execute(SQL("ALTER DATABASE {} OWNER TO {}").format(Identifier(name), owner))
        if _finds(cursor, "SELECT FROM pg_roles WHERE rolname = %s", analyst):
            cursor.execute(SQL("GRANT {} TO {} WITH ADMIN OPTION").format(Identifier(analyst), owner))
            if _finds(cursor, "SELECT FROM pg_namespace WHERE nspname = %s", "analytics"):
                later_views = "ALTER DEFAULT PRIVILEGES FOR ROLE {} IN SCHEMA analytics GRANT SELECT ON TABLES TO {}"
                cursor.execute(SQL(later_views).format(owner, Identifier(analyst)))
        cursor.connection.commit()


def _strays(cursor: Cursor) -> list[tuple[str, str]]:
    cursor.execute(read_sql("store/owner/strays"))
    return cursor.fetchall()


def _finds(cursor: Cursor, query: str, *values: str) -> bool:
    cursor.execute(query, values)
    return cursor.rowcount > 0
