"""The signed network. Each classification makes a new version of it, which shares the rows that did not change."""

from typing import Any

from sqlalchemy import ARRAY, BigInteger, Boolean, Column, Index, Integer, Sequence, SmallInteger, Table

from wikivandal.store.schema.tables.base import column, key, metadata

network_versions = Sequence("network_versions", metadata=metadata)


def _valid_from() -> Column[Any]:
    return key("valid_from", Integer, "The first version of the network that has this row.")


def _valid_until() -> Column[Any]:
    return column("valid_until", Integer, "The first version that no longer has it; NULL if none.", nullable=True)


fates = Table(
    "fates",
    metadata,
    key("rev_id", BigInteger, "The edit."),
    _valid_from(),
    _valid_until(),
    column("page_id", BigInteger, "Its page.", index=True),
    column("revert_id", BigInteger, "The first revert of it that stands, if any.", nullable=True),
    column("is_rejected", Boolean, "Whether that revert counts against the edit's author."),
    comment="Edits that do not stand: reverted, or moves that were moved back.",
)

edges = Table(
    "edges",
    metadata,
    key("target_id", BigInteger, "The editor who is judged."),
    key("source_id", BigInteger, "The editor who judges."),
    _valid_from(),
    _valid_until(),
    column("sign", SmallInteger, "The sign of the ballots' sum; with 0 it is no edge."),
    column("ballots_for", Integer, "Positive ballots."),
    column("ballots_against", Integer, "Negative ballots."),
    Index(None, "source_id"),
    comment="The ballots of one editor on another.",
)

edit_ballots = Table(
    "edit_ballots",
    metadata,
    key("page_id", BigInteger, "The page."),
    key("position", Integer, "Place of the rejected edit, or of the first in a run of standing edits."),
    column("ballots", Integer, "What each source casts: -1, or +1 for each edit of the run."),
    column("target_id", BigInteger, "The author."),
    column("source_ids", ARRAY(BigInteger), "The reverter, or the witnesses."),
    comment="The ballots on edits that the newest edges hold, so that a change can take them back.",
)

counted_ballots = Table(
    "counted_ballots",
    metadata,
    column("source_id", BigInteger, "The voter or giver."),
    column("target_id", BigInteger, "The candidate or receiver."),
    column("sign", SmallInteger, "+1 for, -1 against, 0 neutral."),
    comment="The votes and barnstars that the newest edges hold.",
)

VERSIONED = (fates, edges)
