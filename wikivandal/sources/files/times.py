"""Reads a time as people, spreadsheets and MediaWiki write it."""

import re
from datetime import UTC, datetime

from wikivandal.errors import InputError

# Spelled out because `calendar` and `strptime` follow the machine's locale.
_MONTHS = (
    *("january", "february", "march", "april", "may", "june"),
    *("july", "august", "september", "october", "november", "december"),
)
_UTC_SUFFIX = re.compile(r"\s*(?:\(UTC\)|UTC|GMT)$", re.IGNORECASE)
_WEEKDAY = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*", re.IGNORECASE)
_CLOCK = re.compile(
    r"T?(?P<hour>\d{1,2})(?P<rest>:\d\d(?::\d\d(?:\.\d+)?)?)\s*(?P<half>[AP]M)?\s*"
    r"(?P<zone>Z|[+-]\d\d(?::?\d\d)?)?",
    re.IGNORECASE,
)


def parse_time(value: str) -> datetime:
    """In UTC, which is also assumed where no zone is given. The caller adds file and line to an error."""
    try:
        if len(value) == 20 and value[10] + value[19] == "TZ":
            return datetime.fromisoformat(value)
        time = datetime.fromisoformat(_as_iso(_UTC_SUFFIX.sub("", " ".join(value.split()))))
        return time.astimezone(UTC) if time.tzinfo else time.replace(tzinfo=UTC)
    except (ValueError, OverflowError) as error:
        raise InputError(f"{value[:60]!r} is not a time; write it like 2024-01-31T13:45:00Z") from error


def _as_iso(text: str) -> str:
    if re.fullmatch(r"\d{14}", text):
        return f"{text[:8]}T{text[8:]}"
    if re.fullmatch(r"\d{8}(T\d+(Z|[+-]\d+)?)?|\d{4}-\d\d-\d\dT[\d:.,]+(Z|[+-][\d:]+)?", text):
        return text
    clock = _CLOCK.search(text)
    if clock is None:
        return _iso_date(text)
    hour = int(clock["hour"])
    if clock["half"]:
        if not 1 <= hour <= 12:
            raise ValueError("not an hour of a twelve-hour clock")
        hour = hour % 12 + (12 if clock["half"].upper() == "PM" else 0)
    date = _iso_date(f"{text[: clock.start()]} {text[clock.end() :]}".strip())
    return f"{date}T{hour:02}{clock['rest']}{(clock['zone'] or '').upper()}"


def _iso_date(text: str) -> str:
    words = re.findall(r"[^\s,./-]+", _WEEKDAY.sub("", text).lower())
    first, second, third = (re.sub(r"(?<=\d)(st|nd|rd|th)$", "", word) for word in words)
    if first.isdigit() and len(first) == 4:
        year, month, day = first, second, third
    elif first.isalpha():
        month, day, year = first, second, third
    elif second.isalpha() or int(first) > 12 or int(first) == int(second):
        day, month, year = first, second, third
    elif int(second) > 12:
        month, day, year = first, second, third
    else:
        raise InputError(f"{text!r} could be day first or month first; write the date like 2024-01-31")
    if len(year) != 4:
        raise ValueError("a year needs four digits")
    return f"{year}-{_month_number(month):02}-{int(day):02}"


def _month_number(word: str) -> int:
    for number, name in enumerate(_MONTHS, 1):
        if len(word) >= 3 and name.startswith(word):
            return number
    return int(word)
