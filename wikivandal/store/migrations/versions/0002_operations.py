"""Accounts, blocks and the record of runs."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy import Column
from sqlalchemy.dialects import postgresql

revision = "0002"
down_revision = "0001"

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "accounts",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The account."),
        Column("registered_at", TIME, nullable=True, comment="When it was made; NULL for the oldest accounts."),
        Column(
            "groups",
            sa.ARRAY(sa.Text),
            nullable=False,
            comment="Its user groups when last asked, such as sysop or bot.",
        ),
        sa.PrimaryKeyConstraint("editor_id"),
        schema="store",
        comment="Accounts that the API has described.",
    )
    op.create_table(
        "contributions",
        Column(
            "rev_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="The revision, which need not be loaded.",
        ),
        Column("editor_id", sa.BigInteger, nullable=False, comment="Its author."),
        Column("page_id", sa.BigInteger, nullable=False, comment="The page."),
        Column("saved_at", TIME, nullable=False, comment="When it was saved."),
        Column("namespace", sa.Integer, nullable=False, comment="The page's namespace number."),
        Column("size_change", sa.Integer, nullable=True, comment="Bytes added, less bytes removed."),
        Column("title", sa.Text, nullable=False, comment="The page's title."),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="Outlines of the first edits of new accounts, on any page.",
    )
    op.create_index("contributions_editor_id_idx", "contributions", ["editor_id"], schema="store")
    op.create_table(
        "blocks",
        Column(
            "target_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="Hash of the target's name, as for editors.",
        ),
        Column("logged_at", TIME, autoincrement=False, nullable=False, comment="When it happened."),
        Column("action", sa.Text, autoincrement=False, nullable=False, comment="block, reblock or unblock."),
        Column("target", sa.Text, nullable=False, comment="The account, address or range."),
        Column("reason", sa.Text, nullable=False, comment="The administrator's reason, as wikitext."),
        Column("is_indefinite", sa.Boolean, nullable=False, comment="Whether it was without an end."),
        Column("is_partial", sa.Boolean, nullable=False, comment="Whether it covers only some pages."),
        Column("cause", sa.Text, nullable=True, comment="vandalism, spam or other, by the profile; NULL until sorted."),
        sa.PrimaryKeyConstraint("target_id", "logged_at", "action"),
        schema="store",
        comment="The block log.",
    )
    op.create_index("blocks_cause_idx", "blocks", ["cause"], schema="store")
    op.create_table(
        "forgotten_editors",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="Hash of the name."),
        sa.PrimaryKeyConstraint("editor_id"),
        schema="store",
        comment="Names that the operator has removed, and that no later load may bring back.",
    )
    op.create_table(
        "installation",
        Column(
            "fingerprint",
            sa.Text,
            autoincrement=False,
            nullable=False,
            comment="Digest of the migrations and views last applied.",
        ),
        sa.PrimaryKeyConstraint("fingerprint"),
        schema="store",
        comment="Lets a command see with one query that the database is up to date.",
    )
    op.create_table(
        "applied_profile",
        Column("part", sa.Text, autoincrement=False, nullable=False, comment="A section of the profile."),
        Column("digest", sa.Text, nullable=False, comment="Digest of the section that the stored rows were made with."),
        sa.PrimaryKeyConstraint("part"),
        schema="store",
        comment="Lets a change of profile reach what is already loaded.",
    )
    op.create_table(
        "request_pace",
        Column(
            "only_row",
            sa.Boolean,
            autoincrement=False,
            nullable=False,
            comment="Always true, so that there is at most one row.",
        ),
        Column("next_at", TIME, nullable=False, comment="No worker of any run may send a request before this."),
        sa.PrimaryKeyConstraint("only_row"),
        schema="store",
        comment="The rate limiter and back-off that all crawls share.",
    )
    op.create_table(
        "runs",
        Column("run_id", sa.BigInteger, sa.Identity(), nullable=False, comment="Rises with each start."),
        Column("step", sa.Text, nullable=False, comment="What ran."),
        Column("since", TIME, nullable=True, comment="Start of its window, if it had one."),
        Column("until", TIME, nullable=True, comment="End of its window, which is excluded."),
        Column(
            "started_at", TIME, server_default=sa.text("clock_timestamp()"), nullable=False, comment="When it started."
        ),
        Column("finished_at", TIME, nullable=True, comment="When it ended; NULL while it runs, or if it was killed."),
        Column("counts", postgresql.JSONB(), nullable=True, comment="What it did, in numbers."),
        Column("error", sa.Text, nullable=True, comment="Why it failed."),
        Column(
            "failures", sa.ARRAY(sa.Text), nullable=True, comment="Each file, page or revision that it could not load."
        ),
        sa.PrimaryKeyConstraint("run_id"),
        schema="store",
        comment="Every run of a step.",
    )
