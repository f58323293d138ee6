"""The gate's checks."""

from alembic import op
from sqlalchemy import ARRAY, BigInteger, Column, DateTime, Double, Identity, Integer, Text, text

revision = "0015"
down_revision = "0014"


def upgrade() -> None:
    time, now = DateTime(timezone=True), text("clock_timestamp()")
    op.create_table(
        "gate_checks",
        Column("check_id", BigInteger, Identity(), primary_key=True, comment="Rises with each check."),
        Column("checked_at", time, nullable=False, server_default=now, comment="When."),
        Column("editor_id", BigInteger, nullable=False, comment="The editor, who need have no saved edit."),
        Column("editor", Text, nullable=False, comment="User name or IP address."),
        Column("page_title", Text, nullable=False, comment="The page; for a move, its new title."),
        Column("moved_from", Text, comment="For a move, the old title."),
        Column("action", Text, nullable=False, comment="pass, tag, challenge or refuse."),
        Column("spam", Double, nullable=False, comment="The probability that the editor is a spammer."),
        Column("vandalism", Double, nullable=False, comment="The edit model's score."),
        Column("reasons", Text, comment="Why it did not simply pass."),
        Column("summary", Text, comment="The edit summary, if the change was held up."),
        Column("removed", Text, comment="Likewise, the lines that it would remove."),
        Column("added", Text, comment="Likewise, the lines that it would add."),
        Column("pointers", ARRAY(Text), comment="Likewise, its domains and contacts."),
        Column("bands", ARRAY(Integer), comment="Likewise, as in edit_contents."),
        Column("terms", ARRAY(Integer), comment="Likewise, the hashes of its words."),
        schema="store",
        comment="The gate's checks of the last 30 days. Confirmed spam stays longer, without its words.",
    )
    for name in ("checked_at", "editor_id", "page_title"):
        op.create_index(f"gate_checks_{name}_idx", "gate_checks", [name], schema="store")
    for name in ("pointers", "bands"):
        op.create_index(
            f"gate_checks_{name}_idx",
            "gate_checks",
            [name],
            schema="store",
            postgresql_using="gin",
            postgresql_where=text(f"{name} IS NOT NULL"),
        )
