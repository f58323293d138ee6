"""The telephone numbers, handles, addresses and unlinked domains that an edit adds."""

from collections import Counter
from functools import lru_cache
from typing import NamedTuple

from wikivandal.features.catalog import Catalog, count, flag
from wikivandal.history.contacts import Contact, read_contacts

_MOST_KEPT = 30
_KINDS = ("phone", "handle", "email", "wallet", "domain")

FEATURES: Catalog = {
    "contacts_added": count("contacts added"),
    "phone_contacts": count("telephone numbers given"),
    "handle_contacts": count("messenger handles given"),
    "email_contacts": count("e-mail addresses given"),
    "wallet_contacts": count("wallet addresses given"),
    "domain_contacts": count("sites named without a plain link"),
    "contact_repeats": count("times that one contact is given"),
    "contact_disguised": flag("a contact is disguised", "no contact is disguised"),
    "contact_in_title": flag("the title holds a contact", "the title holds no contact"),
    "contact_in_name": flag("the user name holds a contact", "the user name holds no contact"),
}


class Naming(NamedTuple):
    """What the editor chose beside the text."""

    editor: str | None = None
    title: str | None = None
    """Only if this edit made the page, or moved it there."""
    is_move: bool = False
    """The old and the new title then stand in for the two texts."""


class Found(NamedTuple):
    values: dict[str, float]
    stored: list[str]
    """The commonest first."""
    linked_hosts: list[str]
    """Those that a reader can click on, through a template or another site."""


def stored_form(contact: Contact) -> str:
    """A domain has no prefix, so that it equals the same domain in a link."""
    return contact.value if contact.kind == "domain" else f"{contact.kind}:{contact.value}"


def measure(added: str, dropped: str, old: bytes, naming: Naming) -> Found:
    in_text = read_contacts(added) if added and not naming.is_move else []
    if in_text:
        before = set(map(stored_form, read_contacts(dropped)))
        in_text = [each for each in in_text if stored_form(each) not in before and each.written.encode() not in old]
    in_name = _in_name(naming.editor) if naming.editor else []
    # A user page bears the name anyway.
    in_title = [each for each in read_contacts(naming.title) if each not in in_name] if naming.title else []
    if not (contacts := [*in_text, *in_title, *in_name]):
        return Found(dict.fromkeys(FEATURES, 0), [], [])
    repeats = Counter(map(stored_form, contacts))
    kinds = Counter({stored_form(each): each.kind for each in contacts}.values())
    values: dict[str, float] = {
        "contacts_added": len(repeats),
        **{f"{kind}_contacts": kinds[kind] for kind in _KINDS},
        "contact_repeats": max(repeats.values()),
        "contact_disguised": any(each.form == "disguised" and each.kind != "email" for each in contacts),
        # Honest pages and accounts are often named after a site.
        "contact_in_title": any(each.kind != "domain" for each in in_title),
        "contact_in_name": any(each.kind not in ("domain", "email") for each in in_name),
    }
    linked = [each.value for each in in_text if each.form in ("wrapped", "template")]
    return Found(values, [each for each, _ in repeats.most_common(_MOST_KEPT)], linked)


_in_name = lru_cache(maxsize=4096)(read_contacts)
