"""The step that fixes a classification's models: the operator's choice, or else the starter and what the wiki adds."""

import logging
from dataclasses import replace

from sqlalchemy import delete

from wikivandal.models.minimums import FEWEST_LESSONS, TooFewLabelsError
from wikivandal.models.starters import starter_data, starter_digest, starter_model
from wikivandal.pipeline.learn.examples import count_lessons
from wikivandal.pipeline.learn.train import train_on_wiki
from wikivandal.pipeline.learn.versions import store_model
from wikivandal.pipeline.steps.account_features import AccountRows
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store import models
from wikivandal.store.bulk import copy_rows
from wikivandal.store.tables.classification import classification_models

log = logging.getLogger(__name__)

# A new edit model scores the whole history again, so it waits for more.
_CHANGE_WORTH_A_TRAINING = {Kind.VANDAL: 0.1, Kind.SPAM: 0.1, Kind.EDIT: 0.25}


def choose_models(workspace: Workspace, draft: int) -> dict[str, int]:
    accounts = AccountRows(workspace)
    trained = sum(_train_if_due(workspace, kind, draft, accounts) for kind in Kind)
    rows = [(draft, kind.value, model_to_use(workspace, kind, draft), None) for kind in Kind]
    with workspace.database.transaction() as connection:
        connection.execute(delete(classification_models).where(classification_models.c.classification_id == draft))
        copy_rows(connection, classification_models, rows)
    return {"in_use": len(rows), "trained": trained}


def _train_if_due(workspace: Workspace, kind: Kind, draft: int, accounts: AccountRows) -> bool:
    settings = workspace.settings
    with workspace.database.transaction() as connection:
        current = models.current_model(connection, kind)
        last = models.newest_on_starter(connection, kind, "wiki", starter_digest(settings.starter_models, kind))
    if not settings.local_training or (current and current.is_chosen):
        return False
    lessons, before = count_lessons(workspace, kind, draft), last.report["lessons"] if last else 0
    if lessons < FEWEST_LESSONS or abs(lessons - before) <= _CHANGE_WORTH_A_TRAINING[kind] * before:
        return False
    try:
        _, _, wins, why = train_on_wiki(workspace, kind, draft, accounts)
    except TooFewLabelsError as error:
        log.info("%s The starter scores meanwhile.", error)
        return False
    log.info("The wiki's own %s model is %s: %s.", kind, "in use" if wins else "not used", why)
    return True


def model_to_use(workspace: Workspace, kind: Kind, draft: int) -> int:
    folder = workspace.settings.starter_models
    digest = starter_digest(folder, kind)
    # Patrollers may have undone the decisions that the wiki's model learnt from.
    may_be_local = workspace.settings.local_training and count_lessons(workspace, kind, draft) >= FEWEST_LESSONS
    with workspace.database.transaction() as connection:
        connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal models'))")
        current = models.current_model(connection, kind)
        newest = models.newest_on_starter(connection, kind, "wiki", digest)
        # A model that was never tested gives way to the starter when a later one loses its test.
        is_sound = current and newest and (current.model_id == newest.model_id or "roc_auc" in current.report)
        if current and (current.is_chosen or (may_be_local and is_sound and current.report.get("starter") == digest)):
            return int(current.model_id)
        if stored := models.newest_on_starter(connection, kind, "starter", digest):
            return int(stored.model_id)
        starter = starter_model(folder, kind)
        starter = replace(starter, report={**starter.report, "starter": digest})
        return store_model(connection, starter, "starter", "comes with wikivandal", starter_data(folder, kind))
