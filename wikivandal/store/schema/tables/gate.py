"""What the gate was asked, and what it answered. None of this can be computed again."""

from sqlalchemy import ARRAY, BigInteger, Column, Double, Identity, Index, Integer, Table, Text, text

from wikivandal.store.schema.tables.base import Time, column, metadata

gate_checks = Table(
    "gate_checks",
    metadata,
    Column("check_id", BigInteger, Identity(), primary_key=True, comment="Rises with each check."),
    column("checked_at", Time, "When.", server_default=text("clock_timestamp()"), index=True),
    column("editor_id", BigInteger, "The editor, who need have no saved edit.", index=True),
    column("editor", Text, "User name or IP address."),
    column("page_title", Text, "The page; for a move, its new title.", index=True),
    column("moved_from", Text, "For a move, the old title.", nullable=True),
    column("action", Text, "pass, tag, challenge or refuse."),
    column("spam", Double, "The probability that the editor is a spammer."),
    column("vandalism", Double, "The edit model's score."),
    column("reasons", Text, "Why it did not simply pass.", nullable=True),
    column("summary", Text, "The edit summary, if the change was held up.", nullable=True),
    column("removed", Text, "Likewise, the lines that it would remove.", nullable=True),
    column("added", Text, "Likewise, the lines that it would add.", nullable=True),
    column("pointers", ARRAY(Text), "Likewise, its domains and contacts.", nullable=True),
    column("bands", ARRAY(Integer), "Likewise, as in edit_contents.", nullable=True),
    column("terms", ARRAY(Integer), "Likewise, the hashes of its words.", nullable=True),
    Index(None, "pointers", postgresql_using="gin", postgresql_where=text("pointers IS NOT NULL")),
    Index(None, "bands", postgresql_using="gin", postgresql_where=text("bands IS NOT NULL")),
    comment="The gate's checks of the last 30 days. Confirmed spam stays longer, without its words.",
)
