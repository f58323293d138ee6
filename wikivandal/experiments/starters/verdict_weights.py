"""Learn how the signals combine, from the small wikis' editors as starters that never saw them would judge them."""

from contextlib import suppress
from dataclasses import replace

import numpy as np
import pandas as pd

from wikivandal.assessment.state import EditorState
from wikivandal.assessment.verdict import terms
from wikivandal.experiments.starters.leave_out import ALL
from wikivandal.experiments.starters.wikis import SMALL_WIKIS, WIKIS, Wikis
from wikivandal.models import verdict
from wikivandal.models.minimums import TooFewLabelsError
from wikivandal.pipeline.classify import STEPS, VERDICTS, run_step, start
from wikivandal.pipeline.learn.train import train
from wikivandal.pipeline.steps.drafts import discard
from wikivandal.pipeline.steps.stored_editors import read_states
from wikivandal.pipeline.steps.verdicts import find_norms
from wikivandal.records import Kind, editor_id

_FROM_OTHERS = (
    *("rejected", "charged_weight", "reverted_as_spam", "reverted_as_vandalism", "reverted_with_reason"),
    *("wiped", "accepted"),
)
# The spam regression finds these, but there are too few vandals to learn from alone.
_PLAIN_SPAMMER_WEIGHT = 0.25


def fit_weighings(wikis: Wikis) -> dict[str, verdict.Weighing]:
    """By the wiki left out, and ALL."""
    parts = [_terms(wikis, name, local) for name in SMALL_WIKIS for local in (False, True)]
    editors = pd.concat(parts, ignore_index=True)
    return {name: _weighing(editors[editors["wiki"] != name]) for name in (*WIKIS, ALL)}


def _weighing(editors: pd.DataFrame) -> verdict.Weighing:
    roles = editors["role"]
    is_offender = (roles != "honest").to_numpy()
    # Everyone is there twice: with the starters alone, and with the wiki's own models.
    counts = np.full(len(editors), 0.5)
    is_plain = (roles == "spammer") & (editors["spam_score"] >= 0.5)
    return verdict.Weighing(
        verdict.fit_weights(editors[list(verdict.SPAM_TERMS)], is_offender, counts * (roles != "vandal").to_numpy()),
        verdict.fit_weights(
            editors[list(verdict.VANDAL_TERMS)], is_offender, counts * np.where(is_plain, _PLAIN_SPAMMER_WEIGHT, 1)
        ),
    )


def _terms(wikis: Wikis, name: str, local_training: bool) -> pd.DataFrame:
    workspace = wikis.open(name, local_training=local_training)
    for kind in Kind if local_training else ():
        # The starter then stays in use, as it would on that wiki.
        with suppress(TooFewLabelsError):
            train(workspace, kind)
    draft = start(workspace)
    for step in STEPS[: STEPS.index(VERDICTS)]:
        run_step(workspace, step, draft)
    roles = {editor_id(editor): label for editor, label in wikis.labels(name).items() if label != "unsure"}
    with workspace.database.transaction() as connection:
        norms = find_norms(connection, draft)
        states = sorted(read_states(connection, draft, roles), key=lambda state: state.editor.id)
    discard(workspace, draft)
    # Each newcomer also counts as they were before anyone had reacted, or an edit that nobody has seen would look bad.
    states += [_unseen(each) for each in states if not each.is_regular]
    return pd.DataFrame(
        terms(each, norms) | {"wiki": name, "role": roles[each.editor.id], "spam_score": each.spam_score}
        for each in states
    )


def _unseen(state: EditorState) -> EditorState:
    return state._replace(
        conduct=replace(state.conduct, **dict.fromkeys(_FROM_OTHERS, 0)), votes_for=0, votes_against=0
    )
