"""Contacts, what a page has accepted from newcomers, earned trust, and accounts that turn."""

from alembic import op
from sqlalchemy import ARRAY, BigInteger, Boolean, Column, DateTime, Integer, Text, false, text

revision = "0012"
down_revision = "0011"

_TURNED = "When the account turned from ordinary edits to adverts."


def upgrade() -> None:
    op.execute("DROP VIEW IF EXISTS store.editor_signals")
    time = DateTime(timezone=True)
    added = (
        ("first_edits", "accepted_links", Integer, "Newcomers whose links regulars had let stand on the page."),
        ("first_edits", "refused_links", Integer, "Those whose links had been removed from it."),
        ("editor_states", "turned_at", time, _TURNED),
        ("editor_verdicts", "turned_at", time, _TURNED),
    )
    for table, name, kind, comment in added:
        op.add_column(table, Column(name, kind, comment=comment), schema="store")
    for column in (
        Column(
            "contacts",
            ARRAY(Text),
            nullable=False,
            server_default="{}",
            comment="Each as KIND:VALUE, or as a bare host.",
        ),
        Column("naming_digest", BigInteger, comment="Of the user name and the title that were read with it."),
    ):
        op.add_column("edit_contents", column, schema="store")
    op.create_index(
        "edit_contents_contacts_idx",
        "edit_contents",
        ["contacts"],
        schema="store",
        postgresql_using="gin",
        postgresql_where=text("contacts <> '{}'"),
    )
    op.add_column(
        "campaign_members",
        Column(
            "repeats_spam",
            Boolean,
            nullable=False,
            server_default=false(),
            comment="Whether it repeats a contact or text of confirmed spam.",
        ),
        schema="store",
    )
    op.create_table(
        "contributors",
        Column("editor_id", BigInteger, primary_key=True, autoincrement=False, comment="The editor."),
        Column("since", time, nullable=False, comment="Time of the edit that made the editor one."),
        schema="store",
        comment="Editors who have done enough work to become regulars, once others let it stand.",
    )
    op.create_table_comment("regulars", "Contributors whose work others have let stand.", schema="store")
