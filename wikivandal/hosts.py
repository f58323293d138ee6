"""The host that an address leads to. Ada, which follows the URL Standard as browsers do, has the last word."""

import re
import unicodedata
from functools import cache
from urllib.parse import unquote

from ada_url import idna, parse_url
from publicsuffixlist import PublicSuffixList

_LONGEST_HOST = 253
# Nearly all hosts are written so, and Ada would only lower their case. Punycode has two hyphens in a row.
_PLAIN = re.compile(r"(?=[^/]{4,253}+(?:/|\Z))(?:\w++(?:-\w++)*+\.)++[A-Za-z]++(?=/|\Z)", re.ASCII)
_AUTHORITY = re.compile(r"[/\\]*([^/\\?#]*)")
_DOTS = re.compile("[.\u3002\uff0e\uff61]")
# The Catalan and the Japanese middle dot are punctuation, but parts of words.
_NAME_MARKS = "-_\u00b7\u30fb"
_TYPED_LEAD = re.compile(r"(?:[a-z]+:)?//|\*?\.", re.IGNORECASE)


@cache
def public_suffixes() -> PublicSuffixList:
    return PublicSuffixList()


def plain_host(location: str) -> str | None:
    """A shortcut to `host_at`, which gives None unless the host needs no decoding."""
    found = _PLAIN.match(location)
    return found[0].lower() if found else None


def host_at(location: str) -> str | None:
    """From what follows an address's two slashes: in lower case, in its own script, and None if it has no dot."""
    host = _parsed(location)
    if host is None or not (host.startswith("[") or all(map(_is_name, host.split(".")))):
        host = _parsed(_without_punctuation(location))
    return host if host and len(host) <= _LONGEST_HOST and ("." in host or host.startswith("[")) else None


def without_www(host: str) -> str:
    return host[4:] if host.startswith("www.") and "." in host[4:] else host


def typed_domain(entry: str) -> str | None:
    """A domain as people give it: perhaps with a scheme, www, a star or a path. None if it is none."""
    location = entry[lead.end() :] if (lead := _TYPED_LEAD.match(entry)) else entry
    host = plain_host(location) or ("@" not in location.partition("/")[0] and _parsed(location))
    return without_www(host) if host and "." in host and all(map(_is_name, host.split("."))) else None


def as_punycode(host: str) -> str:
    return host if host.isascii() else idna.encode(host).decode()


def _parsed(location: str) -> str | None:
    try:
        host = parse_url(f"http://{location}", attributes=("hostname",))["hostname"].rstrip(".")
    except ValueError:
        return None
    return idna.decode(host) if "xn--" in host else host


def _is_name_character(character: str) -> bool:
    kind = unicodedata.category(character)
    return kind[0] in "LMN" or kind in ("So", "Cf") or character in _NAME_MARKS


def _is_name(label: str) -> bool:
    return bool(label) and all(map(_is_name_character, label))


def _without_punctuation(location: str) -> str:
    """Nobody can register a name with punctuation. So it belongs to the sentence, unless a whole domain follows."""
    authority = next(_AUTHORITY.finditer(location))[1]
    labels = _DOTS.split(unquote(authority.rpartition("@")[2]).partition(":")[0].rstrip("."))
    odd = [place for place, label in enumerate(labels) if not _is_name(label)]
    if odd and len(labels) - odd[-1] > 2:
        return ".".join(labels[odd[-1] + 1 :])
    if odd:
        last = labels[odd[0]]
        end = next((place for place, each in enumerate(last) if not _is_name_character(each)), 0)
        labels[odd[0] :] = [last[:end]]
    return ".".join(labels)
