"""What is kept between nights, so that each redoes only what has changed. All of it follows from the history."""

from sqlalchemy import BigInteger, Boolean, Double, LargeBinary, SmallInteger, Table, Text

from wikivandal.store.schema.tables.base import Time, column, key, metadata

editor_states = Table(
    "editor_states",
    metadata,
    key("editor_id", BigInteger, "The editor."),
    column("conduct", LargeBinary, "What the edits held and what became of them, packed."),
    column("first_at", Time, "Time of the first edit."),
    column("last_at", Time, "Time of the last."),
    column("news_digest", BigInteger, "Of the reverts, deletions, blocks and decisions that it takes in."),
    column("is_settled", Boolean, "Whether the first edit was old enough to be labelled good."),
    column("label", Text, "vandal, spammer or benign.", nullable=True),
    column("rule", Text, "What gave the label.", nullable=True),
    column("blocked_at", Time, "The block for the offence.", nullable=True),
    column("level", SmallInteger, "The mean edit score, in the steps of the wiki's norms."),
    column("was_accepted", Boolean, "Whether a regular let an edit stand, and none was rejected."),
    column("turned_away_score", Double, "The mean edit score, if half of the edits were rejected.", nullable=True),
    column("turned_at", Time, "When the account turned from ordinary edits to adverts.", nullable=True),
    comment="Each editor's edits, summed up.",
)

witnesses = Table(
    "witnesses",
    metadata,
    key("editor_id", BigInteger, "The regular."),
    column("since", Time, "From when."),
    column("reads", Boolean, "False for a bot, which edits a page without reading it."),
    comment="The regulars, less those whom the wiki has turned against.",
)

domain_debuts = Table(
    "domain_debuts",
    metadata,
    key("domain", Text, "The host."),
    column("saved_at", Time, "When it was first linked to.", index=True),
    column("rev_id", BigInteger, "By which revision."),
    comment="The first link to each host.",
)

marks = Table(
    "marks",
    metadata,
    key("mark", BigInteger, "Hash of a domain, or a band of a text."),
    column("editor_id", BigInteger, "Who used it.", primary_key=True, autoincrement=False, index=True),
    column("rev_id", BigInteger, "The first edit that did."),
    comment="What may tie a newcomer's first edits to those of others.",
)
