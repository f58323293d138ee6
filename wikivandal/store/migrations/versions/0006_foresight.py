"""What edits wrote, the regulars' vocabulary, deletions, campaigns and starter models."""

from typing import Any

import sqlalchemy as sa
from alembic import op
from sqlalchemy import ARRAY, REAL, BigInteger, Boolean, Column, Double, Integer, Text
from sqlalchemy.dialects.postgresql import JSONB

revision = "0006"
down_revision = "0005"

TIME = sa.DateTime(timezone=True)


def _column(name: str, kind: Any, comment: str, nullable: bool = False, **options: Any) -> Column[Any]:
    return Column(name, kind, nullable=nullable, autoincrement=False, comment=comment, **options)


def _key(name: str, kind: Any, comment: str) -> Column[Any]:
    return _column(name, kind, comment, primary_key=True)


def _create(name: str, comment: str, *columns: Column[Any], indexed: tuple[str, ...] = ()) -> None:
    op.create_table(name, *columns, schema="store", comment=comment)
    for each in indexed:
        op.create_index(f"{name}_{each}_idx", name, [each], schema="store")


def upgrade() -> None:
    _create_contents()
    _create_results()
    _add_columns()
    # A model that was put in use long after its training was chosen with use-model.
    op.execute(
        """UPDATE store.models SET is_chosen = TRUE
        WHERE promoted_at IS NOT NULL AND (source <> 'wiki' OR promoted_at > trained_at + interval '5 seconds')"""
    )
    for table, comment in (
        ("early_accounts", "Accounts and addresses that have an edit."),
        ("revert_causes", "The cause that each standing revert names."),
    ):
        op.create_table_comment(table, comment, schema="store")
    for table, column, comment in (
        ("revert_causes", "cause", "vandalism, spam, explained or other, from its summary by the profile."),
        ("models", "source", "starter, wiki, corpus or file."),
    ):
        op.alter_column(table, column, comment=comment, schema="store")
    # These are sorted again, into one more kind.
    op.execute("DELETE FROM store.revert_causes")


def _create_contents() -> None:
    _create(
        "edit_contents",
        "What each edit wrote, without its words. It outlives the deletion of its page.",
        _key("rev_id", BigInteger, "The edit."),
        _column("previous_id", BigInteger, "The revision that it was compared with; 0 for a new page, -1 for none."),
        _column("size_change", Integer, "Bytes added, less bytes removed."),
        _column("values", ARRAY(REAL), "The content features; NaN where unknown."),
        _column("terms", ARRAY(Integer), "Hashes of the words added."),
        _column("link_terms", ARRAY(Integer), "Hashes of the words in the links added."),
        _column("bands", ARRAY(Integer), "Min-hashes of the terms, to find near-identical texts."),
        _column("domains", ARRAY(Text), "The registered domains linked, the most linked first."),
        _column("hiding", Text, "The kind of markup that hides what was added.", True),
    )
    _create(
        "regulars",
        "Editors with some edits over more than a day, of which at most half add outside links.",
        _key("editor_id", BigInteger, "The editor."),
        _column("since", TIME, "Time of the edit that made the editor a regular."),
    )
    _create(
        "known_terms",
        "The regulars' vocabulary.",
        _key("term", BigInteger, "Hash of a word or a domain."),
        _column("known_at", TIME, "From when a regular had used it."),
        indexed=("known_at",),
    )
    _create(
        "deletions",
        "The deletion log.",
        _key("title", Text, "The page's title at the time."),
        _key("logged_at", TIME, "When it happened."),
        _key("action", Text, "delete or restore."),
        _key("log_id", BigInteger, "The wiki's id of the entry; 0 if not known."),
        _column("page_id", BigInteger, "The page, if the log says.", True),
        _column("deleter_id", BigInteger, "Hash of the administrator's name; NULL if hidden.", True),
        _column("reason", Text, "The administrator's reason, as wikitext."),
        _column("cause", Text, "vandalism, spam or other, by the profile; NULL until sorted.", True),
        indexed=("page_id", "cause"),
    )


def _create_results() -> None:
    def keys() -> tuple[Column[Any], Column[Any]]:
        classification = _key("classification_id", Integer, "The classification that the row belongs to.")
        return classification, _key("editor_id", BigInteger, "The editor.")

    _create("suspects", "Likely or proven spammers, who judge nobody and cannot be reliable.", *keys())
    _create(
        "campaign_members",
        "Editors who push the same rare domain or nearly the same text.",
        *keys(),
        _column("campaign_id", BigInteger, "The id of the campaign's first revision."),
        _column("shared", Text, "What ties the editor to the others."),
        _column("peer_score", Double, "The highest spam score among those tied to the editor directly."),
        _column("has_proven_peer", Boolean, "Whether one of those is a confirmed spammer."),
        _column("peer_ids", ARRAY(BigInteger), "The most suspect few of those."),
        _column("size", Integer, "Editors in the campaign."),
    )
    _create(
        "backtests",
        "The last backtest, for the report.",
        _key("since", TIME, "Start of the period."),
        _column("figures", JSONB, "What the models of that time would have caught."),
    )


def _add_columns() -> None:
    for table, name, kind, comment in (
        ("first_edits", "content_digest", BigInteger, "Changes with what it wrote; NULL if that is not known."),
        ("first_edits", "foreign_words", REAL, "Share of its words that no regular had used by then."),
        ("first_edits", "foreign_link_words", REAL, "The same for the words in its links."),
        ("first_edits", "foreign_domains", REAL, "The same for its domains."),
        ("edit_changes", "deed", Text, "What it did, quoting the text."),
        ("classification_models", "review_threshold", Double, "The score from which an edit is worth a look."),
        ("editor_verdicts", "probability", Double, "That the editor is a vandal or a spammer."),
        ("editor_verdicts", "telling_id", BigInteger, "The edit that the reasons show."),
    ):
        op.add_column(table, _column(name, kind, comment, True), schema="store")
    for table, name, comment in (
        ("redactions", "is_deletion", "Whether only its page's deletion hides it."),
        ("models", "is_chosen", "Whether the operator put it in use."),
    ):
        op.add_column(table, _column(name, Boolean, comment, server_default=sa.false()), schema="store")
