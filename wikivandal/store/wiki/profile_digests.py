"""Notice when stored rows were made with another profile or another version of the code."""

import hashlib

from sqlalchemy import Connection, select
from sqlalchemy.dialects.postgresql import insert

from wikivandal.store.schema.tables.operations import applied_profile


def record_first(connection: Connection, part: str, content: str) -> None:
    """Before rows are made with a content that may change before `has_changed` is first asked."""
    connection.execute(insert(applied_profile).values(part=part, digest=_digest(content)).on_conflict_do_nothing())


def has_changed(connection: Connection, part: str, content: str) -> bool:
    """Records the content's digest, and says whether it replaces another."""
    digest = _digest(content)
    before = connection.scalar(select(applied_profile.c.digest).where(applied_profile.c.part == part))
    upsert = insert(applied_profile).values(part=part, digest=digest)
    connection.execute(upsert.on_conflict_do_update(index_elements=["part"], set_={"digest": digest}))
    return before not in (None, digest)


def _digest(content: str) -> str:
    return hashlib.sha256(content.encode()).hexdigest()
