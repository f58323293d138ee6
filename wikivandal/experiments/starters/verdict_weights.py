"""Learn how the signals combine, from editors as starters that never saw their wiki would judge them."""

from dataclasses import replace

import numpy as np
import pandas as pd

from wikivandal.assessment.norms import Norms, was_accepted, was_turned_away
from wikivandal.assessment.state import EditorState
from wikivandal.assessment.verdict import terms
from wikivandal.experiments.starters.leave_out import ALL, GROUPS
from wikivandal.experiments.starters.wikis import SMALL_WIKIS, WIKIS, Wikis
from wikivandal.models import verdict
from wikivandal.pipeline.classify import STEPS, VERDICTS, run_step, start
from wikivandal.pipeline.steps.drafts import discard
from wikivandal.pipeline.steps.stored_editors import read_states
from wikivandal.pipeline.steps.verdicts import find_norms
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.schema.tables.states import editor_states

_FROM_OTHERS = (
    *("rejected", "charged_weight", "reverted_as_spam", "reverted_as_vandalism", "reverted_with_reason"),
    *("wiped", "accepted"),
)
# The spam regression finds these, but there are too few vandals to learn from alone.
_PLAIN_SPAMMER_WEIGHT = 0.25
# A revert is a noisy label, and the large wikis have many editors.
_REVERT_LABEL_WEIGHT = 0.3
# In log-odds. Most labelled editors are of two wikis with little spam, unlike a wiki that needs help.
_SPAMMED_WIKI_ODDS = 0.5


def fit_weighings(wikis: Wikis) -> dict[str, verdict.Weighing]:
    """By the wiki left out, and ALL."""
    parts = [labelled_terms(wikis, name, *signals_of(wikis.open(name))) for name in WIKIS]
    editors = pd.concat(parts, ignore_index=True)
    weighings = {group: weighing_of(editors[~editors["wiki"].isin(group)]) for group in ((ALL,), *GROUPS)}
    return {name: weighing for group, weighing in weighings.items() for name in group}


def weighing_of(editors: pd.DataFrame) -> verdict.Weighing:
    is_small, roles = editors["wiki"].isin(SMALL_WIKIS), editors["role"]
    is_offender = (roles != "honest").to_numpy()
    is_plain = (roles == "spammer") & (editors["spam_score"] >= 0.5)
    as_vandal = np.select([~is_small, is_plain], [_REVERT_LABEL_WEIGHT, _PLAIN_SPAMMER_WEIGHT], 1)
    # More newcomers are reverted than are vandals, so the large wikis get an intercept of their own, which is dropped.
    found = editors[list(verdict.VANDAL_TERMS)].assign(by_reverts=(~is_small).astype(float))
    vandal = verdict.fit_weights(found, is_offender, as_vandal)
    del vandal["by_reverts"]
    as_spammer = (is_small & (roles != "vandal")).to_numpy(float)
    spam = verdict.fit_weights(editors[list(verdict.SPAM_TERMS)], is_offender, as_spammer)
    return verdict.Weighing(spam | {"intercept": spam["intercept"] + _SPAMMED_WIKI_ODDS}, vandal)


def signals_of(workspace: Workspace) -> tuple[list[EditorState], Norms]:
    draft = start(workspace)
    for step in STEPS[: STEPS.index(VERDICTS)]:
        run_step(workspace, step, draft)
    with workspace.database.transaction() as connection:
        editor_ids = connection.scalars(editor_states.select()).all()
        states = sorted(read_states(connection, draft, editor_ids), key=lambda state: state.editor.id)
        norms = find_norms(connection, draft)
    discard(workspace, draft)
    return states, norms


def labelled_terms(wikis: Wikis, name: str, states: list[EditorState], norms: Norms) -> pd.DataFrame:
    """Each newcomer also counts as they were before anyone had reacted, or an edit that nobody has seen would look bad.

    Where the label is that reaction, they count only so.
    """
    if name in SMALL_WIKIS:
        roles = wikis.labels(name)
        labelled = [(each, role) for each in states if (role := roles.get(each.editor.name, "unsure")) != "unsure"]
        labelled += [(unseen(each), role) for each, role in labelled if not each.is_regular]
    else:
        newcomers = [each for each in states if not (each.is_regular or each.is_bot)]
        labelled = [(unseen(each), "vandal") for each in newcomers if was_turned_away(each.conduct)]
        labelled += [(unseen(each), "honest") for each in newcomers if was_accepted(each.conduct)]
    return pd.DataFrame(
        terms(each, norms) | {"wiki": name, "role": role, "spam_score": each.spam_score} for each, role in labelled
    )


def unseen(state: EditorState) -> EditorState:
    return state._replace(
        conduct=replace(state.conduct, **dict.fromkeys(_FROM_OTHERS, 0)), votes_for=0, votes_against=0
    )
