"""Learn how the signals combine, from the small wikis' editors as starters that never saw them would judge them."""

import numpy as np
import pandas as pd

from wikivandal.experiments.starters.leave_out import ALL
from wikivandal.experiments.starters.wikis import SMALL_WIKIS, WIKIS, Wikis
from wikivandal.models import verdict
from wikivandal.pipeline.classify import STEPS, VERDICTS, run_step, start
from wikivandal.pipeline.steps.drafts import discard
from wikivandal.pipeline.steps.verdicts import read_signals
from wikivandal.records import editor_id

_FROM_OTHERS = (
    *("rejected", "charged_share", "reverted_as_spam", "reverted_as_vandalism", "reverted_with_reason"),
    *("wiped", "accepted", "votes_for", "votes_against"),
)
# The spam regression finds these, but there are too few vandals to learn from alone.
_PLAIN_SPAMMER_WEIGHT = 0.25


def fit_weighings(wikis: Wikis) -> dict[str, verdict.Weighing]:
    """By the wiki left out, and ALL."""
    judged = pd.concat([_signals(wikis, name, local) for name in SMALL_WIKIS for local in (False, True)])
    # Each newcomer also counts as they were before anyone had reacted, or an edit that nobody has seen would look bad.
    unseen = judged[judged["is_regular"] == 0].assign(**dict.fromkeys(_FROM_OTHERS, 0.0))
    editors = pd.concat([judged, unseen], ignore_index=True)
    return {name: _weighing(editors[editors["wiki"] != name]) for name in (*WIKIS, ALL)}


def _weighing(editors: pd.DataFrame) -> verdict.Weighing:
    found, roles = verdict.terms(editors.drop(columns=["wiki", "role"])), editors["role"]
    is_offender = (roles != "honest").to_numpy()
    # Everyone is there twice: with the starters alone, and with the wiki's own models.
    counts = np.full(len(editors), 0.5)
    is_plain = (roles == "spammer") & (editors["spam_score"] >= 0.5)
    return verdict.Weighing(
        verdict.fit_weights(found[list(verdict.SPAM_TERMS)], is_offender, counts * (roles != "vandal").to_numpy()),
        verdict.fit_weights(
            found[list(verdict.VANDAL_TERMS)], is_offender, counts * np.where(is_plain, _PLAIN_SPAMMER_WEIGHT, 1)
        ),
    )


def _signals(wikis: Wikis, name: str, local_training: bool) -> pd.DataFrame:
    workspace = wikis.open(name, local_training=local_training)
    draft = start(workspace)
    for step in STEPS[: STEPS.index(VERDICTS)]:
        run_step(workspace, step, draft)
    with workspace.database.transaction() as connection:
        signals = pd.concat(read_signals(workspace, connection, draft)).sort_values("editor_id")
    discard(workspace, draft)
    roles = {editor_id(editor): label for editor, label in wikis.labels(name).items() if label != "unsure"}
    signals = signals[[each in roles for each in signals["editor_id"]]]
    return verdict.numbers(signals).assign(wiki=name, role=[roles[each] for each in signals["editor_id"]])
