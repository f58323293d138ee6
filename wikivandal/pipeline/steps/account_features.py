"""The steps that store account features, and the frames that the account models read."""

import threading
from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, groupby
from typing import NamedTuple
from uuid import UUID, uuid4

import pandas as pd
from sqlalchemy import Connection, delete, select

from wikivandal.features.accounts import FAMILIES, Lengths, account_rows, prefixes
from wikivandal.features.first_edits import Account
from wikivandal.features.link_graph import KnownLinks, LinkGraph
from wikivandal.features.versions import VERSIONS
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.edit_features import wiki_words, word_lists
from wikivandal.pipeline.steps.stored_accounts import page_links, read_accounts, read_first_edits, with_first_look
from wikivandal.pipeline.steps.stored_models import load_model, stored_starter
from wikivandal.profiles.profile import Words
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out, id_batches
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.bulk import among, copy_rows
from wikivandal.store.access.database import Database
from wikivandal.store.schema.tables.features import account_features, early_accounts, edit_pairs
from wikivandal.store.schema.tables.scoring import account_scores
from wikivandal.store.wiki.profile_digests import has_changed

_VEWS_FAMILIES = ("wvb", "behaviour", "first_look")
_SPAM_FAMILIES = ("spam", "outside", "written")
_EDITS_A_TASK = 6000

_thread = threading.local()


class _VewsJob(NamedTuple):
    database: Database
    step_id: UUID
    """Tasks with the same one share the links that their worker has read."""
    words: Words
    starter_id: int


def compute_vews_features(workspace: Workspace, draft: int) -> dict[str, int]:
    job = _VewsJob(workspace.database, uuid4(), wiki_words(workspace), stored_starter(workspace, Kind.EDIT))
    return _compute(workspace, _VEWS_FAMILIES, partial(_store_vews_features, job))


def compute_spam_features(workspace: Workspace, draft: int) -> dict[str, int]:
    return _compute(workspace, _SPAM_FAMILIES, partial(_store_spam_features, workspace.database))


class AccountRows:
    """After both steps. Measures each account once: the vandal and the spam model learn from much the same ones."""

    def __init__(self, workspace: Workspace, lengths: Lengths = prefixes) -> None:
        self._workspace, self._lengths = workspace, lengths
        self._parts: list[pd.DataFrame] = []
        self._measured: set[int] = set()

    def labelled(self, labels: pd.DataFrame) -> pd.DataFrame:
        """Examples for `labels`, which has editor_id, label, time, is_decided and blocked_seconds."""
        new = labels[~labels["editor_id"].isin(self._measured)]
        blocks = dict(zip(new["editor_id"].tolist(), new["blocked_seconds"].astype(float).tolist(), strict=True))
        work = partial(_examples, self._workspace.database, self._lengths)
        self._parts += fan_out(self._workspace, work, self._batches(blocks))
        self._measured.update(new["editor_id"])
        rows = pd.concat(self._parts).merge(labels[["editor_id", "label", "time", "is_decided"]], on="editor_id")
        return rows.rename(columns={"editor_id": "group"})

    def _batches(self, blocks: dict[int, float]) -> Iterator[dict[int, float]]:
        """Sized by edits, which take the memory: one account may have hundreds of times as many as another."""
        sizes = select(*early_accounts.c["editor_id", "edits"]).where(among(early_accounts.c.editor_id, blocks))
        with self._workspace.database.transaction() as connection:
            edits: dict[int, int] = dict(connection.execute(sizes).all())
        totals = dict(zip(blocks, accumulate(edits.get(each, 0) for each in blocks), strict=True))
        for _, editor_ids in groupby(blocks, lambda each: totals[each] // _EDITS_A_TASK):
            yield {each: blocks[each] for each in editor_ids}


def account_frame(accounts: Sequence[Account]) -> pd.DataFrame:
    keys = {"editor_id": [each.editor.id for each in accounts], "editor": [each.editor.name for each in accounts]}
    return pd.concat([pd.DataFrame(keys), account_rows(accounts).frame()], axis=1)


def read_measured_accounts(database: Database, editor_ids: Sequence[int]) -> pd.DataFrame:
    """Their stored features and `digest`, by id. A hiding may have taken some away since they were listed."""
    with database.transaction() as connection:
        listed = select(*early_accounts.c["editor_id", "digest"]).where(among(early_accounts.c.editor_id, editor_ids))
        digests: dict[int, int] = dict(connection.execute(listed).all())
        accounts = read_accounts(connection, digests, with_values=False)
        rows = connection.execute(select(account_features).where(among(account_features.c.editor_id, digests)))
        values = {(editor_id, family): each for editor_id, family, each in rows}
    accounts = [each for each in accounts if all((each.editor.id, family) in values for family in FAMILIES)]
    ids = [each.editor.id for each in accounts]
    stored = [[value for family in FAMILIES for value in values[each, family]] for each in ids]
    return account_rows(accounts, stored).frame().assign(digest=[digests[each] for each in ids]).set_axis(ids)


def _compute(workspace: Workspace, families: tuple[str, ...], store: Callable[[list[int]], int]) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        method = [(VERSIONS[family], *FAMILIES[family].features) for family in families]
        if has_changed(connection, f"family {families[0]}", repr(method)):
            connection.execute(delete(account_features).where(account_features.c.family.in_(families)))
            connection.execute(account_scores.update().values(digest=0))
    wanted = {"family": families[0], "batch_size": _EDITS_A_TASK}
    batches = id_batches(workspace, "steps/account_features/accounts_to_measure", **wanted)
    count = sum(fan_out(workspace, store, batches))
    with workspace.database.transaction() as connection:
        analyze(connection, account_features, edit_pairs)
    return {"accounts": count}


def _store_vews_features(job: _VewsJob, editor_ids: list[int]) -> int:
    with job.database.transaction() as connection:
        connection.execute(edit_pairs.delete().where(among(edit_pairs.c.editor_id, editor_ids)))
        found = read_first_edits(connection, editor_ids, starter_id=job.starter_id, with_values=False, with_terms=False)
        found = with_first_look(
            connection, found, word_lists(job.words), lambda: load_model(connection, job.starter_id)
        )
        graph = LinkGraph(partial(page_links, connection), _known_links(job.step_id))
        graph.load({edit.title for _, edits in found if len(edits) > 1 for edit in edits})
        accounts = [Account.of(*each).placed_in(graph) for each in found]
        copy_rows(connection, edit_pairs, (row for each in accounts for row in _pair_rows(each)))
        return _store(connection, accounts, _VEWS_FAMILIES)


def _pair_rows(account: Account) -> Iterator[tuple[object, ...]]:
    for number, pair in enumerate(account.pairs, 1):
        edit, key = pair.edit, (account.editor.id, number)
        yield (*key, edit.rev_id, pair.gap, edit.common_categories, pair.state(), edit.distance, edit.edit_score)


def _store_spam_features(database: Database, editor_ids: list[int]) -> int:
    with database.transaction() as connection:
        return _store(connection, read_accounts(connection, editor_ids, with_terms=False), _SPAM_FAMILIES)


def _store(connection: Connection, accounts: Sequence[Account], families: tuple[str, ...]) -> int:
    # A task that Dask runs twice, after losing a worker, finds its first rows.
    stored, ids = account_features.c, [each.editor.id for each in accounts]
    connection.execute(account_features.delete().where(among(stored.editor_id, ids), stored.family.in_(families)))
    rows = ((each.editor.id, name, FAMILIES[name].values(each)) for name in families for each in accounts)
    copy_rows(connection, account_features, rows)
    return len(accounts)


def _known_links(step_id: UUID) -> KnownLinks:
    if getattr(_thread, "step_id", None) != step_id:
        _thread.step_id, _thread.links = step_id, KnownLinks()
    links: KnownLinks = _thread.links
    return links


def _examples(database: Database, lengths: Lengths, blocked_at: dict[int, float]) -> pd.DataFrame:
    """An account's edits after its block are no examples."""
    with database.transaction() as connection:
        histories = read_first_edits(connection, blocked_at)
    kept = [(who, [edit for edit in edits if not edit.time > blocked_at[who.id]]) for who, edits in histories]
    return account_frame([stage for each in kept if each[1] for stage in lengths(Account.of(*each))])
