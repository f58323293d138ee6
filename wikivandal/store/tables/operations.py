"""The platform's record of itself."""

from sqlalchemy import Table, Text

from wikivandal.store.tables.base import key, metadata

installation = Table(
    "installation",
    metadata,
    key("fingerprint", Text, "Digest of the migrations and views last applied."),
    comment="Lets a command see with one query that the database is up to date.",
)
