"""Patrollers' decisions, and samples for them to check."""

from collections.abc import Collection, Mapping
from typing import Literal

from sqlalchemy import Connection, func, select, update

from wikivandal.errors import InputError
from wikivandal.store.access.bulk import id_array
from wikivandal.store.access.rows import run_sql
from wikivandal.store.schema.tables.loaded import editors, revisions
from wikivandal.store.schema.tables.review import decisions

Label = Literal["vandal", "spammer", "benign"]


def lock_decisions(connection: Connection) -> None:
    """Two patrollers may press at once."""
    connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal decisions'))")


def decide(connection: Connection, subject: str | int, label: Label | None, patroller: str) -> None:
    """On an editor by name, or an edit by id. A new decision replaces the one that holds; None only undoes that."""
    if isinstance(subject, str):
        known = select(editors.c.editor_id).where(editors.c.name == subject)
    else:
        known = select(revisions.c.rev_id).where(revisions.c.rev_id == subject)
    if (subject_id := connection.scalar(known)) is None:
        raise InputError(f"{subject} is not in the database.")
    editor_id, rev_id = (subject_id, None) if isinstance(subject, str) else (None, subject_id)
    lock_decisions(connection)
    run_sql(connection, "store/cases/undo_one", editor_id=editor_id, rev_id=rev_id, patroller=patroller)
    if label:
        labels = {subject_id: label}
        on_editors, on_edits = (labels, {}) if rev_id is None else ({}, labels)
        record_batch(connection, on_editors, on_edits, patroller, is_itemised=False)


def record_batch(
    connection: Connection,
    on_editors: Mapping[int, Label],
    on_edits: Mapping[int, Label],
    patroller: str,
    spared: Collection[str] = (),
    is_itemised: bool = True,
) -> int:
    """Returns its id. If it is itemised, a decision on an editor covers no edit so far but those in `on_edits`."""
    given = {"editor_ids": id_array(on_editors), "editor_labels": list(on_editors.values())}
    given |= {"rev_ids": id_array(on_edits), "edit_labels": list(on_edits.values()), "pointers": list(spared)}
    return int(
        run_sql(connection, "store/cases/record", patroller=patroller, is_itemised=is_itemised, **given).scalar_one()
    )


def undo_batch(connection: Connection, batch_id: int, patroller: str, editor_id: int | None = None) -> bool:
    """All of it, or only what it says of one editor and their edits. False if none of that held any more."""
    lock_decisions(connection)
    holding = update(decisions).where(decisions.c.batch_id == batch_id, decisions.c.undone_at.is_(None))
    if editor_id is not None:
        own_edits = select(revisions.c.rev_id).where(revisions.c.editor_id == editor_id)
        holding = holding.where((decisions.c.editor_id == editor_id) | decisions.c.rev_id.in_(own_edits))
    return connection.execute(holding.values(undone_by=patroller, undone_at=func.clock_timestamp())).rowcount > 0


def draw_sample(connection: Connection, per_stratum: int, seed: int | None) -> int:
    """Returns the sample's id. The seed defaults to that id, so that each draw differs."""
    connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal samples'))")
    drawn = run_sql(connection, "store/draw_sample", most=per_stratum, seed=seed).scalars().all()
    if not drawn:
        raise InputError("The network has classified nobody yet. Run classify first.")
    return int(drawn[0])
