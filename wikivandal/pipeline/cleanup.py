"""What to delete, mend, block and refuse. In doubt, a page is left to be mended by hand."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import NamedTuple

from sqlalchemy import Connection

from wikivandal.features.domains import is_public_suffix, registered_domain
from wikivandal.history.tagging import only_tags_or_blanks
from wikivandal.hosts import typed_domain
from wikivandal.records import EditorKind, Namespace, as_mediawiki_spells, capitalised
from wikivandal.runtime.workspace import Workspace
from wikivandal.sources.lists.site_ranking import ranked_among
from wikivandal.store.access.rows import Row, read_rows, run_sql, use_one_snapshot
from wikivandal.store.wiki.site import is_case_sensitive, namespace_names, wiki_host, wiki_language
from wikivandal.store.wiki.texts import read_edit_texts

_CERTAIN_FROM = 0.8
# The probabilities were learnt where one editor in fourteen spams. Where most do, the odds are over ten times higher.
_CERTAIN_IF_OVERRUN_FROM = 0.5

# MediaWiki would refuse these, or read them as part of another title.
_NO_TITLE = re.compile(r"[#<>\[\]|{}]|%[0-9A-Fa-f]{2}|&#?\w+;|^:")
_CONTACT = re.compile(r"[a-z]+:")
_NO_NAME = re.compile(r"[/:@]|^-")
# Endings that only governments and schools can get.
_PUBLIC_BODY = re.compile(r"\.(?:gov|edu|mil|int|(?:gov|gouv|gob|govt|go|gv|gc|edu|ac|sch|mil)\.[a-z]{2})$")
_COUNTRY_SITE = re.compile(r"([^.]{4,})\.(?:com?\.)?[a-z]{2}")


class Plan(NamedTuple):
    deletions: list[Row]
    repairs: list[Row]
    blocks: list[Row]
    imported: list[Row]
    """Offenders who came with an import, and so have no account to block."""
    domains: list[Row]
    cover: list[Row]
    """Hosts that only spam linked to, but that may well be respectable."""
    unjudged: list[Row]
    """Pages that look like spam, but whose history is not all known."""
    contacts: list[str]
    """The telephone numbers and handles that only confirmed spam has given."""
    least_probability: float


def plan_cleanup(workspace: Workspace, only_confirmed: bool) -> Plan:
    with workspace.database.transaction() as connection:
        use_one_snapshot(connection)
        return read_plan(connection, workspace, only_confirmed)


def read_plan(connection: Connection, workspace: Workspace, only_confirmed: bool) -> Plan:
    """Once in a transaction, in which it leaves the table `suspected`."""
    least = _CERTAIN_IF_OVERRUN_FROM if run_sql(connection, "cleanup/is_overrun").scalar() else _CERTAIN_FROM
    choice = {"only_confirmed": only_confirmed, "least": least}
    run_sql(connection, "cleanup/certain", **choice)
    pages = read_rows(connection, "cleanup/pages")
    namespaces = {name.lower(): number for number, name in namespace_names(connection) if name}
    keeps_case = is_case_sensitive(connection)
    deletions = [
        page
        for page in pages
        if page["is_known"]
        and not page["has_namesake"]
        and _names_only_itself(page, namespaces, keeps_case)
        and _nobody_else_wrote(connection, page["other_ids"], namespaces)
    ]
    deleted = {page["page_id"] for page in deletions}
    offenders = read_rows(connection, "cleanup/editors", **choice)
    honest = set(run_sql(connection, "cleanup/other_pointers").scalars())
    hosts = _spam_hosts(connection, workspace, [each for each in honest if not _CONTACT.match(each)])
    return Plan(
        deletions,
        [each for each in read_rows(connection, "cleanup/repairs", **choice) if each["page_id"] not in deleted],
        list(filter(_is_blockable, offenders)),
        [each for each in offenders if each["kind"] == EditorKind.IMPORTED],
        [each for each in hosts if not each["doubt"]],
        [each for each in hosts if each["doubt"]],
        [page for page in pages if not page["is_known"]],
        [each for each in run_sql(connection, "cleanup/spam_contacts").scalars() if each not in honest],
        least,
    )


def _is_plain(name: str) -> bool:
    has_controls = any(unicodedata.category(each)[0] == "C" and each not in "\u200c\u200d" for each in name)
    return bool(name) and name == as_mediawiki_spells(name) and not has_controls and not _NO_TITLE.search(name)


def _names_only_itself(page: Row, namespaces: Mapping[str, int], keeps_case: bool) -> bool:
    prefix, colon, rest = page["title"].partition(":")
    namespace = namespaces.get(prefix.strip().lower(), 0) if colon else 0
    name = rest if namespace else page["title"]
    is_as_stored = namespace == page["namespace"] and (keeps_case or name == capitalised(name))
    return is_as_stored and _is_plain(page["title"]) and _is_plain(name)


def _is_blockable(editor: Row) -> bool:
    name = editor["name"]
    if editor["kind"] == EditorKind.IMPORTED:
        return False
    if editor["kind"] == EditorKind.IP:
        return not name.endswith("xxx")
    return _is_plain(name) and name == capitalised(name) and not _NO_NAME.search(name)


def _nobody_else_wrote(connection: Connection, rev_ids: Collection[int], namespaces: Mapping[str, int]) -> bool:
    categories = ["category", *(name for name, number in namespaces.items() if number == Namespace.CATEGORY)]
    edits = list(read_edit_texts(connection, rev_ids)) if rev_ids else []
    return len(edits) == len(rev_ids) and all(only_tags_or_blanks(each.old, each.new, categories) for each in edits)


def _spam_hosts(connection: Connection, workspace: Workspace, honest: list[str]) -> list[Row]:
    """Hosts as they were linked, never widened to their domain, which strangers may share."""
    places = workspace.profiles.for_wiki(wiki_language(connection)).places
    shared, popular = (set(" ".join(each).split()) for each in (places.shared_hosts, places.popular_domains))

    def site(host: str) -> str:
        domain = registered_domain(host)
        tenants = (each for each in _with_parents(host) if each.partition(".")[2] in shared)
        return max(next(tenants, domain), domain, key=len)

    own = wiki_host(connection)
    others = [typed_domain(own) or own, *popular, *shared, *honest]
    # An entry covers the hosts below it too.
    above = {each for host in others for each in _with_parents(host)}
    spared = set(map(site, others))
    hosts = [
        each | {"site": its_site}
        for each in read_rows(connection, "cleanup/spam_hosts")
        if (its_site := site(host := each["host"])) not in spared and host not in above and not is_public_suffix(host)
    ]
    ranked: set[str] = set()
    if ranking := workspace.settings.site_ranking:
        wanted = {each[name] for each in hosts for name in ("host", "site")}
        ranked = ranked_among(ranking, wanted, workspace.settings.encoding)
    brands = {each.removesuffix(".com") for each in popular if each.endswith(".com")}
    return [each | {"doubt": _doubt(each, ranked, brands)} for each in hosts]


def _with_parents(host: str) -> list[str]:
    return [host.split(".", dots)[-1] for dots in range(host.count("."))]


def _doubt(listed: Row, ranked: Collection[str], brands: Collection[str]) -> str | None:
    """Why the host may be a respectable site that spam cites as cover."""
    host, site = listed["host"], listed["site"]
    if host in ranked or site in ranked:
        return "it is in your ranking of sites"
    if _PUBLIC_BODY.search(host):
        return "it belongs to a government or a school"
    if (found := _COUNTRY_SITE.fullmatch(site)) and found[1] in brands:
        return f"it has the name of {found[1]}.com"
    return None if listed["is_linked"] else "the spam mentions it without linking to it"
