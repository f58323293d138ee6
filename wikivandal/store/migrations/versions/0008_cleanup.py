"""Standing damage, what digests have told of it, and patrollers' logins."""

from typing import Any

from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, Text

revision = "0008"
down_revision = "0007"


def _key(name: str, kind: Any, comment: str) -> Column[Any]:
    return Column(name, kind, primary_key=True, autoincrement=False, comment=comment)


def upgrade() -> None:
    op.create_table(
        "survivals",
        _key("rev_id", BigInteger, "The edit."),
        Column("page_id", BigInteger, nullable=False, comment="Its page."),
        Column("checked_with", BigInteger, comment="The page's newest revision at the time; NULL once it has changed."),
        Column("stands", Boolean, nullable=False, comment="Whether readers can still see what it did."),
        Column("excerpt", Text, nullable=False, comment="Of what it added or removed."),
        schema="store",
        comment="What is left of each suspect edit.",
    )
    op.create_index("survivals_page_id_idx", "survivals", ["page_id"], schema="store")
    op.create_table(
        "patrollers",
        _key("name", Text, "The name in decisions."),
        Column("password_hash", Text, nullable=False, comment="Argon2."),
        Column("stamp", Text, nullable=False, comment="Random. A session holds as long as this stays."),
        schema="store",
        comment="Who may log in to wikivandal serve.",
    )
    op.create_table(
        "announced",
        _key("rev_id", BigInteger, "The edit."),
        schema="store",
        comment="Standing damage that a digest has told of.",
    )
