"""Patrollers' decisions, and samples for them to check."""

from typing import Literal

from sqlalchemy import Connection, func, insert, select, update

from wikivandal.errors import InputError
from wikivandal.store.rows import run_sql
from wikivandal.store.tables.loaded import editors, revisions
from wikivandal.store.tables.review import decisions

Label = Literal["vandal", "spammer", "benign"]


def decide(connection: Connection, subject: str | int, label: Label | None, patroller: str) -> None:
    """On an editor by name, or an edit by id. A new decision replaces the one that holds; None only undoes that."""
    if isinstance(subject, str):
        column, known = decisions.c.editor_id, select(editors.c.editor_id).where(editors.c.name == subject)
    else:
        column, known = decisions.c.rev_id, select(revisions.c.rev_id).where(revisions.c.rev_id == subject)
    if (subject_id := connection.scalar(known)) is None:
        raise InputError(f"{subject} is not in the database.")
    # Two patrollers may press at once.
    connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal decisions'))")
    holding = update(decisions).where(column == subject_id, decisions.c.undone_at.is_(None))
    connection.execute(holding.values(undone_by=patroller, undone_at=func.clock_timestamp()))
    if label:
        connection.execute(insert(decisions).values({column.name: subject_id, "label": label, "decided_by": patroller}))


def draw_sample(connection: Connection, per_stratum: int, seed: int | None) -> int:
    """Returns the sample's id. The seed defaults to that id, so that each draw differs."""
    connection.exec_driver_sql("SELECT pg_advisory_xact_lock(hashtext('wikivandal samples'))")
    drawn = run_sql(connection, "store/draw_sample", most=per_stratum, seed=seed).scalars().all()
    if not drawn:
        raise InputError("The network has classified nobody yet. Run classify first.")
    return int(drawn[0])
