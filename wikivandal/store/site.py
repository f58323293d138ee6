"""One database holds one wiki."""

from collections.abc import Iterable

from sqlalchemy import Connection, select, update
from sqlalchemy.dialects.postgresql import insert

from wikivandal.errors import InputError
from wikivandal.records import Site
from wikivandal.store.tables.loaded import namespaces, wiki

_PARTS = ("name", "database", "base_url", "language")


def register_site(connection: Connection, site: Site, aliases: Iterable[tuple[int, str]] = ()) -> None:
    """Record the wiki, or refuse it if the database holds another."""
    parts = {part: getattr(site, part) for part in _PARTS}
    connection.execute(insert(wiki).values(only_row=True, **parts).on_conflict_do_nothing())
    held = Site(*connection.execute(select(*wiki.c[_PARTS]).with_for_update()).one())
    if not _is_same_wiki(held, site):
        raise InputError(
            f"this is {_describe(site)}, but the database holds {_describe(held)}. "
            "Give each wiki its own --home folder or --database-url."
        )
    # The greater value wins, so that the order of loading does not matter and an empty part never does.
    connection.execute(update(wiki).values({part: max(parts[part], getattr(held, part)) for part in _PARTS}))
    if names := sorted({*site.namespaces.items(), *aliases}):
        connection.execute(insert(namespaces).values(names).on_conflict_do_nothing())


def wiki_language(connection: Connection) -> str:
    return connection.scalar(select(wiki.c.language)) or ""


def wiki_host(connection: Connection) -> str:
    return Site(base_url=connection.scalar(select(wiki.c.base_url)) or "").host


def namespace_names(connection: Connection) -> list[tuple[int, str]]:
    return [(number, name) for number, name in connection.execute(select(namespaces).order_by(*namespaces.c))]


def _is_same_wiki(one: Site, other: Site) -> bool:
    if one.database and other.database:
        # A wiki may move to another host, and strangers may share a default database name.
        return one.database == other.database and (one.host == other.host or one.name == other.name)
    if one.host and other.host:
        return one.host == other.host
    return not (one.name and other.name) or one.name == other.name


def _describe(site: Site) -> str:
    return f"{site.name or 'a wiki'} ({', '.join(filter(None, (site.database, site.host))) or 'no address'})"
