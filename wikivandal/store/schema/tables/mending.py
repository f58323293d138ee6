"""What was done to the wiki. None of this can be computed again."""

from sqlalchemy import ARRAY, BigInteger, Column, Identity, Table, Text, text
from sqlalchemy.dialects.postgresql import JSONB

from wikivandal.store.schema.tables.base import Time, column, metadata

mend_batches = Table(
    "mend_batches",
    metadata,
    Column("batch_id", BigInteger, Identity(), primary_key=True, comment="Rises with each order."),
    column("finished_at", Time, "NULL while it runs. If it was cut off, the next order continues it.", nullable=True),
    comment="Orders to mend the wiki.",
)

mend_actions = Table(
    "mend_actions",
    metadata,
    Column("action_id", BigInteger, Identity(), primary_key=True, comment="Rises with each action."),
    column("batch_id", BigInteger, "The order.", index=True),
    column("action", Text, "delete, repair, move, block or blacklist."),
    column("target", Text, "A title, a user name or a host."),
    column("editor_ids", ARRAY(BigInteger), "The offenders whose work it answers."),
    column("details", JSONB, "Ids and times that undoing it needs. No page text."),
    column("ordered_by", Text, "The patroller."),
    column("started_at", Time, "Written before the wiki is asked.", server_default=text("clock_timestamp()")),
    column("done_at", Time, "When the outcome became known.", nullable=True),
    column("outcome", Text, "done, skipped or failed; NULL while it is not known.", nullable=True),
    column("note", Text, "Why it was skipped, failed, or could not be undone.", nullable=True),
    column("undone_by", Text, "Who took it back.", nullable=True),
    column("undone_at", Time, "When.", nullable=True),
    comment="Everything that was done to the wiki, or tried.",
)
