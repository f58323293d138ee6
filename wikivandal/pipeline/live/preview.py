"""What the gate would have answered to the wiki's own history."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from datetime import UTC, datetime
from itertools import chain
from typing import NamedTuple

from sqlalchemy import func, select

from wikivandal.assessment.gate import answer
from wikivandal.errors import NothingToDoError
from wikivandal.pipeline.live.rehearsal import Rehearsed, rehearse
from wikivandal.policy import POLICY, Action
from wikivandal.records import Kind
from wikivandal.runtime.progress import ProgressBars
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import run_sql, use_one_snapshot
from wikivandal.store.schema.tables.features import edit_changes
from wikivandal.store.wiki.models import models_of

LEVELS: tuple[Action, ...] = ("tag", "challenge", "refuse")

_SHOWN_EVERY = 1000


class Previewed(NamedTuple):
    rev_id: int
    saved_at: datetime
    editor: str
    page_title: str
    verdict: str
    """On the editor, today."""
    is_offender: bool
    spam: float
    vandalism: float
    at_tag: Action
    at_challenge: Action
    at_refuse: Action
    """The answer under each value of the setting gate_action."""

    def answer_at(self, level: Action) -> Action:
        return (self.at_tag, self.at_challenge, self.at_refuse)[LEVELS.index(level)]


def preview(workspace: Workspace) -> Iterator[Previewed]:
    """Oldest first, without the edits of bots and administrators."""
    with workspace.database.transaction() as connection, ProgressBars() as bars:
        use_one_snapshot(connection)
        if not (classification_id := connection.scalar(select(func.store.current_classification()))):
            raise NothingToDoError("The preview needs a classified history. Make one with: wikivandal run SOURCE")
        editors = {row.name: row for row in run_sql(connection, "gate/editors")}
        total = connection.execute(select(func.count()).select_from(edit_changes)).scalar_one()
        edits = rehearse(workspace, connection, classification_id)
        if len(models_of(connection, classification_id)) < len(Kind) or not (first := next(edits, None)):
            raise NothingToDoError("This version has scored no edit yet. Run this first: wikivandal classify")
        for done, (edit, actions) in enumerate(answers(chain([first], edits), LEVELS)):
            if done % _SHOWN_EVERY == 0:
                bars.show("Replaying", done, total)
            if not (editor := editors[edit.editor]).skips_gate:
                # The verdict shares the gate's models, and so its mistakes. The regulars' acceptance does not.
                is_offender = editor.verdict in ("spammer", "vandal") and not editor.was_accepted
                place = (edit.rev_id, datetime.fromtimestamp(edit.time, UTC), edit.editor, edit.title)
                scores = (edit.signals.spam, edit.signals.vandalism)
                yield Previewed(*place, editor.verdict, is_offender, *scores, *actions)


def answers(edits: Iterable[Rehearsed], levels: Sequence[Action]) -> Iterator[tuple[Rehearsed, list[Action]]]:
    """Each edit with its answer under each strongest level. A refusal counts against later tries, as it does live."""
    refusals: dict[tuple[Action, str], list[Rehearsed]] = defaultdict(list)
    for edit in edits:
        actions = []
        for level in levels:
            since = edit.time - 3600 * POLICY.refusal_hours
            recent = [each for each in refusals.get((level, edit.editor), ()) if each.time > since]
            refused = {pointer for each in recent for pointer in each.signals.pointers} if recent else None
            actions.append(action := answer(edit.signals, refused, level))
            if action == "refuse":
                refusals[level, edit.editor] = [*recent, edit]
        yield edit, actions
