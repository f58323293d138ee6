"""Take the stored history through the stages of `assess`, many edits at once, each knowing only its past.

It uses the starter models, and no votes or decisions: the wiki's own models and network know how the history went on.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from typing import Any, NamedTuple

from sqlalchemy import Connection

from wikivandal.assessment.assess import (
    AccountScores,
    Basis,
    Marks,
    Scorer,
    labelled,
    score_accounts,
    verdict_of,
    with_ties,
)
from wikivandal.assessment.conduct import Conduct, Fact, gravity
from wikivandal.assessment.gate import Signals, is_routine
from wikivandal.assessment.labels import label_of
from wikivandal.assessment.norms import Norms
from wikivandal.assessment.state import EditorState
from wikivandal.features.first_edits import Account, FirstEdit
from wikivandal.models.starters import starter_model
from wikivandal.network.campaigns import Use
from wikivandal.pipeline.live.pasts import Fate, Past
from wikivandal.pipeline.live.unsaved import MOST_PEERS
from wikivandal.pipeline.steps.campaigns import Company
from wikivandal.pipeline.steps.edit_features import stored_edits, wiki_words, word_lists
from wikivandal.pipeline.steps.stored_accounts import read_first_edits
from wikivandal.pipeline.steps.stored_editors import read_held, wiki_tallying
from wikivandal.pipeline.steps.verdicts import read_weighing
from wikivandal.records import Editor, EditorKind, Kind
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import stream_sql

_EDITS_AT_ONCE = 2000


class Rehearsed(NamedTuple):
    rev_id: int
    time: int
    editor: str
    title: str
    signals: Signals
    """A routine edit has a `spam` of 0, which the gate would not have read."""


def rehearse(workspace: Workspace, connection: Connection, classification_id: int) -> Iterator[Rehearsed]:
    """The edits that can be scored, oldest first."""
    scorers = {kind: Scorer(starter_model(workspace.settings.starter_models, kind), "a starter") for kind in Kind}
    starter, lists = scorers[Kind.EDIT].model, word_lists(wiki_words(workspace))
    tallying = wiki_tallying(workspace, connection, None)._replace(edit_threshold=starter.threshold)
    # The norms bear on the verdict of vandal only, which the gate does not read.
    basis = Basis(scorers, starter, read_weighing(workspace), Norms(), lists, tallying)
    rehearsal = _Rehearsal(connection, basis, Company.of(workspace, connection, classification_id).popular_domains)
    for edits in stream_sql(connection, "gate/history", _EDITS_AT_ONCE):
        yield from rehearsal.take(edits)


class _Rehearsal:
    """An `edit` is a row of sql/gate/history.sql."""

    def __init__(self, connection: Connection, basis: Basis, popular_domains: Sequence[str]) -> None:
        self._connection, self._basis, self._popular = connection, basis, frozenset(popular_domains)
        self._scores: dict[int, float] = {}
        self._pasts: dict[int, Past] = {}
        self._states: dict[int, EditorState] = {}
        self._uses: dict[str, dict[int, tuple[Use, Fate]]] = defaultdict(dict)

    def take(self, edits: Sequence[Any]) -> Iterator[Rehearsed]:
        # The wiki asks about a move once, and not about the redirect that it leaves.
        asked = [each.rev_id for each in edits if not each.is_left_by_move]
        if (found := stored_edits(self._connection, self._basis.lists, asked)).rev_ids:
            self._scores.update(zip(found.rev_ids, self._basis.starter.predict(found.rows).tolist(), strict=True))
        self._meet(edits)
        scored = [each for each in edits if each.rev_id in self._scores]
        accounts = self._accounts(
            [each for each in scored if not is_routine(each.is_regular, self._scores[each.rev_id])]
        )
        for edit in edits:
            score, fate = self._scores.get(edit.rev_id), Fate(*edit[-len(Fate._fields) :])
            what = (edit.size, edit.size_change, score, edit.has_links, edit.has_content, edit.is_revert)
            fact = Fact(edit.rev_id, edit.time, edit.title, edit.namespace, *what, is_seen=edit.is_regular)
            self._pasts[edit.editor_id].add(fact, fate)
            if score is not None:
                spam = self._spam(edit, fate, *accounts[edit.rev_id]) if edit.rev_id in accounts else 0
                weight = gravity(self._basis.tallying.is_sandbox(edit.title), edit.namespace, edit.size_change or 0)
                pointers = list(dict.fromkeys(edit.pointers))
                signals = Signals(spam, round(score, 6), edit.is_regular, pointers, gravity=weight)
                yield Rehearsed(edit.rev_id, edit.time, edit.name, edit.title, signals)

    def _meet(self, edits: Sequence[Any]) -> None:
        new = {each.editor_id: each for each in edits if each.editor_id not in self._pasts}
        for editor_id, held in read_held(self._connection, new, self._basis.tallying).items():
            editor, cause = (
                Editor(editor_id, new[editor_id].name, EditorKind(new[editor_id].kind)),
                held.rulings.conviction,
            )
            conviction = (held.blocked_at.timestamp(), cause) if held.blocked_at and cause else None
            self._pasts[editor_id] = Past(editor, self._basis.tallying, conviction)

    def _accounts(self, edits: Sequence[Any]) -> dict[int, tuple[AccountScores, bool]]:
        """For each edit, its author's scores from the first edits so far, and whether it is one of those."""
        histories = self._first_edits({each.editor_id: each.rev_id for each in edits})
        stages: dict[int, tuple[int, int]] = {}
        for edit in edits:
            so_far = sum((each.time, each.rev_id) <= (edit.time, edit.rev_id) for each in histories[edit.editor_id])
            stages[edit.rev_id] = edit.editor_id, so_far
        distinct = list(dict.fromkeys(stages.values()))
        accounts = [self._account(editor_id, histories[editor_id][:count]) for editor_id, count in distinct]
        scores = dict(zip(distinct, score_accounts(accounts, self._basis), strict=True))
        return {
            rev_id: (scores[editor_id, count], histories[editor_id][count - 1].rev_id == rev_id)
            for rev_id, (editor_id, count) in stages.items()
        }

    def _first_edits(self, last_wanted: Mapping[int, int]) -> dict[int, list[FirstEdit]]:
        most = self._basis.tallying.first_edits
        kept = {editor.id: edits for editor, edits in read_first_edits(self._connection, last_wanted)}
        # A follower may have loaded edits since the last classification.
        behind = [
            editor_id
            for editor_id, rev_id in last_wanted.items()
            if len(own := kept.get(editor_id, ())) < most and all(each.rev_id != rev_id for each in own)
        ]
        return kept | {editor.id: edits for editor, edits in read_first_edits(self._connection, behind, as_of_now=most)}

    def _account(self, editor_id: int, edits: Sequence[FirstEdit]) -> Account:
        editor = self._pasts[editor_id].editor
        is_address = editor.kind is EditorKind.IP
        # Distances between pages wait for a classification, and a newcomer's edits seldom do.
        unknown: dict[str, Any] = {"distance": None, "common_categories": None}
        return Account.of(
            editor,
            (
                each._replace(edit_score=None if is_address else self._scores.get(each.rev_id), **unknown)
                for each in edits
            ),
        )

    def _spam(self, edit: Any, fate: Fate, scores: AccountScores, is_first_edit: bool) -> float:
        past = self._pasts[edit.editor_id]
        state = self._states.get(edit.editor_id) or EditorState(past.editor, Conduct())
        state = state._replace(conduct=past.conduct(edit.time), is_regular=edit.is_regular)
        state, label = labelled(state, scores, past.rulings(edit.time), self._basis)
        if is_first_edit and not edit.is_revert:
            rare = [each for each in dict.fromkeys(edit.rare_pointers) if each not in self._popular]
            own = (marks := Marks(rare, edit.bands or [], edit.terms or [])).uses(edit.editor_id, edit.rev_id, 0, None)
            state = with_ties(state, label, marks, list(self._company(own, edit.time)))
            for use in own:
                self._uses[use.mark].setdefault(edit.editor_id, (use, fate))
        self._states[edit.editor_id] = state
        return verdict_of(state, self._basis).spam_probability

    def _company(self, own: Sequence[Use], now: int) -> Iterator[Use]:
        for mark in (each.mark for each in own if each.mark in self._uses):
            for use, fate in islice(self._uses[mark].values(), MOST_PEERS):
                past = self._pasts[use.editor_id]
                label = (found := label_of(past.conduct(now), past.rulings(now), now)) and found.label
                is_deleted = fate.deletion_cause == "spam" and (fate.deleted_at or now) < now
                yield use._replace(
                    score=self._states[use.editor_id].spam_score,
                    is_proven=label == "spammer" or is_deleted,
                    is_benign=label == "benign",
                    is_confirmed=is_deleted,
                )
