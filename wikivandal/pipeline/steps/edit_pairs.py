"""Edit pairs, from the wiki's tables or from a corpus, through one statement."""

import sys
import threading
from collections.abc import Collection, Sequence
from functools import partial
from uuid import UUID

import pandas as pd
from sqlalchemy import Connection

from wikivandal.features.link_graph import KnownLinks, LinkGraph, PageLinks
from wikivandal.features.vews import describe_pairs
from wikivandal.records import editor_id
from wikivandal.sources.corpora.account_corpus import CorpusAccount
from wikivandal.store.bulk import copy_into
from wikivandal.store.frames import read_frame
from wikivandal.store.rows import run_sql

_NUMBERS = ("gap", "size_change", "new_domains", "by_cluebot", "stiki_score", "stiki_reputation", "liftwing_score")
_TEXTS = ("editor", "title", "pace", "step")
_ALL = 1 << 30

_thread = threading.local()


def wiki_pairs(connection: Connection, editor_ids: Sequence[int], step_id: UUID | None) -> pd.DataFrame:
    """Tasks with the same `step_id` share the links that their worker has read. Without one, links are not known."""
    run_sql(connection, "steps/account_features/create_account_edits")
    run_sql(connection, "steps/account_features/stage_account_edits", editor_ids=list(editor_ids))
    graph = LinkGraph(partial(_page_links, connection), _known_links(step_id)) if step_id else None
    return _pairs(connection, _ALL, graph)


def corpus_pairs(connection: Connection, accounts: Sequence[CorpusAccount], first_edits: int | None) -> pd.DataFrame:
    run_sql(connection, "steps/account_features/create_account_edits")
    keys = [(editor_id(account.name), account.name) for account in accounts]
    rows = ((*key, *edit) for key, account in zip(keys, accounts, strict=True) for edit in account.edits.values())
    copy_into(connection, "account_edits", rows)
    return _pairs(connection, min(first_edits or _ALL, _ALL), None)


def _pairs(connection: Connection, first_edits: int, graph: LinkGraph | None) -> pd.DataFrame:
    pairs = read_frame(connection, "steps/account_features/edit_pairs", first_edits=first_edits)
    flags = dict.fromkeys(["is_meta", "follows_revert"], bool)
    return describe_pairs(pairs.astype(dict.fromkeys(_NUMBERS, float) | dict.fromkeys(_TEXTS, "str") | flags), graph)


def _known_links(step_id: UUID) -> KnownLinks:
    if getattr(_thread, "step_id", None) != step_id:
        _thread.step_id, _thread.links = step_id, KnownLinks()
    links: KnownLinks = _thread.links
    return links


def _page_links(connection: Connection, titles: Collection[str]) -> dict[str, PageLinks]:
    found: dict[str, tuple[dict[str, float], dict[str, float]]] = {}
    rows = run_sql(connection, "steps/account_features/page_links", titles=list(titles))
    for title, seconds, pages, categories in rows:
        links = found.setdefault(title, ({}, {}))
        links[0].update(dict.fromkeys(map(sys.intern, pages), seconds))
        links[1].update(dict.fromkeys(categories, seconds))
    return {title: PageLinks(*links) for title, links in found.items()}
