"""The follower's position."""

from datetime import datetime

import sqlalchemy as sa
from alembic import op
from sqlalchemy import Column, Text

revision = "0009"
down_revision = "0008"


def _time(name: str, comment: str) -> Column[datetime]:
    return Column(name, sa.DateTime(timezone=True), nullable=False, comment=comment)


def upgrade() -> None:
    op.create_table(
        "followers",
        Column("source", Text, primary_key=True, comment="recentchanges or stream."),
        _time("heard_until", "All changes before this have been loaded and scored."),
        Column("position", Text, comment="For a stream, the id of the event at that time."),
        _time("swept_until", "Until when the logs, and what the source does not show, have been crawled."),
        _time("seen_at", "When a follower last wrote this row."),
        schema="store",
        comment="Where following the wiki has got to.",
    )
