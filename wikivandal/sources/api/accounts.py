"""Registration dates, groups and first edits."""

from collections.abc import Iterator, Sequence
from datetime import datetime

from wikivandal.records import Account, Contribution, Page, Window, editor_named
from wikivandal.sources.api.client import Reply, WikiClient
from wikivandal.sources.api.parameters import time_range

FIRST_EDITS = 50

_IMPLICIT_GROUPS = {"*", "user"}
_PROPERTIES = "ids|title|timestamp|sizediff"


def fetch_accounts(wiki: WikiClient, names: Sequence[str]) -> list[Account]:
    """Up to 50. Names that are not accounts are left out."""
    return [
        Account(
            editor_named(entry["name"]),
            datetime.fromisoformat(entry["registration"]) if entry.get("registration") else None,
            tuple(sorted(set(entry.get("groups", ())) - _IMPLICIT_GROUPS)),
            entry.get("editcount", 0),
        )
        for reply in wiki.query(list="users", ususers=names, usprop="registration|groups|editcount")
        for entry in reply["users"]
        if "userid" in entry
    ]


def fetch_first_edits(wiki: WikiClient, accounts: Sequence[Account], until: datetime) -> Iterator[Contribution]:
    """Of up to 50 accounts. Those with few edits share their requests."""
    window = Window(until=until)
    common = {"list": "usercontribs", "ucprop": _PROPERTIES, **time_range("uc", window)}
    quiet = [account.editor.name for account in accounts if account.edit_count <= FIRST_EDITS]
    replies = list(wiki.query(**common, ucuser=quiet)) if quiet else []
    for account in accounts:
        if account.edit_count > FIRST_EDITS:
            replies.append(next(wiki.query(**{**common, "uclimit": FIRST_EDITS}, ucuser=account.editor.name)))
    found = (_contribution(entry) for reply in replies for entry in reply["usercontribs"] if "userhidden" not in entry)
    return (contribution for contribution in found if contribution.saved_at in window)


def _contribution(entry: Reply) -> Contribution:
    return Contribution(
        entry["revid"],
        editor_named(entry["user"]),
        Page(entry["pageid"], entry["ns"], entry["title"]),
        datetime.fromisoformat(entry["timestamp"]),
        entry.get("sizediff"),
    )
