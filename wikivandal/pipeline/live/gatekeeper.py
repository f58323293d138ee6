"""The live gate: assess a change, answer, and keep a record of the check."""

import time

from sqlalchemy import insert

from wikivandal.assessment.advice import Advice, advise
from wikivandal.assessment.assess import Marks
from wikivandal.assessment.gate import HOLDING, Signals, answer
from wikivandal.features.text_change import changed_lines
from wikivandal.pipeline.live.unsaved import Assessor, Examined, Unsaved
from wikivandal.policy import Action
from wikivandal.runtime.workspace import Workspace
from wikivandal.store.access.rows import look_up, run_sql
from wikivandal.store.schema.tables.gate import gate_checks

_KEPT_CHARACTERS = 20_000
_SWEEP_SECONDS = 3600
_AFTER_A_REFUSAL = "The gate refused an earlier try by this editor."


class Gatekeeper:
    def __init__(self, workspace: Workspace) -> None:
        self._assessor, self._next_sweep = Assessor(workspace), 0.0

    def warm_up(self) -> None:
        self._assessor.warm_up()

    def check(self, edit: Unsaved, strongest: Action) -> tuple[Action, Advice]:
        examined = self._assessor.examine(edit)
        advice, author = advise(examined.reading, examined.assessment), examined.assessment.author
        state, pointers = author.state, examined.reading.content.pointers
        scores = advice.spam, advice.vandalism
        signals = Signals(*scores, state.is_regular, pointers, author.rulings.decision, examined.gravity)
        with self._assessor.database.transaction() as connection:
            refused, is_forgotten = look_up(connection, "gate/past", editor_id=state.editor.id).one()
            action = answer(signals, refused, strongest)
            if action != answer(signals, None, strongest):
                advice = advice._replace(reasons=[_AFTER_A_REFUSAL, *advice.reasons[:2]])
            # The editor is waiting, and a crash may well cost the last moment's checks.
            connection.exec_driver_sql("SET LOCAL synchronous_commit = off")
            if not is_forgotten:
                connection.execute(insert(gate_checks), _record(edit, examined, action, advice))
            if (now := time.monotonic()) >= self._next_sweep:
                self._next_sweep = now + _SWEEP_SECONDS
                run_sql(connection, "gate/sweep")
        return action, advice


def _record(edit: Unsaved, examined: Examined, action: Action, advice: Advice) -> dict[str, object]:
    """Only a change that is held up leaves its words here. Any other is saved, and can be read on the wiki."""
    editor = examined.assessment.author.state.editor
    row: dict[str, object] = {
        "editor_id": editor.id,
        "editor": editor.name,
        "page_title": examined.title,
        "moved_from": edit.moved_from,
        "action": action,
        "spam": advice.spam,
        "vandalism": advice.vandalism,
        "reasons": None if action == "pass" else _storable(" ".join(advice.reasons)),
    }
    if action in HOLDING:
        removed, added = map(_storable, changed_lines(edit.old, edit.new))
        row |= {"summary": _storable(edit.summary), "removed": removed, "added": added}
        row |= Marks.of(examined.reading)._asdict()
    return row


def _storable(text: str) -> str:
    return text[:_KEPT_CHARACTERS].replace("\0", "\ufffd")
