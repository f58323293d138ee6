"""The steps that store account features, and the frames that the account models read."""

import math
from collections.abc import Sequence
from functools import partial
from uuid import UUID, uuid4

import numpy as np
import pandas as pd
from sqlalchemy import select

from wikivandal.batching import batched
from wikivandal.features.accounts import FAMILIES, TRAINING_PREFIXES, account_frame, family_values, is_last, texts
from wikivandal.pipeline.drafts import analyze
from wikivandal.pipeline.edit_pairs import wiki_pairs
from wikivandal.pipeline.fan_out import fan_out, id_batches
from wikivandal.pipeline.workspace import Workspace
from wikivandal.store.bulk import among, copy_rows
from wikivandal.store.database import Database
from wikivandal.store.frames import read_frame
from wikivandal.store.tables.features import account_features, edit_pairs

_VEWS_FAMILIES = ("wvb", "behaviour")
_SPAM_FAMILIES = ("spam", "outside")
_EDITS_A_TASK = 10_000
_ACCOUNTS_A_TASK = 1500


def compute_vews_features(workspace: Workspace, draft: int) -> dict[str, int]:
    return _compute(workspace, _VEWS_FAMILIES)


def compute_spam_features(workspace: Workspace, draft: int) -> dict[str, int]:
    return _compute(workspace, _SPAM_FAMILIES)


def labelled_accounts(workspace: Workspace, labels: pd.DataFrame, last_only: bool = False) -> pd.DataFrame:
    """Examples for `labels`, which has editor_id, label, time and blocked_seconds."""
    batches = (labels.iloc[places] for places in batched(range(len(labels)), _ACCOUNTS_A_TASK))
    return pd.concat(
        fan_out(workspace, partial(_examples, workspace.database, uuid4(), last_only), batches), ignore_index=True
    )


def read_accounts(database: Database, model_id: int, bounds: Sequence[int]) -> pd.DataFrame:
    """The stored features of the accounts between two ids that the model has not scored as they are now."""
    with database.transaction() as connection:
        pairs = read_frame(connection, "scores/account_paths", model_id=model_id, low=bounds[0], high=bounds[1])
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
    batches = id_batches(workspace, "features/accounts_to_measure", family=families[0], batch_size=_EDITS_A_TASK)
    count = sum(fan_out(workspace, partial(_store_features, workspace.database, uuid4(), families), batches))
    with workspace.database.transaction() as connection:
        analyze(connection, account_features, edit_pairs)
    return {"accounts": count}


def _store_features(database: Database, step_id: UUID, families: tuple[str, ...], editor_ids: list[int]) -> int:
    is_vews = families == _VEWS_FAMILIES
    with database.transaction() as connection:
        # A task that Dask runs twice, after losing a worker, finds its first rows.
        stored = account_features.c
        connection.execute(
            account_features.delete().where(among(stored.editor_id, editor_ids), stored.family.in_(families))
        )
        pairs = wiki_pairs(connection, editor_ids, step_id if is_vews else None)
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


def _examples(database: Database, step_id: UUID, last_only: bool, labels: pd.DataFrame) -> pd.DataFrame:
    with database.transaction() as connection:
        pairs = wiki_pairs(connection, labels["editor_id"].tolist(), step_id)
    blocked = pairs["editor_id"].map(labels.set_index("editor_id")["blocked_seconds"].astype(float))
    pairs = pairs[~(pairs["seconds"] > blocked)]
    wanted = is_last(pairs) if last_only else pairs["number"].isin(TRAINING_PREFIXES)
    frame = account_frame(pairs, wanted).merge(labels[["editor_id", "label", "time"]], on="editor_id")
    return frame.rename(columns={"editor_id": "group"})
