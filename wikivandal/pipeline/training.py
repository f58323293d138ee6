"""Training: on demand, and within a classification for a model that is missing."""

import logging
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import pandas as pd
from sqlalchemy import delete

from wikivandal.files import check_writable, replace_file
from wikivandal.models.labels import TooFewLabelsError
from wikivandal.pipeline.account_features import compute_spam_features, compute_vews_features
from wikivandal.pipeline.catch_up import catch_up
from wikivandal.pipeline.corpora import corpus_examples
from wikivandal.pipeline.drafts import discard, exclusively, start_draft
from wikivandal.pipeline.edges import record_fates
from wikivandal.pipeline.edit_features import measure_edits, skip_edits
from wikivandal.pipeline.first_edits import find_first_edits
from wikivandal.pipeline.labels import label_accounts, wiki_examples, wiki_labels
from wikivandal.pipeline.runs import recorded
from wikivandal.pipeline.workspace import Workspace
from wikivandal.records import Kind
from wikivandal.store import models
from wikivandal.store.bulk import copy_rows
from wikivandal.store.tables.classification import classification_models

log = logging.getLogger(__name__)

_SHOWN = ("training_examples", "roc_auc", "pr_auc", "precision", "recall", "false_alarm_rate")


def train(
    workspace: Workspace, kind: Kind, corpora: Sequence[Path] = (), model_file: Path | None = None, clean: bool = True
) -> dict[str, Any]:
    """Into the file if one is named; else into the database, where it must be no worse than the current model."""
    from wikivandal.models.model_file import pack_model
    from wikivandal.pipeline.fitting import challenge, fit_model

    if model_file:
        check_writable(model_file)
        model = fit_model(workspace, kind, _examples(workspace, kind, corpora, clean, for_wiki=False), refit=True)
        replace_file(model_file, pack_model(model))
        model_id, outcome = None, f"written to {model_file}"
    else:
        with recorded(workspace, f"train_{kind}") as run:
            examples = _examples(workspace, kind, corpora, clean, for_wiki=True)
            model = fit_model(workspace, kind, examples)
            model_id, wins, why = challenge(workspace, model, examples, "corpus" if corpora else "wiki")
            run.counts = {"model_id": model_id, "promoted": int(wins)}
        outcome = f"{'in use from the next classify' if wins else 'not used'}: {why}"
    figures = {name: model.report[name] for name in _SHOWN}
    return {"kind": kind.value, "model_id": model_id, "threshold": model.threshold, **figures, "outcome": outcome}


def use_model(workspace: Workspace, choice: str) -> tuple[Kind, int]:
    """Make a stored version, or a model file, the current model of its kind."""
    from wikivandal.models.model_file import read_model
    from wikivandal.pipeline.fitting import load_model, store_model

    with workspace.database.transaction() as connection:
        if choice.isdecimal() and len(choice) < 10:
            model = load_model(connection, int(choice))
            models.promote(connection, int(choice))
            return model.kind, int(choice)
        model = read_model(Path(choice))
        return model.kind, store_model(connection, model, "file", "chosen by the operator", promote=True)


@contextmanager
def fresh_labels(workspace: Workspace, kind: Kind) -> Iterator[pd.DataFrame]:
    """Labels and features that are up to date with what is loaded, without a classification."""
    with exclusively(workspace):
        catch_up(workspace)
        draft = start_draft(workspace)
        try:
            record_fates(workspace, draft)
            if kind is not Kind.EDIT:
                find_first_edits(workspace, draft)
                # Analysts would otherwise miss the changed accounts until the next classification.
                compute_vews_features(workspace, draft)
                compute_spam_features(workspace, draft)
                label_accounts(workspace, draft)
            labels = wiki_labels(workspace, kind, draft)
        finally:
            discard(workspace, draft)
        if kind is Kind.EDIT:
            measure_edits(workspace)
        yield labels


def compute_edit_features(workspace: Workspace, draft: int) -> dict[str, int]:
    """Skipped where no model could read them."""
    if not _current_model(workspace, Kind.EDIT):
        try:
            wiki_labels(workspace, Kind.EDIT, draft)
        except TooFewLabelsError:
            skip_edits(workspace)
            return {"edits": 0}
    return {"edits": measure_edits(workspace)}


def choose_models(workspace: Workspace, draft: int) -> dict[str, int]:
    """Fix the models that the draft uses, training those that are missing."""
    chosen, trained = {}, 0
    for kind in Kind:
        try:
            if not (model_id := _current_model(workspace, kind)):
                model_id = _train_first(workspace, kind, wiki_labels(workspace, kind, draft))
                trained += 1
            chosen[kind] = model_id
        except TooFewLabelsError as error:
            log.info("%s Its scores stay NULL.", error)
    with workspace.database.transaction() as connection:
        connection.execute(delete(classification_models).where(classification_models.c.classification_id == draft))
        copy_rows(connection, classification_models, [(draft, kind.value, each) for kind, each in chosen.items()])
    return {"in_use": len(chosen), "trained": trained}


def _train_first(workspace: Workspace, kind: Kind, labels: pd.DataFrame) -> int:
    from wikivandal.pipeline.fitting import challenge, fit_model

    log.info("Training the %s model on %s labels.", kind, f"{len(labels):,}")
    examples = wiki_examples(workspace, kind, labels)
    return challenge(workspace, fit_model(workspace, kind, examples), examples, "wiki")[0]


def _examples(workspace: Workspace, kind: Kind, corpora: Sequence[Path], clean: bool, for_wiki: bool) -> pd.DataFrame:
    if corpora:
        return corpus_examples(workspace, kind, corpora, clean, for_wiki)
    with fresh_labels(workspace, kind) as labels:
        return wiki_examples(workspace, kind, labels)


def _current_model(workspace: Workspace, kind: Kind) -> int | None:
    with workspace.database.transaction() as connection:
        return models.current_model_id(connection, kind)
