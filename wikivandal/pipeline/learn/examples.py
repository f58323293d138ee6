"""The wiki's labels, and the examples that they make. The rules are in sql/learn/ and sql/steps/labels/."""

from functools import partial

import pandas as pd

from wikivandal.batching import batched
from wikivandal.models.minimums import require_lessons
from wikivandal.models.weights import weighted_accounts, weighted_edits
from wikivandal.pipeline.steps.account_features import AccountRows
from wikivandal.pipeline.steps.edit_features import read_edits, wiki_words
from wikivandal.records import Kind
from wikivandal.runtime.fan_out import fan_out
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.frames import read_frame
from wikivandal.store.access.rows import run_sql

_ROWS_AT_ONCE = 10_000


def wiki_labels(workspace: Workspace, kind: Kind, draft: int) -> pd.DataFrame:
    """The newest labels, up to the setting `training_examples`."""
    parameters = {"classification_id": draft, "most": workspace.settings.training_examples}
    with workspace.database.transaction() as connection:
        if kind is Kind.EDIT:
            labels = read_frame(connection, "learn/edit_labels", **parameters)
        else:
            labels = read_frame(connection, "learn/newest_accounts", positive=kind.offender, **parameters)
    return labels


def require_enough(kind: Kind, labels: pd.DataFrame) -> None:
    is_bad = labels["label"].astype(bool)
    require_lessons(kind, int(is_bad.sum()), int((~is_bad).sum()), int((labels["is_decided"] & ~is_bad).sum()))


def count_lessons(workspace: Workspace, kind: Kind, draft: int) -> int:
    """Far cheaper than the labels, and enough to tell when they have grown."""
    positive = None if kind is Kind.EDIT else kind.offender
    with workspace.database.transaction() as connection:
        lessons: int = run_sql(connection, "learn/lessons", classification_id=draft, positive=positive).scalar_one()
    return lessons


def wiki_examples(
    workspace: Workspace, kind: Kind, labels: pd.DataFrame, accounts: AccountRows | None = None
) -> pd.DataFrame:
    if kind is not Kind.EDIT:
        return weighted_accounts((accounts or AccountRows(workspace)).labelled(labels))
    read = partial(read_edits, workspace.database, wiki_words(workspace))
    edits = pd.concat(fan_out(workspace, read, batched(sorted(labels["rev_id"].tolist()), _ROWS_AT_ONCE)))
    return weighted_edits(edits.join(labels.set_index("rev_id")).reset_index(names="group"))
