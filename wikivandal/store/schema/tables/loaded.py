"""What the wiki said. There are no foreign keys: they would double the cost of a bulk load."""

from sqlalchemy import BigInteger, Boolean, CheckConstraint, Index, Integer, LargeBinary, Table, Text, false, true

from wikivandal.store.schema.tables.base import Time, column, key, metadata

wiki = Table(
    "wiki",
    metadata,
    key("only_row", Boolean, "Always true, so that there is at most one row."),
    column("name", Text, "The site name."),
    column("database", Text, "The wiki's own database name, such as enwiki; empty if not known."),
    column("base_url", Text, "Address of the main page; empty if not known."),
    column("language", Text, "Language code of the content; empty if not known."),
    column("is_case_sensitive", Boolean, "Whether a title may start with a small letter.", server_default=false()),
    CheckConstraint("only_row", name="wiki_only_row"),
    comment="The one wiki that this database holds.",
)

site_descriptions = Table(
    "site_descriptions",
    metadata,
    key("name", Text, "The site name."),
    key("database", Text, "The wiki's own database name."),
    key("base_url", Text, "Address of the main page."),
    key("language", Text, "Language code of the content."),
    column("seen_at", Time, "The newest time at which the wiki is known to have said so.", nullable=True),
    comment="Each way in which the wiki has described itself.",
)

namespaces = Table(
    "namespaces",
    metadata,
    key("namespace", Integer, "Namespace number."),
    key("name", Text, "A name that the namespace has or had."),
    comment="Namespace names from every site description seen.",
)

temporary_names = Table(
    "temporary_names",
    metadata,
    key("prefix", Text, "What such a name starts with."),
    key("suffix", Text, "What it ends with."),
    comment="The patterns by which the wiki names temporary accounts, or once did.",
)

editors = Table(
    "editors",
    metadata,
    key("editor_id", BigInteger, "64-bit hash of the name."),
    column("name", Text, "User name or address.", index=True),
    column("kind", Text, "account, ip, temporary or imported."),
    comment="Everyone who appears in the loaded history.",
)

bots = Table(
    "bots",
    metadata,
    key("editor_id", BigInteger, "The bot, which need not have a loaded edit."),
    comment="Accounts that the operator has listed as bots.",
)

pages = Table(
    "pages",
    metadata,
    key("page_id", BigInteger, "The wiki's page id, which survives moves."),
    column("namespace", Integer, "Namespace number."),
    column("title", Text, "Title with its namespace prefix.", index=True),
    column("titled_at", Time, "Time of the newest revision that came with this title."),
    comment="Pages with at least one loaded revision.",
)

revisions = Table(
    "revisions",
    metadata,
    key("rev_id", BigInteger, "The wiki's revision id."),
    column("page_id", BigInteger, "The page."),
    column("parent_id", BigInteger, "The revision that it was made from, if the source says.", nullable=True),
    column("saved_at", Time, "When it was saved.", index=True),
    column("editor_id", BigInteger, "Its author; NULL if hidden.", nullable=True),
    column("text_run_id", BigInteger, "The run that holds its text; NULL if there is none.", nullable=True),
    column("text_offset", Integer, "Byte at which the text starts in the unpacked run.", nullable=True),
    column("size", Integer, "Bytes of text; NULL if hidden or unknown.", nullable=True),
    column("is_minor", Boolean, "Whether the author marked it as minor."),
    column("text_hidden", Boolean, "Whether the wiki or the operator has hidden the text."),
    column("sha1", LargeBinary, "SHA-1 of the text; NULL if hidden or unknown.", nullable=True),
    column("comment", Text, "Edit summary; NULL if hidden.", nullable=True),
    column("is_wikitext", Boolean, "False for Lua, JSON, scripts and style sheets.", server_default=true()),
    Index(None, "page_id", "saved_at", "rev_id"),
    Index(None, "editor_id", "saved_at"),
    comment="Revisions as loaded.",
)

text_runs = Table(
    "text_runs",
    metadata,
    key("text_run_id", BigInteger, "Id of the first revision in the run."),
    column("data", LargeBinary, "One zstd frame of texts laid end to end."),
    comment="Texts of one page, packed together because they repeat each other.",
)

redactions = Table(
    "redactions",
    metadata,
    key("rev_id", BigInteger, "The revision, which need not be loaded yet."),
    column("hides_text", Boolean, "Whether its text must not be kept."),
    column("hides_editor", Boolean, "Whether its author must not be kept."),
    column("hides_comment", Boolean, "Whether its summary must not be kept."),
    column("is_deletion", Boolean, "Whether only its page's deletion hides it.", server_default=false()),
    column("kept_comment", Text, "After a deletion, the summary for the features to read; never shown.", nullable=True),
    comment="Parts of revisions that were hidden after some copy showed them.",
)
