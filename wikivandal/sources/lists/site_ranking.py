"""A ranking of popular sites: Tranco's file, another table with a column of domains, or one domain a line."""

import logging
import re
from collections.abc import Collection
from pathlib import Path

from wikivandal.errors import InputError
from wikivandal.hosts import typed_domain
from wikivandal.sources.files.archives import Visitor, visit
from wikivandal.sources.files.compression import Decompressed
from wikivandal.sources.files.text_lines import read_lines

_log = logging.getLogger(__name__)

_CELL = re.compile(r"""[^\s,;|"']+""")
# Unless it is a spreadsheet's error in place of the rank, such as #N/A.
_COMMENT = re.compile(r"\s*#(?![A-Z/0!?]+[,;\t])")
_LETTER = re.compile(r"[^\W\d_]")
# Browsers take 1.0 for a network address, but here it is a rank.
_NUMBER = re.compile(r"[\d.]+(?:[Ee][-+]?\d+)?")


def ranked_among(path: Path, wanted: Collection[str], encoding: str | None = None) -> set[str]:
    """A ranking has up to millions of sites, so only the wanted ones are kept. Ranks play no part."""
    ranked, sites = set(), 0

    def read(content: Decompressed, _: str | None) -> None:
        nonlocal sites
        skipped = []
        for number, line in read_lines(content, encoding):
            if _COMMENT.match(line):
                continue
            if domain := _first_domain(line):
                sites += 1
                if domain in wanted:
                    ranked.add(domain)
            # What stands above the first site is a title or a header.
            elif sites and _LETTER.search(line):
                skipped.append(number)
        if skipped:
            _log.warning("%s: skipped %d line(s) without a domain, from line %d on", content, len(skipped), skipped[0])

    visit(path, Visitor(lambda name: not name.startswith("__MACOSX/"), read, _raise))
    if not sites:
        raise InputError(f"{path}: names no site. site_ranking needs lines such as 1,example.org or just example.org")
    return ranked


def _first_domain(line: str) -> str | None:
    for cell in _CELL.findall(line):
        if "." in cell and not _NUMBER.fullmatch(cell) and (domain := typed_domain(cell)):
            return domain
    return None


def _raise(error: InputError) -> None:
    raise error
