"""Features, models, scores and patrollers' decisions."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy import Column
from sqlalchemy.dialects import postgresql

revision = "0004"
down_revision = "0003"

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "early_accounts",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The account."),
        Column("edits", sa.Integer, nullable=False, comment="Its rows in first_edits."),
        Column("first_at", TIME, nullable=False, comment="Time of the first of them."),
        Column("last_at", TIME, nullable=False, comment="Time of the last of them."),
        Column(
            "digest", sa.BigInteger, nullable=False, comment="Changes with anything that the account's features read."
        ),
        sa.PrimaryKeyConstraint("editor_id"),
        schema="store",
        comment="Registered and temporary accounts that have an edit.",
    )
    op.create_table(
        "first_edits",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The account."),
        Column(
            "rev_id",
            sa.BigInteger,
            autoincrement=False,
            nullable=False,
            comment="The revision, which may be known only in outline.",
        ),
        Column("saved_at", TIME, nullable=False, comment="When it was saved."),
        Column("title", sa.Text, nullable=False, comment="The page's title."),
        Column("namespace", sa.Integer, nullable=False, comment="The page's namespace number."),
        Column("size_change", sa.Integer, nullable=True, comment="Bytes added, less bytes removed."),
        Column(
            "domains",
            sa.ARRAY(sa.Text),
            nullable=True,
            comment="The domain of each outside link added; NULL without the text.",
        ),
        Column("new_domains", sa.Integer, nullable=True, comment="How many of them no earlier edit had linked to."),
        Column("reverted_at", TIME, nullable=True, comment="When someone else first reverted it."),
        Column("by_cluebot", sa.Boolean, nullable=True, comment="Whether ClueBot NG reverted it; NULL for an outline."),
        Column("liftwing_score", sa.Double, nullable=True, comment="Lift Wing's score, if it was asked."),
        sa.PrimaryKeyConstraint("editor_id", "rev_id"),
        schema="store",
        comment="The first edits of each account.",
    )
    op.create_table(
        "edit_pairs",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The account."),
        Column(
            "number",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="Place among the account's edits, from 1.",
        ),
        Column("rev_id", sa.BigInteger, nullable=False, comment="The later edit of the pair."),
        Column("gap", sa.Double, nullable=True, comment="Seconds since the edit before."),
        Column(
            "common_categories",
            sa.Integer,
            nullable=True,
            comment="For a new page, categories shared with the page before.",
        ),
        Column("state", sa.Text, nullable=False, comment="Its state in the transition matrix."),
        sa.PrimaryKeyConstraint("editor_id", "number"),
        schema="store",
        comment="Each first edit beside the one before it.",
    )
    op.create_table(
        "account_features",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The account."),
        Column("family", sa.Text, autoincrement=False, nullable=False, comment="The family of features."),
        Column("values", sa.ARRAY(sa.REAL), nullable=False, comment="By position in feature_names; NaN where unknown."),
        sa.PrimaryKeyConstraint("editor_id", "family"),
        schema="store",
        comment="The features of each account after its first edits.",
    )
    op.create_table(
        "feature_names",
        Column("family", sa.Text, autoincrement=False, nullable=False, comment="The family of account features."),
        Column(
            "position",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="Place in account_features.values, from 1.",
        ),
        Column("feature", sa.Text, nullable=False, comment="Its name."),
        Column("description", sa.Text, nullable=False, comment="What it measures."),
        sa.PrimaryKeyConstraint("family", "position"),
        schema="store",
        comment="The account features of this version.",
    )
    op.create_table(
        "liftwing_scores",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The revision."),
        Column(
            "score", sa.Double, nullable=True, comment="Lift Wing's probability; NULL if it cannot score the revision."
        ),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="Answers of Wikimedia's Lift Wing.",
    )
    op.create_table(
        "edit_records",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The edit."),
        Column("digest", sa.BigInteger, nullable=False, comment="Changes with anything that the edit's features read."),
        Column(
            "record",
            sa.ARRAY(sa.Integer),
            nullable=False,
            comment="The editor's and the page's record before it; see edit_records.sql.",
        ),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="Every edit that can be scored.",
    )
    op.create_table(
        "edit_changes",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The edit."),
        Column(
            "previous_id",
            sa.BigInteger,
            nullable=False,
            comment="The revision that it was compared with; 0 for a new page.",
        ),
        Column("values", sa.LargeBinary, nullable=False, comment="The text features, as 32-bit floats."),
        Column("added", sa.Text, nullable=False, comment="The first distinct words that it added."),
        Column("removed", sa.Text, nullable=False, comment="The first distinct words that it removed."),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="What each edit did to the text, so that training and scoring need not read the texts again.",
    )
    op.create_table(
        "revert_causes",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The revert."),
        Column("cause", sa.Text, nullable=False, comment="vandalism, spam or other, from its summary by the profile."),
        sa.PrimaryKeyConstraint("rev_id"),
        schema="store",
        comment="The cause that each revert of an account's first edits names.",
    )
    op.create_table(
        "models",
        Column("model_id", sa.Integer, sa.Identity(), nullable=False, comment="The version; rises with each training."),
        Column("kind", sa.Text, nullable=False, comment="vandal, spam or edit."),
        Column("source", sa.Text, nullable=False, comment="wiki, corpus or file."),
        Column(
            "trained_at",
            TIME,
            server_default=sa.text("clock_timestamp()"),
            nullable=False,
            comment="When it was stored.",
        ),
        Column("promoted_at", TIME, nullable=True, comment="When it last became the current one; NULL if never."),
        Column("outcome", sa.Text, nullable=False, comment="Why it did or did not become the current one."),
        Column("trained_from", TIME, nullable=True, comment="Time of its oldest training example."),
        Column("trained_until", TIME, nullable=True, comment="Time of its newest training example."),
        Column(
            "threshold", sa.Double, nullable=True, comment="The score from which it flags; NULL if none met the goal."
        ),
        Column("report", postgresql.JSONB(), nullable=False, comment="Its held-out figures and features."),
        Column("data", sa.LargeBinary, nullable=False, comment="The model file."),
        sa.PrimaryKeyConstraint("model_id"),
        schema="store",
        comment="Every model that was trained into this database.",
    )
    op.create_table(
        "account_scores",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The account."),
        Column("model_id", sa.Integer, autoincrement=False, nullable=False, comment="The model."),
        Column("digest", sa.BigInteger, nullable=False, comment="The account's digest when it was scored."),
        Column("score", sa.Double, nullable=False, comment="Calibrated probability."),
        Column("reasons", sa.Text, nullable=False, comment="What moved the score most."),
        sa.PrimaryKeyConstraint("editor_id", "model_id"),
        schema="store",
        comment="Scores of the vandal and spam models.",
    )
    op.create_table(
        "edit_scores",
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The edit."),
        Column("model_id", sa.Integer, autoincrement=False, nullable=False, comment="The model."),
        Column("digest", sa.BigInteger, nullable=False, comment="The edit's digest when it was scored."),
        Column("score", sa.Double, nullable=False, comment="Calibrated probability."),
        Column("reasons", sa.Text, nullable=False, comment="What moved the score most."),
        sa.PrimaryKeyConstraint("rev_id", "model_id"),
        schema="store",
        comment="Scores of the edit model.",
    )
    op.create_table(
        "first_flags",
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor."),
        Column("verdict", sa.Text, nullable=False, comment="vandal or spammer."),
        Column("flagged_at", TIME, nullable=False, comment="When the flag was first published."),
        Column("history_until", TIME, nullable=False, comment="Time of the newest revision that was loaded then."),
        sa.PrimaryKeyConstraint("editor_id"),
        schema="store",
        comment="The first time that each editor was flagged.",
    )
    op.create_table(
        "decisions",
        Column("decision_id", sa.BigInteger, sa.Identity(), nullable=False, comment="Rises with each decision."),
        Column("editor_id", sa.BigInteger, nullable=True, comment="The editor decided on; NULL for an edit."),
        Column("rev_id", sa.BigInteger, nullable=True, comment="The edit decided on; NULL for an editor."),
        Column("label", sa.Text, nullable=False, comment="vandal, spammer or benign."),
        Column("decided_by", sa.Text, nullable=False, comment="The patroller's Airflow user name."),
        Column("decided_at", TIME, server_default=sa.text("clock_timestamp()"), nullable=False, comment="When."),
        Column("undone_by", sa.Text, nullable=True, comment="Who undid or replaced it."),
        Column("undone_at", TIME, nullable=True, comment="When; NULL while it holds."),
        sa.CheckConstraint("label IN ('vandal', 'spammer', 'benign')", name="decisions_label"),
        sa.CheckConstraint("(editor_id IS NULL) <> (rev_id IS NULL)", name="decisions_one_subject"),
        sa.PrimaryKeyConstraint("decision_id"),
        schema="store",
        comment="Patrollers' decisions. An undone one is kept.",
    )
    op.create_index(
        "decisions_editor_id_idx",
        "decisions",
        ["editor_id"],
        unique=True,
        schema="store",
        postgresql_where=sa.text("undone_at IS NULL"),
    )
    op.create_index(
        "decisions_rev_id_idx",
        "decisions",
        ["rev_id"],
        unique=True,
        schema="store",
        postgresql_where=sa.text("undone_at IS NULL"),
    )
    op.create_table(
        "samples",
        Column("sample_id", sa.Integer, autoincrement=False, nullable=False, comment="Rises with each draw."),
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor drawn."),
        Column("network_class", sa.Text, nullable=False, comment="The class that the editor was drawn from."),
        Column("decile", sa.Integer, nullable=False, comment="The tenth of that class by reputation, from 1."),
        Column("verdict", sa.Text, nullable=False, comment="The verdict when drawn, before any decision."),
        Column("drawn_at", TIME, nullable=False, comment="When."),
        sa.PrimaryKeyConstraint("sample_id", "editor_id"),
        schema="store",
        comment="Editors drawn at random, for patrollers to check.",
    )
