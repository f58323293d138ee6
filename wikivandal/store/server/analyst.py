"""The role that sees the schema `analytics` and nothing else. Each database has its own."""

from urllib.parse import quote, urlencode

from psycopg2 import errors
from psycopg2.extensions import parse_dsn
from psycopg2.sql import SQL, Identifier

from wikivandal.store.access.database import Database
from wikivandal.store.access.sql_files import read_sql


def analyst_role(database: Database) -> str | None:
    """Makes the role, and grants it any new view. None if the database user may neither make nor use it."""
    with database.cursor() as cursor:
        cursor.execute(read_sql("store/analyst/status"))
        name, _, is_member, is_granted = cursor.fetchall()[0]
        if is_member and is_granted:
            return str(name)
        try:
            cursor.execute("SELECT pg_advisory_xact_lock(hashtext('wikivandal schema'))")
            cursor.execute(read_sql("store/analyst/status"))
            _, exists, is_member, _ = cursor.fetchall()[0]
            for part, is_done in (("create", exists), ("join", is_member), ("grant", False)):
                if not is_done:
                    cursor.execute(
                        SQL(read_sql(f"store/analyst/{part}").replace(":role", "{0}")).format(Identifier(name))
                    )
        except (errors.InsufficientPrivilege, errors.ReadOnlySqlTransaction):
            return None
        cursor.connection.commit()
    return str(name)


def address(database: Database, user: str | None = None, scheme: str = "postgresql") -> str:
    """As a URL. For another user, it is without the owner's password and certificate."""
    parts = parse_dsn(database.url)
    if user:
        parts = {key: value for key, value in parts.items() if key not in ("password", "passfile", "sslcert", "sslkey")}
        parts["user"] = user
    login = ":".join(quote(parts.pop(key), safe="") for key in ("user", "password") if key in parts)
    # A socket folder, an IPv6 address or a list of hosts stays in the query, where every driver reads it.
    is_plain = parts.get("host", "/").replace(".", "").replace("-", "").isalnum()
    host = ":".join(parts.pop(key) for key in ("host", "port") if key in parts) if is_plain else ""
    name, query = quote(parts.pop("dbname", ""), safe=""), urlencode(parts, safe="/", quote_via=quote)
    return f"{scheme}://{login}{'@' * bool(login)}{host}/{name}{'?' * bool(query)}{query}"
