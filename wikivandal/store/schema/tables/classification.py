"""Results. Each classification writes rows under its own id, and shows them by becoming the current one."""

from typing import Any

from sqlalchemy import ARRAY, BigInteger, Boolean, Column, Double, Identity, Integer, Table, Text, false, text
from sqlalchemy.dialects.postgresql import JSONB

from wikivandal.store.schema.tables.base import Time, column, key, metadata


def _classification_key() -> Column[Any]:
    return key("classification_id", Integer, "The classification that the row belongs to.")


classifications = Table(
    "classifications",
    metadata,
    Column("classification_id", Integer, Identity(), primary_key=True, comment="Rises with each start."),
    column("settings", JSONB, "The method's settings, fixed at the start."),
    column("started_at", Time, "When it started.", server_default=text("now()")),
    column("published_at", Time, "When analysts first saw it; NULL for a draft.", nullable=True),
    column(
        "network_version",
        Integer,
        "The version of the fates and edges that it reads; NULL until they are built.",
        nullable=True,
    ),
    column("norms", JSONB, "What was usual on the wiki; NULL until the verdicts are made.", nullable=True),
    comment="The current classification, and drafts that may replace it.",
)

peeling_iterations = Table(
    "peeling_iterations",
    metadata,
    _classification_key(),
    key("iteration", Integer, "0 is the whole graph."),
    column("nodes", BigInteger, "Editors in the subgraph."),
    column("edges", BigInteger, "Edges among them."),
    column("mean_reputation", Double, "Mean sum of the signs that they get from each other."),
    column("is_reliable_set", Boolean, "Whether this subgraph was kept."),
    comment="The subgraphs that peeling passed through.",
)

reputations = Table(
    "reputations",
    metadata,
    _classification_key(),
    column("reputation", Integer, "Sum of the signs that the editor gets in the whole graph."),
    key("editor_id", BigInteger, "The editor."),
    column("is_reliable", Boolean, "Whether the editor is in the reliable set."),
    comment="What peeling found for each editor who has an edge.",
)

network_votes = Table(
    "network_votes",
    metadata,
    _classification_key(),
    column("round", Integer, "The voting round that reached the editor; 0 if none did."),
    key("editor_id", BigInteger, "The editor."),
    column("votes_for", Integer, "Judges with a positive edge to the editor."),
    column("votes_against", Integer, "Judges with a negative edge to the editor."),
    column("network_class", Text, "reliable, legitimate, vandal or unclassified."),
    comment="What voting found for each editor who has an edge.",
)

account_labels = Table(
    "account_labels",
    metadata,
    _classification_key(),
    key("editor_id", BigInteger, "The account."),
    column("blocked_at", Time, "Its block for the offence, after which its edits are no examples.", nullable=True),
    column("label", Text, "vandal, spammer or benign."),
    column("rule", Text, "What gave the label."),
    comment="Accounts whose nature the wiki has shown.",
)

classification_models = Table(
    "classification_models",
    metadata,
    _classification_key(),
    key("kind", Text, "vandal, spam or edit."),
    column("model_id", Integer, "The model."),
    column("review_threshold", Double, "The score from which an edit is worth a look.", nullable=True),
    comment="The models whose scores a classification uses.",
)

editor_verdicts = Table(
    "editor_verdicts",
    metadata,
    _classification_key(),
    key("editor_id", BigInteger, "The editor."),
    column("vandal_score", Double, "Probability that the account is a vandal.", nullable=True),
    column("spam_score", Double, "Probability that the account is a spammer.", nullable=True),
    column("top_edit_score", Double, "The highest score among the editor's edits.", nullable=True),
    column("evidence", Double, "The signals' points against the editor, less those in favour."),
    column("last_edit_at", Time, "Time of the editor's newest edit.", nullable=True),
    column("edits", Integer, "The editor's loaded edits."),
    column("rejected_edits", Integer, "Those that others reverted for good."),
    column("flagged_edits", Integer, "Those at or above the edit model's threshold.", nullable=True),
    column("signals_disagree", Boolean, "Whether one signal speaks against the editor and another in favour."),
    column("verdict", Text, "vandal, spammer, benign or unknown, before any patroller's decision."),
    column("reasons", Text, "The figures behind the verdict."),
    column("probability", Double, "That the editor is a vandal or a spammer.", nullable=True),
    column("telling_id", BigInteger, "The edit that the reasons show.", nullable=True),
    column("digest", BigInteger, "Of all that the verdict rests on; NULL if a follower gave it.", nullable=True),
    column("turned_at", Time, "When the account turned from ordinary edits to adverts.", nullable=True),
    column("grounds", ARRAY(Text), "The reasons as sentences, with gaps for what quotes the wiki.", nullable=True),
    comment="One verdict for each editor.",
)

suspects = Table(
    "suspects",
    metadata,
    _classification_key(),
    key("editor_id", BigInteger, "The editor."),
    comment="Likely or proven spammers, who judge nobody and cannot be reliable.",
)

campaign_members = Table(
    "campaign_members",
    metadata,
    _classification_key(),
    key("editor_id", BigInteger, "The editor."),
    column("campaign_id", BigInteger, "The id of the campaign's first revision."),
    column("shared", Text, "What ties the editor to the others."),
    column("peer_score", Double, "The highest spam score among those tied to the editor directly."),
    column("has_proven_peer", Boolean, "Whether one of those is a confirmed spammer."),
    column("peer_ids", ARRAY(BigInteger), "The most suspect few of those."),
    column("size", Integer, "Editors in the campaign."),
    column("repeats_spam", Boolean, "Whether it repeats a contact or text of confirmed spam.", server_default=false()),
    comment="Editors who push the same rare domain or nearly the same text.",
)

RESULTS = (
    peeling_iterations,
    reputations,
    network_votes,
    account_labels,
    classification_models,
    editor_verdicts,
    suspects,
    campaign_members,
)
