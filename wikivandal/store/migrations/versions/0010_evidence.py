"""Checked revision ids, the wiki's names for temporary accounts, and the summaries of deleted edits."""

from alembic import op
from sqlalchemy import Boolean, Column, Text
from sqlalchemy.dialects.postgresql import INT8MULTIRANGE

revision = "0010"
down_revision = "0009"


def upgrade() -> None:
    op.create_table(
        "checked_ids",
        Column("only_row", Boolean, primary_key=True, comment="Always true, so that there is at most one row."),
        Column(
            "ids",
            INT8MULTIRANGE,
            nullable=False,
            comment="Each is stored, is not on the wiki, or is left to the crawl of its time.",
        ),
        schema="store",
        comment="The revision ids among which no back-dated revision can be missing.",
    )
    op.create_table(
        "temporary_names",
        Column("prefix", Text, primary_key=True, comment="What such a name starts with."),
        Column("suffix", Text, primary_key=True, comment="What it ends with."),
        schema="store",
        comment="The patterns by which the wiki names temporary accounts, or once did.",
    )
    op.add_column(
        "redactions",
        Column("kept_comment", Text, comment="After a deletion, the summary for the features to read; never shown."),
        schema="store",
    )
    # More names count as temporary. If any is stored, the steps that read the kind start over.
    op.execute(
        r"""
        WITH changed AS (
            UPDATE store.editors SET kind = 'temporary'
            WHERE kind = 'account' AND name ~ '^(~[0-9]+(-[0-9]+)*|\*Unregistered [0-9]+)$'
            RETURNING editor_id
        )
        UPDATE store.applied_profile SET digest = ''
        WHERE part IN ('reader edit_records', 'reader first_edits') AND EXISTS (SELECT FROM changed)
        """
    )
