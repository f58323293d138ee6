"""The steps that store account features, and the frames that the account models read."""

import math
from collections.abc import Callable, Sequence
from functools import partial
from typing import Any, NamedTuple, Self
from uuid import UUID, uuid4

import numpy as np
import pandas as pd
from sqlalchemy import Connection, select

from wikivandal.batching import batched
from wikivandal.features.accounts import FAMILIES, account_frame, family_values, is_last, prefixes, texts
from wikivandal.features.first_look import EDITS_LOOKED_AT
from wikivandal.models.model import Model
from wikivandal.models.starters import starter_model
from wikivandal.pipeline.steps.drafts import analyze
from wikivandal.pipeline.steps.edit_features import read_edits, wiki_words
from wikivandal.pipeline.steps.edit_pairs import wiki_pairs
from wikivandal.profiles.profile import Words
from wikivandal.records import EditorKind, Kind, editor_named
from wikivandal.runtime.fan_out import fan_out, id_batches
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.bulk import among, copy_rows, id_array
from wikivandal.store.database import Database
from wikivandal.store.frames import read_frame
from wikivandal.store.tables.features import account_features, edit_pairs

Lengths = Callable[[pd.DataFrame], pd.Series]
"""Marks the edits at which an account is an example."""

_VEWS_FAMILIES = ("wvb", "behaviour", "first_look")
_SPAM_FAMILIES = ("spam", "outside", "written")
_EDITS_A_TASK = 10_000
_ACCOUNTS_A_TASK = 1500


class _Job(NamedTuple):
    database: Database
    step_id: UUID
    words: Words
    starter: Model

    @classmethod
    def of(cls, workspace: Workspace) -> Self:
        starter = starter_model(workspace.settings.starter_models, Kind.EDIT)
        return cls(workspace.database, uuid4(), wiki_words(workspace), starter)


def compute_vews_features(workspace: Workspace, draft: int) -> dict[str, int]:
    return _compute(workspace, _VEWS_FAMILIES)


def compute_spam_features(workspace: Workspace, draft: int) -> dict[str, int]:
    return _compute(workspace, _SPAM_FAMILIES)


class AccountRows:
    """Measures each account once: the vandal and the spam model learn from much the same ones."""

    def __init__(self, workspace: Workspace, lengths: Lengths = prefixes) -> None:
        self._workspace, self._lengths = workspace, lengths
        self._parts: list[pd.DataFrame] = []
        self._measured: set[int] = set()

    def labelled(self, labels: pd.DataFrame) -> pd.DataFrame:
        """Examples for `labels`, which has editor_id, label, time, is_decided and blocked_seconds."""
        new = labels[~labels["editor_id"].isin(self._measured)]
        batches = (new.iloc[places] for places in batched(range(len(new)), _ACCOUNTS_A_TASK))
        self._parts += fan_out(self._workspace, partial(_measure, _Job.of(self._workspace), self._lengths), batches)
        self._measured.update(new["editor_id"])
        rows = pd.concat(self._parts).merge(labels[["editor_id", "label", "time", "is_decided"]], on="editor_id")
        return rows.rename(columns={"editor_id": "group"})


def read_accounts(database: Database, scope: dict[str, Any], bounds: Sequence[int]) -> pd.DataFrame:
    """The stored features of the accounts between two ids that the model has not scored as they are now."""
    with database.transaction() as connection:
        pairs = read_frame(connection, "learn/account_paths", low=bounds[0], high=bounds[1], **scope)
        wanted = is_last(pairs)
        frame = pd.concat([pairs.loc[wanted, ["editor_id", "digest"]], texts(pairs, wanted)], axis=1)
        frame = frame.set_index("editor_id")
        rows = connection.execute(select(account_features).where(among(account_features.c.editor_id, frame.index)))
        values = {(editor_id, family): each for editor_id, family, each in rows}
    parts = [
        pd.DataFrame([values[each, family] for each in frame.index], frame.index, list(catalog), np.float32)
        for family, (catalog, _) in FAMILIES.items()
    ]
    return pd.concat([frame, *parts], axis=1)


def _compute(workspace: Workspace, families: tuple[str, ...]) -> dict[str, int]:
    batches = id_batches(
        workspace, "steps/account_features/accounts_to_measure", family=families[0], batch_size=_EDITS_A_TASK
    )
    count = sum(fan_out(workspace, partial(_store_features, _Job.of(workspace), families), batches))
    with workspace.database.transaction() as connection:
        analyze(connection, account_features, edit_pairs)
    return {"accounts": count}


def _store_features(job: _Job, families: tuple[str, ...], editor_ids: list[int]) -> int:
    is_vews = families == _VEWS_FAMILIES
    with job.database.transaction() as connection:
        # A task that Dask runs twice, after losing a worker, finds its first rows.
        stored = account_features.c
        connection.execute(
            account_features.delete().where(among(stored.editor_id, editor_ids), stored.family.in_(families))
        )
        pairs = wiki_pairs(connection, editor_ids, job.step_id if is_vews else None)
        pairs = _with_first_look(job, pairs) if is_vews else _with_contents(connection, pairs)
        wanted = is_last(pairs)
        ids = pairs.loc[wanted, "editor_id"].tolist()
        for family in families:
            values = family_values(pairs, wanted, [family]).to_numpy().tolist()
            copy_rows(connection, account_features, zip(ids, [family] * len(ids), map(tuple, values), strict=True))
        if is_vews:
            connection.execute(edit_pairs.delete().where(among(edit_pairs.c.editor_id, editor_ids)))
            rows = (
                (*keys, None if math.isnan(gap) else gap, None if math.isnan(common) else int(common), state)
                for *keys, gap, common, state in zip(*(pairs[each.name].tolist() for each in edit_pairs.c), strict=True)
            )
            copy_rows(connection, edit_pairs, rows)
    return len(ids)


def _with_contents(connection: Connection, pairs: pd.DataFrame) -> pd.DataFrame:
    contents = read_frame(
        connection, "steps/account_features/first_contents", editor_ids=id_array(pairs["editor_id"].unique())
    )
    return pairs.join(contents.set_index("rev_id"), on="rev_id")


def _with_first_look(job: _Job, pairs: pd.DataFrame) -> pd.DataFrame:
    is_account = pairs["editor"].map(lambda name: editor_named(name).kind is not EditorKind.IP).astype(bool)
    looked_at = pairs.loc[is_account & (pairs["number"] <= EDITS_LOOKED_AT), "rev_id"]
    edits = read_edits(job.database, job.words, looked_at.tolist())
    scores = job.starter.predict(edits) if len(edits) else np.empty(0)
    return pairs.assign(edit_score=pairs["rev_id"].map(pd.Series(scores, edits.index, float)))


def _measure(job: _Job, lengths: Lengths, labels: pd.DataFrame) -> pd.DataFrame:
    with job.database.transaction() as connection:
        pairs = _with_contents(connection, wiki_pairs(connection, labels["editor_id"].tolist(), job.step_id))
    pairs = _with_first_look(job, pairs)
    blocked = pairs["editor_id"].map(labels.set_index("editor_id")["blocked_seconds"].astype(float))
    pairs = pairs[~(pairs["seconds"] > blocked)]
    return account_frame(pairs, lengths(pairs))
