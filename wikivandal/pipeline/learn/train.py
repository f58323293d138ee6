"""Training on demand, and what it shares with a classification's own."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any

from wikivandal.errors import NothingToDoError
from wikivandal.files import check_writable, replace_file
from wikivandal.models.model import Model
from wikivandal.models.model_file import pack_model, read_model
from wikivandal.models.starters import starter_digest
from wikivandal.pipeline.learn.boosting import fit_model, improve_starter
from wikivandal.pipeline.learn.corpus_frames import corpus_examples
from wikivandal.pipeline.learn.examples import count_lessons, require_enough, wiki_examples, wiki_labels
from wikivandal.pipeline.learn.model_choice import choose_models
from wikivandal.pipeline.learn.scoring import score_edits
from wikivandal.pipeline.learn.versions import challenge
from wikivandal.pipeline.load.catch_up import catch_up
from wikivandal.pipeline.steps.account_features import AccountRows, compute_spam_features, compute_vews_features
from wikivandal.pipeline.steps.drafts import discard, exclusively, start_draft
from wikivandal.pipeline.steps.edges import record_fates
from wikivandal.pipeline.steps.edit_features import measure_edits
from wikivandal.pipeline.steps.first_edits import find_first_edits
from wikivandal.pipeline.steps.labels import label_accounts
from wikivandal.pipeline.steps.stored_models import load_model, store_model
from wikivandal.records import Kind
from wikivandal.runtime.runs import recorded
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.wiki import models

_SHOWN = ("training_examples", "roc_auc", "pr_auc", "precision", "recall", "false_alarm_rate")


def train(
    workspace: Workspace, kind: Kind, corpora: Sequence[Path] = (), model_file: Path | None = None, clean: bool = True
) -> dict[str, Any]:
    """Into the file if one is named; else into the database, where it must be no worse than its rival."""
    if not corpora and not workspace.settings.local_training:
        raise NothingToDoError("The setting local_training is false, so nothing is trained on this wiki.")
    if model_file:
        check_writable(model_file)
        if corpora:
            examples = corpus_examples(workspace, kind, corpora, clean, for_wiki=False)
            model = fit_model(workspace, kind, examples, refit=True)
        else:
            with fresh_draft(workspace) as draft:
                labels = wiki_labels(workspace, kind, draft)
                require_enough(kind, labels)
                model = improve_starter(workspace, kind, wiki_examples(workspace, kind, labels))[0]
        replace_file(model_file, pack_model(model))
        model_id, outcome = None, f"written to {model_file}"
    else:
        with recorded(workspace, f"train_{kind}") as run:
            if corpora:
                examples = corpus_examples(workspace, kind, corpora, clean, for_wiki=True)
                model = fit_model(workspace, kind, examples)
                model_id, wins, why = challenge(workspace, model, model, examples)
            else:
                with fresh_draft(workspace) as draft:
                    model, model_id, wins, why = train_on_wiki(workspace, kind, draft)
            run.counts = {"model_id": model_id, "promoted": int(wins)}
        outcome = f"{'in use from the next classify' if wins else 'not used'}: {why}"
    figures = {name: model.report.get(name) for name in _SHOWN}
    return {"kind": kind.value, "model_id": model_id, "threshold": model.threshold, **figures, "outcome": outcome}


def train_on_wiki(
    workspace: Workspace, kind: Kind, draft: int, accounts: AccountRows | None = None
) -> tuple[Model, int, bool, str]:
    """The model, its id, whether it is now the current one, and why."""
    labels = wiki_labels(workspace, kind, draft)
    require_enough(kind, labels)
    examples = wiki_examples(workspace, kind, labels, accounts)
    model, trial = improve_starter(workspace, kind, examples)
    origin = {
        "starter": starter_digest(workspace.settings.starter_models, kind),
        "lessons": count_lessons(workspace, kind, draft),
    }
    model = replace(model, report={**model.report, **origin})
    return model, *challenge(workspace, model, trial, examples)


def use_model(workspace: Workspace, choice: str) -> tuple[Kind, int]:
    """Make a stored version, or a model file, the current model of its kind."""
    with workspace.database.transaction() as connection:
        if choice.isdecimal() and len(choice) < 10:
            model, model_id = load_model(connection, int(choice)), int(choice)
        else:
            model = read_model(Path(choice))
            model_id = store_model(connection, model, "file", "chosen by the operator")
        models.promote(connection, model_id, is_chosen=True)
        return model.kind, model_id


@contextmanager
def fresh_draft(workspace: Workspace) -> Iterator[int]:
    """Labels and features that are up to date with what is loaded, without a classification."""
    with exclusively(workspace):
        catch_up(workspace)
        draft = start_draft(workspace)
        try:
            record_fates(workspace, draft)
            measure_edits(workspace)
            find_first_edits(workspace, draft)
            # The next classification needs all of these too, and then finds them done.
            for step in (choose_models, score_edits, compute_vews_features, compute_spam_features, label_accounts):
                step(workspace, draft)
            yield draft
        finally:
            discard(workspace, draft)
