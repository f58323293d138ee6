"""One database holds one wiki. Its name and address may change."""

from collections.abc import Iterable
from datetime import datetime
from urllib.parse import urlsplit

from sqlalchemy import Connection, func, select, update
from sqlalchemy.dialects.postgresql import insert

from wikivandal.records import Site
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import namespaces, site_descriptions, wiki

_PARTS = ("name", "database", "base_url", "language")


def accept_known_site(connection: Connection, site: Site) -> bool:
    """Registers it if it is the first, or plainly the wiki held. Any other must show revisions that we hold."""
    _lock(connection)
    known = [Site(*row) for row in connection.execute(select(*site_descriptions.c[_PARTS]))]
    # A description without a name or an address fits any wiki, so it vouches for none.
    telling = [each for each in known if each.name or each.database or each.host]
    if is_known := not telling or any(_is_plainly_the_same(each, site) for each in telling):
        register_site(connection, site)
    return is_known


def register_site(
    connection: Connection, site: Site, aliases: Iterable[tuple[int, str]] = (), seen_at: datetime | None = None
) -> None:
    _lock(connection)
    parts = {part: getattr(site, part) for part in _PARTS}
    addition = insert(site_descriptions).values(**parts, seen_at=seen_at)
    latest = func.greatest(site_descriptions.c.seen_at, addition.excluded.seen_at)
    connection.execute(addition.on_conflict_do_update(index_elements=_PARTS, set_={"seen_at": latest}))

    # The latest description wins, so that links lead to the wiki's present host whatever was loaded first.
    columns = site_descriptions.c[_PARTS]
    known = connection.execute(select(*columns).order_by(site_descriptions.c.seen_at.desc().nulls_last(), *columns))
    shown = {part: next(filter(None, each), "") for part, each in zip(_PARTS, zip(*known, strict=True), strict=True)}
    connection.execute(
        insert(wiki).values(only_row=True, **shown).on_conflict_do_update(index_elements=["only_row"], set_=shown)
    )
    if names := sorted({*site.namespaces.items(), *aliases}):
        connection.execute(insert(namespaces).values(names).on_conflict_do_nothing())
    if site.is_case_sensitive and not is_case_sensitive(connection):
        connection.execute(update(wiki).values(is_case_sensitive=True))
        run_sql(connection, "load/queue_pages", namespaces=None)


def refusal_of(connection: Connection, site: Site | None, has_conflicts: bool) -> str:
    held = Site(*connection.execute(select(*wiki.c[_PARTS])).one())
    why = "the same ids hold other revisions" if has_conflicts else "no revision shows that they are one"
    return (
        f"this is {_describe(site) if site else 'another wiki'}, but the database holds {_describe(held)}, and {why}. "
        "Give each wiki its own --home folder or --database-url; or, if it is the same wiki, say --same-wiki."
    )


def wiki_language(connection: Connection) -> str:
    return connection.scalar(select(wiki.c.language)) or ""


def wiki_host(connection: Connection) -> str:
    return Site(base_url=connection.scalar(select(wiki.c.base_url)) or "").host


def is_case_sensitive(connection: Connection) -> bool:
    return bool(connection.scalar(select(wiki.c.is_case_sensitive)))


def namespace_names(connection: Connection) -> list[tuple[int, str]]:
    return [(number, name) for number, name in connection.execute(select(namespaces).order_by(*namespaces.c))]


def _lock(connection: Connection) -> None:
    connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal site'))")


def _is_plainly_the_same(one: Site, other: Site) -> bool:
    # With a table prefix, dumps say my_wiki and the API says my_wiki-mw_.
    shorter, longer = sorted((one.database, other.database), key=len)
    if (shorter and longer != shorter and not longer.startswith(f"{shorter}-")) or _differ(
        one.language, other.language
    ):
        return False
    if not (one.host and other.host):
        return not _differ(one.name, other.name)
    if one.host == other.host:
        return _folder(one) == _folder(other) and not _differ(one.name, other.name)
    # Strangers may share a name, or a default database name, but seldom both.
    return bool(shorter) and one.name == other.name


def _differ(one: str, other: str) -> bool:
    return bool(one and other) and one != other


def _folder(site: Site) -> str:
    address = urlsplit(site.base_url)
    return address.netloc + address.path.rpartition("/")[0]


def _describe(site: Site) -> str:
    return f"{site.name or 'a wiki'} ({', '.join(filter(None, (site.database, site.base_url))) or 'no URL'})"
