"""Titles and user names as people give them: plain, with underscores, percent-encoded, as links or as addresses."""

import re
from pathlib import Path
from urllib.parse import parse_qs, unquote, urlsplit

from wikivandal.errors import InputError
from wikivandal.records import as_mediawiki_spells, spellings
from wikivandal.sources.files.text_lines import read_lines


def read_name_list(path: Path, encoding: str | None = None) -> list[str]:
    """One a line. No title can start with #, so such lines are comments."""
    lines = (line.strip() for _, line in read_lines(path, encoding))
    return [_unquoted_cell(line) for line in lines if line.strip(",;") and not re.match(r"#(?!\s*\[\[)", line)]


def title_from(given: str) -> str:
    title = given.strip()
    if link := re.fullmatch(r"[*#:\s]*\[\[:?([^\[\]|]+)(?:\|.*)?\]\]", title):
        title = link[1]
    if re.match(r"https?://", title):
        try:
            address = urlsplit(title)
        except ValueError as error:
            raise InputError(f"{title[:80]!r} is not a page's URL: {error}") from error
        if named := parse_qs(address.query).get("title"):
            return as_mediawiki_spells(named[0])
        title = re.sub(r"^(.*?/(wiki|index\.php))?/", "", address.path)
    # MediaWiki forbids % with two hex digits in titles, so decoding is safe.
    return as_mediawiki_spells(unquote(title))


def user_spellings(given: str) -> list[str]:
    """Also from the address of a user's page, talk page or contributions. MediaWiki's own spelling is last."""
    name = title_from(given.strip().removeprefix("* "))
    if ":" in name and "/" in name:
        page, _, subpage = name.partition("/")
        name = subpage if page.lower().startswith(("special:", "spezial:", "spécial:")) else page
    return spellings(name)


def _unquoted_cell(line: str) -> str:
    """A spreadsheet quotes a title that holds a comma. Other quotes are part of the title."""
    quoted = re.fullmatch(r'"((?:[^"]|"")*)"', line)
    return quoted[1].replace('""', '"') if quoted and re.search(r'[,;"]', quoted[1]) else line
