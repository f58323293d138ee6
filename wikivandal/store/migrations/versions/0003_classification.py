"""Classifications and their results."""

import sqlalchemy as sa
from alembic import op
from sqlalchemy import Column
from sqlalchemy.dialects import postgresql

revision = "0003"
down_revision = "0002"

TIME = sa.DateTime(timezone=True)


def upgrade() -> None:
    op.create_table(
        "classifications",
        Column("classification_id", sa.Integer, sa.Identity(), nullable=False, comment="Rises with each start."),
        Column("settings", postgresql.JSONB(), nullable=False, comment="The method's settings, fixed at the start."),
        Column("started_at", TIME, server_default=sa.text("now()"), nullable=False, comment="When it started."),
        Column("published_at", TIME, nullable=True, comment="When analysts first saw it; NULL for a draft."),
        sa.PrimaryKeyConstraint("classification_id"),
        schema="store",
        comment="The current classification, and drafts that may replace it.",
    )
    op.create_table(
        "undone_edits",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column("rev_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The edit."),
        Column("revert_id", sa.BigInteger, nullable=True, comment="The first revert of it that stands, if any."),
        Column(
            "is_rejected", sa.Boolean, nullable=False, comment="Whether that revert counts against the edit's author."
        ),
        sa.PrimaryKeyConstraint("classification_id", "rev_id"),
        schema="store",
        comment="Edits that do not stand: reverted, or moves that were moved back.",
    )
    op.create_table(
        "signed_edges",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column("sign", sa.SmallInteger, nullable=False, comment="+1 or -1: the sign of the ballots' sum."),
        Column("target_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor who is judged."),
        Column("source_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor who judges."),
        Column("ballots_for", sa.Integer, nullable=False, comment="Positive ballots."),
        Column("ballots_against", sa.Integer, nullable=False, comment="Negative ballots."),
        sa.PrimaryKeyConstraint("classification_id", "target_id", "source_id"),
        schema="store",
        comment="The signed network.",
    )
    op.create_index("signed_edges_source_id_idx", "signed_edges", ["source_id"], schema="store")
    op.create_table(
        "peeling_iterations",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column("iteration", sa.Integer, autoincrement=False, nullable=False, comment="0 is the whole graph."),
        Column("nodes", sa.BigInteger, nullable=False, comment="Editors in the subgraph."),
        Column("edges", sa.BigInteger, nullable=False, comment="Edges among them."),
        Column(
            "mean_reputation", sa.Double, nullable=False, comment="Mean sum of the signs that they get from each other."
        ),
        Column("is_reliable_set", sa.Boolean, nullable=False, comment="Whether this subgraph was kept."),
        sa.PrimaryKeyConstraint("classification_id", "iteration"),
        schema="store",
        comment="The subgraphs that peeling passed through.",
    )
    op.create_table(
        "reputations",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column(
            "reputation",
            sa.Integer,
            nullable=False,
            comment="Sum of the signs that the editor gets in the whole graph.",
        ),
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor."),
        Column("is_reliable", sa.Boolean, nullable=False, comment="Whether the editor is in the reliable set."),
        sa.PrimaryKeyConstraint("classification_id", "editor_id"),
        schema="store",
        comment="What peeling found for each editor who has an edge.",
    )
    op.create_table(
        "network_votes",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column("round", sa.Integer, nullable=False, comment="The voting round that reached the editor; 0 if none did."),
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor."),
        Column("votes_for", sa.Integer, nullable=False, comment="Judges with a positive edge to the editor."),
        Column("votes_against", sa.Integer, nullable=False, comment="Judges with a negative edge to the editor."),
        Column("network_class", sa.Text, nullable=False, comment="reliable, legitimate, vandal or unclassified."),
        sa.PrimaryKeyConstraint("classification_id", "editor_id"),
        schema="store",
        comment="What voting found for each editor who has an edge.",
    )
    op.create_table(
        "account_labels",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The account."),
        Column(
            "blocked_at",
            TIME,
            nullable=True,
            comment="Its block for the offence, after which its edits are no examples.",
        ),
        Column("label", sa.Text, nullable=False, comment="vandal, spammer or benign."),
        Column("rule", sa.Text, nullable=False, comment="What gave the label."),
        sa.PrimaryKeyConstraint("classification_id", "editor_id"),
        schema="store",
        comment="Accounts whose nature the wiki has shown.",
    )
    op.create_table(
        "classification_models",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column("kind", sa.Text, autoincrement=False, nullable=False, comment="vandal, spam or edit."),
        Column("model_id", sa.Integer, nullable=False, comment="The model."),
        sa.PrimaryKeyConstraint("classification_id", "kind"),
        schema="store",
        comment="The models whose scores a classification uses.",
    )
    op.create_table(
        "editor_verdicts",
        Column(
            "classification_id",
            sa.Integer,
            autoincrement=False,
            nullable=False,
            comment="The classification that the row belongs to.",
        ),
        Column("editor_id", sa.BigInteger, autoincrement=False, nullable=False, comment="The editor."),
        Column("vandal_score", sa.Double, nullable=True, comment="Probability that the account is a vandal."),
        Column("spam_score", sa.Double, nullable=True, comment="Probability that the account is a spammer."),
        Column("top_edit_score", sa.Double, nullable=True, comment="The highest score among the editor's edits."),
        Column(
            "evidence",
            sa.Double,
            nullable=False,
            comment="The signals' points against the editor, less those in favour.",
        ),
        Column("last_edit_at", TIME, nullable=True, comment="Time of the editor's newest edit."),
        Column("edits", sa.Integer, nullable=False, comment="The editor's loaded edits."),
        Column("rejected_edits", sa.Integer, nullable=False, comment="Those that others reverted for good."),
        Column("flagged_edits", sa.Integer, nullable=True, comment="Those at or above the edit model's threshold."),
        Column(
            "signals_disagree",
            sa.Boolean,
            nullable=False,
            comment="Whether one signal speaks against the editor and another in favour.",
        ),
        Column(
            "verdict",
            sa.Text,
            nullable=False,
            comment="vandal, spammer, benign or unknown, before any patroller's decision.",
        ),
        Column("reasons", sa.Text, nullable=False, comment="Why, in plain words."),
        sa.PrimaryKeyConstraint("classification_id", "editor_id"),
        schema="store",
        comment="One verdict for each editor.",
    )
