"""What to delete, mend, block and refuse. In doubt, a page is left to be mended by hand."""

import re
import unicodedata
from collections.abc import Collection, Mapping
from typing import NamedTuple

from sqlalchemy import Connection

from wikivandal.features.domains import is_public_suffix, registered_domain
from wikivandal.history.tagging import only_tags_or_blanks
from wikivandal.profiles.profile import Places
from wikivandal.records import EditorKind, Namespace, as_mediawiki_spells, capitalised
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.rows import Row, read_rows, run_sql, use_one_snapshot
from wikivandal.store.site import is_case_sensitive, namespace_names, wiki_host, wiki_language
from wikivandal.store.texts import read_edit_texts

_CERTAIN_FROM = 0.8
# The probabilities were learnt where one editor in fourteen spams. Where most do, the odds are over ten times higher.
_CERTAIN_IF_OVERRUN_FROM = 0.5

# MediaWiki would refuse these, or read them as part of another title.
_NO_TITLE = re.compile(r"[#<>\[\]|{}]|%[0-9A-Fa-f]{2}|&#?\w+;|^:")
_NO_NAME = re.compile(r"[/:@]|^-")


class Plan(NamedTuple):
    deletions: list[Row]
    repairs: list[Row]
    blocks: list[Row]
    domains: list[Row]
    unjudged: list[Row]
    """Pages that look like spam, but whose history is not all known."""
    least_probability: float


def plan_cleanup(workspace: Workspace, only_confirmed: bool) -> Plan:
    with workspace.database.transaction() as connection:
        use_one_snapshot(connection)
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
        return Plan(
            deletions,
            [each for each in read_rows(connection, "cleanup/repairs", **choice) if each["page_id"] not in deleted],
            list(filter(_is_blockable, read_rows(connection, "cleanup/editors", **choice))),
            _domains(connection, workspace.profiles.for_wiki(wiki_language(connection)).places),
            [page for page in pages if not page["is_known"]],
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
    if editor["kind"] == EditorKind.IP:
        return not name.endswith("xxx")
    return _is_plain(name) and name == capitalised(name) and not _NO_NAME.search(name)


def _nobody_else_wrote(connection: Connection, rev_ids: Collection[int], namespaces: Mapping[str, int]) -> bool:
    categories = ["category", *(name for name, number in namespaces.items() if number == Namespace.CATEGORY)]
    edits = list(read_edit_texts(connection, rev_ids)) if rev_ids else []
    return len(edits) == len(rev_ids) and all(only_tags_or_blanks(each.old, each.new, categories) for each in edits)


def _domains(connection: Connection, places: Places) -> list[Row]:
    """Hosts as they were linked, never widened to their domain, which strangers may share."""
    shared, popular = (set(" ".join(each).lower().split()) for each in (places.shared_hosts, places.popular_domains))

    def site(host: str) -> str:
        domain = registered_domain(host)
        return ".".join(host.split(".")[-domain.count(".") - 2 :]) if domain in shared else domain

    others = [wiki_host(connection), *run_sql(connection, "cleanup/other_hosts").scalars()]
    # An entry covers the hosts below it too.
    above = {host.split(".", dots)[-1] for host in others for dots in range(host.count("."))}
    spared = {*shared, *popular, *map(site, others)}
    return [
        each
        for each in read_rows(connection, "cleanup/spam_hosts")
        if site(host := each["host"]) not in spared and host not in above and not is_public_suffix(host)
    ]
