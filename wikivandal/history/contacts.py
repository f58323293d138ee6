"""Where a text sends its reader, other than by a link: numbers, handles, email addresses, wallets and bare domains."""

import re
from bisect import bisect_right
from collections.abc import Iterator
from itertools import islice
from typing import NamedTuple
from urllib.parse import unquote

from wikivandal.history.addresses import read_links
from wikivandal.history.bare_hosts import read_hosts, suffix_of
from wikivandal.history.disguises import Found, Origins, skeleton, unmasked
from wikivandal.history.handles import read_handles
from wikivandal.history.phones import international, read_phones
from wikivandal.history.wallets import read_wallets
from wikivandal.hosts import host_at, without_www

_ADDRESS = re.compile(r"//(?<=[:\[]//)[^\s\[\]<>\"|}]++")
_MAY_HOLD_A_CONTACT = re.compile(r"\.me/|whatsapp\.com/|\.translate\.goog|[/=](?:http|www\.)")
_INNER_ADDRESS = re.compile(r"[/=](?:https?:/+|(?=www\.))([^/?#&]+)", re.IGNORECASE)
_MESSENGER_LINK = re.compile(
    r"(?:www\.)?(?:(?:t|telegram)\.me/(?:s/|joinchat/)?(?P<name>\+?[\w-]{4,32})"
    r"|(?:wa\.me/|(?:api|web)\.whatsapp\.com/send/?\?phone=)(?:\+|%2B)?(?P<number>[0-9]{7,15}))",
    re.IGNORECASE | re.ASCII,
)


class Contact(NamedTuple):
    kind: str
    """One of phone, handle, email, wallet and domain."""
    value: str
    """The same for two spellings of one contact."""
    form: str
    """Plain or disguised. A domain may also be wrapped in another site's address, or the argument of a template."""
    written: str
    """As it stands in the text."""


def read_contacts(text: str) -> list[Contact]:
    """One for each occurrence."""
    plain = unmasked(text)
    found = _read(plain)
    if not found or plain == text:
        return [Contact(kind, value, form, text[start:end]) for kind, value, form, start, end in found]
    origins, contacts = Origins(text), []
    for kind, value, form, start, end in found:
        written = text[origins[start] : origins[end]]
        is_masked = form == "plain" and written.rstrip("\u200e\u200f\u202c") != plain[start:end]
        contacts.append(Contact(kind, value, "disguised" if is_masked else form, written))
    return contacts


def _read(text: str) -> list[Found]:
    links = list(_ADDRESS.finditer(text)) if "/" in text else []
    found = [each for link in links if _MAY_HOLD_A_CONTACT.search(link[0], 2) for each in _in_link(link)]
    if links:
        text = _ADDRESS.sub(lambda link: "\n" * len(link[0]), text)
    bones = skeleton(text)
    lowered = bones.lower().decode()
    hosts = [
        _messenger(text[host.start : host.end], host.start) or host
        for host in read_hosts(text, lowered)
        if not _repeats_link(host, links)
    ]
    # Where two readings overlap, the earlier one in this list holds.
    readings = [*hosts, *read_wallets(text, bones), *read_handles(text, lowered), *read_phones(text, bones)]
    taken = bytearray(len(text) if readings else 0)
    for reading in readings:
        if 1 not in taken[reading.start : reading.end]:
            taken[reading.start : reading.end] = b"\1" * (reading.end - reading.start)
            found.append(reading)
    return found


def _repeats_link(host: Found, links: list[re.Match[str]]) -> bool:
    following = bisect_right(links, host.start, key=re.Match.start)
    return host.kind == "domain" and any(
        link.end() + 300 > host.start > link.start() - 300
        and f".{link[0][2:256].partition('/')[0].lower()}".endswith(f".{host.value}")
        for link in links[max(0, following - 2) : following + 1]
    )


def _in_link(address: re.Match[str]) -> Iterator[Found]:
    if messenger := _messenger(address[0][2:], address.start() + 2):
        yield messenger
        return
    for link in read_links(f"http:{address[0][:2000]}")[:1]:
        inner = [host_at(each[1]) for each in islice(_INNER_ADDRESS.finditer(unquote(unquote(link.path))), 4)]
        if link.host.endswith(".translate.goog"):
            # Google writes a dot as a hyphen, and a hyphen as two.
            inner.append("-".join(part.replace("-", ".") for part in link.host.partition(".")[0].split("--")))
        for host in dict.fromkeys(without_www(host) for host in inner if host and suffix_of(host)):
            if host != without_www(link.host):
                yield Found("domain", host, "wrapped", address.start() + 2, address.end())


def _messenger(location: str, start: int) -> Found | None:
    if not (link := _MESSENGER_LINK.match(location)):
        return None
    if link["name"]:
        return Found("handle", f"telegram:{link['name'].lower()}", "plain", start, start + link.end())
    return Found("phone", international(link["number"]) or link["number"], "plain", start, start + link.end())
