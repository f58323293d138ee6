"""Kept state for editors and pages. The next classification works out what is dropped or left empty here."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy import BigInteger, Boolean, Column, Double, Integer, LargeBinary, SmallInteger, Text
from sqlalchemy.dialects.postgresql import JSONB

revision = "0011"
down_revision = "0010a"

_Time = sa.DateTime(timezone=True)

_FILL_PAGE_RECORDS = """
UPDATE store.edits AS held SET own_edits = walked.own_edits, revert_marks = walked.revert_marks
FROM (
    SELECT
        rev_id,
        CASE WHEN editor_id IS NOT NULL
            THEN row_number() OVER (PARTITION BY page_id, editor_id ORDER BY position) - 1
        END AS own_edits,
        lpad(coalesce(string_agg((restored_id IS NOT NULL)::integer::text, '') OVER (
            PARTITION BY page_id ORDER BY position ROWS BETWEEN 20 PRECEDING AND 1 PRECEDING
        ), ''), 20, '0')::bit(20)::integer AS revert_marks
    FROM store.edits
) AS walked
WHERE held.rev_id = walked.rev_id
"""
_FILL_REVERTS = """
UPDATE store.reverts AS held
SET saved_at = revert.saved_at, author_id = CASE WHEN undone.editor_id <> revert.editor_id THEN undone.editor_id END
FROM store.revisions AS revert, store.revisions AS undone
WHERE held.rev_id = revert.rev_id AND held.undone_id = undone.rev_id
"""
_NOTE_EVERYTHING = """
INSERT INTO store.history_changes (reader, page_ids)
SELECT reader, array_agg(page_id)
FROM store.pages, unnest(ARRAY['fates', 'regulars', 'edit_records']) AS reader
GROUP BY reader, page_id / 100000
"""


def _key(name: str, kind: Any, comment: str) -> Column[Any]:
    return Column(name, kind, primary_key=True, autoincrement=False, comment=comment)


def _add(table: str, name: str, kind: Any, comment: str, **options: Any) -> None:
    op.add_column(table, Column(name, kind, comment=comment, **options), schema="store")


def _index(table: str, *columns: str, **options: Any) -> None:
    op.create_index(f"{table}_{'_'.join(columns)}_idx", table, list(columns), schema="store", **options)


def upgrade() -> None:
    op.execute("DROP VIEW IF EXISTS store.measured_accounts")
    _extend_history()
    _replace_records()
    _create_states()
    _add("classifications", "norms", JSONB, "What was usual on the wiki; NULL until the verdicts are made.")
    _add("editor_verdicts", "digest", BigInteger, "Of all that the verdict rests on; NULL if a follower gave it.")
    marked = {"nullable": False, "server_default": sa.false()}
    _add("early_accounts", "is_marked", Boolean, "Whether its rows in marks are up to date.", **marked)
    _add("edit_pairs", "distance", Text, "For a new page: near, far, unreachable or unknown.")
    _add("edit_pairs", "edit_score", Double, "The starter's score, for an account's first ten edits.")
    _index("edit_contents", "domains", postgresql_using="gin", postgresql_where=sa.text("domains <> '{}'"))
    op.execute(_NOTE_EVERYTHING)


def _extend_history() -> None:
    _add("edits", "own_edits", Integer, "The author's earlier edits to the page; NULL if hidden.")
    marks = "A bit for each of the 20 edits before it, set for a revert; the newest is lowest."
    _add("edits", "revert_marks", Integer, marks)
    op.execute(_FILL_PAGE_RECORDS)
    op.alter_column("edits", "revert_marks", nullable=False, schema="store")
    _add("reverts", "saved_at", _Time, "Time of the revert.")
    _add("reverts", "author_id", BigInteger, "Whose edit was undone; NULL unless someone else did it.")
    op.execute(_FILL_REVERTS)
    op.alter_column("reverts", "saved_at", nullable=False, schema="store")
    _index("reverts", "author_id", "saved_at")


def _replace_records() -> None:
    op.drop_table("edit_records", schema="store")
    op.create_table(
        "edit_records",
        _key("rev_id", BigInteger, "The edit."),
        Column("digest", BigInteger, nullable=False, comment="Changes with anything that the edit's features read."),
        Column("edits", Integer, comment="Its author's earlier edits; NULL if the author is hidden."),
        Column("reverts", Integer, comment="The reverts among them."),
        Column("undone", Integer, comment="Those that others had reverted by then."),
        Column("first_at", BigInteger, comment="Time of the first of them, in seconds."),
        Column("last_at", BigInteger, comment="Time of the last."),
        Column("undone_at", BigInteger, comment="When the author was last reverted."),
        schema="store",
        comment="Every edit that can be scored, with its author's record. The next record is made from the last.",
    )


def _create_states() -> None:
    def known(name: str, kind: Any, comment: str) -> Column[Any]:
        return Column(name, kind, nullable=False, comment=comment)

    op.create_table(
        "editor_states",
        _key("editor_id", BigInteger, "The editor."),
        known("conduct", LargeBinary, "What the edits held and what became of them, packed."),
        known("first_at", _Time, "Time of the first edit."),
        known("last_at", _Time, "Time of the last."),
        known("news_digest", BigInteger, "Of the reverts, deletions, blocks and decisions that it takes in."),
        known("is_settled", Boolean, "Whether the first edit was old enough to be labelled good."),
        Column("label", Text, comment="vandal, spammer or benign."),
        Column("rule", Text, comment="What gave the label."),
        Column("blocked_at", _Time, comment="The block for the offence."),
        known("level", SmallInteger, "The mean edit score, in the steps of the wiki's norms."),
        known("was_accepted", Boolean, "Whether a regular let an edit stand, and none was rejected."),
        Column("turned_away_score", Double, comment="The mean edit score, if half of the edits were rejected."),
        schema="store",
        comment="Each editor's edits, summed up.",
    )
    op.create_table(
        "witnesses",
        _key("editor_id", BigInteger, "The regular."),
        known("since", _Time, "From when."),
        known("reads", Boolean, "False for a bot, which edits a page without reading it."),
        schema="store",
        comment="The regulars, less those whom the wiki has turned against.",
    )
    op.create_table(
        "domain_debuts",
        _key("domain", Text, "The host."),
        known("saved_at", _Time, "When it was first linked to."),
        known("rev_id", BigInteger, "By which revision."),
        schema="store",
        comment="The first link to each host.",
    )
    _index("domain_debuts", "saved_at")
    op.create_table(
        "marks",
        _key("mark", BigInteger, "Hash of a domain, or a band of a text."),
        _key("editor_id", BigInteger, "Who used it."),
        known("rev_id", BigInteger, "The first edit that did."),
        schema="store",
        comment="What may tie a newcomer's first edits to those of others.",
    )
    _index("marks", "editor_id")
