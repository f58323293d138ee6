"""Models, and their scores. Scores outlive a classification, so that a night adds only what is new."""

from sqlalchemy import BigInteger, Boolean, Column, Double, Identity, Integer, LargeBinary, Table, Text, false, text
from sqlalchemy.dialects.postgresql import JSONB

from wikivandal.store.schema.tables.base import Time, column, key, metadata

models = Table(
    "models",
    metadata,
    Column("model_id", Integer, Identity(), primary_key=True, comment="The version; rises with each training."),
    column("kind", Text, "vandal, spam or edit."),
    column("source", Text, "starter, wiki, corpus or file."),
    column("trained_at", Time, "When it was stored.", server_default=text("clock_timestamp()")),
    column("promoted_at", Time, "When it last became the current one; NULL if never.", nullable=True),
    column("outcome", Text, "Why it did or did not become the current one."),
    column("trained_from", Time, "Time of its oldest training example.", nullable=True),
    column("trained_until", Time, "Time of its newest training example.", nullable=True),
    column("threshold", Double, "The score from which it flags; NULL if none met the goal.", nullable=True),
    column("report", JSONB, "Its held-out figures and features."),
    column("data", LargeBinary, "The model file."),
    column("is_chosen", Boolean, "Whether the operator put it in use.", server_default=false()),
    comment="Every model that was trained into this database.",
)

account_scores = Table(
    "account_scores",
    metadata,
    key("editor_id", BigInteger, "The account."),
    key("model_id", Integer, "The model."),
    column("digest", BigInteger, "The account's digest when it was scored."),
    column("score", Double, "Calibrated probability."),
    column("reasons", Text, "What moved the score most."),
    comment="Scores of the vandal and spam models.",
)

edit_scores = Table(
    "edit_scores",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    key("model_id", Integer, "The model."),
    column("digest", BigInteger, "The edit's digest when it was scored."),
    column("score", Double, "Calibrated probability."),
    column("reasons", Text, "What moved the score most."),
    comment="Scores of the edit model.",
)

survivals = Table(
    "survivals",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    column("page_id", BigInteger, "Its page.", index=True),
    column(
        "checked_with", BigInteger, "The page's newest revision at the time; NULL once it has changed.", nullable=True
    ),
    column("stands", Boolean, "Whether readers can still see what it did."),
    column("excerpt", Text, "Of what it added or removed."),
    comment="What is left of each suspect edit.",
)
