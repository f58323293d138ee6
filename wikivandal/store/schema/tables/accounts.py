"""What the wiki knows of its editors, beyond their revisions."""

from sqlalchemy import ARRAY, BigInteger, Boolean, Integer, Table, Text

from wikivandal.store.schema.tables.base import Time, column, key, metadata

accounts = Table(
    "accounts",
    metadata,
    key("editor_id", BigInteger, "The account."),
    column("registered_at", Time, "When it was made; NULL for the oldest accounts.", nullable=True),
    column("groups", ARRAY(Text), "Its user groups when last asked, such as sysop or bot."),
    comment="Accounts that the API has described.",
)

contributions = Table(
    "contributions",
    metadata,
    key("rev_id", BigInteger, "The revision, which need not be loaded."),
    column("editor_id", BigInteger, "Its author.", index=True),
    column("page_id", BigInteger, "The page."),
    column("saved_at", Time, "When it was saved."),
    column("namespace", Integer, "The page's namespace number."),
    column("size_change", Integer, "Bytes added, less bytes removed.", nullable=True),
    column("title", Text, "The page's title."),
    comment="Outlines of the first edits of new accounts, on any page.",
)

blocks = Table(
    "blocks",
    metadata,
    key("target_id", BigInteger, "Hash of the target's name, as for editors."),
    key("logged_at", Time, "When it happened."),
    key("action", Text, "block, reblock or unblock."),
    column("target", Text, "The account, address or range.", index=True),
    column("reason", Text, "The administrator's reason, as wikitext."),
    column("is_indefinite", Boolean, "Whether it was without an end."),
    column("is_partial", Boolean, "Whether it covers only some pages."),
    column("cause", Text, "vandalism, spam or other, by the profile; NULL until sorted.", nullable=True, index=True),
    column("block_id", BigInteger, "Which of the target's blocks, where a wiki allows several.", nullable=True),
    column("administrator_id", BigInteger, "Hash of the administrator's name; NULL if not known.", nullable=True),
    comment="The block log.",
)

deletions = Table(
    "deletions",
    metadata,
    key("title", Text, "The page's title at the time."),
    key("logged_at", Time, "When it happened."),
    key("action", Text, "delete or restore."),
    key("log_id", BigInteger, "The wiki's id of the entry; 0 if not known."),
    column("page_id", BigInteger, "The page, if the log says.", nullable=True, index=True),
    column("deleter_id", BigInteger, "Hash of the administrator's name; NULL if hidden.", nullable=True),
    column("reason", Text, "The administrator's reason, as wikitext."),
    column("cause", Text, "vandalism, spam or other, by the profile; NULL until sorted.", nullable=True, index=True),
    comment="The deletion log.",
)

administrators = Table(
    "administrators",
    metadata,
    key("editor_id", BigInteger, "Hash of the name."),
    column("name", Text, "The user name."),
    comment="Those whom the logs name as having blocked or deleted. They need have no loaded edit.",
)

forgotten_editors = Table(
    "forgotten_editors",
    metadata,
    key("editor_id", BigInteger, "Hash of the name."),
    comment="Names that the operator has removed, and that no later load may bring back.",
)
