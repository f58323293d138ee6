"""What replaying each page's history gives."""

from sqlalchemy import ARRAY, BigInteger, Boolean, Index, Integer, LargeBinary, SmallInteger, Table, Text

from wikivandal.store.schema.tables.base import Time, column, key, metadata

pending_pages = Table(
    "pending_pages",
    metadata,
    key("page_id", BigInteger, "The page."),
    column("earliest_change", Time, "Time of the oldest revision that is new or changed."),
    column("work", BigInteger, "Estimated effort, in bytes of text.", index=True),
    comment="Pages whose derived rows lag behind their revisions.",
)

history_changes = Table(
    "history_changes",
    metadata,
    column("reader", Text, "The step that has yet to take this into account."),
    column("page_ids", ARRAY(BigInteger), "Pages that changed.", nullable=True),
    column("editor_ids", ARRAY(BigInteger), "Or editors whose record changed.", nullable=True),
    column("times", ARRAY(Time), "From when in the history each did; NULL for all of it.", nullable=True),
    comment="What has changed since each step last ran.",
)

checkpoints = Table(
    "checkpoints",
    metadata,
    key("page_id", BigInteger, "The page."),
    column("saved_at", Time, "Time of the last revision that the state includes."),
    column("state", LargeBinary, "Word owners and recent revisions, packed."),
    comment="Where the walk through a page stopped. Short histories are replayed instead.",
)

edits = Table(
    "edits",
    metadata,
    key("rev_id", BigInteger, "The revision."),
    column("page_id", BigInteger, "The page."),
    column("editor_id", BigInteger, "The author; NULL if hidden.", nullable=True),
    column("previous_id", BigInteger, "The loaded revision just before it on the page.", nullable=True),
    column("restored_id", BigInteger, "For a revert, the revision whose text it returns to.", nullable=True),
    column("position", Integer, "Place among the page's loaded revisions, by time and then id, from 1."),
    column("is_attributable", Boolean, "Whether the difference from previous_id is the author's own work."),
    column("is_unchanged", Boolean, "Whether the text equals the previous one, as after a move."),
    column("own_edits", Integer, "The author's earlier edits to the page; NULL if hidden.", nullable=True),
    column(
        "revert_marks", Integer, "A bit for each of the 20 edits before it, set for a revert; the newest is lowest."
    ),
    Index(None, "page_id", "position"),
    comment="Each revision's place in its page's history.",
)

reverts = Table(
    "reverts",
    metadata,
    key("undone_id", BigInteger, "The revision that was undone."),
    key("rev_id", BigInteger, "The revert."),
    column("saved_at", Time, "Time of the revert."),
    column("author_id", BigInteger, "Whose edit was undone; NULL unless someone else did it.", nullable=True),
    Index(None, "rev_id"),
    Index(None, "author_id", "saved_at"),
    comment="One row for each revision that an identity revert undid.",
)

interactions = Table(
    "interactions",
    metadata,
    key("rev_id", BigInteger, "The revision in which the source acted."),
    column("source_id", BigInteger, "The editor who acted.", index=True),
    key("target_id", BigInteger, "The editor whose work it touched."),
    column("words_inserted", Integer, "Words put next to the target's words."),
    column("words_deleted", Integer, "The target's words that were removed."),
    column("words_replaced", Integer, "The target's words that gave way to other words."),
    column("restores", SmallInteger, "1 if the source returned the page to the target's revision."),
    column("reverts", SmallInteger, "The target's revisions that the source undid."),
    Index(None, "target_id"),
    comment="What one revision did to the work of one other editor.",
)

edit_links = Table(
    "edit_links",
    metadata,
    key("rev_id", BigInteger, "The revision."),
    column("pages", ARRAY(Text), "Titles that it newly links to."),
    column("categories", ARRAY(Text), "Categories that it adds, without their prefix."),
    column("domains", ARRAY(Text), "The domain of each outside address that it adds."),
    comment="Links by the edit that added them, so that a page's links can be known as of any time.",
)

ballots = Table(
    "ballots",
    metadata,
    column("page_id", BigInteger, "The page that shows it.", index=True),
    column("rev_id", BigInteger, "For a barnstar, the revision that added it.", nullable=True),
    column("kind", Text, "election or barnstar."),
    column("source_id", BigInteger, "The voter or giver.", index=True),
    column("target_id", BigInteger, "The candidate or receiver.", index=True),
    column("sign", SmallInteger, "+1 for, -1 against, 0 neutral."),
    comment="Adminship votes and barnstars.",
)
