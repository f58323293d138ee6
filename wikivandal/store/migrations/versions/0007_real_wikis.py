"""Wikis that move, case-sensitive titles, code pages, several blocks on one target, and skipped runs."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, Text

revision = "0007"
down_revision = "0006"


def upgrade() -> None:
    parts = {
        "name": "The site name.",
        "database": "The wiki's own database name.",
        "base_url": "Address of the main page.",
        "language": "Language code of the content.",
    }
    op.create_table(
        "site_descriptions",
        *(Column(name, Text, primary_key=True, comment=comment) for name, comment in parts.items()),
        Column("seen_at", sa.DateTime(True), comment="The newest time at which the wiki is known to have said so."),
        schema="store",
        comment="Each way in which the wiki has described itself.",
    )
    op.execute("INSERT INTO store.site_descriptions SELECT name, database, base_url, language FROM store.wiki")
    for table, name, default, comment in (
        ("wiki", "is_case_sensitive", sa.false(), "Whether a title may start with a small letter."),
        ("revisions", "is_wikitext", sa.true(), "False for Lua, JSON, scripts and style sheets."),
        ("runs", "is_skipped", sa.false(), "Whether it had nothing to work on, as `error` says."),
    ):
        op.add_column(
            table, Column(name, Boolean, nullable=False, server_default=default, comment=comment), schema="store"
        )
    comment = "Which of the target's blocks, where a wiki allows several."
    op.add_column("blocks", Column("block_id", BigInteger, comment=comment), schema="store")
    op.execute("UPDATE store.runs SET is_skipped = TRUE WHERE error LIKE 'Too few labels%'")
