"""Notes of what changed, and a network whose versions share their rows."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy import Column

revision = "0005"
down_revision = "0004"

TIME = sa.DateTime(timezone=True)
_UNCOMPRESSED = (
    ("history_changes", "page_ids"),
    ("history_changes", "times"),
    ("text_runs", "data"),
    ("checkpoints", "state"),
)


def upgrade() -> None:
    _version_the_network()
    _create_ballots()
    op.create_table(
        "history_changes",
        Column("reader", sa.Text, nullable=False, comment="The step that has yet to take this into account."),
        Column("page_ids", sa.ARRAY(sa.BigInteger), comment="Pages that changed."),
        Column("editor_ids", sa.ARRAY(sa.BigInteger), comment="Or editors whose record changed."),
        Column("times", sa.ARRAY(TIME), comment="From when in the history each did; NULL for all of it."),
        schema="store",
        comment="What has changed since each step last ran.",
    )
    op.execute(
        """INSERT INTO store.history_changes (reader, page_ids) SELECT reader, array_agg(page_id)
        FROM store.pages, unnest(ARRAY['fates', 'first_edits', 'edit_records', 'edit_changes']) AS reader
        GROUP BY reader, page_id / 100000"""
    )
    # Compressing these would cost more time than all else about them; texts are packed already.
    for table, column in _UNCOMPRESSED:
        op.execute(f"ALTER TABLE store.{table} ALTER COLUMN {column} SET STORAGE EXTERNAL")
    op.create_index("blocks_target_idx", "blocks", ["target"], schema="store")
    op.create_index("reverts_rev_id_idx", "reverts", ["rev_id"], schema="store")


def _version_the_network() -> None:
    """Each classification's rows become a closed version. They are renamed, so that views on them survive."""
    comment = "The version of the fates and edges that it reads; NULL until they are built."
    op.add_column("classifications", Column("network_version", sa.Integer, comment=comment), schema="store")
    op.execute(
        """UPDATE store.classifications SET network_version = classification_id;
        CREATE SEQUENCE store.network_versions;
        SELECT setval('store.network_versions', max(classification_id)) FROM store.classifications"""
    )
    for old, new, keys in (
        ("undone_edits", "fates", ["rev_id"]),
        ("signed_edges", "edges", ["target_id", "source_id"]),
    ):
        op.drop_constraint(f"{old}_pkey", old, schema="store")
        op.rename_table(old, new, schema="store")
        comment = "The first version of the network that has this row."
        op.alter_column(new, "classification_id", new_column_name="valid_from", comment=comment, schema="store")
        comment = "The first version that no longer has it; NULL if none."
        op.add_column(new, Column("valid_until", sa.Integer, comment=comment), schema="store")
        op.execute(f"UPDATE store.{new} SET valid_until = valid_from + 1")
        op.create_primary_key(f"{new}_pkey", new, [*keys, "valid_from"], schema="store")

    op.add_column("fates", Column("page_id", sa.BigInteger, comment="Its page."), schema="store")
    op.execute("UPDATE store.fates SET page_id = (SELECT page_id FROM store.revisions WHERE rev_id = fates.rev_id)")
    op.alter_column("fates", "page_id", nullable=False, schema="store")
    op.create_index("fates_page_id_idx", "fates", ["page_id"], schema="store")
    op.execute("ALTER INDEX store.signed_edges_source_id_idx RENAME TO edges_source_id_idx")
    op.alter_column("edges", "sign", comment="The sign of the ballots' sum; with 0 it is no edge.", schema="store")
    op.create_table_comment("edges", "The ballots of one editor on another.", schema="store")


def _create_ballots() -> None:
    def column(name: str, kind: object, comment: str) -> Column[object]:
        return Column(name, kind, nullable=False, autoincrement=False, comment=comment)  # type: ignore[arg-type]

    op.create_table(
        "edit_ballots",
        column("page_id", sa.BigInteger, "The page."),
        column("position", sa.Integer, "Place of the rejected edit, or of the first in a run of standing edits."),
        column("ballots", sa.Integer, "What each source casts: -1, or +1 for each edit of the run."),
        column("target_id", sa.BigInteger, "The author."),
        column("source_ids", sa.ARRAY(sa.BigInteger), "The reverter, or the witnesses."),
        sa.PrimaryKeyConstraint("page_id", "position"),
        schema="store",
        comment="The ballots on edits that the newest edges hold, so that a change can take them back.",
    )
    op.create_table(
        "counted_ballots",
        column("source_id", sa.BigInteger, "The voter or giver."),
        column("target_id", sa.BigInteger, "The candidate or receiver."),
        column("sign", sa.SmallInteger, "+1 for, -1 against, 0 neutral."),
        schema="store",
        comment="The votes and barnstars that the newest edges hold.",
    )
