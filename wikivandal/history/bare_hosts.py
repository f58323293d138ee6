"""Reads the hosts that are no links, alone or in an email address, and tells them from file names and code."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from wikivandal.history.disguises import Found, as_latin, places
from wikivandal.hosts import public_suffixes, without_www

_MOST_DOTS = 3000
_DOT_WORDS = ("dot", "titik", "punto", "ponto", "punkt", "nokta")
_FOREIGN_DOTS = ("точка", "chấm", "نقطة", "点", "點", "。")
# Scripts that put no spaces between words are left out, or the sentence would become part of the name.
_LETTER = r"A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u02af\u0370-\u052f"
_LABEL = rf"[0-9{_LETTER}][0-9{_LETTER}-]{{0,62}}+"
_DOT_WORD = f"(?i:{'|'.join(_DOT_WORDS + _FOREIGN_DOTS[:3])})"
_ODD_DOT = rf" ?[\[({{] ?(?:\.|{_DOT_WORD}) ?[\])}}] ?| {_DOT_WORD} | ?[点點] ?|。| \. ?"
_DOT = re.compile(rf"(\.|{_ODD_DOT})")
_HOST = re.compile(rf"{_LABEL}(?:(?:\.|{_ODD_DOT}){_LABEL}){{1,8}}+")
_INNER_DOT = re.compile(rf"\.(?:(?<=[0-9{_LETTER}]\.)(?=[{_LETTER}]|[0-9]++\.[a-z])|(?<=[ \[({{]\.))")
_CJK_DOT = re.compile(r"。(?=[A-Za-z])")
# These two read backwards.
_LABEL_BEFORE = re.compile(rf"[ \[({{]{{0,3}}+{_LABEL}")
_USER_BEFORE = re.compile(
    r"(@| @ | ?[\])}>] ?(?:@|ta) ?[\[({<] ?| ta )([\w+%-]++(?:(?:\.| tod | ?[\])]tod[\[(] ?)[\w+%-]++)*+)",
    re.IGNORECASE | re.ASCII,
)
_PATH = re.compile(r"/[^\s\[\]<>\"|}]*+")
_CODE_AFTER = re.compile(r"\(|_|\.[0-9]| ?=(?!=)|:[~/]|\\")
_FILE_BEFORE = re.compile(r"(?:(?i:file|image|media):[^|\]\n]*|[/\\$%_]|\w\.|->|\b(?:import|package) )\Z")
_INVITATION = re.compile(r"(?i:\b(?:visit|website|site|situs|kunjungi|daftar di|visita|сайте?)|网址|访问)\W{1,3}\Z")
_ARGUMENT_BEFORE = re.compile(r"\{\{(?:[^{}]|\{\{[^{}]*+\}\})*\|(?:[^{}|=]*+=)?\s*+\Z")
_ARGUMENT_AFTER = re.compile(r"\s{0,9}+(?:\||\}\})")

_COMMON_ENDINGS = frozenset({"com", "net", "org", "info", "biz", "xyz", "ru", "cn", "example"})
_CHEAP_ENDINGS = re.compile(r"edu|gov|top|vip|club|online|site|shop|store|icu|casino|bet|live|pro|website|asia|рф")
# Countries' endings that more often end a file's name, name a field, or begin a sentence.
_AMBIGUOUS_ENDINGS = re.compile(
    r"a[cdilmst]|b[byz]|c[cfl]|do|e[st]|gz|i[dmnst]|l[aiy]|m[dekloyps]|n[eo]|p[fhlmsy]|r[eos]|s[behotvy]|t[cfjkov]|us"
)
_NAMESPACES = frozenset({"java", "javax", "org", "com", "net", "android", "self", "this", "system", "asp", "vb", "ado"})


def read_hosts(text: str, lowered: str) -> Iterator[Found]:
    """A domain's place includes its path."""
    dots = [dot.start() for dot in islice(_INNER_DOT.finditer(text), _MOST_DOTS)]
    dots += [place for place in places(lowered, _DOT_WORDS) if text[place - 1] in " [({"]
    if not text.isascii():
        dots += places(text, _FOREIGN_DOTS[:-1]) + [dot.start() for dot in _CJK_DOT.finditer(text)]
    read_to = 0
    for dot in sorted(dots)[:_MOST_DOTS]:
        if dot <= read_to or not (label := _LABEL_BEFORE.match(text[max(read_to, dot - 66) : dot][::-1])):
            continue
        start = dot - len(label[0].rstrip("-"))
        if chain := _HOST.match(text, start):
            read_to = chain.end()
            if found := _longest_contact(text, start, _DOT.split(chain[0])):
                read_to = found.end
                yield found


@lru_cache(maxsize=16384)
def suffix_of(host: str) -> str | None:
    """None unless somebody could own the host."""
    if host.endswith(".example"):
        return "example"
    domain: str | None = public_suffixes().privatesuffix(host, accept_unknown=False)
    return domain and domain.partition(".")[2]


def _longest_contact(text: str, start: int, parts: list[str]) -> Found | None:
    """`parts` holds labels and dots by turns. An odd dot may be the sentence's own, so the host can end before it."""
    for size in range(len(parts), 2, -2):
        is_whole = size == len(parts) or parts[size] != "."
        if is_whole and (found := _contact(text, start, parts[:size])):
            return found
    return None


def _contact(text: str, start: int, parts: list[str]) -> Found | None:
    written = ".".join(parts[::2])
    latin = written if parts[-1].lower() == "рф" else as_latin(written)
    # A name in another script may well have a Latin ending.
    if latin != written and parts[-1].isascii() and not re.search("[A-Za-z]", "".join(parts[:-1:2])):
        latin = written
    host = latin.lower()
    if not (suffix := suffix_of(host)):
        return None
    end = start + sum(map(len, parts))
    odd_dots = [dot for dot in parts[1::2] if dot != "."]
    form = "disguised" if odd_dots or latin != written else "plain"
    before = text[max(0, start - 80) : start]
    if (user := _USER_BEFORE.match(before[::-1])) and (user[1].lower() != " ta " or _is_spelt(odd_dots)):
        name = _DOT.sub(".", user[2][::-1]).lower()
        if name == "git" or re.match(r":[\w~/]", text[end : end + 2]) or _is_file_name(host, user[1]):
            return None
        return Found("email", f"{name}@{host}", form if user[1] == "@" else "disguised", start - user.end(), end)
    if _CODE_AFTER.match(text, end) or _FILE_BEFORE.search(before) or text[end : end + 1] == "@":
        return None
    path = _PATH.match(text, end)
    is_announced = host.startswith("www.") or bool(_INVITATION.search(before[-16:]))
    if not (is_announced or _looks_like_a_site(latin, suffix, odd_dots, has_path=bool(path))):
        return None
    end = path.end() if path else end
    if _ARGUMENT_AFTER.match(text, end) and _ARGUMENT_BEFORE.search(text, max(0, start - 300), start):
        form = "template"
    return Found("domain", without_www(host), form, start, end)


def _is_spelt(dots: list[str]) -> bool:
    return any(dot.strip() not in ".。" for dot in dots)


def _is_file_name(host: str, at: str) -> bool:
    return at == "@" and host.endswith((".target", ".sh", ".py", ".zip", ".mov"))


def _looks_like_a_site(host: str, suffix: str, odd_dots: list[str], has_path: bool) -> bool:
    name, _, ending = host.rpartition(".")
    # A capital begins a sentence or a class's name.
    if not (ending.islower() or host.isupper()) or name.partition(".")[0].lower() in _NAMESPACES:
        return False
    if name.lower() in ("the", "a", "el", "un") and odd_dots:
        return False
    if suffix == "example" and name.endswith((".conf", ".config", ".env", ".ini", ".json", ".php", ".yml")):
        return False
    if "." in suffix or suffix in _COMMON_ENDINGS:
        return len(name) > 1 and (suffix != "info" or not odd_dots or _is_spelt(odd_dots))
    if any(dot.strip()[0] in "[({" for dot in odd_dots):
        return True
    is_coined = name.isascii() and bool(re.search(r"[a-z]-[a-z]|[a-z][0-9]{2}", name.lower()))
    if _CHEAP_ENDINGS.fullmatch(suffix):
        return is_coined or (not odd_dots and (has_path or suffix in ("edu", "gov", "рф") or len(name) > 7))
    if odd_dots:
        return False
    if len(suffix) == 2 and not _AMBIGUOUS_ENDINGS.fullmatch(suffix):
        return has_path or (len(name) > 3 and ending.islower())
    return has_path and (len(suffix) == 2 or len(name) > 3)
