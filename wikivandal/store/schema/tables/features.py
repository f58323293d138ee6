"""What the models read. A row is computed again only when what it rests on has changed."""

from sqlalchemy import ARRAY, REAL, BigInteger, Boolean, Double, Index, Integer, LargeBinary, Table, Text, false, text

from wikivandal.store.schema.tables.base import Time, column, key, metadata

early_accounts = Table(
    "early_accounts",
    metadata,
    key("editor_id", BigInteger, "The account."),
    column("edits", Integer, "Its rows in first_edits."),
    column("first_at", Time, "Time of the first of them."),
    column("last_at", Time, "Time of the last of them."),
    column("digest", BigInteger, "Changes with anything that the account's features read."),
    column("is_marked", Boolean, "Whether its rows in marks are up to date.", server_default=false()),
    comment="Accounts and addresses that have an edit.",
)

first_edits = Table(
    "first_edits",
    metadata,
    key("editor_id", BigInteger, "The account."),
    key("rev_id", BigInteger, "The revision, which may be known only in outline."),
    column("saved_at", Time, "When it was saved."),
    column("title", Text, "The page's title."),
    column("namespace", Integer, "The page's namespace number."),
    column("size_change", Integer, "Bytes added, less bytes removed.", nullable=True),
    column("domains", ARRAY(Text), "The domain of each outside link added; NULL without the text.", nullable=True),
    column("new_domains", Integer, "How many of them no earlier edit had linked to.", nullable=True),
    column("reverted_at", Time, "When someone else first reverted it.", nullable=True),
    column("by_cluebot", Boolean, "Whether ClueBot NG reverted it; NULL for an outline.", nullable=True),
    column("liftwing_score", Double, "Lift Wing's score, if it was asked.", nullable=True),
    column("content_digest", BigInteger, "Changes with what it wrote; NULL if that is not known.", nullable=True),
    column("foreign_words", REAL, "Share of its words that no regular had used by then.", nullable=True),
    column("foreign_link_words", REAL, "The same for the words in its links.", nullable=True),
    column("foreign_domains", REAL, "The same for its domains.", nullable=True),
    column("accepted_links", Integer, "Newcomers whose links regulars had let stand on the page.", nullable=True),
    column("refused_links", Integer, "Those whose links had been removed from it.", nullable=True),
    comment="The first edits of each account.",
)

edit_pairs = Table(
    "edit_pairs",
    metadata,
    key("editor_id", BigInteger, "The account."),
    key("number", Integer, "Place among the account's edits, from 1."),
    column("rev_id", BigInteger, "The later edit of the pair."),
    column("gap", Double, "Seconds since the edit before.", nullable=True),
    column("common_categories", Integer, "For a new page, categories shared with the page before.", nullable=True),
    column("state", Text, "Its state in the transition matrix."),
    column("distance", Text, "For a new page: near, far, unreachable or unknown.", nullable=True),
    column("edit_score", Double, "The starter's score, for an account's first ten edits.", nullable=True),
    comment="Each first edit beside the one before it.",
)

account_features = Table(
    "account_features",
    metadata,
    key("editor_id", BigInteger, "The account."),
    key("family", Text, "The family of features."),
    column("values", ARRAY(REAL), "By position in feature_names; NaN where unknown."),
    comment="The features of each account after its first edits.",
)

feature_names = Table(
    "feature_names",
    metadata,
    key("family", Text, "The family of account features."),
    key("position", Integer, "Place in account_features.values, from 1."),
    column("feature", Text, "Its name."),
    column("description", Text, "What it measures."),
    comment="The account features of this version.",
)

liftwing_scores = Table(
    "liftwing_scores",
    metadata,
    key("rev_id", BigInteger, "The revision."),
    column("score", Double, "Lift Wing's probability; NULL if it cannot score the revision.", nullable=True),
    comment="Answers of Wikimedia's Lift Wing.",
)

edit_records = Table(
    "edit_records",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    column("digest", BigInteger, "Changes with anything that the edit's features read."),
    column("edits", Integer, "Its author's earlier edits; NULL if the author is hidden.", nullable=True),
    column("reverts", Integer, "The reverts among them.", nullable=True),
    column("undone", Integer, "Those that others had reverted by then.", nullable=True),
    column("first_at", BigInteger, "Time of the first of them, in seconds.", nullable=True),
    column("last_at", BigInteger, "Time of the last.", nullable=True),
    column("undone_at", BigInteger, "When the author was last reverted.", nullable=True),
    comment="Every edit that can be scored, with its author's record. The next record is made from the last.",
)

edit_changes = Table(
    "edit_changes",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    column("previous_id", BigInteger, "The revision that it was compared with; 0 for a new page."),
    column("values", LargeBinary, "The text features, as 32-bit floats."),
    column("added", Text, "The first distinct words that it added."),
    column("removed", Text, "The first distinct words that it removed."),
    column("deed", Text, "What it did, quoting the text.", nullable=True),
    comment="What each edit did to the text, so that training and scoring need not read the texts again.",
)

edit_contents = Table(
    "edit_contents",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    column("previous_id", BigInteger, "The revision that it was compared with; 0 for a new page, -1 for none."),
    column("size_change", Integer, "Bytes added, less bytes removed."),
    column("values", ARRAY(REAL), "The content features; NaN where unknown."),
    column("terms", ARRAY(Integer), "Hashes of the words added."),
    column("link_terms", ARRAY(Integer), "Hashes of the words in the links added."),
    column("bands", ARRAY(Integer), "Min-hashes of the terms, to find near-identical texts."),
    column("domains", ARRAY(Text), "The registered domains linked, the most linked first."),
    column("hiding", Text, "The kind of markup that hides what was added.", nullable=True),
    column("contacts", ARRAY(Text), "Each as KIND:VALUE, or as a bare host.", server_default="{}"),
    column("naming_digest", BigInteger, "Of the user name and the title that were read with it.", nullable=True),
    Index(None, "domains", postgresql_using="gin", postgresql_where=text("domains <> '{}'")),
    Index(None, "contacts", postgresql_using="gin", postgresql_where=text("contacts <> '{}'")),
    comment="What each edit wrote, without its words. It outlives the deletion of its page.",
)

regulars = Table(
    "regulars",
    metadata,
    key("editor_id", BigInteger, "The editor."),
    column("since", Time, "Time of the edit that made the editor a regular."),
    comment="Contributors whose work others have let stand.",
)

contributors = Table(
    "contributors",
    metadata,
    key("editor_id", BigInteger, "The editor."),
    column("since", Time, "Time of the edit that made the editor one."),
    comment="Editors who have done enough work to become regulars, once others let it stand.",
)

known_terms = Table(
    "known_terms",
    metadata,
    key("term", BigInteger, "Hash of a word or a domain."),
    column("known_at", Time, "From when a regular had used it.", index=True),
    comment="The regulars' vocabulary.",
)

revert_causes = Table(
    "revert_causes",
    metadata,
    key("rev_id", BigInteger, "The revert."),
    column("cause", Text, "vandalism, spam, explained or other, from its summary by the profile."),
    comment="The cause that each standing revert names.",
)
