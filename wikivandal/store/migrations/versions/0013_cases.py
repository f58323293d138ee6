"""Decisions on whole cases, the newcomers' queue, blind samples, reasons as sentences, and the logs' administrators."""

from alembic import op
from sqlalchemy import ARRAY, BigInteger, Boolean, Column, DateTime, Text, text

revision = "0013"
down_revision = "0012"


def _key(name: str, comment: str) -> Column[int]:
    return Column(name, BigInteger, primary_key=True, autoincrement=False, comment=comment)


def upgrade() -> None:
    time = DateTime(timezone=True)
    covers = "On an editor: the edits until then have their own decisions, or were left out. NULL covers all."
    added = (
        ("decisions", "batch_id", BigInteger, "Shared by all that one press of a button decided."),
        ("decisions", "covers_after", time, covers),
        ("editor_verdicts", "grounds", ARRAY(Text), "The reasons as sentences, with gaps for what quotes the wiki."),
        ("blocks", "administrator_id", BigInteger, "Hash of the administrator's name; NULL if not known."),
    )
    for table, name, kind, comment in added:
        op.add_column(table, Column(name, kind, comment=comment), schema="store")
    op.execute("UPDATE store.decisions SET batch_id = decision_id")
    op.create_index("decisions_batch_id_idx", "decisions", ["batch_id"], schema="store")
    op.alter_column("editor_verdicts", "reasons", comment="The figures behind the verdict.", schema="store")
    op.create_table(
        "spared",
        _key("batch_id", "The decision. The row counts while that holds."),
        Column("pointer", Text, primary_key=True, comment="A domain, or a contact in its stored form."),
        schema="store",
        comment="The domains and contacts that a patroller left out of a decision.",
    )
    op.create_table(
        "review_queue",
        _key("rev_id", "The edit."),
        schema="store",
        comment="Newcomers' edits that were once worth a look. A later model or threshold takes none of them out.",
    )
    op.create_table(
        "verdict_samples",
        _key("editor_id", "The editor drawn."),
        Column("was_flagged", Boolean, nullable=False, comment="Whether the verdict was spammer or vandal when drawn."),
        Column("drawn_at", time, nullable=False, server_default=text("now()"), comment="When."),
        schema="store",
        comment="Editors drawn at random, for patrollers to judge without seeing the verdict.",
    )
    op.create_table(
        "administrators",
        _key("editor_id", "Hash of the name."),
        Column("name", Text, nullable=False, comment="The user name."),
        schema="store",
        comment="Those whom the logs name as having blocked or deleted. They need have no loaded edit.",
    )
    op.execute(
        "INSERT INTO store.administrators SELECT editor_id, name FROM store.editors "
        "WHERE editor_id IN (SELECT deleter_id FROM store.deletions)"
    )
