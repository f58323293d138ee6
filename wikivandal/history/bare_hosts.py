"""Reads the hosts that are no links, alone or in an email address, and tells them from file names and code."""

import re
from collections.abc import Iterator
from functools import lru_cache
from itertools import islice

from wikivandal.history.disguises import ForeignWords, Found, as_latin, places
from wikivandal.hosts import public_suffixes, without_www

_MOST_DOTS = 3000
_DOT_WORDS = ("dot", "titik", "punto", "ponto", "punkt", "nokta", "point", "punt", "kropka")
# One pass finds the many that begin with a p.
_DOT_WORD_IN_P = re.compile(rf"p(?<=[ \[({{]p)(?:{'|'.join(word[1:] for word in _DOT_WORDS if word[0] == 'p')})\b")
_DOT_STEMS = tuple(word for word in _DOT_WORDS if word[0] != "p")
_FOREIGN_DOTS = ("точка", "chấm", "نقطة", "دوت", "닷", "쩜", "ドット", "点", "點", "。")
_FOREIGN_DOT_WORDS = ForeignWords(_FOREIGN_DOTS[:-1])
# Scripts that put no spaces between words are left out, or the sentence would become part of the name.
_LETTER = r"A-Za-z\xc0-\xd6\xd8-\xf6\xf8-\u02af\u0370-\u052f"
_LABEL = rf"[0-9{_LETTER}][0-9{_LETTER}-]{{0,62}}+"
_DOT_WORD = f"(?i:{'|'.join(_DOT_WORDS + _FOREIGN_DOTS[:4])})"
_SPELT_ENDINGS = (
    dict.fromkeys(("ком", "كوم", "컴", "コム"), "com")
    | dict.fromkeys(("нет", "نت", "넷", "ネット"), "net")
    | {"ру": "ru", "орг": "org"}
)
_ODD_DOT = rf" ?[\[({{] ?(?:\.|{_DOT_WORD}) ?[\])}}] ?| {_DOT_WORD} | ?(?:[点點닷쩜]|ドット) ?|。| \. ?"
_DOT = re.compile(rf"(\.|{_ODD_DOT})")
_HOST = re.compile(rf"{_LABEL}(?:(?:\.|{_ODD_DOT})(?:{_LABEL}|{'|'.join(_SPELT_ENDINGS)})){{1,8}}+")
_SPACED_ENDING = re.compile(r"\.(?<= \.)(?: [A-Za-z](?![\w])){2,7}")
_SPACED_HOST = re.compile(r"(?<![\w.])(?:w w w \. [a-z0-9-]{3,40} \. )?(?:[A-Za-z0-9.-] ){1,70}[A-Za-z]\Z")
_COMMA_ENDING = re.compile(r",(?:com|net|org)(?![\w,=-]|\.\w)")
_NAME_BEFORE_COMMA = re.compile(r"(?<!\S)(?:www[.,])?([A-Za-z][A-Za-z0-9-]{3,40})\Z")
_PLAIN_CHAIN = re.compile(r"[A-Za-z0-9.-]+")
_INNER_DOT = re.compile(rf"\.(?:(?<=[0-9{_LETTER}]\.)(?=[{_LETTER}]|[0-9]++\.[a-z])|(?<=[ \[({{]\.))")
_CJK_DOT = re.compile(r"。(?=[A-Za-z])")
# These two read backwards.
_LABEL_BEFORE = re.compile(rf"[ \[({{]{{0,3}}+{_LABEL}")
_USER_BEFORE = re.compile(
    r"(@| @ | ?[\])}>] ?(?:@|ta|esabora|aborra|apłam|ejtraatsnepa) ?[\[({<] ?| ta )"
    r"([\w+%-]++(?:(?:\.| tod | ?[\])]tod[\[(] ?)[\w+%-]++)*+)",
    re.IGNORECASE | re.ASCII,
)
_PATH = re.compile(r"/[^\s\[\]<>\"|}]*+")
_CODE_AFTER = re.compile(r"\(|_|\.[0-9]| ?=(?!=)|:[~/]|\\")
_FILE_BEFORE = re.compile(r"(?:(?i:file|image|media):[^|\]\n]*|[/\\$%_]|\w\.|->|\b(?:import|package) )\Z")
_INVITATION = re.compile(
    r"(?i:\b(?:visit|website|site|situs|kunjungi|daftar di|visita|сайте?|visite[zr]?|besuche|bezoek|acesse|odwiedź)"
    r"|网址|访问)\W{1,3}\Z"
)
# These lead to files as well, so they vouch only for some endings.
_WEAK_INVITATION = re.compile(
    r"(?i:\b(?:go to|head to|order at|jetzt auf|vai su|wejdź na|ga naar|entra en|rendez-vous sur|заходи на|truy cập))"
    r":? \Z"
)
_PROSE_BEFORE = re.compile(r"[^\W\d_] ?:? \Z")
_SENTENCE_END = re.compile(r"[.!]?(?:\Z|\n)|[.!] ")
_ARGUMENT_BEFORE = re.compile(r"\{\{(?:[^{}]|\{\{[^{}]*+\}\})*\|(?:[^{}|=]*+=)?\s*+\Z")
_ARGUMENT_AFTER = re.compile(r"\s{0,9}+(?:\||\}\})")

_COMMON_ENDINGS = frozenset({"com", "net", "org", "info", "biz", "xyz", "ru", "cn", "example"})
_CHEAP_ENDINGS = re.compile(r"edu|gov|top|vip|club|online|site|shop|store|icu|casino|bet|live|pro|website|asia|рф")
# Countries' endings that more often end a file's name, name a field, or begin a sentence.
_AMBIGUOUS_ENDINGS = re.compile(
    r"a[cdilmst]|b[byz]|c[cfl]|do|e[st]|gz|i[dmnst]|l[aiy]|m[dekloyps]|n[eo]|p[fhlmsy]|r[eos]|s[behotvy]|t[cfjkov]|us"
)
_VANITY_ENDINGS = frozenset({"to", "tv", "cc", "io", "me", "co", "it", "es", "pl"})
_NAMESPACES = frozenset({"java", "javax", "org", "com", "net", "android", "self", "this", "system", "asp", "vb", "ado"})


def read_hosts(text: str, lowered: str) -> Iterator[Found]:
    """A domain's place includes its path."""
    dots = [dot.start() for dot in islice(_INNER_DOT.finditer(text), _MOST_DOTS)]
    dots += [place for place in places(lowered, _DOT_STEMS) if text[place - 1] in " [({"]
    dots += [word.start() for word in _DOT_WORD_IN_P.finditer(lowered)]
    if not text.isascii():
        dots += _FOREIGN_DOT_WORDS.places(text) + [dot.start() for dot in _CJK_DOT.finditer(text)]
    read_to = 0
    for dot in sorted(dots)[:_MOST_DOTS]:
        if dot <= read_to or not (label := _LABEL_BEFORE.match(text[max(read_to, dot - 66) : dot][::-1])):
            continue
        start = dot - len(label[0].rstrip("-"))
        if chain := _HOST.match(text, start):
            read_to = chain.end()
            # Most chains are file names, which one look rules out.
            if _PLAIN_CHAIN.fullmatch(chain[0]) and not _is_ending(chain[0].rpartition(".")[2].lower()):
                continue
            if found := _longest_contact(text, start, _DOT.split(chain[0])):
                read_to = found.end
                yield found
    if " . " in text:
        yield from _spaced_hosts(text)
    for ending in islice(_COMMA_ENDING.finditer(text), _MOST_DOTS):
        if name := _NAME_BEFORE_COMMA.search(text, max(0, ending.start() - 46), ending.start()):
            # Portuguese has the word "com", so the host must be announced or end its sentence.
            is_announced = name[0] != name[1] or _INVITATION.search(text[max(0, name.start() - 16) : name.start()])
            if is_announced or _SENTENCE_END.match(text, ending.end()):
                yield Found("domain", f"{name[1].lower()}.{ending[0][1:]}", "disguised", name.start(), ending.end())


def _spaced_hosts(text: str) -> Iterator[Found]:
    """The longest reading comes first."""
    for ending in reversed(list(islice(_SPACED_ENDING.finditer(text), 100))):
        if spaced := _SPACED_HOST.search(text, max(0, ending.end() - 142), ending.end()):
            host = spaced[0].replace(" ", "").lower()
            if host[0].isalnum() and host.rfind(".") > 2 and suffix_of(host):
                yield Found("domain", without_www(host), "disguised", *spaced.span())


@lru_cache(maxsize=16384)
def suffix_of(host: str) -> str | None:
    """None unless somebody could own the host."""
    if host.endswith(".example"):
        return "example"
    domain: str | None = public_suffixes().privatesuffix(host, accept_unknown=False)
    return domain and domain.partition(".")[2]


@lru_cache(maxsize=4096)
def _is_ending(label: str) -> bool:
    return suffix_of(f"some.name.{label}") is not None


def _longest_contact(text: str, start: int, parts: list[str]) -> Found | None:
    """`parts` holds labels and dots by turns. An odd dot may be the sentence's own, so the host can end before it."""
    for size in range(len(parts), 2, -2):
        is_whole = size == len(parts) or parts[size] != "."
        if is_whole and (found := _contact(text, start, parts[:size])):
            return found
    return None


def _contact(text: str, start: int, parts: list[str]) -> Found | None:
    is_spelt_out = parts[-1] in _SPELT_ENDINGS and parts[-2] != "." and parts[0].isascii()
    written = ".".join([*parts[:-1:2], _SPELT_ENDINGS[parts[-1]] if is_spelt_out else parts[-1]])
    latin = written if written.isascii() or parts[-1].lower() == "рф" else as_latin(written)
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
    # "At this point in time" is no address.
    if " point " in odd_dots and not (
        host.startswith("www.") or (len(parts[0]) > 7 and _SENTENCE_END.match(text, end))
    ):
        return None
    if (user := _USER_BEFORE.match(before[::-1])) and (user[1].lower() != " ta " or _is_spelt(odd_dots)):
        name = _DOT.sub(".", user[2][::-1]).lower()
        if name == "git" or re.match(r":[\w~/]", text[end : end + 2]) or _is_file_name(host, user[1]):
            return None
        return Found("email", f"{name}@{host}", form if user[1] == "@" else "disguised", start - user.end(), end)
    if _CODE_AFTER.match(text, end) or _FILE_BEFORE.search(before) or text[end : end + 1] == "@":
        return None
    path = _PATH.match(text, end)
    is_announced = host.startswith("www.") or bool(_INVITATION.search(before[-16:]))
    if suffix in _VANITY_ENDINGS and len(parts) == 3 and latin.islower() and (not odd_dots or _is_spelt(odd_dots)):
        is_last = len(parts[0]) > 8 and _PROSE_BEFORE.search(before) and _SENTENCE_END.match(text, end)
        # Programs are written in .cc and .pl files.
        is_file = suffix in ("cc", "pl") and not odd_dots
        is_announced = is_announced or bool(_WEAK_INVITATION.search(before[-20:]) or (is_last and not is_file))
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
