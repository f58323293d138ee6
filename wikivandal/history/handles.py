"""Reads the names under which somebody can be reached on a messenger."""

import re
import string
from collections.abc import Iterator
from itertools import islice

from wikivandal.history.disguises import ForeignWords, Found, classes

_MOST_CANDIDATES = 1000
_NAMES = {
    "telegram": "telegram,tele gram,tele,tg,电报,飞机,飛機,텔레그램,텔레,텔 레,ㅌㄹ,テレグラム,телеграм,телеграмм,"
    "телеграме,телега,телеге,тг,تلگرام,تيليجرام,تليجرام,تيليغرام,تلغرام,تلجرام",
    "wechat": "wechat,weixin,vx,微信,薇信,威信,v信,加v,加微,加薇",
    "qq": "qq,扣扣,企鹅号",
    "line": "line,ライン,라인,加賴",
    "kakao": "kakao,카톡,카카오톡",
    "signal": "signal,シグナル,сигнал",
    "instagram": "instagram,insta,ig,инстаграм,инста,инсте,انستقرام,انستغرام,انستا,インスタ,인스타",
    "snapchat": "snapchat,snap,سناب شات,سناب",
    "discord": "discord,дискорд,디스코드,디코",
} | {name: name for name in ("whatsapp", "skype", "zalo", "viber", "threema", "wickr")}
_SERVICES = {name: service for service, names in _NAMES.items() for name in names.split(",")}
_LATIN = tuple(name for name in _SERVICES if name.isascii())
_FOREIGN = tuple({each for name in _SERVICES if not name.isascii() for each in (name, name.title(), name.upper())})
_FOREIGN_NAMES = ForeignWords(_FOREIGN)
# With a space before every word, one pass finds all the names.
_WORDS = classes(" ", **{letter: letter for letter in string.ascii_lowercase})
_LATIN_NAME = re.compile(f" (?=[{''.join(sorted({name[0] for name in _LATIN}))}])(?:{'|'.join(_LATIN)})".encode())
# Also everyday words, which need more than a coined word after them.
_EVERYDAY = ("line", "signal", "tg", "tele", "snap", "ig", "сигнал", "飞机", "飛機", "라인")
_SERVICE = r"(?<![A-Za-z\u0400-\u04ff])(?P<service>(?ai:{})|{})".format(
    *("|".join(sorted(names, key=len, reverse=True)) for names in (_LATIN, _FOREIGN))
)
_HANDLE = re.compile(
    rf"{_SERVICE}(?ai:talk)?(?P<label> ?(?ai:id|name|username|handle|me at|me on|at)\b|[号號群])?"
    r"(?P<gap>[ '\u2600-\u27bf]{0,4}+[:：=→]?[ '(]{0,4}+@?)(?P<id>(?:live:)?(?a:\w[\w.-]{2,31}\w)(?:#[0-9]{4})?)"
    r"(?![A-Za-z0-9@/(#]|:/)"
)
_AT_NAME = re.compile(r"@(?<![A-Za-z0-9_@/.]@)([A-Za-z][\w.]{2,30}\w)(?![\w@/(]|\.\w)", re.ASCII)
_NAMED_SERVICE = re.compile(rf"{_SERVICE}(?![A-Za-z\u0400-\u04ff])")
_PRIVATE_MESSAGE = re.compile(
    r"(?<![A-Za-z])(?:DMs?|(?<![0-9] )(?<![0-9])PM|(?i:[dp]m me|inbox|ib|schreib mir|scrivimi|escríbeme))(?![A-Za-z])"
    r"|личку|\bЛС\b|私信|디엠"
)
_LINE_END = re.compile(r"[.!]? ?(?:\n|<|\Z)")


def read_handles(text: str, lowered: str) -> Iterator[Found]:
    """Readings may overlap, and the better one comes first."""
    # Without a colon or the like, only an id with digits in it, or one after "Telegram", is believed.
    if text.isascii() and not any(mark in lowered for mark in (*":=@_#0123456789", "telegram", "wickr", "threema")):
        return
    starts = [name.start() for name in _LATIN_NAME.finditer(f" {lowered}".encode().translate(_WORDS))]
    if not text.isascii():
        starts += sorted(_FOREIGN_NAMES.places(text))
    for start in starts[:_MOST_CANDIDATES]:
        if (named := _HANDLE.match(text, start)) and _is_handle(named):
            yield Found(
                "handle", f"{_SERVICES[named['service'].lower()]}:{named['id'].lower()}", "plain", *named.span()
            )
    if "@" in text:
        for name in islice(_AT_NAME.finditer(text), _MOST_CANDIDATES):
            if service := _service_near(text, *name.span()):
                yield Found("handle", f"{service}:{name[1].lower()}", "plain", *name.span())


def _service_near(text: str, start: int, end: int) -> str | None:
    before = text[max(0, start - 32) : start].rpartition("\n")[2]
    after = text[end : end + 24].partition("\n")[0]
    for name in (*reversed(_NAMED_SERVICE.findall(before)), *_NAMED_SERVICE.findall(after)):
        if name.lower() not in _EVERYDAY or name in ("LINE", "TG", "IG"):
            return _SERVICES[name.lower()]
    return "at" if _PRIVATE_MESSAGE.search(before) or _PRIVATE_MESSAGE.search(after) else None


def _is_handle(named: re.Match[str]) -> bool:
    written, label, gap, name = named["service"], named["label"] or "", named["gap"], named["id"]
    service = written.lower()
    if not re.search("[A-Za-z]", name):
        # On the other services, a number is a telephone's.
        is_numbered = _SERVICES[service] in ("qq", "wechat") or not (service.isascii() or service in _EVERYDAY)
        return name.isdigit() and len(name) >= 5 and is_numbered
    if "@" in gap:
        return gap != "@" or not service.isascii()
    # An equals sign fills in a template, as on any celebrity's page.
    has_colon, is_filled_in = bool(re.search("[:：=→]", gap)), "=" in gap
    ends_line = bool(_LINE_END.match(named.string, named.end()))
    is_coined = bool(re.search(r"[A-Za-z]_[A-Za-z0-9]|[A-Za-z]\.?[0-9]{2}|#|:" + r"|[0-9]|\w\.\w" * has_colon, name))
    if service in _EVERYDAY and label.strip() != "ID" and written not in ("LINE", "TG", "IG"):
        if not service.isascii():
            return is_coined and name.islower()
        return written in ("Signal", "Snap", "Tele") and has_colon and is_coined and ends_line and name.islower()
    if not service.isascii():
        return is_coined or has_colon or (ends_line and "." in name and name.islower())
    if is_coined:
        return bool(gap)
    if has_colon and label.strip().lower() in ("id", "name", "username", "handle", "号", "號"):
        return True
    # "Skype: works" is a sentence, and so is "Telegram desktop".
    if not ends_line or len(name) <= 7:
        return False
    if service in ("skype", "wechat"):
        return has_colon
    is_bare = gap == " " and named.string.endswith((". ", "! "), 0, named.start())
    return (
        service in ("telegram", "wickr", "threema") and name.islower() and not is_filled_in and (has_colon or is_bare)
    )
