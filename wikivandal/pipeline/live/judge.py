"""Give some editors the verdicts that a classification would, and show them in the one that is published."""

from collections.abc import Collection, Iterable, Sequence
from typing import Any

from sqlalchemy import Connection, Table, select

from wikivandal.assessment.assess import verdict_of, weigh
from wikivandal.assessment.state import EditorState
from wikivandal.network.campaigns import Member, Use, find_members
from wikivandal.pipeline.learn.scoring import store_scores
from wikivandal.pipeline.live.authors import Found, read_authors
from wikivandal.pipeline.live.snapshot import Snapshot
from wikivandal.pipeline.steps.verdicts import verdict_row
from wikivandal.records import Kind
from wikivandal.store.access.bulk import among, copy_rows, id_array
from wikivandal.store.access.rows import look_up, run_sql
from wikivandal.store.schema.tables.classification import account_labels, campaign_members, editor_verdicts, suspects
from wikivandal.store.schema.tables.scoring import account_scores


def reassess(connection: Connection, snapshot: Snapshot, editor_ids: Collection[int]) -> list[int]:
    """Returns the editors who were judged: these, and whoever's campaign ties that changed."""
    shown = snapshot.classification_id
    states = _weigh(connection, snapshot, read_authors(connection, snapshot, editor_ids))
    members, changed = _renew_campaigns(connection, snapshot, states)
    states |= _weigh(connection, snapshot, read_authors(connection, snapshot, changed - states.keys()))
    rows = []
    for editor_id, state in states.items():
        state = state._replace(**_weight(members.get(editor_id)))
        rows.append(verdict_row(shown, state, verdict_of(state, snapshot.basis), None))
    _replace(connection, editor_verdicts, shown, states, rows)
    run_sql(connection, "steps/verdicts/first_flags", editor_ids=id_array(states))
    return list(states)


def _weigh(connection: Connection, snapshot: Snapshot, found: Sequence[Found]) -> dict[int, EditorState]:
    """Stores what campaigns are made from: the accounts' scores and marks, the labels and the suspects."""
    # A block may name someone who has never edited.
    if not (found := [each for each in found if each.author.state.conduct.edits]):
        return {}
    shown, weighed = snapshot.classification_id, weigh([each.author for each in found], snapshot.basis)
    states = {state.editor.id: state for state, _ in weighed}
    labels, rescored, written = [], [], []
    for (author, held), (state, label) in zip(found, weighed, strict=True):
        name, rule, blocked_at = held.label_columns(label)
        labels += [(shown, state.editor.id, blocked_at, name, rule)] * (label is not None)
        rescored += [state] * bool(author.first_edits)
        if state.is_suspect or not state.is_regular:
            written += [edit.rev_id for edit in author.first_edits or () if edit.content is not None]
    for kind in (Kind.SPAM, Kind.VANDAL):
        scores = {
            each.editor.id: score for each in rescored if (score := each.spam if kind is Kind.SPAM else each.vandal)
        }
        # With no digest, the next classification scores them again.
        model_id, digests = snapshot.model_ids[kind], [0] * len(scores)
        store_scores(connection, account_scores, model_id, list(scores), digests, list(scores.values()))
    look_up(connection, "live/add_marks", rev_ids=id_array(written))
    _replace(connection, account_labels, shown, states, labels)
    _replace(connection, suspects, shown, states, [(shown, own) for own, each in states.items() if each.is_suspect])
    return states


def _renew_campaigns(
    connection: Connection, snapshot: Snapshot, editor_ids: Iterable[int]
) -> tuple[dict[int, Member], set[int]]:
    """The campaigns that these editors are or were in; and the editors whose ties now weigh differently."""
    shown, waiting = snapshot.classification_id, set(editor_ids)
    reached: set[int] = set()
    marks: set[int] = set()
    uses: list[Use] = []
    members: list[Member] = []
    while waiting:
        found = look_up(connection, "live/company", classification_id=shown, editor_ids=id_array(waiting))
        company = {row.editor_id: row.marks for row in found}
        reached.update(company)
        if new_marks := set[int]().union(*company.values()) - marks:
            marks |= new_marks
            members = find_members(uses := uses + snapshot.company.uses(connection, new_marks))
        waiting = {member.editor_id for member in members} - reached
    stored = campaign_members.c
    held = select(*list(stored)[1:]).where(stored.classification_id == shown, among(stored.editor_id, reached))
    before = {row.editor_id: Member(*row) for row in connection.execute(held)}
    after = {member.editor_id: member for member in members}
    moved = [each for each in reached if before.get(each) != after.get(each)]
    _replace(connection, campaign_members, shown, moved, [(shown, *after[each]) for each in moved if each in after])
    return after, {each for each in moved if _weight(before.get(each)) != _weight(after.get(each))}


def _weight(member: Member | None) -> dict[str, Any]:
    """What a campaign adds to a member's state."""
    alone = {"peer_score": None, "has_proven_peer": False, "repeats_spam": False}
    return {name: getattr(member, name) for name in alone} if member else alone


def _replace(
    connection: Connection, table: Table, shown: int, editor_ids: Collection[int], rows: Sequence[Sequence[object]]
) -> None:
    if editor_ids:
        own = table.c.classification_id == shown, among(table.c.editor_id, editor_ids)
        connection.execute(table.delete().where(*own))
        copy_rows(connection, table, rows)
