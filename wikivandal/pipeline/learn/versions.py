"""Keep a model in the database, and put it in use if it earns its place."""

import pandas as pd

from wikivandal.errors import InputError
from wikivandal.models import fitting
from wikivandal.models.model import Model
from wikivandal.models.starters import starter_model
from wikivandal.pipeline.steps.stored_models import load_model, lock_models, store_model
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.wiki import models


def challenge(workspace: Workspace, model: Model, trial: Model | None, examples: pd.DataFrame) -> tuple[int, bool, str]:
    """Store the model. Returns its id, whether it is now the current one, and why. `trial` takes the test for it."""
    with workspace.database.transaction() as connection:
        lock_models(connection)
        current = models.current_model(connection, model.kind)
        rival = starter_model(workspace.settings.starter_models, model.kind)
        try:
            # An earlier model of the wiki has seen the later examples, so the starter is the measure for both.
            if current and (current.is_chosen or not model.base):
                rival = load_model(connection, current.model_id)
            if trial:
                wins, outcome = fitting.compare(trial, rival, examples)
            elif current and current.is_chosen:
                wins, outcome = False, "too few labels to test it against the chosen model"
            else:
                wins, outcome = (
                    True,
                    "it has too few labels for a test, but so few change the starter model very little",
                )
        except InputError as error:
            wins, outcome = True, f"the current one cannot be read ({error})"
        if wins and not model.base:
            outcome += "; it counts as chosen, so classify no longer trains this kind"
        model_id = store_model(connection, model, "wiki" if model.base else "corpus", outcome)
        if wins:
            models.promote(connection, model_id, is_chosen=not model.base)
        return model_id, wins, outcome
