"""What was done to the wiki on whose order, and who may give such orders."""

from alembic import op
from sqlalchemy import ARRAY, BigInteger, Boolean, Column, DateTime, Identity, Text, false, text
from sqlalchemy.dialects.postgresql import JSONB

revision = "0014"
down_revision = "0013"


def upgrade() -> None:
    time, now = DateTime(timezone=True), text("clock_timestamp()")
    op.add_column(
        "patrollers",
        Column("may_mend", Boolean, nullable=False, server_default=false(), comment="May order changes to the wiki."),
        schema="store",
    )
    op.create_table(
        "mend_batches",
        Column("batch_id", BigInteger, Identity(), primary_key=True, comment="Rises with each order."),
        Column("finished_at", time, comment="NULL while it runs. If it was cut off, the next order continues it."),
        schema="store",
        comment="Orders to mend the wiki.",
    )
    op.create_table(
        "mend_actions",
        Column("action_id", BigInteger, Identity(), primary_key=True, comment="Rises with each action."),
        Column("batch_id", BigInteger, nullable=False, comment="The order."),
        Column("action", Text, nullable=False, comment="delete, repair, move, block or blacklist."),
        Column("target", Text, nullable=False, comment="A title, a user name or a host."),
        Column("editor_ids", ARRAY(BigInteger), nullable=False, comment="The offenders whose work it answers."),
        Column("details", JSONB, nullable=False, comment="Ids and times that undoing it needs. No page text."),
        Column("ordered_by", Text, nullable=False, comment="The patroller."),
        Column("started_at", time, nullable=False, server_default=now, comment="Written before the wiki is asked."),
        Column("done_at", time, comment="When the outcome became known."),
        Column("outcome", Text, comment="done, skipped or failed; NULL while it is not known."),
        Column("note", Text, comment="Why it was skipped, failed, or could not be undone."),
        Column("undone_by", Text, comment="Who took it back."),
        Column("undone_at", time, comment="When."),
        schema="store",
        comment="Everything that was done to the wiki, or tried.",
    )
    op.create_index("mend_actions_batch_id_idx", "mend_actions", ["batch_id"], schema="store")
