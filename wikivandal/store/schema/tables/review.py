"""What was flagged when, and what people made of it. None of this can be computed again."""

from sqlalchemy import BigInteger, Boolean, CheckConstraint, Column, Identity, Index, Integer, Table, Text, false, text

from wikivandal.store.schema.tables.base import Time, column, key, metadata

first_flags = Table(
    "first_flags",
    metadata,
    key("editor_id", BigInteger, "The editor."),
    column("verdict", Text, "vandal or spammer."),
    column("flagged_at", Time, "When the flag was first published."),
    column("history_until", Time, "Time of the newest revision that was loaded then."),
    comment="The first time that each editor was flagged.",
)

decisions = Table(
    "decisions",
    metadata,
    Column("decision_id", BigInteger, Identity(), primary_key=True, comment="Rises with each decision."),
    column("editor_id", BigInteger, "The editor decided on; NULL for an edit.", nullable=True),
    column("rev_id", BigInteger, "The edit decided on; NULL for an editor.", nullable=True),
    column("label", Text, "vandal, spammer or benign."),
    column("decided_by", Text, "The patroller's Airflow user name."),
    column("decided_at", Time, "When.", server_default=text("clock_timestamp()")),
    column("undone_by", Text, "Who undid or replaced it.", nullable=True),
    column("undone_at", Time, "When; NULL while it holds.", nullable=True),
    column("batch_id", BigInteger, "Shared by all that one press of a button decided.", nullable=True, index=True),
    column(
        "covers_after",
        Time,
        "On an editor: the edits until then have their own decisions, or were left out. NULL covers all.",
        nullable=True,
    ),
    CheckConstraint("(editor_id IS NULL) <> (rev_id IS NULL)", name="decisions_one_subject"),
    CheckConstraint("label IN ('vandal', 'spammer', 'benign')", name="decisions_label"),
    Index(None, "editor_id", unique=True, postgresql_where=text("undone_at IS NULL")),
    Index(None, "rev_id", unique=True, postgresql_where=text("undone_at IS NULL")),
    comment="Patrollers' decisions. An undone one is kept.",
)

spared = Table(
    "spared",
    metadata,
    key("batch_id", BigInteger, "The decision. The row counts while that holds."),
    key("pointer", Text, "A domain, or a contact in its stored form."),
    comment="The domains and contacts that a patroller left out of a decision.",
)

review_queue = Table(
    "review_queue",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    comment="Newcomers' edits that were once worth a look. A later model or threshold takes none of them out.",
)

verdict_samples = Table(
    "verdict_samples",
    metadata,
    key("editor_id", BigInteger, "The editor drawn."),
    column("was_flagged", Boolean, "Whether the verdict was spammer or vandal when drawn."),
    column("drawn_at", Time, "When.", server_default=text("now()")),
    comment="Editors drawn at random, for patrollers to judge without seeing the verdict.",
)

samples = Table(
    "samples",
    metadata,
    key("sample_id", Integer, "Rises with each draw."),
    key("editor_id", BigInteger, "The editor drawn."),
    column("network_class", Text, "The class that the editor was drawn from."),
    column("decile", Integer, "The tenth of that class by reputation, from 1."),
    column("verdict", Text, "The verdict when drawn, before any decision."),
    column("drawn_at", Time, "When."),
    comment="Editors drawn at random, for patrollers to check.",
)

patrollers = Table(
    "patrollers",
    metadata,
    key("name", Text, "The name in decisions."),
    column("password_hash", Text, "Argon2."),
    column("stamp", Text, "Random. A session holds as long as this stays."),
    column("may_mend", Boolean, "May order changes to the wiki.", server_default=false()),
    comment="Who may log in to wikivandal serve.",
)

announced = Table(
    "announced",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    key("recipient", Text, "A slow hash of the address that was told; empty if it counts for every address."),
    comment="Standing damage that a digest has told of.",
)
