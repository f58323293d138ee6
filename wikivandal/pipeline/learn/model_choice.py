"""The step that fixes a classification's models: the operator's choice, or else the starter and what the wiki adds."""

from sqlalchemy import Connection, func, select
from sqlalchemy.dialects.postgresql import insert

from wikivandal.models.minimums import FEWEST_LESSONS
from wikivandal.models.starters import starter_digest
from wikivandal.pipeline.learn.examples import count_lessons
from wikivandal.pipeline.steps.stored_models import stored_starter
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.schema.tables.classification import classification_models
from wikivandal.store.wiki import models


def choose_models(workspace: Workspace, draft: int) -> dict[str, int]:
    """By the labels of the last classification. The step `training` looks again, with the draft's own."""
    with workspace.database.transaction() as connection:
        labelled_in = connection.scalar(select(func.store.current_classification())) or None
    chosen = {kind: model_to_use(workspace, kind, labelled_in) for kind in Kind}
    with workspace.database.transaction() as connection:
        use_models(connection, draft, chosen)
    return {"in_use": len(chosen)}


def use_models(connection: Connection, classification_id: int, chosen: dict[Kind, int]) -> None:
    rows = insert(classification_models).values(
        [(classification_id, kind.value, each) for kind, each in chosen.items()]
    )
    key = ["classification_id", "kind"]
    connection.execute(rows.on_conflict_do_update(index_elements=key, set_={"model_id": rows.excluded.model_id}))


def model_to_use(workspace: Workspace, kind: Kind, labelled_in: int | None) -> int:
    digest = starter_digest(workspace.settings.starter_models, kind)
    with workspace.database.transaction() as connection:
        current = models.current_model(connection, kind)
        newest = models.newest_on_starter(connection, kind, "wiki", digest)
    if current and current.is_chosen:
        return int(current.model_id)
    # A model that was never tested gives way to the starter when a later one loses its test.
    is_sound = current and newest and (current.model_id == newest.model_id or "roc_auc" in current.report)
    is_usable = is_sound and workspace.settings.local_training and current and current.report.get("starter") == digest
    # Patrollers may have undone the decisions that the wiki's model learnt from.
    if current and is_usable and (labelled_in is None or count_lessons(workspace, kind, labelled_in) >= FEWEST_LESSONS):
        return int(current.model_id)
    return stored_starter(workspace, kind)
