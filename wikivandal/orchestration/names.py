"""Names that the DAGs, the launcher and the manual share."""

WIKI_POOL = "wikivandal_wiki"
WIKI_CONNECTION = "wikivandal_wiki"
DATABASE_CONNECTION = "wikivandal_database"
