"""Where a text sends its reader, other than by a link: numbers, handles, email addresses, wallets and bare domains."""

import re
import string
from bisect import bisect_right
from collections.abc import Iterator
from functools import reduce
from hashlib import sha256
from itertools import islice
from typing import NamedTuple
from urllib.parse import unquote

from wikivandal.history.addresses import read_links
from wikivandal.history.bare_hosts import read_hosts, suffix_of
from wikivandal.history.disguises import Found, Origins, classes, places, skeleton, unmasked
from wikivandal.history.phones import international, read_phones
from wikivandal.hosts import host_at, without_www

_MOST_CANDIDATES = 1000
_ADDRESS = re.compile(r"//(?<=[:\[]//)[^\s\[\]<>\"|}]++")
_MAY_HOLD_A_CONTACT = re.compile(r"\.me/|whatsapp\.com/|\.translate\.goog|[/=](?:http|www\.)")
_INNER_ADDRESS = re.compile(r"[/=](?:https?:/+|(?=www\.))([^/?#&]+)", re.IGNORECASE)
_MESSENGER_LINK = re.compile(
    r"(?:www\.)?(?:(?:t|telegram)\.me/(?:s/|joinchat/)?(?P<name>\+?[\w-]{4,32})"
    r"|(?:wa\.me/|(?:api|web)\.whatsapp\.com/send/?\?phone=)(?:\+|%2B)?(?P<number>[0-9]{7,15}))",
    re.IGNORECASE | re.ASCII,
)

_SERVICES = (
    {name: name for name in ("telegram", "whatsapp", "wechat", "qq", "line", "kakao", "skype", "signal", "zalo")}
    | {name: name for name in ("viber", "instagram", "discord", "snapchat")}
    | {"tg": "telegram", "weixin": "wechat", "vx": "wechat"}
)
_FOREIGN_SERVICES = (
    dict.fromkeys(("微信", "薇信", "威信", "v信", "V信"), "wechat")
    | dict.fromkeys(("电报", "텔레그램", "телеграм", "Телеграм", "تلگرام"), "telegram")
    | {"扣扣": "qq", "카톡": "kakao", "카카오톡": "kakao", "ライン": "line"}
)
# Also everyday words, which name a service only before "ID" or an at sign.
_EVERYDAY = ("line", "signal", "tg")
_HANDLE = re.compile(
    rf"(?<![A-Za-z])(?P<service>(?ai:{'|'.join(_SERVICES)})|{'|'.join(_FOREIGN_SERVICES)})(?ai:talk)?"
    r"(?P<label> ?(?ai:id|name|username|handle|me at|me on|at)\b|[号號群])?"
    r"(?P<gap>[ ']{0,4}+[:：=]?[ '(]{0,4}+@?)(?P<id>(?:live:)?(?a:\w[\w.-]{2,31}\w)(?:#[0-9]{4})?)"
    r"(?![A-Za-z0-9@/(#]|:/)"
)
_LETTERS_AND_DIGITS = classes(" ", a=string.ascii_letters, d=string.digits)

_ALPHANUMERIC = classes(" ", a=string.ascii_letters + string.digits)
_SHORTEST_WALLET = b"a" * 26
_BASE58 = "123456789ABCDEFGHJKLMNPQRSTUVWXYZabcdefghijkmnopqrstuvwxyz"
_BECH32 = "qpzry9x8gf2tvdw0s3jn54khce6mua7l"
_BITCOIN_OR_TRON = re.compile(f"[13T][{_BASE58}]{{25,34}}")
_SEGWIT = re.compile(f"bc1[{_BECH32}]{{39,59}}")
_ETHEREUM = re.compile("0x(?!0{8})[0-9a-f]{40}")
_MONERO = re.compile(f"[48][1-9ABC][{_BASE58}]{{93}}")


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
    readings = [*hosts, *_wallets(text, bones), *_handles(text, bones, lowered), *read_phones(text, bones)]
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


def _handles(text: str, bones: bytes, lowered: str) -> Iterator[Found]:
    # Without a colon or the like, only an id with digits in it is believed.
    if not any(mark in text for mark in ":：=@_"):
        shapes = bones.translate(_LETTERS_AND_DIGITS)
        if b"add" not in shapes and b"ddddd" not in shapes:
            return
    starts = places(lowered, _SERVICES) + ([] if text.isascii() else places(text, _FOREIGN_SERVICES))
    for start in starts[:_MOST_CANDIDATES]:
        if (named := _HANDLE.match(text, start)) and _is_handle(named):
            service = _FOREIGN_SERVICES.get(named["service"]) or _SERVICES[named["service"].lower()]
            yield Found("handle", f"{service}:{named['id'].lower()}", "plain", *named.span())


def _is_handle(named: re.Match[str]) -> bool:
    service, label, gap, name = named["service"].lower(), named["label"] or "", named["gap"], named["id"]
    if not re.search("[A-Za-z]", name):
        # On the other services, a number is a telephone's.
        return name.isdigit() and len(name) >= 5 and (service in ("qq", "vx", "wechat") or not service.isascii())
    is_labelled = label.strip().lower() in ("id", "name", "username", "handle", "号", "號")
    if "@" in gap:
        return gap != "@" or not service.isascii()
    if service in _EVERYDAY and label.strip() != "ID" and named["service"] not in ("LINE", "TG"):
        return False
    has_colon = bool(gap.strip(" '("))
    is_coined = bool(re.search(r"[A-Za-z]_[A-Za-z0-9]|[A-Za-z][0-9]{2}|#|:" + (r"|[0-9]|\w\.\w" * has_colon), name))
    if not service.isascii():
        return is_coined or has_colon
    if is_coined:
        return bool(gap)
    # "Skype: works" is a sentence, unless nothing follows.
    return has_colon and (is_labelled or (service in ("skype", "wechat") and _ends_line(named) and len(name) > 7))


def _ends_line(named: re.Match[str]) -> bool:
    return named.string[named.end() : named.end() + 1] in ("", "\n", "<")


def _wallets(text: str, bones: bytes) -> Iterator[Found]:
    shapes, end = bones.translate(_ALPHANUMERIC) + b" ", 0
    while (start := shapes.find(_SHORTEST_WALLET, end)) >= 0:
        end = shapes.find(b" ", start)
        word = text[start:end]
        lower = word.lower()
        if _ETHEREUM.fullmatch(lower) or (_SEGWIT.fullmatch(lower) and _has_bech32_checksum(lower)):
            yield Found("wallet", lower, "plain", start, end)
        elif (_BITCOIN_OR_TRON.fullmatch(word) and _has_base58_checksum(word)) or (
            _MONERO.fullmatch(word) and word not in (lower, word.upper())
        ):
            yield Found("wallet", word, "plain", start, end)


def _has_base58_checksum(address: str) -> bool:
    raw = reduce(lambda number, digit: number * 58 + _BASE58.index(digit), address, 0).to_bytes(26)[1:]
    return sha256(sha256(raw[:-4]).digest()).digest()[:4] == raw[-4:]


def _has_bech32_checksum(address: str) -> bool:
    """By BIP 173 and BIP 350. The first five values stand for "bc"."""
    check = 1
    for value in (3, 3, 0, 2, 3, *map(_BECH32.index, address[3:])):
        top, check = check >> 25, (check & 0x1FFFFFF) << 5 ^ value
        for bit, generator in enumerate((0x3B6A57B2, 0x26508E6D, 0x1EA119FA, 0x3D4233DD, 0x2A1462B3)):
            check ^= generator * (top >> bit & 1)
    return check in (1, 0x2BC830A3)
