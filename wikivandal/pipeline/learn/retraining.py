"""The step that trains on the wiki's labels when that is likely to pay, and scores with what wins."""

import logging

from wikivandal.models.minimums import FEWEST_LESSONS, TooFewLabelsError
from wikivandal.models.starters import starter_digest
from wikivandal.pipeline.learn.examples import count_lessons
from wikivandal.pipeline.learn.model_choice import model_to_use, use_models
from wikivandal.pipeline.learn.scoring import score_accounts_with, score_edits_with, size_review_queue
from wikivandal.pipeline.learn.train import train_on_wiki
from wikivandal.pipeline.steps.account_features import AccountRows
from wikivandal.pipeline.steps.labels import label_accounts_with
from wikivandal.records import Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import run_sql
from wikivandal.store.wiki import models

log = logging.getLogger(__name__)

# A new edit model scores the whole history again, so it waits for more.
_CHANGE_WORTH_A_TRAINING = {Kind.VANDAL: 0.1, Kind.SPAM: 0.1, Kind.EDIT: 0.25}
# Below these, the starter already knows what the labels teach, and a test could hardly tell the two apart.
_FEWEST_MISSES = 40
_SMALLEST_MISSED_SHARE = 0.05


def retrain(workspace: Workspace, draft: int) -> dict[str, int]:
    accounts = AccountRows(workspace)
    trained = sum(_train(workspace, kind, draft, accounts) for kind in due_for_training(workspace, draft))
    chosen = {kind: model_to_use(workspace, kind, draft) for kind in Kind}
    with workspace.database.transaction() as connection:
        before = models.models_of(connection, draft)
    if chosen != before:
        score_edits_with(workspace, chosen[Kind.EDIT])
        score_accounts_with(workspace, chosen)
        label_accounts_with(workspace, draft, chosen[Kind.EDIT])
        # Last, so that a second attempt after a kill finds the same work to do.
        with workspace.database.transaction() as connection:
            use_models(connection, draft, chosen)
            size_review_queue(workspace, connection, draft)
    return {"models": trained}


def due_for_training(workspace: Workspace, draft: int) -> list[Kind]:
    return [kind for kind in Kind if workspace.settings.local_training and _is_due(workspace, kind, draft)]


def _is_due(workspace: Workspace, kind: Kind, draft: int) -> bool:
    digest = starter_digest(workspace.settings.starter_models, kind)
    with workspace.database.transaction() as connection:
        current = models.current_model(connection, kind)
        last = models.newest_on_starter(connection, kind, "wiki", digest)
    lessons, before = count_lessons(workspace, kind, draft), last.report["lessons"] if last else 0
    if current and current.is_chosen:
        return False
    if lessons < FEWEST_LESSONS or abs(lessons - before) <= _CHANGE_WORTH_A_TRAINING[kind] * before:
        return False
    with workspace.database.transaction() as connection:
        model_id = models.models_of(connection, draft)[kind]
        # A model of the wiki's own has paid before, and must not fall behind its labels.
        if models.source_of(connection, model_id) == "wiki":
            return True
        model = {"model_id": model_id, "threshold": models.threshold_of(connection, model_id)}
        positive = None if kind is Kind.EDIT else kind.offender
        found = run_sql(connection, "learn/misses", classification_id=draft, positive=positive, **model).one()
    return bool(found.decisions or found.misses >= max(_FEWEST_MISSES, _SMALLEST_MISSED_SHARE * found.examples))


def _train(workspace: Workspace, kind: Kind, draft: int, accounts: AccountRows) -> bool:
    try:
        _, _, wins, why = train_on_wiki(workspace, kind, draft, accounts)
    except TooFewLabelsError as error:
        log.info("%s The starter scores meanwhile.", error)
        return False
    log.info("The wiki's own %s model is %s: %s.", kind, "in use" if wins else "not used", why)
    return True
