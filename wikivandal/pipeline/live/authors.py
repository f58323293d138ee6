"""Editors as they are at this moment: what the last classification kept, and the edits since."""

from collections.abc import Collection
from typing import NamedTuple

from sqlalchemy import Connection

from wikivandal.assessment.assess import Author
from wikivandal.features.first_edits import FirstEdit
from wikivandal.history.track_records import EditorRecord
from wikivandal.pipeline.live.snapshot import Snapshot
from wikivandal.pipeline.steps.stored_accounts import read_first_edits, with_first_look
from wikivandal.pipeline.steps.stored_editors import Held, read_held, read_states, sum_up
from wikivandal.records import Kind
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import look_up

# Up to here, an editor's conduct is summed anew, as an earlier edit may just have been reverted or deleted. One such
# event hardly moves a longer record, and reaches it with the next classification.
SUMMED_ANEW_UP_TO = 200


class Found(NamedTuple):
    author: Author
    """Its record is left empty."""
    held: Held


def read_authors(connection: Connection, snapshot: Snapshot, editor_ids: Collection[int]) -> list[Found]:
    """Of those who are in the database."""
    basis, tallying = snapshot.basis, snapshot.basis.tallying
    if not (held := read_held(connection, editor_ids, tallying)):
        return []
    states = list(read_states(connection, snapshot.classification_id, held))
    anew = {own for own, each in held.items() if each.conduct.edits <= SUMMED_ANEW_UP_TO}
    # Only blatant edits change a trusted editor's verdict, and a bot may have made thousands today.
    at_rest = {each.editor.id for each in states if each.is_trusted and each.editor.id not in anew}
    if at_rest:
        wanted = {"editor_ids": id_array(at_rest), "model_id": snapshot.model_ids[Kind.EDIT]}
        at_rest -= set(look_up(connection, "live/blatant_authors", **wanted).scalars())
    if moving := {own: each for own, each in held.items() if own not in at_rest}:
        held |= sum_up(connection, moving, anew, tallying, snapshot.model_ids[Kind.EDIT])
    first_edits: dict[int, list[FirstEdit]] = {}
    if young := [each.editor.id for each in states if not (held[each.editor.id].has_all_first_edits and each.spam)]:
        histories = read_first_edits(connection, young, as_of_now=tallying.first_edits, starter_id=snapshot.starter_id)
        histories = with_first_look(connection, histories, basis.lists, lambda: basis.starter)
        first_edits = {own: [] for own in young} | {editor.id: edits for editor, edits in histories}
    found = []
    for state in states:
        own, edits = held[state.editor.id], first_edits.get(state.editor.id)
        found.append(Found(Author(state._replace(conduct=own.conduct), own.rulings, EditorRecord(), edits), own))
    return found
