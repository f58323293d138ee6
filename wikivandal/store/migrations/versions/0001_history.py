"""Revisions, texts and what replaying them gives."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy import Column

revision = "0001"
down_revision = None

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "wiki",
        Column(
            "only_row",
            sa.Boolean,
            autoincrement=False,
            nullable=False,
            comment="Always true, so that there is at most one row.",
        ),
        Column("name", sa.Text, nullable=False, comment="The site name."),
        Column(
            "database",
            sa.Text,
            nullable=False,
            comment="The wiki's own database name, such as enwiki; empty if not known.",
        ),
        Column("base_url", sa.Text, nullable=False, comment="Address of the main page; empty if not known."),
        Column("language", sa.Text, nullable=False, comment="Language code of the content; empty if not known."),
        sa.CheckConstraint("only_row", name="wiki_only_row"),
        sa.PrimaryKeyConstraint("only_row"),
        schema="store",
        comment="The one wiki that this database holds.",
    )
    op.create_table(
        "namespaces",
        Column("namespace", sa.Integer, autoincrement=False, nullable=False, comment="Namespace number."),
        Column("name", sa.Text, autoincrement=False, nullable=False, comment="A name that the namespace has or had."),
        sa.PrimaryKeyConstraint("namespace", "name"),
        schema="store",
        comment="Namespace names from every site description seen.",
    )
    op.create_table(
        "editors",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="64-bit hash of the name."),
        Column("name", sa.Text, nullable=False, comment="User name or address."),
        Column("kind", sa.Text, nullable=False, comment="account, ip, temporary or imported."),
        sa.PrimaryKeyConstraint("editor_id"),
        schema="store",
        comment="Everyone who appears in the loaded history.",
    )
    op.create_index("editors_name_idx", "editors", ["name"], schema="store")
    op.create_table(
        "bots",
        Column(
            "editor_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="The bot, which need not have a loaded edit.",
        ),
        sa.PrimaryKeyConstraint("editor_id"),
        schema="store",
        comment="Accounts that the operator has listed as bots.",
    )
    op.create_table(
        "pages",
        Column(
            "page_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="The wiki's page id, which survives moves.",
        ),
        Column("namespace", sa.Integer, nullable=False, comment="Namespace number."),
        Column("title", sa.Text, nullable=False, comment="Title with its namespace prefix."),
        Column("titled_at", TIME, nullable=False, comment="Time of the newest revision that came with this title."),
        sa.PrimaryKeyConstraint("page_id"),
        schema="store",
        comment="Pages with at least one loaded revision.",
    )
    op.create_index("pages_title_idx", "pages", ["title"], schema="store")
    op.create_table(
        "revisions",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The wiki's revision id."),
        Column("page_id", sa.BigInteger, nullable=False, comment="The page."),
        Column(
            "parent_id", sa.BigInteger, nullable=True, comment="The revision that it was made from, if the source says."
        ),
        Column("saved_at", TIME, nullable=False, comment="When it was saved."),
        Column("editor_id", sa.BigInteger, nullable=True, comment="Its author; NULL if hidden."),
        Column(
            "text_run_id", sa.BigInteger, nullable=True, comment="The run that holds its text; NULL if there is none."
        ),
        Column("text_offset", sa.Integer, nullable=True, comment="Byte at which the text starts in the unpacked run."),
        Column("size", sa.Integer, nullable=True, comment="Bytes of text; NULL if hidden or unknown."),
        Column("is_minor", sa.Boolean, nullable=False, comment="Whether the author marked it as minor."),
        Column(
            "text_hidden", sa.Boolean, nullable=False, comment="Whether the wiki or the operator has hidden the text."
        ),
        Column("sha1", sa.LargeBinary, nullable=True, comment="SHA-1 of the text; NULL if hidden or unknown."),
        Column("comment", sa.Text, nullable=True, comment="Edit summary; NULL if hidden."),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="Revisions as loaded.",
    )
    op.create_index("revisions_editor_id_saved_at_idx", "revisions", ["editor_id", "saved_at"], schema="store")
    op.create_index(
        "revisions_page_id_saved_at_rev_id_idx", "revisions", ["page_id", "saved_at", "rev_id"], schema="store"
    )
    op.create_index("revisions_saved_at_idx", "revisions", ["saved_at"], schema="store")
    op.create_table(
        "text_runs",
        Column(
            "text_run_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="Id of the first revision in the run.",
        ),
        Column("data", sa.LargeBinary, nullable=False, comment="One zstd frame of texts laid end to end."),
        sa.PrimaryKeyConstraint("text_run_id"),
        schema="store",
        comment="Texts of one page, packed together because they repeat each other.",
    )
    op.create_table(
        "redactions",
        Column(
            "rev_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="The revision, which need not be loaded yet.",
        ),
        Column("hides_text", sa.Boolean, nullable=False, comment="Whether its text must not be kept."),
        Column("hides_editor", sa.Boolean, nullable=False, comment="Whether its author must not be kept."),
        Column("hides_comment", sa.Boolean, nullable=False, comment="Whether its summary must not be kept."),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="Parts of revisions that were hidden after some copy showed them.",
    )
    op.create_table(
        "pending_pages",
        Column("page_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The page."),
        Column("earliest_change", TIME, nullable=False, comment="Time of the oldest revision that is new or changed."),
        Column("work", sa.BigInteger, nullable=False, comment="Estimated effort, in bytes of text."),
        sa.PrimaryKeyConstraint("page_id"),
        schema="store",
        comment="Pages whose derived rows lag behind their revisions.",
    )
    op.create_index("pending_pages_work_idx", "pending_pages", ["work"], schema="store")
    op.create_table(
        "checkpoints",
        Column("page_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The page."),
        Column("saved_at", TIME, nullable=False, comment="Time of the last revision that the state includes."),
        Column("state", sa.LargeBinary, nullable=False, comment="Word owners and recent revisions, packed."),
        sa.PrimaryKeyConstraint("page_id"),
        schema="store",
        comment="Where the walk through a page stopped. Short histories are replayed instead.",
    )
    op.create_table(
        "edits",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The revision."),
        Column("page_id", sa.BigInteger, nullable=False, comment="The page."),
        Column("editor_id", sa.BigInteger, nullable=True, comment="The author; NULL if hidden."),
        Column("previous_id", sa.BigInteger, nullable=True, comment="The loaded revision just before it on the page."),
        Column(
            "restored_id", sa.BigInteger, nullable=True, comment="For a revert, the revision whose text it returns to."
        ),
        Column(
            "position",
            sa.Integer,
            nullable=False,
            comment="Place among the page's loaded revisions, by time and then id, from 1.",
        ),
        Column(
            "is_attributable",
            sa.Boolean,
            nullable=False,
            comment="Whether the difference from previous_id is the author's own work.",
        ),
        Column(
            "is_unchanged",
            sa.Boolean,
            nullable=False,
            comment="Whether the text equals the previous one, as after a move.",
        ),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="Each revision's place in its page's history.",
    )
    op.create_index("edits_page_id_position_idx", "edits", ["page_id", "position"], schema="store")
    op.create_table(
        "reverts",
        Column(
            "undone_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The revision that was undone."
        ),
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The revert."),
        sa.PrimaryKeyConstraint("undone_id", "rev_id"),
        schema="store",
        comment="One row for each revision that an identity revert undid.",
    )
    op.create_table(
        "interactions",
        Column(
            "rev_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="The revision in which the source acted.",
        ),
        Column("source_id", sa.BigInteger, nullable=False, comment="The editor who acted."),
        Column(
            "target_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor whose work it touched."
        ),
        Column("words_inserted", sa.Integer, nullable=False, comment="Words put next to the target's words."),
        Column("words_deleted", sa.Integer, nullable=False, comment="The target's words that were removed."),
        Column(
            "words_replaced", sa.Integer, nullable=False, comment="The target's words that gave way to other words."
        ),
        Column(
            "restores",
            sa.SmallInteger,
            nullable=False,
            comment="1 if the source returned the page to the target's revision.",
        ),
        Column("reverts", sa.SmallInteger, nullable=False, comment="The target's revisions that the source undid."),
        sa.PrimaryKeyConstraint("rev_id", "target_id"),
        schema="store",
        comment="What one revision did to the work of one other editor.",
    )
    op.create_index("interactions_source_id_idx", "interactions", ["source_id"], schema="store")
    op.create_index("interactions_target_id_idx", "interactions", ["target_id"], schema="store")
    op.create_table(
        "edit_links",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The revision."),
        Column("pages", sa.ARRAY(sa.Text), nullable=False, comment="Titles that it newly links to."),
        Column(
            "categories", sa.ARRAY(sa.Text), nullable=False, comment="Categories that it adds, without their prefix."
        ),
        Column(
            "domains", sa.ARRAY(sa.Text), nullable=False, comment="The domain of each outside address that it adds."
        ),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="Links by the edit that added them, so that a page's links can be known as of any time.",
    )
    op.create_table(
        "ballots",
        Column("page_id", sa.BigInteger, nullable=False, comment="The page that shows it."),
        Column("rev_id", sa.BigInteger, nullable=True, comment="For a barnstar, the revision that added it."),
        Column("kind", sa.Text, nullable=False, comment="election or barnstar."),
        Column("source_id", sa.BigInteger, nullable=False, comment="The voter or giver."),
        Column("target_id", sa.BigInteger, nullable=False, comment="The candidate or receiver."),
        Column("sign", sa.SmallInteger, nullable=False, comment="+1 for, -1 against, 0 neutral."),
        schema="store",
        comment="Adminship votes and barnstars.",
    )
    op.create_index("ballots_page_id_idx", "ballots", ["page_id"], schema="store")
    op.create_index("ballots_source_id_idx", "ballots", ["source_id"], schema="store")
    op.create_index("ballots_target_id_idx", "ballots", ["target_id"], schema="store")
