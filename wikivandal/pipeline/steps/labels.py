"""Labels from the wiki itself. The rules are in sql/labels/."""

from functools import partial

import pandas as pd
from sqlalchemy import Connection, delete, text

from wikivandal.batching import batched
from wikivandal.models.labels import require_lessons
from wikivandal.models.weights import weighted_accounts, weighted_edits
from wikivandal.pipeline.account_features import labelled_accounts
from wikivandal.pipeline.drafts import fill_by_sql
from wikivandal.pipeline.edit_features import read_edits, wiki_words
from wikivandal.pipeline.fan_out import fan_out
from wikivandal.pipeline.workspace import Workspace
from wikivandal.profiles.profile import Causes
from wikivandal.profiles.reasons import revert_cause
from wikivandal.records import Kind
from wikivandal.store.bulk import copy_rows
from wikivandal.store.frames import read_frame
from wikivandal.store.profile_digests import has_changed
from wikivandal.store.rows import run_sql
from wikivandal.store.site import wiki_language
from wikivandal.store.sql_files import read_sql
from wikivandal.store.tables.classification import account_labels
from wikivandal.store.tables.features import revert_causes

_ROWS_AT_ONCE = 10_000


def label_accounts(workspace: Workspace, draft: int) -> dict[str, int]:
    with workspace.database.transaction() as connection:
        _sort_reverts(connection, workspace.profiles.for_wiki(wiki_language(connection)).reverts, draft)
        return {"accounts": fill_by_sql(connection, account_labels, draft, "labels/accounts")}


def wiki_labels(workspace: Workspace, kind: Kind, draft: int) -> pd.DataFrame:
    """The newest labels, up to the setting `training_examples`."""
    parameters = {"classification_id": draft, "most": workspace.settings.training_examples}
    with workspace.database.transaction() as connection:
        if kind is Kind.EDIT:
            labels = read_frame(connection, "labels/edits", **parameters)
        else:
            labels = read_frame(connection, "labels/newest_accounts", positive=kind.offender, **parameters)
    return labels


def require_enough(kind: Kind, labels: pd.DataFrame) -> None:
    is_bad = labels["label"].astype(bool)
    require_lessons(kind, int(is_bad.sum()), int((~is_bad).sum()), int((labels["is_decided"] & ~is_bad).sum()))


def count_lessons(workspace: Workspace, kind: Kind, draft: int) -> int:
    """Far cheaper than the labels, and enough to tell when they have grown."""
    positive = None if kind is Kind.EDIT else kind.offender
    with workspace.database.transaction() as connection:
        lessons: int = run_sql(connection, "labels/lessons", classification_id=draft, positive=positive).scalar_one()
    return lessons


def wiki_examples(workspace: Workspace, kind: Kind, labels: pd.DataFrame) -> pd.DataFrame:
    if kind is not Kind.EDIT:
        return weighted_accounts(labelled_accounts(workspace, labels))
    read = partial(read_edits, workspace.database, wiki_words(workspace))
    edits = pd.concat(fan_out(workspace, read, batched(sorted(labels["rev_id"].tolist()), _ROWS_AT_ONCE)))
    return weighted_edits(edits.join(labels.set_index("rev_id")).reset_index(names="group"))


def _sort_reverts(connection: Connection, causes: Causes, draft: int) -> None:
    if has_changed(connection, "reverts", causes.model_dump_json()):
        connection.execute(delete(revert_causes))
    query = text(read_sql("labels/unsorted_reverts")).execution_options(stream_results=True)
    for rows in connection.execute(query, {"classification_id": draft}).partitions(_ROWS_AT_ONCE):
        copy_rows(connection, revert_causes, ((rev_id, revert_cause(causes, *said)) for rev_id, *said in rows))
