"""Each address of the digest remembers for itself what it was told."""

from alembic import op
from sqlalchemy import Column, Text

revision = "0010a"
down_revision = "0010"


def upgrade() -> None:
    # Until now an edit was noted only when all addresses had been told of it.
    comment = "A slow hash of the address that was told; empty if it counts for every address."
    op.add_column(
        "announced", Column("recipient", Text, nullable=False, server_default="", comment=comment), schema="store"
    )
    op.alter_column("announced", "recipient", server_default=None, schema="store")
    op.drop_constraint("announced_pkey", "announced", schema="store")
    op.create_primary_key("announced_pkey", "announced", ["rev_id", "recipient"], schema="store")
